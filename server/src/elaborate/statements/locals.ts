// Declarations in a function.
import { inLibrary } from "../../base/span";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { rootOf } from "../../ir/walk";
import type * as ast from "../../syntax/ast";
import { constantOrReason } from "../constants/constants";
import { NotConstant } from "../constants/memory";
import { attempt, type Context, emit, emitInto, inFrame, newFrame, report, skipDesign } from "../core/context";
import type { ClassType, CppType, Frame, Local, Scope, CppValue } from "../core/model";
import { addEntity, bound, enclosingNamespace, lastId, newScope, simpleName } from "../core/scope";
import { classOf, integerArgument, isConst, SIZE, unqualified } from "../core/types";
import { elaborateValue } from "../expressions/expression";
import { fieldOf } from "../expressions/names";
import { declare } from "../names/declare";
import { lookupMember, ownEntities } from "../names/lookup";
import { membersOf } from "../names/members";
import { resolveAlias } from "../names/resolve";
import { construct } from "../objects/construct";
import { constructInto } from "../objects/initialization";
import { layOut, lower } from "../objects/layout";
import { elementValue, fullExpression } from "../objects/lifetime";
import { isNumeric } from "../objects/numbers";
import { isEmpty, needsDestroying } from "../objects/properties";
import { asBase, fieldValue, glvalue, isUnknown, lvalue, newVariable, placeOf, snapshot, unknownValue } from "../objects/values";
import { checkAssertionInFunction } from "../refusals/assertions";
import { conductMark, noteLocal, offend } from "../refusals/conduct";
import { checkDeviceGlobal } from "../refusals/pipe-calls";
import { defineStatic, localFor, prepare, settle } from "./globals";
import { withCommas } from "../../base/english";
import { GUESSED_LENGTH } from "../names/type-nodes";

function tupleElement(cx: Context, object: Local, index: number, scope: Scope): CppValue {
  const { span } = object.value;
  const inner = newScope("parameters", scope);
  inner.names.set("(object)", [object]).set("(index)", [bound(integerArgument(cx, SIZE, index))]);
  const subject: ast.Expression = { kind: "name", name: simpleName(span, "(object)"), span };
  const position: ast.TemplateArgument = { expression: { kind: "name", name: simpleName(span, "(index)"), span }, expand: false, span };
  const get: ast.Name = { global: false, parts: [{ id: "get", arguments: [position] }], span };
  const type = classOf(object.value.type);
  return elaborateValue(
    cx,
    type && lookupMember(cx, type, "get").length > 0
      ? { kind: "call", callee: { kind: "member", object: subject, arrow: false, name: get, span }, arguments: [], span }
      : { kind: "call", callee: { kind: "name", name: get, span }, arguments: [subject], span },
    inner,
  );
}

function isTupleLike(cx: Context, type: CppType, span: CppValue["span"]): boolean {
  const inner = newScope("parameters", cx.global);
  inner.names.set("(type)", [bound(type)]);
  const subject: ast.TemplateArgument = {
    type: { kind: "named", name: simpleName(span, "(type)"), elaborated: false },
    expand: false,
    span,
  };
  const name: ast.Name = { global: true, parts: [{ id: "std" }, { id: "tuple_size", arguments: [subject] }, { id: "value" }], span };
  return attempt(cx, () => cx.meaning(name, inner))?.kind === "global";
}

function holderOfMembers(cx: Context, type: ClassType): ClassType {
  const base = layOut(cx, type).fields.some(({ role }) => role === "member")
    ? undefined
    : cx.body(type)?.bases.find((each) => !isEmpty(cx, each));
  return base ? holderOfMembers(cx, base) : type;
}

function bindParts(cx: Context, names: string[], object: Local, scope: Scope): void {
  const whole = object.value;
  const type = unqualified(whole.type);
  const part = (index: number): CppValue => {
    if (isUnknown(whole)) return unknownValue(cx, names[index], whole.span);
    if (type.kind === "array") return elementValue(cx, whole, type.element, fold.constant(index, ir.INT));
    if (type.kind !== "class" || isTupleLike(cx, type, whole.span)) return tupleElement(cx, object, index, scope);
    const holder = holderOfMembers(cx, type);
    return fieldValue(cx, asBase(cx, whole, holder), (cx.body(holder)?.plainBases ?? 0) + index, whole.span);
  };
  names.forEach((name, index) => {
    const value = glvalue(cx, part(index));
    const place = placeOf(cx, value);
    const fixed = place.kind === "deref" ? fold.deref(snapshot(cx, place.pointer, place.span), place.span) : place;
    addEntity(scope, name, {
      kind: "local",
      name,
      value: lvalue(value.type, fixed, value.span),
      declaredType: value.type,
      frame: cx.frame,
    });
  });
}

