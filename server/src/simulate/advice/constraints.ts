// Reads from a run who works and who waits for whom, and lists what may set its pace.
import { groupBy, maxBy, sumOf } from "../../base/collections";
import { spanKey } from "../../base/offsets";
import type { Design, Kernel, Pipe, Side } from "../../design/model";
import type { PipeCall } from "../../ir/code";
import { forEachStatement } from "../../ir/walk";
import type { Schedule } from "../../schedule/model";
import { scheduleOf } from "../../schedule/schedule";
import type { CallActivity, LoopActivity, Run, RunOptions } from "../run";
import type { Constraint } from "./model";

/** Below this share of its time, a side does not count as waiting. */
const NOTABLE_WAIT = 0.05;
/** A loop or the memory that takes less of a run than this is not worth naming, unless somebody waits. */
const NOTABLE_LOAD = 0.1;

/** The cycles that a side lost on one pipe, to stalls and to polls in vain. */
interface PipeDelay {
  pipe: Pipe;
  direction: PipeCall["direction"];
  cycles: number;
}

export class RunProfile {
  readonly schedule: Schedule;
  private readonly calls: Map<Side, CallActivity[]>;
  private readonly idlePolls = new Map<Kernel, { empty: number; full: number }>();
  private readonly delays = new Map<Side, PipeDelay[]>();
  /** The cycles of each loop, without the iterations in which it only polled. */
  private readonly loads = new Map<LoopActivity, number>();

  constructor(
    private readonly design: Design,
    private readonly run: Run,
    private readonly options: RunOptions,
  ) {
    this.schedule = scheduleOf(design, options.intervals);
    this.calls = groupBy(run.calls, ({ side }) => side);
    const idle = new Map<CallActivity, number>();
    for (const activity of run.loops) this.loads.set(activity, this.weigh(activity, idle));
    const pipes = new Map(design.pipes.map((pipe) => [pipe.definition, pipe]));
    for (const [side, calls] of this.calls) {
      const delays = [...groupBy(calls, ({ call }) => call.pipe)].map(([definition, own]) => ({
        pipe: pipes.get(definition)!,
        direction: own[0].call.direction,
        cycles: sumOf(own, (call) => call.stalledCycles + (idle.get(call) ?? 0)),
      }));
      this.delays.set(side, delays);
    }
  }

  /** Whether anything waits, or is slow, for long enough to ask what the cause is. */
  get isHeldBack(): boolean {
    const isSlow = ([activity, load]: [LoopActivity, number]): boolean =>
      this.intervalOf(activity) > 1 && load >= NOTABLE_LOAD * this.run.cycles;
    const isNotable = ({ kind, load }: Constraint): boolean => kind !== "loop" && kind !== "host" && load >= NOTABLE_LOAD * this.run.cycles;
    return (
      [...this.delays.keys()].some((side) => this.isWaiting(side)) || [...this.loads].some(isSlow) || this.constraints().some(isNotable)
    );
  }

  intervalOf({ loop }: LoopActivity): number {
    return this.schedule.loops.get(loop)?.interval ?? 1;
  }

  loadOf(activity: LoopActivity): number {
    return this.loads.get(activity) ?? 0;
  }

  /** The cycles of the iterations that did nothing but poll an empty pipe, or a full one. */
  idlePollsOf(kernel: Kernel): { empty: number; full: number } {
    return this.idlePolls.get(kernel) ?? { empty: 0, full: 0 };
  }

  /** For another side, on its pipes. */
  isWaiting(side: Side): boolean {
    return this.notableDelays(side).length > 0;
  }

