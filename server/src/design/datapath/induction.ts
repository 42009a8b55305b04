// Finds the variables of a loop that move by a fixed step, and from them its trip count.
import { boundsOf } from "./conditions";
import { addScaled, constantForm, constantOf, factorOf, formOf } from "./linear";
import type { Carried, Linear, Region, Signal } from "./model";

export function noteProgression({ start, next }: Carried, initial: Signal, region: Region): void {
  const step = addScaled(formOf(next), formOf(start), -1);
  if (step.terms.some(({ signal }) => signal.depth >= region.depth)) return;
  const size = constantOf(step);
  start.notes ??= {};
  if (size === undefined) start.notes.strides = true;
  else start.notes.progression = addScaled(formOf(initial), formOf(region.counter), size);
}

/** How many iterations pass until a difference is used up. Counts that are not constant need a step of 1. */
function tripsUntil(difference: Linear, inclusive: boolean, region: Region): Linear | undefined {
  let remaining = constantForm(difference.constant);
  for (const { signal, factor } of difference.terms) {
    const form = signal.depth < region.depth ? formOf(signal) : signal.notes?.progression;
    if (!form) return undefined;
    remaining = addScaled(remaining, form, factor);
  }
  const step = -factorOf(remaining, region.counter);
  if (step === 0) return undefined;
  const initial = addScaled(remaining, formOf(region.counter), step);
  const distance = addScaled(constantForm(Number(inclusive)), initial, Math.sign(step));
  const known = constantOf(distance);
  if (known !== undefined) return constantForm(Math.max(0, Math.ceil(known / Math.abs(step))));
  return Math.abs(step) === 1 ? distance : undefined;
}

/** The compiler removes a loop that runs once, so what it computes from constants is constant. */
export function foldSingleTrip(region: Region, initials: readonly Signal[]): void {
  region.carried.forEach(({ start }, at) => (start.fixed = initials[at].fixed));
  for (const signal of region.signals) {
    if (signal.inputs.length > 0 && !signal.opaque) signal.fixed = signal.inputs.every((input) => input.fixed);
  }
}

export function noteTripCount(region: Region, condition: Signal): void {
  const counts = boundsOf(condition).map(({ difference, inclusive }) => tripsUntil(difference, inclusive, region));
  const extra = region.loop?.bodyFirst && counts.length === 1 ? 1 : 0;
  const limit = Math.min(...counts.map((count) => constantOf(count) ?? Infinity));
  region.bounded = limit < Infinity;
  region.counter.most = Math.max(0, limit + extra - 1);
  if (counts.length === 1 && counts[0] && region.exits.length === 1) region.trips = addScaled(counts[0], constantForm(extra), 1);
}
