// What a kernel's loop does to the clock. A round starts one interval after the one before, later by what that one stalled,
// and not before that one's inner loops are through. Where hardware overlaps loops, the clock is set back instead: the code
// still runs in program order, but with the times that the overlap gives.
import type { Code } from "../../base/wasm/code";
import type { Local } from "../../base/wasm/function-writer";
import { f64, i32, i64, when } from "../../base/wasm/instructions";
import type { Kernel } from "../../design/model";
import { CELL } from "../../execute/address-space";
import { fuel } from "../../execute/compile/assembly";
import { fixedCell, type Cell } from "../../execute/compile/scope";
import { type LoopTimer, roundsOf } from "../../execute/compile/timekeeper";
import { uniformLoop } from "../../execute/slice/uniform-loops";
import type { Step, StepOf } from "../../execute/steps/model";
import { enclosingLoop, forEachStep, isTraffic, listsIn, someStep } from "../../execute/steps/walk";
import type { LoopSchedule } from "../../schedule/model";
import { loopScheduleOf } from "../loop-schedules";
import { CYCLE_PARTS, LATEST_CYCLE } from "../records";
import type { TimedLoop } from "../tables";
import { count, later, plus, type TimingContext } from "./context";

const MOST_ROUNDS_IN_FLIGHT = 12;

function callsOneEndTwice(loop: Step): boolean {
  const ends: string[] = [];
  forEachStep([loop], (step) => step.kind === "pipe" && ends.push(`${step.channel.index} ${step.call.direction}`));
  return new Set(ends).size < ends.length;
}

const asDouble = (count: Code): Code => f64.convert_i64_s(count);
/** A run that gets this far is stopped. */
const asCount = (value: Code): Code => i64.trunc_sat_f64_s(f64.min(f64.ceil(value), f64.const(LATEST_CYCLE + 1)));

export class LoopClock implements LoopTimer {
  private readonly isUniform: boolean;
  private readonly inner: LoopClock[] = [];
  private readonly hasTraffic: boolean;
  private readonly timed: TimedLoop;
  /** The loop before it that it runs beside, and whether one runs beside it. */
  private beside: LoopClock | undefined;
  private isFollowed = false;
  private knownSimple: boolean | undefined;
  private roundsSinceResume: Local | undefined;

  constructor(
    private readonly context: TimingContext,
    private readonly loop: StepOf<"loop">,
    private readonly schedule: LoopSchedule,
    private readonly outer: LoopClock | undefined,
  ) {
    this.isUniform = uniformLoop(loop) !== undefined;
    this.hasTraffic = someStep([loop], isTraffic);
    outer?.inner.push(this);
    this.timed = context.tables.timedLoop(loop, loop.owner.kernel as Kernel);
  }

  /** The clocks of a kernel's loops. A fully unrolled loop takes no time, and has none. */
  static plan(context: TimingContext, steps: Step[], outer?: LoopClock, clocks = new Map<Step, LoopClock>()): Map<Step, LoopClock> {
    let previous: LoopClock | undefined;
    for (const step of steps) {
      const schedule = step.kind === "loop" ? loopScheduleOf(context.schedule, step.source) : undefined;
      const clock =
        step.kind === "loop" && schedule && schedule.unroll !== Infinity ? new LoopClock(context, step, schedule, outer) : undefined;
      if (clock) clocks.set(step, clock);
      if (clock && previous && schedule?.overlapsPrevious) clock.runBeside(previous);
      if (step.kind !== "set") previous = clock;
      for (const list of listsIn(step)) LoopClock.plan(context, list, clock ?? outer, clocks);
    }
    return clocks;
  }

  enter(): void {
    const { schedule, outer } = this;
    const { time } = this.context;
    if (this.beside) this.emit(this.clock("join").set(time.get), time.set(this.beside.clock("entry").get));
    if (outer?.setsBack) this.waitFor(this.clock("free").get);
    if (this.isFollowed || outer?.pacedBySlowest) this.emit(this.clock("entry").set(time.get));
    if (schedule.entryCycles > 0) this.emit(time.set(plus(time.get, Math.ceil(schedule.entryCycles))));
    if (this.setsBack) this.emit(this.ends().map((end) => end.set(time.get)));
    if (this.countsCopies) this.emit(this.copy.set(i32.const(0)));
    if (this.pacedBySlowest) this.emit(this.slowest.set(i64.const(0)));
    if (!this.isSimple) this.emit(this.clock("start").set(time.get));
  }

