// Declarations of the form "specifiers, type, declarators": variables, functions and typedefs.
import type { Attribute, Declaration, FunctionDeclaration, Name, TemplateHead, TypeNode, VariableDeclaration } from "../ast";
import { fail, optional } from "../failure";
import { child, childOfType, type Node, requiredChild } from "../grammar";
import { DeclarationShape, type Shape } from "../shape";
import { type Outline, outlineClass, skipSpecifiers } from "../tokens/outline";
import type { Range } from "../tokens/stream";
import { positioned } from "./attributes";
import { lowerClassOrEnum } from "./classes";
import { type Context, rangeOf, type Scope, simpleName, spanOf } from "./context";
import { lowerBracketedInitializer } from "./expressions";
import { lazyBody, lowerMemberInitializers } from "./functions";
import { applyDeclarator, type Declarator, lowerTypeSpecifier, qualified, qualifiersOf } from "./types";

/** What the declarators of one declaration share. */
interface Common {
  outline: Outline;
  scope: Scope;
  templates: TemplateHead[];
  /** Empty for constructors, destructors, conversions and deduction guides. */
  specifier: Range;
  base: TypeNode;
}

/** The two readings of `T x(a);`. */
type Reading = "declarators" | "variables";

const FUNCTION_SPECIFIERS = ["static", "constexpr", "virtual", "explicit", "friend", "inline"] as const;
const VARIABLE_SPECIFIERS = ["static", "constexpr", "extern", "inline", "mutable"] as const;

export function lowerSimpleDeclaration(context: Context, outline: Outline, templates: TemplateHead[], scope: Scope): Declaration[] {
  const { stream, scanner } = context;
  const { head } = outline;
  const start = skipSpecifiers(scanner, head.start);
  const isFriend = stream.find("friend", head.start, start) < start;
  const classHead = outline.body ? undefined : outlineClass(scanner, start, head.end);
  if (classHead) {
    if (isFriend) return [];
    const definition = lowerClassOrEnum(context, classHead, templates, { start: outline.start, end: head.end });
    if (classHead.end === head.end) return [definition];
    const name: Name = { ...definition.name };
    const base: TypeNode = { kind: "named", name, elaborated: false };
    return [definition, ...lowerDeclarators(context, { outline, scope, templates: [], specifier: { start, end: classHead.end }, base })];
  }
  if (lacksType(context, start, head.end, scope)) {
    return lowerDeclarators(context, { outline, scope, templates, specifier: { start, end: start }, base: { kind: "unknown" } });
  }
  const specifier = { start, end: scanner.typeSpecifierEnd(start) };
  if (specifier.end === start || specifier.end > head.end) fail();
  if (specifier.end === head.end) return isFriend ? [] : fail();
  return lowerDeclarators(context, { outline, scope, templates, specifier, base: lowerTypeSpecifier(context, specifier) });
}

function lacksType(context: Context, start: number, limit: number, scope: Scope): boolean {
  const { stream, scanner } = context;
  const end = scanner.nameEnd(start, true);
  if (scope.kind === "function" || end === start || stream.text(end) !== "(") return false;
  const [id, owner] = context
    .name({ start, end })
    .parts.map((part) => part.id)
    .reverse();
  if (id === "operator" || id.startsWith("~") || stream.text(stream.after(end)) === "->") return true;
  const declaresPointer = stream.text(end + 1) === "*" && stream.after(end) < limit;
  return !declaresPointer && id === (owner ?? (scope.kind === "class" ? scope.name : undefined));
}

