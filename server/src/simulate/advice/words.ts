// Whether a change to a design keeps the words that arrive. A non-blocking call can lose them without any stall.
import type { Design, Pipe, Side } from "../../design/model";
import type { Run } from "../run";

function hasEnded(side: Side, run: Run): boolean {
  return side === "host" || (run.kernels.get(side)?.finished ?? false);
}

/** The words that got through. Undefined between two kernels that never end, where it only tells how long the run was. */
export function deliveredWords(pipe: Pipe, run: Run): number | undefined {
  const { reads = 0, writes = 0 } = run.traffic.get(pipe) ?? {};
  if (pipe.readers.some((side) => hasEnded(side, run))) return reads;
  return pipe.writers.some((side) => hasEnded(side, run)) ? writes : undefined;
}

/** The share of its non-blocking writes that a pipe turned away. */
function refusedShare(pipe: Pipe, run: Run): number {
  const writes = run.calls.filter(({ call }) => call.pipe === pipe.definition && call.direction === "write");
  const refused = writes.reduce((sum, { failures }) => sum + failures, 0);
  return refused === 0 ? 0 : refused / (refused + (run.traffic.get(pipe)?.writes ?? 0));
}

/** A test of whether a run delivers at least the words of `reference`. */
export function keepsWordsOf(reference: Run): (trial: Run) => boolean {
  const pipes = [...reference.traffic.keys()];
  const counts = pipes.map((pipe) => deliveredWords(pipe, reference));
  const mayDrop = (pipe: Pipe): boolean => pipe.uses.some(({ call }) => call.flag && call.direction === "write");
  const refusals = pipes
    .filter((pipe, index) => counts[index] === undefined && mayDrop(pipe))
    .map((pipe) => ({ pipe, share: refusedShare(pipe, reference) }));
  return (trial) =>
    pipes.every((pipe, index) => (deliveredWords(pipe, trial) ?? 0) >= (counts[index] ?? 0)) &&
    refusals.every(({ pipe, share }) => refusedShare(pipe, trial) <= share);
}

export interface Outcome {
  design: Design;
  run: Run;
}

/** Between a design and an edited copy, which has its pipes in the same order. With `sentOnly`, more or fewer words may be left over. */
export function wordsThatDiffer(one: Outcome, other: Outcome, sentOnly: boolean = false): { pipe: Pipe; before: number; after: number }[] {
  const wordsOf = (pipe: Pipe | undefined, run: Run): number => {
    const delivered = pipe && deliveredWords(pipe, run);
    return (sentOnly && pipe && delivered !== undefined ? run.traffic.get(pipe)?.writes : delivered) ?? 0;
  };
  return one.design.pipes
    .map((pipe, index) => ({ pipe, before: wordsOf(pipe, one.run), after: wordsOf(other.design.pipes.at(index), other.run) }))
    .filter(({ before, after }) => before !== after);
}
