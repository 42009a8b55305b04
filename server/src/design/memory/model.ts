import type { Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { Loop } from "../../ir/code";

/** A figure, and whether an attribute states it or PipeLens inferred it. */
export interface Stated<T> {
  value: T;
  stated: boolean;
}

export interface Geometry {
  banks: Stated<number>;
  /** In bytes. */
  bankWidth: Stated<number>;
  /** Words in one bank. */
  depth: number;
  bankBits: Stated<number[]>;
  replicates: number;
  privateCopies: Stated<number>;
  doublePumped: Stated<boolean>;
  /** Of one replicate. */
  ports: number;
  /** In one cycle on the busiest bank, after unrolling. */
  reads: number;
  writes: number;
  stallFree: boolean;
  blockType: Stated<"M20K" | "MLAB">;
  blocks: number;
  mergedWith: string[];
  /** The first few elements, such as `[0][1]`, with the bank that each lands in. */
  placement: { element: string; bank: number }[];
}

/** A loop whose accesses share ports. */
export interface Arbitration extends Cure {
  loop: Loop;
  /** What one iteration needs at the least. 1 means that it stalls only when the data makes accesses meet in a bank. */
  cycles: number;
  /** In one iteration, on the busiest bank. */
  reads: number;
  writes: number;
  accesses: Span[];
}

/** A change of attributes that gives every access a port. It is empty if there is none. */
export interface Cure {
  /** Such as `max_replicates(4)`; absent if it is enough to remove one. */
  cure?: string;
  replaces?: Attribute;
}

/** One on-chip array or attributed variable, in one kernel. */
export interface Memory {
  /** `table`, or `filter.taps` for a member of a split struct. */
  name: string;
  kernel: string;
  span: Span;
  bits: number;
  storage: Stated<"register" | "memory">;
  geometry?: Geometry;
  /** Its geometry is from the vendor's report. */
  reported?: boolean;
  arbitration: Arbitration[];
  /** The loops for which it has replicates, each with how many it needs at an II of 1, 2 and so on, down to one. */
  replicatedFor?: { loop: Loop; needs: number[] }[];
  /** The memory attributes that apply to it. */
  attributes: Attribute[];
  /** Those of its members, which its own override. */
  overridden: Attribute[];
}
