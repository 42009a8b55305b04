// Which statements can run after another, on paths whose conditions agree with each other.
import type { Statement } from "../../ir/code";
import { Facts } from "./facts";
import type { Outline } from "./outline";
import { Walker, type Budget } from "./walker";

export interface Search {
  /** Absent for the top of the body. A non-blocking call here is taken to have succeeded. */
  from?: Statement;
  /** Such a statement is reached, but not passed. */
  stopsAt?(statement: Statement): boolean;
  /** Such a non-blocking call always fails. */
  fails?(statement: Statement): boolean;
  loopsRun?: boolean;
  /** What is known at `from`, in place of what the branches around it say. */
  knowing?: Facts;
  /** Is told what is known each time that a statement is reached. */
  onReach?(statement: Statement, facts: Facts): void;
}

/** Branches and loops count as reached when their conditions are evaluated. */
export function reach(outline: Outline, { from, stopsAt, fails, loopsRun, knowing, onReach }: Search, budget: Budget): Set<Statement> {
  const reached = new Set<Statement>();
  const initial = knowing ?? (from ? Facts.before(from, outline) : new Facts(outline));
  if (from) initial.forgetStores(from);
  if (from?.kind === "pipe" && from.flag) initial.setFlag(from.flag, true);
  const step = (statement: Statement, facts: Facts): boolean => {
    reached.add(statement);
    onReach?.(statement, facts);
    facts.apply(statement);
    if (statement.kind === "pipe" && statement.flag && fails?.(statement)) facts.setFlag(statement.flag, false);
    return !stopsAt?.(statement);
  };
  new Walker<Facts>(
    outline,
    {
      copy: (facts) => facts.copy(),
      join: (facts, other) => facts.join(other),
      step,
      branch: (decision, taken, facts) => reached.add(decision) && facts.assume(decision.condition, taken),
      loopsRun,
    },
    budget,
  ).walk(initial, from);
  return reached;
}
