// Writes a short round of a kernel's loop without branches: each step acts under a flag, as it does in hardware.
// A branch on data that the processor cannot predict would cost more than all the rest of such a round.
import type { Code } from "../../base/wasm/code";
import { i32, when } from "../../base/wasm/instructions";
import { integerOf, registersOf } from "../../ir/operations/registers";
import type { Slot, Step, StepOf, StepValue } from "../steps/model";
import { nameOf, someValue } from "../steps/values";
import { forEachStep, jumpsOutOf, neededValues, resultsOf, someStep } from "../steps/walk";
import { type Chunk, plain } from "./chunks";
import type { Cell, Scope } from "./scope";
import type { Timekeeper, Writers } from "./timekeeper";
import { canCount } from "./watches";
import { roundWork } from "./work";
import { zeroOf } from "./write-values";

/** When a step acts: always, never, or if this `i32` is 1. */
type Guard = boolean | Cell;

const SHORT_ROUND = 40;
const SIGNS: Partial<Record<string, number>> = { "+": 1, "-": -1 };

export function isConvertible(loop: StepOf<"loop">, { plan, tracks, usesLocals }: Scope): boolean {
  const isCostly = (value: StepValue): boolean =>
    value.op === "load" ||
    value.op === "unknown" ||
    (value.op === "register" && plan.slice.flows.isNeverSet(value.register)) ||
    (value.op === "apply" && (value.row.operation.latency === "function" || value.row.operation.isPartial?.(value.row.signature) === true));
  const isSimple = (step: Step): boolean => {
    if (neededValues(step).some((value) => someValue(value, isCostly))) return false;
    if (step.kind === "set") return registersOf(step.register.type).length === 1;
    if (step.kind !== "pipe") return step.kind === "block" || step.kind === "break" || (step.kind === "if" && !plan.slice.checks.has(step));
    return step.channel.handshake && !step.buffer && !step.channel.fields.some((field) => plan.unknowns.mayHold(field));
  };
  if (tracks || !usesLocals || !loop.owner.kernel || roundWork(loop) > SHORT_ROUND) return false;
  return someStep(loop.body, (step) => step.kind === "if") && !someStep(loop.body, (step) => !isSimple(step));
}

/** What `n += 3` adds to a 32-bit integer. */
function incrementOf({ register, value }: StepOf<"set">): number | undefined {
  const sign = SIGNS[nameOf(value) ?? ""];
  const [counter, amount] = value.operands;
  if (!sign || !canCount(register.type) || integerOf(register.type).bits !== 32 || amount.op !== "constant") return undefined;
  return counter.op === "register" && counter.register === register ? (sign * Number(amount.value)) | 0 : undefined;
}

export class IfConverter {
  private readonly chunks: Chunk[] = [];
  /** For each open block, when something jumps to its end. */
  private readonly arrivals = new Map<Step, Guard[]>();
  private lastCall = -1;
  /** Clears the state that the next round does not need, or the engine would keep it for the next suspension. */
  private readonly clearing: Code[] = [];

  /** `leave` emits a jump out of the loop. */
  constructor(
    private readonly writers: Writers,
    private readonly timekeeper: Timekeeper,
    private readonly leave: (jump: StepOf<"break">) => void,
  ) {}

  write(body: Step[]): Chunk[] {
    forEachStep(body, (step) => step.kind === "pipe" && (this.lastCall = step.position));
    this.list(body, true);
    return this.writers.scope.assembly.watching ? this.chunks : [...this.chunks, plain(this.clearing)];
  }

  /** Gives the guard at its end. */
  private list(steps: Step[], first: Guard): Guard {
    let guard = first;
    for (const step of steps) {
      if (guard === false) break;
      this.writers.scope.reach(step.position);
      this.writers.values.step = step;
      guard = this.step(step, guard);
    }
    return guard;
  }

