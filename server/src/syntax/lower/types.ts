import type { Span } from "../../base/span";
import type { BuiltinName, Expression, Parameter, TypeNode } from "../ast";
import { fail, optional } from "../failure";
import { child, childOfType, type Node, requiredChild } from "../grammar";
import { DeclarationShape, type Shape } from "../shape";
import type { Range } from "../tokens/stream";
import { BUILTIN_TYPE_WORDS, CLASS_KEYS, DECLTYPE_WORDS, QUALIFIERS } from "../tokens/words";
import { type Context, rangeOf, simpleName } from "./context";

const BEFORE_NOEXCEPT = new Set([...QUALIFIERS, "&", "&&", "mutable", "constexpr", "consteval"]);

export function lowerTypeTokens(context: Context, range: Range): TypeNode {
  if (range.start === range.end) fail("A type is missing");
  if (context.scanner.typeSpecifierEnd(range.start) === range.end) return lowerTypeSpecifier(context, range);
  const shape = new DeclarationShape(context.scanner).add("using", range.start).add("x", range.start).add("=", range.start);
  shape.addTokens(range.start, range.end).add(";", range.end);
  return lowerTypeDescriptor(context, shape, requiredChild(context.parse(shape), "type"));
}

function lowerTypeDescriptor(context: Context, shape: Shape, node: Node): TypeNode {
  return applyDeclarator(context, shape, child(node, "declarator"), lowerBaseType(context, shape, node)).type;
}

/** The specifier of a declaration, parameter or type, with its `const`. */
export function lowerBaseType(context: Context, shape: Shape, owner: Node): TypeNode {
  return qualified(context, shape, owner, lowerTypeSpecifier(context, rangeOf(shape, requiredChild(owner, "type"))));
}

/** The shape spells each qualifier `const`. */
export function qualifiersOf({ stream }: Context, shape: Shape, owner: Node): string[] {
  return owner.children.filter(({ type }) => type === "type_qualifier").map(({ first }) => stream.texts[shape.words[first].start]);
}

function withQualifiers(type: TypeNode, words: string[]): TypeNode {
  const own = type.kind === "const" ? type : undefined;
  const isConst = words.includes("const") || (own !== undefined && own.volatile !== "alone");
  const inner = own?.inner ?? type;
  if (words.includes("volatile") || own?.volatile) return { kind: "const", inner, volatile: isConst ? "too" : "alone" };
  return isConst ? { kind: "const", inner } : type;
}

export function qualified(context: Context, shape: Shape, owner: Node, type: TypeNode): TypeNode {
  return childOfType(owner, "type_qualifier") ? withQualifiers(type, qualifiersOf(context, shape, owner)) : type;
}

export function lowerTypeSpecifier(context: Context, { start, end }: Range): TypeNode {
  const { stream } = context;
  const first = stream.text(start);
  if (BUILTIN_TYPE_WORDS.has(first)) return builtinType(stream.texts.slice(start, end), stream.span(start, end));
  if (stream.text(end - 1) === "auto") {
    return { kind: "auto", decltype: false, ...(end - 1 > start ? { constraint: context.name({ start, end: end - 1 }) } : {}) };
  }
  if (DECLTYPE_WORDS.has(first) && stream.after(start + 1) === end) {
    if (stream.text(start + 2) === "auto" && end === start + 4) return { kind: "auto", decltype: true };
    return { kind: "decltype", expression: context.name({ start, end }).parts[0].decltype ?? fail() };
  }
  const elaborated = CLASS_KEYS.has(first);
  return { kind: "named", name: context.name({ start: elaborated || first === "typename" ? start + 1 : start, end }), elaborated };
}

function builtinType(words: string[], span: Span): TypeNode {
  const type: TypeNode = words.includes("__int128")
    ? { kind: "named", name: simpleName(words.includes("unsigned") ? "__uint128_t" : "__int128_t", span), elaborated: false }
    : { kind: "builtin", name: builtinName(words) };
  return withQualifiers(type, words);
}

function builtinName(words: string[]): BuiltinName {
  const bases = words.filter((word) => ["void", "bool", "char", "int", "float", "double"].includes(word));
  if (bases.length > 1) fail();
  const base = bases[0] ?? "int";
  const longs = words.filter((word) => word === "long").length;
  if (base === "void" || base === "bool" || base === "float") return base;
  if (base === "double") return longs > 0 ? "long double" : "double";
  if (base === "char" && words.includes("signed")) return "signed char";
  const size = base === "char" ? "char" : words.includes("short") ? "short" : longs > 1 ? "long long" : longs === 1 ? "long" : "int";
  return words.includes("unsigned") ? `unsigned ${size}` : size;
}

export interface Declarator {
  type: TypeNode;
  /** An identifier or a structured binding. Absent if the declarator is abstract. */
  name?: Node;
  /** The innermost function declarator. */
  function?: Node;
}

