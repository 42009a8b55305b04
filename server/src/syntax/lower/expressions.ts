import type { Expression, ExpressionShape, Initializer, Requirement } from "../ast";
import { fail } from "../failure";
import { child, type Node, requiredChild } from "../grammar";
import { OperatorShape, type Shape, type Word } from "../shape";
import type { Range } from "../tokens/stream";
import { ASSIGNMENTS, CAST_WORDS, DECLTYPE_WORDS } from "../tokens/words";
import { lowerLongExpression } from "./chains";
import { type Context, rangeOf, spanOf, withoutEllipsis } from "./context";
import { lowerLiteral } from "./literals";
import { lazyTable } from "./tables";
import { lowerTypeSpecifier } from "./types";

type Of<Kind extends Expression["kind"]> = Extract<ExpressionShape, { kind: Kind }>;

function placed(context: Context, range: Range, shape: ExpressionShape): Expression {
  const expression = shape as Expression;
  expression.span = spanOf(context, range);
  return expression;
}

export function lowerExpressionTokens(context: Context, range: Range): Expression {
  const { start, end } = range;
  if (start >= end) fail("An expression is missing");
  if (end === start + 1 && context.stream.isLiteral(start)) return placed(context, range, lowerLiteral(context.stream, range));
  const shape = new OperatorShape(context.scanner).add("return", start).addTokens(start, end);
  const { words } = shape;
  if (words.length === 2) return placed(context, range, lowerWord(context, words[1]));
  const long = lowerLongExpression(context, shape, range);
  return long ? placed(context, range, long) : context.expressionNode(shape, context.parse(shape.add(";", end)).children[0]);
}

export function lowerExpressionNode(context: Context, shape: Shape, node: Node): Expression {
  const lowered = node.first === node.last ? lowerWord(context, shape.words[node.first]) : lowerOperation(context, shape, node);
  return placed(context, rangeOf(shape, node), lowered);
}

function lowerOperation(context: Context, shape: Shape, node: Node): ExpressionShape {
  const { stream } = context;
  const operand = (field: string): Expression => context.expressionNode(shape, requiredChild(node, field));
  switch (node.type) {
    case "binary_expression":
    case "assignment_expression":
    case "comma_expression": {
      const { start, end } = shape.words[requiredChild(node, "left").last + 1];
      const operator = end > start + 1 ? ">>" : stream.texts[start];
      const left = operand("left");
      const right = operand("right");
      if (node.type !== "binary_expression" || right.kind !== "binary" || !ASSIGNMENTS.has(right.operator)) {
        return { kind: "binary", operator, left, right };
      }
      // The grammar reads `a.*b = c` as `a.*(b = c)`.
      const assignment = requiredChild(node, "right");
      const target = { start: shape.words[node.first].start, end: shape.words[child(assignment, "left")!.last].end };
      return { ...right, left: placed(context, target, { kind: "binary", operator, left, right: right.left }) };
    }
    case "pointer_expression":
      return lowerPrefix(context, shape.words[node.first], operand("argument"));
    case "conditional_expression": {
      const condition = operand("condition");
      const whenTrue = child(node, "consequence") ? operand("consequence") : condition;
      return { kind: "conditional", condition, whenTrue, whenFalse: operand("alternative") };
    }
    case "call_expression":
      return lowerCall(context, shape, node);
    case "field_expression": {
      const last = shape.words[node.last];
      if (last.kind === "postfix")
        return { kind: "postfix", operator: stream.texts[last.start] as "++" | "--", operand: operand("argument") };
      const arrow = stream.texts[shape.words[node.last - 1].start] === "->";
      if (last.kind !== "name") fail();
      return { kind: "member", object: operand("argument"), arrow, name: context.name(last) };
    }
    case "subscript_expression": {
      const indices = requiredChild(node, "indices").children.map((index) => context.expressionNode(shape, index));
      if (indices.length !== 1) fail();
      return { kind: "subscript", object: operand("argument"), index: indices[0] };
    }
    default:
      return fail();
  }
}

