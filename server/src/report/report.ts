// The report: plain JSON that every view reads. Fields may be added, but never renamed or removed.

export interface Report {
  schemaVersion: 1;
  diagnostics: Diagnostic[];
  designs: Design[];
}

/** Lines and columns count from 1, columns in UTF-16 units; the end is exclusive. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export type Note = Place & { message: string };

export type Edit = Place & { text: string };

export interface Diagnostic extends Place {
  rule: string;
  severity: "error" | "warning" | "info";
  message: string;
  /** A `party` is as much at fault as the diagnostic's own place. */
  related: (Note & { party?: true })[];
  /** From the command line. It stays when lines move, and is unique in its file. */
  fingerprint?: string;
  /** With a baseline: whether that lacks it. */
  isNew?: boolean;
  /** The cure first. */
  fixes?: { title: string; edits: Edit[] }[];
}

export interface Design {
  entry: string;
  /** The build target's name, or the entry's file name. */
  name: string;
  target: "hardware" | "emulator" | "simulator";
  kernels: Kernel[];
  pipes: Pipe[];
  memories: Memory[];
  loops: Loop[];
  fences: Fence[];
  missingHeaders: Note[];
  /** Where the real build would end with these macros and variables, as at an `#error`. */
  buildStop?: Note;
  simulation?: Simulation;
  /** The FPGA family that the timing is for. */
  device?: string;
  hardware?: Hardware;
  loadStoreUnits?: LoadStoreUnit[];
  /** The largest gain first. */
  suggestions?: Suggestion[];
  /** The work cap left some cures untried. */
  suggestionsCapped?: boolean;
}

/** What the timing is for. */
export interface Hardware {
  /** As the vendor spells it. */
  device: string;
  /** Absent in the IP flow. */
  board?: string;
  targetMHz: number;
  /** What times and throughputs assume. */
  clockMHz: number;
  clockSource: "given" | "reported" | "target";
  /** Present if figures were taken from it. */
  vendorReport?: { folder: string; compiler?: string };
}

/** Its place is an access to global memory. */
export interface LoadStoreUnit extends Place {
  kernel: string;
  direction: "load" | "store";
  style: "burst-coalesced" | "prefetching" | "pipelined";
  modifiers: string[];
  bits: number;
  /** As the compiler schedules it. */
  latency: number;
  pattern: "contiguous" | "strided" | "random" | "invariant";
  /** Its style, width and latency are from the vendor's report. */
  reported?: boolean;
}

export interface Suggestion extends Place {
  kind:
    | "capacity"
    | "restrict"
    | "ivdep"
    | "private-copies"
    | "speculation"
    | "interleaving"
    | "coalesce"
    | "memory-cache"
    | "relax-dependence"
    | "banking"
    | "unroll"
    | "credits";
  message: string;
  kernel: string;
  /** The shape of a cure that is a rewrite, in C++. */
  example?: string;
  /** Of that kernel, from a run with the change. */
  speedUp: number;
  fixes?: { title: string; edits: Edit[] }[];
}

/** What `writers`, `readers` and `side` call the host. */
export const HOST = "host";

export interface Kernel {
  name: string;
  /** What messages and views call it, if `name` is long. Unique in the design. */
  shortName?: string;
  /** Only in a design that is made ready for display, where `name` is the short one. */
  fullName?: string;
  kind: "single-task" | "nd-range" | "task";
  launches: number;
  /** Its launch. */
  place: Place;
  body: Place;
  parent?: string;
  activity?: {
    cycles: number;
    starvedCycles: number;
    blockedCycles: number;
    finished: boolean;
    /** Beside the stalls: the cycles of the iterations that only polled an empty pipe, or a full one. An estimate from the counts. */
    idlePolls?: { empty: number; full: number };
  };
}

export interface Pipe {
  /** As the user calls it. Unique in the design. */
  name: string;
  id: string;
  dataType: string;
  /** Of one word. */
  bits: number;
  capacity: number;
  /** The words that it holds as built, from the vendor's report. */
  builtDepth?: number;
  kind: "kernel" | "host-to-kernel" | "kernel-to-host" | "io-in" | "io-out";
  writers: string[];
  readers: string[];
  /** The name in its alias, else its first mention. */
  place: Place;
  aliases: Place[];
  /** The whole of the declaration or mention that holds `place`. */
  declaration?: Place;
  /** Where its capacity is written; an empty place is where `, N` would go. Pipes of one array share it. */
  capacityPlace?: Place;
  calls: Call[];
  traffic?: {
    writes: number;
    reads: number;
    peakOccupancy: number;
    meanOccupancy: number;
    writerStall: number;
    readerStall: number;
    histogram: number[];
    bytesPerSecond?: number;
  };
  advice?: {
    deadlockFree?: number;
    fullThroughput?: number;
    deadlockFreeBits?: number;
    fullThroughputBits?: number;
    /** These capacities rest on a guess. */
    guessed?: boolean;
  };
}

