// `?:`, `&&` and `||`, whose operands run only sometimes.
import type { Span } from "../../base/span";
import type { Expression, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { asValue, condition, conversion, convert } from "../calls/conversions";
import { type Context, emit, emitInto, fail } from "../core/context";
import type { Cleanup, CppType, Operand, CppValue } from "../core/model";
import { BOOL, classOf, decayed, pointerTo, qualifiersOf, qualify, referenceTo, UNKNOWN, VOID, withoutConst } from "../core/types";
import { basePath } from "../objects/classes";
import { lower } from "../objects/layout";
import { runCleanups } from "../objects/lifetime";
import { arithmeticType, isNumeric } from "../objects/numbers";
import { subobjectsOf, wholeObject } from "../objects/subobjects";
import { declareTemporary, prvalue, snapshot, unknownExpression, valueOfType, voidValue } from "../objects/values";

interface Arm {
  statements: Statement[];
  /** They may not exist after the arm, so it must destroy them itself. */
  temporaries: Cleanup[];
  value: CppValue;
}

function within<T>(cx: Context, { statements, temporaries }: Omit<Arm, "value">, action: () => T): T {
  const { frame } = cx;
  const outer = frame.temporaries;
  frame.temporaries = temporaries;
  try {
    return emitInto(cx, statements, action);
  } finally {
    frame.temporaries = outer;
  }
}

function arm(cx: Context, elaborate: () => Operand): Arm {
  const parts: Omit<Arm, "value"> = { statements: [], temporaries: [] };
  return { value: within(cx, parts, () => asValue(cx, elaborate())), ...parts };
}

/** A pointer or a reference may depend on the temporaries, which are then never destroyed. */
function finish(cx: Context, one: Arm, action: () => Expression): Expression {
  return within(cx, one, () => {
    const result = action();
    if (one.temporaries.length === 0 || result.type.kind === "pointer") return result;
    const settled = snapshot(cx, result, one.value.span);
    runCleanups(cx, one.temporaries);
    return settled;
  });
}

export function logicalOperator(cx: Context, operator: "&&" | "||", left: Operand, elaborateRight: () => Operand, span: Span): CppValue {
  const first = condition(cx, left);
  const right = arm(cx, elaborateRight);
  const second = finish(cx, right, () => condition(cx, right.value));
  if (right.statements.length === 0) return prvalue(BOOL, fold.logical(operator, first, second), span);
  const result = declareTemporary(cx, ir.BOOL, span, first);
  const then: Statement[] = [...right.statements, { kind: "assign", target: result, value: second, span }];
  emit(cx, { kind: "if", condition: operator === "&&" ? fold.load(result) : fold.unary("!", fold.load(result)), then, else: [], span });
  return prvalue(BOOL, fold.load(result), span);
}

/** The prelude's class for `std::cout`, which must pass for an `ostream`. */
export const CONSOLE = "__console";

/** The class that is a base of the other. */
function commonBase(cx: Context, a: CppType, b: CppType): CppType | undefined {
  const [first, second] = [classOf(a), classOf(b)];
  if (!first || !second) return undefined;
  const base = subobjectsOf(cx, wholeObject(first)).find(({ type }) => basePath(cx, second, type))?.type;
  if (base !== first && base !== second && first.name !== CONSOLE && second.name !== CONSOLE) return undefined;
  return base && qualify(cx, base, qualifiersOf(a) | qualifiersOf(b));
}

function commonType(cx: Context, a: CppValue, b: CppValue, span: Span): CppType {
  if (a.type === VOID || b.type === VOID) return a.type === VOID ? decayed(b.type) : decayed(a.type);
  const plain = withoutConst(cx, a.type);
  if (a.category === "lvalue" && b.category === "lvalue" && plain === withoutConst(cx, b.type)) {
    return referenceTo(qualify(cx, plain, qualifiersOf(a.type) | qualifiersOf(b.type)));
  }
  const base = a.category === "lvalue" && b.category === "lvalue" ? commonBase(cx, a.type, b.type) : undefined;
  if (base) return referenceTo(base);
  const [x, y] = [decayed(a.type), decayed(b.type)];
  if (x === y || y.kind === "unknown") return x;
  if (x.kind === "unknown") return y;
  if (isNumeric(cx, x) && isNumeric(cx, y)) return arithmeticType(cx, "common", x, y);
  if (conversion(cx, b, x)) return x;
  if (conversion(cx, a, y)) return y;
  const target = x.kind === "pointer" && y.kind === "pointer" ? commonBase(cx, x.target, y.target) : undefined;
  if (target) return pointerTo(target);
  fail(cx, "The arms of ?: have no common type.", span);
  return UNKNOWN;
}

export function conditionalOperator(cx: Context, test: Operand, whenTrue: () => Operand, whenFalse: () => Operand, span: Span): CppValue {
  const chosen = condition(cx, test);
  const arms = [arm(cx, whenTrue), arm(cx, whenFalse)];
  const type = commonType(cx, arms[0].value, arms[1].value, span);
  const branch = (): void => emit(cx, { kind: "if", condition: chosen, then: arms[0].statements, else: arms[1].statements, span });
  if (type === VOID) {
    branch();
    return voidValue(span);
  }
  const [first, second] = arms.map((one) =>
    finish(cx, one, () =>
      one.value.type === VOID ? unknownExpression(cx, lower(cx, type), "a throw", span) : convert(cx, one.value, type),
    ),
  );
  if (arms.every(({ statements }) => statements.length === 0)) return valueOfType(type, fold.select(chosen, first, second), span);
  const result = declareTemporary(cx, lower(cx, type), span);
  arms[0].statements.push({ kind: "assign", target: result, value: first, span });
  arms[1].statements.push({ kind: "assign", target: result, value: second, span });
  branch();
  return valueOfType(type, fold.load(result), span);
}
