// The IR returns and passes an object as its bytes, where C++ builds it in its final place. An object that points into
// itself could tell, so such pointers become unknown when it moves.
import { inLibrary, type Span } from "../../base/span";
import type { Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { askOfBody, type Context } from "../core/context";
import type { ClassType, CppType, FieldInfo } from "../core/model";
import { lastId } from "../core/scope";
import { classOf } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { identifiersIn } from "../templates/packs";
import { layOut } from "./layout";
import { specialMembers } from "./properties";
import { store, unknownExpression } from "./values";

function mentionsThisAlone(node: unknown): boolean {
  if (typeof node !== "object" || node === null) return false;
  const expression = node as ast.Expression;
  if (expression.kind === "lambda")
    return expression.captureDefault !== undefined || expression.captures.some(({ name }) => name === "this");
  if (expression.kind === "member" && expression.object.kind === "this") return false;
  return expression.kind === "this" || Object.entries(node).some(([key, part]) => key !== "span" && mentionsThisAlone(part));
}

function bodyKeepsThis(_: Context, { body }: ast.FunctionDeclaration): boolean {
  const block = body?.mentions("this") ? body.parse() : undefined;
  const stores = (statement: ast.Statement): boolean =>
    statement.kind === "expression" && statement.expression.kind === "binary" && mentionsThisAlone(statement.expression.right);
  return block?.kind === "block" && block.statements.some(stores);
}

function pointsInside(cx: Context, type: ClassType, field: FieldInfo): boolean {
  const constructors = specialMembers(cx, type, CONSTRUCTORS).map(({ declaration }) => declaration);
  const written = constructors.flatMap(({ memberInitializers }) => memberInitializers.filter(({ name }) => lastId(name) === field.name));
  const sources = [field.declaration?.initializer, ...written.map(({ initializer }) => initializer)].flatMap(
    (each) => each?.arguments ?? [],
  );
  const locates = (source: ast.Expression): boolean => {
    const takesAddress = field.type.kind === "reference" || (source.kind === "unary" && source.operator === "&");
    const named = layOut(cx, type).fields.filter((other) => other !== field && identifiersIn(source).includes(other.name));
    return named.some(({ type: { kind } }) => kind === "array" || (takesAddress && kind !== "pointer" && kind !== "reference"));
  };
  const isPointer = field.type.kind === "pointer" || field.type.kind === "reference";
  if (sources.some((source) => mentionsThisAlone(source) || (isPointer && locates(source)))) return true;
  return (
    field.type.kind === "pointer" && classOf(field.type.target) === type && constructors.some((each) => askOfBody(cx, bodyKeepsThis, each))
  );
}

export function afterRelocation(cx: Context, whole: CppType, place: Place, span: Span): void {
  const type = classOf(whole);
  if (!type || type.closure || inLibrary(type.span) || cx.frame.mode !== "code") return;
  layOut(cx, type).fields.forEach((field, index) => {
    const mayPoint = field.type.kind === "pointer" || field.type.kind === "reference" || classOf(field.type) !== undefined;
    if (!mayPoint || field.role === "table" || field.role === "virtualBase") return;
    const part = fold.field(place, index, span);
    if (field.role !== "member" || !pointsInside(cx, type, field)) return afterRelocation(cx, field.type, part, span);
    store(cx, part, unknownExpression(cx, part.type, "an object that points into itself and was returned or passed by value", span), span);
  });
}
