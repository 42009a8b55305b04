// Follows every path through a flat body, carrying a state that is joined where paths meet.
import type { Label, Loop, Statement } from "../../ir/code";
import type { Outline } from "./outline";

export type Decision = Extract<Statement, { kind: "if" | "loop" }>;

/** `step` and `branch` change the state in place, and answer whether the path goes on. */
export interface Domain<State> {
  copy(state: State): State;
  /** Adds `other` to `state`, and answers whether that changed it. */
  join(state: State, other: State): boolean;
  step(statement: Statement, state: State): boolean;
  branch(decision: Decision, taken: boolean, state: State): boolean;
  /** Takes a loop to run at least once unless it is known not to. */
  loopsRun?: boolean;
}

/** The statements that some walks may still visit together. Once it is negative, their results are partial. */
export interface Budget {
  steps: number;
}

export class Walker<State> {
  private readonly exits = new Map<Label, State | undefined>();

  constructor(
    private readonly outline: Outline,
    private readonly domain: Domain<State>,
    private readonly budget: Budget,
  ) {}

  /** Walks from just after `start`, or from the top. Gives the state at the end, if a path gets there. */
  walk(initial: State, start?: Statement): State | undefined {
    if (!start) return this.run(this.outline.body, initial);
    let state: State | undefined = initial;
    for (let at: Statement | undefined = start; at;) {
      const { list, index, parent } = this.outline.positionOf(at);
      state = this.run(list, state, index + 1);
      if (parent?.kind === "block") state = this.endBlock(parent.label, state);
      if (parent?.kind === "loop") state = this.resumeLoop(parent, list, state);
      at = parent;
    }
    return state;
  }

  private merge(state: State | undefined, other: State | undefined): State | undefined {
    if (state && other) this.domain.join(state, other);
    return state ?? other;
  }

  private run(list: Statement[], initial: State | undefined, from = 0): State | undefined {
    let state = initial;
    for (let index = from; state && index < list.length; index++) {
      state = --this.budget.steps < 0 ? undefined : this.statement(list[index], state);
    }
    return state;
  }

  private statement(statement: Statement, state: State): State | undefined {
    switch (statement.kind) {
      case "if": {
        const otherwise = this.take(statement, false, this.domain.copy(state));
        return this.merge(this.run(statement.then, this.take(statement, true, state)), this.run(statement.else, otherwise));
      }
      case "block":
        return this.endBlock(statement.label, this.run(statement.body, state));
      case "break":
        this.exits.set(statement.label, this.merge(this.exits.get(statement.label), state));
        return undefined;
      case "loop":
        return this.enterLoop(statement, state);
      default:
        return this.domain.step(statement, state) && statement.kind !== "exit" ? state : undefined;
    }
  }

  private take(decision: Decision, taken: boolean, state: State | undefined): State | undefined {
    return state && this.domain.branch(decision, taken, state) ? state : undefined;
  }

  private endBlock(label: Label, state: State | undefined): State | undefined {
    const left = this.exits.get(label);
    this.exits.delete(label);
    return this.merge(state, left);
  }

  private round(loop: Loop, state: State | undefined): State | undefined {
    return this.run(loop.step, this.run(loop.body, state));
  }

  /** The first round is kept apart from the others, since it knows where the counter starts. */
  private enterLoop(loop: Loop, state: State): State | undefined {
    if (loop.bodyFirst) return this.repeat(loop, this.round(loop, state));
    const tested = this.run(loop.test, state);
    if (!tested) return undefined;
    const entered = this.take(loop, true, this.domain.copy(tested));
    const skipped = entered && this.domain.loopsRun ? undefined : this.take(loop, false, tested);
    return this.merge(skipped, this.repeat(loop, this.round(loop, entered)));
  }

  private resumeLoop(loop: Loop, from: Statement[], state: State | undefined): State | undefined {
    if (from !== loop.test) return this.repeat(loop, from === loop.body ? this.run(loop.step, state) : state);
    const left = state && this.take(loop, false, this.domain.copy(state));
    return this.merge(left, this.repeat(loop, this.round(loop, this.take(loop, true, state))));
  }

  private repeat(loop: Loop, head: State | undefined): State | undefined {
    let left: State | undefined;
    while (head && --this.budget.steps >= 0) {
      const tested = this.run(loop.test, this.domain.copy(head));
      left = this.merge(left, tested && this.take(loop, false, this.domain.copy(tested)));
      const next = this.round(loop, this.take(loop, true, tested));
      if (!next || !this.domain.join(head, next)) break;
    }
    return left;
  }
}
