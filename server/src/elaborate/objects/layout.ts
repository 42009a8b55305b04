// Lays out classes, and lowers C++ types to those of the IR.
import { inLibrary, NOWHERE } from "../../base/span";
import { layoutOf } from "../../ir/layout";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { type Context, fail, instantiating, instantiatingAt } from "../core/context";
import { describe } from "../core/describe";
import { note } from "../core/memo";
import type { ClassBody, ClassLayout, ClassType, CppType, FieldInfo, Scope } from "../core/model";
import { reading } from "../core/reads";
import { lastId } from "../core/scope";
import { classOf, innermostElement, isType, numberIn, pointerTo, UNKNOWN, unqualified, VOID } from "../core/types";
import { lookup, namesType } from "../names/lookup";
import { membersOf } from "../names/members";
import { primaryBase } from "./classes";
import { noteInstantiated } from "../refusals/refuse";

type ScalarType = ir.IntType | ir.FloatType;

const GREATEST_ALIGNMENT = 16;

const scalars = new WeakMap<ClassType, ScalarType | undefined>();

function findScalar(cx: Context, type: ClassType): ScalarType | undefined {
  const body = inLibrary(type.span) ? cx.body(type) : undefined;
  if (!body?.role || !["integer", "fixed", "floating", "flushing", "truncating", "task"].includes(body.role.name)) return undefined;
  const numbers = instantiating(cx, () => (body.role?.arguments ?? []).map((node) => numberIn(cx.constant(node, body.scope))));
  const bits = Math.max(1, numbers[0] ?? 32);
  if (body.role.name === "integer") return ir.intType(bits, numbers[1] !== 0);
  if (body.role.name === "fixed")
    return ir.fixedType(bits, numbers[2] !== 0, {
      fractionBits: bits - (numbers[1] ?? bits),
      rounding: ir.ROUNDINGS[numbers[3] ?? 0],
      overflow: ir.OVERFLOWS[numbers[4] ?? 0],
    });
  return body.role.name === "task" ? ir.INT : ir.floatType(bits, numbers[1]);
}

/** The number that a class such as `ac_int` stands for. */
export function scalarOf(cx: Context, type: ClassType): ScalarType | undefined {
  if (!scalars.has(type)) scalars.set(type, findScalar(cx, type));
  return scalars.get(type);
}

function recordOf(type: ClassType): ir.RecordType {
  return (type.record ??= {
    kind: "record",
    name: describe(type),
    fields: [],
    union: false,
    library: inLibrary(type.span),
    alignment: undefined,
    packed: false,
    packing: undefined,
    lendsPadding: false,
    fillers: undefined,
  });
}

export function addField(cx: Context, type: ClassType, info: FieldInfo, details: Partial<ir.Field> = {}): number {
  const lowered = info.role === "table" ? ir.pointerTo(ir.FUNCTION_POINTER) : lower(cx, info.type);
  const { fields } = type.layout.result ?? type.layout.set({ fields: [], finished: true });
  fields.push(info);
  const role = info.role === "table" ? "member" : info.role === "virtualBase" ? "base" : info.role;
  const field: ir.Field = {
    name: info.name,
    type: lowered,
    role,
    reference: info.type.kind === "reference",
    attributes: [],
    span: NOWHERE,
    ...details,
  };
  return recordOf(type).fields.push(field) - 1;
}

function alignmentIn(cx: Context, { arguments: [node] = [], span }: ast.Attribute, scope: Scope): number {
  if (!node) return GREATEST_ALIGNMENT;
  const named = node.kind === "name" ? cx.meaning(node.name, scope) : undefined;
  if (named?.kind === "argument" && isType(named.argument)) return alignmentOf(cx, named.argument);
  return numberIn(cx.constant(node, scope)) ?? (fail(cx, "This alignment is not a constant.", span), 1);
}

