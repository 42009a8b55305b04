// Elaborates an expression: its effects go to the current frame, and its value is returned.
import { inLibrary, type Span } from "../../base/span";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { asValue } from "../calls/conversions";
import { memberAccessor } from "../calls/thunks";
import { type Context, DEPENDENT } from "../core/context";
import type { Braces, Operand, Scope, CppValue } from "../core/model";
import { simpleName } from "../core/scope";
import { BOOL, CHAR, classOf, constOf, isType, NULLPTR, NUMBERS, pointerTo, SIZE } from "../core/types";
import { cannotThrow } from "../exceptions/noexcept";
import { emitThrow } from "../exceptions/sites";
import { operandList } from "../objects/initialization";
import { lower } from "../objects/layout";
import { isNumeric } from "../objects/numbers";
import { fixedAt } from "../objects/sequence";
import { boolValue, glvalue, placeOf, prvalue, rvalue, snapshot, unknownValue, voidValue } from "../objects/values";
import { expand, findPack } from "../templates/packs";
import { deleteExpression, newExpression } from "./allocation";
import { conditionalOperator, logicalOperator } from "./branches";
import { callExpression, callThroughMember } from "./calls";
import { functionalCast, writtenCast } from "./casts";
import { lambda } from "./lambdas";
import { characterLiteral, literalAsArray, numberLiteral } from "./literals";
import { memberMeaning, objectOf, operandFor, thisObject, thisPointer } from "./names";
import {
  binaryOperator,
  callOperator,
  COMPOUND_ASSIGNMENTS,
  dereference,
  increment,
  overloadsLogic,
  subscript,
  unaryOperator,
} from "./operators";
import { sizeOf, typeIdOf } from "./queries";
import { requirementsHold } from "./requires";
import { noteException, noteTypeId } from "../refusals/conduct";
import { asChosenReference } from "../calls/library-results";

type Node<K extends ast.Expression["kind"]> = Extract<ast.Expression, { kind: K }>;

/** Keeps the expressions of a long chain shallow. */
const TERMS_PER_TEMPORARY = 32;
/** The user's, or one of `<chrono>` and `<complex>`. */
const LITERAL_SUFFIX = /_|(?:[mun]?s|min|h|i[fl]?)$/;
const PREFIX_OPERATORS = new Set(["+", "-", "*", "&"]);

export function elaborateValue(cx: Context, node: ast.Expression, scope: Scope): CppValue {
  return asValue(cx, elaborateOperand(cx, node, scope));
}

/** Elaborates an expression for its effects alone. */
export function discard(cx: Context, node: ast.Expression, scope: Scope): void {
  const operand = node.kind === "postfix" ? prefixIfPlain(cx, node, scope) : elaborateOperand(cx, node, scope);
  drop(cx, operand);
}

function drop(cx: Context, operand: Operand): void {
  if (operand.kind === "value" && operand.category === "prvalue" && classOf(operand.type)) placeOf(cx, operand);
}

/** `i++` whose value nobody uses needs no copy of `i`. */
function prefixIfPlain(cx: Context, { operator, operand, span }: Node<"postfix">, scope: Scope): CppValue {
  const value = elaborateValue(cx, operand, scope);
  return increment(cx, operator, value, lower(cx, value.type).kind === "record", scope, span);
}

function comma(cx: Context, left: Operand, elaborateRight: () => Operand, scope: Scope, span: Span): Operand {
  // `decltype(&T::f, true)` asks whether `f` is one function.
  if (left.kind === "functions" && cx.strict) asValue(cx, left);
  const held = left.kind === "value" && classOf(left.type) ? glvalue(cx, left) : undefined;
  const right = elaborateRight();
  return (held && callOperator(cx, ",", [held, right], scope, span)) ?? right;
}

function combine(cx: Context, operator: string, left: () => Operand, right: () => Operand, scope: Scope, span: Span): Operand {
  if (operator === "&&" || operator === "||") {
    const first = left();
    const isOverloaded = first.kind === "value" && overloadsLogic(cx, operator, first, scope);
    if (!isOverloaded) return logicalOperator(cx, operator, first, right, span);
    const second = right();
    return callOperator(cx, operator, [first, second], scope, span) ?? logicalOperator(cx, operator, first, () => second, span);
  }
  if (operator === ",") return comma(cx, left(), right, scope, span);
  // The right side of an assignment runs first.
  const isAssignment = operator === "=" || COMPOUND_ASSIGNMENTS.has(operator);
  const earlier = isAssignment ? right() : left();
  const position = cx.frame.out.length;
  const later = isAssignment ? left() : right();
  const isRead = position < cx.frame.out.length && earlier.kind === "value" && (isAssignment || operator === "<<" || operator === ">>");
  const fixed = fixedAt(cx, isRead && isNumeric(cx, earlier.type) ? rvalue(cx, earlier) : earlier, position);
  return isAssignment ? binaryOperator(cx, operator, later, fixed, scope, span) : binaryOperator(cx, operator, fixed, later, scope, span);
}

