import { expect, test } from "vitest";
import { hostPipe, kernel, pipe, program } from "../design/support";
import { checkSource } from "../support/check";

const TASK = "sycl::ext::intel::experimental::task_sequence";

test.each([
  [
    "Sink never ends, so wait only for the events of the other kernels",
    program(pipe("Data"), kernel("Source", "Data::write(1);"), kernel("Sink", "while (true) Data::read();")),
  ],
  [
    "Let the host write all that Sink needs from In before it waits",
    program(hostPipe("In"), kernel("Sink", "In::read();"), "q.wait(); In::write(q, 1);"),
  ],
  [
    "Call async once for each get",
    program("int One() { return 1; }", kernel("Caller", `${TASK}<One> task; task.async(); task.get(); task.get();`)),
  ],
  [
    "Start Give before Caller waits",
    program(
      `${pipe("Data")} int Take() { return Data::read(); } void Give() { Data::write(1); }`,
      kernel("Caller", `${TASK}<Take> take; ${TASK}<Give> give; take.async(); take.get(); give.async();`),
    ),
  ],
])("a hang's cure: %s", async (cure, text) => {
  expect((await checkSource(text)).diagnostics).toMatchObject([{ rule: "deadlock", message: expect.stringContaining(cure) }]);
});
