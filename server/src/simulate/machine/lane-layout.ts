// Where the lane's WebAssembly and the machine meet: each number here is an address in the lane's memory.
import type { IntType } from "../../ir/types";
import type { Channel, Step } from "../code/model";

/** The bytes of a time. Positions in a log are kept in bytes. */
export const CELL = 8;

export interface LaneEnd {
  /** `i32`: how far this end has got in the log. */
  position: number;
  /** `f64`: no call that is not yet in the log comes before this time. */
  earliest: number;
  /** The log of this end. */
  times: number;
  /** Pairs of times, from entry 1 on; `stallsEnd` (`i32`) is the offset of the last, and `stalledAt` (`i32`) its position. */
  stalls: number;
  stallsEnd: number;
  stalledAt: number;
}

export interface LanePipe {
  channel: Channel;
  read: LaneEnd;
  write: LaneEnd;
  /** `i32`, in bytes of the log. */
  capacity: number;
  values: number;
}

/** One loop, as a function that does whole rounds for as long as it can. */
export interface Sprint {
  /** `i32`: it takes part in the race. */
  isMember: number;
  /** `f64` each. */
  time: number;
  interval: number;
  /** `i32`. */
  rounds: number;
  /** Its index among the program's timed loops. */
  timed: number;
  /** Of one round. */
  work: number;
  /** `i64` each, with its cell in the kernel's frame. */
  registers: { address: number; cell: number; type: IntType }[];
  /** `failures` is an `i32`; `counters` is as in `Stop`. */
  calls: { pipe: LanePipe; direction: "read" | "write"; counters: number; failures: number }[];
}

export interface LaneHeader {
  /** `f64`. */
  horizon: number;
  /** `i32` each: the sprints that take part, and the turns that got anywhere. */
  memberCount: number;
  usefulTurns: number;
  /** For `timeInPipe`: `i32` addresses of its first write and read, and the bytes to sum. The `f64` result replaces them. */
  sum: number;
}

export interface LaneCode {
  header: LaneHeader;
  sprints: Map<Step, Sprint>;
  memory: ArrayBuffer;
  /** Lets the members take turns until none gets anywhere, or too few do. Gives the turns that each had. */
  race(): number;
  timeInPipe(): number;
}

/** A race ends when fewer than one in so many turns get anywhere, after a few turns for each member. */
export const WORST_YIELD = 4;
export const FREE_PASSES = 16;
