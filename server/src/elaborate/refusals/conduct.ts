// What each function calls, and what it does that a kernel may not. The IR keeps neither: it inlines small functions and folds constants.
import { contains, inLibrary, type Span } from "../../base/span";
import type { Routine } from "../../ir/code";
import type { Doubts } from "../../ir/refusals";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import { describe, describeFunction, spell } from "../core/describe";
import type { CppType, Definition, Frame, FunctionInstance, Meaning, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { innermostElement, isConst, NUMBERS } from "../core/types";
import { roleOf } from "../objects/classes";

export interface Offence extends Doubts {
  span: Span;
  /** Completes "The kernel ...". */
  deed: string;
  cure: string;
}

export interface Call {
  callee: Definition;
  span: Span;
  /** It initialises a constant, and so never runs on the device. The front end follows it all the same. */
  folded?: "const" | "constexpr";
}

export interface Conduct {
  /** The function's whole declaration. */
  extent: Span;
  calls: Call[];
  offences: Offence[];
}

const DEVICE_PRINTF = "Use sycl::ext::oneapi::experimental::printf.";
const DIRECT_CALL = "Pass a lambda, or make the function a template argument.";
const C_PRINTERS = /^(?:f?|sn?)printf$/;
const ALLOCATING_CLASSES = /^(?:vector|(?:basic_)?string|deque|list|(?:unordered_)?(?:multi)?(?:map|set))$/;

const ofFrame = new WeakMap<Frame, Conduct>();
const ofRoutine = new WeakMap<Routine, Conduct>();

export function startConduct(definition: Definition, frame: Frame): void {
  const conduct: Conduct = { extent: definition.instance.entity.declaration.span, calls: [], offences: [] };
  ofFrame.set(frame, conduct);
  ofRoutine.set(definition.routine, conduct);
}

export function conductOf(routine: Routine): Conduct | undefined {
  return ofRoutine.get(routine);
}

/** Gives a function to call if the initialiser that follows turns out to run at compile time. */
export function conductMark({ frame }: Context, specifiers: readonly string[]): () => void {
  const conduct = ofFrame.get(frame);
  const [calls, offences] = [conduct?.calls.length ?? 0, conduct?.offences.length ?? 0];
  return () => {
    if (!conduct) return;
    conduct.offences.length = offences;
    for (const call of conduct.calls.slice(calls)) call.folded = specifiers.includes("constexpr") ? "constexpr" : "const";
  };
}

export function offend({ frame }: Context, span: Span, deed: string, cure: string, doubts?: Doubts): void {
  if (!inLibrary(span) && frame.definition?.routine.library === false) ofFrame.get(frame)?.offences.push({ span, deed, cure, ...doubts });
}

export function noteException(cx: Context, span: Span): void {
  offend(cx, span, "uses exceptions", "Report the fault in a flag or a status word.");
}

export function noteTypeId(cx: Context, span: Span): void {
  offend(cx, span, "uses typeid", "Tell types apart at compile time, as with std::is_same_v.");
}

export function noteAllocation(cx: Context, span: Span): void {
  offend(cx, span, "allocates memory", "Use an array of constant size, or allocate on the host.");
}

export function noteIndirectCall(cx: Context, span: Span): void {
  offend(cx, span, "calls through a function pointer", DIRECT_CALL);
}

/** `definition` is absent if the function has no body, or the call is dispatched at run time. */
export function noteCall(cx: Context, instance: FunctionInstance, definition: Definition | undefined, span: Span): void {
  const conduct = ofFrame.get(cx.frame);
  if (definition) conduct?.calls.push({ callee: definition, span });
  const { declaration, owner } = instance.entity;
  if (!conduct) return;
  if (inLibrary(declaration.span)) {
    if (owner?.name === "function" && lastId(declaration.name) === "operator()")
      offend(cx, span, "calls a std::function, and so through a function pointer", DIRECT_CALL);
    return;
  }
  const { specifiers, attributes, variadic, name } = declaration;
  const isSupplied = attributes.some((each) => each.name === "sycl_device") || /^_[_A-Z]/.test(lastId(name));
  if (specifiers.includes("virtual") && declaration.result)
    offend(cx, span, `calls the virtual function ${describeFunction(instance)}`, "Choose the class with a template parameter.");
  else if (variadic && !isSupplied)
    offend(cx, span, `calls ${describeFunction(instance)}, which takes a variable argument list`, "Make it a variadic template.");
  else if (!definition && !isSupplied && !owner && !specifiers.includes("delete") && instance.arguments.length === 0) {
    const cure = "Define it in this file, or declare it SYCL_EXTERNAL.";
    offend(cx, span, `calls ${describeFunction(instance)}, which has no definition`, cure, { needsWholeProgram: true });
  }
}

/** Whether it calls a function of the user's that is not constexpr. */
export function isSurelyNotConstant(cx: Context, node: ast.Expression, scope: Scope): boolean {
  if (node.kind === "parenthesized") return isSurelyNotConstant(cx, node.inner, scope);
  if (node.kind === "binary" && /^[-+*/%]$/.test(node.operator))
    return isSurelyNotConstant(cx, node.left, scope) || isSurelyNotConstant(cx, node.right, scope);
  const name = node.kind === "call" && node.callee.kind === "name" ? node.callee.name : undefined;
  const meaning = name && cx.meaning(name, scope);
  return (
    meaning?.kind === "functions" &&
    meaning.functions.every(({ declaration: { span, specifiers } }) => !inLibrary(span) && !specifiers.includes("constexpr"))
  );
}

function noteStream(cx: Context, name: ast.Name): void {
  if (/^(?:std::)?c(?:out|err|log)$/.test(spell(name))) offend(cx, name.span, `writes to ${spell(name)}`, DEVICE_PRINTF);
}

/** For a name that has been resolved as a value or a function. */
export function noteName(cx: Context, meaning: Meaning, name: ast.Name): void {
  if (inLibrary(name.span) || !ofFrame.has(cx.frame)) return;
  if (meaning.kind === "functions") {
    const isOfC = meaning.functions.every(({ declaration, scope }) => inLibrary(declaration.span) && scope.name !== "experimental");
    if (isOfC && C_PRINTERS.test(lastId(name))) offend(cx, name.span, `calls the C library's ${lastId(name)}`, DEVICE_PRINTF);
    if (isOfC && /^(?:std::)?s?rand$/.test(spell(name)))
      offend(cx, name.span, `calls the C library's ${lastId(name)}`, "Make the numbers on the host, or with a shift register.");
    return;
  }
  // A name outside the function is a default argument, which the front end does not look into.
  if (!contains(ofFrame.get(cx.frame)!.extent, name.span) && meaning.kind === "global") return;
  if (meaning.kind === "argument" && meaning.argument.kind === "unknown") return noteStream(cx, name);
  const local = meaning.kind === "global" ? meaning.local?.result : meaning.kind === "local" && !meaning.frame ? meaning : undefined;
  const place = local?.value.category === "lvalue" ? local.value.place : undefined;
  if (!local || place?.kind !== "variable" || place.variable.storage !== "global") return;
  if (inLibrary(place.variable.span)) return noteStream(cx, name);
  const element = innermostElement(local.declaredType);
  if (element.kind === "unknown" || roleOf(cx, element) === "device_global") return;
  const cure = "Pass its value as an argument, or make it constexpr or a device_global.";
  if (!isConst(local.declaredType) && !place.variable.constant) {
    const kind = meaning.kind === "local" ? "static" : "global";
    offend(cx, name.span, `uses the ${kind} variable ${spell(name)}, which is not const`, cure);
  } else if (meaning.kind === "global" && !place.variable.constant) {
    const [initial] = meaning.declaration.initializer?.arguments ?? [];
    if (initial && isSurelyNotConstant(cx, initial, meaning.scope))
      offend(cx, name.span, `uses ${spell(name)}, whose value is only computed when the program starts`, cure);
  }
}

/** Neither type exists on the device. */
export function isTooWide(type: CppType): boolean {
  return type === NUMBERS["long double"] || (type.kind === "int" && type.bits === 128);
}

export function noteLocal(cx: Context, type: CppType, span: Span): void {
  const element = innermostElement(type);
  if (element === NUMBERS["long double"]) offend(cx, span, "has a variable of the type long double", "Use double or ap_float.");
  else if (element.kind === "class" && inLibrary(element.span) && ALLOCATING_CLASSES.test(element.name) && element.outer.name === "std")
    offend(cx, span, `has a ${describe(element)}, which allocates memory`, "Use a std::array.", {
      passesFrontEnd: /^(?:vector|deque)$/.test(element.name),
    });
}
