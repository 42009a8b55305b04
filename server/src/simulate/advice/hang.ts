// Decides whether more room would end a hang, and how much.
import type { Design, Pipe } from "../../design/model";
import type { Run, RunOptions, Simulator } from "../run";
import type { HangVerdict } from "./model";
import { CapacitySearch, declaredCapacity, ends, sizablePipes, type Capacities } from "./search";
import { awaitedSides } from "./waits";

const BUDGET = { quick: 1_000_000_000, full: 4_000_000_000 };

export function hangs(run: Run): boolean {
  return run.outcome === "deadlock" || run.outcome === "livelock";
}

/** The pipes that hold up a writer which the host waits for, or that have turned words away. */
function fullPipes(run: Run, pipes: Pipe[]): Pipe[] {
  const awaited = awaitedSides(run.waits);
  const blocking = new Set(
    run.waits.flatMap((wait) => (wait.kind === "pipe" && wait.direction === "write" && awaited.has(wait.side) ? [wait.pipe] : [])),
  );
  const refusing = new Set(
    run.calls.filter(({ call, failures }) => call.direction === "write" && failures > 0).map(({ call }) => call.pipe),
  );
  return pipes.filter((pipe) => blocking.has(pipe) || refusing.has(pipe.definition));
}

/** Only the pipes that fill up get more room, since an endless writer would fill an unbounded pipe for ever. */
export function judgeHang(design: Design, simulator: Simulator, first: Run, options: RunOptions): HangVerdict {
  const search = new CapacitySearch(simulator, first, options, BUDGET[options.effort]);
  const pipes = sizablePipes(design, options);
  const capacities: Capacities = new Map();
  let run: Run | undefined = first;
  while (run && hangs(run)) {
    const full = fullPipes(run, pipes).filter((pipe) => !capacities.has(pipe));
    if (full.length === 0) return { curable: false, cures: new Map(), finalWaits: run === first ? undefined : run.waits };
    for (const pipe of full) capacities.set(pipe, Infinity);
    run = search.trial(capacities);
  }
  if (!run || !ends(run)) return { cures: new Map(), capped: true };
  search.lower(capacities, [...capacities.keys()], declaredCapacity, ends, run);
  const peaks = run.traffic;
  const cures = [...capacities].map(([pipe, room]): [Pipe, number] => [
    pipe,
    Number.isFinite(room) ? room : (peaks.get(pipe)?.peakOccupancy ?? 0),
  ]);
  return { curable: true, cures: new Map(cures.filter(([pipe, room]) => room > declaredCapacity(pipe))), capped: search.capped };
}
