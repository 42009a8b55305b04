// The conversions that need no constructor or conversion function, and how they rank.
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import { isFixed } from "../../ir/types";
import type { Context } from "../core/context";
import type { ClassType, CppType, FunctionType, CppValue } from "../core/model";
import { BOOL, classOf, decayed, DOUBLE, FLOAT, isConst, isVolatile, unqualified, VOID, withoutConst } from "../core/types";
import { basePath } from "../objects/classes";
import { lower } from "../objects/layout";
import { convertScalar, isNumeric, isScalarClass, promoted } from "../objects/numbers";
import { asBase, contents, lvalue, movedPointer, placeOf, rvalue, startsAtItsBase, unknownExpression } from "../objects/values";

/** Lower is better. Small amounts are added to break ties within a rank. */
export const RANK = { exact: 0, promotion: 1, conversion: 2, scalarClass: 2.5, user: 3, unknown: 4, ellipsis: 5, step: 0.01 };

export interface Conversion {
  rank: number;
  /** Breaks a tie between two references; lower is better. */
  binding?: number;
  /** Emits the conversion, and gives the value to store or pass: for a reference, an address. */
  apply(): Expression;
}

export function isNullPointer(value: CppValue): boolean {
  if (unqualified(value.type).kind === "nullptr") return true;
  return value.category === "prvalue" && value.type.kind === "int" && value.expression.kind === "constant" && value.expression.value === 0n;
}

export function baseRank(cx: Context, from: ClassType | undefined, to: ClassType | undefined): number | undefined {
  const path = from && to && basePath(cx, from, to);
  return path && (path.length === 0 ? RANK.exact : RANK.conversion + path.length * RANK.step);
}

function numberRank(cx: Context, from: CppType, to: CppType): number | undefined {
  if (to.kind === "enum" || (from.kind === "enum" && from.scoped)) return undefined;
  if (to.kind === "class") return RANK.scalarClass;
  if (from.kind === "class") {
    // An ac_int prefers the built-in type of its own kind.
    const [source, target] = [lower(cx, from), lower(cx, to)];
    const fits =
      (isFixed(source) ? "float" : source.kind) === target.kind &&
      "bits" in source &&
      "bits" in target &&
      target.bits === (source.bits <= 32 ? 32 : 64);
    return RANK.scalarClass + (fits ? 0 : RANK.step);
  }
  if (from.kind === "enum" && from.declaration.underlying && from.underlying === to) return RANK.promotion - RANK.step;
  return promoted(from) === to || (from === FLOAT && to === DOUBLE) ? RANK.promotion : RANK.conversion;
}

/** How many of `const` and `volatile` are new in `to`. */
export function addedQualifiers(from: CppType, to: CppType): number {
  return Number(isConst(to) && !isConst(from)) + Number(isVolatile(to) && !isVolatile(from));
}

/** Whether a function of one type is also one of the other: it may only lose `noexcept`, and a member may be that of a base. */
function fitsSignature(from: FunctionType, to: FunctionType): boolean {
  const same = (a: CppType, b: CppType): boolean => a === b || a.kind === "unknown" || b.kind === "unknown";
  return (
    from.member === to.member &&
    (!to.noexcept || from.noexcept === true) &&
    from.parameters.length === to.parameters.length &&
    same(from.result, to.result) &&
    from.parameters.every((type, index) => (index === 0 && from.member) || same(type, to.parameters[index]))
  );
}

function similar(cx: Context, from: CppType, to: CppType): boolean {
  const [a, b] = [withoutConst(cx, from), withoutConst(cx, to)];
  return a === b || (a.kind === "pointer" && b.kind === "pointer" && similar(cx, a.target, b.target));
}

/** A pointer to a member is a function of the object, which would have to find the base first. */
function movesObject(cx: Context, ...functions: FunctionType[]): boolean {
  const [base, derived] = functions.map(({ parameters: [self] }) => (self?.kind === "pointer" ? classOf(self.target) : undefined));
  return base !== undefined && derived !== undefined && !startsAtItsBase(cx, derived, base);
}

function pointerConversion(cx: Context, value: CppValue, source: CppType, target: CppType, to: CppType): Conversion | undefined {
  const retype = (rank: number): Conversion => ({ rank, apply: () => fold.convert(contents(cx, rvalue(cx, value)), lower(cx, to)) });
  const isLiteral = value.category === "prvalue" && value.expression.kind === "string";
  if (isConst(source) && !isConst(target) && !isLiteral) return undefined;
  // Outside a substitution the code compiles, so a lost `volatile` is a last resort, as for a prelude function that lacks it.
  const losesVolatile = isVolatile(source) && !isVolatile(target);
  if (losesVolatile && cx.strict) return undefined;
  const addedConst = losesVolatile
    ? RANK.unknown
    : (addedQualifiers(source, target) + Number(isConst(source) && !isConst(target))) * RANK.step;
  if (similar(cx, source, target)) return retype(RANK.exact + addedConst);
  if (unqualified(target) === VOID) return retype(RANK.conversion + 0.2 + addedConst);
  if (source.kind === "function" && target.kind === "function" && movesObject(cx, source, target))
    return { rank: RANK.conversion, apply: () => unknownExpression(cx, lower(cx, to), "a pointer to a member of a base", value.span) };
  if (source.kind === "function" && target.kind === "function") {
    if (!fitsSignature(source, target)) return cx.strict ? undefined : retype(RANK.unknown);
    return retype(source.parameters[0] === target.parameters[0] ? RANK.exact + RANK.step : RANK.conversion);
  }
  if (source.kind === "unknown" || target.kind === "unknown") return retype(RANK.unknown);
  const [derived, base] = [classOf(source), classOf(target)];
  const rank = baseRank(cx, derived, base);
  if (!derived || !base || rank === undefined) return undefined;
  return {
    rank: rank + addedConst / 2,
    apply: () =>
      movedPointer(cx, contents(cx, rvalue(cx, value)), [derived, base], value.span, (object) =>
        placeOf(cx, asBase(cx, lvalue(source, object, value.span), base)),
      ),
  };
}

/** To a type that is no reference and, apart from the ac_types, no class. */
export function standardConversion(cx: Context, value: CppValue, to: CppType): Conversion | undefined {
  const from = decayed(value.type);
  const read = (): Expression => contents(cx, rvalue(cx, value));
  if (from.kind === "class" && !isScalarClass(cx, from)) return undefined;
  if (from === to) return { rank: RANK.exact, apply: read };
  if (isNumeric(cx, from) && isNumeric(cx, to)) {
    const rank = numberRank(cx, from, to);
    return rank === undefined ? undefined : { rank, apply: () => convertScalar(cx, read(), to) };
  }
  if (to === BOOL && from.kind === "pointer") return { rank: RANK.conversion + 0.3, apply: () => convertScalar(cx, read(), to) };
  if (to.kind !== "pointer" && to.kind !== "nullptr") return undefined;
  if (isNullPointer(value)) return { rank: RANK.conversion + 0.1, apply: () => fold.zero(lower(cx, to)) };
  return from.kind === "pointer" && to.kind === "pointer" ? pointerConversion(cx, value, from.target, to.target, to) : undefined;
}
