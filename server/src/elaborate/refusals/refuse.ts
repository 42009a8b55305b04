// The hooks that name lookup and layout call. They import nothing above the core.
import { inLibrary, type Span } from "../../base/span";
import type { Doubts, Refusal } from "../../ir/refusals";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import { spell } from "../core/describe";
import { note } from "../core/memo";
import type { Argument, ClassType, Scope } from "../core/model";

export function refuse(cx: Context, rule: Refusal["rule"], span: Span, message: string, doubts?: Doubts): void {
  if (!inLibrary(span)) note(cx, (found) => found.refusals.push({ rule, span, message, related: [], ...doubts }));
}

/** The classes that `class Name;` declares in a function, unlike a `class Name` inside another declaration or a call. */
export const declaredInFunction = new WeakSet<ClassType>();

/** For a use of a class template, such as a pipe, whose arguments did not fit it. */
export function checkPipeArguments(cx: Context, template: Argument, count: number, name: ast.Name): void {
  const declaration = template.kind === "template" && count > template.parameters.length ? template.declaration : undefined;
  if (cx.strict || !declaration?.attributes.some((each) => each.namespace === "pipelens" && each.name === "pipe")) return;
  const message = `This pipe class takes a name, a type and a capacity, so ${spell(name)} will not compile. For properties, use sycl::ext::intel::experimental::pipe.`;
  if (count === 4) refuse(cx, "pipe-property", name.span, message);
}

const assertionsOfClasses = new WeakMap<ast.ClassDeclaration, ast.AssertionDeclaration[]>();

function ownAssertions({ body }: ClassType): ast.AssertionDeclaration[] {
  const declaration = body.result?.declaration;
  let assertions = declaration && assertionsOfClasses.get(declaration);
  if (declaration && !assertions)
    assertionsOfClasses.set(declaration, (assertions = (declaration.members ?? []).filter((member) => member.kind === "assertion")));
  return assertions ?? [];
}

/** A class of the prelude also answers for those of its bases, which the user never names. */
export function assertionsOf(type: ClassType): { node: ast.AssertionDeclaration; scope: Scope }[] {
  const holders = [type, ...(inLibrary(type.span) ? (type.body.result?.bases ?? []) : [])];
  return holders.flatMap((holder) => ownAssertions(holder).map((node) => ({ node, scope: holder.body.result!.scope })));
}

/** For a class that a compiler must instantiate too. PipeLens also looks into some that a compiler leaves alone. */
export function noteInstantiated(cx: Context, type: ClassType): void {
  if (assertionsOf(type).length > 0) note(cx, (found) => found.assertingClasses.add(type));
}
