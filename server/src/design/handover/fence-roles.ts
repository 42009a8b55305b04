import { spanKey } from "../../base/offsets";
import type { Fence } from "../../ir/code";
import type { FenceUse, Handover, HandoverEnd, Kernel } from "../model";

function addOnce<T>(list: T[], item: T): void {
  if (!list.includes(item)) list.push(item);
}

/** Fills in what each fence publishes or acquires, and its partners. */
export function describeFences(uses: FenceUse[], handovers: Handover[]): void {
  const keyOf = (kernel: Kernel, fence: Fence): string => `${kernel.name} ${spanKey(fence.span)}`;
  const byPlace = new Map<string, FenceUse[]>();
  for (const use of uses) {
    const key = keyOf(use.kernel, use.fence);
    byPlace.set(key, [...(byPlace.get(key) ?? []), use]);
  }
  const usesAt = ({ kernel, fences }: HandoverEnd): FenceUse[] => fences.flatMap((fence) => byPlace.get(keyOf(kernel, fence)) ?? []);
  for (const { memory, producer, consumer } of handovers) {
    const [releasing, acquiring] = [usesAt(producer), usesAt(consumer)];
    for (const use of releasing) {
      addOnce(use.publishes, memory);
      for (const partner of acquiring) addOnce(use.pairsWith, partner);
    }
    for (const use of acquiring) {
      addOnce(use.acquires, memory);
      for (const partner of releasing) addOnce(use.pairsWith, partner);
    }
  }
}
