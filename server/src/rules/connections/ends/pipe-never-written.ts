import { defineRule } from "../../rule";
import { findMissingEnds } from "./missing-end";

export const pipeNeverWritten = defineRule({
  id: "pipe-never-written",
  severity: "warning",
  stage: "wiring",
  summary: "A pipe is read, and nothing in the program writes it.",
  why:
    "A blocking read of it waits forever, and the compiler usually rejects a pipe with one end. I/O pipes, the ports of an IP " +
    "component and programs that could not be read in full are left alone.",
  bad: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Sink>([] { Data::read(); });
  q.wait();
}`,
  good: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Data::write(1); });
  q.single_task<class Sink>([] { Data::read(); });
  q.wait();
}`,
  check: ({ design }) =>
    findMissingEnds(design, "read", (pipe) => {
      const fate = pipe.uses.some((use) => !use.call.flag) ? "wait forever" : "never succeed";
      return `The read will ${fate}. Add the writer, or check that this is the pipe that you meant.`;
    }),
});
