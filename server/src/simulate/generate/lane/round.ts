// One round of a loop in the lane. It is all or nothing: its effects stay in variables, or past the end of a log, until its
// last step is done. So it can be given up anywhere, and is then tried again later, here or by the general code.
import { jumpIf, Locals, op, type Code, type Kind, type Local } from "./wasm";

/** When a step acts: a flag, or nothing if it always does. */
export type Active = Code | undefined;

export const under = (active: Active, condition: Code): Code => (active ? op("i32.and", active, condition) : condition);
export const not = (flag: Code): Code => op("i32.eqz", flag);

export class Round {
  readonly locals = new Locals();
  readonly exit = Symbol();
  /** Run once before all rounds, in each round, at the end of each, and once after the last. */
  readonly prologue: Code[] = [];
  readonly steps: Code[] = [];
  readonly commit: Code[] = [];
  readonly epilogue: Code[] = [];

  /** A variable with that value from this step on. */
  hold(kind: Kind, value: Code, list: Code[] = this.steps): Local {
    const local = this.locals.add(kind);
    list.push(local.set(value));
    return local;
  }

  /** A variable that keeps its value from one whole round to the next. Gives its value at the start of the round too. */
  carry(kind: Kind, initial: Code, save: (value: Code) => Code): Local & { committed: Code } {
    const committed = this.hold(kind, initial, this.prologue);
    const working = this.hold(kind, committed.get, this.prologue);
    this.commit.push(committed.set(working.get));
    this.epilogue.push(save(committed.get));
    return { ...working, committed: committed.get };
  }

  leaveIf(condition: Code): Code {
    return jumpIf(condition, this.exit);
  }
}
