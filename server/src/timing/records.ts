// The machine's state in WebAssembly's memory, which compiled code and TypeScript both work on.
import { CELL, SCHEDULER } from "../execute/address-space";

/**
 * Times and counts are kept as doubles with this added. In that range a double's bits count up with its value,
 * so compiled code treats them as 64-bit integers, and TypeScript reads them as they are.
 */
export const BIAS = 2 ** 52 + 2 ** 20;
export const BIAS_BITS = new BigInt64Array(Float64Array.of(BIAS).buffer)[0];
/** Twice this must stay in that range. */
export const LATEST_CYCLE = 2 ** 50;

// The scheduler's cells.
/** A process pauses at the end of the first round that takes it to this time. */
export const HORIZON = SCHEDULER;
export const HOST_CALL_CYCLES = SCHEDULER + CELL;
export const CURRENT = SCHEDULER + 2 * CELL;
export const FIRST_READY = SCHEDULER + 3 * CELL;
/** The address of the link that the next process to be ready goes into. */
export const LAST_LINK = SCHEDULER + 4 * CELL;
/** A binary heap of the processes that wait for their turn: each entry is that turn, then the process. */
export const HEAP = SCHEDULER + 5 * CELL;
export const HEAP_BYTES = SCHEDULER + 6 * CELL;
export const HEAP_ENTRY = 2 * CELL;

export const PROCESS = {
  time: 0,
  /** Twice its time, plus one if it waits to learn whether a write succeeds. */
  turn: 8,
  /** The last turn that it was given: everything before that has happened. */
  settled: 16,
  state: 24,
  /** The index of the `Stop` that it is suspended at. */
  stop: 28,
  /** Its procedure's slot in the table, and its outermost frame. */
  entry: 32,
  frame: 36,
  /** In the list of those that are ready, or that wait at one end of a pipe. */
  next: 40,
  fresh: 44,
  bytes: 48,
} as const;

export const IDLE = 0;
export const READY = 1;
export const SCHEDULED = 2;
export const BLOCKED = 3;
/** It has run to its end, and waits for everything earlier to happen. */
export const ENDING = 4;

/**
 * Why a procedure is suspended. A larger number is the address of the list of waiters that it joins,
 * or one more than that of a pipe whose log needs the machine's help.
 */
export const REASON = { runtime: 1, round: 2, pollRead: 3, pollWrite: 4, addresses: 256 } as const;

export const FIFO = {
  /** Addresses of the entries for the next read and the next write. */
  read: 0,
  write: 4,
  /** In bytes of the log. */
  capacity: 8,
  logEnd: 12,
  blockedReader: 16,
  blockedWriter: 20,
  /** No call at that end can come before this process's time. */
  producer: 24,
  consumer: 28,
  /** From the entry of a write to that of the read that made room for it, so below zero. Until there is one, to an empty entry. */
  lookBack: 32,
  /** While a kernel runs: the entry that it cannot write yet. */
  writeLimit: 36,
  /** While a kernel runs: the entry whose time of reading `NEVER` hides, if any, and that time. */
  hiddenAt: 40,
  hiddenTime: 48,
  bytes: 56,
} as const;

/** In place of a time in a log, for an event that has yet to happen. */
export const NEVER = 2n ** 63n - 1n;

export const ENTRY = { writeTime: 0, readTime: 8, word: 16 } as const;

/** The counters of a pipe call. */
export const WORDS = 0;
export const STALLED = 1;
export const FAILURES = 2;

/** A loop's interval is so many cycles, and so many of these parts of one. */
export const CYCLE_PARTS = 256;
