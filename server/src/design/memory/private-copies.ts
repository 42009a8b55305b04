import { findAttribute, statedInteger } from "../datapath/attributes";
import type { Region, Storage } from "../datapath/model";

/** The most iterations of a loop that its attributes allow in flight. */
export function concurrencyLimit(region: Region): number {
  const { attributes } = region;
  return findAttribute(attributes, "disable_loop_pipelining") ? 1 : (statedInteger(attributes, "max_concurrency", 1) ?? Infinity);
}

export function statedPrivateCopies(storage: Storage): number | undefined {
  return statedInteger(storage.attributes, "private_copies", 1);
}

/** Left to itself, the compiler gives an array in a loop's body a copy for each inner loop that it lives through, and a spare. */
export function privateCopiesOf(storage: Storage): number {
  const stated = statedPrivateCopies(storage);
  const { scope } = storage;
  if (stated !== undefined || !scope?.loop || scope.unroll === Infinity) return stated ?? 1;
  const uses = (loop: Region): boolean => loop.unroll !== Infinity && (loop.reads.has(storage) || loop.writes.has(storage));
  const lifetime = scope.children.findLastIndex(uses) - scope.children.findIndex(uses) + 1;
  return lifetime > 1 ? Math.min(lifetime + 1, concurrencyLimit(scope)) : 1;
}
