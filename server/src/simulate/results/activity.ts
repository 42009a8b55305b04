// The figures of a run, from the machine as it stands. Nothing here changes the machine.
import type { Kernel, Pipe, Side } from "../../design/model";
import type { PipeCall } from "../../ir/code";
import type { StepOf } from "../../execute/steps/model";
import type { Fifo } from "../../timing/fifo";
import type { Machine } from "../../timing/machine";
import type { Occupancy } from "../../timing/occupancy";
import { BIAS, BLOCKED, ENDING, FAILURES, SCHEDULED, STALLED, WORDS } from "../../timing/records";
import type { CallActivity, KernelActivity, Run, Timeline, Traffic } from "../run";

export type Activity = Pick<Run, "traffic" | "kernels" | "calls" | "loops" | "timeline">;

const HISTOGRAM_BINS = 33;

function histogramOf({ levels, levelWidth }: Occupancy, top: number): number[] {
  const bins = new Array<number>(Math.min(top + 1, HISTOGRAM_BINS)).fill(0);
  const total = levels.reduce((sum, spent) => sum + spent, 0);
  if (total === 0) return bins.with(0, 1);
  levels.forEach((spent, index) => (bins[Math.floor((Math.min(top, index * levelWidth) * bins.length) / (top + 1))] += spent / total));
  return bins;
}

export class ActivityReader {
  private readonly counters: Float64Array;
  private readonly blocked: { step: StepOf<"pipe">; time: number }[];
  private readonly occupancies = new Map<Fifo, Occupancy>();
  /** Kernels that have not ended, and that may yet write or read more. */
  private readonly unending = new Set<Side>();

  /** Kernels that are left polling in vain, since when, and at which end. */
  private readonly polling: { kernel: Kernel; since: number; state: "starved" | "blocked" }[] = [];

  /** `end` is the last cycle of the run. */
  constructor(
    private readonly machine: Machine,
    private readonly end: number,
  ) {
    const running = [...machine.runtime.running.keys()];
    this.counters = machine.counters.map((count) => count - BIAS);
    this.blocked = running.flatMap(({ state, stop, time }) => {
      const step = state === BLOCKED ? machine.stops[stop].step : undefined;
      return step?.kind === "pipe" ? { step, time } : [];
    });
    for (const { step, time } of this.blocked)
      this.counters[machine.program.tables.callCounters(step) + STALLED] += Math.max(0, end - time);
    for (const { side, unit, state } of running) if (side !== "host" && (unit?.endless || state !== BLOCKED)) this.unending.add(side);
    for (const [{ side, state }, { time }] of machine.runtime.running)
      if (side !== "host" && state === SCHEDULED) this.notePolling(side, time);
    for (const fifo of machine.fifos) {
      const occupancy = fifo.occupancy.totals();
      occupancy.series = fifo.occupancy.series?.copy();
      if (fifo.channel.end === "inside") occupancy.finish(fifo.log, end);
      this.occupancies.set(fifo, occupancy);
    }
  }

  read(): Activity {
    const { program, fifos, options } = this.machine;
    const calls = this.calls();
    const kernels = this.kernels(calls);
    const byPipe = new Map<object, CallActivity[]>(fifos.map((fifo) => [fifo.channel.pipe.definition, []]));
    for (const call of calls) byPipe.get(call.call.pipe)?.push(call);
    const traffic = new Map<Pipe, Traffic>(
      fifos.map((fifo) => [fifo.channel.pipe, this.traffic(fifo, byPipe.get(fifo.channel.pipe.definition) ?? [], kernels)]),
    );
    const loops = program.tables.loops.items.map(({ kernel, loop, counter }) => ({ kernel, loop, iterations: this.counters[counter] }));
    return { traffic, kernels, calls, loops, timeline: options.timelineSlices > 0 ? this.timeline() : undefined };
  }

  private notePolling(kernel: Kernel, started: number): void {
    const { program, fifos } = this.machine;
    const own = program.tables.calls.items.filter(({ side }) => side === kernel);
    const failing = own.find(({ counters }) => this.counters[counters + FAILURES] > 0);
    const lastWords = own.map(({ step: { channel, call } }) => {
      const fifo = fifos[channel.index];
      return call.direction === "read" ? fifo.readTime(fifo.taken - 1) : fifo.writeTime(fifo.written - 1);
    });
    const since = lastWords.reduce((last, time) => Math.max(last, time + 1), started);
    if (failing && since < this.end)
      this.polling.push({ kernel, since, state: failing.step.call.direction === "read" ? "starved" : "blocked" });
  }

  /** The copies of a host function count as one. */
  private calls(): CallActivity[] {
    const calls = new Map<PipeCall, CallActivity>();
    for (const { side, step, counters } of this.machine.program.tables.calls.items) {
      let activity = calls.get(step.call);
      if (!activity) calls.set(step.call, (activity = { side, call: step.call, words: 0, failures: 0, stalledCycles: 0 }));
      activity.words += this.counters[counters + WORDS];
      activity.failures += this.counters[counters + FAILURES];
      activity.stalledCycles += this.counters[counters + STALLED];
    }
    return [...calls.values()];
  }

