// The few words that are shown at the end of a line, and over a kernel.
import { groupBy, maxBy } from "../base/collections";
import type { Settings } from "../report/protocol";
import type { Design, Kernel, Loop, Memory, Pipe, Place, Simulation } from "../report/report";
import { count, decimal, endsOf, hangs, NOTABLE_SHARE, overflows, percent, plural, printable, roomOf, shorten } from "./format";
import { memorySummary } from "./hover/memory";
import { type PipeInstance, troubleOf } from "./hover/pipe";

export interface Hint {
  /** From 1. It stands at the end of the line. */
  line: number;
  text: string;
}

const LONGEST_NAME = 24;

function shortName(name: string): string {
  return shorten(printable(name), LONGEST_NAME);
}

/** Marks figures that are less than the whole truth. */
function caveatOf(simulation: Simulation | undefined): string | undefined {
  if (simulation?.guessed && simulation.waits) return "assumed";
  return simulation?.outcome === "inconclusive" ? "partial run" : simulation?.guessed ? "assumed" : undefined;
}

/** A run that stands still after a guess gives no verdict. */
function hangWords(simulation: Simulation | undefined): string {
  return hangs(simulation) ? "hangs" : "may hang";
}

function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

function worstOf(instances: unknown[]): string | false {
  return instances.length > 1 && `worst of ${count(instances.length)}`;
}

function occupancyOf(pipe: Pipe, { meanOccupancy, peakOccupancy }: NonNullable<Pipe["traffic"]>): string {
  return overflows(pipe) ? `up to ${count(peakOccupancy)} buffered` : `${decimal(meanOccupancy)}/${count(roomOf(pipe))} full`;
}

function pipeHint({ simulation }: Design, pipes: Pipe[]): string {
  const stuck = pipes.find((pipe) => simulation?.waits?.some((wait) => wait.pipe === pipe.name));
  const pipe = stuck ?? maxBy(pipes, (candidate) => troubleOf({ pipe: candidate }));
  const { traffic } = pipe;
  const ends = endsOf(pipe, shortName);
  if (!traffic || (hangs(simulation) && !stuck)) return pipes.length > 1 ? plural(pipes.length, "pipe") : ends;
  if (stuck) return joined(`${hangWords(simulation)} ${traffic.writes > traffic.reads ? "full" : "empty"}`, caveatOf(simulation), ends);
  const [end, stall] = traffic.writerStall >= NOTABLE_SHARE ? ["writer", traffic.writerStall] : ["reader", traffic.readerStall];
  const stalls = stall >= NOTABLE_SHARE && `${end} stalls ${percent(stall)}`;
  const others = stalls ? worstOf(pipes) : pipes.length > 1 && `one of ${plural(pipes.length, "pipe")}`;
  // The end of a hint may lie beyond the window, so the names come last.
  return joined(stalls, traffic.writes > 0 ? occupancyOf(pipe, traffic) : "no words", others, caveatOf(simulation), ends);
}

function callHint({ simulation }: Design, instances: Required<PipeInstance>[]): string | undefined {
  const stateOf = ({ call }: Required<PipeInstance>): string => (call.direction === "write" ? "full" : "empty");
  if (hangs(simulation)) {
    // Shares of a run that never ends mean nothing.
    const stuck = instances.find(({ pipe, call }) =>
      simulation!.waits?.some(
        (wait) => wait.pipe === pipe.name && wait.side === call.side && wait.file === call.file && wait.line === call.line,
      ),
    );
    return stuck && joined(`${stuck.call.blocking ? "hangs" : "polls forever"} here (${stateOf(stuck)})`, caveatOf(simulation));
  }
  const worst = maxBy(instances, troubleOf);
  if (troubleOf(worst) < NOTABLE_SHARE) return undefined;
  const delay = `${worst.call.blocking ? "stalls" : "fails"} ${percent(troubleOf(worst))} (${stateOf(worst)})`;
  return joined(delay, worstOf(instances), caveatOf(simulation));
}

