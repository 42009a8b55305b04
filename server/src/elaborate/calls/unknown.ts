// Calls whose callee has no body, or cannot be resolved.
import { inLibrary, type Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { askOfBody, type Context, fail, report, skipDesign } from "../core/context";
import type { Argument, CppType, FunctionEntity, Operand, CppValue } from "../core/model";
import { lastId } from "../core/scope";
import { classOf, decayed, UNKNOWN } from "../core/types";
import { lookupMember } from "../names/lookup";
import { roleOf } from "../objects/classes";
import { isNumeric } from "../objects/numbers";
import { unknownValue } from "../objects/values";
import { escapeAll, type Passing } from "./escapes";
import { functionsIn } from "./forgotten-globals";
import { keepLoads } from "./kept-loads";

const SYCL_NAME = /^(sycl|cl)::/;
const LAUNCH_WORDS = ["single_task", "parallel_for"];
/** The standard functions that are not modelled take numbers by value, unless their names say otherwise. */
const TAKES_NUMBER_BY_REFERENCE = /chars|swap|exchange|advance|ref$|tie$|read|scan/;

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
  const pointed = operand.category === "prvalue" && operand.expression.kind === "function" ? operand.expression.function : undefined;
  const declaration = type?.closure?.function ?? (pointed && cx.definitions.get(pointed)?.instance.entity.declaration);
  if (declaration) return mayTouchDesign(cx, declaration);
  const operators = type && !inLibrary(type.span) ? lookupMember(cx, type, "operator()") : [];
  if (operators.some((entity) => entity.kind === "function" && mayTouchDesign(cx, entity.declaration))) return true;
  return type !== undefined && queuesCount && (roleOf(cx, type) === "queue" || (type.name === "handler" && inLibrary(type.span)));
}

/** What a `std::function` holds is known only at run time. One that goes to SYCL picks a device or reports an error. */
function holdsAnyFunction(operand: Operand): boolean {
  const type = operand.kind === "value" ? classOf(operand.type) : undefined;
  return type?.name === "function" && inLibrary(type.span);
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
  /** The object whose member function it is. */
  object?: CppValue;
}

/** Notes the call if it may hide a part of the design. */
export function noteIfHiding(cx: Context, { name, operands, span, explicit, functions, library }: UnknownCall, cause: string): void {
  if (cx.frame.mode !== "code") return;
  const hides =
    functions?.some(({ declaration }) => mayTouchDesign(cx, declaration)) ||
    explicit?.some((item) => !library && holdsPipe(cx, item)) ||
    operands.some((operand) => carriesDesign(cx, operand, !library) || (holdsAnyFunction(operand) && !SYCL_NAME.test(name)));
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

function takesNumbersByReference(cx: Context, { name, functions, library, object }: UnknownCall): boolean {
  const isPlainReference = ({ type }: ast.Parameter): boolean =>
    type.kind === "reference" && (type.inner.kind !== "const" || type.inner.volatile === "alone");
  if (functions?.length) return functions.some(({ declaration }) => declaration.parameters.some(isPlainReference));
  if (library) return TAKES_NUMBER_BY_REFERENCE.test(name);
  return cx.lacksHeaders || object !== undefined || name.includes("::") || functions !== undefined;
}

/** For a call whose parameters are not known. */
export function forgetArguments(cx: Context, call: UnknownCall, why: string): void {
  const changesNumbers = takesNumbersByReference(cx, call);
  const passing = (operand: Operand): Passing => {
    if (operand.kind !== "value" || operand.category === "prvalue") return "value";
    const { place, type } = operand;
    if (place.kind === "variable" && cx.readOnly.has(place.variable)) return "value";
    // An operation of SYCL's takes its vectors and ranges by value.
    const isValue = isNumeric(cx, type) || (call.library && SYCL_NAME.test(call.name));
    return changesNumbers || !isValue ? "reference" : isNumeric(cx, type) ? "value" : "view";
  };
  const passed = call.operands.map((operand): [Operand, Passing] => [operand, passing(operand)]);
  escapeAll(cx, call.object ? [...passed, [call.object, "reference"]] : passed, why, call.span);
}

export function unknownCall(cx: Context, call: UnknownCall): CppValue {
  const { name, span, functions } = call;
  if (functions) fail(cx, `No ${name} takes these arguments.`, span);
  noteIfHiding(cx, call, functions ? "has no overload that PipeLens can match to this call" : "is not known");
  keepLoads(cx, call.operands);
  forgetArguments(cx, call, `${name}()`);
  return unknownValue(cx, `${name}()`, span, call.result ?? UNKNOWN);
}
