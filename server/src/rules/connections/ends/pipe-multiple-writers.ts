import { defineRule } from "../../rule";
import { findSharedEnds } from "./shared-end";

export const pipeMultipleWriters = defineRule({
  id: "pipe-multiple-writers",
  severity: "error",
  stage: "connection",
  backEndOnly: true,
  summary: "More than one kernel writes a pipe.",
  why:
    "A pipe is one FIFO with one input, which is wired to one kernel. A call connects even if it never runs, and each instance of " +
    "a kernel template is a kernel of its own.",
  bad: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Seed>([] { Data::write(0); });
  q.single_task<class Source>([] { Data::write(1); });
  q.single_task<class Sink>([] { Data::read(); Data::read(); });
  q.wait();
}`,
  good: `using Start = sycl::ext::intel::pipe<class StartId, int, 4>;
using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Seed>([] { Start::write(0); });
  q.single_task<class Source>([] { Data::write(1); });
  q.single_task<class Sink>([] { Start::read(); Data::read(); });
  q.wait();
}`,
  check: ({ design }) => findSharedEnds(design, "write", "Give each writer its own pipe, and let the reader merge them."),
});
