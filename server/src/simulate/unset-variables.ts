// A variable holds zero until it is set. Pipelines often compute on such a value and throw the result away, so it is no unknown.
// A second run, with other values there, shows whether it decides anything.
import type { Pipe } from "../design/model";
import type { Variable } from "../ir/code";
import { hangs } from "./advice/hang";
import { type Assumption, type Run, STUCK_ON_GUESSES } from "./run";

/** Of a longer run only the start is compared, which is where variables have yet to be set. A hang is compared whole. */
const COMPARED_WORK = 100_000_000;
/** Two runs that do the same are not always cut short at the same word. */
const CAPPED_TOLERANCE = 0.05;

function pipesThatDiffer(first: Run, second: Run): Pipe[] {
  const differ = (a = 0, b = 0): boolean => Math.abs(a - b) > (first.capped ? CAPPED_TOLERANCE * Math.max(a, b) + 1 : 0);
  return [...first.traffic].flatMap(([pipe, { writes, reads }]) =>
    differ(writes, second.traffic.get(pipe)?.writes) || differ(reads, second.traffic.get(pipe)?.reads) ? pipe : [],
  );
}

/** `usual` is what the user would be shown, and `plain` the run that `runSpoilt` repeats. */
export function allowingForUnset(
  usual: Run,
  plain: Run,
  suspects: Variable[],
  runSpoilt: (spoilt: Variable[], maxWork: number) => Run,
): Run {
  const isWhole = hangs(plain) || (!plain.capped && plain.work <= COMPARED_WORK);
  if (suspects.length === 0 || (!isWhole && plain.setupWork > COMPARED_WORK)) return usual;
  const maxWork = isWhole ? 2 * plain.work + COMPARED_WORK : plain.setupWork + COMPARED_WORK;
  const zeros = isWhole ? plain : runSpoilt([], maxWork);
  const differs = (run: Run): boolean => run.outcome !== zeros.outcome || pipesThatDiffer(zeros, run).length > 0;
  const other = runSpoilt(suspects, maxWork);
  if (!differs(other)) return usual;

  let culprits = suspects;
  while (culprits.length > 1) {
    const half = culprits.slice(0, culprits.length >> 1);
    culprits = differs(runSpoilt(half, maxWork)) ? half : culprits.slice(half.length);
  }
  const [{ name, span }] = culprits;
  const message = `\`${name}\` is read before it is set, and the run depends on that. It is taken to hold zero. Give it a value.`;
  const assumption: Assumption = { span, message, blocksVerdicts: true };
  const pipes = new Set([...usual.guessed.pipes, ...(isWhole ? pipesThatDiffer(zeros, other) : usual.traffic.keys())]);
  const run: Run = {
    ...usual,
    assumptions: [...usual.assumptions, assumption],
    guessed: { ...usual.guessed, pipes, rates: new Set(usual.traffic.keys()) },
  };
  if (!hangs(usual) || (hangs(other) && pipes.size === usual.guessed.pipes.size)) return run;
  return { ...run, outcome: "inconclusive", stopReason: STUCK_ON_GUESSES, restsOn: [assumption] };
}
