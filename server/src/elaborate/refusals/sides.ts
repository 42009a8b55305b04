import type { Span } from "../../base/span";
import type { Routine } from "../../ir/code";
import type { Program } from "../../ir/program";
import { forEachStatement } from "../../ir/walk";
import { conductOf } from "./conduct";

function reachedFrom(roots: Routine[]): Set<Span> {
  const reached = new Set(roots);
  for (const routine of reached) for (const { callee, folded } of conductOf(routine)?.calls ?? []) if (!folded) reached.add(callee.routine);
  return new Set([...reached].flatMap((routine) => (routine.library ? [] : (conductOf(routine)?.extent ?? []))));
}

/** The whole declarations of the user's functions and lambdas that kernels reach, and of those that `main` reaches. */
export function sidesOf({ routines, main }: Program): { device: Set<Span>; host: Set<Span> } {
  const entries: Routine[] = [];
  for (const { body } of routines) forEachStatement(body, (statement) => "kernel" in statement && entries.push(statement.kernel.entry));
  return { device: reachedFrom(entries), host: reachedFrom(main ? [main] : []) };
}
