// Makes signals. Equal computations give one signal, and integers are kept as linear forms where they are linear.
import type { ArithmeticOperator, ComparisonOperator } from "../../ir/code";
import { applyArithmetic, applyComparison } from "../../ir/fold";
import type { IntType, Type } from "../../ir/types";
import type { Operation, Operations } from "./latency";
import { addScaled, constantForm, constantOf, formKey, formOf, isPowerOfTwo, modulo, powerOfTwoAtLeast, ZERO } from "./linear";
import type { Linear, Signal } from "./model";

const MOST_TERMS = 6;
const LARGEST_EXACT = 2 ** 48;
const MOST_SIGNALS = 2 ** 26;
/** A product with a constant is built from shifts and adds, unless that takes more of them. */
const MOST_SHIFTS_ADDED = 3;
const NO_INPUTS: Signal[] = [];

function dividesTerms(form: Linear, divisor: number): boolean {
  return form.terms.every(({ factor }) => factor % divisor === 0);
}

/** The powers of two that must be added or subtracted to make a number. */
function powersIn(value: number): number {
  let count = 0;
  for (let rest = Math.abs(value); rest >= 1 && count <= MOST_SHIFTS_ADDED; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 0) continue;
    count++;
    if (rest % 4 === 3) rest++;
  }
  return count;
}

export class Signals {
  private count = 0;
  /** The signals of each loop that is open, outermost first. A signal goes to the outermost loop that can compute it. */
  readonly open: Signal[][] = [[]];
  private readonly known = new Map<string | number, Signal>();
  /** By operator, then by the pair of operands. */
  private readonly results = new Map<string, Map<number, Signal>>();
  /** Any constant whose value does not matter. */
  readonly literal = this.derive(NO_INPUTS);

  constructor(readonly operations: Operations) {}

  private make(inputs: readonly Signal[], depth: number, fixed: boolean, operation?: Operation): Signal {
    const siblings = this.open[depth];
    const slot = siblings.length;
    const signal: Signal = {
      id: this.count++,
      inputs,
      depth,
      slot,
      fixed,
      opaque: false,
      dataDepth: -1,
      used: false,
      operation: fixed ? undefined : operation,
      chain: 1,
      linear: undefined,
      most: Infinity,
      test: undefined,
      notes: undefined,
    };
    for (const input of inputs) {
      input.used = true;
      signal.opaque ||= input.opaque;
      if (input.dataDepth > signal.dataDepth) signal.dataDepth = input.dataDepth;
      const follows = operation?.associative && input.depth === depth && (input.operation?.repeats ?? input.operation) === operation;
      if (follows && input.chain >= signal.chain) signal.chain = input.chain + 1;
    }
    // A tree gains a level each time that its inputs double.
    if (signal.operation && (signal.chain & (signal.chain - 1)) !== 0) signal.operation = this.operations.repeated(signal.operation);
    siblings.push(signal);
    return signal;
  }

  /** A pure function of its inputs. */
  derive(inputs: readonly Signal[], operation?: Operation): Signal {
    let depth = 0;
    let fixed = true;
    for (const input of inputs) {
      if (input.depth > depth) depth = input.depth;
      fixed &&= input.fixed;
    }
    return this.make(inputs, depth, fixed, operation);
  }

  /** A value, or an effect, that is new in each iteration of the current loop. */
  fresh(inputs: readonly Signal[] = NO_INPUTS): Signal {
    return this.make(inputs, this.open.length - 1, false);
  }

  /** A value from memory or a pipe. */
  data(inputs?: readonly Signal[]): Signal {
    const signal = this.fresh(inputs);
    signal.opaque = true;
    signal.dataDepth = signal.depth;
    return signal;
  }

  /** A value that the kernel was started with. */
  given(): Signal {
    return this.make(NO_INPUTS, 0, false);
  }

  join(signals: readonly Signal[], operation?: Operation): Signal {
    return signals.length === 1 ? signals[0] : this.derive([...new Set(signals)], operation);
  }