/** One per place and side: a call in a template appears once for each pipe and kernel. */
export interface Call extends Place {
  side: string;
  direction: "read" | "write";
  blocking: boolean;
  /** Calls of functions named `read` or `write` that lead to it, such as a broadcast to an array of pipes. */
  wrappers?: Place[];
  words?: number;
  /** The share of its side's time that it stalled. */
  stall?: number;
  /** The share of non-blocking calls that failed. */
  failures?: number;
}

/** Its place is the head of the loop. */
export interface Loop extends Place {
  /** Unique in the design. */
  id: string;
  /** As that of a diagnostic. */
  fingerprint?: string;
  kernel: string;
  /** As the vendor's report would print it. */
  ii: number;
  /** What the run uses, where memory of varying latency makes it differ. */
  expectedII?: number;
  latency?: number;
  /** The operations that set its II, in their order. */
  criticalPath?: { operation: string; cycles: number }[];
  /** From the vendor's report. */
  reported?: { ii?: number; latency?: number; mhz?: number };
  cause: "none" | "attribute" | "assumed" | "dependence" | "pipe-calls" | "memory-ports" | "exit-condition" | "not-pipelined";
  reason: string;
  /** Absent if it is fully unrolled. */
  unroll?: number;
  iterations?: number;
  /** It holds a pipe call, at any depth. */
  usesPipes: boolean;
  /** The argument of its `initiation_interval`, if it has one. */
  intervalPlace?: Place;
  /** Where a new attribute would go. Absent if a macro writes the loop. */
  attributePlace?: Place;
}

export interface Memory {
  name: string;
  kernel: string;
  place: Place;
  bits: number;
  storage: "register" | "memory";
  banks?: number;
  bankWidth?: number;
  depth?: number;
  bankBits?: number[];
  replicates?: number;
  privateCopies?: number;
  doublePumped?: boolean;
  ports?: number;
  reads?: number;
  writes?: number;
  stallFree?: boolean;
  blockType?: "M20K" | "MLAB";
  blocks?: number;
  mergedWith?: string[];
  placement?: { element: string; bank: number }[];
  /** Why accesses stall, if they do: the cycles that one iteration needs, and the attribute that would help. */
  arbitration?: { cycles: number; cure?: string };
  /** Its geometry is from the vendor's report. */
  reported?: boolean;
  /** The fields above that an attribute states; the rest are inferred. */
  stated: string[];
}

export interface Fence extends Place {
  kernel: string;
  order?: string;
  scope?: string;
  /** The allocations that it publishes or acquires. */
  publishes: string[];
  acquires: string[];
  pairsWith: (Place & { kernel: string })[];
}

export interface Assumption extends Note {
  /** It only confirms what a `pipelens: assume` comment says. */
  settled?: true;
  /** What would settle it. A comment goes above its line. */
  cure?: { kind: "comment"; text: string } | { kind: "arguments" | "stdin" | "file" };
}

export interface Simulation {
  outcome: "completed" | "deadlock" | "livelock" | "inconclusive";
  cycles: number;
  clockMHz?: number;
  seconds?: number;
  /** The files that the program read. */
  inputs?: string[];
  /** The arguments of its `main`, if it was given any. */
  arguments?: string[];
  assumptions: Assumption[];
  /** Why it is inconclusive. */
  stopReason?: string;
  /** An assumption is a guess, so no error or warning rests on this run. */
  guessed?: boolean;
  /** The length of the run with unbounded pipes, once there is advice. */
  bestCycles?: number;
  /** The search for capacities stopped at its work cap. */
  adviceCapped?: boolean;
  /** The pipes that the cap left without a figure. */
  unsizedPipes?: string[];
  /** Why some pipes, or all, have no advice, and what to do. */
  sizingNote?: string;
  bottleneck?: Bottleneck;
  /** In a hang: each side that cannot go on, and whom it waits for. */
  waits?: (Note & { side: string; on: string[]; pipe?: string })[];
  timeline?: Timeline;
}

export type BottleneckKind = "loop" | "memory" | "latency" | "feedback" | "host" | "port" | "pipe";

export interface Bottleneck extends Note {
  side: string;
  kind?: BottleneckKind;
  /** Other kernels that are as slow, and must get faster too. */
  equals?: string[];
  /** Of a run in which it is eased. Absent if no such run confirmed it. */
  speedUp?: number;
  /** What sets the pace of that run. */
  next?: Place & { side: string; kind: BottleneckKind };
}

/** By the names of pipes and kernels. Every series has one value per slice. */
export interface Timeline {
  cyclesPerSlice: number;
  pipes: { name: string; occupancy: number[]; writerStall: number[]; readerStall: number[] }[];
  kernels: { name: string; running: number[]; starved: number[]; blocked: number[] }[];
}
