// What SYCL asks of a kernel's lambda or functor, and of its name.
import { groupBy } from "../../base/collections";
import { inLibrary, isSameSpan, type Span } from "../../base/span";
import type { KernelDefinition } from "../../ir/program";
import type { Refusal } from "../../ir/refusals";
import type { Context } from "../core/context";
import { describe } from "../core/describe";
import type { Argument, ClassType, CppType, Scope } from "../core/model";
import { classOf, flatten, innermostElement, isConst, isType, unqualified } from "../core/types";
import { CONSTRUCTORS, ownArgument } from "../names/declare";
import { lookupMember } from "../names/lookup";
import { layOut } from "../objects/layout";
import { userCopiers, userDestructor } from "../objects/properties";
import { launchTypes } from "../sycl/kernels";
import { declaredInFunction } from "./refuse";
import { holdsUnknown } from "./type-contents";

/** The prelude's classes whose real counterparts own memory or are handles of the runtime. */
const HOST_CLASSES =
  /^(?:vector|(?:basic_)?string|deque|list|(?:unordered_)?(?:multi)?(?:map|set)|(?:shared|unique)_ptr|function|queue|buffer|event|context|device)$/;

/** Whether the user declares any type to be device copyable. Which ones is not worked out. */
function hasOwnCopyableTypes(cx: Context): boolean {
  const [sycl] = cx.global.names.get("sycl") ?? [];
  return sycl?.kind !== "namespace" || (ownArgument(sycl.scope, "is_device_copyable", "template")?.specializations.length ?? 0) > 0;
}

/** Why an object cannot be copied to the device. It completes "..., which". */
function copyObstacle(cx: Context, whole: CppType): string | undefined {
  // A constant that PipeLens could not evaluate would not have been captured at all.
  if (whole.kind === "reference") return isConst(whole.target) ? undefined : "is a reference";
  const type = innermostElement(whole);
  if (type.kind !== "class") return undefined;
  const isHostOnly = inLibrary(type.span)
    ? HOST_CLASSES.test(type.name)
    : !type.closure && (userDestructor(cx, type) || userCopiers(cx, type, CONSTRUCTORS).length > 0) && !hasOwnCopyableTypes(cx);
  if (isHostOnly) return `is a ${describe(type)}, and that is not device copyable`;
  if (inLibrary(type.span) || (!type.closure && hasOwnCopyableTypes(cx))) return undefined;
  for (const field of layOut(cx, type).fields) {
    const obstacle = copyObstacle(cx, field.type);
    if (obstacle) return `holds ${field.name}, which ${obstacle}`;
  }
  return undefined;
}

function* objectFaults(cx: Context, kernel: KernelDefinition, type: ClassType): Generator<[Span, string]> {
  const { closure } = type;
  const head = closure?.function.name.span ?? kernel.bodySpan;
  const isCaptured = (field: string): boolean =>
    !closure || closure.used.has(field) || closure.captures.some(({ name }) => name.replace("*", "") === field);
  const fields = layOut(cx, type).fields.filter(({ name }) => isCaptured(name));
  const references = fields.filter((field) => field.type.kind === "reference" && copyObstacle(cx, field.type)).map(({ name }) => name);
  if (references.length > 0 && closure)
    yield [head, `captures ${references.join(", ")} by reference, and only values reach the device. Capture with [=].`];
  for (const field of closure || !hasOwnCopyableTypes(cx) ? fields : []) {
    const obstacle = closure && field.type.kind === "reference" ? undefined : copyObstacle(cx, field.type);
    const at = field.declaration?.name.span ?? head;
    if (obstacle) yield [at, `${closure ? "captures" : "has the member"} ${field.name}, which ${obstacle}. Pass a pointer or an accessor.`];
    if (closure && field.name === "this" && !closure.captures.some(({ name }) => name.endsWith("this")))
      yield [head, "captures this, which points into the host's memory. Copy the members that it uses into local variables first."];
  }
  const operators = lookupMember(cx, type, "operator()").filter((entity) => entity.kind === "function");
  if (
    operators.length > 0 &&
    !operators.some(({ declaration: { specifiers } }) => specifiers.includes("const") || specifiers.includes("static"))
  )
    yield [
      operators[0].declaration.name.span,
      closure ? "is mutable. Drop that, and change a local copy." : "has an operator() that is not const.",
    ];
}