function lowerPrefix(context: Context, word: Word, operand: Expression): ExpressionShape {
  const operator = context.stream.texts[word.start];
  if (word.kind === "cast") {
    const type = context.type(context.stream.inside(word.start));
    if (operand.kind === "braces") return { kind: "construct", type, arguments: operand.elements, braced: true };
    return { kind: "cast", style: "c", type, operand };
  }
  if (operator === "sizeof") return { kind: "sizeof", operand: { expression: operand, expand: false, span: operand.span } };
  if (operator === "delete") return { kind: "delete", operand, array: word.end > word.start + 1 };
  return { kind: "unary", operator: operator as Of<"unary">["operator"], operand };
}

function lowerCall(context: Context, shape: Shape, node: Node): ExpressionShape {
  const { stream } = context;
  const callee = requiredChild(node, "function");
  const values = lowerArguments(context, shape, requiredChild(node, "arguments"));
  if (callee.first === callee.last) {
    const word = shape.words[callee.first];
    const first = stream.texts[word.start];
    if (CAST_WORDS.has(first)) {
      if (values.length !== 1) fail();
      const style = first.slice(0, -"_cast".length) as Of<"cast">["style"];
      return { kind: "cast", style, type: context.type({ start: word.start + 2, end: word.end - 1 }), operand: values[0] };
    }
    if (word.kind === "type" || (DECLTYPE_WORDS.has(first) && stream.after(word.start + 1) === word.end)) {
      return { kind: "construct", type: lowerTypeSpecifier(context, word), arguments: values, braced: false };
    }
  }
  return { kind: "call", callee: context.expressionNode(shape, callee), arguments: values };
}

function lowerArguments(context: Context, shape: Shape, list: Node): Expression[] {
  return list.children.map((argument) => {
    const pattern = context.expressionNode(shape, argument);
    const { start, end } = rangeOf(shape, argument);
    return context.stream.text(end) === "..." ? placed(context, { start, end: end + 1 }, { kind: "expansion", pattern }) : pattern;
  });
}

function lowerWord(context: Context, word: Word): ExpressionShape {
  const { stream } = context;
  switch (word.kind) {
    case "name":
      return { kind: "name", name: context.name(word) };
    case "literal":
      return lowerLiteral(stream, word);
    case "group":
      return lazyTable(stream, word.start) ?? { kind: "braces", elements: context.elements(word.start) };
    case "construct": {
      const open = context.scanner.typeSpecifierEnd(word.start);
      if (open === word.start) fail();
      return {
        kind: "construct",
        type: lowerTypeSpecifier(context, { start: word.start, end: open }),
        arguments: context.elements(open),
        braced: true,
      };
    }
    case "parenthesized": {
      const isStatementExpression = stream.text(word.start + 1) === "{";
      if (isStatementExpression) return { kind: "statements", block: context.block(word.start + 1) };
      return { kind: "parenthesized", inner: context.expression(stream.inside(word.start)) };
    }
    case "fold":
      return lowerFold(context, stream.inside(word.start));
    case "lambda":
      return context.lambda(word);
    case "query":
      return lowerQuery(context, word.start);
    case "new":
      return lowerNew(context, word.start);
    case "throw":
      return {
        kind: "throw",
        ...(word.end > word.start + 1 ? { operand: context.expression({ start: word.start + 1, end: word.end }) } : {}),
      };
    case "requires":
      return lowerRequires(context, word);
    default:
      return fail();
  }
}

export function lowerElements(context: Context, open: number): Expression[] {
  const { stream, scanner } = context;
  return scanner.split(stream.inside(open)).map((range, position) => {
    if (position % 4096 === 4095) context.checkpoint();
    return lowerElement(context, range);
  });
}

function lowerElement(context: Context, range: Range): Expression {
  const { stream } = context;
  if (stream.text(range.start) === "." && stream.isIdentifier(range.start + 1)) {
    const rest = { start: stream.text(range.start + 2) === "=" ? range.start + 3 : range.start + 2, end: range.end };
    const value =
      stream.text(rest.start) === "."
        ? placed(context, rest, { kind: "braces", elements: [context.nested(() => lowerElement(context, rest))] })
        : context.expression(rest);
    return placed(context, range, { kind: "designated", field: stream.texts[range.start + 1], value });
  }
  const { pattern, expand } = withoutEllipsis(context, range);
  const expression = context.expression(pattern);
  return expand ? placed(context, range, { kind: "expansion", pattern: expression }) : expression;
}