  /** Those on the chains of waits, the heaviest first. */
  constraints(): Constraint[] {
    const awaited = this.awaitedSides();
    const loops = [...this.loads.keys()]
      .filter((activity) => awaited.has(activity.kernel) && this.loads.get(activity)! > 0)
      .sort((a, b) => this.loads.get(b)! - this.loads.get(a)!);
    const byKernel = groupBy(loops, ({ kernel }) => kernel);
    const written = [...byKernel.values()].flatMap((own) => [...groupBy(own, ({ loop }) => spanKey(loop.head)).values()]);
    const inLoops = written.filter(([first]) => !this.isBandwidthBound(first)).map((copies) => this.loopConstraint(copies));
    // A kernel whose time is spread over several loops holds the others up with all of them, and its longest stands for it.
    for (const [kernel, own] of groupBy(inLoops, ({ side }) => side)) {
      const longest = maxBy(own, ({ load }) => load);
      const unstalled = this.lifetimeOf(kernel) - sumOf(this.calls.get(kernel) ?? [], ({ stalledCycles }) => stalledCycles);
      longest.kernelLoad = Math.max(
        longest.load,
        Math.min(
          unstalled,
          sumOf(own, ({ load }) => load),
        ),
      );
    }
    return [
      ...this.memoryConstraint(loops),
      ...inLoops,
      ...[...byKernel].flatMap(([kernel, own]) => this.latencyConstraint(kernel, own)),
      ...this.feedbackConstraint(awaited),
      ...this.outsideConstraints(),
    ]
      .filter(({ load }) => load > 0)
      .sort((a, b) => weightOf(b) - weightOf(a));
  }

  private iterationsOf({ loop, iterations = 0 }: LoopActivity): number {
    return iterations / (this.schedule.loops.get(loop)?.unroll ?? Infinity);
  }

  /** Adds to `idle` the cycles that each poll of the loop wasted. */
  private weigh(activity: LoopActivity, idle: Map<CallActivity, number>): number {
    const [iterations, interval] = [this.iterationsOf(activity), this.intervalOf(activity)];
    const calls = this.calls.get(activity.kernel) ?? [];
    if (!calls.some(({ failures }) => failures > 0)) return iterations * interval;
    const inside = new Set<object>();
    forEachStatement([activity.loop], (statement) => inside.add(statement));
    const own = calls.filter(({ call }) => inside.has(call));
    const most = (count: (call: CallActivity) => number): number => own.reduce((found, call) => Math.max(found, count(call)), 0);
    // A stop pipe fails in nearly every iteration, whatever else that iteration does.
    const isStream = ({ words }: CallActivity): boolean => words > 1;
    const failed = most((call) => (isStream(call) || !own.some(isStream) ? call.failures : 0));
    const wasted = Math.max(0, Math.min(failed, iterations - most(({ words }) => words)));
    for (const call of own) idle.set(call, Math.max(idle.get(call) ?? 0, Math.min(call.failures, wasted) * interval));
    if (wasted > 0) {
      const isFull = own.some(({ call, failures }) => call.direction === "write" && failures >= wasted);
      const { empty, full } = this.idlePollsOf(activity.kernel);
      this.idlePolls.set(activity.kernel, isFull ? { empty, full: full + wasted * interval } : { empty: empty + wasted * interval, full });
    }
    return (iterations - wasted) * interval;
  }

  private lifetimeOf(side: Side): number {
    return side === "host" ? this.run.cycles : (this.run.kernels.get(side)?.cycles ?? 0);
  }

  private notableDelays(side: Side): PipeDelay[] {
    const delays = this.delays.get(side) ?? [];
    const total = sumOf(delays, ({ cycles }) => cycles);
    if (total === 0 || total < NOTABLE_WAIT * this.lifetimeOf(side)) return [];
    return delays.filter(({ cycles }) => cycles * delays.length >= NOTABLE_WAIT * total).sort((a, b) => b.cycles - a.cycles);
  }

  /** The run waits for the host and for the kernels that end, and they for others. A kernel that only spins beside them is left out. */
  private awaitedSides(): Set<Side> {
    const ending = [...this.run.kernels].filter(([, { finished }]) => finished || this.run.capped).map(([kernel]) => kernel);
    const sides = new Set<Side>(["host", ...ending]);
    for (const side of sides) {
      for (const { pipe, direction } of this.notableDelays(side)) for (const other of otherEnd(pipe, direction)) sides.add(other);
      // The host's polls cost it no stall.
      if (side === "host")
        for (const { pipe, direction } of this.delays.get(side) ?? []) otherEnd(pipe, direction).forEach((other) => sides.add(other));
    }
    return sides;
  }

  private loopConstraint(loops: LoopActivity[]): Constraint {
    return { kind: "loop", side: loops[0].kernel, load: sumOf(loops, (each) => this.loads.get(each)!), loops, pipes: [] };
  }

