// Which registers of a procedure must outlive a suspension, and when the others are free again.
import { canSuspend } from "../slice/effects";
import type { Slice } from "../slice/slice";
import type { Procedure, Slot, Step, StepValue } from "../steps/model";
import { forEachRegister } from "../steps/values";
import { listsIn, neededValues, resultsOf } from "../steps/walk";

export class Lifetimes {
  /** Any other is set once, and used only before the next suspension, in the same round of a loop. */
  readonly lasting = new Set<Slot>();
  /** The position of the last step that reads it. */
  readonly lastUse = new Map<Slot, number>();
  /** The step that sets a register before any use, if nothing needs it once that step's list has ended. */
  readonly births = new Map<Slot, { step: Step; scope: { open: boolean } }>();
  private readonly definitions = new Map<Slot, { stretch: number; scope: { open: boolean } }>();
  private stretch = 0;
  private position = 0;

  constructor(
    procedure: Procedure,
    private readonly slice: Slice,
  ) {
    for (const register of [...procedure.parameters, ...procedure.results]) if (register.relevance) this.lasting.add(register);
    this.scan(procedure.body);
    for (const register of [...procedure.parameters, ...procedure.results]) this.births.delete(register);
  }

  private scan(steps: Step[], last?: StepValue): void {
    const scope = { open: true };
    for (const step of steps) {
      this.position = step.position;
      if (step.kind === "loop") {
        for (const list of listsIn(step)) {
          this.stretch++;
          this.scan(list, list === step.test ? step.condition : undefined);
        }
        this.stretch++;
        continue;
      }
      if (canSuspend(step, this.slice)) this.stretch++;
      for (const value of neededValues(step)) forEachRegister(value, this.use);
      for (const register of resultsOf(step)) if (register.relevance) this.define(register, step, scope);
      for (const list of listsIn(step)) this.scan(list);
    }
    if (last) forEachRegister(last, this.use);
    scope.open = false;
  }

  private define(register: Slot, step: Step, scope: { open: boolean }): void {
    if (this.lastUse.has(register)) this.lasting.add(register);
    else this.births.set(register, { step, scope });
    this.lastUse.set(register, this.position);
    this.definitions.set(register, { stretch: this.stretch, scope });
  }

  private readonly use = (register: Slot): void => {
    const definition = this.definitions.get(register);
    if (!this.births.get(register)?.scope.open) this.births.delete(register);
    if (definition?.stretch !== this.stretch || !definition.scope.open) this.lasting.add(register);
    this.lastUse.set(register, this.position);
  };
}
