// Whether a change to a design keeps the words that arrive. A non-blocking call can lose them without any stall.
import type { Pipe, Side } from "../../design/model";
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