/** The parser reads `(T) -x * y` as a subtraction; with a type in the parentheses, it is a cast of `-x`. */
function asCast(cx: Context, node: Node<"binary">, scope: Scope): ast.Expression | undefined {
  if (!PREFIX_OPERATORS.has(node.operator) || (node.left.kind !== "binary" && node.left.kind !== "parenthesized")) return undefined;
  const replaceLast = (left: ast.Expression, make: (type: ast.TypeNode) => ast.Expression): ast.Expression | undefined => {
    if (left.kind === "binary") {
      const right = replaceLast(left.right, make);
      return right && { ...left, right };
    }
    if (left.kind !== "parenthesized" || left.inner.kind !== "name") return undefined;
    const meaning = cx.meaning(left.inner.name, scope);
    const namesType =
      meaning.kind === "argument" && isType(meaning.argument) && meaning.argument.kind !== "unknown" && !meaning.argument.dependent;
    return namesType ? make({ kind: "named", name: left.inner.name, elaborated: false }) : undefined;
  };
  const castFirst = (right: ast.Expression, type: ast.TypeNode): ast.Expression => {
    if (right.kind === "binary") return { ...right, left: castFirst(right.left, type) };
    return {
      kind: "cast",
      style: "c",
      type,
      operand: { kind: "unary", operator: node.operator as "+", operand: right, span: right.span },
      span: node.span,
    };
  };
  return replaceLast(node.left, (type) => castFirst(node.right, type));
}

function binary(cx: Context, node: Node<"binary">, scope: Scope): Operand {
  if (node.operator === ".*" || node.operator === "->*") return callThroughMember(cx, node, [], scope);
  const reread = asCast(cx, node, scope);
  if (reread) return elaborateOperand(cx, reread, scope);
  const { left, operator, right } = node;
  // The grammar groups commas to the right.
  if (operator === "," && right.kind === "binary" && right.operator === ",")
    return binary(cx, { ...node, left: { ...node, right: right.left }, right: right.right }, scope);
  const first = (): Operand =>
    operator === "," && left.kind === "postfix" ? prefixIfPlain(cx, left, scope) : elaborateOperand(cx, left, scope);
  return combine(cx, operator, first, () => elaborateOperand(cx, right, scope), scope, node.span);
}

function chain(cx: Context, { first, links, span }: Node<"chain">, scope: Scope): Operand {
  return links.reduce(
    (sofar, { operator, operand }, index): Operand => {
      const result = combine(
        cx,
        operator,
        () => sofar,
        () => elaborateOperand(cx, operand, scope),
        scope,
        span,
      );
      const isDue =
        index % TERMS_PER_TEMPORARY === TERMS_PER_TEMPORARY - 1 &&
        result.kind === "value" &&
        result.category === "prvalue" &&
        isNumeric(cx, result.type);
      return isDue ? prvalue(result.type, snapshot(cx, result.expression, span), span) : result;
    },
    elaborateOperand(cx, first, scope),
  );
}

function foldExpression(cx: Context, { operator, left, right, span }: Node<"fold">, scope: Scope): Operand {
  const leftScopes = left && expand(left, scope);
  const pattern = leftScopes ? left : right;
  const expansions = leftScopes ?? (right && expand(right, scope));
  if (!pattern || !expansions) return unknownValue(cx, "a fold over a pack that is not known", span);
  if (expansions.some(({ open }) => open)) throw DEPENDENT;
  const terms = expansions.map((expansion) => (): Operand => elaborateOperand(cx, pattern, expansion.scope));
  const initial = leftScopes ? right : left;
  if (initial) terms[leftScopes ? "push" : "unshift"](() => elaborateOperand(cx, initial, scope));
  if (terms.length === 0) return operator === "," ? voidValue(span) : boolValue(operator === "&&", span);
  // These three group either way, and a loop keeps a long fold off the stack.
  if (!leftScopes || [",", "&&", "||"].includes(operator)) {
    return terms.slice(1).reduce((sofar, term) => combine(cx, operator, () => sofar, term, scope, span), terms[0]());
  }
  return terms
    .map((term) => term())
    .reduceRight((sofar, term) =>
      combine(
        cx,
        operator,
        () => term,
        () => sofar,
        scope,
        span,
      ),
    );
}

function sizeOfPack(cx: Context, { name, span }: Node<"sizeofPack">, scope: Scope): CppValue {
  const items = findPack(name, scope);
  if (items?.some((item) => item.kind === "argument" && item.argument.kind === "expansion")) throw DEPENDENT;
  return items ? prvalue(SIZE, fold.constant(items.length, ir.SIZE), span) : unknownValue(cx, `sizeof...(${name})`, span, SIZE);
}

function braces(cx: Context, nodes: ast.Expression[], scope: Scope, span: Span): Braces {
  const elements = operandList(
    cx,
    nodes.map((node) => (node.kind === "designated" ? node.value : node)),
    scope,
    true,
  );
  return { kind: "braces", elements, designators: nodes.map((node) => (node.kind === "designated" ? node.field : undefined)), span };
}

