// Values as JavaScript. A flag is 0 or 1, and anything that is not certain may also be `NaN`, which spreads.
import type { ArithmeticOperator } from "../../ir/code";
import type { IntType, Type } from "../../ir/types";
import { TRAFFIC, type Slot, type Step, type Value } from "../code/model";
import { isFlag } from "../code/shape";
import { MATH_FUNCTIONS, rangeOf } from "../machine/arithmetic";
import { ASSUMED_SIZE } from "../machine/guesses";
import { isNarrow } from "./registers";
import { combine, NO_TERMS, type Scope, type Terms } from "./scope";

export interface Written {
  code: string;
  terms: Terms;
}

type Of<Op extends Value["op"]> = Value & { op: Op };

const COMPARISONS = { "==": "===", "!=": "!==", "<": "<", "<=": "<=", ">": ">", ">=": ">=" } as const;
const TOKEN = 2 ** 53;

export const numberText = (value: number): string => (value < 0 ? `(${value})` : String(value));
const opaque = (code: string): Written => ({ code, terms: NO_TERMS });

function wrapped(code: string, { bits, signed }: IntType): string {
  if (bits === 32) return signed ? `(${code}|0)` : `(${code}>>>0)`;
  return signed ? `(${code}<<${32 - bits}>>${32 - bits})` : `(${code}&${2 ** bits - 1})`;
}

function narrowOperation(operator: ArithmeticOperator, a: string, b: string, type: IntType): string {
  if (operator === "*") return wrapped(`Math.imul(${a},${b})`, type);
  return wrapped(`(${a}${operator === ">>" && !type.signed ? ">>>" : operator}${b})`, type);
}

/** Leaves room above it in a small type, so that a counter can get there. */
function largestSize(type: Type): number {
  return Math.min(ASSUMED_SIZE, Math.ceil(rangeOf(type)[1] / 2));
}

function contains(outer: Type, inner: Type): boolean {
  if (outer.kind !== "int" || inner.kind !== "int") return false;
  return outer.signed === inner.signed ? outer.bits >= inner.bits : outer.signed && outer.bits > inner.bits;
}

export class ValueWriter {
  constructor(
    private readonly scope: Scope,
    private readonly step: Step,
  ) {}

  /** For a use that cannot follow a moving counter. */
  fixed(value: Value): string {
    const { code, terms } = this.write(value);
    return this.scope.watch(code, terms, { kind: "fixed" });
  }

  /** A JavaScript condition, for a certain flag. */
  test(value: Value): string {
    if (value.op === "compare") return this.certainComparison(value);
    if (value.op === "not") return `!${this.test(value.operands[0])}`;
    if (value.op !== "and" && value.op !== "or") return `(${this.fixed(value)}!==0)`;
    return `(${this.test(value.operands[0])}${value.op === "and" ? "&&" : "||"}${this.test(value.operands[1])})`;
  }

  /** The statement that sets a register. */
  assign(register: Slot | undefined, { code, terms }: Written): string {
    const { scope } = this;
    const name = scope.nameOf(register);
    if (!register || !name) return "";
    const own = scope.termsOf(name);
    if (own.size === 0 && scope.watching) scope.transientTerms.set(register, terms);
    return `${name}=${own.size === 0 ? code : scope.watch(code, combine(terms, own, -1), { kind: "fixed" })};`;
  }

  receive(register: Slot | undefined, code: string): string {
    return this.assign(register, opaque(code));
  }

  /** Replaces an unknown with `fallback`. */
  orElse(code: string, fallback: string): string {
    const held = this.scope.temporary();
    return `((${held}=${code})===${held}?${held}:${fallback})`;
  }

  /** The result of a library function, with an assumed value in place of an unknown size. */
  orSize(result: Slot, code: string, callee: string, key: object = result): string {
    const { tables, slice } = this.scope;
    const relevance = slice.sizes.get(result);
    if (!relevance) return code;
    const why = callee.includes("operator>>") ? "a stream's input" : `${callee.replace(/<.*>/, "").replace(/.*::/, "")}() of unknown data`;
    const guess = tables.guess(key, this.step, "size", { why }, relevance);
    return this.orElse(code, `G.size(${this.scope.link(guess)},${largestSize(result.type)},false)`);
  }

