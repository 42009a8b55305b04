// What can be told of a body's variables without running it.
import { inLibrary } from "../../base/span";
import { forEachAccess, type AccessKind, type AccessVisitor } from "../../ir/accesses";
import type { Place, Statement, Variable } from "../../ir/code";
import { forEachStatement, rootOf } from "../../ir/walk";

export interface Usage {
  /** Stored to after their declaration. */
  assigned: Set<Variable>;
  /** Their address is taken, so a store through any pointer may change them. */
  exposed: Set<Variable>;
  /** Indexed by a value that is no constant. */
  indexed: Set<Variable>;
  globals: Set<Variable>;
  /** How it uses memory that other kernels may reach: through a pointer, or in a `device_global`. */
  outside: Set<AccessKind>;
  /** It has a `return` that is not its last statement. */
  returnsEarly: boolean;
}

const usages = new WeakMap<Statement[], Usage>();

export function declaredBy(statement: Statement): Variable | undefined {
  return statement.kind === "declare" ? statement.variable : "result" in statement ? statement.result : undefined;
}

/** The variables that the statement itself touches, apart from one that it declares and those behind pointers. */
export function forEachMention(statement: Statement, visit: (variable: Variable, how: AccessKind) => void): void {
  forEachAccess(statement, (place, how) => {
    const root = rootOf(place);
    if (root.kind === "variable") visit(root.variable, how);
  });
}

export function emptyUsage(): Usage {
  return { assigned: new Set(), exposed: new Set(), indexed: new Set(), globals: new Set(), outside: new Set(), returnsEarly: false };
}

/** Gives the variable that the place lies in, unless a pointer leads to it. */
export function noteAccess(usage: Usage, place: Place, how: AccessKind): Variable | undefined {
  let root = place;
  let varies = false;
  for (; root.kind !== "variable" && root.kind !== "deref"; root = root.base)
    varies ||= root.kind === "element" && root.index.kind !== "constant";
  if (root.kind === "deref") return void usage.outside.add(how);
  const { variable } = root;
  if (variable.storage === "global") {
    usage.globals.add(variable);
    if (variable.deviceGlobal) usage.outside.add(how);
    return variable;
  }
  if (varies) usage.indexed.add(variable);
  if (how !== "load") (how === "store" ? usage.assigned : usage.exposed).add(variable);
  return variable;
}

/** For the statement's own effects, apart from its accesses. */
export function noteRanges(usage: Usage, { kind }: Statement): void {
  if (kind === "copy") usage.outside.add("load");
  if (kind === "copy" || kind === "fill") usage.outside.add("store");
}

/** Spares `usageOf` a walk that another one has done already. */
export function rememberUsage(body: Statement[], usage: Usage): Usage {
  usages.set(body, usage);
  return usage;
}

export function usageOf(body: Statement[]): Usage {
  const known = usages.get(body);
  if (known) return known;
  const usage = emptyUsage();
  const declared = new Set<Variable>();
  const note: AccessVisitor = (place, how) => noteAccess(usage, place, how);
  forEachStatement(body, (statement) => {
    const variable = declaredBy(statement);
    if (variable) (declared.has(variable) ? usage.assigned : declared).add(variable);
    if (statement.kind === "return" && statement !== body[body.length - 1]) usage.returnsEarly = true;
    noteRanges(usage, statement);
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
