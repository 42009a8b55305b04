// Variables with static storage, elaborated when they are first named.
import { inLibrary, type Span } from "../../base/span";
import type { AttributeSite } from "../../ir/attributes";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { isHandle } from "../calls/escapes";
import { evaluate, TOO_LONG } from "../constants/evaluate";
import { NotConstant } from "../constants/memory";
import { type Context, emit, emitInto, inFrame, instantiatingAt, newFrame } from "../core/context";
import { Memo, note } from "../core/memo";
import type { CppType, Frame, Global, Local, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { constOf, isConst, UNKNOWN } from "../core/types";
import { textAsArray } from "../expressions/literals";
import { definedOutside } from "../names/out-of-line";
import { roleOf } from "../objects/classes";
import { construct } from "../objects/construct";
import { completeType } from "../objects/deduce-type";
import { emptyBraces, type Initialization, initializationOf } from "../objects/initialization";
import { lower } from "../objects/layout";
import { fullExpression } from "../objects/lifetime";
import { needsDefaultInitializing } from "../objects/properties";
import { newVariable, stringIn, unknownExpression, unknownValue, valueAt } from "../objects/values";
import { checkDeviceGlobal } from "../refusals/pipe-calls";
import { registerDestructor } from "./exit-handlers";
import { asChosenReference } from "../calls/library-results";

const TABLE_STEPS = 100_000;

export interface Prepared {
  type: CppType;
  initialization: Initialization;
}

/** Elaborates a variable's initialiser, and completes its type from it. */
export function prepare(
  cx: Context,
  declaration: ast.VariableDeclaration,
  scope: Scope,
  written: CppType = cx.type(declaration.type, scope),
): Prepared {
  const { initializer, span, specifiers } = declaration;
  const initialization: Initialization = initializer
    ? initializationOf(cx, initializer, scope, span)
    : { operands: [], style: "direct", span };
  const text = written.kind === "reference" && written.dependent ? stringIn(initialization.operands[0]) : undefined;
  if (text !== undefined) initialization.operands = [textAsArray(cx, text, span)];
  if (written.kind === "reference") initialization.operands = initialization.operands.map((operand) => asChosenReference(cx, operand));
  const [source] = initialization.operands;
  const copiesArray = declaration.bindings && written.kind !== "reference" && source?.kind === "value" && source.type.kind === "array";
  const type = copiesArray ? source.type : completeType(cx, written, initialization);
  return { type: specifiers.includes("constexpr") ? constOf(cx, type) : type, initialization };
}

export function localFor(variable: Variable, type: CppType, frame?: Frame): Local {
  return {
    kind: "local",
    name: variable.name,
    declaredType: type,
    frame,
    value: valueAt(type, fold.variablePlace(variable, variable.span), variable.span),
  };
}

/** Without the name of an `owner`, they run before all the others. */
export function addToStartup(cx: Context, statements: Statement[], owner?: Span): void {
  for (const statement of statements) {
    note(cx, (found) => {
      found.startup.push(statement);
      if (owner) found.startupOwners.set(statement, owner);
    });
  }
}

/** Gives a variable its value at compile time, if it has one. */
export function settle(
  cx: Context,
  variable: Variable,
  type: CppType,
  statements: Statement[],
  value: Expression,
  needed = false,
): boolean {
  const isTable = variable.type.kind === "record" || variable.type.kind === "array";
  const result = evaluate(cx, statements, value, variable.span, isTable && !needed ? TABLE_STEPS : undefined);
  if (result === TOO_LONG) {
    // A costly table is left to the run, which is much quicker at it, unless another constant needs it.
    variable.initial = unknownExpression(cx, variable.type, `the table ${variable.name}`, variable.span);
    cx.postponed.set(variable, () => {
      cx.postponed.delete(variable);
      cx.isStale = true;
      settle(cx, variable, type, statements, value, true);
    });
    const { span } = variable;
    addToStartup(cx, [...statements, { kind: "assign", target: fold.variablePlace(variable, span), value, span }]);
    return true;
  }
  if (result instanceof NotConstant) {
    if (result.uncertain && isConst(type)) cx.uncertain.add(variable);
    return false;
  }
  variable.initial = result;
  variable.constant = isConst(type) || type.kind === "reference";
  return true;
}

function subjectOf(cx: Context, { specifiers }: ast.VariableDeclaration, type: CppType, scope: Scope): AttributeSite["subject"] {
  if (roleOf(cx, type) === "device_global") return "device-global";
  return scope.kind !== "namespace" ? "static" : isConst(type) ? "const-global" : specifiers.includes("static") ? "static" : "global";
}

/** Defines a variable with static storage. Gives the statements that initialise it, if it needs any at run time. */
export function defineStatic(cx: Context, declaration: ast.VariableDeclaration, scope: Scope, named: (local: Local) => void): Statement[] {
  const { type, initialization } = prepare(cx, declaration, scope);
  const {
    specifiers,
    name: { span },
  } = declaration;
  const name = lastId(declaration.name);
  const variable = newVariable(name, lower(cx, type), "global", span, type.kind === "reference");
  const subject = subjectOf(cx, declaration, type, scope);
  variable.attributes = cx.attributes(declaration.attributes, scope, { subject, name, span });
  variable.deviceGlobal = subject === "device-global" || undefined;
  if (isConst(type) || isHandle(cx, type)) cx.readOnly.add(variable);
  checkDeviceGlobal(cx, declaration, type, scope);
  if (declaration.attributes.some(({ name }) => name === "per_thread")) cx.threadLocal.add(variable);
  named(localFor(variable, type));
  const isElsewhere =
    !declaration.initializer &&
    (specifiers.includes("extern") || (scope.kind === "class" && !specifiers.includes("inline")) || type.kind === "unknown");
  const statements = initializeStatic(cx, declaration, variable, { type, initialization }, isElsewhere);
  if (!isElsewhere) emitInto(cx, statements, () => registerDestructor(cx, variable, type));
  return statements;
}

function initializeStatic(
  cx: Context,
  declaration: ast.VariableDeclaration,
  variable: Variable,
  { type, initialization }: Prepared,
  isElsewhere: boolean,
): Statement[] {
  const { name, span } = variable;
  if (!declaration.initializer) {
    if (isElsewhere && !inLibrary(span)) cx.uncertain.add(variable);
    if (isElsewhere) variable.initial = unknownExpression(cx, variable.type, name, span);
    variable.constant = isConst(type) && !isElsewhere && !needsDefaultInitializing(cx, type);
    if (isElsewhere || !needsDefaultInitializing(cx, type)) return [];
    initialization.operands = [emptyBraces(span)];
  }
  // A constructor may keep `this`, so it must run on the variable itself.
  const target = isConst(type) ? undefined : (): Place => fold.variablePlace(variable, span);
  const value = construct(cx, type, initialization.operands, initialization.style, declaration.span, target);
  if (!value) return cx.frame.out;
  const mayBeConstant = isConst(type) || cx.frame.out.length === 0;
  if (mayBeConstant && settle(cx, variable, type, cx.frame.out, value)) return [];
  emit(cx, { kind: "assign", target: fold.variablePlace(variable, span), value, span });
  return cx.frame.out;
}

function isDefinition({ specifiers, initializer }: ast.VariableDeclaration): boolean {
  return !specifiers.includes("extern") || initializer !== undefined;
}

/** The definition that an `extern` declaration stands for, in whichever unit. */
function linked(entity: Global): Global {
  const { declaration, scope } = entity;
  if (isDefinition(declaration)) return entity;
  const namesakes = (scope.names.get(lastId(declaration.name)) ?? []).filter((other) => other.kind === "global");
  return (
    namesakes.find((other) => isDefinition(other.declaration) && !other.declaration.specifiers.includes("static")) ?? namesakes[0] ?? entity
  );
}

function defineGlobal(cx: Context, { declaration, scope, local }: Global): Local {
  const memo = local!;
  const name = lastId(declaration.name);
  // Stands until the type is known, for an initialiser that names its own variable.
  memo.set({ kind: "local", name, declaredType: UNKNOWN, value: unknownValue(cx, name, declaration.span) });
  const [outside] = declaration.initializer || !cx.outOfLine.has(name) ? [] : definedOutside(cx, scope, name, "variable");
  const defining = outside?.declaration ?? declaration;
  const define = (): Statement[] => defineStatic(cx, defining, outside?.scope ?? scope, (local) => memo.set(local));
  const statements = instantiatingAt(cx, defining.span, () => inFrame(cx, newFrame("code"), () => fullExpression(cx, define)));
  // A static member is first named inside a constructor's body, long after the global that this constructs had its turn.
  addToStartup(cx, statements, scope.kind === "class" && !defining.initializer ? undefined : defining.name.span);
  return memo.result!;
}

export function resolveGlobal(cx: Context, named: Global): Local {
  const entity = named.local ? named : linked(named);
  named.local = entity.local ??= new Memo();
  return named.local.use(cx, defineGlobal, entity);
}
