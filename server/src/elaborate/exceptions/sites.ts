// A function is first written as if nothing were ever caught: `throw` ends the program, and a handler is a branch that is
// never taken. These notes beside its statements are what `unwinding.ts` needs to rewrite it, in the few programs that do catch.
import type { Label, Statement, Variable } from "../../ir/code";
import type * as ast from "../../syntax/ast";
import { type Context, emit } from "../core/context";
import type { Cleanup, CppType, Frame, Scope } from "../core/model";

export interface ThrowSite {
  /** Absent in `throw;`. It is elaborated only if the exception can be caught. */
  operand?: ast.Expression;
  scope: Scope;
  frame: Frame;
  unit: string;
}

export interface Handler {
  /** Absent for `catch (...)`. */
  type?: CppType;
  /** The reference to the exception, which the first statement of `body` declares. */
  caught?: Variable;
  body: Statement[];
}

export interface TryBlock {
  label: Label;
  body: Statement[];
  /** The objects that were alive at `try`. */
  pending: Cleanup[];
  handlers: Handler[];
}

export const throwSites = new WeakMap<Statement, ThrowSite>();
export const tryBlocks = new WeakMap<Statement, TryBlock>();
/** By the `if` that holds the handler. */
export const handlerBranches = new WeakMap<Statement, { block: TryBlock; handler: Handler }>();
/** What an exception out of a statement has to destroy, outermost first. */
export const pendingCleanups = new WeakMap<Statement, Cleanup[]>();
/** By the statement that completes it: an element or argument that waits in a temporary until a later statement takes it. */
export const waitingValues = new WeakMap<Statement, Cleanup>();

/** Emits a call or a `throw`. */
export function emitThrowing(cx: Context, statement: Statement): void {
  const { cleanups, temporaries } = cx.frame;
  if (cleanups.length + temporaries.length > 0) pendingCleanups.set(statement, cleanups.concat(temporaries));
  emit(cx, statement);
}

export function emitThrow(cx: Context, { operand, span }: Extract<ast.Expression, { kind: "throw" }>, scope: Scope): void {
  const statement: Statement = { kind: "exit", failure: true, span };
  throwSites.set(statement, { operand, scope, frame: cx.frame, unit: cx.unit });
  emitThrowing(cx, statement);
}