  private memoryCycles({ loop }: LoopActivity): number {
    return (this.schedule.loops.get(loop)?.memoryBytes ?? 0) / this.schedule.bytesPerCycle;
  }

  private isBandwidthBound(activity: LoopActivity): boolean {
    return this.memoryCycles(activity) > 1 && this.memoryCycles(activity) >= this.intervalOf(activity);
  }

  private memoryConstraint(all: LoopActivity[]): Constraint[] {
    const loadOf = (activity: LoopActivity): number =>
      (this.loads.get(activity)! / this.intervalOf(activity)) * this.memoryCycles(activity);
    const loops = all.filter((activity) => loadOf(activity) > 0).sort((a, b) => loadOf(b) - loadOf(a));
    return loops.length === 0 ? [] : [{ kind: "memory", side: loops[0].kernel, load: sumOf(loops, loadOf), loops, pipes: [] }];
  }

  /** Each entry of an inner loop that must drain costs its depth. */
  private latencyConstraint(kernel: Kernel, own: LoopActivity[]): Constraint[] {
    const entries = new Map<object, number>();
    for (const outer of own.toSorted((a, b) => this.iterationsOf(a) - this.iterationsOf(b)))
      forEachStatement(outer.loop.body, (statement) => statement.kind === "loop" && entries.set(statement, this.iterationsOf(outer)));
    const loadOf = ({ loop }: LoopActivity): number => (entries.get(loop) ?? 0) * (this.schedule.loops.get(loop)?.drainCycles ?? 0);
    const loops = own.filter((activity) => loadOf(activity) > 0).sort((a, b) => loadOf(b) - loadOf(a));
    return loops.length === 0 ? [] : [{ kind: "latency", side: kernel, load: sumOf(loops, loadOf), loops, pipes: [] }];
  }

  /** A ring of kernels that are each starved by the next. Its load is the time that even the least starved one loses. */
  private feedbackConstraint(sides: Set<Side>): Constraint[] {
    const done = new Set<Side>(["host"]);
    const path: { side: Side; delay: PipeDelay }[] = [];
    const findRing = (side: Side): typeof path | undefined => {
      const start = path.findIndex((step) => step.side === side);
      if (start >= 0) return path.slice(start);
      if (done.has(side)) return undefined;
      done.add(side);
      for (const delay of this.notableDelays(side).filter(({ direction }) => direction === "read")) {
        path.push({ side, delay });
        for (const writer of delay.pipe.writers) {
          const ring = findRing(writer);
          if (ring) return ring;
        }
        path.pop();
      }
      return undefined;
    };
    for (const side of sides) {
      const ring = findRing(side);
      if (!ring) continue;
      // In the order in which words travel, from the kernel that was launched first.
      const flow = ring.toReversed();
      const first = flow.indexOf(maxBy(flow, (step) => -this.design.kernels.indexOf(step.side as Kernel)));
      const pipes = [...flow.slice(first + 1), ...flow.slice(0, first + 1)].map(({ delay }) => delay.pipe);
      return [{ kind: "feedback", side: flow[first].side, load: Math.min(...ring.map(({ delay }) => delay.cycles)), loops: [], pipes }];
    }
    return [];
  }

  private outsideConstraints(): Constraint[] {
    const wordsOf = (pipe: Pipe): number => Math.max(this.run.traffic.get(pipe)?.reads ?? 0, this.run.traffic.get(pipe)?.writes ?? 0);
    const ports = [...this.schedule.ports].map(([pipe, { interval }]): Constraint => {
      return { kind: "port", side: "host", load: interval > 1 ? wordsOf(pipe) * interval : 0, loops: [], pipes: [pipe] };
    });
    const pipes = (this.delays.get("host") ?? []).map(({ pipe }) => pipe).sort((a, b) => wordsOf(b) - wordsOf(a));
    const load = sumOf(this.calls.get("host") ?? [], ({ words }) => words) * this.options.hostCallCycles;
    return [...ports, { kind: "host", side: "host", load, loops: [], pipes }];
  }
}

function otherEnd(pipe: Pipe, direction: PipeCall["direction"]): Side[] {
  return direction === "read" ? pipe.writers : pipe.readers;
}

export function weightOf({ load, kernelLoad }: Constraint): number {
  return kernelLoad ?? load;
}
