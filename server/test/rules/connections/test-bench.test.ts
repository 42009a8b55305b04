import { expect, test } from "vitest";
import { hostPipe, kernel, program } from "../../design/support";
import { checkSource } from "../../support/check";

const fill = "for (int i = 0; i < 64; i++) In::write(q, i);";
const REGISTER = `namespace intel = sycl::ext::intel::experimental;
  using Properties = decltype(sycl::ext::oneapi::experimental::properties(intel::protocol_avalon_mm, intel::uses_valid<false>));
  using In = intel::pipe<class InId, int, 0, Properties>;`;
const sum = kernel("Sum", "for (int i = 0; i < 64; i++) In::read();");

test.each([
  ["a launch before the input", program(hostPipe("In", "int", 64), sum, fill), ["host-pipe-launch-order"]],
  ["input that fits, before the launch", program(hostPipe("In", "int", 64), fill, sum), []],
  ["input that does not fit, before the launch", program(hostPipe("In", "int", 8), fill, sum), ["host-pipe-prefill"]],
  [
    "only a header before the launch",
    program(hostPipe("In", "int", 64), "In::write(q, 0);", sum, fill.replace("i = 0", "i = 1")),
    ["host-pipe-launch-order"],
  ],
  ["a register that is overwritten", program(REGISTER, fill, sum), []],
  ["one word in a pipe of capacity 0", program(hostPipe("In", "int", 0), "In::write(q, 1);", kernel("One", "In::read();")), []],
])("%s", async (_, text, rules) => {
  expect((await checkSource(text)).diagnostics.map((diagnostic) => diagnostic.rule)).toEqual(rules);
});

test("a launch is marked without the kernel's body", async () => {
  const [{ column, endColumn }] = (await checkSource(program(hostPipe("In", "int", 64), sum, fill))).diagnostics;
  expect(endColumn - column).toBe("q.single_task<class Sum>".length);
});
