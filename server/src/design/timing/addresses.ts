// Whether two accesses of one loop can touch the same bytes, and how many iterations apart.
import { addScaled, factorOf, modulo } from "../datapath/linear";
import type { Linear, Region, Signal } from "../datapath/model";

/** `address` is over the loops' counters. */
export interface Footprint {
  address: Linear;
  bytes: number;
}

/** The first touches in iteration n what the second touches in n + `distance`; `always` in every iteration. */
export type Meeting = "never" | "always" | "unpredictable" | { distance: number };

export function varies({ address }: Footprint, region: Region): boolean {
  return address.terms.some(({ signal }) => signal.depth >= region.depth);
}

/** It is new in each iteration, by a step that is no constant. */
function isIrregular(signal: Signal, region: Region): boolean {
  return signal.depth >= region.depth && signal !== region.counter;
}

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** Terms that the loop changes count apart for the two, since the iterations differ. */
function areApart(first: Footprint, second: Footprint, region: Region): boolean {
  const outer = ({ terms, constant }: Linear): Linear => ({ terms: terms.filter(({ signal }) => signal.depth < region.depth), constant });
  const inner = ({ terms }: Linear, sign: number): Linear["terms"] =>
    terms.filter(({ signal }) => signal.depth >= region.depth).map(({ signal, factor }) => ({ signal, factor: sign * factor }));
  const { terms, constant } = addScaled(outer(first.address), outer(second.address), -1);
  let [low, high, grain] = [constant, constant, 0];
  for (const { signal, factor } of [...terms, ...inner(first.address, 1), ...inner(second.address, -1)]) {
    grain = greatestCommonDivisor(grain, factor);
    const isUnsigned = signal.most < Infinity || signal === region.counter;
    low += isUnsigned ? Math.min(0, factor * signal.most) : -Infinity;
    high += isUnsigned ? Math.max(0, factor * signal.most) : Infinity;
  }
  if (low >= second.bytes || high <= -first.bytes) return true;
  const residue = grain === 0 ? 0 : modulo(constant, grain);
  return grain > 0 && residue >= second.bytes && grain - residue >= first.bytes;
}

export function meetingOf(first: Footprint, second: Footprint, region: Region): Meeting {
  if (areApart(first, second, region)) return "never";
  const { terms, constant } = addScaled(first.address, second.address, -1);
  if (terms.length > 0) return "unpredictable";
  const irregular = first.address.terms.filter(({ signal }) => isIrregular(signal, region));
  if (irregular.length > 0)
    return constant === 0 && irregular.every(({ signal }) => signal.notes?.strides) ? { distance: 0 } : "unpredictable";
  const stride = factorOf(first.address, region.counter);
  return stride === 0 ? "always" : { distance: Math.round(constant / stride) };
}