  private applied(name: string, left: Signal, right: Signal, operation?: Operation): Signal {
    let results = this.results.get(name);
    if (!results) this.results.set(name, (results = new Map()));
    const key = left.id * MOST_SIGNALS + right.id;
    let signal = results.get(key);
    if (!signal) results.set(key, (signal = this.derive([left, right], operation)));
    return signal;
  }

  integer(value: number): Signal {
    return this.known.get(value) ?? this.ofForm(constantForm(value));
  }

  /** Wide constants are read as signed, so that adding an unsigned -1 subtracts. */
  constant(value: bigint, type: IntType): Signal {
    const number = Number(value);
    return this.integer(number < 2 ** 31 ? number : Number(BigInt.asIntN(type.bits, value)));
  }

  ofForm(form: Linear): Signal {
    const [first] = form.terms;
    if (form.terms.length === 1 && first.factor === 1 && form.constant === 0) return first.signal;
    const key = first ? formKey(form) : form.constant;
    let signal = this.known.get(key);
    if (!signal) {
      const addends = form.terms.map((term) => this.scaled(term.signal, term.factor));
      this.known.set(key, (signal = this.derive(addends, addends.length > 1 || form.constant !== 0 ? this.operations.add : undefined)));
      const exact = Math.abs(form.constant) < LARGEST_EXACT && form.terms.every(({ factor }) => Math.abs(factor) < LARGEST_EXACT);
      if (exact && form.terms.length <= MOST_TERMS) signal.linear = form;
    }
    return signal;
  }

  private scaled(signal: Signal, factor: number): Signal {
    const powers = signal.fixed ? 1 : powersIn(factor);
    if (powers <= 1) return signal;
    const { operations } = this;
    return this.applied(
      "scaled",
      signal,
      this.integer(factor),
      powers > MOST_SHIFTS_ADDED ? operations.integer("multiply", 32) : operations.add,
    );
  }

  arithmetic(operator: ArithmeticOperator, left: Signal, right: Signal, type: Type): Signal {
    if (type.kind === "int") return this.integerArithmetic(operator, left, right, type);
    const operation = this.operations.arithmetic(operator, type);
    if (!operation.isAddition || operation.isLogic) return this.derive([left, right], operation);
    // The compiler reorders a sum, so that any one addend passes through a single adder.
    const addends = [left, right].map((operand) => (operand.operation === operation ? operand.inputs[0] : operand));
    return this.derive([this.derive(addends)], operation);
  }

  private integerArithmetic(operator: ArithmeticOperator, left: Signal, right: Signal, type: IntType): Signal {
    if (operator === "+" || operator === "-") return this.ofForm(addScaled(formOf(left), formOf(right), operator === "+" ? 1 : -1));
    const leftValue = constantOf(left.linear);
    const rightValue = constantOf(right.linear);
    if (leftValue !== undefined && rightValue !== undefined) {
      const unsigned = (value: number): bigint => (type.signed ? BigInt(value) : BigInt.asUintN(type.bits, BigInt(value)));
      const value = applyArithmetic(operator, unsigned(leftValue), unsigned(rightValue), type);
      return typeof value === "bigint" ? this.constant(value, type) : this.literal;
    }
    if (leftValue !== undefined && "*&|^".includes(operator)) return this.integerArithmetic(operator, right, left, type);
    const reduced = rightValue === undefined ? undefined : this.withConstant(operator, left, rightValue, type);
    if (reduced) return reduced;
    const isWiring = rightValue !== undefined && operator !== "/" && operator !== "%";
    const isGate = operator === "*" && (left.test !== undefined || right.test !== undefined);
    const operation = isWiring ? undefined : isGate ? this.operations.bitwise : this.operations.arithmetic(operator, type);
    const result = this.applied(operator, left, right, operation);
    if (operator === "*") result.notes = { strides: left.depth !== right.depth };
    return result;
  }