  write(value: Value): Written {
    const { scope } = this;
    const [first, second] = value.operands;
    switch (value.op) {
      case "constant":
        return opaque(numberText(value.value));
      case "input":
        return opaque(this.input(value));
      case "register": {
        const code = scope.nameOf(value.register) ?? "NaN";
        return { code, terms: scope.transientTerms.get(value.register) ?? scope.termsOf(code) };
      }
      case "storage":
        return opaque(scope.addressOf(value.storage));
      case "function":
        return opaque(scope.link(value.id));
      case "member": {
        if (first.op === "storage" && value.cells >= 0) return opaque(scope.addressOf(first.storage, value.cells));
        const base = this.write(first);
        return this.moving(`(${base.code}+${numberText(value.cells)})`, base.terms, value.type);
      }
      case "index": {
        const [base, index] = [this.write(first), this.write(second)];
        return this.moving(`(${base.code}+${index.code}*${value.stride})`, combine(base.terms, index.terms, value.stride), value.type);
      }
      case "distance":
        return opaque(`Math.trunc((${this.fixed(first)}-${this.fixed(second)})/${value.stride})`);
      case "load":
        return opaque(this.load(value));
      case "negate":
      case "complement": {
        const constant: Value = { type: value.type, operands: [], op: "constant", value: value.op === "negate" ? 0 : -1 };
        if (value.op === "complement" && !isNarrow(value))
          return opaque(`X.integer("-",-1,${this.fixed(first)},${scope.link(value.type)})`);
        return this.arithmetic({ type: value.type, operands: [constant, first], op: "arithmetic", operator: "-" });
      }
      case "arithmetic":
        return this.arithmetic(value);
      case "convert":
        return this.conversion(value);
      case "select":
        return opaque(this.selection(value));
      case "math": {
        const implementation = MATH_FUNCTIONS.get(value.name);
        if (!implementation) return opaque("NaN");
        const call = `${scope.link(implementation)}(${value.operands.map((operand) => this.fixed(operand)).join()})`;
        return opaque(
          value.type.kind === "int"
            ? `X.convert(${call},${scope.link(first.type)},${scope.link(value.type)})`
            : this.rounded(call, value.type),
        );
      }
      default:
        return opaque(scope.registers.isCertain(value) ? `(${this.test(value)}?1:0)` : this.uncertainFlag(value));
    }
  }

  private moving(code: string, terms: Terms, type: Type): Written {
    const [least, most] = rangeOf(type);
    return { code: this.scope.watch(code, terms, { kind: "range", least, most, multipleOf: 1 }), terms };
  }

  private input(value: Of<"input">): string {
    const { tables, slice } = this.scope;
    const relevance = slice.sizes.get(value);
    if (!relevance) return "NaN";
    const guess = tables.guess(value, this.step, "size", { why: value.why, origin: value.origin }, relevance);
    return `G.size(${this.scope.link(guess)},${largestSize(value.type)},true)`;
  }

  private load(value: Value): string {
    const code = `Y.load(${this.fixed(value.operands[0])})`;
    const other = this.scope.slice.flows.pointers
      .slotsAt(value.operands[0])
      .find((slot) => slot.type !== value.type && slot.type.kind === "int");
    // The same bits may be read as signed or as unsigned.
    return other && value.type.kind === "int" ? this.toInteger(code, other.type, value.type) : code;
  }

  private difference(value: Of<"compare">): string {
    const [left, right] = value.operands.map((operand) => this.write(operand));
    const isSmall = (operand: Value): boolean =>
      isNarrow(operand) || operand.type.kind !== "int" || this.scope.registers.isCertain(operand);
    let code = `(${left.code}-${right.code})`;
    if (!value.operands.some(isSmall)) {
      const [a, b] = [this.scope.temporary(), this.scope.temporary()];
      code = `(${a}=${left.code},${b}=${right.code},Math.abs(${a})>${TOKEN}?X.order(${a},${b}):${a}-${b})`;
    }
    return this.scope.watch(code, combine(left.terms, right.terms, -1), { kind: "sign" });
  }

  private certainComparison(value: Of<"compare">): string {
    const operator = COMPARISONS[value.operator];
    if (this.scope.watching) return `(${this.difference(value)}${operator}0)`;
    return `(${this.fixed(value.operands[0])}${operator}${this.fixed(value.operands[1])})`;
  }

  private uncertainFlag(value: Value): string {
    const [first, second] = value.operands;
    if (value.op === "not") return `(1-${this.fixed(first)})`;
    const a = this.scope.temporary();
    if (value.op === "compare") return `((${a}=${this.difference(value)})!==${a}?NaN:${a}${COMPARISONS[value.operator]}0?1:0)`;
    const b = this.scope.temporary();
    const decisive = value.op === "or" ? 1 : 0;
    return `((${a}=${this.fixed(first)})===${decisive}||(${b}=${this.fixed(second)})===${decisive}?${decisive}:${a}*${b})`;
  }

  private selection(value: Value): string {
    const { registers, tables, procedure } = this.scope;
    const [condition, whenTrue, whenFalse] = value.operands;
    if (registers.isCertain(condition)) return `(${this.test(condition)}?${this.fixed(whenTrue)}:${this.fixed(whenFalse)})`;
    let flag = this.fixed(condition);
    const inLibrary = !procedure.kernel && procedure.routine.library;
    if (this.step.relevance === TRAFFIC && !inLibrary && registers.isCertain(whenTrue) && registers.isCertain(whenFalse)) {
      flag = this.orElse(flag, `G.branch(${this.scope.link(tables.guess(value, this.step, "branch"))})`);
    }
    const held = this.scope.temporary();
    return `((${held}=${flag})!==${held}?NaN:${held}!==0?${this.fixed(whenTrue)}:${this.fixed(whenFalse)})`;
  }

