// The least capacities with which a design ends, and with which it runs at full speed.
import type { Design, Pipe } from "../../design/model";
import type { Run, RunOptions, Simulator } from "../run";
import { guessedPipes } from "./guessed";
import type { Advice, HangVerdict, PipeAdvice } from "./model";
import { CapacitySearch, declaredCapacity, ends, sizablePipes, type Capacities } from "./search";
import { keepsWordsOf } from "./words";

const BUDGET = 2_000_000_000;

/** How much longer than the best a run may be, and still count as full throughput. */
export const TOLERANCE = 1.01;

const LONG_STREAM = 2_000_000;
const FIRST_ROOM = 1024;
const ROOM_GROWTH = 16;
const NO_GAIN = 1.001;

/**
 * The run with unbounded pipes. A pipe that keeps filling never repeats a state, so for streams that are too long to step through,
 * the room grows until more gains nothing.
 */
function runWithRoom(search: CapacitySearch, first: Run, floors: Capacities): { fast: Capacities; best: Run | undefined } {
  const attempt = (room: number): { fast: Capacities; best: Run | undefined } => {
    const fast: Capacities = new Map([...floors].map(([pipe, floor]) => [pipe, Math.max(room, floor)]));
    return { fast, best: search.trial(fast) };
  };
  if (![...floors.keys()].some((pipe) => (first.traffic.get(pipe)?.writes ?? 0) > LONG_STREAM)) return attempt(Infinity);
  let cycles = Infinity;
  for (let room = FIRST_ROOM; ; room *= ROOM_GROWTH) {
    const found = attempt(room);
    if (!found.best || !ends(found.best) || found.best.cycles * NO_GAIN >= cycles) return found;
    cycles = found.best.cycles;
  }
}

export function advise(
  design: Design,
  simulator: Simulator,
  run: Run,
  options: RunOptions,
  hang?: HangVerdict,
  budget: number = BUDGET,
): Advice {
  const pipes = sizablePipes(design, options);
  const advice = new Map<Pipe, PipeAdvice>();
  if (pipes.length === 0 || (!ends(run) && !hang?.curable)) return { pipes: advice, capped: hang?.capped ?? false, unsettled: [] };
  const guessed = guessedPipes(design, run);
  for (const pipe of pipes) if (guessed.has(pipe)) advice.set(pipe, { guessed: true });
  const note = (kind: "deadlockFree" | "fullThroughput", settled: Pipe[], capacities: Capacities): void => {
    for (const pipe of settled) advice.set(pipe, { ...advice.get(pipe), [kind]: capacities.get(pipe) });
  };
  const search = new CapacitySearch(simulator, run, options, budget);
  const sufficient: Capacities = new Map(pipes.map((pipe) => [pipe, hang?.cures.get(pipe) ?? declaredCapacity(pipe)]));
  const floors = new Map(sufficient);
  if (hang && !hang.capped) note("deadlockFree", [...hang.cures.keys()], sufficient);
  const working = ends(run) ? run : search.trial(sufficient);
  if (!working || !ends(working)) return { pipes: advice, capped: search.capped, unsettled: search.capped ? pipes : [] };
  const keepsWords = keepsWordsOf(working);
  const works = (trial: Run): boolean => ends(trial) && keepsWords(trial);

  const roomy = runWithRoom(search, run, floors);
  // With non-blocking calls, more room can slow a run or lose words further on.
  const helps = roomy.best && works(roomy.best) && roomy.best.cycles <= working.cycles;
  const { fast, best } = helps || !roomy.best ? roomy : { fast: new Map(floors), best: working };
  const isFast = (trial: Run): boolean => works(trial) && trial.cycles <= TOLERANCE * (best?.cycles ?? 0);
  // Pipes that need more than they have come first: that is the advice to act on.
  const raised = best ? search.lower(fast, pipes, (pipe) => floors.get(pipe) ?? 1, isFast, best) : [];
  const isAbove = (pipe: Pipe): boolean => (fast.get(pipe) ?? 0) > (floors.get(pipe) ?? 1);
  note("fullThroughput", raised.filter(isAbove), fast);
  // A pipe that the cap left at its unbounded room keeps its capacity in the source, so the others must not count on more.
  const mayShrink = raised.length === pipes.length;

  const uncured = pipes.filter((pipe) => !hang?.cures.has(pipe) && !guessed.has(pipe));
  note(
    "deadlockFree",
    search.lower(sufficient, uncured, () => 1, works, working),
    sufficient,
  );
  const spare = raised.filter((pipe) => !isAbove(pipe) && !guessed.has(pipe));
  if (best && mayShrink)
    note(
      "fullThroughput",
      search.lower(fast, spare, () => 1, isFast, best),
      fast,
    );
  const isSized = (pipe: Pipe): boolean => advice.get(pipe)?.fullThroughput !== undefined || (guessed.has(pipe) && raised.includes(pipe));
  return { pipes: advice, bestCycles: best?.cycles, capped: search.capped, unsettled: pipes.filter((pipe) => !isSized(pipe)) };
}
