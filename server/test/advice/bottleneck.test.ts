import { expect, test } from "vitest";
import { forDisplay } from "../../src/report/display";
import { kernel, pipe, program } from "../design/support";
import { checkSource } from "../support/check";

const loop = (count, ii, body) => `[[intel::initiation_interval(${ii})]] for (int i = 0; i < ${count}; i++) { ${body} }`;
const simulationOf = async (text, options = {}) => (await checkSource(text, options)).designs[0].simulation;

test("it names what would limit next", async () => {
  const text = program(
    pipe("A") + pipe("B"),
    kernel("Source", loop(1000, 2, "A::write(i);")),
    kernel("Middle", loop(1000, 8, "B::write(A::read());")),
    kernel("Sink", loop(1000, 4, "B::read();")),
  );
  expect((await simulationOf(text)).bottleneck).toMatchObject({ side: "Middle", speedUp: expect.closeTo(2, 1), next: { side: "Sink" } });
});

test("kernels that are equally slow are named together", async () => {
  const text = program(pipe("A"), kernel("Source", loop(1000, 4, "A::write(i);")), kernel("Sink", loop(1000, 4, "A::read();")));
  const { side, equals, speedUp } = (await simulationOf(text)).bottleneck;
  expect([[side, ...equals].sort(), speedUp]).toEqual([["Sink", "Source"], expect.closeTo(4, 0)]);
});

test("the busiest kernel is not named if the run does not wait for it", async () => {
  const text = program(
    "",
    kernel("Aside", loop(1000, 9, "")),
    `auto first = ${kernel("First", loop(1000, 7, ""))} first.wait();`,
    kernel("Second", loop(1000, 6, "")),
  );
  expect((await simulationOf(text)).bottleneck.side).toBe("First");
});

test("a request that waits for its reply is a feedback loop", async () => {
  const text = program(
    pipe("Ask") + pipe("Pass") + pipe("Reply"),
    kernel("Client", "for (int i = 0; i < 1000; i++) { Ask::write(i); Reply::read(); }"),
    kernel("Relay", "for (int i = 0; i < 1000; i++) Pass::write(Ask::read());"),
    kernel("Server", "for (int i = 0; i < 1000; i++) Reply::write(Pass::read());"),
  );
  expect((await simulationOf(text)).bottleneck).toMatchObject({
    kind: "feedback",
    message: expect.stringContaining("Ask, Pass and Reply"),
  });
});

const NOISE = "x = x * 1664525u + 1013904223u;";
const endless = (before) =>
  program(
    pipe("A"),
    kernel("Source", `unsigned x = 1; ${before} for (long i = 0; i < 1000000000; i++) { ${NOISE} if (x >> 31) A::write(1); } A::write(0);`),
    kernel("Sink", "[[intel::initiation_interval(16)]] while (A::read()) {}"),
  );

test("a run that is cut short names one only in a steady state", async () => {
  const steady = await simulationOf(endless(""), { maxCycles: 400_000 });
  expect(steady).toMatchObject({ outcome: "inconclusive", bottleneck: { side: "Sink" }, sizingNote: expect.stringContaining("cut short") });
  const warmingUp = `for (long i = 0; i < 1000000000; i++) { ${NOISE} if (x >> 8 == 5) A::write(1); }`;
  expect((await simulationOf(endless(warmingUp), { maxCycles: 400_000 })).bottleneck).toBeUndefined();
});

test("a kernel that is busy in several loops comes before a poller with one longer loop, which is shown as starved", async () => {
  const text = program(
    pipe("A"),
    kernel(
      "Decoder",
      `${loop(900, 1, "if (i % 2) A::write(1);")} ${loop(1000, 1, "if (i % 2 == 0 || i > 600) A::write(1);")} A::write(0);`,
    ),
    kernel("Poller", "for (bool done = false; !done;) { bool valid; int word = A::read(valid); done = valid && word == 0; }"),
  );
  const [design] = (await checkSource(text, { advice: false })).designs;
  expect(design.simulation.bottleneck.message).toMatch(/^Decoder sets the pace: its longest loop runs 1,000 iterations/);
  const { cycles, starvedCycles } = forDisplay(design).kernels[1].activity;
  expect(starvedCycles / cycles).toBeCloseTo(1 - 1150 / 1900, 1);
});
