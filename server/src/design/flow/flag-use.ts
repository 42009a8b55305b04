import type { PipeCall, Statement } from "../../ir/code";
import { forEachExpression } from "../../ir/walk";
import { storedBy } from "./facts";
import { locationOf, overlap } from "./locations";
import type { Outline } from "./outline";
import { reach } from "./reach";
import { RememberedSearches } from "./remembered";
import type { Budget } from "./walker";

function isFlagDropped(call: PipeCall, outline: Outline, budget: Budget): boolean {
  const flag = call.flag && locationOf(call.flag);
  if (!flag || outline.exposed.has(flag.variable)) return false;
  const overwrites = (statement: Statement): boolean => {
    const stored = statement.kind === "pipe" && statement.flag ? statement.flag : storedBy(statement);
    const location = stored && locationOf(stored);
    return flag.exact && location !== undefined && location.exact && flag.key.startsWith(location.key);
  };
  let loaded = false;
  for (const statement of reach(outline, { from: call, stopsAt: overwrites }, budget)) {
    forEachExpression(statement, (expression) => {
      loaded ||= expression.kind === "load" && overlap(locationOf(expression.place)?.key ?? "-", flag.key);
    });
  }
  return !loaded && budget.steps >= 0;
}

const droppedFlags = new RememberedSearches<boolean>();

/** Whether the flag of a non-blocking call is certainly overwritten or dropped before anything looks at it. */
export function ignoresFlag(call: PipeCall, outline: Outline, budget: Budget): boolean {
  return droppedFlags.outcomeOf(call, outline, budget, () => isFlagDropped(call, outline, budget));
}
