// Arguments and results travel through one area of memory, from which the receiver takes them at once.
import type { Code } from "../../base/wasm/code";
import { i32 } from "../../base/wasm/instructions";
import { registersOf } from "../../ir/operations/registers";
import { CELL, PASSED } from "../address-space";
import { ANY_CAUSE } from "../marks";
import type { Procedure, Slot, StepValue } from "../steps/model";
import { fixedCell, type Scope } from "./scope";
import { passingOffsets } from "./units";
import { zeroOf, type ValueWriter, type Written } from "./write-values";

const fits = (value: StepValue, { type }: Slot): boolean =>
  value.type === type || registersOf(value.type).join() === registersOf(type).join();

export class Passing {
  constructor(
    private readonly scope: Scope,
    private readonly values: ValueWriter,
  ) {}

  /** The callees have the same parameters, but may need different ones. */
  sendArguments(given: readonly StepValue[], callees: readonly Procedure[]): void {
    const { unknowns } = this.scope.plan;
    const parameters = callees[0]?.parameters ?? [];
    const offsets = passingOffsets(parameters);
    parameters.forEach((parameter, index) => {
      const receivers = callees.map((callee) => callee.parameters[index]).filter((slot) => slot?.relevance);
      if (receivers.length === 0) return;
      this.scope.writer.withTemporaries(() => {
        const value: StepValue | undefined = given[index];
        const written = value && fits(value, parameter) ? this.values.fixed(value) : this.missing(parameter);
        this.send(
          offsets[index],
          parameter,
          written,
          receivers.some((slot) => unknowns.mayHold(slot)),
        );
      });
    });
  }

  /** A result always has its mark, since callers differ in whether they look at it. */
  sendResults(): void {
    const { results } = this.scope.procedure;
    const offsets = passingOffsets(results);
    results.forEach((result, index) => {
      if (!result.relevance) return;
      const written = this.values.read(result);
      this.values.watches?.fix(written.terms);
      this.send(offsets[index], result, written, true);
    });
  }

  send(offset: number, { type }: { type: Slot["type"] }, { registers, mark }: Written, withMark: boolean): void {
    const { writer } = this.scope;
    if (withMark) writer.emit(fixedCell("i32", PASSED + offset).set(mark ?? i32.const(0)));
    else this.scope.requireKnown(mark);
    registersOf(type).forEach((kind, index) => writer.emit(fixedCell(kind, PASSED + offset + CELL * (index + 1)).set(registers[index])));
  }

  /** `adjust` may replace a value on its way. */
  receive(slots: readonly Slot[], adjust?: (slot: Slot, written: Written) => Written): void {
    const { scope } = this;
    const offsets = passingOffsets(slots);
    slots.forEach((slot, index) => {
      if (!slot.relevance) return;
      scope.writer.withTemporaries(() => {
        const at = PASSED + offsets[index];
        const registers: Code[] = registersOf(slot.type).map((kind, limb) => fixedCell(kind, at + CELL * (limb + 1)).get);
        const written = { registers, mark: scope.plan.unknowns.mayHold(slot) ? scope.admit(fixedCell("i32", at).get) : undefined };
        this.values.assign(slot, adjust ? adjust(slot, written) : written);
      });
    });
  }

  missing({ type }: Slot, mark: Code = i32.const(ANY_CAUSE)): Written {
    return { registers: zeroOf(type), mark: this.scope.admit(mark) };
  }
}
