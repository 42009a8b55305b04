// Runs IR at compile time, for template arguments, `constexpr` variables and `if constexpr`.
import { limitReached, LIMITS } from "../../base/limits";
import type { Span } from "../../base/span";
import type { Expression, Label, Loop, Place, Routine, Statement, Variable } from "../../ir/code";
import { applyComparison, applyOperation, constant, offset, type Scalar } from "../../ir/fold";
import { LONG, type PointerType, pointerTo, type Type } from "../../ir/types";
import { report, userSpan, type Context } from "../core/context";
import { activate, assign, cellsIn, cloned, filled, NotConstant, toExpression, zeroed, type Datum, type Pointer } from "./memory";

const MOST_CALL_DEPTH = 512;
const STEPS_WHEN_SPENT = 20_000;
const RETURN: Label = { purpose: "return" };

export const TOO_LONG = new NotConstant(true);

const globalCells = new WeakMap<Variable, Pointer>();

function isUnion(type: Type): boolean {
  return type.kind === "record" && type.union;
}

function isPointer(datum: Datum): datum is Pointer {
  return typeof datum === "object" && datum !== null && "cells" in datum;
}

class Evaluation {
  private locals = new Map<Variable, Pointer>();
  private returned: Datum;
  private depth = 0;
  private userCalls = 0;

  private readonly lastStep: number;
  private readonly scalarOf = (operand: Expression): Scalar => this.scalar(operand);

  constructor(
    private readonly cx: Context,
    private readonly span: Span,
    private readonly trialSteps?: number,
  ) {
    // Once two evaluations' worth is spent, the rest get little each, so that many endless ones still end soon.
    const isSpent = cx.evaluationSteps > 2 * LIMITS.constantEvaluationSteps;
    this.lastStep = cx.evaluationSteps + (isSpent ? STEPS_WHEN_SPENT : (trialSteps ?? LIMITS.constantEvaluationSteps));
  }

  private step(count = 1): void {
    const { cx } = this;
    if (count > LIMITS.constantEvaluationSteps) this.beyondUs();
    const before = cx.evaluationSteps;
    if (before >> 14 !== (cx.evaluationSteps += count) >> 14) cx.checkpoint();
    if (cx.evaluationSteps <= this.lastStep) return;
    if (this.trialSteps) throw TOO_LONG;
    const message = `${limitReached("constantEvaluationSteps")}, so this constant is unknown.`;
    report(cx, { kind: "limit", message, span: userSpan(cx, this.span), hidesDesign: false });
    this.beyondUs();
  }

  private variable(variable: Variable, place: Place): Pointer {
    const local = this.locals.get(variable) ?? globalCells.get(variable);
    if (local) return local;
    this.cx.postponed.get(variable)?.();
    if (this.cx.uncertain.has(variable)) throw new NotConstant(true);
    // A variable of the surrounding function can be named, as for a call on an empty object, but not read.
    this.step(cellsIn(variable.type));
    if (!variable.constant)
      return { cells: [variable.type.kind === "record" ? filled(variable.type, () => variable) : variable], index: 0 };
    const origin: Expression = { kind: "address", place, type: pointerTo(place.type) };
    const cell = { cells: [variable.initial ? this.value(variable.initial) : zeroed(variable.type)], index: 0, origin };
    globalCells.set(variable, cell);
    return cell;
  }

  private part(parent: Pointer, index: number, inUnion = false): Pointer {
    const cells = parent.cells[parent.index];
    if (!Array.isArray(cells)) throw new NotConstant(cloned(cells) === undefined);
    return { cells, index, parent, inUnion };
  }

  private locate(place: Place): Pointer {
    switch (place.kind) {
      case "variable":
        return this.variable(place.variable, place);
      case "field":
        return this.part(this.locate(place.base), place.index, isUnion(place.base.type));
      case "element":
        return this.part(this.locate(place.base), Number(this.scalar(place.index)));
      case "deref":
        return this.pointer(place.pointer);
      case "enclosing":
        return this.locate(place.base).parent ?? this.beyondUs();
    }
  }

  private beyondUs(): never {
    throw new NotConstant(true);
  }

  private pointer(expression: Expression): Pointer {
    const datum = this.value(expression);
    return isPointer(datum) && (!datum.pointee || pointerTo(datum.pointee) === expression.type) ? datum : this.beyondUs();
  }