  private step(step: Step, guard: true | Cell): Guard {
    const { scope } = this.writers;
    switch (step.kind) {
      case "if":
        return this.branch(step, guard);
      case "block": {
        this.arrivals.set(step, []);
        const end = this.list(step.body, guard);
        return this.isLeft(step) ? this.union(step, [end, ...(this.arrivals.get(step) ?? [])]) : guard;
      }
      case "break":
        if (!this.arrivals.get(step.block)?.push(guard)) this.under(guard, () => this.leave(step));
        return false;
      case "pipe":
        for (const register of resultsOf(step)) this.clearsAfterRound(register, step);
        this.chunks.push(...this.timekeeper.write(step, guard === true ? undefined : guard));
        return guard;
      default:
        if (step.kind !== "set") throw new Error(`A ${step.kind} step cannot act under a flag.`);
        // Watched code must report only what really happens.
        if (scope.assembly.watching)
          this.under(guard, () => this.writers.values.assign(step.register, this.writers.values.write(step.value)));
        else this.chunks.push(scope.chunk(() => this.set(step, guard)));
        return guard;
    }
  }

  private set(step: StepOf<"set">, guard: true | Cell): void {
    const { values } = this.writers;
    const { register, value } = step;
    const isNew = this.clearsAfterRound(register, step);
    const increment = incrementOf(step);
    if (isNew || guard === true) values.assign(register, values.write(value));
    else if (increment === undefined) values.assign(register, values.write(value), guard.get);
    else values.assign(register, { registers: [i32.add(values.read(register).registers[0], i32.mul(guard.get, i32.const(increment)))] });
  }

  /** True if the register has no value before this step. */
  private clearsAfterRound(register: Slot, step: Step): boolean {
    const { scope } = this.writers;
    if (scope.lifetimes.births.get(register)?.step !== step) return false;
    const zero = zeroOf(register.type);
    if (scope.lifetimes.lasting.has(register)) this.clearing.push(scope.cellsOf(register).values.map((cell, limb) => cell.set(zero[limb])));
    return true;
  }

  private branch(step: StepOf<"if">, guard: true | Cell): Guard {
    const [only] = step.then;
    // `if (...) continue;`, where nothing needs to know that it was taken.
    if (only?.kind === "break" && this.arrivals.has(only.block) && !this.isLeft(only.block)) {
      return this.list(
        step.else,
        this.flag(step, "else", () => this.test(step, guard, i32.eqz)),
      );
    }
    const taken = this.flag(step, "then", () => this.test(step, guard, (flag) => flag));
    const jumps = jumpsOutOf([...step.then, ...step.else], step);
    const otherwise =
      step.else.length > 0 || jumps
        ? this.flag(step, "else", () => (guard === true ? i32.eqz(taken.get) : i32.xor(guard.get, taken.get)))
        : false;
    const ends = [this.list(step.then, taken), this.list(step.else, otherwise)];
    return jumps ? this.union(step, ends) : guard;
  }

  private test({ condition }: StepOf<"if">, guard: true | Cell, sense: (flag: Code) => Code): Code {
    const { scope, values } = this.writers;
    const holds = (): Code => sense(values.fixed(condition).registers[0]);
    if (guard === true) return holds();
    if (!scope.assembly.watching) return i32.and(guard.get, holds());
    return when(
      guard.get,
      scope.writer.capture(() => scope.writer.emit(holds())),
      i32.const(0),
      "i32",
    );
  }

  /** Whether a jump from within a block can go past its end. */
  private isLeft(block: Step): boolean {
    return jumpsOutOf([block], block);
  }

  private union(step: Step, guards: Guard[]): Guard {
    const flags = guards.filter((guard) => typeof guard !== "boolean");
    if (guards.includes(true) || flags.length <= 1) return guards.includes(true) || (flags[0] ?? false);
    return this.flag(step, "end", () => flags.map((flag) => flag.get).reduce((all, flag) => i32.or(all, flag)));
  }

  /** It has to outlive a suspension only if a pipe call follows. */
  private flag(step: Step, role: string, value: () => Code): Cell {
    const { scope } = this.writers;
    const cell = step.position < this.lastCall ? scope.state(step, role, "i32") : scope.writer.local("i32");
    this.chunks.push(scope.chunk(() => scope.writer.emit(cell.set(value()))));
    if (step.position < this.lastCall) this.clearing.push(cell.set(i32.const(0)));
    return cell;
  }

  private under(guard: true | Cell, write: () => void): void {
    const { scope } = this.writers;
    this.chunks.push(scope.chunk(() => (guard === true ? write() : scope.writer.emit(when(guard.get, scope.writer.capture(write))))));
  }
}
