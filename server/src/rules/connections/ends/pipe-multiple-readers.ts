import { defineRule } from "../../rule";
import { findSharedEnds } from "./shared-end";

export const pipeMultipleReaders = defineRule({
  id: "pipe-multiple-readers",
  severity: "error",
  stage: "connection",
  backEndOnly: true,
  summary: "More than one kernel reads a pipe.",
  why:
    "A pipe is one FIFO with one output, which is wired to one kernel. A call connects even if it never runs, and each instance of " +
    "a kernel template is a kernel of its own.",
  bad: `using Jobs = sycl::ext::intel::pipe<class JobsId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Jobs::write(1); Jobs::write(2); });
  q.single_task<class First>([] { Jobs::read(); });
  q.single_task<class Second>([] { Jobs::read(); });
  q.wait();
}`,
  good: `using Left = sycl::ext::intel::pipe<class LeftId, int, 4>;
using Right = sycl::ext::intel::pipe<class RightId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Left::write(1); Right::write(2); });
  q.single_task<class First>([] { Left::read(); });
  q.single_task<class Second>([] { Right::read(); });
  q.wait();
}`,
  check: ({ design }) => findSharedEnds(design, "read", "Give each reader its own pipe, and let the writer feed them all."),
});
