// Evaluates expressions in the rough run of the host program.
import type { Expression, Place, Variable } from "../../ir/code";
import { applyComparison, applyOperation, type Scalar, wrap } from "../../ir/fold";
import { isNumberType } from "../../ir/operations/registers";
import { asPointer, either, isScalar, moved, opaque, read, sumIn, type Pointer, type Region, type HostValue } from "./host-values";
import { combineSums } from "./sums";

export type Locals = Map<Variable, Region>;

function elementsBetween(left: HostValue, right: HostValue): bigint | undefined {
  if (left === 0n && right === 0n) return 0n;
  const [a, b] = [asPointer(left), asPointer(right)];
  if (!a || !b || a.region !== b.region || a.path.length !== b.path.length) return undefined;
  const [from, to] = [b.path[b.path.length - 1], a.path[a.path.length - 1]];
  return from === undefined || to === undefined ? undefined : BigInt(to - from);
}

/** Memory that was cleared holds `0n` whatever its type, and a cast pointer may find a number of another kind. */
function scalarIn(value: HostValue, { type }: Expression): Scalar | undefined {
  return value === 0n ? wrap(value, type) : isScalar(value) && (typeof value === "number") === isNumberType(type) ? value : undefined;
}

function comparison({ operator, left: { type } }: Extract<Expression, { kind: "compare" }>, left: HostValue, right: HostValue): HostValue {
  if (isScalar(left) && isScalar(right)) {
    const [a, b] = [left, right].map((value) => (isNumberType(type) ? Number(value) : value));
    return typeof a === typeof b ? BigInt(applyComparison(operator, a, b, type)) : opaque();
  }
  const other = left === 0n ? right : right === 0n ? left : undefined;
  if (typeof other === "object" && other.kind !== "opaque") return BigInt(operator === "!=");
  const distance = elementsBetween(left, right);
  return distance === undefined ? opaque() : BigInt(applyComparison(operator, distance, 0n));
}

export class HostExpressions {
  private readonly globals: Locals = new Map();

  locate(place: Place, locals: Locals): Pointer | undefined {
    if (place.kind === "variable") return { kind: "pointer", region: this.regionOf(place.variable, locals), path: [0] };
    if (place.kind === "deref") return asPointer(this.evaluate(place.pointer, locals));
    const base = this.locate(place.base, locals);
    if (!base) return undefined;
    if (place.kind === "enclosing") return base.path.length > 1 ? { ...base, path: base.path.slice(0, -1) } : undefined;
    const index = place.kind === "field" ? place.index : this.evaluate(place.index, locals);
    return { ...base, path: [...base.path, isScalar(index) ? Number(index) : undefined] };
  }

  evaluate(expression: Expression, locals: Locals): HostValue {
    const of = (operand: Expression): HostValue => this.evaluate(operand, locals);
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "zero":
        return 0n;
      case "function":
        return { kind: "function", routine: expression.function };
      case "load":
        return read(this.locate(expression.place, locals));
      case "address":
        return this.locate(expression.place, locals) ?? opaque();
      case "aggregate":
        return { kind: "compound", parts: expression.elements.map((part) => of(part) ?? opaque()), rest: 0n };
      case "unary":
        return applyOperation(expression, (operand) => scalarIn(of(operand), operand)) ?? opaque();
      case "arithmetic": {
        const [left, right] = [of(expression.left), of(expression.right)];
        const isWhole = expression.type.kind === "int" && !expression.type.fixed;
        return (
          applyOperation(expression, (operand) => scalarIn(operand === expression.left ? left : right, operand)) ?? {
            kind: "opaque",
            sum: isWhole ? combineSums(expression.operator, sumIn(left), sumIn(right)) : undefined,
          }
        );
      }
      case "compare":
        return comparison(expression, of(expression.left), of(expression.right));
      case "logical": {
        const decisive = BigInt(expression.operator === "||");
        const left = of(expression.left);
        if (left === decisive) return left;
        const right = of(expression.right);
        return isScalar(left) || right === decisive ? right : opaque();
      }
      case "select": {
        const condition = of(expression.condition);
        if (isScalar(condition)) return of(condition ? expression.whenTrue : expression.whenFalse);
        return either(of(expression.whenTrue), of(expression.whenFalse));
      }
      case "convert": {
        const operand = of(expression.operand);
        if (!isScalar(operand) || expression.type.kind === "pointer") return operand;
        return applyOperation(expression, (inner) => scalarIn(operand, inner)) ?? (operand === 0n ? operand : opaque());
      }
      case "offset": {
        const [start, count] = [of(expression.pointer), of(expression.index)];
        const pointer = asPointer(start);
        return pointer ? moved(pointer, count) : count === 0n ? start : opaque();
      }
      case "distance":
        return elementsBetween(of(expression.left), of(expression.right)) ?? opaque();
      default:
        return opaque();
    }
  }

  private regionOf(variable: Variable, locals: Locals): Region {
    const regions = variable.storage === "global" ? this.globals : locals;
    let region = regions.get(variable);
    if (region) return region;
    regions.set(variable, (region = { content: undefined, shareable: false }));
    if (variable.storage === "global")
      region.content = { kind: "compound", parts: [variable.initial && this.evaluate(variable.initial, locals)], rest: 0n };
    return region;
  }
}
