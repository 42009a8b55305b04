// Control flow as JavaScript that can be left at any stop and entered there again, with the rule for each unknown condition.
import { flatMapped } from "../../base/collections";
import type { Procedure, Step, StepOf, Value } from "../code/model";
import { isFlag } from "../code/shape";
import { enclosingLoop, forEachStep, jumpsOutOf, someStep } from "../code/steps";
import { read, readsRegister } from "../code/values";
import type { Guess } from "../machine/program";
import { inCountedLoopsOnly } from "../slice/checks";
import { isCounted } from "../slice/counters";
import { canSuspend, isQuietHostLoop, memoryWritten, registersWritten, roundWork } from "./effects";
import { LoopClock } from "./loop-clock";
import { plain, sequence, type Chunk, type Scope } from "./scope";
import { uniformLoop, type UniformLoop } from "./uniform-loops";
import { ActionWriter } from "./write-actions";
import { PipeWriter } from "./write-pipes";
import { PredicatedWriter } from "./write-predicated";
import { numberText, ValueWriter } from "./write-values";

type Loop = StepOf<"loop">;
type Branch = StepOf<"if">;

/** A window's worth of rounds with no more work than this is short enough to run without counting fuel. */
const LIGHT_ROUND = 60;
const PREDICATED_ROUND = 24;

export class StepWriter {
  private readonly pipes: PipeWriter;
  private readonly clocks: Map<Step, LoopClock>;

  constructor(private readonly scope: Scope) {
    this.pipes = new PipeWriter(scope);
    this.clocks = scope.procedure.kernel ? LoopClock.plan(scope, scope.procedure.body) : new Map();
  }

  list(steps: Step[]): Chunk {
    return sequence(this.chunks(steps));
  }

  private chunks(steps: Step[]): Chunk[] {
    return flatMapped(steps, (step) => {
      this.scope.releaseTemporaries();
      const written = this.step(step);
      return Array.isArray(written) ? written : [written];
    });
  }

  private step(step: Step): Chunk | Chunk[] {
    const { scope } = this;
    const actions = new ActionWriter(scope, step);
    switch (step.kind) {
      case "set":
        return plain(this.set(step));
      case "if":
        return this.branch(step);
      case "loop":
        return this.loop(step);
      case "block": {
        const { code, points } = this.list(step.body);
        return { code: `${scope.label(step)}:{${code}}`, points };
      }
      case "break": {
        const left = this.clocksAround(step, step.block).map((clock) => clock.endRound() + clock.leave());
        return plain(`${left.join("")}break ${scope.label(step.block)};`);
      }
      case "pipe":
        return this.pipes.write(step, this.clocksAround(step)[0]);
      case "call":
        return actions.call(step);
      case "launch":
        return plain(actions.launch(step));
      case "taskCreate":
        return plain(actions.createTask(step));
      case "task":
        return actions.task(step);
      case "runtime":
        return actions.runtime(step);
      case "exit":
        return plain(`M.exit(${scope.resumable ? "t" : "P.time"},${scope.link(step.origin)});`);
      case "gap":
        return plain(`G.use(${this.guess(step, "gap", { why: step.why, blocksVerdicts: true })},0);`);
      default:
        return plain(actions.memory(step));
    }
  }

  /** Innermost first, up to a block. */
  private clocksAround(step: Step, within?: Step): LoopClock[] {
    const clocks: LoopClock[] = [];
    for (let outer = step.parent; outer && outer !== within; outer = outer.parent) {
      const clock = this.clocks.get(outer);
      if (clock) clocks.push(clock);
    }
    return clocks;
  }

  private guess(step: Step, kind: Guess["kind"], more?: Partial<Guess>, key: object = step): string {
    return this.scope.link(this.scope.tables.guess(key, step, kind, more));
  }