  private converted(operand: Expression, type: Type): Datum {
    const datum = this.value(operand);
    if (typeof datum === "bigint" || typeof datum === "number") return this.beyondUs();
    const isCast = isPointer(datum) && type.kind === "pointer" && operand.type.kind === "pointer";
    return isCast ? { ...datum, pointee: datum.pointee ?? (operand.type as PointerType).target } : datum;
  }

  private scalar(expression: Expression): Scalar {
    const datum = this.value(expression);
    return typeof datum === "bigint" || typeof datum === "number" ? datum : this.beyondUs();
  }

  /** Pointers compare by position; those into different objects are merely unequal. */
  private comparable(left: Datum, right: Datum): [Scalar, Scalar] {
    if (typeof left !== "object" && typeof right !== "object") return [left ?? this.beyondUs(), right ?? this.beyondUs()];
    const [a, b] = [left, right] as (Pointer | null)[];
    return a?.cells && a.cells === b?.cells ? [a.index, b.index] : [0, a === b ? 0 : 1];
  }

  value(node: Expression): Datum {
    switch (node.kind) {
      case "constant":
        return node.value;
      case "zero":
        this.step(cellsIn(node.type));
        return zeroed(node.type);
      case "string":
        return { cells: [...node.value, "\0"].map((letter) => BigInt.asIntN(8, BigInt(letter.charCodeAt(0)))), index: 0, origin: node };
      case "function":
        return node.function;
      case "load": {
        const { cells, index } = this.locate(node.place);
        this.step(cellsIn(node.type));
        return cells[index] === undefined && node.type.kind !== "unknown" ? this.beyondUs() : cloned(cells[index]);
      }
      case "address":
        return this.locate(node.place);
      case "aggregate": {
        this.step(cellsIn(node.type));
        const whole = zeroed(node.type) as Datum[];
        node.elements.forEach((element, index) => (whole[index] = this.value(element)));
        if (isUnion(node.type) && node.elements.length > 0) activate(whole, node.elements.length - 1);
        return whole;
      }
      case "unary":
      case "arithmetic":
      case "reinterpret":
      case "math":
        return applyOperation(node, this.scalarOf) ?? this.beyondUs();
      case "compare":
        return BigInt(applyComparison(node.operator, ...this.comparable(this.value(node.left), this.value(node.right)), node.left.type));
      case "logical":
        return Boolean(this.scalar(node.left)) === (node.operator === "||") ? BigInt(node.operator === "||") : this.scalar(node.right);
      case "select":
        return this.value(this.scalar(node.condition) ? node.whenTrue : node.whenFalse);
      case "convert":
        return node.type.kind === "int" || node.type.kind === "float"
          ? (applyOperation(node, this.scalarOf) ?? this.beyondUs())
          : this.converted(node.operand, node.type);
      case "offset": {
        const [start, count] = [this.pointer(node.pointer), this.scalar(node.index)];
        return { ...start, index: start.index + Number(count), origin: start.origin && offset(start.origin, constant(count, LONG)) };
      }
      case "distance":
        return BigInt(this.pointer(node.left).index - this.pointer(node.right).index);
      case "unknown":
        return this.beyondUs();
    }
  }

  private declare(variable: Variable | undefined, value: Datum): void {
    if (variable) this.locals.set(variable, { cells: [value], index: 0 });
  }

  private call(callee: Routine, operands: Expression[]): Datum {
    const definition = this.cx.definitions.get(callee);
    const entity = definition?.instance.entity;
    if (!callee.library && !entity?.owner?.closure && !entity?.declaration.specifiers.includes("constexpr")) throw new NotConstant(false);
    if (callee.library && entity?.declaration.attributes.some(({ name }) => name === "constant_evaluated")) return 1n;
    const values = operands.map((operand) => this.value(operand));
    if (definition) this.cx.define(definition);
    if (definition?.state === "active" || ++this.depth > MOST_CALL_DEPTH) this.beyondUs();
    const outer = this.locals;
    this.locals = new Map();
    callee.parameters.forEach((parameter, index) => this.declare(parameter, values[index]));
    this.returned = undefined;
    const isUsers = Number(!callee.library && !entity?.owner);
    this.userCalls += isUsers;
    this.run(callee.body);
    this.userCalls -= isUsers;
    this.locals = outer;
    this.depth--;
    return this.returned;
  }