  private kernels(calls: CallActivity[]): Map<Kernel, KernelActivity> {
    const { runtime, program } = this.machine;
    const kernels = new Map<Kernel, KernelActivity>();
    for (const kernel of program.plan.slice.design.kernels) {
      const { launches = 0, cycles = 0 } = runtime.kernels.get(kernel) ?? {};
      kernels.set(kernel, { launches, cycles, starvedCycles: 0, blockedCycles: 0, finished: launches > 0 });
    }
    for (const command of runtime.commands.live.values()) {
      const kernel = command.work?.unit.procedure.kernel;
      const activity = kernel && kernels.get(kernel);
      if (activity) activity.finished = false;
    }
    for (const [{ side, time, state }, command] of runtime.running) {
      const activity = side === "host" ? undefined : kernels.get(side);
      if (activity) activity.cycles += Math.max(0, (state === ENDING ? time : Math.max(this.end, time)) - command.time);
    }
    for (const { side, call, stalledCycles } of calls) {
      const activity = side === "host" ? undefined : kernels.get(side);
      if (activity) activity[call.direction === "read" ? "starvedCycles" : "blockedCycles"] += stalledCycles;
    }
    for (const { kernel, since, state } of this.polling) (kernels.get(kernel) as KernelActivity)[`${state}Cycles`] += this.end - since;
    // Loops that overlap can stall at the same time.
    for (const activity of kernels.values()) {
      const excess = Math.max(1, (activity.starvedCycles + activity.blockedCycles) / Math.max(1, activity.cycles));
      activity.starvedCycles /= excess;
      activity.blockedCycles /= excess;
    }
    return kernels;
  }

  private traffic(fifo: Fifo, calls: CallActivity[], kernels: Map<Kernel, KernelActivity>): Traffic {
    const { pipe, end, handshake } = fifo.channel;
    const occupancy = this.occupancies.get(fifo) as Occupancy;
    const at = (direction: PipeCall["direction"]): CallActivity[] => calls.filter(({ call }) => call.direction === direction);
    const words = (direction: PipeCall["direction"]): number => at(direction).reduce((sum, call) => sum + call.words, 0);
    const stall = (direction: PipeCall["direction"]): number => {
      const lifetime = (side: Side): number => Math.max(1, side === "host" ? this.end : (kernels.get(side)?.cycles ?? 0));
      return Math.min(
        1,
        at(direction).reduce((sum, call) => sum + call.stalledCycles / lifetime(call.side), 0),
      );
    };
    // How much a non-blocking writer gets into the host's buffer depends on timing alone.
    const floods = pipe.readers.includes("host") && at("write").every(({ call }) => call.flag);
    const leavesWords =
      end === "inside" && handshake && !floods && ![...pipe.writers, ...pipe.readers].some((side) => this.unending.has(side));
    const declared = Math.max(1, this.machine.options.capacities?.get(pipe) ?? pipe.definition.capacity);
    return {
      writes: words("write"),
      reads: words("read"),
      peakOccupancy: occupancy.peak,
      meanOccupancy: occupancy.area / Math.max(1, occupancy.time),
      writerStall: stall("write"),
      readerStall: stall("read"),
      histogram: histogramOf(occupancy, Math.max(occupancy.peak, Number.isFinite(declared) ? declared : 1)),
      writesBeforeLaunch: pipe.writers.includes("host") ? (fifo.writesBeforeLaunch ?? fifo.writes) : 0,
      leftover: leavesWords ? fifo.written - fifo.taken : 0,
    };
  }

  private timeline(): Timeline {
    const { machine } = this;
    const end = Math.max(1, this.end);
    const cyclesPerSlice = 2 ** Math.max(0, Math.ceil(Math.log2(end / machine.options.timelineSlices)));
    const none = (): number[] => new Array<number>(Math.ceil(end / cyclesPerSlice)).fill(0);
    const timeline: Timeline = { cyclesPerSlice, pipes: new Map(), kernels: new Map() };

    const active = new Map([...machine.runtime.kernels].map(([kernel, record]) => [kernel as Side, record.active?.copy()]));
    for (const [{ side, state, time }, command] of machine.runtime.running)
      active.get(side)?.add(command.time, state === ENDING ? time : end, 1);
    for (const kernel of machine.program.plan.slice.design.kernels) {
      const running =
        active
          .get(kernel)
          ?.means(cyclesPerSlice, end)
          .map((share) => Math.min(1, share)) ?? none();
      timeline.kernels.set(kernel, { running, starved: none(), blocked: none() });
    }
    for (const fifo of machine.fifos) {
      const { pipe, index } = fifo.channel;
      const stalls = (direction: "read" | "write"): number[] => {
        const series = (direction === "read" ? fifo.readerStalls : fifo.writerStalls)?.copy();
        for (const { step, time } of this.blocked) {
          if (step.channel.index === index && step.call.direction === direction) series?.add(time, end, 1);
        }
        const shares = series?.means(cyclesPerSlice, end).map((share) => Math.min(1, share)) ?? none();
        const [side] = direction === "read" ? pipe.readers : pipe.writers;
        const rows = side && side !== "host" ? timeline.kernels.get(side) : undefined;
        rows?.running.forEach((running, slice) => {
          const lost = Math.min(running, shares[slice]);
          rows.running[slice] -= lost;
          rows[direction === "read" ? "starved" : "blocked"][slice] += lost;
        });
        return shares;
      };
      const occupancy = this.occupancies.get(fifo)?.series?.means(cyclesPerSlice, end) ?? none();
      timeline.pipes.set(pipe, { occupancy, writerStall: stalls("write"), readerStall: stalls("read") });
    }
    for (const { kernel, since, state } of this.polling) {
      const rows = timeline.kernels.get(kernel);
      rows?.running.forEach((running, slice) => {
        const lost = running * Math.min(1, Math.max(0, slice + 1 - since / cyclesPerSlice));
        rows.running[slice] -= lost;
        rows[state][slice] += lost;
      });
    }
    return timeline;
  }
}
