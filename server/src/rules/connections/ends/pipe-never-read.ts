import { defineRule } from "../../rule";
import { findMissingEnds } from "./missing-end";

export const pipeNeverRead = defineRule({
  id: "pipe-never-read",
  severity: "warning",
  stage: "wiring",
  summary: "A pipe is written, and nothing in the program reads it.",
  why:
    "Its words are lost, its writer stops once it is full, and the compiler usually rejects a pipe with one end. I/O pipes, the " +
    "ports of an IP component and programs that could not be read in full are left alone.",
  bad: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Data::write(1); });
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
    findMissingEnds(
      design,
      "write",
      () => "Once it is full, no write can succeed. Add the reader, or check that this is the pipe that you meant.",
    ),
});