function declareStaticLocal(cx: Context, declaration: ast.VariableDeclaration, scope: Scope): void {
  const { span } = declaration;

  const then = emitInto(cx, [], () => defineStatic(cx, declaration, scope, (local) => scope.names.set(local.name, [local])));
  if (then.length === 0) return;
  const done = fold.variablePlace(newVariable("", ir.BOOL, "global", span), span);
  emit(cx, {
    kind: "if",
    condition: fold.unary("!", fold.load(done)),
    // An initialiser that throws is tried again.
    then: [...then, { kind: "assign", target: done, value: fold.TRUE, span }],
    else: [],
    span,
  });
}

function nameLocal(scope: Scope, local: Local): void {
  scope.names.set(local.name, [local, ...(scope.names.get(local.name) ?? []).filter(({ kind }) => kind === "argument")]);
}

function builtObject(cx: Context, type: CppType, value: Expression, statements: Statement[]): Variable | undefined {
  const owner = classOf(type);
  const variable = value.kind === "load" && value.place.kind === "variable" ? value.place.variable : undefined;
  if (
    !owner ||
    inLibrary(owner.span) ||
    variable?.storage !== "temporary" ||
    cx.frame.temporaries.some(({ place }) => place.kind === "variable" && place.variable === variable)
  )
    return undefined;
  return statements.some((each) => each.kind === "declare" && each.variable === variable && !each.value) ? variable : undefined;
}

function temporariesBoundIn(value: Expression): Variable[] {
  if (value.kind === "aggregate") return value.elements.flatMap(temporariesBoundIn);
  const root = value.kind === "address" ? rootOf(value.place) : undefined;
  return root?.kind === "variable" ? [root.variable] : [];
}

function extendLifetimes({ temporaries, cleanups }: Frame, value: Expression): void {
  const bound = temporaries.length > 0 ? temporariesBoundIn(value) : [];
  for (const temporary of temporaries.filter(({ place }) => place.kind === "variable" && bound.includes(place.variable)))
    cleanups.push(...temporaries.splice(temporaries.indexOf(temporary), 1));
}

export function declareLocal(cx: Context, declaration: ast.VariableDeclaration, scope: Scope): Local | undefined {
  const { specifiers, bindings } = declaration;
  if (specifiers.includes("extern")) return undefined;
  if (specifiers.includes("static")) return void declareStaticLocal(cx, declaration, scope);
  const name = lastId(declaration.name);
  const span = bindings ? declaration.span : declaration.name.span;
  const { frame } = cx;
  if (declaration.attributes.some((attribute) => attribute.name === "cleanup"))
    skipDesign(cx, "unsupported", `The \`cleanup\` function of \`${name}\` is not run.`, span);
  const noteFolded = conductMark(cx, specifiers);
  const local = fullExpression(cx, () => {
    const statements: Statement[] = [];
    const written = emitInto(cx, statements, () => cx.type(declaration.type, scope));
    let variable = newVariable(name, ir.UNKNOWN, "local", span);
    // Its initialiser may name it, as in `T* p = (T*)malloc(sizeof *p)` or in a recursive lambda.
    if (declaration.initializer && (written.kind === "pointer" || written.kind === "class") && !written.dependent) {
      variable.type = lower(cx, written);
      nameLocal(scope, localFor(variable, written, frame));
    }
    const {
      type,
      initialization: { operands, style },
    } = emitInto(cx, statements, () => prepare(cx, declaration, scope, written));
    variable.type = lower(cx, type);
    variable.reference = type.kind === "reference";
    variable.attributes = cx.attributes(declaration.attributes, scope, { subject: isConst(type) ? "const-local" : "local", name, span });
    const mayBeConstant = specifiers.includes("constexpr") || (isConst(type) && isNumeric(cx, type) && variable.attributes.length === 0);
    noteLocal(cx, type, span);
    checkDeviceGlobal(cx, declaration, type, scope);
    const target = (): Place => {
      emit(cx, { kind: "declare", variable, span });
      return fold.variablePlace(variable, span);
    };
    const value = emitInto(cx, statements, () =>
      construct(cx, type, operands, style, declaration.span, mayBeConstant ? undefined : target),
    );
    if (value && mayBeConstant && settle(cx, variable, type, statements, value)) {
      variable.storage = "global";
      return localFor(variable, type);
    }
    for (const statement of statements) emit(cx, statement);
    // `auto x = T(...)`: the object that was built is the variable, since its constructor may have kept its address.
    const built = value && builtObject(cx, type, value, statements);
    if (built) variable = Object.assign(built, variable);
    else if (value) emit(cx, { kind: "declare", variable, value, span });
    // A temporary that a reference is bound to lives as long as the reference.
    if (value) extendLifetimes(frame, value);
    if (needsDestroying(cx, type)) frame.cleanups.push({ place: fold.variablePlace(variable, span), type });
    return localFor(variable, type, frame);
  });
  if (!local.frame || specifiers.includes("constexpr")) noteFolded();
  if (bindings) bindParts(cx, bindings, local, scope);
  else nameLocal(scope, local);
  return local;
}

