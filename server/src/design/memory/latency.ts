// What an access to a RAM takes on a critical path, where the compiler leaves out every register that it can.
import type { Operation } from "../datapath/latency";
import type { Layout } from "./layout";
import type { MemorySystem } from "./system";

const PLAIN = { load: { name: "RAM load", latency: 1 }, store: { name: "RAM store", latency: 1 } };
const DOUBLE_PUMPED = { ...PLAIN, load: { name: "double-pumped RAM load", latency: 4 } };
const ARBITRATED = { load: { name: "arbitrated RAM load", latency: 8 }, store: { name: "arbitrated RAM store", latency: 7 } };

export const RAM_LOAD: Operation = PLAIN.load;
export const RAM_STORE: Operation = PLAIN.store;

/** Replaces the plain latencies that the accesses start with. */
export function delayAccesses({ members }: MemorySystem, layout: Layout, isArbitrated: boolean): void {
  const { load, store } = isArbitrated ? ARBITRATED : layout.doublePumped ? DOUBLE_PUMPED : PLAIN;
  for (const { storage } of members) {
    for (const { signal, writes } of storage.accesses) if (signal.operation) signal.operation = writes ? store : load;
  }
}
