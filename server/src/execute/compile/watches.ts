// What watched code reports. A counter may differ from one period of a run to the next, as long as the code cannot tell:
// each value that is linear in counters must stay in range, each comparison keep its outcome, and all else be the same.
import type { Code } from "../../base/wasm/code";
import { f64 } from "../../base/wasm/instructions";
import type { Registers } from "../../ir/operations/operation";
import { integerOf } from "../../ir/operations/registers";
import type { Type } from "../../ir/types";
import { rangeOf } from "../slice/uniform-loops";
import type { Slot, StepValue } from "../steps/model";
import { isComparison, nameOf } from "../steps/values";
import { forEachStep } from "../steps/walk";
import type { Watch } from "./assembly";
import type { Scope } from "./scope";

/** A factor for each cell of the frame. */
export type Terms = ReadonlyMap<number, number>;

export interface Watched {
  registers: Registers;
  terms?: Terms;
}

const LINEAR = new Set(["+", "-", "*", "negate", "convert", "<<", ">>", "/"]);

export const canCount = (type: Type): boolean =>
  type.kind === "pointer" || (type.kind === "int" && type.bits > 1 && type.bits <= 64 && !type.fixed);

export function sum(first: Terms | undefined, second: Terms | undefined, factor: number): Terms | undefined {
  const terms = new Map(first);
  for (const [cell, own] of second ?? []) {
    const total = (terms.get(cell) ?? 0) + factor * own;
    if (total === 0) terms.delete(cell);
    else terms.set(cell, total);
  }
  return terms.size > 0 ? terms : undefined;
}

function addLinearParts(value: StepValue, found: Slot[]): void {
  if (!canCount(value.type)) return;
  if (value.op === "register") found.push(value.register);
  if (value.op === "index" || value.op === "field" || LINEAR.has(nameOf(value) ?? ""))
    for (const part of value.operands) addLinearParts(part, found);
}

/** The registers that are computed, by linear operations, from one that is computed from itself. */
function findCounters(scope: Scope): Set<Slot> {
  const sources = new Map<Slot, Slot[]>();
  forEachStep(scope.procedure.body, (step) => {
    if (step.kind !== "set" || !canCount(step.register.type)) return;
    if (!sources.has(step.register)) sources.set(step.register, []);
    addLinearParts(step.value, sources.get(step.register) as Slot[]);
  });
  for (let count = -1; count !== sources.size;) {
    count = sources.size;
    for (const [register, own] of sources) if (!own.some((source) => sources.has(source))) sources.delete(register);
  }
  return new Set(sources.keys());
}

function asDouble([register]: Registers, type: Type): Code {
  const { bits, signed } = integerOf(type);
  return f64[`convert_i${bits <= 32 ? 32 : 64}_${signed ? "s" : "u"}`](register);
}

export class Watches {
  private readonly counters: Set<Slot>;
  private readonly transients = new Map<Slot, Terms | undefined>();

  constructor(private readonly scope: Scope) {
    this.counters = findCounters(scope);
  }

  termsOf(register: Slot): Terms | undefined {
    const { lifetimes, plan, unit } = this.scope;
    if (!this.counters.has(register)) return undefined;
    if (!lifetimes.lasting.has(register)) return this.transients.get(register);
    const cell = plan.layout.cellOffset(unit, register, "0");
    unit.moving.set(cell, register.type);
    return new Map([[cell, 1]]);
  }

  assign(register: Slot, terms: Terms | undefined): void {
    if (this.counters.has(register) && !this.scope.lifetimes.lasting.has(register)) this.transients.set(register, terms);
    else this.fix(sum(terms, this.termsOf(register), -1));
  }

  fix(terms: Terms | undefined): void {
    this.watch(terms, { kind: "fixed" }, f64.const(0));
  }

  /** Gives the terms of an operation's result. All registers must be held. */
  through(value: StepValue, operands: readonly Watched[], result: Registers): Terms | undefined {
    const [left, right] = operands;
    const types = value.operands.map(({ type }) => type);
    if (isComparison(value)) {
      const difference = f64.sub(asDouble(left.registers, types[0]), asDouble(right.registers, types[1]));
      return void this.watch(sum(left.terms, right.terms, -1), { kind: "sign" }, difference);
    }
    const name = nameOf(value);
    const [first, second] = value.operands.map((operand) => (operand.op === "constant" ? Number(operand.value) : NaN));
    const linear = (terms: Terms | undefined): Terms | undefined => this.keepInRange({ registers: result, terms }, value.type);
    if (canCount(value.type)) {
      if (name === "+" || name === "-") return linear(sum(left.terms, right.terms, name === "+" ? 1 : -1));
      if (name === "convert" || name === "negate") return linear(sum(undefined, left.terms, name === "negate" ? -1 : 1));
      if (name === "*" && first === first) return linear(sum(undefined, right.terms, first));
      if (name === "*" && second === second) return linear(sum(undefined, left.terms, second));
      if (name === "<<" && second >= 0) return linear(sum(undefined, left.terms, 2 ** second));
      const isMask = name === "&" && Number.isInteger(Math.log2(second + 1));
      const divisor = isMask ? second + 1 : name === ">>" ? 2 ** second : name === "/" || name === "%" ? second : NaN;
      if (divisor >= 1) {
        this.watch(
          left.terms,
          { kind: "range", least: 0, most: rangeOf(types[0])[1], multipleOf: divisor },
          asDouble(left.registers, types[0]),
        );
        return name === "/" || name === ">>" ? sum(undefined, left.terms, 1 / divisor) : undefined;
      }
    }
    for (const { terms } of operands) this.fix(terms);
    return undefined;
  }

  keepInRange({ registers, terms }: Watched, type: Type): Terms | undefined {
    const [least, most] = rangeOf(type);
    if (terms) this.watch(terms, { kind: "range", least, most, multipleOf: 1 }, asDouble(registers, type));
    return terms;
  }

  private watch(terms: Terms | undefined, rule: Watch["rule"], value: Code): void {
    const { assembly, unit, writer } = this.scope;
    if (terms) writer.emit(assembly.see({ unit, terms, rule }, value));
  }
}