  private set(step: StepOf<"set">): string {
    const { registers, procedure } = this.scope;
    const { register, value } = step;
    const values = new ValueWriter(this.scope, step);
    if (!registers.isCertain(value) && registers.decides(step)) {
      return values.receive(register, `${values.orElse(values.fixed(value), `G.branch(${this.guess(step, "branch")})`)}|0`);
    }
    // `passed &= check()`: an unknown result leaves the flag as it is.
    if (!procedure.kernel && isFlag(register.type) && value.op !== "not" && readsRegister(value, register) && inCountedLoopsOnly(step)) {
      return values.receive(
        register,
        values.orElse(values.fixed(value), `G.use(${this.guess(step, "check")},${this.scope.nameOf(register)})`),
      );
    }
    return values.assign(register, values.write(value));
  }

  private forget(steps: Step[], step: Step): string {
    const { scope } = this;
    const values = new ValueWriter(scope, step);
    const memory = memoryWritten(steps, scope.slice);
    const registers = registersWritten(steps).map((register) => values.receive(register, "NaN"));
    return registers.join("") + (memory.length > 0 ? `Y.forgetSlots(${scope.link(memory)});` : "");
  }

  /** A JavaScript condition. If the flag is a register, it keeps the value that was guessed. */
  private condition(step: Branch | Loop, guess: () => string): string {
    const { scope } = this;
    const values = new ValueWriter(scope, step);
    if (scope.registers.isCertain(step.condition)) return values.test(step.condition);
    const negated = step.condition.op === "not";
    const flag = negated ? step.condition.operands[0] : step.condition;
    const name = step.kind === "if" && flag.op === "register" ? scope.nameOf(flag.register) : undefined;
    const fallback = !name ? guess() : negated ? `1-(${name}=1-${guess()})` : `(${name}=${guess()})`;
    return `${values.orElse(values.fixed(step.condition), fallback)}!==0`;
  }

  private branch(step: Branch): Chunk {
    const { scope } = this;
    const check = scope.slice.checks.get(step);
    // The library gives unknown results for unknown data, and guesses nothing.
    const givesUp = scope.procedure.routine.library && !scope.resumable && !check && jumpsOutOf([step], step);
    const merges = givesUp || (!scope.registers.isCertain(step.condition) && scope.registers.merges(step));
    const flag = merges ? new ValueWriter(scope, step).fixed(step.condition) : "";
    let condition = merges ? "x!==0" : this.condition(step, () => this.guessedArm(step));
    if (check?.kind === "fatal" || check?.kind === "quit") {
      const fails = `G.fails(${this.guess(step, "check", {}, step.then)})`;
      condition = check.failing === "then" ? `(${condition})&&${fails}` : `(${condition})||!${fails}`;
    }
    const [whenTrue, whenFalse] = [this.list(step.then), this.list(step.else)];
    const points = [...whenTrue.points, ...whenFalse.points];
    if (points.length > 0) condition = `pc===0?${condition}:pc<=${whenTrue.points.at(-1) ?? 0}`;
    const code = `if(${condition}){${whenTrue.code}}${whenFalse.code && `else{${whenFalse.code}}`}`;
    return {
      code: merges ? `x=${flag};if(x!==x){${givesUp ? this.abandon(step, false) : this.forget([step], step)}}else ${code}` : code,
      points,
    };
  }