export function findObjectFaults(cx: Context, kernels: readonly KernelDefinition[]): Refusal[] {
  return kernels.flatMap((kernel) => {
    const functor = launchTypes(kernel)?.functor;
    const type = functor && isType(functor) ? classOf(functor) : undefined;
    if (!type || inLibrary(type.span)) return [];
    return [...objectFaults(cx, kernel, type)].map(([span, fault]): Refusal => {
      const related = [{ at: kernel.span, message: `${kernel.name} is launched here` }];
      return { rule: "kernel-restriction", span, message: `The kernel ${kernel.name} will not compile: it ${fault}`, related };
    });
  });
}

export function isInFunction(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.kind === "block" || isInFunction(scope.parent));
}

/** Why the compiler cannot declare a name ahead of the user's code, as it must to join host and device. */
function undeclarable(name: Argument): string | undefined {
  const type = name.kind === "value" ? name.type : isType(name) ? unqualified(name) : undefined;
  if (type?.kind === "enum" && !type.scoped && !inLibrary(type.declaration.span) && !type.declaration.underlying)
    return `the enum ${type.name} has no fixed underlying type. Give it one, as in enum ${type.name} : int.`;
  if (type?.kind !== "class" || inLibrary(type.span) || type.closure) return undefined;
  if (type.outer.kind === "class" || (isInFunction(type.outer) && type.definition) || declaredInFunction.has(type))
    return `${type.name} is ${type.definition ? "defined" : "declared"} inside a ${type.outer.kind === "class" ? "class" : "function"}. Move it to a namespace.`;
  return flatten(type.arguments).map(undeclarable).find(Boolean);
}

/** Ahead of the user's code, a class that is only declared in a function becomes one of the namespace around it. */
function declaredAhead(name: ClassType): ClassType | string {
  if (name.definition || !isInFunction(name.outer)) return name;
  let path = name.name;
  for (let scope: Scope | undefined = name.outer; scope; scope = scope.parent)
    if (scope.kind === "namespace") path = `${scope.name}::${path}`;
  return path;
}

export function findNameFaults(cx: Context, kernels: readonly KernelDefinition[]): Refusal[] {
  const named = kernels.flatMap((kernel) => {
    const { name, functor } = launchTypes(kernel) ?? {};
    return name?.kind === "class" && name !== functor && !holdsUnknown(name) ? [{ kernel, name, functor: functor! }] : [];
  });
  const refusals: Refusal[] = [];
  const unitsOf = ({ span }: KernelDefinition): string[] => [...(cx.unitsOfFile.get(span.file) ?? [])];
  for (const [first, ...others] of groupBy(named, (each) => declaredAhead(each.name)).values()) {
    const { name } = first;
    const fault = undeclarable(name);
    if (fault) {
      const message = `${describe(name)} cannot name a kernel, so it will not compile: ${fault}`;
      refusals.push({ rule: "kernel-name", span: first.kernel.span, message, related: [] });
    }
    // Units that share a header each have their own copy of its lambdas, which PipeLens does not tell apart.
    const rival = others.find(({ kernel, functor }) => unitsOf(kernel).join() === unitsOf(first.kernel).join() && !holdsUnknown(functor));
    if (!rival || holdsUnknown(first.functor)) continue;
    const isTemplate = isSameSpan(rival.kernel.bodySpan, first.kernel.bodySpan);
    const cure = isTemplate
      ? "Each instance of this template is a kernel of its own: make the name a template with the same parameters."
      : "Give each its own name.";
    refusals.push({
      rule: "kernel-name",
      span: rival.kernel.span,
      message: `Two kernels are named ${describe(name)}, so it will not compile. ${cure}`,
      related: isTemplate ? [] : [{ at: first.kernel.span, message: "The other is launched here" }],
    });
  }
  return refusals;
}
