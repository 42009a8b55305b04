// The timing model of docs/simulation.md, one cycle at a time, with nothing done for speed.
import type { Call, Network } from "./networks";

interface Word {
  value: number;
  writtenAt: number;
}

class Pipe {
  words: Word[] = [];
  writes = 0;
  reads = 0;
  peak = 0;
  writerStalls = 0;
  readerStalls = 0;

  constructor(readonly capacity: number) {}
}

class Kernel {
  iteration = 0;
  nextCall = 0;
  sum = 1;
  /** The first cycle in which it may go on. */
  readyAt = 0;

  constructor(readonly plan: Network["kernels"][number]) {}

  get done() {
    return this.iteration === this.plan.iterations;
  }

  get call(): Call {
    return this.plan.calls[this.nextCall];
  }

  /** Gets through one call, or to the end of an iteration. False if it cannot in this cycle. */
  step(cycle: number, pipes: Pipe[], mayFailWrite: boolean): boolean {
    if (this.done || this.readyAt > cycle) return false;
    if (!this.call) {
      this.iteration++;
      this.nextCall = 0;
      this.readyAt = cycle + this.plan.ii;
      return true;
    }
    const { pipe: index, direction, blocking, period, from, to, steered } = this.call;
    const pipe = pipes[index];
    const phase = this.iteration % period;
    if (phase >= from && phase < to && (!steered || this.sum % 2 === 1)) {
      if (direction === "read" && pipe.words[0]?.writtenAt < cycle) {
        this.sum = (this.sum + pipe.words.shift().value) % 256;
        pipe.reads++;
      } else if (direction === "write" && pipe.words.length < pipe.capacity) {
        pipe.words.push({ value: this.iteration % 256, writtenAt: cycle });
        pipe.writes++;
        if (!blocking) this.sum = (this.sum + 1) % 256;
      } else if (blocking || (direction === "write" && !mayFailWrite)) {
        return false;
      }
    }
    this.nextCall++;
    return true;
  }
}

export function interpret(network: Network, capacities = network.capacities) {
  const pipes = capacities.map((capacity) => new Pipe(capacity));
  const kernels = network.kernels.map((plan) => new Kernel(plan));
  for (let cycle = 0; ; cycle++) {
    let moved = false;
    // A read makes room in its own cycle, so a write gives up only when nothing else can happen.
    while (kernels.some((kernel) => kernel.step(cycle, pipes, false)) || kernels.some((kernel) => kernel.step(cycle, pipes, true)))
      moved = true;
    for (const pipe of pipes) pipe.peak = Math.max(pipe.peak, pipe.words.length);
    const stalled = kernels.filter((kernel) => !kernel.done && kernel.readyAt <= cycle);
    for (const { call } of stalled) pipes[call.pipe][call.direction === "read" ? "readerStalls" : "writerStalls"]++;
    const running = kernels.filter((kernel) => !kernel.done);
    if (running.length === 0) return { outcome: "completed", cycles: Math.max(...kernels.map(({ readyAt }) => readyAt)), pipes, kernels };
    if (!moved && stalled.length === running.length) return { outcome: "deadlock", cycles: cycle, pipes, kernels };
  }
}