  /** The flag that stands in for a branch's unknown condition. */
  private guessedArm(step: Branch): string {
    const { slice, procedure } = this.scope;
    const check = slice.checks.get(step);
    if (step.probability !== undefined) return `G.branch(${this.guess(step, "branch", { probability: step.probability })})`;
    if (check)
      return `G.use(${this.guess(step, check.kind === "quit" ? "preferred-branch" : "check")},${check.failing === "then" ? 0 : 1})`;

    const loop = enclosingLoop(step);
    const leaves = (arm: Step[]): boolean => loop !== undefined && arm.some((inner) => inner.kind === "break" && jumpsOutOf([inner], loop));
    if (loop && leaves(step.then) !== leaves(step.else)) {
      const staysIfTrue = leaves(step.else);
      if (isCounted(loop) && loop.condition.op !== "constant") return `G.use(${this.guess(step, "stay")},${staysIfTrue ? 1 : 0})`;
      return `(${staysIfTrue ? "" : "1-"}${this.guessedRound(loop, step)})`;
    }
    // The host takes the way that leads to traffic.
    const merit = (arm: Step[]): number => {
      const last = arm.at(-1);
      return slice.hasTraffic(arm) ? 1 : last?.kind === "break" && slice.hasTraffic([last.block]) ? -1 : 0;
    };
    const [first, second] = procedure.kernel ? [0, 0] : [merit(step.then), merit(step.else)];
    if (first === 0 && second === 0) return `G.branch(${this.guess(step, "branch")})`;
    return `G.use(${this.guess(step, "preferred-branch")},${first >= second ? 1 : 0})`;
  }

  /** Whether the loop goes on, where `step` cannot tell. */
  private guessedRound(loop: Loop, step: Step): string {
    const rounds = this.scope.state(loop, "guessed");
    const counted = this.scope.watch(`${rounds}++`, this.scope.termsOf(rounds), { kind: "fixed" });
    return `G.continues(${this.guess(step, isCounted(loop) ? "trip-count" : "exit")},${counted})`;
  }

  private loop(loop: Loop): Chunk[] {
    const { scope } = this;
    const clock = this.clocks.get(loop);
    const quiet = isQuietHostLoop(loop, scope.slice);
    const uniform = clock ? clock.uniform : quiet ? uniformLoop(loop) : undefined;
    const label = scope.label(loop);
    const work = Math.ceil(roundWork(loop));
    let entry = (uniform ? this.skipToLastRound(loop, uniform) : "") + (clock?.enter() ?? "");
    if (quiet && !this.isInQuietLoop(loop)) entry += "M.beginHostLoop();";

    const writeTest = (): Chunk[] => [...this.chunks(loop.test), plain(this.exitTest(loop, quiet))];
    const before = [...(loop.bodyFirst ? [] : writeTest()), plain(clock?.countRound() ?? "")];
    const body = this.chunks(loop.body);
    const after = quiet ? [plain(`if(!M.hostRound(${work})){${this.abandon(loop, true)}}`)] : this.pause(loop, clock, work);
    if (loop.bodyFirst) after.push(...writeTest());
    const { code, points } = sequence([...before, ...body, ...after]);
    if (scope.hasState(loop, "guessed")) entry += scope.setState(scope.state(loop, "guessed"), "0");
    const leave = clock?.leave() ?? "";
    if (!clock || uniform || scope.watching || work > LIGHT_ROUND || someStep(loop.body, (step) => step.kind === "loop")) {
      return [plain(entry), { code: `${label}:for(;;){${code}}${leave}`, points }];
    }
    // A copy of an innermost round finishes the one that was suspended, so that the loop proper has no way in but the top.
    const branches = work <= PREDICATED_ROUND && someStep(loop.body, (step) => step.kind === "if");
    const predicated = branches ? new PredicatedWriter(scope, this.pipes, clock).write(loop) : undefined;
    const fast = predicated ? sequence([...before, plain(`{${predicated}}`), ...after]).code : code;
    return [plain(entry), { code: `${label}:{if(pc!==0){${code}}pc=0;for(;;){${fast}}}${leave}`, points }];
  }

  private exitTest(loop: Loop, quiet: boolean): string {
    const { scope } = this;
    const label = scope.label(loop);
    scope.releaseTemporaries();
    if (quiet && scope.procedure.routine.library) {
      return `x=${new ValueWriter(scope, loop).fixed(loop.condition)};if(x===0)break ${label};if(x!==x){${this.abandon(loop, false)}}`;
    }
    return `if(!(${this.condition(loop, () => this.guessedRound(loop, loop))}))break ${label};`;
  }

