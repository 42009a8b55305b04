// Lays out classes, and lowers C++ types to those of the IR.
import { inLibrary, NOWHERE } from "../../base/span";
import { layoutOf } from "../../ir/layout";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { attempt, type Context, instantiating, instantiatingAt } from "../core/context";
import { describe } from "../core/describe";
import { journaled, newJournal, note, recall } from "../core/journal";
import type { ClassBody, ClassLayout, ClassType, CppType, FieldInfo, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { decayed, innermostElement, numberIn, pointerTo, UNKNOWN, unqualified, VOID } from "../core/types";
import { membersOf } from "../names/members";
import { noteInstantiated } from "../refusals/refuse";

type ScalarType = ir.IntType | ir.FloatType;

const scalars = new WeakMap<ClassType, ScalarType | undefined>();

function findScalar(cx: Context, type: ClassType): ScalarType | undefined {
  const body = inLibrary(type.span) ? cx.body(type) : undefined;
  if (!body?.role || !["integer", "fixed", "floating", "task"].includes(body.role.name)) return undefined;
  const numbers = instantiating(cx, () => (body.role?.arguments ?? []).map((node) => numberIn(cx.constant(node, body.scope))));
  const bits = Math.max(1, numbers[0] ?? 32);
  if (body.role.name === "integer") return ir.intType(bits, numbers[1] !== 0);
  if (body.role.name === "fixed")
    return ir.floatType(bits, {
      fractionBits: bits - (numbers[1] ?? bits),
      signed: numbers[2] !== 0,
      rounding: ir.ROUNDINGS[numbers[3] ?? 0],
      overflow: ir.OVERFLOWS[numbers[4] ?? 0],
    });
  return body.role.name === "floating" ? ir.floatType(bits) : ir.INT;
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
  });
}

export const DESTRUCTOR_SLOT = "(virtual destructor)";

/** Names the hidden field that holds a virtual function. `scope` is that of the class which declares it. */
export function slotName(cx: Context, declaration: ast.FunctionDeclaration, scope: Scope): string {
  if (!declaration.result) return DESTRUCTOR_SLOT;
  const types = declaration.parameters.map(({ type }) => decayed(attempt(cx, () => cx.type(type, scope)) ?? UNKNOWN));
  return `(virtual ${lastId(declaration.name)} ${types.map((type) => (type.kind === "unknown" ? "?" : type.id)).join()})`;
}

function slotsDeclaredBy(cx: Context, body: ClassBody): string[] {
  return (body.slots ??= membersOf(body.declaration)
    .functions.filter(({ specifiers }) => specifiers.includes("virtual"))
    .map((member) => slotName(cx, member, body.scope)));
}

export function hasSlots(cx: Context, type: ClassType): boolean {
  const body = cx.body(type);
  return body !== undefined && (slotsDeclaredBy(cx, body).length > 0 || body.bases.some((base) => hasSlots(cx, base)));
}

/** The class, `type` or a base, that holds this slot. */
export function slotOwner(cx: Context, type: ClassType, name: string): ClassType | undefined {
  const body = cx.body(type);
  for (const base of body?.bases ?? []) {
    const owner = slotOwner(cx, base, name);
    if (owner) return owner;
  }
  return body && slotsDeclaredBy(cx, body).includes(name) ? type : undefined;
}

export function addField(cx: Context, type: ClassType, info: FieldInfo, details: Partial<ir.Field> = {}): number {
  const lowered = info.role === "virtual" ? ir.FUNCTION_POINTER : lower(cx, info.type);
  type.layout ??= { fields: [], finished: true };
  type.layout.fields.push(info);
  const role = info.role === "virtual" ? "member" : info.role;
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

function statedAlignment(cx: Context, attributes: ast.Attribute[], body: ClassBody): number | undefined {
  const [node] = attributes.find(({ name }) => name === "alignas" || name === "aligned")?.arguments ?? [];
  return node && numberIn(cx.constant(node, body.scope));
}

function addDataMember(cx: Context, type: ClassType, body: ClassBody, declaration: ast.VariableDeclaration): void {
  const name = lastId(declaration.name);
  let declared = cx.type(declaration.type, body.scope);
  const element = innermostElement(declared);
  // A class cannot hold itself.
  if (declared.dependent || declared.kind === "deduced" || (element.kind === "class" && element.layout?.finished === false))
    declared = UNKNOWN;
  const span = declaration.name.span;
  const details: Partial<ir.Field> = {
    span,
    attributes: cx.attributes(declaration.attributes, body.scope, { subject: "member", name, span }),
  };
  const width = declaration.bitWidth && numberIn(cx.constant(declaration.bitWidth, body.scope));
  const storage = width ? lower(cx, declared) : undefined;
  if (width && storage?.kind === "int") {
    details.type = ir.intType(Math.min(width, storage.bits), storage.signed);
    details.unitBytes = layoutOf(storage).bytes;
  }
  details.alignment = statedAlignment(cx, declaration.attributes, body);
  addField(cx, type, { name, type: declared, role: "member", declaration }, details);
}

export function layOut(cx: Context, type: ClassType): ClassLayout {
  recall(cx, type.layoutJournal);
  if (type.layout) return type.layout;
  const body = cx.body(type);
  if (!body || scalarOf(cx, type)) return { fields: [], finished: true };
  return journaled(cx, (type.layoutJournal = newJournal(cx)), () => layOutBody(cx, type, body));
}

function layOutBody(cx: Context, type: ClassType, body: ClassBody): ClassLayout {
  const layout: ClassLayout = { fields: [], finished: false };
  type.layout = layout;
  noteInstantiated(cx, type);
  recordOf(type).union = body.declaration?.union ?? false;
  instantiatingAt(cx, body.declaration?.span ?? type.span, () => {
    const members = membersOf(body.declaration);
    const attributes = body.declaration?.attributes ?? [];
    Object.assign(recordOf(type), {
      alignment: statedAlignment(cx, attributes, body),
      packed: attributes.some(({ name }) => name === "packed"),
    });
    for (const base of body.bases) addField(cx, type, { name: base.name, type: base, role: "base" });
    for (const declaration of members.fields) addDataMember(cx, type, body, declaration);
    for (const name of new Set(slotsDeclaredBy(cx, body))) {
      if (slotOwner(cx, type, name) === type) addField(cx, type, { name, type: pointerTo(VOID), role: "virtual" });
    }
  });
  layout.finished = true;
  return layout;
}

function lowerTarget(cx: Context, target: CppType): ir.Type {
  const plain = unqualified(target);
  if (plain.kind === "function") return ir.FUNCTION_POINTER;
  if (plain.kind !== "class" || scalarOf(cx, plain)) return ir.pointerTo(lower(cx, plain));
  // Laid out later, because two classes may point at each other.
  if (!plain.record) note(cx, () => cx.found.pendingLayouts.push(plain));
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