function statedAlignment(cx: Context, attributes: ast.Attribute[], body: ClassBody): number | undefined {
  const stated = attributes.filter(({ name }) => name === "alignas" || name === "aligned");
  return stated.length > 0 ? Math.max(1, ...stated.map((attribute) => alignmentIn(cx, attribute, body.scope))) : undefined;
}

/** From `typedef int Wide __attribute__((aligned(16)))`. */
function aliasAlignment(cx: Context, type: ast.TypeNode, body: ClassBody): number | undefined {
  if (type.kind === "const" || type.kind === "array") return aliasAlignment(cx, type.inner, body);
  if (type.kind !== "named" || type.name.parts.length > 1 || inLibrary(type.name.span)) return undefined;
  const [entity] = reading(cx, type.name, () => lookup(cx, body.scope, lastId(type.name), namesType));
  return entity?.kind === "alias" && entity.declaration.templates.length === 0
    ? statedAlignment(cx, entity.declaration.attributes, body)
    : undefined;
}

/** In the IR it is any integer of 128 bits, and an `ac_int` of that width is aligned less strictly. */
function isInt128(type: CppType): boolean {
  const element = innermostElement(type);
  return element.kind === "int" && element.bits === 128;
}

export function alignmentOf(cx: Context, type: CppType): number {
  return isInt128(type) ? GREATEST_ALIGNMENT : layoutOf(lower(cx, type)).alignment;
}

function has(attributes: ast.Attribute[], wanted: string): boolean {
  return attributes.some(({ name }) => name === wanted);
}

/** A class that C++03 would not call plain old data. */
function lendsPadding(type: ClassType, body: ClassBody, fields: FieldInfo[]): boolean {
  const isSpecial = ({ result, name, specifiers, parameters }: ast.FunctionDeclaration): boolean => {
    let taken = parameters[0]?.type;
    if (taken?.kind === "reference" && !taken.rvalue) taken = taken.inner;
    if (taken?.kind === "const") taken = taken.inner;
    const copies = lastId(name) === "operator=" && taken?.kind === "named" && lastId(taken.name) === type.name;
    const isProvided = !specifiers.includes("default") && !specifiers.includes("delete");
    return (!result && !lastId(name).startsWith("~")) || ((!result || copies) && isProvided);
  };
  const isPlain = ({ role, type: declared, declaration }: FieldInfo): boolean => {
    const element = innermostElement(declared);
    return role === "member" && !declaration?.initializer && element.kind !== "reference" && !classOf(element)?.record?.lendsPadding;
  };
  return Boolean(body.declaration?.hidesData) || !fields.every(isPlain) || membersOf(body.declaration).functions.some(isSpecial);
}

/** In the order of a walk that takes each class before its bases. */
function virtualBasesInLayoutOrder(cx: Context, body: ClassBody): ClassType[] {
  const holds = (outer: ClassType, inner: ClassType): boolean => cx.body(outer)?.virtualBases.includes(inner) ?? false;
  const ordered: ClassType[] = [];
  for (const base of body.virtualBases) {
    const firstHeld = ordered.findIndex((other) => holds(base, other));
    ordered.splice(firstHeld < 0 ? ordered.length : firstHeld, 0, base);
  }
  return ordered;
}