  private pause(loop: Loop, clock: LoopClock | undefined, work: number): Chunk[] {
    const { scope } = this;
    const point = scope.newPoint();
    const suspend = scope.suspend(point, scope.link(scope.tables.stop(loop, "round")));
    const rounds = work <= LIGHT_ROUND ? clock?.boundedRounds : undefined;
    if (rounds) scope.epilogue.push(`fuel=fuel-${rounds}*${work}|0;`);
    const check = rounds ? `if(t>=H)${suspend}` : `fuel=fuel-${work}|0;if(fuel<0||t>=H)${suspend}`;
    return [plain(`${clock?.endRound() ?? ""}${check}`), { code: "pc=0;", points: [point] }];
  }

  private skipToLastRound(loop: Loop, { inductions, counter, operator, bound, range }: UniformLoop): string {
    const { scope } = this;
    const values = new ValueWriter(scope, loop);
    const rounds = scope.state(loop, "rounds");
    const current = ({ register }: typeof counter): string => values.fixed(read(register));
    const stride = (induction: typeof counter): string => `${values.fixed(induction.stride)}*${numberText(induction.factor)}`;
    const count = `X.rounds(${current(counter)},${stride(counter)},"${operator}",${values.fixed(bound)},${range.join()})`;
    const moves = inductions.map((induction) => {
      const { register } = induction;
      const moved = `${current(induction)}+(${rounds}-1)*${stride(induction)}`;
      if (induction !== counter && register.type.kind === "int")
        return values.receive(register, this.wrappedMove(values, induction, rounds));
      return values.receive(register, scope.registers.holdsCertain(register) ? this.asCertain(register.type, moved) : moved);
    });
    return `${scope.setState(rounds, count)}if(${rounds}>1){${moves.join("")}}`;
  }

  private wrappedMove(values: ValueWriter, { register, stride, factor }: UniformLoop["counter"], rounds: string): string {
    const type = this.scope.link(register.type);
    const distance = `X.integer("*",${values.fixed(stride)},(${rounds}-1)*${numberText(factor)},${type})`;
    const moved = `X.integer("+",${values.fixed(read(register))},${distance},${type})`;
    return this.scope.registers.holdsCertain(register) ? this.asCertain(register.type, moved) : moved;
  }

  private asCertain(type: Value["type"], code: string): string {
    return `(${code})${type.kind === "int" && !type.signed ? ">>>0" : "|0"}`;
  }

  /** Leaves a step of the host's unfinished. What it, or code that it might have jumped over, would write becomes unknown. */
  private abandon(left: Loop | Branch, tooLong: boolean): string {
    const { scope } = this;
    let target: Step = left;
    let skipsTraffic = false;
    forEachStep([left], (step) => {
      if (step.kind !== "break" || step.block.position > target.position) return;
      if (someStep([step.block], (inner) => canSuspend(inner, scope.slice))) skipsTraffic = true;
      else target = step.block;
    });
    const isGuess = tooLong && left.kind === "loop" && !scope.procedure.routine.library && (skipsTraffic || !isCounted(left));
    const note = isGuess ? `G.use(${this.guess(left, "long-loop", {}, left.body)},0);` : "";
    return `${note}${this.forget([target], left)}break ${scope.label(target)};`;
  }

  /** Nested quiet loops share one allowance, across calls too. */
  private isInQuietLoop(step: Step, seen = new Set<Procedure>()): boolean {
    const { slice } = this.scope;
    const loop = enclosingLoop(step);
    if (loop) return isQuietHostLoop(loop, slice);
    if (seen.has(step.owner) || slice.resumable.has(step.owner)) return false;
    seen.add(step.owner);
    return slice.flows.callsOf(step.owner).some((call) => call.kind === "call" && call.relevance && this.isInQuietLoop(call, seen));
  }
}
