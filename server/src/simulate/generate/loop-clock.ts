// What a kernel's loop does to the clock. A round starts `ii` cycles after the one before, later by what that one stalled,
// and not before that one's inner loops are through. Where hardware overlaps loops, the clock is set back instead: the code
// still runs in program order, but with the times that the overlap gives.
import type { LoopTiming } from "../../design/timing/model";
import type { Step, StepOf } from "../code/model";
import { enclosingLoop, forEachStep, isTraffic, listsIn, someStep } from "../code/steps";
import type { Scope } from "./scope";
import { uniformLoop, type UniformLoop } from "./uniform-loops";

const MOST_ROUNDS_IN_FLIGHT = 12;
type Timing = Pick<LoopTiming, "expectedII" | "interleavedIi" | "unroll" | "entryCycles" | "concurrency" | "overlapsPrevious">;
const ONE_PER_CYCLE: Timing = { expectedII: 1, unroll: 1, entryCycles: 0, concurrency: 1, overlapsPrevious: false };

const raise = (to: string): string => `if(${to}>t)t=${to};`;

function callsOneEndTwice(loop: Step): boolean {
  const ends: string[] = [];
  forEachStep([loop], (step) => step.kind === "pipe" && ends.push(`${step.channel.index} ${step.call.direction}`));
  return new Set(ends).size < ends.length;
}

