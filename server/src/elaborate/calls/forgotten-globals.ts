// The globals that a call which is not modelled could change. They are known only once the whole program is elaborated,
// so the call goes to a function whose body is written last.
import { inLibrary, NOWHERE, type Span } from "../../base/span";
import type { Routine, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { VOID } from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { type Context, emit } from "../core/context";
import type { GlobalsAtRisk } from "../core/findings";
import { note } from "../core/memo";
import { lastId } from "../core/scope";

export function functionsIn(declarations: ast.Declaration[]): ast.FunctionDeclaration[] {
  return declarations.flatMap((declaration) =>
    declaration.kind === "function" ? [declaration] : declaration.kind === "class" ? functionsIn(declaration.members ?? []) : [],
  );
}

export function forgetGlobalsNamedIn(cx: Context, code: GlobalsAtRisk["code"], why: string, span: Span): void {
  if (cx.frame.mode !== "code" || (Array.isArray(code) && code.every((declaration) => inLibrary(declaration.span)))) return;
  const callee: Routine = { name: why, parameters: [], result: VOID, body: [], attributes: [], library: true, span: NOWHERE };
  note(cx, (found) => {
    callee.body = [];
    found.globalsAtRisk.push({ callee, code, span });
  });
  emit(cx, { kind: "call", callee, arguments: [], span });
}

/** The words in these functions, and in those that they name. */
function wordsIn(code: ast.FunctionDeclaration[], byName: Map<string, ast.FunctionDeclaration[]>): Set<string> {
  const words = new Set(code.flatMap(({ body, name }) => [lastId(name), ...(body?.identifiers() ?? [])]));
  for (const word of words) for (const { body } of byName.get(word) ?? []) for (const inner of body?.identifiers() ?? []) words.add(inner);
  return words;
}

function externalNames(declarations: ast.Declaration[]): string[] {
  return declarations.flatMap((declaration) => {
    if (declaration.kind !== "class")
      return declaration.kind === "variable" && !declaration.specifiers.includes("static") ? [lastId(declaration.name)] : [];
    return (declaration.members ?? []).flatMap((member) =>
      member.kind === "variable" && member.specifiers.includes("static") ? [lastId(member.name)] : [],
    );
  });
}

export function writeForgottenGlobals(cx: Context, globals: Variable[]): void {
  if (cx.found.globalsAtRisk.length === 0) return;
  const changing = globals.filter(
    ({ constant, deviceGlobal, name, span }) => !constant && !deviceGlobal && name && !inLibrary(span) && span !== NOWHERE,
  );
  const external = new Set(externalNames(cx.userDeclarations));
  const byName = new Map<string, ast.FunctionDeclaration[]>();
  for (const declaration of functionsIn(cx.userDeclarations)) {
    const id = lastId(declaration.name);
    if (id !== "main" && !id.startsWith("operator")) byName.set(id, [...(byName.get(id) ?? []), declaration]);
  }
  for (const { callee, code, span } of cx.found.globalsAtRisk) {
    const names = typeof code !== "string" ? wordsIn(code, byName) : code === "another unit" ? external : undefined;
    callee.body = changing
      .filter((variable) => !cx.readOnly.has(variable) && (names?.has(variable.name) ?? (code === "all" || cx.threadLocal.has(variable))))
      .map((variable): Statement => ({ kind: "forget", target: fold.address(fold.variablePlace(variable, span)), why: callee.name, span }));
  }
}
