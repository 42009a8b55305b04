// Control flow as WebAssembly, with the rule for each unknown condition.
import { flatMapped } from "../../base/collections";
import type { Code } from "../../base/wasm/code";
import { block, br, brIf, drop, i32, loop as repeat, seldom, when } from "../../base/wasm/instructions";
import type { Guess } from "../guesses";
import { canSuspend, memoryWritten, registersWritten } from "../slice/effects";
import type { GuessRule } from "../slice/guess-rules";
import { uniformLoop } from "../slice/uniform-loops";
import type { Step, StepOf } from "../steps/model";
import { withoutNegation } from "../steps/values";
import { someStep } from "../steps/walk";
import { fuel } from "./assembly";
import { type Chunk, plain } from "./chunks";
import { IfConverter, isConvertible } from "./if-conversion";
import type { Scope } from "./scope";
import { skipToLastRound } from "./skip-rounds";
import type { LoopTimer, Timekeeper, Writers } from "./timekeeper";
import { GUESS_WORK, roundWork, TRACKED_SLOWNESS } from "./work";
import { CallWriter } from "./write-calls";

type Loop = StepOf<"loop">;
type Branch = StepOf<"if">;

/** An innermost round with no more work than this is written twice: see `loop`. */
const LIGHT_ROUND = 150;

export function spendAndRefuel({ assembly }: Scope, work: number): Code {
  return [fuel.spend(i32.const(work)), seldom(i32.lt_s(fuel.get, i32.const(0)), assembly.refuel)];
}

export class StepWriter {
  private readonly scope: Scope;
  private readonly calls: CallWriter;
  /** The loops that count their guessed rounds. */
  private readonly guessing = new Set<Step>();

  constructor(
    private readonly writers: Writers,
    private readonly timekeeper: Timekeeper,
  ) {
    this.scope = writers.scope;
    this.calls = new CallWriter(writers.scope, writers.values, writers.memory, writers.passing);
  }

  list(steps: Step[]): Chunk {
    return this.scope.sequence(this.chunks(steps));
  }

  private chunks(steps: Step[]): Chunk[] {
    return flatMapped(steps, (step) => {
      this.scope.reach(step.position);
      this.writers.values.step = step;
      return this.step(step);
    });
  }

  private step(step: Step): Chunk[] {
    const { scope } = this;
    const { memory } = this.writers;
    switch (step.kind) {
      case "set":
        return [scope.chunk(() => this.set(step))];
      case "store":
        return [scope.chunk(() => memory.store(step))];
      case "copy":
        return [scope.chunk(() => memory.copy(step))];
      case "clear":
        return [scope.chunk(() => memory.clear(step))];
      case "unset":
        return [scope.chunk(() => memory.unset(step))];
      case "forget":
        return [scope.chunk(() => memory.forget(step))];
      case "allocate":
        return [scope.chunk(() => memory.allocate(step))];
      case "outside":
        return [scope.chunk(() => this.calls.outside(step))];
      case "call":
        return this.calls.call(step);
      case "if":
        return [this.branch(step)];
      case "loop":
        return this.loop(step);
      case "block": {
        const { code, points } = this.list(step.body);
        return [{ code: (resumes) => block(step, code(resumes)), points }];
      }
      case "break":
        return [scope.chunk(() => this.jump(step, step.block))];
      case "gap": {
        const [guess, mark] = [this.guess(step, "gap", { blocksVerdicts: true }), scope.plan.marks.markOf(step)];
        return [plain(drop(scope.assembly.serve(({ guesses }) => guesses.use(guess, mark, 0))))];
      }
      default:
        return this.timekeeper.write(step);
    }
  }

  private guess(step: Step, kind: Guess["kind"], more?: Partial<Guess>): Guess {
    const flag = step.kind === "if" ? withoutNegation(step.condition) : undefined;
    return this.scope.plan.layout.guess(step, step, kind, { keptIn: flag?.op === "register" ? [flag.register] : undefined, ...more });
  }

  private jump(from: Step, target: Step): void {
    for (let outer = from.parent; outer && outer !== target; outer = outer.parent) {
      const timer = this.timekeeper.timerOf(outer);
      timer?.endRound();
      timer?.leave();
    }
    this.scope.writer.emit(br(target));
  }

  private set(step: StepOf<"set">): void {
    const { values } = this.writers;
    const written = values.write(step.value);
    const { registers, mark } = written;
    if (mark === undefined || !this.scope.plan.rules.decides(step)) return values.assign(step.register, written);
    values.assign(step.register, { registers: [when(mark, this.guessedFlag(step, { kind: "branch" }, mark), registers[0], "i32")] });
  }

  /** The code of a condition, after the statements that it needs. */
  private condition(step: Branch | Loop): Code {
    const { scope } = this;
    const { values } = this.writers;
    values.step = step;
    const { registers, mark } = values.fixed(step.condition);
    const known = this.actedOn(step, registers[0]);
    if (mark === undefined) return known;
    const rule = scope.plan.rules.of(step);
    if (rule.kind === "skip") {
      scope.writer.emit(
        when(
          mark,
          scope.writer.capture(() => this.skip(step, rule.target, mark)),
        ),
      );
      return known;
    }
    const outcome = scope.writer.temporary("i32");
    const guessed = scope.writer.capture(() => {
      scope.writer.emit(outcome.set(this.guessedFlag(step, rule, mark)));
      // A flag keeps the value that was guessed.
      const flag = withoutNegation(step.condition);
      if (step.kind === "if" && flag.op === "register" && !scope.plan.slice.flows.isNeverSet(flag.register))
        values.assign(flag.register, { registers: [flag === step.condition ? outcome.get : i32.eqz(outcome.get)] });
    });
    scope.writer.emit(when(mark, guessed, outcome.set(known)));
    return outcome.get;
  }

