// Words for what changed in a design, and why.
import { listed } from "../base/english";
import type { DesignChange, KernelChange } from "../report/compare/comparison";
import type { Design, Place } from "../report/report";
import { bottleneckOf, busyCyclesOf, isHang, memoryBitsOf, type Verdict, verdictOf } from "../report/verdict";
import { count, NOTABLE_SHARE, percent, plural, sentence } from "./format";

export type PlaceNamer = (place: Place) => string;

/** Each completes "The design ...". */
export const VERDICT_WORDS: Record<Verdict, string> = {
  completed: "ends",
  deadlock: "hangs",
  livelock: "polls forever",
  guessed: "rests on a guess",
  inconclusive: "is inconclusive",
  "not-simulated": "was not simulated",
  "does-not-compile": "does not compile",
};

const MOST_NAMES = 6;

function someOf(names: string[]): string {
  return listed(names.length > MOST_NAMES ? [...names.slice(0, MOST_NAMES), `${names.length - MOST_NAMES} more`] : names);
}

export function ratioOf(before: number, after: number): string {
  if (before === after || before === 0) return "";
  const ratio = after / before;
  if (ratio >= 2) return `${ratio.toFixed(1)}×`;
  return `${after > before ? "+" : "-"}${(Math.abs(ratio - 1) * 100).toFixed(1)}%`;
}

function shift(before: number, after: number, unit: string): string {
  const ratio = ratioOf(before, after);
  return `${count(before)} → ${count(after)} ${unit}${ratio && ` (${ratio})`}`;
}

/** Why a design hangs, or has no verdict. */
export function causeOfVerdict(design: Design, nameOf: PlaceNamer): string {
  const { simulation, buildStop, kernels, missingHeaders = [] } = design;
  const verdict = verdictOf(design);
  if (verdict === "inconclusive" && simulation?.stopReason) return sentence(simulation.stopReason);
  // The last assumption is the one that the run went on with.
  const note = buildStop ?? (isHang(verdict) ? simulation?.waits?.at(0) : (missingHeaders.at(0) ?? simulation?.assumptions.at(-1)));
  if (note) return `${sentence(note.message)} (${nameOf(note)})`;
  return kernels.length === 0 ? "No kernel was found in it." : "Its diagnostics say why.";
}

function causesIn({ before, after, loops }: KernelChange, nameOf: PlaceNamer): string[] {
  const changed = loops.pairs.flatMap(({ before: was, after: is }) => {
    const loop = `the loop at ${nameOf(is)}`;
    if (was.ii !== is.ii) return [`the II of ${loop} went from ${was.ii} to ${is.ii}${is.ii > 1 && is.reason ? ` (${is.reason})` : ""}`];
    const [expected, expects] = [was, is].map(({ expectedII, ii }) => expectedII ?? ii);
    if (expected !== expects) return [`${loop} went from ${expected} to ${expects} cycles an iteration`];
    const isCounted = was.iterations !== undefined && is.iterations !== undefined;
    return isCounted && was.iterations !== is.iterations ? [`${loop} runs ${shift(was.iterations!, is.iterations!, "iterations")}`] : [];
  });
  return [
    ...changed,
    ...loops.added.map((loop) => `the loop at ${nameOf(loop)} is new, with an II of ${loop.ii}`),
    ...(loops.removed.length > 0 ? [`it lost ${plural(loops.removed.length, "loop")}`] : []),
    ...(before.launches === after.launches ? [] : [`its launches went from ${count(before.launches)} to ${count(after.launches)}`]),
  ];
}

function kernelLine(kernel: KernelChange, timed: boolean, nameOf: PlaceNamer): string | undefined {
  const { before, after, change, loops } = kernel;
  const hasOtherII = loops.pairs.some((loop) => loop.before.ii !== loop.after.ii);
  const causes = causesIn(kernel, nameOf).slice(0, MOST_NAMES);
  if (change !== "slower" && !hasOtherII && !(change === "faster" && causes.length > 0)) return undefined;
  const work = timed ? `, ${shift(busyCyclesOf(before), busyCyclesOf(after), "cycles of work")}` : "";
  const how = change === "slower" || change === "faster" ? ` is ${change}` : " changed";
  return sentence(`Kernel ${after.shortName ?? after.name}${how}${work}${causes.length > 0 ? `: ${causes.join("; ")}` : ""}`);
}

function pipeLines({ pipes, timed }: DesignChange): string[] {
  const resized = pipes.pairs.filter(({ before, after }) => before.capacity !== after.capacity);
  const stalls = (timed ? pipes.pairs : []).flatMap(({ before, after }) =>
    (["writer", "reader"] as const).flatMap((side) => {
      const [was = 0, is = 0] = [before, after].map(({ traffic }) => traffic?.[`${side}Stall`]);
      return is - was >= NOTABLE_SHARE ? [`the ${side} of ${after.name} (${percent(was)} → ${percent(is)})`] : [];
    }),
  );
  const capacities = resized.map(({ before, after }) => `${after.name} (${count(before.capacity)} → ${count(after.capacity)})`);
  return [
    ...(capacities.length > 0 ? [`Capacities changed: ${someOf(capacities)}.`] : []),
    ...(stalls.length > 0 ? [`Stalls grew for ${someOf(stalls)}.`] : []),
  ];
}

/** Completes "The design ...". */
export function headlineOf({ before, after, timed }: DesignChange): string {
  const [was, is] = [before, after].map(verdictOf);
  if (timed) return `takes ${shift(before.simulation!.cycles, after.simulation!.cycles, "cycles")}`;
  return was === is ? VERDICT_WORDS[is] : `${VERDICT_WORDS[is]}, and the earlier one ${VERDICT_WORDS[was]}`;
}

/** Sentences, the causes before their effects. None if nothing changed. */
export function explanationOf(change: DesignChange, nameOf: PlaceNamer): string[] {
  const { before, after, timed, worse, kernels, pipes } = change;
  const names = (label: string, items: { name: string; shortName?: string }[]): string[] =>
    items.length > 0 ? [`${label}: ${someOf(items.map(({ name, shortName }) => shortName ?? name))}.`] : [];
  const [wasLimit, isLimit] = [before, after].map((design) => design.simulation?.bottleneck && bottleneckOf(design));
  const [hadBits, hasBits] = [before, after].map(memoryBitsOf);
  const waiting = kernels.pairs.filter((kernel) => kernel.change === "waits").map((kernel) => kernel.after);
  return [
    ...(worse === "hangs" || worse === "lost-verdict" ? [causeOfVerdict(after, nameOf)] : []),
    ...(before.device && after.device && before.device !== after.device
      ? [`The device went from ${before.device} to ${after.device}.`]
      : []),
    ...kernels.pairs.flatMap((kernel) => kernelLine(kernel, timed, nameOf) ?? []),
    ...names("New kernels", kernels.added),
    ...names("Kernels that are gone", kernels.removed),
    ...names("New pipes", pipes.added),
    ...names("Pipes that are gone", pipes.removed),
    ...pipeLines(change),
    ...names("Kernels that wait longer", waiting),
    ...(timed && isLimit && wasLimit !== isLimit ? [`The bottleneck is now ${isLimit}${wasLimit ? `, and was ${wasLimit}` : ""}.`] : []),
    ...(hadBits === hasBits ? [] : [`Memory: ${shift(hadBits, hasBits, "bits")}.`]),
  ];
}