/** Chooses between the two readings of `T x(a);`. */
function lowerDeclarators(context: Context, common: Common): Declaration[] {
  const { stream, scanner } = context;
  const { outline, scope, specifier } = common;
  const read = (reading: Reading): Declaration[] => readDeclarators(context, common, reading);
  if (outline.body || outline.isInstantiation || scope.kind === "class" || specifier.start === specifier.end) return read("declarators");
  let mayInitialize = false;
  let mayDeclare = true;
  for (let index = specifier.end; index < outline.head.end;) {
    const next = scanner.next(index);
    if (stream.texts[index] === "=") index = scanner.find(",", index, outline.head.end);
    else {
      if (stream.text(next) === "(" && scanner.nameEnd(index) === next && next < outline.head.end) {
        const elements = scanner.split(stream.inside(next));
        mayInitialize ||= elements.length > 0 && !elements.some((element) => scanner.cannotBeExpression(element));
        mayDeclare &&= elements.every(
          ({ start }) => stream.tokens[start].kind === "identifier" || ["::", "..."].includes(stream.texts[start]),
        );
      }
      index = next;
    }
  }
  if (!mayInitialize || stream.find("typedef", outline.head.start, specifier.start) < specifier.start) return read("declarators");
  if (!mayDeclare) return read("variables");
  const variables = optional(() => read("variables"));
  if (!variables) return read("declarators");
  const functions = scope.kind === "function" ? undefined : optional(() => read("declarators"));
  if (!functions) return variables;
  return functions.map((declaration, position) => {
    const otherwise = variables[position];
    const isVoid = otherwise?.kind === "variable" && otherwise.type.kind === "builtin" && otherwise.type.name === "void";
    return declaration.kind === "function" && otherwise?.kind === "variable" && !isVoid ? { ...declaration, otherwise } : declaration;
  });
}

function readDeclarators(context: Context, common: Common, reading: Reading): Declaration[] {
  const { head, body } = common.outline;
  // Without `static`, the grammar takes `int (*x)(x);` for a call.
  const shape = new DeclarationShape(context.scanner, reading === "variables").add("static", head.start);
  shape.addTokens(head.start, common.specifier.start).addType(common.specifier).addTokens(common.specifier.end, head.end);
  shape.add(body ? "{}" : ";", head.end);
  const node = context.parse(shape);
  if (node.type !== (body ? "function_definition" : "declaration")) fail();
  const base = qualified(context, shape, node, common.base);
  const declarators = node.children.filter((each) => each.field === "declarator");
  const sharedEnd = rangeOf(shape, declarators[0]).start;
  return declarators.flatMap((each, position): Declaration[] => {
    const value = each.type === "init_declarator" ? requiredChild(each, "value") : undefined;
    const inner = value ? requiredChild(each, "declarator") : each;
    const declarator = applyDeclarator(context, shape, inner, base);
    const own = rangeOf(shape, inner);
    const nameNode = declarator.name ?? fail();
    const nameRange = rangeOf(shape, nameNode);
    const isBinding = nameNode.type === "structured_binding_declarator";
    const isUnnamed = nameRange.start === nameRange.end;
    const name = isBinding || isUnnamed ? simpleName("", spanOf(context, nameRange)) : context.name(nameRange);
    if (common.scope.kind === "function" && name.parts.length > 1) fail();
    const isLast = position === declarators.length - 1;
    const ownLast = declarator.type.kind === "function" && isLast ? head.end : own.end;
    const { outline, specifier } = common;
    const afterType = Math.max(specifier.end, specifier.start + 1);
    const between = (first: number, last: number, where: Attribute["position"]): Attribute[] =>
      positioned(context.attributes(first, last), where);
    const attributes = [
      ...context.attributes(outline.start, head.start),
      ...between(head.start + 1, specifier.start, "after-specifier"),
      ...between(afterType, sharedEnd, "type"),
      ...context.attributes(position === 0 ? Math.max(afterType, sharedEnd + 1) : own.start, ownLast),
    ];
    // Past the name, only an attribute directly after it is the declaration's.
    const isPastName = context.stream.text(nameRange.end) === "[" || context.stream.text(nameRange.end) === "(";
    if (attributes.length > 0 && isPastName) {
      const onType = context.attributes(context.stream.after(nameRange.end), ownLast).length;
      positioned(attributes.slice(attributes.length - onType), "type");
    }
    const span = context.stream.span(common.outline.start, body ? body.end : rangeOf(shape, each).end);
    const declared = { name, templates: common.templates, attributes, span };
    if (shape.specifiers.includes("typedef")) return [{ kind: "alias", ...declared, type: declarator.type }];
    if (declarator.type.kind === "function") return [lowerFunction(context, common, shape, declarator, declared, value)];
    if (body || common.specifier.start === common.specifier.end) fail();

    const specifiers = VARIABLE_SPECIFIERS.filter((each) => shape.specifiers.includes(each));
    const variable: VariableDeclaration = { kind: "variable", ...declared, type: declarator.type, specifiers };
    if (isBinding) variable.bindings = nameNode.children.map((binding) => context.stream.texts[shape.words[binding.first].start]);
    if (value) addValue(context, variable, shape, value);
    if (variable.bitWidth && common.scope.kind !== "class") fail();
    return [variable];
  });
}