  /** The run may pass a check that would end the program: see `Guesses.fails`. */
  private actedOn(step: Branch | Loop, condition: Code): Code {
    const check = this.scope.plan.slice.checks.get(step);
    if (check?.kind !== "fatal" && check?.kind !== "quit") return condition;
    const failsIfTrue = check.failing === "then";
    const outcome = this.scope.assembly.serve(({ guesses }) => Number(guesses.fails(step) === failsIfTrue));
    return failsIfTrue ? when(condition, outcome, i32.const(0), "i32") : when(condition, i32.const(1), outcome, "i32");
  }

  private guessedFlag(step: Step, rule: Exclude<GuessRule, { kind: "skip" }>, mark: Code): Code {
    const { scope } = this;
    const { assembly } = scope;
    const paid = (code: Code): Code => [fuel.spend(i32.const(GUESS_WORK)), code];
    if (rule.kind === "branch") {
      const guess = this.guess(step, "branch", { probability: rule.probability });
      return paid(assembly.serve(({ guesses }, cause) => guesses.branch(guess, cause), mark));
    }
    const guess = this.guess(step, rule.kind);
    if (rule.kind === "end-of-input")
      return paid(assembly.serve(({ guesses }, cause) => Number(guesses.findsRecord(guess, cause) === rule.outcome), mark));
    if (!("loop" in rule)) return paid(assembly.serve(({ guesses }, cause) => guesses.use(guess, cause, Number(rule.outcome)), mark));
    this.guessing.add(rule.loop);
    const rounds = scope.state(rule.loop, "guessed", "i32");
    const goesOn = assembly.serve(({ guesses }, cause, count) => guesses.continues(guess, cause, count), mark, rounds.get);
    return paid([rule.outcome ? goesOn : i32.eqz(goesOn), rounds.set(i32.add(rounds.get, i32.const(1)))]);
  }

  /** Leaves a step unfinished. What it, or code that it might have jumped over, would write becomes unknown. */
  private skip(from: Step, target: Step, cause: Code): void {
    const { scope } = this;
    const mark = scope.writer.temporary("i32");
    scope.writer.emit(mark.set(cause));
    this.writers.memory.spoil(memoryWritten([target], scope.plan.slice), mark.get);
    for (const register of registersWritten([target])) {
      if (scope.lifetimes.lasting.has(register)) scope.writer.emit(scope.cellsOf(register).mark?.set(mark.get) ?? br(scope.untracked));
    }
    scope.writer.emit(br(target));
  }

  private branch(step: Branch): Chunk {
    const { scope } = this;
    const test = scope.code(() => scope.writer.emit(this.condition(step)));
    const [then, otherwise] = [this.list(step.then), this.list(step.else)];
    const points = [...then.points, ...otherwise.points];
    const resumed = when(scope.point.get, i32.le_u(scope.point.get, i32.const(then.points.at(-1) ?? 0)), test, "i32");
    const code = (resumes: boolean): Code => {
      const branch = when(
        resumes && points.length > 0 ? resumed : test,
        then.code(resumes),
        step.else.length > 0 ? otherwise.code(resumes) : undefined,
      );
      return scope.tracks ? block(step, branch) : branch;
    };
    return { code, points };
  }

  private loop(loop: Loop): Chunk[] {
    const { scope } = this;
    const timer: LoopTimer | undefined = this.timekeeper.timerOf(loop);
    const suspends = timer !== undefined || someStep([loop], (step) => canSuspend(step, scope.plan.slice));
    const uniform = uniformLoop(loop);
    const work = roundWork(loop) * (scope.tracks ? TRACKED_SLOWNESS : 1);
    const entry = scope.chunk(() => {
      if (uniform) skipToLastRound(this.writers, loop, uniform);
      timer?.enter();
    });
    const exitTest = (): Chunk[] => [
      ...this.chunks(loop.test),
      scope.chunk(() => scope.writer.emit(brIf(i32.eqz(this.condition(loop)), loop))),
    ];
    const round = scope.sequence([
      ...(loop.bodyFirst ? [] : exitTest()),
      scope.chunk(() => timer?.startRound()),
      ...(isConvertible(loop, scope)
        ? new IfConverter(this.writers, this.timekeeper, (jump) => this.jump(jump, jump.block)).write(loop.body)
        : this.chunks(loop.body)),
      scope.chunk(() => timer?.endRound()),
      ...(suspends ? this.timekeeper.pause(loop, work) : [plain(spendAndRefuel(scope, work))]),
      ...(loop.bodyFirst ? exitTest() : []),
    ]);
    const reset = this.guessing.has(loop) ? scope.state(loop, "guessed", "i32").set(i32.const(0)) : [];
    const rounds = (resumes: boolean): Code => repeat(round, [round.code(resumes), br(round)]);
    // A copy of a light round finishes the one that was suspended, so that the loop proper has no way in but the top.
    const isLight = work <= LIGHT_ROUND && round.points.length > 0 && !someStep(loop.body, (step) => step.kind === "loop");
    const code = (resumes: boolean): Code =>
      block(
        loop,
        resumes && isLight ? [when(scope.point.get, round.code(true)), scope.point.set(i32.const(0)), rounds(false)] : rounds(resumes),
      );
    return [plain(reset), entry, { code, points: round.points }, scope.chunk(() => timer?.leave())];
  }
}