/** Folds a declarator into the type, from the outside in. */
export function applyDeclarator(context: Context, shape: Shape, declarator: Node | undefined, base: TypeNode): Declarator {
  const result: Declarator = { type: base };
  for (let node = declarator; node;) {
    const inner = result.type;
    let next = child(node, "declarator");
    switch (node.type) {
      case "identifier":
      case "structured_binding_declarator":
        result.name = node;
        return result;
      case "pointer_declarator":
      case "abstract_pointer_declarator": {
        const { start, end } = shape.words[node.first];
        const owner = end > start + 2 ? context.name({ start, end: end - 2 }) : undefined;
        result.type = qualified(context, shape, node, owner ? { kind: "memberPointer", inner, owner } : { kind: "pointer", inner });
        break;
      }
      case "reference_declarator":
      case "abstract_reference_declarator":
        result.type = { kind: "reference", inner, rvalue: context.stream.text(shape.words[node.first].start) === "&&" };
        next = node.children[0];
        break;
      case "array_declarator":
      case "abstract_array_declarator": {
        const size = child(node, "size");
        result.type = { kind: "array", inner, ...(size ? { length: context.expression(rangeOf(shape, size)) } : {}) };
        break;
      }
      case "function_declarator":
      case "abstract_function_declarator":
        result.type = lowerFunctionType(context, shape, node, inner);
        result.function = node;
        break;
      case "parenthesized_declarator":
      case "abstract_parenthesized_declarator":
        next = node.children[0];
        break;
      default:
        fail();
    }
    node = next;
  }
  return result;
}

/** `start` is past the parameters. */
function noexceptAfter(context: Context, start: number): Expression | true | undefined {
  const { stream } = context;
  let index = start;
  while (BEFORE_NOEXCEPT.has(stream.text(index))) index++;
  const hasOperand = stream.text(index + 1) === "(";
  if (stream.text(index) === "throw") return (hasOperand && stream.text(index + 2) === ")") || undefined;
  if (stream.text(index) !== "noexcept") return undefined;
  return (hasOperand && optional(() => context.expression(stream.inside(index + 1)))) || true;
}

function lowerFunctionType(context: Context, shape: Shape, node: Node, leading: TypeNode): TypeNode {
  const { stream } = context;
  const list = requiredChild(node, "parameters");
  const trailing = childOfType(node, "trailing_return_type");
  const parameters = list.children.map((parameter) => context.nested(() => lowerParameter(context, shape, parameter)));
  const [first] = parameters;
  if (parameters.length === 1 && first.type.kind === "builtin" && first.type.name === "void") parameters.pop();
  const { end } = rangeOf(shape, list);
  const noexcept = noexceptAfter(context, end);
  return {
    kind: "function",
    result: trailing ? context.nested(() => lowerTypeDescriptor(context, shape, trailing.children[0])) : leading,
    parameters,
    variadic: stream.text(end - 2) === "..." && !(parameters.at(-1)?.pack && stream.text(end - 3) !== ","),
    ...(qualifiersOf(context, shape, node).includes("const") ? { constMember: true } : {}),
    ...(noexcept ? { noexcept } : {}),
  };
}

function lowerParameter(context: Context, shape: Shape, node: Node): Parameter {
  const { stream } = context;
  const range = rangeOf(shape, node);
  // The shape leaves a default argument out, so it lies between the parameter and the next word.
  const nextWord = shape.words[node.last + 1].start;
  const hasDefault = range.end < nextWord && stream.texts[range.end] === "=";
  const defaultValue = hasDefault ? { start: range.end + 1, end: context.scanner.find(",", range.end, nextWord) } : undefined;
  const { type, name } = applyDeclarator(context, shape, child(node, "declarator"), lowerBaseType(context, shape, node));
  const nameRange = name && rangeOf(shape, name);
  if (nameRange && nameRange.end !== nameRange.start + 1) fail();
  const endsInEllipsis = stream.text(range.end) === "..." && !BUILTIN_TYPE_WORDS.has(stream.text(range.end - 1));
  const parameter: Parameter = {
    type,
    pack: nameRange ? stream.text(nameRange.start - 1) === "..." : endsInEllipsis,
    attributes: context.attributes(range.start, range.end),
    span: stream.span(range.start, defaultValue?.end ?? range.end),
  };
  if (nameRange) parameter.name = stream.texts[nameRange.start];
  if (defaultValue) parameter.defaultValue = context.expression(defaultValue);
  return parameter;
}

/** Parses what follows a function's name: its parameters, and perhaps a trailing type. */
export function lowerSignature(context: Context, range: Range, result: TypeNode): Extract<TypeNode, { kind: "function" }> {
  const shape = new DeclarationShape(context.scanner).add("int", range.start).add("x", range.start);
  if (context.stream.text(range.start) !== "(") shape.add("(", range.start).add(")", range.start);
  shape.addTokens(range.start, range.end).add("{}", range.end);
  const { type } = applyDeclarator(context, shape, requiredChild(context.parse(shape), "declarator"), result);
  return type.kind === "function" ? type : fail();
}

/** One parameter outside a parameter list, such as a template's. */
export function lowerParameterTokens(context: Context, { start, end }: Range): Parameter {
  const shape = new DeclarationShape(context.scanner).add("int", start).add("x", start).add("(", start);
  shape.addTokens(start, end).add(")", end).add("{}", end);
  const list = requiredChild(requiredChild(context.parse(shape), "declarator"), "parameters");
  if (list.children.length !== 1) fail();
  const parameter = lowerParameter(context, shape, list.children[0]);
  return context.stream.text(end - 1) === "..." ? { ...parameter, pack: true } : parameter;
}
