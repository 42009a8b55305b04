// Says why a design has no advice on capacities, or only some, and what to do about it.
import type { Design, Pipe } from "../design/model";
import { listOf } from "../rules/connections/wording";
import { sizablePipes } from "../simulate/advice/search";
import type { RunResults } from "./simulation";

const some = (pipes: Pipe[]): string => listOf(pipes.map(({ name }) => name));

function whyNone(design: Design, { run, hang, options }: RunResults): string | undefined {
  if (sizablePipes(design, options).length === 0) {
    const hasHostPipes = sizablePipes(design, { ...options, hostBuffering: "declared" }).length > 0;
    return hasHostPipes
      ? "Host pipes are unbounded in this run. To size them, set host buffering to declared."
      : "No pipe has both its ends in this program, so there is nothing to size. Add a test bench that drives them.";
  }
  if (run.capped) return "The run was cut short, so no pipe is sized. Give the program a smaller input, or raise --max-cycles.";
  if (run.outcome === "inconclusive") return "The run has no verdict, so no pipe is sized. Settle its assumptions first.";
  if (hang?.curable === false) return "More room does not end the hang, so no pipe is sized. Cure the hang first.";
  return hang && !hang.curable
    ? "The search for room that ends the hang reached its work cap. Give the program a smaller input."
    : undefined;
}

export function sizingNote(design: Design, results: RunResults): string | undefined {
  const { advice } = results;
  if (design.pipes.length === 0 || !advice) return undefined;
  const guessed = [...advice.pipes].filter(([, { guessed }]) => guessed).map(([pipe]) => pipe);
  const notes = [
    guessed.length > 0 &&
      `The traffic of ${some(guessed)} rests on a guess, so no smaller capacity is advised. Settle the assumptions first.`,
    advice.unsettled.length > 0 &&
      `The search reached its work cap before it had sized ${some(advice.unsettled)}. A smaller input would let it finish.`,
  ];
  return whyNone(design, results) ?? (notes.filter(Boolean).join(" ") || undefined);
}