  private rounded(code: string, type: Type): string {
    if (type.kind !== "float") return "NaN";
    return type.bits <= 32 ? `Math.fround(${code})` : code;
  }

  private toInteger(code: string, from: Type, to: IntType): string {
    const [least, most] = rangeOf(to);
    const held = this.scope.temporary();
    const slow = `X.convert(${held},${this.scope.link(from)},${this.scope.link(to)})`;
    const wraps = to.bits <= 32 ? `Math.abs(${held})<${TOKEN}?${wrapped(held, to)}:` : "";
    return `((${held}=${code})>=${least}&&${held}<=${most}?${held}:${wraps}${slow})`;
  }

  private conversion(value: Value): Written {
    const [operand] = value.operands;
    const [from, to] = [operand.type, value.type];
    if (from.kind === "int" && to.kind === "int") {
      const { code, terms } = this.write(operand);
      if (contains(to, from)) return { code, terms };
      return this.moving(this.scope.registers.isCertain(value) ? wrapped(code, to) : this.toInteger(code, from, to), terms, to);
    }
    const code = this.fixed(operand);
    if (from.kind === "float" && to.kind === "int") return opaque(this.toInteger(`Math.trunc(${code})`, from, to));
    if (to.kind === "float" && (from.kind === "float" || isNarrow(operand))) return opaque(this.rounded(code, to));
    if (to.kind === "float" && from.kind === "int") return opaque(`X.convert(${code},${this.scope.link(from)},${this.scope.link(to)})`);
    // Of an address, only whether it is null means anything as a number.
    return opaque(from.kind === to.kind ? code : `(${code}===0?0:NaN)`);
  }

  private arithmetic(value: Of<"arithmetic">): Written {
    const { operator, type } = value;
    const [left, right] = value.operands;
    if (type.kind !== "int") {
      const [a, b] = [this.fixed(left), this.fixed(right)];
      const code = operator === "<<" ? `(${a}*2**${b})` : operator === ">>" ? `(${a}/2**${b})` : `(${a}${operator}${b})`;
      return opaque(this.rounded(code, type));
    }
    const constant = right.op === "constant" ? right.value : NaN;
    if (operator === "+" || operator === "-") {
      const [a, b] = [this.write(left), this.write(right)];
      return this.moving(this.integerOperation(value, type, a.code, b.code), combine(a.terms, b.terms, operator === "+" ? 1 : -1), type);
    }
    const factor = operator === "*" ? constant : operator === "<<" && constant >= 0 ? 2 ** constant : NaN;
    const modulus = operator === "%" ? constant : operator === "&" && Number.isInteger(Math.log2(constant + 1)) ? constant + 1 : NaN;
    if (Math.abs(factor) < 2 ** 31) {
      const a = this.write(left);
      return this.moving(this.integerOperation(value, type, a.code, this.fixed(right)), combine(NO_TERMS, a.terms, factor), type);
    }
    if (modulus > 0) {
      const a = this.write(left);
      const watched = this.scope.watch(a.code, a.terms, { kind: "range", least: 0, most: rangeOf(type)[1], multipleOf: modulus });
      return opaque(this.integerOperation(value, type, watched, this.fixed(right)));
    }
    return opaque(this.integerOperation(value, type, this.fixed(left), this.fixed(right)));
  }

  private integerOperation(value: Of<"arithmetic">, type: IntType, left: string, right: string): string {
    const { scope } = this;
    const { operator } = value;
    const count = value.operands[1];
    const certain = scope.registers.isCertain(value);
    const mayOvershift = (operator === "<<" || operator === ">>") && !(count.op === "constant" && count.value >= 0 && count.value < 32);
    if (certain && !mayOvershift) return narrowOperation(operator, left, right, type);

    const [a, b] = [scope.temporary(), scope.temporary()];
    const slow = (): string => `X.integer("${operator}",${a},${b},${scope.link(type)})`;
    let result: string;
    if (type.bits <= 32) {
      const usable = `${a}===${a}&&${mayOvershift ? `${b}>=0&&${b}<32` : `${b}===${b}`}`;
      const absorbing = operator === "&" ? 0 : operator === "|" && isFlag(type) ? 1 : undefined;
      const unknown = absorbing === undefined ? "NaN" : `${a}===${absorbing}||${b}===${absorbing}?${absorbing}:NaN`;
      result = `${usable}?${narrowOperation(operator, a, b, type)}:${!mayOvershift ? unknown : certain ? wrapped(slow(), type) : slow()}`;
    } else if (operator === "+" || operator === "-" || operator === "*") {
      const [least, most] = rangeOf(type);
      const exact = scope.temporary();
      result = `(${exact}=${a}${operator}${b})>=${least}&&${exact}<=${most}?${exact}:${slow()}`;
    } else {
      result = slow();
    }
    return `(${a}=${left},${b}=${right},${result})`;
  }
}