function loopHint({ simulation }: Design, loops: Loop[]): string | undefined {
  const { ii, expectedII, iterations, usesPipes, unroll } = maxBy(loops, (loop) => loop.ii);
  if (unroll === undefined || (ii === 1 && !usesPipes)) return undefined;
  const counted = iterations !== undefined && iterations > 0 && simulation?.outcome === "completed";
  const differ = loops.some((loop) => loop.ii !== ii);
  const inRun = expectedII !== undefined && Math.round(expectedII) !== ii ? ` (≈ ${count(Math.round(expectedII))} in a run)` : "";
  return joined(
    `II ${count(ii)}${inRun}`,
    counted && plural(iterations, "iteration"),
    differ && worstOf(loops),
    counted && caveatOf(simulation),
  );
}

/** An array that the user left to the compiler, and that causes no trouble, gets none. */
function memoryHint(memories: Memory[]): string | undefined {
  const notable = memories.filter(({ storage, stated, stallFree }) => storage === "memory" && (stated.length > 0 || stallFree === false));
  return notable.length > 0 ? memorySummary(maxBy(notable, (memory) => Number(memory.stallFree === false))) : undefined;
}

/** Undefined for a pipe that is spelt out at each call. */
function declarationOf({ place, declaration, calls }: Pipe): Place | undefined {
  return calls.some((call) => call.file === place.file && call.line <= place.line && place.line <= call.endLine)
    ? undefined
    : (declaration ?? place);
}

/** At most one hint of each kind for a line of `file`. Stalls come first, since the end of a line may lie beyond the window. */
export function hintsOf(design: Design, file: string, wanted: Settings["hints"]): Hint[] {
  const byLine = <Item>(items: Item[], placeOf: (item: Item) => Place | undefined, word: (group: Item[]) => string | undefined): Hint[] =>
    [
      ...groupBy(
        items.filter((item) => placeOf(item)?.file === file),
        (item) => placeOf(item)!.endLine,
      ),
    ].flatMap(([line, group]) => {
      const text = word(group);
      return text ? { line, text } : [];
    });
  const calls = design.pipes.flatMap((pipe) =>
    pipe.calls.flatMap((call) => [call, ...(call.wrappers ?? [])].map((place) => ({ pipe, call, place }))),
  );
  return [
    ...(wanted.pipes ? byLine(design.pipes, declarationOf, (pipes) => pipeHint(design, pipes)) : []),
    ...(wanted.stalls
      ? byLine(
          calls,
          ({ place }) => place,
          (instances) => callHint(design, instances),
        )
      : []),
    ...(wanted.loops
      ? byLine(
          design.loops,
          (loop) => loop,
          (loops) => loopHint(design, loops),
        )
      : []),
    ...(wanted.memories ? byLine(design.memories, ({ place }) => place, memoryHint) : []),
  ];
}

function timeLost({ activity }: Kernel): number {
  return activity?.cycles ? (activity.starvedCycles + activity.blockedCycles) / activity.cycles : 0;
}

/** The lens over the kernels that share one body, and the kernel that it leads to. `status` stands in for missing figures. */
export function kernelLens({ simulation }: Design, kernels: Kernel[], status: string): { title: string; kernel: Kernel } {
  const waits = (kernel: Kernel): boolean => simulation?.waits?.some((wait) => wait.side === kernel.name) ?? false;
  const limits = (kernel: Kernel): boolean => !hangs(simulation) && simulation?.bottleneck?.side === kernel.name;
  const kernel = kernels.find(waits) ?? kernels.find(limits) ?? maxBy(kernels, timeLost);
  // An editor would take "$(" for an icon.
  const name =
    shorten(printable(kernel.name), 2 * LONGEST_NAME).replaceAll("$(", "$ (") +
    (kernels.length > 1 ? ` and ${count(kernels.length - 1)} more` : "");
  if (!simulation) return { kernel, title: joined(name, status) };
  if (waits(kernel)) return { kernel, title: joined(name, hangWords(simulation), caveatOf(simulation)) };
  if (!kernel.activity?.cycles)
    return { kernel, title: joined(name, kernel.launches > 0 ? "no cycles" : "not launched", caveatOf(simulation)) };

  const { cycles, starvedCycles, blockedCycles } = kernel.activity;
  const lost = (how: string, lostCycles: number): string | false => lostCycles >= cycles / 100 && `${how} ${percent(lostCycles / cycles)}`;
  const losses = joined(lost("starved", starvedCycles), lost("blocked", blockedCycles)) || "no time lost";
  return { kernel, title: joined(name, `≈ ${plural(cycles, "cycle")}`, losses, limits(kernel) && "bottleneck", caveatOf(simulation)) };
}
