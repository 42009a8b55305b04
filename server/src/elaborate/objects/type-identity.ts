// The one `std::type_info` of each type, and the casts that ask an object for its class.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { type Context, emit, emitInto } from "../core/context";
import type { ClassType, CppType, Scope, CppValue } from "../core/model";
import { simpleName } from "../core/scope";
import { classOf, constOf, pointerTo, unqualified, unreferenced, VOID } from "../core/types";
import { lower } from "./layout";
import { isPolymorphic } from "./properties";
import { slotsOf } from "./slots";
import { declareTemporary, dispatch, lvalue, newVariable } from "./values";

const MANGLED: Record<string, string> = {
  bool: "b",
  char: "c",
  "signed char": "a",
  "unsigned char": "h",
  short: "s",
  "unsigned short": "t",
  int: "i",
  "unsigned int": "j",
  long: "l",
  "unsigned long": "m",
  "long long": "x",
  "unsigned long long": "y",
  float: "f",
  double: "d",
  "long double": "e",
};

const identities = new WeakMap<Scope, Map<CppType, Variable>>();

export function libraryType(cx: Context, name: string): CppType {
  return cx.type({ kind: "named", name: { ...simpleName(NOWHERE, "std", name), global: true }, elaborated: false }, cx.global);
}

/** Only for the simplest types. The name of any other is unknown. */
function mangled(cx: Context, type: CppType): string | undefined {
  if (type.kind === "int" || type.kind === "float") return MANGLED[type.name];
  return type.kind === "class" && type.outer === cx.global && !type.template && /^\w+$/.test(type.name)
    ? type.name.length + type.name
    : undefined;
}

export function identityOfType(cx: Context, type: CppType): Expression {
  const known = identities.get(cx.global) ?? new Map<CppType, Variable>();
  identities.set(cx.global, known);
  let variable = known.get(type);
  if (!variable) {
    known.set(type, (variable = newVariable("(type)", lower(cx, libraryType(cx, "type_info")), "global", NOWHERE)));
    const value = mangled(cx, type);
    const elements: Expression[] = value ? [{ kind: "string", value, type: ir.pointerTo(ir.intType(8, true)) }] : [];
    variable.initial = { kind: "aggregate", elements, type: variable.type };
    variable.constant = true;
  }
  return fold.address(fold.variablePlace(variable, NOWHERE));
}

/** Calls the first slot of an object's table: see `identityFunction`. */
function askObject(cx: Context, object: CppValue, type: ClassType, wanted: Expression): Expression {
  const { span } = object;
  const { target, self } = dispatch(cx, object, slotsOf(cx, type)[0]);
  const result = newVariable("", ir.pointerTo(ir.VOID), "temporary", span);
  emit(cx, { kind: "callIndirect", target, arguments: [self, wanted], result, span });
  return fold.load(fold.variablePlace(result, span));
}

/** `typeid`. `object` is asked for only if its class may be another than `written`. */
export function typeIdentity(cx: Context, written: CppType, object: (() => CppValue) | undefined, span: Span): CppValue {
  const type = unqualified(unreferenced(written));
  const fixed = identityOfType(cx, type);
  const isOpen = object && type.kind === "class" && isPolymorphic(cx, type);
  const pointer = isOpen ? fold.convert(askObject(cx, object(), type, fold.zero(fixed.type)), fixed.type) : fixed;
  return lvalue(constOf(cx, libraryType(cx, "type_info")), fold.deref(pointer, span), span);
}

/** `dynamic_cast` of a pointer to a polymorphic class, other than to one of its bases. */
export function dynamicCast(cx: Context, pointer: Expression, from: ClassType, to: CppType, span: Span): Expression {
  const type = lower(cx, pointerTo(to));
  const result = declareTemporary(cx, type, span, fold.zero(type));
  const then: Statement[] = [];
  const wanted = identityOfType(cx, classOf(to) ?? VOID);
  const found = emitInto(cx, then, () => askObject(cx, lvalue(from, fold.deref(pointer, span), span), from, wanted));
  then.push({ kind: "assign", target: result, value: fold.convert(found, type), span });
  emit(cx, { kind: "if", condition: fold.compare("!=", pointer, fold.zero(pointer.type)), then, else: [], span });
  return fold.load(result);
}
