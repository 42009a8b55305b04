import { withCommas } from "../../base/english";
import type { Pipe } from "../../design/model";
import { wordBitsOf } from "../../ir/layout";
import { TOLERANCE } from "../../simulate/advice/capacity";
import { declaredCapacity } from "../../simulate/advice/search";
import { notesOn, oncePerPlace } from "../connections/wording";
import { defineRule, type Finding } from "../rule";
import { capacityFix, words } from "./room";

const example = (capacity: number): string => `using Data = sycl::ext::intel::pipe<class DataId, int, ${capacity}>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] {
    for (int step = 0; step < 128 * 50; step++)
      if (step % 128 < 32) Data::write(step);
  });
  q.single_task<class Sink>([] {
    [[intel::initiation_interval(4)]]
    for (int i = 0; i < 32 * 50; i++) Data::read();
  });
  q.wait();
}`;

export const pipeUndersized = defineRule({
  id: "pipe-undersized",
  severity: "info",
  stage: "run",
  summary: "More room in a pipe would shorten the run.",
  why: "A pipe that cannot hold a burst stalls its writer, and then starves its reader between bursts. Room costs memory, so the least that helps is given.",
  bad: example(2),
  good: example(32),
  check(context) {
    const { run, advice } = context.simulation ?? {};
    const best = advice?.bestCycles;
    if (run?.outcome !== "completed" || !advice || best === undefined || run.cycles <= TOLERANCE * best) return [];
    const wanted = new Map(
      [...advice.pipes].flatMap(([pipe, { fullThroughput = 0 }]): [Pipe, number][] =>
        fullThroughput > declaredCapacity(pipe) ? [[pipe, fullThroughput]] : [],
      ),
    );
    // The gain needs all of them, so one fix raises all.
    const fix = capacityFix(wanted, context);
    const gain = Math.max(1, Math.round(100 * (1 - best / run.cycles)));
    return oncePerPlace(
      [...wanted].map(([pipe, capacity]): Finding => {
        const bits = capacity * wordBitsOf(pipe.definition.payload);
        const together = wanted.size > 1 ? `, and more room in ${wanted.size - 1} other ${wanted.size > 2 ? "pipes" : "pipe"},` : "";
        return {
          at: pipe.definition.span,
          message:
            `${pipe.name} holds ${words(declaredCapacity(pipe))}. With ${withCommas(capacity)}` +
            `${bits > 0 ? ` (${withCommas(bits)} bits)` : ""}${together} the run would be about ${gain}% shorter.`,
          related: pipe.uses
            .filter(({ call }) => call.direction === "write")
            .slice(0, 1)
            .flatMap(notesOn),
          fixes: fix && [fix],
          pipes: [pipe],
        };
      }),
    );
  },
});
