// The hooks that name lookup and layout call. They import nothing above the core.
import { inLibrary, type Span } from "../../base/span";
import type { Refusal } from "../../ir/refusals";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import { spell } from "../core/describe";
import { note } from "../core/journal";
import type { Argument, ClassType } from "../core/model";

export function refuse(cx: Context, rule: Refusal["rule"], span: Span, message: string): void {
  if (!inLibrary(span)) note(cx, () => cx.found.refusals.push({ rule, span, message, related: [] }));
}

/** For a use of a class template, such as a pipe, whose arguments did not fit it. */
export function checkPipeArguments(cx: Context, template: Argument, count: number, name: ast.Name): void {
  const declaration = template.kind === "template" && count > template.parameters.length ? template.declaration : undefined;
  if (cx.strict || !declaration?.attributes.some((each) => each.namespace === "pipelens" && each.name === "pipe")) return;
  const message = `This pipe class takes a name, a type and a capacity, so ${spell(name)} will not compile. For properties, use sycl::ext::intel::experimental::pipe.`;
  if (count === 4) refuse(cx, "pipe-property", name.span, message);
}

const assertionsOfClasses = new WeakMap<ast.ClassDeclaration, ast.AssertionDeclaration[]>();

export function assertionsOf({ body }: ClassType): ast.AssertionDeclaration[] {
  const declaration = body?.declaration;
  let assertions = declaration && assertionsOfClasses.get(declaration);
  if (declaration && !assertions)
    assertionsOfClasses.set(declaration, (assertions = (declaration.members ?? []).filter((member) => member.kind === "assertion")));
  return assertions ?? [];
}

/** For a class that a compiler must instantiate too. PipeLens also looks into some that a compiler leaves alone. */
export function noteInstantiated(cx: Context, type: ClassType): void {
  if (assertionsOf(type).length > 0) note(cx, () => cx.found.assertingClasses.add(type));
}