  startRound(): void {
    const factors = this.nest().flatMap((clock) => (clock.isUniform ? [asDouble(clock.rounds)] : []));
    const local = this.localRounds;
    if (local) this.emit(local.set(i32.add(local.get, i32.const(1))));
    else
      this.emit(
        count(this.timed.counter, factors.length > 0 ? asCount(factors.reduce((all, factor) => f64.mul(all, factor))) : i64.const(1)),
      );
  }

  stall(cycles: Code): void {
    const start = this.isSimple ? undefined : this.clock("start");
    if (start) this.emit(start.set(i64.add(start.get, cycles)));
  }

  endRound(): void {
    const { time } = this.context;
    if (this.isUniform) return this.endAllRounds();
    if (this.isSimple) return this.emit(time.set(i64.add(time.get, this.nextInterval())));
    const start = this.clock("start");
    if (this.setsBack) {
      const ends = this.ends();
      this.waitFor(ends[ends.length - 1].get);
      this.emit(ends.map((end, index) => end.set((ends[index + 1] ?? time).get)));
      this.emit(time.set(i64.add(start.get, this.nextInterval())));
      this.waitFor(ends[0].get);
      return this.emit(start.set(time.get));
    }
    if (!this.countsCopies) return this.endIteration();
    const { copy } = this;
    this.emit(copy.set(i32.rem_u(i32.add(copy.get, i32.const(1)), i32.const(this.schedule.unroll))));
    this.emit(
      when(
        i32.eqz(copy.get),
        this.context.scope.writer.capture(() => this.endIteration()),
      ),
    );
  }

  leave(): void {
    const { outer, schedule } = this;
    const { time, scope } = this.context;
    if (this.countsCopies)
      this.emit(
        when(
          this.copy.get,
          scope.writer.capture(() => this.endIteration()),
        ),
      );
    if (this.setsBack) this.waitFor((this.ends().at(-1) as Cell).get);
    if (schedule.drainCycles > 0) this.emit(time.set(plus(time.get, Math.ceil(schedule.drainCycles))));
    if (outer?.setsBack) this.emit(this.clock("free").set(time.get));
    if (outer?.pacedBySlowest) this.emit(outer.slowest.set(later(scope, outer.slowest.get, i64.sub(time.get, this.clock("entry").get))));
    if (this.beside) this.waitFor(this.clock("join").get);
  }

  /** Its rounds are a cycle apart at least, so a call that stands once in its body never meets itself in one cycle. */
  separates(step: Step): boolean {
    const isInBody = enclosingLoop(step) === this.loop && !someStep(this.loop.test, (other) => other === step);
    return this.isSimple && !this.isUniform && isInBody && !this.beside && !this.nest().some((clock) => clock.setsBack);
  }

  /** True if the horizon alone keeps its rounds few, so that their work can be paid for when the process is suspended. */
  defersWork(work: number): boolean {
    const local = this.localRounds;
    if (local) this.context.epilogue.push(fuel.spend(i32.mul(local.get, i32.const(Math.min(work, 2 ** 13)))));
    return local !== undefined;
  }

  private get localRounds(): Local | undefined {
    const { scope, epilogue } = this.context;
    if (this.roundsSinceResume || !scope.usesLocals || this.outer || !this.isSimple || this.isUniform) return this.roundsSinceResume;
    this.roundsSinceResume = scope.writer.local("i32");
    epilogue.push(count(this.timed.counter, i64.extend_i32_u(this.roundsSinceResume.get)));
    return this.roundsSinceResume;
  }

  private endIteration(): void {
    const start = this.clock("start");
    this.waitFor(i64.add(start.get, this.nextInterval()));
    this.emit(start.set(this.context.time.get));
  }