export class LoopClock {
  readonly uniform: UniformLoop | undefined;
  private readonly stages: LoopClock[] = [];
  private readonly hasTraffic: boolean;
  /** Among the timed loops. */
  readonly index: number;
  /** The loop before it that it runs beside, and whether one runs beside it. */
  private beside: LoopClock | undefined;
  private isFollowed = false;
  private intervalCode: string | undefined;
  private knownSimple: boolean | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly loop: StepOf<"loop">,
    private readonly timing: Timing,
    private readonly outer: LoopClock | undefined,
  ) {
    const { tables, procedure } = scope;
    this.uniform = uniformLoop(loop);
    this.hasTraffic = someStep([loop], isTraffic);
    outer?.stages.push(this);
    this.index = tables.loops.indexOf(loop, () => ({
      kernel: procedure.kernel as NonNullable<typeof procedure.kernel>,
      loop: loop.source,
      interval: timing.interleavedIi ?? timing.expectedII,
      counter: tables.newCounters(1),
    }));
  }

  /** The clocks of a kernel's loops. A fully unrolled loop takes no time, and has none. */
  static plan(scope: Scope, steps: Step[], outer?: LoopClock, clocks = new Map<Step, LoopClock>()): Map<Step, LoopClock> {
    let previous: LoopClock | undefined;
    for (const step of steps) {
      const timing = step.kind === "loop" ? (scope.slice.design.timings.get(step.source) ?? ONE_PER_CYCLE) : undefined;
      const clock = step.kind === "loop" && timing && timing.unroll !== Infinity ? new LoopClock(scope, step, timing, outer) : undefined;
      if (clock) clocks.set(step, clock);
      if (clock && previous && timing?.overlapsPrevious) clock.runBeside(previous);
      if (step.kind !== "set") previous = clock;
      for (const list of listsIn(step)) LoopClock.plan(scope, list, clock ?? outer, clocks);
    }
    return clocks;
  }

  /** How many rounds the one that is run stands for. */
  get rounds(): string {
    return this.scope.state(this.loop, "rounds");
  }

  enter(): string {
    const { scope, timing, outer } = this;
    let code = "";
    if (this.beside) code += scope.setState(this.clock("join"), "t") + `t=${this.beside.clock("entry")};`;
    if (outer?.setsBack) code += raise(this.clock("free"));
    if (this.isFollowed || outer?.pacedBySlowest) code += scope.setState(this.clock("entry"), "t");
    if (timing.entryCycles > 0) code += `t+=${Math.ceil(timing.entryCycles)};`;
    if (this.setsBack)
      code += this.ends()
        .map((end) => scope.setState(end, "t"))
        .join("");
    if (this.countsCopies) code += scope.setState(this.copy, "0");
    if (this.pacedBySlowest) code += scope.setState(this.slowest, "0");
    return this.isSimple ? code : code + scope.setState(this.clock("start"), "t");
  }

  countRound(): string {
    const factors = [];
    for (const clock of this.nest()) if (clock.uniform) factors.push(clock.rounds);
    return this.scope.count(this.scope.tables.loops.items[this.index].counter, factors.join("*") || "1");
  }

  stall(cycles: string): string {
    return this.isSimple ? "" : this.scope.setState(this.clock("start"), `${this.clock("start")}+${cycles}`);
  }

  endRound(): string {
    const { scope, timing } = this;
    const { interval } = this;
    if (this.isSimple) return this.uniform ? `t+=Math.ceil(${this.rounds}/${timing.unroll})*${interval};` : `t+=${interval};`;
    const start = this.clock("start");
    const restart = scope.setState(start, "t");
    if (this.uniform) {
      const pace = this.pacedBySlowest ? `Math.max(${this.slowest},x/${Math.min(timing.concurrency, this.stages.length)})` : "x";
      const least = `Math.ceil(${this.rounds}/${timing.unroll})*${interval}`;
      return `x=t-${start};t=${start}+Math.ceil(Math.max(${least},x+(${this.rounds}-1)*${pace}));${restart}`;
    }
    if (this.setsBack) {
      const ends = this.ends();
      const shift = ends.map((end, index) => scope.setState(end, ends[index + 1] ?? "t")).join("");
      return `${raise(ends[ends.length - 1])}${shift}t=${start}+${interval};${raise(ends[0])}${restart}`;
    }
    const next = `x=${start}+${interval};${raise("x")}${restart}`;
    return this.countsCopies ? `${scope.setState(this.copy, `(${this.copy}+1)%${timing.unroll}`)}if(${this.copy}===0){${next}}` : next;
  }

  leave(): string {
    const { scope, outer } = this;
    let code = "";
    if (this.countsCopies) code += `if(${this.copy}!==0){x=${this.clock("start")}+${this.interval};${raise("x")}}`;
    if (this.setsBack) code += raise(this.ends().at(-1) as string);
    if (outer?.setsBack) code += scope.setState(this.clock("free"), "t");
    if (outer?.pacedBySlowest) code += scope.setState(outer.slowest, `Math.max(${outer.slowest},t-${this.clock("entry")})`);
    return this.beside ? code + raise(this.clock("join")) : code;
  }

  /** Its rounds are a cycle apart at least, so a call that stands once in its body never meets itself in one cycle. */
  separates(step: Step): boolean {
    return this.isSimple && !this.uniform && enclosingLoop(step) === this.loop && !someStep(this.loop.test, (other) => other === step);
  }

  /** The variable that counts its rounds in this resume, if the horizon alone keeps these few. */
  get boundedRounds(): string | undefined {
    return this.stepsEachRound ? this.scope.localCounter(this.scope.tables.loops.items[this.index].counter) : undefined;
  }

  /** Each round that is run stands for itself alone, and ends by adding the interval to the clock. */
  get stepsEachRound(): boolean {
    return this.isSimple && this.nest().every((clock) => !clock.uniform);
  }

  private get interval(): string {
    this.intervalCode ??= `T[${this.scope.link(this.index)}]`;
    return this.stages.length === 0 ? this.scope.hoist(this.intervalCode) : this.intervalCode;
  }

  private nest(): LoopClock[] {
    return [this, ...(this.outer?.nest() ?? [])];
  }

  /** Setting the clock back around pipe calls would undercut the answers that non-blocking calls were given. */
  private get mayOverlap(): boolean {
    return !this.hasTraffic || !this.scope.tables.polls;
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
      this.stages.length === 0 && (this.uniform !== undefined || (this.timing.unroll === 1 && !callsOneEndTwice(this.loop))));
  }

  private get overlapsRounds(): boolean {
    return this.stages.length > 1 && this.timing.concurrency > 1 && this.timing.unroll === 1 && this.mayOverlap;
  }

  private get setsBack(): boolean {
    return this.overlapsRounds && !this.uniform;
  }

  private get pacedBySlowest(): boolean {
    return this.overlapsRounds && this.uniform !== undefined;
  }

  private get countsCopies(): boolean {
    return this.timing.unroll > 1 && !this.uniform;
  }

  private get copy(): string {
    return this.scope.state(this.loop, "copy");
  }

  private get slowest(): string {
    return this.scope.state(this.loop, "slowest");
  }

  /** When each of the rounds that may be in flight ended, oldest first. */
  private ends(): string[] {
    const count = Math.min(this.timing.concurrency, this.stages.length + 1, MOST_ROUNDS_IN_FLIGHT);
    return Array.from({ length: count }, (_, index) => this.clock(`end ${index}`));
  }

  private clock(role: string): string {
    return this.scope.state(this.loop, role, "clock");
  }
}
