// What runs when the program ends: the destructors of statics, and the functions given to `atexit`. Since nothing else follows them,
// they run only in the few programs where they could launch, call a pipe or wait.
import { inLibrary, NOWHERE } from "../../base/span";
import type { Routine, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { bodiesOf, forEachStatement } from "../../ir/walk";
import { generatedFunction } from "../calls/thunks";
import type { Context } from "../core/context";
import type { Argument, CppType, FunctionInstance } from "../core/model";
import { simpleName } from "../core/scope";
import { functionType, innermostElement, isType, pointerTo, VOID } from "../core/types";
import { layOut } from "../objects/layout";
import { isPolymorphic, needsDestroying, userDestructor } from "../objects/properties";
import { prvalue } from "../objects/values";
import { definitionOf } from "../templates/definitions";
import { soleInstance } from "../templates/functions";

function libraryFunction(cx: Context, id: string): FunctionInstance | undefined {
  const meaning = cx.meaning({ ...simpleName(NOWHERE, "__c", id), global: true }, cx.global);
  return meaning.kind === "functions" ? soleInstance(cx, meaning.functions) : undefined;
}

/** A container or a smart pointer is taken to destroy whatever its template arguments name. */
function runsUserDestructor(cx: Context, argument: Argument, seen: Set<Argument> = new Set()): boolean {
  if (argument.kind === "pack") return argument.items.some((item) => runsUserDestructor(cx, item, seen));
  const type = isType(argument) ? innermostElement(argument) : undefined;
  if (type?.kind !== "class" || seen.has(type)) return false;
  seen.add(type);
  const isLibrary = inLibrary(type.span);
  if (!isLibrary && (userDestructor(cx, type) || isPolymorphic(cx, type))) return true;
  const parts = isLibrary ? type.arguments : layOut(cx, type).fields.map((field) => field.type);
  return parts.some((part) => runsUserDestructor(cx, part, seen));
}

/** Emits what follows the initialiser of a static. */
export function registerDestructor(cx: Context, variable: Variable, type: CppType): void {
  const { span } = variable;
  const register = !inLibrary(span) && needsDestroying(cx, type) && runsUserDestructor(cx, type) && libraryFunction(cx, "atexit");
  if (!register) return;
  const destructor = generatedFunction(cx, `the destructor of ${variable.name}`, [], VOID, () => {
    cx.destroy(type, fold.variablePlace(variable, span), span);
    return undefined;
  });
  cx.invoke(register, undefined, [prvalue(pointerTo(functionType(cx, VOID, [])), destructor, span)], span);
}

/** The function that calls the handlers, if the program registers any. */
export function handlerRunner(cx: Context, routines: Iterable<Routine>): Routine | undefined {
  const registers = [...routines].some(
    (routine) => routine.library && cx.definitions.get(routine)?.instance.entity.declaration.name.parts[0].id === "atexit",
  );
  const runner = registers ? libraryFunction(cx, "__run_exit_handlers") : undefined;
  return runner && definitionOf(cx, runner, NOWHERE)?.routine;
}

/** Calls `runner` before each orderly end. The lists are changed in place, since the notes on exceptions refer to them. */
export function callBeforeEnds(runner: Routine, routines: Iterable<Routine>, main: Routine): void {
  for (const routine of routines) {
    const insertInto = (statements: Statement[]): void => {
      const index = statements.findIndex((each) => (each.kind === "exit" ? each.orderly : each.kind === "return" && routine === main));
      const end = statements[index];
      if (end) statements.splice(index, 0, { kind: "call", callee: runner, arguments: [], span: end.span });
    };
    insertInto(routine.body);
    forEachStatement(routine.body, (statement) => bodiesOf(statement).forEach(insertInto));
  }
}