function unary(cx: Context, { operator, operand: node, span }: Node<"unary">, scope: Scope): Operand {
  const named = operator === "&" && node.kind === "name" && node.name.parts.length > 1 ? cx.meaning(node.name, scope) : undefined;
  const accessor = named?.kind === "field" ? memberAccessor(cx, named, span) : undefined;
  if (accessor) return accessor;
  const operand = elaborateOperand(cx, node, scope);
  if (operand.kind === "functions" && operator === "&") return operand;
  const value = asValue(cx, operator === "&" ? asChosenReference(cx, operand) : operand);
  if (operator === "++" || operator === "--") return increment(cx, operator, value, false, scope, span);
  const address = operator === "&" && !inLibrary(span) && classOf(value.type) ? callOperator(cx, "&", [value], scope, span) : undefined;
  if (address) return address;
  return operator === "*" ? dereference(cx, value, scope, span) : unaryOperator(cx, operator, value, scope, span);
}

/** `4_KiB` is a call of `operator""_KiB`. */
function userLiteral(cx: Context, { text, span }: Node<"number">, split: number, scope: Scope): CppValue {
  const callee: ast.Expression = { kind: "name", name: simpleName(span, `operator""${text.slice(split)}`), span };
  const digits = text.slice(0, split);
  const suffix = /^(?:0x[\da-f']+|0b[01']+|[\d']+)$/i.test(digits) ? "ull" : "l";
  return callExpression(cx, { kind: "call", callee, arguments: [{ kind: "number", text: digits + suffix, span }], span }, scope);
}

function member(cx: Context, node: Node<"member">, scope: Scope): Operand {
  const object = objectOf(cx, node, scope);
  return operandFor(cx, memberMeaning(cx, object, node.name, scope), node.name, () => object, node.span);
}

export function elaborateOperand(cx: Context, node: ast.Expression, scope: Scope): Operand {
  const { span } = node;
  switch (node.kind) {
    case "name":
      return operandFor(cx, cx.meaning(node.name, scope), node.name, () => thisObject(cx, scope, span), span);
    case "number": {
      const split = node.text.search(LITERAL_SUFFIX);
      return split < 0 ? numberLiteral(cx, node.text, span) : userLiteral(cx, node, split, scope);
    }
    case "character":
      return characterLiteral(cx, node);
    case "wideString":
      return literalAsArray(cx, node.units, NUMBERS[node.type], span);
    case "string":
      return prvalue(pointerTo(constOf(cx, CHAR)), { kind: "string", value: node.value, type: lower(cx, pointerTo(CHAR)) }, span);
    case "boolean":
      return boolValue(node.value, span);
    case "nullptr":
      return prvalue(NULLPTR, fold.zero(lower(cx, NULLPTR)), span);
    case "this":
      return thisPointer(cx, scope, span) ?? unknownValue(cx, "this", span);
    case "parenthesized":
      return elaborateOperand(cx, node.inner, scope);
    case "unary":
      return unary(cx, node, scope);
    case "postfix":
      return increment(cx, node.operator, elaborateValue(cx, node.operand, scope), true, scope, span);
    case "binary":
      return binary(cx, node, scope);
    case "chain":
      return chain(cx, node, scope);
    case "conditional": {
      const arm = (part: ast.Expression) => (): Operand => elaborateOperand(cx, part, scope);
      const test = elaborateOperand(cx, node.condition, scope);
      // GNU's `a ?: b` has the condition for its first arm.
      return conditionalOperator(cx, test, node.whenTrue === node.condition ? () => test : arm(node.whenTrue), arm(node.whenFalse), span);
    }
    case "call":
      return callExpression(cx, node, scope);
    case "member":
      return member(cx, node, scope);
    case "subscript":
      return subscript(cx, elaborateValue(cx, node.object, scope), elaborateOperand(cx, node.index, scope), scope, span);
    case "cast":
      return writtenCast(cx, node, cx.type(node.type, scope), elaborateOperand(cx, node.operand, scope));
    case "construct":
      return functionalCast(
        cx,
        cx.type(node.type, scope),
        node.braced ? [braces(cx, node.arguments, scope, span)] : operandList(cx, node.arguments, scope),
        span,
      );
    case "braces":
      return braces(cx, node.elements, scope, span);
    case "fold":
      return foldExpression(cx, node, scope);
    case "sizeof":
    case "alignof":
      return sizeOf(cx, node, scope);
    case "noexcept": {
      const truth = cannotThrow(cx, () => elaborateOperand(cx, node.operand, scope));
      return truth === undefined ? unknownValue(cx, "noexcept()", span, BOOL) : boolValue(truth, span);
    }
    case "typeid":
      noteTypeId(cx, span);
      return typeIdOf(cx, node, scope);
    case "sizeofPack":
      return sizeOfPack(cx, node, scope);
    case "new":
      return newExpression(cx, node, scope);
    case "delete":
      return deleteExpression(cx, node, scope);
    case "throw":
      noteException(cx, span);
      emitThrow(cx, node, scope);
      return voidValue(span);
    case "lambda":
      return lambda(cx, node, scope);
    case "statements":
      return cx.blockValue(node.block, scope);
    case "requires":
      return boolValue(requirementsHold(cx, node, scope), span);
    default:
      return unknownValue(cx, "an expression that is not modelled", span);
  }
}