/** A new variable with the same name, of a type that is no reference. */
export function copyOfLocal(cx: Context, { name, value }: Local, type: CppType): Local {
  const { span } = value;
  const variable = newVariable(name, lower(cx, type), "local", span);
  const place = fold.variablePlace(variable, span);
  emit(cx, { kind: "declare", variable, span });
  constructInto(cx, type, place, { operands: [value], style: "copy", span });
  if (needsDestroying(cx, type)) cx.frame.cleanups.push({ place, type });
  return localFor(variable, type, cx.frame);
}

function isComputedAtRunTime(cx: Context, node: ast.Expression | undefined, scope: Scope): boolean {
  const result = node && node.kind !== "number" ? constantOrReason(cx, node, scope) : undefined;
  return result instanceof NotConstant && !result.uncertain;
}

/** `T a[n]`, where `n` is no constant, becomes `auto a = new T[n]`. */
function withoutVariableLength(cx: Context, declaration: ast.VariableDeclaration, scope: Scope): ast.VariableDeclaration {
  const { type, span } = declaration;
  for (let row = type.kind === "array" ? type.inner : type; row.kind === "array"; row = row.inner) {
    const message = `Only the first length of an array may be variable. This one is taken to be ${withCommas(GUESSED_LENGTH)}, which pads each row.`;
    if (row.length && isComputedAtRunTime(cx, row.length, scope))
      report(cx, { kind: "unsupported", message, span: row.length.span, hidesDesign: false });
  }
  if (type.kind !== "array" || declaration.attributes.length > 0 || !isComputedAtRunTime(cx, type.length, scope)) return declaration;
  offend(cx, span, "has an array whose length is not a constant", "Give it the largest length that it needs.", { needsWholeProgram: true });
  const initializer: ast.Initializer | undefined = declaration.initializer && { style: "braces", arguments: [] };
  const allocation: ast.Expression = { kind: "new", type: type.inner, count: type.length, initializer, span };
  return { ...declaration, type: { kind: "auto", decltype: false }, initializer: { style: "equals", arguments: [allocation] } };
}

/** The members of an anonymous union in a block are names for the parts of one variable. */
function declareAnonymous(cx: Context, declaration: ast.ClassDeclaration, scope: Scope): void {
  const { name, span } = declaration;
  declare(declaration, scope);
  const type: ast.TypeNode = { kind: "named", name, elaborated: false };
  const whole = declareLocal(
    cx,
    { kind: "variable", name: simpleName(span, ""), type, specifiers: [], templates: [], attributes: [], span },
    scope,
  );
  const owner = whole && classOf(whole.value.type);
  for (const [id, [member]] of membersOf(declaration).byName) {
    if (!owner || member.kind !== "variable") continue;
    const value = fieldOf(cx, { kind: "field", owner, name: id }, whole.value, member.name.span);
    nameLocal(scope, { kind: "local", name: id, value, declaredType: value.type, frame: cx.frame });
  }
}

export function declareInBlock(cx: Context, declaration: ast.Declaration, scope: Scope): void {
  if (declaration.kind === "variable") {
    const sized = withoutVariableLength(cx, declaration, scope);
    const local = declareLocal(cx, sized, scope);
    // Its size is not a pointer's.
    if (local && sized !== declaration) local.variableLength = true;
    return;
  }
  if (declaration.kind === "assertion") return checkAssertionInFunction(cx, declaration, scope);
  if (declaration.kind === "class" && declaration.anonymous) return declareAnonymous(cx, declaration, scope);
  if (declaration.kind === "function") {
    cx.isStale = true;
    return declare(declaration, enclosingNamespace(scope));
  }
  declare(declaration, scope);
  if (declaration.kind !== "alias") return;
  // Resolved now, before a later declaration in this block can hide one of its names.
  const entity = ownEntities(cx, scope, lastId(declaration.name)).at(-1);
  if (entity?.kind === "alias") inFrame(cx, newFrame("constant"), () => resolveAlias(cx, entity));
}