  private withConstant(operator: ArithmeticOperator, operand: Signal, value: number, type: IntType): Signal | undefined {
    const form = formOf(operand);
    if (operator === "*") return this.ofForm(addScaled(ZERO, form, value));
    if (value < 0 || ((operator === "<<" || operator === ">>") && value > 40)) return undefined;
    switch (operator) {
      case "<<":
        return this.ofForm(addScaled(ZERO, form, 2 ** value));
      case ">>":
        return this.quotient(operand, 2 ** value, type);
      case "/":
        return value > 0 ? this.quotient(operand, value, type) : undefined;
      case "%":
        return value > 0 ? this.remainder(operand, value, type) : undefined;
      case "&":
        return isPowerOfTwo(value + 1) ? this.remainder(operand, value + 1, type) : this.masked(operand, value);
      default: {
        const lowBits = powerOfTwoAtLeast(value + 1);
        const clear = dividesTerms(form, lowBits) && form.constant % lowBits === 0;
        return clear ? this.ofForm(addScaled(form, constantForm(value), 1)) : undefined;
      }
    }
  }

  /** Dividing by a constant is multiplying by its reciprocal. */
  private division(divisor: number, type: IntType): Operation | undefined {
    return isPowerOfTwo(divisor) ? undefined : this.operations.integer("multiply", type.bits);
  }

  private quotient(operand: Signal, divisor: number, type: IntType): Signal {
    const form = formOf(operand);
    if (dividesTerms(form, divisor)) {
      const terms = form.terms.map(({ signal, factor }) => ({ signal, factor: factor / divisor }));
      return this.ofForm({ terms, constant: Math.floor(form.constant / divisor) });
    }
    const result = this.applied("/", operand, this.integer(divisor), this.division(divisor, type));
    result.most = Math.floor(operand.most / divisor);
    return result;
  }

  private remainder(operand: Signal, divisor: number, type: IntType): Signal {
    const form = formOf(operand);
    if (dividesTerms(form, divisor)) return this.integer(modulo(form.constant, divisor));
    const result = this.applied("%", operand, this.integer(divisor), this.division(divisor, type));
    result.most = divisor - 1;
    return result;
  }

  /** The low zeros of a mask become a factor, which shows the alignment. */
  private masked(operand: Signal, mask: number): Signal {
    let alignment = 1;
    while (mask % (alignment * 2) === 0) alignment *= 2;
    const high = this.applied("&", operand, this.integer(mask));
    high.most = mask / alignment;
    return this.ofForm(addScaled(ZERO, formOf(high), alignment));
  }

  compare(operator: ComparisonOperator, left: Signal, right: Signal, integers: boolean): Signal {
    if (!integers) return this.derive([left, right], this.operations.comparison);
    const leftValue = constantOf(left.linear);
    const rightValue = constantOf(right.linear);
    if (leftValue !== undefined && rightValue !== undefined && Math.min(leftValue, rightValue) >= 0) {
      return this.integer(Number(applyComparison(operator, leftValue, rightValue)));
    }
    return this.tested(operator, left, right, this.operations.comparison);
  }

  not(operand: Signal): Signal {
    const value = constantOf(operand.linear);
    return value === undefined ? this.tested("!", operand, operand) : this.integer(Number(!value));
  }

  logical(operator: "&&" | "||", left: Signal, right: Signal): Signal {
    return this.tested(operator, left, right, this.operations.bitwise);
  }

  private tested(test: NonNullable<Signal["test"]>, left: Signal, right: Signal, operation?: Operation): Signal {
    const result = this.applied(test, left, right, operation);
    result.test = test;
    return result;
  }

  select(condition: Signal, whenTrue: Signal, whenFalse: Signal): Signal {
    const value = constantOf(condition.linear);
    if (value !== undefined) return value ? whenTrue : whenFalse;
    return whenTrue === whenFalse ? whenTrue : this.derive([condition, whenTrue, whenFalse], this.operations.select);
  }
}
