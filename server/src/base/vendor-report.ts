// What the vendor's optimisation report says of a build, whichever layout it came in.

/** The path is the builder's, and may be a bare name. */
export interface ReportedPlace {
  file: string;
  line: number;
}

export interface ReportedKernel {
  /** It may be mangled, cut short, or the same for several. */
  name: string;
  place?: ReportedPlace;
}

export interface ReportedLoop {
  kernel: ReportedKernel;
  place: ReportedPlace;
  /** Absent if it is not pipelined. */
  ii?: number;
  speculated?: number;
  /** Of its first block. */
  latency?: number;
  mhz?: number;
  interleaving?: number;
  /** Such as `Memory dependency`. */
  bottleneck?: string;
  path: { operation: string; cycles: number }[];
  pipeCalls: { direction: "read" | "write"; stage: number }[];
}

export interface ReportedMemory {
  kernel: string;
  name: string;
  banks: number;
  bankWidth: number;
  depth: number;
  replicates: number;
  privateCopies: number;
  doublePumped: boolean;
  blocks?: { count: number; type: "M20K" | "MLAB" };
}

export interface ReportedPipe {
  writer?: string;
  reader?: string;
  bits: number;
  depth: number;
}

export interface ReportedAccess {
  kernel: string;
  place: ReportedPlace;
  direction: "load" | "store";
  /** With its modifiers, as in `Burst-coalesced cached`. */
  style: string;
  bits: number;
  latency: number;
}

export interface VendorReport {
  folder: string;
  compiler?: string;
  /** The family, the part and the board, with commas between them. */
  family: string;
  targetMHz?: number;
  fittedMHz?: number;
  peakMBps?: number;
  kernels: ReportedKernel[];
  loops: ReportedLoop[];
  memories: ReportedMemory[];
  pipes: ReportedPipe[];
  accesses: ReportedAccess[];
  /** The texts that were compiled, by path. */
  sources: Map<string, string>;
}
