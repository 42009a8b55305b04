// Makes unknown all that code which PipeLens cannot see could change, through what it is handed.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { type Context, emit } from "../core/context";
import type { ClassType, CppType, Operand, CppValue } from "../core/model";
import { classOf, innermostElement, isConst, unqualified } from "../core/types";
import { captureAllMentioned } from "../expressions/captures";
import { membersOf } from "../names/members";
import { roleOf } from "../objects/classes";
import { layOut } from "../objects/layout";
import { isNumeric } from "../objects/numbers";
import { contents, isUnknown, placeOf, rvalue, store, unknownExpression } from "../objects/values";
import { forgetGlobalsNamedIn } from "./forgotten-globals";

/** How an operand is passed. A `view` can change the elements of a container, but not the container. */
export type Passing = "value" | "view" | "reference";

/** The state of these is the runtime's, which unknown code is taken to leave in order. The data that they point at is not. */
const HANDLES = new Set(["queue", "handler", "event", "buffer", "accessor", "host_accessor", "device", "context", "platform"]);
/** A copy of one of these, or a constant one, gives no way to change its elements. */
const OWNERS = new Set(["vector", "deque", "valarray", "string", "__ring", "__ordered", "__hashed", "__slot", "__boxed"]);

class Escape {
  private readonly callables: ast.FunctionDeclaration[] = [];
  private callsAnything = false;

  constructor(
    private readonly cx: Context,
    private readonly why: string,
    private readonly span: Span,
  ) {}

  operand(operand: Operand, passing: Passing): void {
    const { cx } = this;
    if (operand.kind === "functions") return void this.callables.push(...operand.functions.map(({ declaration }) => declaration));
    if (operand.kind === "braces")
      return operand.elements.forEach((element) => this.operand(element, passing === "value" ? passing : "view"));
    const type = unqualified(operand.type);
    const isWritable = operand.category !== "prvalue" && !isConst(operand.type);
    if (isUnknown(operand)) return;
    if (isNumeric(cx, type)) return void (isWritable && passing === "reference" && this.number(placeOf(cx, operand)));
    if (type.kind === "class") return this.object(type, placeOf(cx, operand), isWritable ? passing : "value");
    const pointer = rvalue(cx, operand);
    if (pointer.type.kind === "pointer") this.target(pointer.type.target, contents(cx, pointer));
  }

  finish(): void {
    if (this.callables.length > 0 || this.callsAnything)
      forgetGlobalsNamedIn(this.cx, this.callsAnything ? "all" : this.callables, this.why, this.span);
  }

  private number(place: Place): void {
    store(this.cx, place, unknownExpression(this.cx, place.type, this.why, this.span), this.span);
  }

  private forget(target: Expression): void {
    if (target.kind !== "zero" && target.kind !== "string") emit(this.cx, { kind: "forget", target, why: this.why, span: this.span });
  }

  private target(type: CppType, pointer: Expression): void {
    const plain = unqualified(type);
    if (plain.kind === "function") {
      const known = pointer.kind === "function" ? this.cx.definitions.get(pointer.function) : undefined;
      if (known) this.callables.push(known.instance.entity.declaration);
      else this.callsAnything ||= pointer.kind !== "zero";
    } else if (plain.kind === "class" && pointer.kind === "address" && pointer.place.kind !== "element") {
      this.object(plain, pointer.place, isConst(type) ? "value" : "reference");
    } else if (!isConst(type) && !isHandle(this.cx, plain)) {
      if (plain.kind === "class") this.noteMethods(plain);
      this.forget(pointer);
    }
  }

  private noteMethods(type: ClassType): void {
    const body = this.cx.body(type);
    if (type.closure) this.callables.push(type.closure.function);
    else if (!inLibrary(type.span)) this.callables.push(...membersOf(body?.declaration).functions);
    this.callsAnything ||= inLibrary(type.span) && type.name === "function";
  }

  private object(type: ClassType, place: Place, passing: Passing): void {
    const { cx, span } = this;
    const isLibrary = inLibrary(type.span);
    if (isLibrary && (type.name === "__shared" || isStream(cx, type) || roleOf(cx, type) === "task")) return;
    this.noteMethods(type);
    if (isLibrary && OWNERS.has(type.name) && passing === "value") return;
    if (type.closure) captureAllMentioned(cx, type, type.closure);
    const changesItself = passing === "reference" && !isHandle(cx, type);
    const isConstantCall = type.closure?.function.specifiers.includes("const");
    if (isNumeric(cx, type)) return void (changesItself && this.number(place));
    if (isLibrary && type.name === "array" && passing === "view") return this.forget(fold.address(place));
    layOut(cx, type).fields.forEach(({ type: declared, role, declaration }, index) => {
      const [part, plain] = [fold.field(place, index, span), unqualified(declared)];
      const isMutable =
        (changesItself && !isConstantCall && !isConst(declared)) || Boolean(declaration?.specifiers.includes("mutable") && !isLibrary);
      const inner = innermostElement(plain);
      if (role === "table") return;
      if (plain.kind === "pointer" || plain.kind === "reference") this.target(plain.target, fold.load(part));
      else if (plain.kind === "class") this.object(plain, part, isMutable ? "reference" : passing === "view" ? passing : "value");
      if (plain.kind === "class" || plain.kind === "reference") return;
      if (plain.kind !== "array") return void (isMutable && this.number(part));
      if (isMutable || inner.kind === "pointer") this.forget(fold.address(part));
    });
  }
}

function isStream(cx: Context, type: ClassType): boolean {
  return type.name === "ios_base" || (cx.body(type)?.bases.some((base) => isStream(cx, base)) ?? false);
}

export function isHandle(cx: Context, type: CppType): boolean {
  return type.kind === "class" && inLibrary(type.span) && (HANDLES.has(type.name) || isStream(cx, type));
}

export function escapeAll(cx: Context, operands: [Operand, Passing][], why: string, span: Span): void {
  if (cx.frame.mode === "unevaluated") return;
  const escape = new Escape(cx, why, span);
  for (const [operand, passing] of operands) escape.operand(operand, passing);
  escape.finish();
}

export function forget(cx: Context, value: CppValue, why: string): void {
  escapeAll(cx, [[value, "reference"]], why, value.span);
}

/** What a function with this parameter can do to its argument. Nothing, if the result is absent. */
export function passingTo(parameter: CppType): Passing | undefined {
  if (parameter.kind === "reference" && !isConst(parameter.target)) return "reference";
  const taken = unqualified(parameter.kind === "reference" ? parameter.target : parameter);
  if (taken.kind === "pointer" && isConst(taken.target) && !classOf(taken.target)) return undefined;
  return taken.kind === "unknown" || (taken.kind === "class" && taken.name === "span") ? "view" : "value";
}
