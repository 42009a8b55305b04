// The figures of one kernel or pipe, or of an array of them.
import type { Kernel, Pipe } from "../../../server/src/report/report";

/** Shares of the time from launch to end. */
export interface Shares {
  running: number;
  starved: number;
  blocked: number;
}

export interface PipeFigures {
  words: number;
  mean: number;
  peak: number;
  writerStall: number;
  readerStall: number;
}

export function sharesOf(kernels: Kernel[]): Shares | undefined {
  const activities = kernels.flatMap((kernel) => kernel.activity ?? []);
  const cycles = sum(activities.map((activity) => activity.cycles));
  if (cycles === 0) return undefined;
  const starved = sum(activities.map((activity) => activity.starvedCycles)) / cycles;
  const blocked = sum(activities.map((activity) => activity.blockedCycles)) / cycles;
  return { running: Math.max(0, 1 - starved - blocked), starved, blocked };
}

/** An array has the words of all its pipes, and the occupancy and stalls of its worst. */
export function figuresOf(pipes: Pipe[]): PipeFigures | undefined {
  const traffic = pipes.flatMap((pipe) => pipe.traffic ?? []);
  if (traffic.length === 0) return undefined;
  const worst = (field: "meanOccupancy" | "peakOccupancy" | "writerStall" | "readerStall"): number =>
    Math.max(...traffic.map((each) => each[field]));
  return {
    words: sum(traffic.map(({ writes, reads }) => Math.max(writes, reads))),
    mean: worst("meanOccupancy"),
    peak: worst("peakOccupancy"),
    writerStall: worst("writerStall"),
    readerStall: worst("readerStall"),
  };
}

/** A pipe declared with capacity 0 holds one word. */
export function roomOf(pipes: Pipe[]): number {
  return Math.max(1, ...pipes.map((pipe) => pipe.capacity));
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
