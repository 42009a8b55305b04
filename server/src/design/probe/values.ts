// The integers and pointers of a flat kernel, as far as they follow from constants. Each other value is an unknown of its own.
import type { Expression, Place, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { rootOf } from "../../ir/walk";
import { usageOf } from "../flatten/usage";
import { locationOf } from "../flow/locations";
import { add, combineSums, constantIn, constantSum, spell, type Sum, unknownSum } from "../handover/sums";
import type { FlatKernel } from "../model";

export class Values {
  private readonly held = new Map<Variable, Sum>();
  readonly exposed: ReadonlySet<Variable>;
  private readonly launchedWith: Set<Variable>;
  private unknowns = 0;

  constructor({ body, parameters }: FlatKernel) {
    const { exposed, assigned } = usageOf(body);
    this.exposed = exposed;
    this.launchedWith = new Set(parameters.filter((each) => !assigned.has(each) && !exposed.has(each)));
  }

  fresh(): Sum {
    return unknownSum(`#${this.unknowns++}`);
  }

  get(variable: Variable): Sum | undefined {
    return this.held.get(variable);
  }

  /** Without a value, it becomes unknown. */
  set(variable: Variable, value?: Sum): void {
    const isFollowed = (variable.type.kind === "int" || variable.type.kind === "pointer") && variable.storage !== "global";
    if (value && isFollowed && !this.exposed.has(variable)) this.held.set(variable, value);
    else this.held.delete(variable);
  }

  numberOf(expression: Expression): number | undefined {
    return constantIn(this.of(expression));
  }

  of(expression: Expression): Sum {
    return (expression.type.kind === "int" || expression.type.kind === "pointer" ? this.known(expression) : undefined) ?? this.fresh();
  }

  /** Equal for two accesses that surely meet. */
  addressOf(place: Place, generationOf: (variable: Variable) => number): string {
    if (place.kind === "variable") return `${generationOf(place.variable)}`;
    if (place.kind === "deref") return `*${spell(this.of(place.pointer))}`;
    return `${this.addressOf(place.base, generationOf)}/${place.kind === "element" ? spell(this.of(place.index)) : place.index}`;
  }

  private known(expression: Expression): Sum | undefined {
    switch (expression.kind) {
      case "constant": {
        // An index of `size_t(-1)` is one before the array.
        const value = Number(BigInt.asIntN(64, BigInt(expression.value)));
        return Number.isSafeInteger(value) ? constantSum(value) : undefined;
      }
      case "load":
        return this.loaded(expression.place);
      case "offset":
        return add(this.of(expression.pointer), this.of(expression.index));
      case "convert": {
        const operand = expression.operand.type.kind === "int" ? this.of(expression.operand) : undefined;
        const constant = this.asConstant(operand, expression.operand);
        if (constant) return this.folded(fold.convert(constant, expression.type));
        return expression.type.kind === "int" && expression.type.bits >= 32 ? operand : undefined;
      }
      case "unary": {
        const operand = this.asConstant(this.of(expression.operand), expression.operand);
        return operand && this.folded(fold.unary(expression.operator, operand));
      }
      case "arithmetic":
      case "compare": {
        const [left, right] = [this.of(expression.left), this.of(expression.right)];
        const [a, b] = [this.asConstant(left, expression.left), this.asConstant(right, expression.right)];
        if (expression.kind === "compare") return a && b && this.folded(fold.compare(expression.operator, a, b));
        return a && b ? this.folded(fold.arithmetic(expression.operator, a, b)) : combineSums(expression.operator, left, right);
      }
      case "logical": {
        const decisive = Number(expression.operator === "||");
        const [left, right] = [this.numberOf(expression.left), this.numberOf(expression.right)];
        return left === decisive || right === decisive
          ? constantSum(decisive)
          : left === right && left !== undefined
            ? constantSum(left)
            : undefined;
      }
      case "select": {
        const condition = this.numberOf(expression.condition);
        return condition === undefined ? undefined : this.of(condition ? expression.whenTrue : expression.whenFalse);
      }
      default:
        return undefined;
    }
  }

  private loaded(place: Place): Sum | undefined {
    const root = rootOf(place);
    if (root.kind === "deref") return undefined;
    if (place === root) {
      if (!this.held.has(root.variable)) this.set(root.variable, this.fresh());
      return this.held.get(root.variable);
    }
    const location = this.launchedWith.has(root.variable) ? locationOf(place) : undefined;
    return location?.exact ? unknownSum(location.key) : undefined;
  }

  private asConstant(value: Sum | undefined, { type }: Expression): Expression | undefined {
    const number = type.kind === "int" ? constantIn(value) : undefined;
    return number === undefined ? undefined : fold.constant(BigInt(number), type);
  }

  private folded(result: Expression): Sum | undefined {
    return result.kind === "constant" ? this.known(result) : undefined;
  }
}
