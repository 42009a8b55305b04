import { defineRule } from "./rule";

function example(interval: number): string {
  return `using Samples = sycl::ext::intel::pipe<class SamplesId, int, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] {
    for (int i = 0; i < 1000; i++) Samples::write(i);
  });
  q.single_task<class Sink>([=] {
    [[intel::initiation_interval(${interval})]]
    for (int i = 0; i < 1000; i++) Samples::read();
  });
  q.wait();
}`;
}

export const budgetExceeded = defineRule({
  id: "budget-exceeded",
  severity: "error",
  stage: "run",
  summary: "A limit in `pipelens.json` on cycles, a loop's II, a pipe's stalls or its throughput is missed.",
  why:
    "A change can leave a design correct and make it many times slower. A budget states the speed that the design must keep. " +
    "It is also missed if the kernel, loop or pipe that it names is gone. Where only a run can tell, and the run has no verdict, " +
    "the finding is a note.",
  projectFile: `{ "budgets": [{ "kernel": "Sink", "maxII": 1 }] }`,
  bad: example(4),
  good: example(1),
  // Budgets limit the figures of the report, so analysis/budgets.ts holds them against it.
  check: () => [],
});
