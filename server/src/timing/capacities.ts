// How many words each pipe holds in a run.
import type { Pipe } from "../design/model";
import type { Channel } from "../execute/steps/model";
import { UNBOUNDED } from "./fifo";

export interface Buffering {
  hostBuffering: "unbounded" | "declared";
  /** Replaces declared capacities; `Infinity` is allowed. */
  capacities?: ReadonlyMap<Pipe, number>;
}

/** An unbounded host pipe takes this many words from non-blocking writes, so that a kernel that runs freely cannot flood it. */
const POLLED_HOST_WORDS = 2 ** 16;

export function capacityOf({ pipe, end, handshake, register }: Channel, { hostBuffering, capacities }: Buffering): number {
  if (end !== "inside" || !handshake) return UNBOUNDED;
  if (hostBuffering === "unbounded" && (pipe.readers.includes("host") || pipe.writers.includes("host"))) {
    const writes = pipe.uses.filter(({ call }) => call.direction === "write");
    const polled = writes.every(({ call, side }) => call.flag && side !== "host");
    return polled ? Math.max(POLLED_HOST_WORDS, pipe.definition.capacity) : UNBOUNDED;
  }
  const words = register ? 1 : (capacities?.get(pipe) ?? pipe.definition.capacity);
  return Math.min(UNBOUNDED, Math.max(1, Math.floor(words)));
}