  /** The round that was run stands for all. */
  private endAllRounds(): void {
    const { time, scope } = this.context;
    const parts = f64.div(f64.convert_i32_u(this.intervalParts), f64.const(CYCLE_PARTS));
    const rounds = asDouble(this.rounds);
    const least = f64.mul(f64.ceil(f64.div(rounds, f64.const(this.schedule.unroll))), f64.add(asDouble(this.intervalCycles), parts));
    if (this.isSimple) return this.emit(time.set(i64.add(time.get, asCount(least))));
    const start = this.clock("start");
    const one = scope.writer.hold("f64", asDouble(i64.sub(time.get, start.get)));
    const share = f64.div(one, f64.const(Math.min(this.schedule.concurrency, this.inner.length)));
    const pace = this.pacedBySlowest ? f64.max(asDouble(this.slowest.get), share) : one;
    const all = f64.add(one, f64.mul(f64.sub(rounds, f64.const(1)), pace));
    this.emit(time.set(i64.add(start.get, asCount(f64.max(least, all)))), start.set(time.get));
  }

  /** The parts of a cycle add up from round to round. */
  private nextInterval(): Code {
    const { scope, schedule } = this.context;
    const mayBeFractional =
      !Number.isInteger(this.schedule.interval) || (this.schedule.memoryBytes > 0 && schedule.bytesPerCycle < Infinity);
    if (!mayBeFractional) return this.intervalCycles;
    const carried = scope.state(this.loop, "parts", "i32");
    const parts = scope.writer.hold("i32", i32.add(carried.get, this.intervalParts));
    this.emit(carried.set(i32.rem_u(parts, i32.const(CYCLE_PARTS))));
    return i64.add(this.intervalCycles, i64.extend_i32_u(i32.div_u(parts, i32.const(CYCLE_PARTS))));
  }

  private get intervalCycles(): Code {
    return fixedCell("i64", this.timed.interval).get;
  }

  private get intervalParts(): Code {
    return fixedCell("i32", this.timed.interval + CELL).get;
  }

  private emit(...code: Code[]): void {
    this.context.scope.writer.emit(...code);
  }

  private waitFor(moment: Code): void {
    const { time, scope } = this.context;
    this.emit(time.set(later(scope, moment, time.get)));
  }

  private nest(): LoopClock[] {
    return [this, ...(this.outer?.nest() ?? [])];
  }

  /** Setting the clock back around pipe calls would undercut the answers that non-blocking calls were given. */
  private get mayOverlap(): boolean {
    return !this.hasTraffic || !this.context.scope.plan.slice.polls;
  }

  private runBeside(previous: LoopClock): void {
    let besideTraffic = false;
    for (let other: LoopClock | undefined = previous; other; other = other.beside) besideTraffic ||= other.hasTraffic;
    if (!this.mayOverlap || (this.hasTraffic && besideTraffic)) return;
    this.beside = previous;
    previous.isFollowed = true;
  }

  /** The clock itself can stand for the start of the round. */
  private get isSimple(): boolean {
    return (this.knownSimple ??=
      this.inner.length === 0 && (this.isUniform || (this.schedule.unroll === 1 && !callsOneEndTwice(this.loop))));
  }

  private get overlapsRounds(): boolean {
    return this.inner.length > 1 && this.schedule.concurrency > 1 && this.schedule.unroll === 1 && this.mayOverlap;
  }

  private get setsBack(): boolean {
    return this.overlapsRounds && !this.isUniform;
  }

  private get pacedBySlowest(): boolean {
    return this.overlapsRounds && this.isUniform;
  }

  private get countsCopies(): boolean {
    return this.schedule.unroll > 1 && !this.isUniform;
  }

  private get rounds(): Code {
    return roundsOf(this.context.scope, this.loop).get;
  }

  private get copy(): Cell {
    return this.context.scope.state(this.loop, "copy", "i32");
  }

  private get slowest(): Cell {
    return this.context.scope.state(this.loop, "slowest", "i64");
  }

  /** When each of the rounds that may be in flight ended, oldest first. */
  private ends(): Cell[] {
    const length = Math.min(this.schedule.concurrency, this.inner.length + 1, MOST_ROUNDS_IN_FLIGHT);
    return Array.from({ length }, (_, index) => this.clock(`end ${index}`));
  }

  private clock(role: string): Cell {
    return this.context.scope.state(this.loop, role, "i64", "clock");
  }
}
