// One memory serves run after run: the system is slow to hand out a new one.
import { newMemory } from "../execute/memory";
import type { Machine } from "../timing/machine";

const MOST_KEPT_BYTES = 2 ** 26;

let small: WebAssembly.Memory | undefined;
/** It lasts for as long as runs follow each other without a pause, and is cleared only if another needs it. */
let large: WeakRef<{ machine?: Machine }> | undefined;

/** All zero. */
export function takeMemory(): WebAssembly.Memory {
  const holder = large?.deref();
  holder?.machine?.clear();
  const memory = holder?.machine?.memory.raw ?? small ?? newMemory();
  if (holder) holder.machine = undefined;
  [small, large] = [undefined, undefined];
  return memory;
}

/** True if the memory is kept for good. */
export function giveBack(machine: Machine): boolean {
  const { raw } = machine.memory;
  const isSmall = raw.buffer.byteLength <= MOST_KEPT_BYTES;
  if (isSmall) machine.clear();
  [small, large] = isSmall ? [raw, undefined] : [undefined, new WeakRef({ machine })];
  return isSmall;
}
