// When, within an iteration, each value is known and each pipe is called.
import type { PipeCall } from "../../ir/code";
import type { Operations } from "../datapath/latency";
import type { Region } from "../datapath/model";

export interface Stages {
  /** When the last signal is known. */
  depth: number;
  /** When it is known whether the loop goes on. */
  exit: number;
  calls: Map<PipeCall, number>;
}

/** Pipe calls keep the order of the code. `clock` chooses between the compiler's figure for memory and the board's. */
export function stagesOf(region: Region, operations: Operations, clock: "scheduled" | "expected"): Stages {
  const { signals, pipeCalls, depth } = region;
  const times = new Float64Array(signals.length);
  // The logic that leads to each signal since the last register.
  const delays = new Float64Array(signals.length);
  const cycleOf = (slot: number): number => times[slot] + operations.cyclesOfLogic(delays[slot]);
  const calls = new Map<PipeCall, number>();
  let [nextCall, lastCall, last] = [0, 0, 0];
  for (const { slot, inputs, operation } of signals) {
    for (const input of inputs) {
      if (input.depth !== depth || times[input.slot] + delays[input.slot] <= times[slot] + delays[slot]) continue;
      times[slot] = times[input.slot];
      delays[slot] = delays[input.slot];
    }
    if (operation?.isLogic) delays[slot] += operation.latency;
    else if (operation) {
      times[slot] = cycleOf(slot) + (clock === "expected" ? (operation.expected ?? operation.latency) : operation.latency);
      delays[slot] = 0;
    } else if (pipeCalls[nextCall]?.signal.slot === slot) {
      times[slot] = lastCall = Math.max(lastCall, Math.round(cycleOf(slot)));
      delays[slot] = 0;
      calls.set(pipeCalls[nextCall++].call, lastCall);
    }
    if (times[slot] + delays[slot] > last) last = Math.max(last, cycleOf(slot));
  }
  const exit = region.exits.reduce((most, signal) => Math.max(most, signal.depth === depth ? times[signal.slot] : 0), 0);
  return { depth: Math.round(last), exit: Math.round(exit), calls };
}