function addDataMember(cx: Context, type: ClassType, body: ClassBody, declaration: ast.VariableDeclaration): void {
  const name = lastId(declaration.name);
  let declared = cx.type(declaration.type, body.scope);
  const element = innermostElement(declared);
  // A class cannot hold itself.
  if (declared.dependent || declared.kind === "deduced" || (element.kind === "class" && element.layout.result?.finished === false))
    declared = UNKNOWN;
  const span = declaration.name.span;
  const details: Partial<ir.Field> = {
    span,
    attributes: cx.attributes(declaration.attributes, body.scope, { subject: "member", name, span }),
  };
  const width = declaration.bitWidth && numberIn(cx.constant(declaration.bitWidth, body.scope));
  const storage = width === undefined ? undefined : lower(cx, declared);
  if (width !== undefined && storage?.kind === "int") {
    const unitBytes = layoutOf(storage).bytes;
    const record = recordOf(type);
    if (name === "" || width === 0) return void (record.fillers ??= []).push({ before: record.fields.length, unitBytes, width });
    Object.assign(details, { type: ir.intType(Math.min(width, storage.bits), storage.signed), unitBytes, width });
  }
  details.typeAlignment = aliasAlignment(cx, declaration.type, body) ?? (isInt128(declared) ? GREATEST_ALIGNMENT : undefined);
  if (declaration.attributes.length > 0) {
    details.alignment = statedAlignment(cx, declaration.attributes, body);
    details.packed = has(declaration.attributes, "packed");
    if (has(declaration.attributes, "no_unique_address")) details.placement = "overlapping";
  }
  addField(cx, type, { name, type: declared, role: "member", declaration }, details);
}

export function layOut(cx: Context, type: ClassType): ClassLayout {
  const known = type.layout.recall(cx);
  if (known) return known;
  const body = cx.body(type);
  if (!body || scalarOf(cx, type)) return { fields: [], finished: true };
  return type.layout.use(cx, () => layOutBody(cx, type, body));
}

function layOutBody(cx: Context, type: ClassType, body: ClassBody): ClassLayout {
  const layout = type.layout.set({ fields: [], finished: false });
  noteInstantiated(cx, type);
  recordOf(type).union = body.declaration?.union ?? false;
  instantiatingAt(cx, body.declaration?.span ?? type.span, () => {
    const members = membersOf(body.declaration);
    const attributes = body.declaration?.attributes ?? [];
    const record = recordOf(type);
    const packing = attributes.find(({ name }) => name === "pragma_pack");
    record.alignment = statedAlignment(cx, attributes, body);
    record.packed = has(attributes, "packed");
    record.packing = packing && alignmentIn(cx, packing, body.scope);
    const primary = primaryBase(cx, type);
    for (const base of body.bases.slice(0, body.plainBases))
      addField(cx, type, { name: base.name, type: base, role: "base" }, base === primary ? { placement: "first" } : {});
    for (const declaration of members.fields) addDataMember(cx, type, body, declaration);
    if (body.isDynamic && !primary)
      addField(cx, type, { name: "(virtual table)", type: pointerTo(VOID), role: "table" }, { placement: "first" });
    for (const base of virtualBasesInLayoutOrder(cx, body))
      addField(cx, type, { name: base.name, type: base, role: "virtualBase" }, { placement: "virtual-base" });
    record.lendsPadding = lendsPadding(type, body, layout.fields);
  });
  layout.finished = true;
  return layout;
}

function lowerTarget(cx: Context, target: CppType): ir.Type {
  const plain = unqualified(target);
  if (plain.kind === "function") return ir.FUNCTION_POINTER;
  if (plain.kind !== "class" || scalarOf(cx, plain)) return ir.pointerTo(lower(cx, plain));
  // Laid out later, because two classes may point at each other.
  if (!plain.record) note(cx, (found) => found.pendingLayouts.push(plain));
  return ir.pointerTo(recordOf(plain));
}

export function lower(cx: Context, type: CppType): ir.Type {
  switch (type.kind) {
    case "int":
      return ir.intType(type.bits, type.signed);
    case "float":
      return ir.floatType(type.bits);
    case "enum":
      return lower(cx, type.underlying);
    case "const":
      return lower(cx, type.target);
    case "pointer":
    case "reference":
      return lowerTarget(cx, type.target);
    case "nullptr":
      return ir.pointerTo(ir.VOID);
    case "array":
      return ir.arrayOf(lower(cx, type.element), typeof type.length === "number" ? type.length : 0);
    case "function":
      return ir.FUNCTION_POINTER;
    case "void":
      return ir.VOID;
    case "class":
      layOut(cx, type);
      return scalarOf(cx, type) ?? recordOf(type);
    default:
      return ir.UNKNOWN;
  }
}
