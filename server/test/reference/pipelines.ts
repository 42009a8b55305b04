// The timing model of docs/simulation.md for pipelines with stages, drains and intervals of a fraction of a cycle, for blocking calls.
// It goes call by call, since an iteration can begin before the one ahead of it has made its last call.
import type { Network } from "./networks";

export interface Pipeline {
  interval: number;
  /** For each of the kernel's calls. */
  stages: number[];
  /** From its last iteration's interval to its end. */
  drain: number;
}

export function interpretPipelines({ capacities, kernels }: Network, pipelines: Pipeline[]) {
  const pipes = capacities.map((capacity) => ({ capacity, write: [], read: [], stalls: { write: 0, read: 0 } }));
  const ends = kernels.map(() => 0);

  /** Yields while it needs a call of another kernel that has not been made yet. */
  function* run(kernel: number) {
    const { iterations, calls } = kernels[kernel];
    const { interval, stages, drain } = pipelines[kernel];
    let stalled = 0;
    for (let iteration = 0; iteration < iterations; iteration++) {
      for (const [at, { pipe: index, direction, period, from, to }] of calls.entries()) {
        if (iteration % period < from || iteration % period >= to) continue;
        const pipe = pipes[index];
        const word = pipe[direction].length;
        const readyAt = () => (direction === "read" ? pipe.write[word] + 1 : word < pipe.capacity ? 0 : pipe.read[word - pipe.capacity]);
        while (!(readyAt() >= 0)) yield;
        const due = Math.floor(iteration * interval) + stalled + stages[at];
        const time = Math.max(due, readyAt());
        pipe[direction].push(time);
        pipe.stalls[direction] += time - due;
        stalled += time - due;
        ends[kernel] = Math.max(ends[kernel], time + 1);
      }
    }
    ends[kernel] = Math.max(ends[kernel], Math.floor(iterations * interval) + stalled + drain);
  }

  const moved = () => pipes.reduce((sum, { write, read }) => sum + write.length + read.length, 0);
  for (let running = kernels.map((_, kernel) => run(kernel)); running.length > 0;) {
    const before = [moved(), running.length].join();
    running = running.filter((kernel) => !kernel.next().done);
    if ([moved(), running.length].join() === before) return { outcome: "deadlock", pipes };
  }
  return { outcome: "completed", cycles: Math.max(...ends), pipes };
}
