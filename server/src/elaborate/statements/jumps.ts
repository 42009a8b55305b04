// Scopes, and the jumps that leave them, with the destructors that each must run.
import type { Span } from "../../base/span";
import type { Expression, Label, Statement, Variable } from "../../ir/code";
import type * as ast from "../../syntax/ast";
import { asValue, conversion, convert } from "../calls/conversions";
import { type Context, emit, emitInto, skipDesign } from "../core/context";
import type { CppType, JumpTarget, Operand, Scope } from "../core/model";
import { classOf, decayed, DECLTYPE_AUTO, unqualified, VOID } from "../core/types";
import { deduceAuto } from "../objects/deduce-type";
import { fullExpression, runCleanups } from "../objects/lifetime";
import { noticesRelocation } from "../objects/properties";
import { contents, snapshot } from "../objects/values";
import { forEachNode } from "../../syntax/walk";
import { lastId } from "../core/scope";
import { asChosenReference } from "../calls/library-results";

export function endsInJump(statements: Statement[]): boolean {
  const kind = statements.at(-1)?.kind;
  return kind === "break" || kind === "return" || kind === "exit";
}

/** Runs `action`, then destroys the variables that it declared. */
export function scoped(cx: Context, action: () => void): void {
  const { frame } = cx;
  const depth = frame.cleanups.length;
  action();
  const declared = frame.cleanups.splice(depth);
  if (!endsInJump(frame.out)) runCleanups(cx, declared);
}

/** Runs `action` with a place to jump to at its end. A block is emitted only if something jumps. */
export function withTarget(cx: Context, key: string, purpose: Label["purpose"], span: Span, action: () => void): void {
  const { targets, cleanups } = cx.frame;
  const outer = targets.get(key);
  const target: JumpTarget = { label: { purpose }, depth: cleanups.length, used: false };
  const body: Statement[] = [];
  targets.set(key, target);
  try {
    emitInto(cx, body, action);
  } finally {
    if (outer) targets.set(key, outer);
    else targets.delete(key);
  }
  if (target.used) emit(cx, { kind: "block", label: target.label, body, span });
  else for (const statement of body) emit(cx, statement);
}

export function jump(cx: Context, key: string, span: Span): void {
  const target = cx.frame.targets.get(key);
  if (!target) return skipDesign(cx, "unsupported", "This goto leads into a block, which is not modelled.", span);
  target.used = true;
  runCleanups(cx, cx.frame.cleanups.slice(target.depth));
  if (target.before) emit(cx, { ...target.before, span });
  emit(cx, { kind: "break", label: target.label, span });
}

function resultType(cx: Context, operand: Operand | undefined): CppType {
  const { definition } = cx.frame;
  if (!definition) return VOID;
  const declared = definition.instance.result;
  definition.result ??= !operand || asValue(cx, operand).type === VOID ? VOID : deduceAuto(cx, declared, operand);
  return definition.result;
}

/** As g++ decides it: the variable belongs to the outermost block, and every `return` names it. */
function isBuiltAsResult({ frame }: Context, { name, storage }: Variable): boolean {
  const body = frame.definition?.source;
  if (storage === "parameter" || body?.kind !== "block") return false;
  let isAlwaysReturned = true;
  forEachNode(body, (node) => {
    if (node.kind === "return") isAlwaysReturned &&= node.value?.kind === "name" && lastId(node.value.name) === name;
  });
  const declarations = body.statements.flatMap((statement) => (statement.kind === "declaration" ? statement.declarations : []));
  return isAlwaysReturned && declarations.some((each) => each.kind === "variable" && lastId(each.name) === name);
}

export function returnStatement(cx: Context, node: ast.Expression | undefined, scope: Scope, span: Span): void {
  let cleanups = cx.frame.cleanups;
  const settle = (value: Expression | undefined): Expression | undefined => value && snapshot(cx, value, span);
  const value = fullExpression(
    cx,
    () => {
      const { definition } = cx.frame;
      if (node && definition?.instance.result === DECLTYPE_AUTO) definition.result ??= cx.decltype(node, scope);
      const operand = node && cx.operand(node, scope);
      const type = unqualified(resultType(cx, operand));
      if (!operand || type === VOID) return undefined;
      if (type.kind === "reference") return convert(cx, asChosenReference(cx, operand), type);
      const place = operand.kind === "value" && operand.category === "lvalue" ? operand.place : undefined;
      const isOwn = place?.kind === "variable" && place.variable.storage !== "global" && node?.kind === "name";
      if (!isOwn || operand.kind !== "value") return convert(cx, operand, type);
      const moved: Operand = { ...operand, category: "xvalue", place };
      if (decayed(operand.type) !== type) return convert(cx, classOf(operand.type) && conversion(cx, moved, type) ? moved : operand, type);
      if (noticesRelocation(cx, type) && !isBuiltAsResult(cx, place.variable)) return convert(cx, moved, type);
      // A local that is returned moves out, so it is neither copied nor destroyed.
      cleanups = cleanups.filter((cleanup) => cleanup.place.kind !== "variable" || cleanup.place.variable !== place.variable);
      return contents(cx, operand);
    },
    settle,
  );
  const returned = cleanups.length > 0 ? settle(value) : value;
  runCleanups(cx, cleanups);
  emit(cx, { kind: "return", value: returned, span });
}
