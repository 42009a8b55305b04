// The least capacities with which a design ends, and with which it runs at full speed.
import type { Design, Pipe } from "../../design/model";
import type { Run, RunOptions, Simulator } from "../run";
import type { Advice, HangVerdict, PipeAdvice } from "./model";
import { CapacitySearch, declaredCapacity, ends, sizablePipes, type Capacities } from "./search";

const BUDGET = 2_000_000_000;

/** How much longer than the best a run may be, and still count as full throughput. */
export const TOLERANCE = 1.01;

const LONG_STREAM = 2_000_000;
const FIRST_ROOM = 1024;
const ROOM_GROWTH = 16;
const NO_GAIN = 1.001;

const LEAST = (): number => 1;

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

export function advise(design: Design, simulator: Simulator, run: Run, options: RunOptions, hang?: HangVerdict): Advice {
  const pipes = sizablePipes(design, options);
  const advice = new Map<Pipe, PipeAdvice>();
  if (pipes.length === 0 || (!ends(run) && !hang?.curable)) return { pipes: advice, capped: hang?.capped ?? false };
  const note = (kind: keyof PipeAdvice, settled: Pipe[], capacities: Capacities): void => {
    for (const pipe of settled) advice.set(pipe, { ...advice.get(pipe), [kind]: capacities.get(pipe) });
  };
  const search = new CapacitySearch(simulator, run, options, BUDGET);
  const sufficient: Capacities = new Map(pipes.map((pipe) => [pipe, hang?.cures.get(pipe) ?? declaredCapacity(pipe)]));
  const floors = new Map(sufficient);
  if (hang && !hang.capped) note("deadlockFree", [...hang.cures.keys()], sufficient);

  const { fast, best } = runWithRoom(search, run, floors);
  const bestCycles = best && ends(best) ? best.cycles : undefined;
  const isFast = (trial: Run): boolean => ends(trial) && trial.cycles <= TOLERANCE * (bestCycles ?? 0);
  // Pipes that need more than they have come first: that is the advice to act on.
  const raised = best && bestCycles !== undefined ? search.lower(fast, pipes, (pipe) => floors.get(pipe) ?? 1, isFast, best) : [];
  const isAbove = (pipe: Pipe): boolean => (fast.get(pipe) ?? 0) > (floors.get(pipe) ?? 1);
  note("fullThroughput", raised.filter(isAbove), fast);

  const uncured = pipes.filter((pipe) => !hang?.cures.has(pipe));
  note("deadlockFree", search.lower(sufficient, uncured, LEAST, ends, run), sufficient);
  const spare = raised.filter((pipe) => !isAbove(pipe));
  if (best) note("fullThroughput", search.lower(fast, spare, LEAST, isFast, best), fast);
  return { pipes: advice, bestCycles, capped: search.capped };
}
