import type { Design } from "../../../server/src/report/report";
import { plural, percent } from "../format";
import { sum } from "./figures";
import { hangOf } from "./waits";

export function outcomeOf({ simulation }: Design): string {
  if (!simulation) return "not simulated";
  const cycles = plural(simulation.cycles, "cycle");
  if (simulation.outcome === "completed") return cycles;
  if (simulation.outcome === "inconclusive") return `first ${cycles} only`;
  const hang = simulation.outcome === "deadlock" ? `hangs after ${cycles}` : "polls forever";
  return simulation.guessed ? `${hang}, if the assumptions hold` : hang;
}

/** What a what-if does to the run, in a few words. */
export function effectOf(design: Design, trial: Design): string {
  if (hangOf(trial)) return hangOf(design) ? "still hangs" : "";
  if (hangOf(design)) return "no hang";
  const [now, then] = [design.simulation, trial.simulation];
  if (!now || !then || now.cycles === 0 || then.cycles === 0) return "";
  if (now.outcome === "completed" && then.outcome === "completed") return compare(now.cycles / then.cycles);

  // A run that was cut short has no length to compare, only a rate.
  const words = ({ pipes }: Design): number => sum(pipes.map(({ traffic }) => traffic?.reads ?? 0));
  return words(design) > 0 && words(trial) > 0
    ? `${compare((words(trial) / then.cycles) * (now.cycles / words(design)))}, by words per cycle`
    : "";
}

function compare(speedUp: number): string {
  const [ratio, word] = speedUp >= 1 ? [speedUp, "faster"] : [1 / speedUp, "slower"];
  if (ratio < 1.01) return "same speed";
  return ratio < 1.5 ? `${percent(ratio - 1)} ${word}` : `${ratio.toFixed(1)}× ${word}`;
}
