// Makes canonical types and template arguments, and takes them apart.
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import { constant } from "../../ir/fold";
import { intType } from "../../ir/types";
import type { BuiltinName, FunctionDeclaration, TemplateParameter } from "../../syntax/ast";
import type { Context } from "./context";
import { Memo } from "./memo";
import type {
  Argument,
  ClassType,
  CppType,
  FunctionInstance,
  FunctionMarks,
  FunctionType,
  NumberType,
  Pack,
  Placeholder,
  Scope,
  Template,
  ValueArgument,
} from "./model";

let lastId = 0;

export function newId(): number {
  return ++lastId;
}

function numberType(kind: "int" | "float", name: string, bits: number, signed: boolean): NumberType {
  return { id: newId(), dependent: false, kind, name, bits, signed };
}

export const VOID: CppType = { id: newId(), dependent: false, kind: "void" };
export const NULLPTR: CppType = { id: newId(), dependent: false, kind: "nullptr" };
export const UNKNOWN: CppType = { id: newId(), dependent: false, kind: "unknown", name: "" };
export const OPAQUE: CppType = { id: newId(), dependent: true, kind: "opaque" };
export const AUTO: Placeholder = { id: newId(), dependent: true, kind: "placeholder" };
export const DECLTYPE_AUTO: Placeholder = { id: newId(), dependent: true, kind: "placeholder" };

export const NUMBERS: Record<Exclude<BuiltinName, "void">, NumberType> = {
  bool: numberType("int", "bool", 1, false),
  char: numberType("int", "char", 8, true),
  "signed char": numberType("int", "signed char", 8, true),
  "unsigned char": numberType("int", "unsigned char", 8, false),
  short: numberType("int", "short", 16, true),
  "unsigned short": numberType("int", "unsigned short", 16, false),
  int: numberType("int", "int", 32, true),
  "unsigned int": numberType("int", "unsigned int", 32, false),
  long: numberType("int", "long", 64, true),
  "unsigned long": numberType("int", "unsigned long", 64, false),
  "long long": numberType("int", "long long", 64, true),
  "unsigned long long": numberType("int", "unsigned long long", 64, false),
  wchar_t: numberType("int", "wchar_t", 32, true),
  char16_t: numberType("int", "char16_t", 16, false),
  char32_t: numberType("int", "char32_t", 32, false),
  float: numberType("float", "float", 32, true),
  double: numberType("float", "double", 64, true),
  "long double": numberType("float", "long double", 80, true),
};

export const { bool: BOOL, char: CHAR, int: INT, long: LONG, "unsigned long": SIZE, float: FLOAT, double: DOUBLE } = NUMBERS;

/** The integer type that a wide character is represented as. */
export function withoutCharacterType(type: NumberType): NumberType {
  if (type === NUMBERS.wchar_t) return INT;
  return type === NUMBERS.char32_t ? NUMBERS["unsigned int"] : type === NUMBERS.char16_t ? NUMBERS["unsigned short"] : type;
}

function derivedFrom(type: CppType): NonNullable<CppType["derived"]> {
  return (type.derived ??= { pointer: undefined, lvalue: undefined, rvalue: undefined, const: undefined });
}

export function intern<T extends Argument>(cx: Context, key: string, make: () => T): T {
  let argument = cx.interned.get(key);
  if (!argument) cx.interned.set(key, (argument = make()));
  return argument as T;
}

export function keyOf(items: readonly Argument[]): string {
  let key = "";
  // Runs are counted, because tuples of one type can be hundreds long.
  for (let start = 0, end = 0; start < items.length; start = end) {
    while (end < items.length && items[end] === items[start]) end++;
    key += end - start > 1 ? `${items[start].id}*${end - start},` : `${items[start].id},`;
  }
  return key;
}

export function anyDependent(items: readonly Argument[]): boolean {
  return items.some((item) => item.dependent);
}

export function pointerTo(target: CppType): CppType {
  return (derivedFrom(target).pointer ??= { id: newId(), dependent: target.dependent, kind: "pointer", target });
}

export function referenceTo(target: CppType, rvalue = false): CppType {
  if (target.kind === "reference") return referenceTo(target.target, rvalue && target.rvalue);
  return (derivedFrom(target)[rvalue ? "rvalue" : "lvalue"] ??= {
    id: newId(),
    dependent: target.dependent,
    kind: "reference",
    target,
    rvalue,
  });
}

