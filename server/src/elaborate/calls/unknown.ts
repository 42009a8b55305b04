// Calls whose callee has no body, or cannot be resolved.
import { inLibrary, type Span } from "../../base/span";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { askOfBody, type Context, emit, fail, report, skipDesign } from "../core/context";
import type { Argument, CppType, FunctionEntity, Operand, Value } from "../core/model";
import { lastId } from "../core/scope";
import { classOf, decayed, isConst, UNKNOWN } from "../core/types";
import { roleOf } from "../objects/classes";
import { contents, rvalue, unknownValue } from "../objects/values";
import { keepLoads } from "./kept-loads";

const LAUNCH_WORDS = ["single_task", "parallel_for"];
const RUNTIME_OBJECTS = ["queue", "handler", "event", "buffer"];
const CONTAINERS = ["vector", "array", "deque", "list", "map", "set"];

function functionsIn(declarations: ast.Declaration[]): ast.FunctionDeclaration[] {
  return declarations.flatMap((declaration) =>
    declaration.kind === "function" ? [declaration] : declaration.kind === "class" ? functionsIn(declaration.members ?? []) : [],
  );
}

/** The names of functions that may launch a kernel or call a pipe, judged by the words in their bodies. */
function designWords(cx: Context): Set<string> {
  if (cx.designWords) return cx.designWords;
  const words = new Set([...LAUNCH_WORDS, "::read", "::write"]);
  let unmarked = functionsIn(cx.userDeclarations);
  for (const word of words) {
    cx.checkpoint();
    unmarked = unmarked.filter(({ body, name }) => !(body?.mentions(word) && words.add(lastId(name))));
  }
  return (cx.designWords = words);
}

export function mentionsLaunch({ body }: ast.FunctionDeclaration): boolean {
  return LAUNCH_WORDS.some((word) => body?.mentions(word));
}

function mentionsDesign(cx: Context, { body, span }: ast.FunctionDeclaration): boolean {
  return body !== undefined && !inLibrary(span) && [...designWords(cx)].some((word) => body.mentions(word));
}

function mayTouchDesign(cx: Context, declaration: ast.FunctionDeclaration): boolean {
  return askOfBody(cx, mentionsDesign, declaration);
}

function holdsPipe(cx: Context, argument: Argument): boolean {
  if (argument.kind === "pack") return argument.items.some((item) => holdsPipe(cx, item));
  return argument.kind === "class" && (roleOf(cx, argument) === "pipe" || argument.arguments.some((item) => holdsPipe(cx, item)));
}

function carriesDesign(cx: Context, operand: Operand, queuesCount: boolean): boolean {
  if (operand.kind === "functions") return operand.functions.some(({ declaration }) => mayTouchDesign(cx, declaration));
  if (operand.kind === "braces") return operand.elements.some((element) => carriesDesign(cx, element, queuesCount));
  const plain = decayed(operand.type);
  const type = classOf(plain.kind === "pointer" ? plain.target : plain);
  if (type?.closure) return mayTouchDesign(cx, type.closure.function);
  return type !== undefined && queuesCount && (roleOf(cx, type) === "queue" || (type.name === "handler" && inLibrary(type.span)));
}

export function forget(cx: Context, value: Value, why: string): void {
  if (value.category !== "prvalue" && !isConst(value.type))
    emit(cx, { kind: "forget", target: fold.address(value.place), why, span: value.span });
}

/** Forgets what a callee could change through an argument. Without a parameter type, a number is taken to go by value. */
export function forgetThrough(cx: Context, operand: Operand, parameter: CppType | undefined, why: string): void {
  if (operand.kind !== "value") return;
  const type = decayed(operand.type);
  const libraryClass = type.kind === "class" && inLibrary(type.span) ? type.name : undefined;
  const byReference = parameter
    ? parameter.kind === "reference" && !parameter.rvalue && !isConst(parameter.target)
    : type.kind === "class" && (libraryClass === undefined || CONTAINERS.includes(libraryClass));
  if (byReference && !RUNTIME_OBJECTS.includes(libraryClass ?? "")) return forget(cx, operand, why);
  const declared = parameter && decayed(parameter);
  if (
    type.kind !== "pointer" ||
    type.target.kind === "function" ||
    isConst(type.target) ||
    (declared?.kind === "pointer" && isConst(declared.target))
  )
    return;
  emit(cx, { kind: "forget", target: contents(cx, rvalue(cx, operand)), why, span: operand.span });
}

export interface UnknownCall {
  name: string;
  operands: Operand[];
  span: Span;
  explicit?: Argument[];
  /** The functions of that name, if there are any. */
  functions?: FunctionEntity[];
  /** The callee is one of the library's, which launch nothing of their own. */
  library: boolean;
  result?: CppType;
}

/** Notes the call if it may hide a part of the design. */
export function noteIfHiding(cx: Context, { name, operands, span, explicit, functions, library }: UnknownCall, cause: string): void {
  if (cx.frame.mode !== "code") return;
  const hides =
    functions?.some(({ declaration }) => mayTouchDesign(cx, declaration)) ||
    explicit?.some((item) => !library && holdsPipe(cx, item)) ||
    operands.some((operand) => carriesDesign(cx, operand, !library));
  if (hides) skipDesign(cx, "unsupported", `${name} ${cause}, so any kernel that it launches or pipe that it calls is left out.`, span);
}

/** Functions that are called but defined nowhere may use any pipe that another file can name. */
export function noteUndefinedFunctions(cx: Context, unitPaths: string[]): void {
  const pipeFiles = [...cx.found.pipes.values()].map(({ pipe }) => pipe.span.file);
  const someShared = pipeFiles.some((file) => !unitPaths.includes(file));
  for (const [{ span }, { name, call }] of cx.found.undefinedFunctions) {
    if (!someShared && !pipeFiles.includes(span.file)) continue;
    report(cx, {
      kind: "unsupported",
      message: `${name} has no definition in this program, so any pipe that it calls is left out.`,
      span: call,
      hidesDesign: true,
    });
  }
}

export function unknownCall(cx: Context, call: UnknownCall): Value {
  const { name, operands, span, functions } = call;
  if (functions) fail(cx, `No ${name} takes these arguments.`, span);
  noteIfHiding(cx, call, functions ? "has no overload that PipeLens can match to this call" : "is not known");
  keepLoads(cx, operands);
  for (const operand of operands) forgetThrough(cx, operand, undefined, `${name}()`);
  return unknownValue(cx, `${name}()`, span, call.result ?? UNKNOWN);
}
