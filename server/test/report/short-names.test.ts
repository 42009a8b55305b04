import { expect, test } from "vitest";
import { renderText } from "../../src/render/text";
import { forDisplay } from "../../src/report/display";
import { shortNamesOf } from "../../src/report/short-names";
import { kernel, pipe, program } from "../design/support";
import { checkSource } from "../support/check";

test.each([
  [["dense<pipe<InId, int, 8>, pipe<OutId, int, 8>, config2>"], ["dense"]],
  [
    ["dense<pipe<InId, int, 8>, pipe<MidId, int, 8>, c2>", "dense<pipe<MidId, int, 8>, pipe<OutId, int, 8>, c4>"],
    ["dense<…, c2>", "dense<…, c4>"],
  ],
  [
    ["Worker<pipe<SlowId, int, 2>, 5>", "Worker<pipe<FastId, int, 2>, 5>"],
    ["Worker<pipe<SlowId, …>, …>", "Worker<pipe<FastId, …>, …>"],
  ],
  [
    ["relu<pipe<InId, int, 8>, config>", "relu<pipe<InId, int, 8>, config> #2"],
    ["relu", "relu #2"],
  ],
  [
    ["Stage<1>", "AKernelWithAVeryLongPlainName", 'Tag<"a, b>", SomeLongTypeName>'],
    ["Stage<1>", "AKernelWithAVeryLongPlainName", "Tag"],
  ],
  [
    ["dense", "dense<pipe<InId, int, 8>, config2>"],
    ["dense", "dense<pipe, …>"],
  ],
])("%j", (names, expected) => {
  const short = shortNamesOf(names);
  expect(names.map((name) => short.get(name) ?? name)).toEqual(expected);
});

test("messages and views use the short name, and the report's fields the whole one", async () => {
  const report = await checkSource(
    program(
      `${pipe("Data")} struct SomeConfiguration;
      template <class In, class Config> void Drain() { [[intel::initiation_interval(23)]] for (int i = 0; i < 100; i++) In::read(); }`,
      kernel("Top", "sycl::ext::intel::experimental::task_sequence<Drain<Data, SomeConfiguration>> task; task.async();"),
      kernel("Source", "for (int i = 0; i < 100; i++) Data::write(i);"),
    ),
  );
  const [design] = report.designs;
  const whole = "Drain<pipe<DataId, int, 4>, SomeConfiguration>";
  expect([design.pipes[0].readers, design.simulation.bottleneck.side]).toEqual([[whole], whole]);
  expect(design.simulation.bottleneck.message).toMatch(/^Drain sets the pace/);
  expect(forDisplay(design).kernels[1]).toMatchObject({ name: "Drain", fullName: whole });
  const text = renderText(report, { texts: new Map(), displayPath: (file) => file, colour: false });
  expect(text).not.toContain("SomeConfiguration");
  expect(text).toMatch(/\n {2}Drain +2,\d{3} .*\n {4}main.cpp:2 +2,300 +100 +23 {2}initiation_interval\(23\) sets it\n/);
});