export function arrayOf(cx: Context, element: CppType, length?: number | Placeholder): CppType {
  const deduced = typeof length === "object";
  const key = `array ${element.id} ${deduced ? `?${length.id}` : length}`;
  return intern<CppType>(cx, key, () => ({ id: newId(), dependent: element.dependent || deduced, kind: "array", element, length }));
}

export const [CONST, VOLATILE] = [1, 2];

/** An array has those of its elements. */
export function qualifiersOf(type: CppType): number {
  return type.kind === "const" ? type.qualifiers : type.kind === "array" ? qualifiersOf(type.element) : 0;
}

/** With these qualifiers as well as its own. */
export function qualify(cx: Context, type: CppType, added: number): CppType {
  if (added === 0 || type.kind === "reference" || type.kind === "function" || type.kind === "unknown") return type;
  if (type.kind === "array") return arrayOf(cx, qualify(cx, type.element, added), type.length);
  const [target, qualifiers] = [unqualified(type), qualifiersOf(type) | added];
  const known = qualifiers === CONST ? target.derived?.const : undefined;
  if (known) return known;
  const make = (): CppType => ({ id: newId(), dependent: target.dependent, kind: "const", target, qualifiers });
  return qualifiers === CONST ? (derivedFrom(target).const = make()) : intern(cx, `qualified ${qualifiers} ${target.id}`, make);
}

export function constOf(cx: Context, target: CppType): CppType {
  return qualify(cx, target, CONST);
}

export function functionType(cx: Context, result: CppType, parameters: CppType[], { noexcept, member }: FunctionMarks = {}): FunctionType {
  const parts = typeof noexcept === "object" ? [result, ...parameters, noexcept] : [result, ...parameters];
  return intern<FunctionType>(cx, `function ${keyOf(parts)} ${typeof noexcept} ${member}`, () => ({
    id: newId(),
    dependent: anyDependent(parts),
    kind: "function",
    result,
    parameters,
    noexcept,
    member,
  }));
}

/** A pointer to a data member is a function from the object's address to the member. */
export function dataMemberPointer(cx: Context, owner: CppType, member: CppType): CppType {
  return pointerTo(functionType(cx, referenceTo(member), [pointerTo(constOf(cx, owner))], { member: "data" }));
}

/** What a member function's `this` points at. */
export function selfType(cx: Context, owner: ClassType, { specifiers, volatile }: FunctionDeclaration): CppType {
  return qualify(cx, owner, (specifiers.includes("const") ? CONST : 0) | (volatile ? VOLATILE : 0));
}

export function bitsType(cx: Context, bits: number, signed: boolean): NumberType {
  const name = `${signed ? "int" : "uint"}${bits}`;
  return intern(cx, name, () => numberType("int", name, bits, signed));
}

export function unknownNamed(cx: Context, name: string): CppType {
  return intern<CppType>(cx, `unknown ${name}`, () => ({ id: newId(), dependent: false, kind: "unknown", name }));
}

export function patternOf(cx: Context, template: Template | Placeholder, items: Argument[]): CppType {
  return intern<CppType>(cx, `pattern ${template.id} ${keyOf(items)}`, () => ({
    id: newId(),
    dependent: true,
    kind: "pattern",
    template,
    arguments: items,
  }));
}

export function packOf(cx: Context, items: Argument[]): Pack {
  return intern<Pack>(cx, `pack ${keyOf(items)}`, () => ({
    id: newId(),
    dependent: anyDependent(items),
    kind: "pack",
    items,
    holdsTypes: items.every(isType),
  }));
}

export function expansionOf(pattern: Argument): Argument {
  return { id: newId(), dependent: true, kind: "expansion", pattern };
}

const placeholders = new WeakMap<TemplateParameter, Placeholder>();

export function placeholderFor(parameter: TemplateParameter): Placeholder {
  let placeholder = placeholders.get(parameter);
  if (!placeholder) placeholders.set(parameter, (placeholder = { id: newId(), dependent: true, kind: "placeholder", parameter }));
  return placeholder;
}

export function newClass(name: string, outer: Scope, span: Span): ClassType {
  // Every property is set here, so that all classes have one shape in the JavaScript engine.
  return {
    id: newId(),
    dependent: false,
    kind: "class",
    name,
    outer,
    span,
    arguments: [],
    areArgumentsRead: false,
    derived: undefined,
    definition: undefined,
    template: undefined,
    mention: undefined,
    alias: undefined,
    closure: undefined,
    body: new Memo(),
    record: undefined,
    layout: new Memo(),
  };
}

const identities = new WeakMap<object, number>();

export function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, newId());
  return identities.get(thing) ?? 0;
}

