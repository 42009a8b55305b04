// The payloads and calls that the vendor's pipe classes refuse.
import { inLibrary, type Span } from "../../base/span";
import type { PipeCall } from "../../ir/code";
import type { PipeDefinition } from "../../ir/program";
import type { Context } from "../core/context";
import { describe } from "../core/describe";
import type * as ast from "../../syntax/ast";
import type { Argument, ClassType, CppType, FunctionEntity, Operand, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { BOOL, classOf, flatten, innermostElement, isConst, isType, numberIn } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { roleOf } from "../objects/classes";
import { layOut } from "../objects/layout";
import { inheritedFrom, isUserProvided, specialMembers } from "../objects/properties";
import { isTooWide } from "./conduct";
import { isInFunction } from "./kernel-objects";
import { refuse } from "./refuse";

const LARGEST_CAPACITY = 2 ** 31 - 1;

function takesNothing({ declaration }: FunctionEntity): boolean {
  return declaration.parameters.every((each) => each.defaultValue || each.pack);
}

/** Why `T word;` does not compile, as a read needs it to. */
function whyNoDefault(cx: Context, whole: CppType): string | undefined {
  const type = innermostElement(whole);
  if (type.kind !== "class" || inLibrary(type.span) || type.closure || inheritedFrom(cx, type).length > 0) return undefined;
  const constructors = specialMembers(cx, type, CONSTRUCTORS);
  const plain = constructors.find(takesNothing);
  if (plain && isUserProvided(plain)) return undefined;
  if (plain?.declaration.specifiers.includes("delete") || (!plain && constructors.length > 0 && !cx.outOfLine.has(type.name)))
    return `${describe(type)} has no default constructor`;
  for (const { name, type: held, declaration } of layOut(cx, type).fields) {
    if (declaration?.initializer) continue;
    if (isConst(held) && /^(?:int|float|enum)$/.test(innermostElement(held).kind))
      return `its member ${name} is const and has no initialiser`;
    const inner = whyNoDefault(cx, held);
    if (inner) return inner;
  }
  return undefined;
}

function payloadObstacle(cx: Context, payload: CppType, direction: PipeCall["direction"]): string | undefined {
  if (payload.kind === "array") return "a function cannot return an array. Use a std::array.";
  if (payload.kind === "reference") return "that is a reference. Send the value.";
  if (isConst(payload)) return "a read must store into it. Drop the const.";
  if (isTooWide(payload)) return "the device has no such type. Use an ac_int or a double.";
  const fault = direction === "read" ? whyNoDefault(cx, payload) : undefined;
  return fault && `a read starts from an empty word, and ${fault}.`;
}

/** The compiler spells an experimental pipe's name again at the end of the unit, where such a class is out of scope. */
function localClassIn(name: Argument): ClassType | undefined {
  if (name.kind !== "class" || name.closure) return undefined;
  return isInFunction(name.outer) ? name : flatten(name.arguments).map(localClassIn).find(Boolean);
}

/** `rest` is what follows the queue and the word. */
export function checkPipeCall(
  cx: Context,
  type: ClassType,
  { pipe, direction, form }: { pipe: PipeDefinition } & Pick<PipeCall, "direction" | "form">,
  [extra]: Operand[],
  span: Span,
): void {
  if (cx.frame.mode !== "code") return;
  const [name, payload] = type.arguments as CppType[];
  const declared = type.mention && !inLibrary(type.mention.span) ? type.mention.span : span;
  const obstacle = payloadObstacle(cx, payload, direction);
  if (obstacle) refuse(cx, "pipe-data-type", declared, `A pipe of ${describe(payload)} will not compile: ${obstacle}`);
  const local = pipe.pipeClass === "experimental" ? localClassIn(name) : undefined;
  if (local) {
    const message = `${local.name} is local to a function, so it cannot name an experimental pipe and will not compile. Declare it in a namespace.`;
    refuse(cx, "pipe-property", declared, message);
  }
  const written = type.mention?.arguments[2]?.expression;
  if (written?.kind === "number" && Number(written.text) > LARGEST_CAPACITY && numberIn(type.arguments[2]) !== Number(written.text))
    refuse(cx, "pipe-property", written.span, "A capacity must fit in an int32_t, so this will not compile.");
  if (extra?.kind !== "value" || form !== "kernel") return;
  if (classOf(extra.type)?.name === "properties" && pipe.pipeClass === "intel") {
    const message = `This pipe class takes no properties in a ${direction}, so it will not compile. Use sycl::ext::intel::experimental::pipe.`;
    refuse(cx, "pipe-property", extra.span, message);
  } else if (/^(?:int|float)$/.test(extra.type.kind) && (extra.type !== BOOL || extra.category === "prvalue")) {
    refuse(
      cx,
      "kernel-restriction",
      extra.span,
      `A non-blocking ${direction} needs a bool variable for its result, so this will not compile.`,
    );
  }
}

/** The user's class in it that does something when it is constructed without arguments. */
function constructedPart(cx: Context, whole: CppType): ClassType | undefined {
  const type = innermostElement(whole);
  if (type.kind !== "class" || inLibrary(type.span)) return undefined;
  const { fields } = layOut(cx, type);
  const hasOwn = specialMembers(cx, type, CONSTRUCTORS).some((each) => takesNothing(each) && isUserProvided(each));
  if (hasOwn || fields.some(({ declaration }) => declaration?.initializer)) return type;
  return fields.map((field) => constructedPart(cx, field.type)).find(Boolean);
}

/** A `device_global` is hardware of the whole image, so it cannot be a local, or one of an array. */
export function checkDeviceGlobal(cx: Context, { name }: ast.VariableDeclaration, type: CppType, scope: Scope): void {
  if (inLibrary(name.span) || roleOf(cx, innermostElement(type)) !== "device_global") return;
  const id = lastId(name);
  if (scope.kind === "block")
    refuse(
      cx,
      "kernel-restriction",
      name.span,
      `The device_global ${id} is inside a function, so it will not compile. Move it to a namespace.`,
    );
  else if (type.kind === "array")
    refuse(
      cx,
      "kernel-restriction",
      name.span,
      `${id} is an array of device_globals, so it will not compile. Use one device_global of an array.`,
    );
  const [held] = classOf(type)?.arguments ?? [];
  const constructed = held && isType(held) ? constructedPart(cx, held) : undefined;
  if (!constructed) return;
  const message = `The device_global ${id} will not compile before C++20: ${describe(constructed)} has a default constructor or a member initialiser. Drop that, or build with -std=c++20.`;
  refuse(cx, "kernel-restriction", name.span, message, { allowedFrom: 20 });
}
