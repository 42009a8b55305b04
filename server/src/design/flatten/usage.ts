// What can be told of a body's variables without running it.
import { inLibrary } from "../../base/span";
import { forEachAccess, type AccessKind, type AccessVisitor } from "../../ir/accesses";
import type { Statement, Variable } from "../../ir/code";
import { forEachStatement, rootOf } from "../../ir/walk";

export interface Usage {
  /** Stored to after their declaration. */
  assigned: Set<Variable>;
  /** Their address is taken, so a store through any pointer may change them. */
  exposed: Set<Variable>;
  /** It has a `return` that is not its last statement. */
  returnsEarly: boolean;
}

const usages = new WeakMap<Statement[], Usage>();

export function declaredBy(statement: Statement): Variable | undefined {
  return statement.kind === "declare" ? statement.variable : "result" in statement ? statement.result : undefined;
}

export type MentionVisitor = (variable: Variable, how: AccessKind) => void;

/** Leaves out the accesses through pointers. */
export function mentionsOnly(visit: MentionVisitor): AccessVisitor {
  return (place, how) => {
    const root = rootOf(place);
    if (root.kind === "variable") visit(root.variable, how);
  };
}

/** The variables that the statement itself touches, apart from one that it declares. */
export function forEachMention(statement: Statement, visit: MentionVisitor): void {
  forEachAccess(statement, mentionsOnly(visit));
}

export function noteUse(usage: Usage, variable: Variable, how: AccessKind): void {
  if (how !== "load" && variable.storage !== "global") (how === "store" ? usage.assigned : usage.exposed).add(variable);
}

/** Spares `usageOf` a walk that another one has done already. */
export function rememberUsage(body: Statement[], usage: Usage): Usage {
  usages.set(body, usage);
  return usage;
}

export function usageOf(body: Statement[]): Usage {
  const known = usages.get(body);
  if (known) return known;
  const usage: Usage = { assigned: new Set(), exposed: new Set(), returnsEarly: false };
  const declared = new Set<Variable>();
  const note = mentionsOnly((variable, how) => noteUse(usage, variable, how));
  forEachStatement(body, (statement) => {
    const variable = declaredBy(statement);
    if (variable) (declared.has(variable) ? usage.assigned : declared).add(variable);
    if (statement.kind === "return" && statement !== body[body.length - 1]) usage.returnsEarly = true;
    forEachAccess(statement, note);
  });
  return rememberUsage(body, usage);
}

/** A temporary, a local of the prelude, or a closure: nothing that the user thinks of as storage. */
export function isScaffolding(variable: Variable): boolean {
  if (variable.attributes.length > 0) return false;
  if (variable.storage === "temporary" || variable.reference || inLibrary(variable.span)) return true;
  return variable.type.kind === "record" && variable.type.fields.every((field) => field.role === "capture");
}