/** `open` is a `(` or a `{`. */
export function lowerBracketedInitializer(context: Context, open: number): Initializer {
  return { style: context.stream.text(open) === "(" ? "parentheses" : "braces", arguments: context.elements(open) };
}

function lowerFold(context: Context, { start, end }: Range): ExpressionShape {
  const { stream } = context;
  const dots = context.scanner.foldEllipsis({ start, end });
  const isShift = stream.shifts.has(dots > start ? dots - 2 : dots + 1);
  const width = isShift ? 2 : 1;
  const fold: Of<"fold"> = { kind: "fold", operator: isShift ? ">>" : stream.text(dots > start ? dots - 1 : dots + 1) };
  if (dots > start) fold.left = context.expression({ start, end: dots - width });
  if (dots + 1 < end || dots === start) fold.right = context.expression({ start: dots + 1 + width, end });
  return fold;
}

/** All that inline assembly is known to do is to write its outputs, each of which is like `"=r"(x)`. */
function lowerAssembly(context: Context, { start, end }: Range): ExpressionShape {
  const { stream } = context;
  const unknown = (): Expression => placed(context, { start, end }, { kind: "unknown" });
  let value = unknown();
  for (let index = start; index < end; index = stream.after(index)) {
    if (!/^"[=+]/.test(stream.texts[index]) || stream.text(index + 1) !== "(") continue;
    const left = context.expression(stream.inside(index + 1));
    value = placed(context, { start, end }, { kind: "binary", operator: "=", left, right: value });
  }
  return value;
}

function lowerQuery(context: Context, keyword: number): ExpressionShape {
  const { stream } = context;
  const text = stream.texts[keyword];
  if (stream.text(keyword + 1) === "...") return { kind: "sizeofPack", name: stream.text(keyword + 3) };
  if (text === "noexcept") return { kind: text, operand: context.expression(stream.inside(keyword + 1)) };
  const kind = text === "sizeof" || text === "typeid" ? text : /alignof/i.test(text) ? "alignof" : undefined;
  if (!kind) return text.includes("asm") ? lowerAssembly(context, stream.inside(keyword + 1)) : { kind: "unknown" };
  return { kind, operand: context.templateArgument(stream.inside(keyword + 1)) };
}

function lowerNew(context: Context, keyword: number): ExpressionShape {
  const { stream } = context;
  const { placement, type, brackets, initializer, end } = context.scanner.newExpression(keyword);
  const result: Of<"new"> = { kind: "new", type: context.type(type) };
  const lengths: Range[] = [];
  for (let open = brackets; open < initializer; open = stream.after(open)) lengths.push(stream.inside(open));
  for (const length of lengths.slice(1).reverse()) result.type = { kind: "array", inner: result.type, length: context.expression(length) };
  if (placement) result.placement = context.expression(placement);
  if (initializer < end) result.initializer = lowerBracketedInitializer(context, initializer);
  if (lengths.length > 0) {
    const counted: ExpressionShape = { kind: "number", text: String(result.initializer?.arguments.length ?? 0) };
    result.count = lengths[0].start < lengths[0].end ? context.expression(lengths[0]) : placed(context, lengths[0], counted);
  }
  return result;
}

function lowerRequires(context: Context, { start, end }: Range): ExpressionShape {
  const { stream, scanner } = context;
  if (end === start + 1) fail();
  const hasParameters = stream.text(start + 1) === "(";
  const body = stream.inside(hasParameters ? stream.after(start + 1) : start + 1);
  const requirements = scanner.split(body, ";").map((range): Requirement => {
    const first = stream.text(range.start);
    if (first === "requires") return { kind: "nested", condition: context.expression({ start: range.start + 1, end: range.end }) };
    if (first === "typename" && scanner.typeSpecifierEnd(range.start) === range.end) return { kind: "type", type: context.type(range) };
    if (first !== "{") return { kind: "expression", expression: context.expression(range) };
    const arrow = stream.find("->", range.start, range.end);
    const constrained = arrow < range.end ? { constraint: context.name({ start: arrow + 1, end: range.end }) } : {};
    return { kind: "expression", expression: context.expression(stream.inside(range.start)), ...constrained };
  });
  return { kind: "requires", parameters: hasParameters ? context.parameters(start + 1) : [], requirements };
}