  private loop(loop: Loop): Label | undefined {
    for (let first = true; ; first = false) {
      this.step();
      if (!first || !loop.bodyFirst) {
        const left = this.run(loop.test);
        if (left || !this.scalar(loop.condition)) return left;
      }
      const left = this.run(loop.body) ?? this.run(loop.step);
      if (left) return left;
    }
  }

  private store(target: Pointer, value: Datum): void {
    // Reading the old value fails for a variable that the evaluation does not own.
    if (!Array.isArray(target.cells[target.index])) cloned(target.cells[target.index]);
    for (let part: Pointer | undefined = target; part; part = part.parent) if (part.inUnion) activate(part.cells, part.index);
    assign(target, value);
  }

  private execute(statement: Statement): Label | undefined {
    switch (statement.kind) {
      case "declare":
        this.step(cellsIn(statement.variable.type));
        return void this.declare(
          statement.variable,
          statement.value ? this.value(statement.value) : filled(statement.variable.type, () => undefined),
        );
      case "assign":
        return void this.store(this.locate(statement.target), this.value(statement.value));
      case "if":
        // A program with a constant whose `assert` fails does not compile.
        if (statement.assertion) return undefined;
        return this.run(this.scalar(statement.condition) ? statement.then : statement.else);
      case "loop":
        return this.loop(statement);
      case "block": {
        const left = this.run(statement.body);
        return left === statement.label ? undefined : left;
      }
      case "break":
        return statement.label;
      case "return":
        this.returned = statement.value && this.value(statement.value);
        return RETURN;
      case "call":
        return void this.declare(statement.result, this.call(statement.callee, statement.arguments));
      case "callIndirect":
        return void this.declare(
          statement.result,
          this.call((this.value(statement.target) as Routine | null) ?? this.beyondUs(), statement.arguments),
        );
      case "allocate": {
        // Only a `constexpr` function of the user's allocates while compiling. The library alone is left to the run.
        if (this.userCalls === 0) throw new NotConstant(false);
        const { element, zeroed: isZeroed } = statement;
        const length = Number(this.scalar(statement.count));
        this.step(length * cellsIn(element));
        const cells = Array.from({ length }, () => (isZeroed ? zeroed(element) : filled(element, () => undefined)));
        return void this.declare(statement.result, { cells, index: 0 });
      }
      case "fill":
      case "copy": {
        const count = Number(this.scalar(statement.count));
        this.step(count);
        const source = count > 0 && statement.kind === "copy" ? this.pointer(statement.source) : undefined;
        const values = Array.from({ length: count }, (_, at) =>
          statement.kind === "fill" ? this.value(statement.value) : cloned(source?.cells[source.index + at]),
        );
        const target = count > 0 ? this.pointer(statement.target) : undefined;
        return void values.forEach((value, at) => target && this.store({ ...target, index: target.index + at }, value));
      }
      default:
        throw new NotConstant(statement.kind === "gap" || statement.kind === "forget");
    }
  }

  /** Gives the label of a block that is being left. */
  run(statements: Statement[]): Label | undefined {
    for (const statement of statements) {
      this.step();
      const left = this.execute(statement);
      if (left) return left;
    }
    return undefined;
  }
}

function isLiteral(expression: Expression): boolean {
  return expression.kind === "aggregate"
    ? expression.elements.every(isLiteral)
    : ["constant", "zero", "string", "function"].includes(expression.kind);
}

/** The value of `result` after `statements`, or why it has none: `TOO_LONG` if it needs more than `trialSteps`. */
export function evaluate(
  cx: Context,
  statements: Statement[],
  result: Expression,
  span: Span,
  trialSteps?: number,
): Expression | NotConstant {
  if (statements.length === 0 && isLiteral(result)) return result;
  for (;;) {
    const captures = cx.captureCount;
    let outcome: Expression | NotConstant;
    try {
      const evaluation = new Evaluation(cx, span, trialSteps);
      evaluation.run(statements);
      outcome = toExpression(evaluation.value(result), result.type);
    } catch (error) {
      if (!(error instanceof NotConstant)) throw error;
      outcome = error;
    }
    // A generic lambda that was instantiated on the way has new captures, which its closure lacked.
    if (captures === cx.captureCount) return outcome;
  }
}
