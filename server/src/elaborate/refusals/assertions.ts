// `static_assert`. Those of the prelude are the checks that the vendor's headers make on properties;
// one whose message starts with `kernel-restriction: ` belongs to that rule.
import { Cancelled } from "../../base/cancellation";
import { inLibrary, type Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { forEachNode } from "../../syntax/walk";
import { NotConstant } from "../constants/memory";
import { constantOrReason, unevaluated } from "../constants/constants";
import { type Context, instantiatingAt, LimitExceeded, report, userSpan } from "../core/context";
import { describe } from "../core/describe";
import { type Memo, memoAt, note } from "../core/memo";
import type { Argument, Scope } from "../core/model";
import { numberIn } from "../core/types";
import type { Placed } from "../names/units";
import { holdsAny, holdsUnknown } from "./type-contents";
import { assertionsOf, refuse } from "./refuse";

/** The prelude's classes that have the size, members and traits of the real ones. */
const FAITHFUL_CLASSES = /^(?:array|integral_constant|integer_sequence|is_\w+|pipe)$/;

function isOnlyModelled(argument: Argument): boolean {
  return argument.kind === "unknown" || (argument.kind === "class" && inLibrary(argument.span) && !FAITHFUL_CLASSES.test(argument.name));
}

function hasUnknownArgument(scope: Scope | undefined): boolean {
  if (!scope || scope.kind === "namespace") return false;
  const entities = scope.kind === "parameters" ? [...scope.names.values()].flat() : [];
  return entities.some((entity) => entity.kind === "argument" && holdsUnknown(entity.argument)) || hasUnknownArgument(scope.parent);
}

/** Whether it asks about a type for which the prelude only stands in. */
function asksOfModelledType(cx: Context, condition: ast.Expression, scope: Scope): boolean {
  const asked: Argument[] = [];
  forEachNode(condition, (node) => {
    if (node.kind === "name") for (const part of node.name.parts) asked.push(...cx.templateArguments(part.arguments ?? [], scope));
    if (node.kind !== "sizeof" && node.kind !== "alignof") return;
    const { type, expression } = node.operand;
    if (expression) asked.push(unevaluated(cx, expression, scope).type);
    if (type && (!expression || asked.at(-1)?.kind === "unknown")) asked.splice(expression ? -1 : asked.length, 1, cx.type(type, scope));
  });
  return asked.some((argument) => holdsAny(argument, isOnlyModelled));
}

function isSurelyFalse(cx: Context, { condition, span }: ast.AssertionDeclaration, scope: Scope): boolean {
  const { evaluationSteps, depth } = cx;
  try {
    return instantiatingAt(cx, span, () => {
      const result = constantOrReason(cx, condition, scope);
      if (result instanceof NotConstant || numberIn(result) !== 0 || hasUnknownArgument(scope)) return false;
      return inLibrary(span) || !asksOfModelledType(cx, condition, scope);
    });
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    // The prelude's ask about the user's functions, and the one in which a limit was reached stays empty.
    if (error instanceof LimitExceeded && inLibrary(span))
      report(cx, { kind: "limit", message: `${error.message}, so it is left out.`, span: userSpan(cx, span), hidesDesign: true });
    // An assertion adds nothing to the design, so one that cannot be evaluated costs nothing either.
    Object.assign(cx, { evaluationSteps, depth });
    return false;
  }
}

/** The template instance that an assertion stands in, with the user's place that needs that. It is named only if the assertion fails. */
type InstanceOf = () => { name: string; use?: Span } | undefined;

export interface Assertion {
  node: ast.AssertionDeclaration;
  scope: Scope;
  instanceOf?: InstanceOf;
}

export function refuseAssertion(cx: Context, { node, instanceOf }: Assertion): void {
  const instance = instanceOf?.();
  const use = instance?.use && !inLibrary(instance.use) ? instance.use : undefined;
  if (inLibrary(node.span)) {
    const [, rule, reason] = /^(?:(kernel-restriction): )?(.*)$/.exec(node.message)!;
    if (use)
      refuse(
        cx,
        rule ? "kernel-restriction" : "kernel-property",
        use,
        `${reason} The vendor's headers refuse this, so it will not compile.`,
      );
    return;
  }
  const message = `This static_assert fails${instance ? ` in ${instance.name}` : ""}, so it will not compile${node.message ? `: ${node.message}` : "."}`;
  const related = use ? [{ at: use, message: `${instance!.name} is needed here` }] : [];
  note(cx, (found) =>
    found.refusals.push({ rule: "static-assertion", span: node.condition.span, message, related, needsWholeProgram: true }),
  );
}

export function checkAssertionInFunction(cx: Context, node: ast.AssertionDeclaration, scope: Scope): void {
  const { definition, mode } = cx.frame;
  if (mode !== "code" || !isSurelyFalse(cx, node, scope)) return;
  const instanceOf: InstanceOf = () => {
    const isInstance = definition?.routine.name.includes("<") || inLibrary(node.span);
    return definition && isInstance ? { name: definition.routine.name, use: definition.origin } : undefined;
  };
  refuseAssertion(cx, { node, scope, instanceOf });
}

/** By the class's body, or by the declaration. An edit that reaches either makes it anew. */
const failures = new WeakMap<object, Memo<Assertion[]>>();

function failuresOf(cx: Context, holder: object, assertions: () => Assertion[]): Assertion[] {
  return memoAt(failures, holder).use(cx, () => assertions().filter(({ node, scope }) => isSurelyFalse(cx, node, scope)));
}

/** Those outside the functions. */
export function findFailedAssertions(cx: Context, placed: readonly Placed[]): Assertion[] {
  const failed: Assertion[] = [];
  for (const item of placed) {
    const { declaration: node, scope } = item;
    if (node.kind === "assertion") failed.push(...failuresOf(cx, item, () => [{ node, scope }]));
  }
  // An assertion can instantiate further classes.
  for (const type of cx.found.assertingClasses) {
    const instanceOf: InstanceOf = () => type.template && { name: describe(type), use: type.mention?.span };
    failed.push(...failuresOf(cx, type.body, () => assertionsOf(type).map((assertion) => ({ ...assertion, instanceOf }))));
  }
  return failed;
}
