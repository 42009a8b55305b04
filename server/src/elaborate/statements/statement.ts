// Elaborates statements into the current frame.
import type { Span } from "../../base/span";
import type { Expression, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { convert, condition as toCondition } from "../calls/conversions";
import { evaluated } from "../constants/constants";
import { NotConstant } from "../constants/memory";
import { type Context, emit, emitInto, skipDesign } from "../core/context";
import type { CppType, Scope, CppValue } from "../core/model";
import { addEntity, newScope } from "../core/scope";
import { constOf, decayed, isType, referenceTo } from "../core/types";
import { type Handler, handlerBranches, type TryBlock, tryBlocks } from "../exceptions/sites";
import { scalarValue } from "../expressions/builtin-operators";
import { discard, elaborateValue } from "../expressions/expression";
import { isIntrinsic } from "../expressions/intrinsics";
import { binaryOperator } from "../expressions/operators";
import { roleOf } from "../objects/classes";
import { lower } from "../objects/layout";
import { fullExpression, runCleanups } from "../objects/lifetime";
import { contents, newVariable, prvalue, snapshot, unknownValue, voidValue } from "../objects/values";
import { localFor } from "./globals";
import { noteException } from "../refusals/conduct";
import { jump, returnStatement, scoped, withTarget } from "./jumps";
import { withLabels } from "./labels";
import { copyOfLocal, declareInBlock, declareLocal } from "./locals";
import { rewriteRangeFor } from "./range-for";
import { guarded } from "./recovery";
import { asThread } from "./sections";

type Node<K extends ast.Statement["kind"]> = Extract<ast.Statement, { kind: K }>;

function conditionValue(cx: Context, node: ast.Condition, scope: Scope): CppValue {
  return node.kind === "variable"
    ? (declareLocal(cx, node, scope)?.value ?? unknownValue(cx, "a condition", node.span))
    : elaborateValue(cx, node, scope);
}

function test(cx: Context, node: ast.Condition, scope: Scope): Expression {
  return fullExpression(
    cx,
    () => toCondition(cx, conditionValue(cx, node, scope)),
    (value) => snapshot(cx, value, node.span),
  );
}

function inBlock(cx: Context, node: ast.Statement, outer: Scope): void {
  scoped(cx, () => elaborateStatements(cx, node.kind === "block" && !node.attributes ? node.statements : [node], newScope("block", outer)));
}

function branch(cx: Context, node: ast.Statement | undefined, scope: Scope): Statement[] {
  const statements: Statement[] = [];
  if (node) emitInto(cx, statements, () => inBlock(cx, node, scope));
  return statements;
}

function ifStatement(cx: Context, node: Node<"if">, scope: Scope): void {
  if (!node.constexpr) {
    const condition = test(cx, node.condition, scope);
    return emit(cx, { kind: "if", condition, then: branch(cx, node.then, scope), else: branch(cx, node.else, scope), span: node.span });
  }
  const truth = evaluated(cx, node.span, () => toCondition(cx, conditionValue(cx, node.condition, scope)));
  if (truth instanceof NotConstant || truth.kind !== "constant") {
    return skipDesign(
      cx,
      "unsupported",
      "The condition of this `if constexpr` could not be evaluated, so both branches are left out.",
      node.condition.span,
    );
  }
  const taken = truth.value ? node.then : node.else;
  if (taken) inBlock(cx, taken, scope);
}

function markCounters(cx: Context, head: Scope): void {
  for (const [entity] of head.names.values()) {
    const place = entity?.kind === "local" && entity.value.category === "lvalue" ? entity.value.place : undefined;
    if (place?.kind === "variable") cx.readOnly.add(place.variable);
  }
}

function loopStatement(cx: Context, node: Node<"for" | "do">, scope: Scope): void {
  const { span, head } = node;
  if (node.kind === "for") markCounters(cx, scope);
  const attributes = cx.attributes(node.attributes ?? [], scope, { subject: "loop", name: "", span: head });
  withTarget(cx, "break", "break", span, () => {
    const [testing, body, step]: Statement[][] = [[], [], []];
    const written = node.condition;
    const condition = written ? emitInto(cx, testing, () => test(cx, written, scope)) : fold.TRUE;
    // A variable that the condition declares dies after each step, and with the loop's scope after the last test or a `break`.
    const exit = cx.frame.targets.get("break");
    const declared = cx.frame.cleanups.slice(exit?.depth);
    if (exit) exit.depth += declared.length;
    emitInto(cx, body, () => withTarget(cx, "continue", "continue", span, () => inBlock(cx, node.body, scope)));
    const next = node.kind === "for" ? node.step : undefined;
    if (next) emitInto(cx, step, () => fullExpression(cx, () => discard(cx, next, scope)));
    emitInto(cx, step, () => runCleanups(cx, declared));
    // `do {...} while (0)` is how macros spell a block.
    if (node.kind === "do" && testing.length === 0 && condition.kind === "constant" && !condition.value)
      return body.forEach((statement) => emit(cx, statement));
    emit(cx, { kind: "loop", test: testing, condition, body, step, bodyFirst: node.kind === "do", attributes, head, span });
  });
}

function fallsThrough(statements: ast.Statement[]): boolean {
  const last = statements.at(-1);
  return last?.kind === "block" ? fallsThrough(last.statements) : !last || !["break", "continue", "return", "goto"].includes(last.kind);
}

/** Each case becomes an `if` on its own label and on those that fall through to it. */
function switchStatement(cx: Context, node: Node<"switch">, scope: Scope): void {
  const { span } = node;
  const written = conditionValue(cx, node.condition, scope);
  const read = scalarValue(cx, written) ?? written;
  const subject = prvalue(read.type, snapshot(cx, contents(cx, read), span), read.span);
  const compared = (operator: string, value: ast.Expression): Expression =>
    toCondition(cx, binaryOperator(cx, operator, subject, elaborateValue(cx, value, scope), scope, span));
  const matches = node.cases.map(
    ({ value, last }) => value && (last ? fold.logical("&&", compared(">=", value), compared("<=", last)) : compared("==", value)),
  );
  const anyOf = (tests: (Expression | undefined)[]): Expression => {
    if (tests.length < 2) return tests[0] ?? fold.FALSE;
    return fold.logical("||", anyOf(tests.slice(0, tests.length >> 1)), anyOf(tests.slice(tests.length >> 1)));
  };
  withTarget(cx, "break", "break", span, () => {
    let first = 0;
    node.cases.forEach(({ statements }, index) => {
      const then: Statement[] = [];
      emitInto(cx, then, () => scoped(cx, () => elaborateStatements(cx, statements, scope)));
      const reaching = matches.slice(first, index + 1).map((match) => match ?? fold.unary("!", anyOf(matches)));
      if (then.length > 0) emit(cx, { kind: "if", condition: anyOf(reaching), then, else: [], span });
      if (!fallsThrough(statements)) first = index + 1;
    });
  });
}

function handlerOf(cx: Context, { parameter, body }: Node<"try">["handlers"][number], outer: Scope): Handler {
  const scope = newScope("block", outer);
  const handler: Handler = { type: parameter && cx.type(parameter.type, outer), body: [] };
  const bind = (name: string, type: CppType, span: Span): void => {
    const reference = type.kind === "reference" ? type : referenceTo(constOf(cx, type));
    const variable = (handler.caught = newVariable(name, lower(cx, reference), "local", span));
    emit(cx, { kind: "declare", variable, value: fold.zero(variable.type), span });
    const local = localFor(variable, reference, cx.frame);
    addEntity(scope, name, type.kind === "reference" ? local : copyOfLocal(cx, local, type));
  };
  emitInto(cx, handler.body, () =>
    scoped(cx, () => {
      if (parameter?.name && handler.type) bind(parameter.name, handler.type, parameter.span);
      inBlock(cx, body, scope);
    }),
  );
  return handler;
}

/** See `exceptions/sites.ts`. A handler's pipe calls connect even if it never runs. */
function tryStatement(cx: Context, node: Node<"try">, scope: Scope): void {
  const block: TryBlock = { label: { purpose: "goto" }, pending: [...cx.frame.cleanups], body: branch(cx, node.body, scope), handlers: [] };
  const statement: Statement = { kind: "block", label: block.label, body: block.body, span: node.span };
  tryBlocks.set(statement, block);
  emit(cx, statement);
  for (const written of node.handlers) {
    const handler = handlerOf(cx, written, scope);
    const never: Statement = { kind: "if", condition: fold.FALSE, then: handler.body, else: [], span: written.body.span };
    block.handlers.push(handler);
    handlerBranches.set(never, { block, handler });
    if (handler.body.length > 0) emit(cx, never);
  }
}

/** For `a * b;`: whether `a` is a type. A name that is not known is taken for one. */
function startsWithType(cx: Context, [first]: ast.Declaration[], scope: Scope, otherwise: ast.Expression): boolean {
  let core = first?.kind === "variable" ? first.type : undefined;
  while (core && "inner" in core) core = core.inner;
  if (core?.kind !== "named") return true;
  if (isIntrinsic(core.name.parts[0].id)) return false;
  const meaning = cx.meaning(core.name, scope);
  if (meaning.kind !== "argument") return false;
  return meaning.argument.kind === "unknown" ? otherwise.kind !== "call" : isType(meaning.argument) || meaning.argument.kind === "template";
}

function expressionStatement(cx: Context, node: ast.Expression, scope: Scope): void {
  const owner =
    node.kind === "name" && node.name.parts.length > 1
      ? cx.meaning({ ...node.name, parts: node.name.parts.slice(0, -1) }, scope)
      : undefined;
  if (owner?.kind === "argument" && isType(owner.argument) && roleOf(cx, owner.argument) === "pipe") {
    return skipDesign(cx, "syntax", "This pipe call is unfinished, so it is left out.", node.span);
  }
  fullExpression(cx, () => discard(cx, node, scope));
}

function withInit(cx: Context, init: ast.Statement | undefined, outer: Scope, action: (scope: Scope) => void): void {
  const scope = newScope("block", outer);
  scoped(cx, () => {
    if (init) elaborateStatement(cx, init, scope);
    action(scope);
  });
}

function elaborateStatement(cx: Context, node: ast.Statement, scope: Scope): void {
  const section = asThread(node);
  if (section) return void declareLocal(cx, section, scope);
  const isLoop = node.kind === "for" || node.kind === "do" || node.kind === "rangeFor";
  if (node.attributes && !isLoop) cx.attributes(node.attributes, scope, { subject: "statement", name: "", span: node.span });
  switch (node.kind) {
    case "block":
      return scoped(cx, () => elaborateStatements(cx, node.statements, newScope("block", scope)));
    case "expression":
      return expressionStatement(cx, node.expression, scope);
    case "declaration":
      if (node.otherwise && !startsWithType(cx, node.declarations, scope, node.otherwise))
        return expressionStatement(cx, node.otherwise, scope);
      return node.declarations.forEach((declaration) => declareInBlock(cx, declaration, scope));
    case "if":
      return withInit(cx, node.init, scope, (inner) => ifStatement(cx, node, inner));
    case "for":
      return withInit(cx, node.init, scope, (inner) => loopStatement(cx, node, inner));
    case "do":
      return loopStatement(cx, node, scope);
    case "rangeFor":
      return withInit(cx, node.init, scope, (inner) => elaborateStatement(cx, rewriteRangeFor(cx, node, inner), inner));
    case "switch":
      return withInit(cx, node.init, scope, (inner) => switchStatement(cx, node, inner));
    case "return":
      return returnStatement(cx, node.value, scope, node.span);
    case "break":
    case "continue":
      return jump(cx, node.kind, node.span);
    case "goto":
      return jump(cx, `goto ${node.label}`, node.span);
    case "try":
      noteException(cx, node.span);
      return tryStatement(cx, node, scope);
    case "broken":
      return skipDesign(cx, "syntax", node.message, node.span);
    case "label":
  }
}

export function blockValue(cx: Context, block: ast.Statement, outer: Scope): CppValue {
  const nodes = block.kind === "block" ? block.statements : [block];
  const written = nodes.at(-1);
  // A block that is used for its value does not end with a declaration.
  const last =
    written?.kind === "declaration" && written.otherwise ? { kind: "expression" as const, expression: written.otherwise } : written;
  const scope = newScope("block", outer);
  let result = voidValue(block.span);
  scoped(cx, () => {
    elaborateStatements(cx, last?.kind === "expression" ? nodes.slice(0, -1) : nodes, scope);
    const value = last?.kind === "expression" ? elaborateValue(cx, last.expression, scope) : result;
    const type = decayed(value.type);
    if (type.kind !== "void") result = prvalue(type, snapshot(cx, convert(cx, value, type), block.span), block.span);
  });
  return result;
}

export function elaborateStatements(cx: Context, nodes: ast.Statement[], scope: Scope): void {
  withLabels(cx, nodes, (node) => guarded(cx, node.span, () => elaborateStatement(cx, node, scope)));
}
