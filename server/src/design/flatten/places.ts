// Folds over places and pointers that only pay once calls are inlined.
import type { ArithmeticOperator, ComparisonOperator, Expression, Place } from "../../ir/code";
import { address, arithmetic, compare, constant, convert, element, field, offset } from "../../ir/fold";
import { BOOL, LONG } from "../../ir/types";

function isInteger(expression: Expression, value: bigint): boolean {
  return expression.kind === "constant" && expression.value === value;
}

/** Also drops what an unrolled counter leaves behind: `x + 0`, `x * 1`, `x * 0`. */
export function foldArithmetic(operator: ArithmeticOperator, left: Expression, right: Expression): Expression {
  if (left.type.kind === "int" && (left.kind === "constant") !== (right.kind === "constant")) {
    if (isInteger(right, 0n) && !"*/%&".includes(operator)) return left;
    if (isInteger(right, 1n) && (operator === "*" || operator === "/")) return left;
    if (isInteger(left, operator === "*" ? 1n : 0n) && "+*|^".includes(operator)) return right;
    if ((operator === "*" || operator === "&") && (isInteger(left, 0n) || isInteger(right, 0n))) return constant(0n, left.type);
  }
  return arithmetic(operator, left, right);
}

/** An offset from any element is another element of the same array. */
export function foldOffset(pointer: Expression, index: Expression): Expression {
  if (pointer.kind !== "address" || pointer.place.kind !== "element" || isInteger(pointer.place.index, 0n)) return offset(pointer, index);
  const { base, index: first, span } = pointer.place;
  return address(element(base, foldArithmetic("+", convert(first, LONG), convert(index, LONG)), span));
}

function samePlace(a: Place, b: Place): boolean {
  if (a.kind === "variable") return b.kind === "variable" && a.variable === b.variable;
  if (a.kind === "field") return b.kind === "field" && a.index === b.index && samePlace(a.base, b.base);
  if (a.kind !== "element" || b.kind !== "element") return false;
  return a.index.kind === "constant" && isInteger(b.index, BigInt(a.index.value)) && samePlace(a.base, b.base);
}

/** The indices of two pointers into one array. */
function indicesInOneArray(left: Expression, right: Expression): [Expression, Expression] | undefined {
  if (left.kind !== "address" || right.kind !== "address" || left.place.kind !== "element" || right.place.kind !== "element")
    return undefined;
  return samePlace(left.place.base, right.place.base) ? [convert(left.place.index, LONG), convert(right.place.index, LONG)] : undefined;
}

export function foldCompare(operator: ComparisonOperator, left: Expression, right: Expression): Expression {
  const indices = indicesInOneArray(left, right);
  if (indices) return compare(operator, ...indices);
  if ((operator === "==" || operator === "!=") && (left.kind === "zero" || right.kind === "zero")) {
    const other = left.kind === "zero" ? right : left;
    if (other.kind === "address" || other.kind === "function") return constant(operator === "!=", BOOL);
    if (other.kind === "zero" && other.type.kind !== "unknown") return constant(operator === "==", BOOL);
  }
  return compare(operator, left, right);
}

export function foldDistance(distance: Extract<Expression, { kind: "distance" }>, left: Expression, right: Expression): Expression {
  const indices = indicesInOneArray(left, right);
  return indices ? convert(foldArithmetic("-", ...indices), distance.type) : { ...distance, left, right };
}

/** The same steps as `place`, from another root. */
export function withRoot(place: Place, root: Place): Place {
  switch (place.kind) {
    case "field":
      return field(withRoot(place.base, root), place.index, place.span);
    case "element":
      return element(withRoot(place.base, root), place.index, place.span);
    case "enclosing":
      return { ...place, base: withRoot(place.base, root) };
    default:
      return root;
  }
}

function isPlace(arm: Expression): boolean {
  return arm.kind === "address" || isChoiceOfPlaces(arm);
}

/** A choice between addresses, such as `std::min` returns. */
export function isChoiceOfPlaces(pointer: Expression): pointer is Extract<Expression, { kind: "select" }> {
  return pointer.kind === "select" && (isPlace(pointer.whenTrue) || isPlace(pointer.whenFalse));
}

export function isReference(place: Place): boolean {
  if (place.kind === "variable") return place.variable.reference;
  return place.kind === "field" && place.base.type.kind === "record" && place.base.type.fields[place.index].reference;
}
