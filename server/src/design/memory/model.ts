import type { Span } from "../../base/span";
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

/** One on-chip array or attributed variable, in one kernel. */
export interface Memory {
  /** `table`, or `filter.taps` for a member of a split struct. */
  name: string;
  kernel: string;
  span: Span;
  bits: number;
  storage: Stated<"register" | "memory">;
  geometry?: Geometry;
  /** Loops whose accesses share ports, with the cycles that one iteration then needs. */
  arbitration: { loop?: Loop; cycles: number; accesses: Span[]; cure?: string }[];
}
