import { userSpan } from "../../design/sites";
import { wordsFor } from "../../simulate/advice/waits";
import type { Run } from "../../simulate/run";
import { defineRule, type Finding } from "../rule";

const MOST_RELATED = 8;

const example = (setting: string): string => `#include <iostream>
using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  int count;
  std::cin >> count;${setting}
  q.single_task<class Source>([=] { for (int i = 0; i < count; i++) Data::write(i); });
  q.single_task<class Sink>([] { for (int i = 0; i < 1000; i++) Data::read(); });
  q.wait();
}`;

function waitsOf({ waits }: Run): NonNullable<Finding["related"]> {
  return waits.slice(0, MOST_RELATED).map((wait) => ({
    at: userSpan(wait.span, wait.via),
    message: `${wait.side === "host" ? "The host" : wait.side.name} ${wordsFor(wait)}`,
  }));
}

export const runInconclusive = defineRule({
  id: "run-inconclusive",
  severity: "info",
  stage: "run",
  summary: "The run gives no verdict on whether the program ends.",
  why: "A hang that depends on a guess may not happen with the real data, and a run that is cut short may hang later. Neither is reported as a fault.",
  bad: example(""),
  good: example(" // pipelens: assume count = 1000"),
  check({ design, simulation }) {
    if (!simulation) return [];
    const { run, options } = simulation;
    const related = waitsOf(run);
    const [first, ...others] = run.restsOn ?? [];
    if (first) {
      const message = `The run stands still, but that rests on a guess, so it may be no hang. ${first.message}`;
      const more = others.slice(0, MOST_RELATED).map(({ span, message }) => ({ at: span, message }));
      return [{ at: first.span, message, related: [...related, ...more] }];
    }
    const at = related[0]?.at ?? (design.program.main ?? design.hostEntries[0])?.span;
    if (!at) return [];
    if (run.outcome !== "inconclusive") {
      const message =
        "The run stands still, but PipeLens could not read all of the program, so it may be no hang. See the notes on what was left out.";
      return run.outcome === "completed" || design.complete ? [] : [{ at, message, related }];
    }
    // A longer run follows a quick one.
    if (run.capped && options.effort === "quick") return [];
    const cure = run.capped ? " Give it a smaller input, or allow more with `--max-cycles`." : "";
    return [{ at, message: `The run gives no verdict. ${run.stopReason}${cure}`, related }];
  },
});
