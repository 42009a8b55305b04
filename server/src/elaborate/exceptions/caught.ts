// Finds the `throw`s that matter: those that some handler catches and then goes on from.
import { NOWHERE } from "../../base/span";
import type { Routine, Statement } from "../../ir/code";
import { bodiesOf, forEachStatement } from "../../ir/walk";
import { conversion } from "../calls/conversions";
import { unevaluated } from "../constants/constants";
import type { Context } from "../core/context";
import type { CppType } from "../core/model";
import { classOf, decayed } from "../core/types";
import { hasUnknownBase } from "../names/resolve";
import { isPublicBase } from "../objects/classes";
import { libraryType } from "../objects/type-identity";
import { unknownValue } from "../objects/values";
import { type Handler, type ThrowSite, throwSites, type TryBlock } from "./sites";

const DESIGN_STATEMENTS = new Set<Statement["kind"]>(["pipe", "launch", "task", "spawn", "gap"]);

export function concernsDesign(statement: Statement): boolean {
  return DESIGN_STATEMENTS.has(statement.kind) || (statement.kind === "runtime" && ["wait", "waitQueue"].includes(statement.operation));
}

/** All that can run after the body of a `try`, from its handlers on. Absent if it is not here, or is in a loop. */
function statementsAfter(block: TryBlock, statements: Statement[]): Statement[] | undefined {
  for (const [index, statement] of statements.entries()) {
    const inner =
      statement.kind === "loop" ? [] : bodiesOf(statement).map((body) => (body === block.body ? [] : statementsAfter(block, body)));
    const found = inner.find((rest) => rest !== undefined);
    if (found) return [...found, ...statements.slice(index + 1)];
  }
  return undefined;
}

export interface Callees {
  /** The functions whose address is taken. */
  addressed: ReadonlySet<Routine>;
}

export function calleesOf(statement: Statement, { addressed }: Callees): Routine[] {
  if (statement.kind === "call") return [statement.callee];
  return statement.kind === "callIndirect"
    ? [...addressed].filter(({ parameters }) => parameters.length === statement.arguments.length)
    : [];
}

/** Visits the statements, and those of every function that they may call. Gives these functions. */
export function forEachReached(statements: Statement[], callees: Callees, visit: (statement: Statement) => void): Set<Routine> {
  const reached = new Set<Routine>();
  const enter = (statement: Statement): void => {
    visit(statement);
    for (const callee of calleesOf(statement, callees)) reached.add(callee);
  };
  forEachStatement(statements, enter);
  for (const routine of reached) forEachStatement(routine.body, enter);
  return reached;
}

export function inUnitOf<T>(cx: Context, site: ThrowSite, action: () => T): T {
  const { unit } = cx;
  cx.unit = site.unit;
  try {
    return action();
  } finally {
    cx.unit = unit;
  }
}

export function catches(cx: Context, { type }: Handler, thrown: CppType): boolean {
  const wanted = type && decayed(type);
  if (!wanted || wanted === thrown) return true;
  if (wanted.kind === "pointer")
    return thrown.kind === "pointer" && conversion(cx, unknownValue(cx, "", NOWHERE, thrown), wanted) !== undefined;
  const derived = classOf(thrown);
  if (wanted.kind === "class" && derived && isPublicBase(cx, derived, wanted)) return true;
  // The exception classes of libraries that are not modelled all derive from the standard one.
  return wanted === libraryType(cx, "exception") && (thrown.kind === "unknown" || (derived !== undefined && hasUnknownBase(cx, derived)));
}

function alwaysEnds(statements: Statement[], returnEnds: boolean, open: Routine[] = []): boolean {
  for (const statement of statements) {
    if (statement.kind === "exit" || (statement.kind === "return" && returnEnds)) return true;
    if (statement.kind === "if" && [statement.then, statement.else].every((branch) => alwaysEnds(branch, returnEnds, open))) return true;
    const callee = statement.kind === "call" && open.length < 3 ? statement.callee : undefined;
    if (callee && alwaysEnds(callee.body, false, [...open, callee])) return true;
    const own = new Set<unknown>();
    let leaves = false;
    forEachStatement([statement], (inner) => {
      if (inner.kind === "block") own.add(inner.label);
      leaves ||= (inner.kind === "return" && !returnEnds) || (inner.kind === "break" && !own.has(inner.label));
    });
    if (leaves) return false;
  }
  return false;
}

/** The `throw`s with an operand whose exceptions must really travel, each with its type. */
export function caughtThrows(
  cx: Context,
  blocks: ReadonlyMap<TryBlock, Routine | undefined>,
  main: Routine | undefined,
  callees: Callees,
): Map<Statement, CppType> {
  const caught = new Map<Statement, CppType>();
  const matters = (statements: Statement[]): boolean => {
    let found = false;
    forEachReached(statements, callees, (statement) => (found ||= concernsDesign(statement) || caught.has(statement)));
    return found;
  };
  const goesOn = ({ body }: Handler, block: TryBlock, inMain: boolean): boolean => {
    if (alwaysEnds(body, inMain)) return matters(body);
    const rest = inMain && main ? statementsAfter(block, main.body) : undefined;
    return !rest || matters(rest);
  };
  const settled = new Set<Handler>();
  // A handler that only throws something else matters once that is found to be caught.
  for (let before = -1; before < caught.size;) {
    before = caught.size;
    for (const [block, routine] of blocks) {
      const handlers = block.handlers.filter((handler) => !settled.has(handler) && goesOn(handler, block, routine === main));
      if (handlers.length === 0) continue;
      for (const handler of handlers) settled.add(handler);
      forEachReached(block.body, callees, (statement) => {
        const site = statement.kind === "exit" && !caught.has(statement) ? throwSites.get(statement) : undefined;
        const operand = site?.operand;
        const type = site && operand && inUnitOf(cx, site, () => decayed(unevaluated(cx, operand, site.scope).type));
        const first = type && block.handlers.find((handler) => catches(cx, handler, type));
        if (type && first && handlers.includes(first)) caught.set(statement, type);
      });
    }
  }
  return caught;
}