/** Adds an initialiser, a bit width, or both. */
function addValue(context: Context, variable: VariableDeclaration, shape: Shape, value: Node): void {
  const { stream, scanner } = context;
  const { end } = rangeOf(shape, value);
  let { start } = rangeOf(shape, value);
  if (shape.words[value.first].kind === "expression") start--;
  if (stream.text(start) === ":") {
    const widthEnd = Math.min(scanner.find("=", start, end), scanner.find("{", start, end));
    variable.bitWidth = context.expression({ start: start + 1, end: widthEnd });
    start = widthEnd;
  }
  if (start === end) return;
  variable.initializer =
    stream.text(start) === "="
      ? { style: "equals", arguments: [context.expression({ start: start + 1, end })] }
      : lowerBracketedInitializer(context, start);
}

function lowerFunction(
  context: Context,
  { outline, specifier, scope }: Common,
  shape: DeclarationShape,
  declarator: Declarator,
  declared: Pick<FunctionDeclaration, "name" | "templates" | "attributes" | "span">,
  value: Node | undefined,
): Declaration {
  const { stream, scanner } = context;
  const { type } = declarator;
  if (type.kind !== "function" || !declarator.function) fail();
  const has = (word: string): boolean =>
    shape.specifiers.includes(word) || (word === "constexpr" && shape.specifiers.includes("consteval"));
  const specifiers: FunctionDeclaration["specifiers"] = FUNCTION_SPECIFIERS.filter(has);
  const qualifiers = qualifiersOf(context, shape, declarator.function);
  if (qualifiers.includes("const")) specifiers.push("const");
  const equals = value ? shape.words[value.first - 1].start : outline.requires?.end;
  if (equals !== undefined && stream.text(equals) === "=") {
    const word = stream.text(equals + 1);
    specifiers.push(word === "default" || word === "delete" ? word : word === "0" ? "pure" : fail());
  } else if (value) fail();

  const declaration: FunctionDeclaration = {
    kind: "function",
    ...declared,
    parameters: type.parameters,
    variadic: type.variadic,
    specifiers,
    memberInitializers: outline.memberInitializers ? lowerMemberInitializers(context, outline.memberInitializers) : [],
  };
  const parameterList = child(declarator.function, "parameters");
  const category = parameterList && stream.text(rangeOf(shape, parameterList).end + qualifiers.length);
  if (category === "&" || category === "&&") declaration.objectCategory = category;
  if (qualifiers.includes("volatile")) declaration.volatile = true;
  if (type.noexcept) declaration.noexcept = type.noexcept;
  if (outline.requires) declaration.requires = context.expression(outline.requires);
  if (outline.body) declaration.body = lazyBody(context, outline.body);
  if (scope.kind === "function" && outline.body) fail("A function cannot be defined inside another");
  if (specifier.end > specifier.start) declaration.result = type.result;
  else if (childOfType(declarator.function, "trailing_return_type")) {
    if (outline.body) fail();
    return { kind: "deductionGuide", function: { ...declaration, result: type.result }, span: declared.span };
  } else if (declared.name.parts.at(-1)!.id === "operator") {
    const { start, end } = rangeOf(shape, child(declarator.function, "declarator") ?? fail());
    const target = stream.find("operator", start, end) + 1;
    declaration.result = context.type({ start: target, end: scanner.typeEnd(target) });
  }
  return declaration;
}