function placeKey(place: Place): string {
  if (place.kind === "field") return `${placeKey(place.base)}.${place.index}`;
  if (place.kind === "element") return `${placeKey(place.base)}[${constantKey(place.index)}]`;
  return `&${identityOf(place.kind === "variable" ? place.variable : place)}`;
}

function constantKey(value: Expression): string {
  if (value.kind === "aggregate") return `{${value.elements.map(constantKey).join()}}`;
  if (value.kind === "function") return `&${identityOf(value.function)}`;
  if (value.kind === "address") return placeKey(value.place);
  return value.kind === "constant" || value.kind === "string" ? String(value.value) : value.kind;
}

export function valueArgument(cx: Context, type: CppType, value: Expression): ValueArgument {
  return intern<ValueArgument>(cx, `value ${type.id} ${constantKey(value)}`, () => ({
    id: newId(),
    dependent: false,
    kind: "value",
    type,
    value,
  }));
}

export function keyOfInstance({ entity, arguments: items }: FunctionInstance): string {
  return `${identityOf(entity)} ${keyOf(items)}`;
}

export function functionArgument(cx: Context, instance: FunctionInstance, type: CppType, value: Expression): ValueArgument {
  const key = `address ${keyOfInstance(instance)}`;
  return intern<ValueArgument>(cx, key, () => ({ id: newId(), dependent: false, kind: "value", type, value, function: instance }));
}

export function integerArgument(cx: Context, type: NumberType, value: bigint | number | boolean): ValueArgument {
  return valueArgument(cx, type, constant(value, intType(type.bits, type.signed)));
}

export function numberIn(argument: Argument | undefined): number | undefined {
  return argument?.kind === "value" && argument.value.kind === "constant" ? Number(argument.value.value) : undefined;
}

export function isType(argument: Argument): argument is CppType {
  return argument.kind !== "value" && argument.kind !== "template" && argument.kind !== "pack" && argument.kind !== "expansion";
}

export function flatten(items: readonly Argument[]): Argument[] {
  const last = items.at(-1);
  if (last?.kind !== "pack") return items as Argument[];
  return items.length === 1 ? last.items : items.slice(0, -1).concat(last.items);
}

export function unqualified(type: CppType): CppType {
  return type.kind === "const" ? type.target : type;
}

export function unreferenced(type: CppType): CppType {
  return type.kind === "reference" ? type.target : type;
}

export function isConst(type: CppType): boolean {
  return (qualifiersOf(type) & CONST) !== 0;
}

export function isVolatile(type: CppType): boolean {
  return (qualifiersOf(type) & VOLATILE) !== 0;
}

/** Without `const` and `volatile`, on an array's elements too. */
export function withoutConst(cx: Context, type: CppType): CppType {
  return type.kind === "array" ? arrayOf(cx, withoutConst(cx, type.element), type.length) : unqualified(type);
}

/** Without some of its qualifiers. */
export function without(cx: Context, type: CppType, removed: number): CppType {
  const own = qualifiersOf(type);
  return own & removed ? qualify(cx, withoutConst(cx, type), own & ~removed) : type;
}

export function decayed(type: CppType): CppType {
  const plain = unqualified(unreferenced(type));
  return plain.kind === "array" ? pointerTo(plain.element) : plain.kind === "function" ? pointerTo(plain) : plain;
}

export function classOf(type: CppType): ClassType | undefined {
  const plain = unqualified(type);
  return plain.kind === "class" ? plain : undefined;
}

export function innermostElement(type: CppType): CppType {
  return type.kind === "array" ? innermostElement(type.element) : unqualified(type);
}

/** Replaces the `auto`, or the class template, that a declared type is built on. */
export function replaceCore(cx: Context, type: CppType, core: CppType): CppType {
  if (type.kind === "const") return qualify(cx, replaceCore(cx, type.target, core), type.qualifiers);
  if (type.kind === "pointer") return pointerTo(replaceCore(cx, type.target, core));
  if (type.kind === "reference") return referenceTo(replaceCore(cx, type.target, core), type.rvalue);
  return core;
}

/** Whether some part of it is an unknown without a spelling, so that it may equal anything. */
export function hasNamelessUnknown(argument: Argument): boolean {
  if (argument.kind === "pack") return argument.items.some(hasNamelessUnknown);
  if (argument.kind !== "class") return argument === UNKNOWN;
  return argument.arguments.some(hasNamelessUnknown) || (argument.outer.class !== undefined && hasNamelessUnknown(argument.outer.class));
}
