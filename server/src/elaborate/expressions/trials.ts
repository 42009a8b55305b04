// In a substitution, refuses the objects that C++ would not let the code make, pass or assign.
import { inLibrary, type Span } from "../../base/span";
import { listConstructorFor } from "../calls/overloads";
import { type Context, fail } from "../core/context";
import type { CppType, CppValue, InitStyle, Operand } from "../core/model";
import { classOf } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { isAggregateType } from "../objects/aggregates";
import { isScalarClass } from "../objects/numbers";
import { assignment, construction, destruction, USE } from "../objects/special-calls";
import { isAbstract } from "../objects/tables";

export function tryConstruction(cx: Context, whole: CppType, written: Operand[], style: InitStyle, span: Span): void {
  const type = classOf(whole);
  if (!type || isScalarClass(cx, type) || (inLibrary(type.span) && inLibrary(span))) return;
  const { scope } = cx.frame;
  if (isAbstract(cx, type)) fail(cx, `There can be no object of ${type.name}.`, span);
  const [first] = written;
  const braces = written.length === 1 && first.kind === "braces" && !first.inParentheses ? first : undefined;
  const operands = braces?.elements ?? written;
  const own = operands.length === 1 && operands[0].kind === "value" && classOf(operands[0].type) === type ? operands[0] : undefined;
  if (own?.category === "prvalue") return;
  const declaresConstructor = cx.body(type)?.scope.members?.has(CONSTRUCTORS);
  if (
    braces &&
    !own &&
    ((isAggregateType(cx, type) && !declaresConstructor) || (operands.length > 0 && listConstructorFor(cx, type, braces)))
  )
    return;
  if (construction(cx, type, operands, style, scope) === USE.refused) fail(cx, `${type.name} cannot be constructed so.`, span);
}

export function tryTemporary(cx: Context, type: CppType, written: Operand[], style: InitStyle, span: Span): void {
  tryConstruction(cx, type, written, style, span);
  if (destruction(cx, type, cx.frame.scope) === USE.refused) fail(cx, "This object could not be destroyed.", span);
}

export function tryAssignment(cx: Context, object: CppValue, source: Operand, span: Span): void {
  if (assignment(cx, object, source, cx.frame.scope) === USE.refused) fail(cx, "This object cannot be assigned so.", span);
}
