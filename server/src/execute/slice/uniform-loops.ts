// Finds loops whose rounds all do the same but for counting. Only the last round of such a loop is run, and it stands for all.
import { NOWHERE } from "../../base/span";
import type { ComparisonOperator } from "../../ir/code";
import { UNKNOWN, type Type } from "../../ir/types";
import type { Slot, Step, StepOf, StepValue } from "../steps/model";
import { controlsOf, forEachStep, jumpsOutOf, listsIn, payloadOf, resultsOf, someStep } from "../steps/walk";
import { sizeOf as bytesOf } from "../steps/shape";
import { forEachRegister, isComparison, nameOf, NO_OPERANDS, someValue, withoutConversions } from "../steps/values";

/** Each round adds `factor` times `stride` to the register. */
export interface Induction {
  register: Slot;
  stride: StepValue;
  factor: number;
}

export interface UniformLoop {
  inductions: Induction[];
  /** The loop goes on while `counter operator bound`. */
  counter: Induction;
  operator: ComparisonOperator;
  bound: StepValue;
  /** Within this range, the conversions on the way change nothing. */
  range: [number, number];
}

const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const LARGEST_FORMULA = 24;
const OPAQUE: StepValue = { op: "unknown", type: UNKNOWN, operands: NO_OPERANDS, why: "", origin: { span: NOWHERE } };
/** Counts stay exact in a double, with room to add them. */
const LARGEST_COUNT = 2 ** 50;

const sizeOf = (value: StepValue): number => value.operands.reduce((sum, operand) => sum + sizeOf(operand), 1);
const isUnknown = (value: StepValue): boolean => value.op === "unknown";

export function rangeOf(type: Type): [number, number] {
  const [bits, signed] = type.kind === "int" ? [type.bits, type.signed] : [32, false];
  const end = Math.min(LARGEST_COUNT, 2 ** (bits - Number(signed)));
  return [signed ? -end : 0, end - 1];
}

/** Expresses registers by their values at the start of the round. */
class Formulas {
  private readonly formulas = new Map<Slot, StepValue>();

  of(value: StepValue): StepValue {
    if (value.op === "register") return this.formulas.get(value.register) ?? value;
    return value.operands.length === 0 ? value : { ...value, operands: value.operands.map((operand) => this.of(operand)) };
  }

  run(steps: Step[]): void {
    for (const step of steps) {
      const formula = step.kind === "set" ? this.of(step.value) : OPAQUE;
      forEachStep([step], (inner) => {
        for (const register of resultsOf(inner)) this.formulas.set(register, sizeOf(formula) <= LARGEST_FORMULA ? formula : OPAQUE);
      });
    }
  }

  final(register: Slot): StepValue | undefined {
    return this.formulas.get(register);
  }
}

/** The registers whose value from the round before may be read. */
function carriedRegisters(loop: StepOf<"loop">, written: ReadonlySet<Slot>): Set<Slot> {
  const carried = new Set<Slot>();
  const use = (value: StepValue, defined: Set<Slot>): void =>
    forEachRegister(value, (register) => written.has(register) && !defined.has(register) && carried.add(register));
  const scan = (steps: Step[], defined: Set<Slot>): void => {
    for (const step of steps) {
      if (step.kind === "loop") {
        const inner = new Set(defined);
        for (const list of listsIn(step)) {
          scan(list, inner);
          if (list === step.test) use(step.condition, inner);
        }
        continue;
      }
      for (const value of [...controlsOf(step), ...payloadOf(step)]) use(value, defined);
      if (step.kind === "set") defined.add(step.register);
      for (const list of listsIn(step)) scan(list, new Set(defined));
    }
  };
  scan([loop], new Set());
  return carried;
}

const isCount = (type: Type): boolean => type.kind === "pointer" || (type.kind === "int" && type.bits <= 64 && !type.fixed);

function typesOnTheWay(value: StepValue, register: Slot): Type[] {
  if (!someValue(value, (part) => part.op === "register" && part.register === register)) return [];
  return [value.type, ...value.operands.flatMap((operand) => typesOnTheWay(operand, register))];
}

function inductionOf(register: Slot, formula: StepValue, isInvariant: (value: StepValue) => boolean): Induction | undefined {
  const { type } = register;
  const keepsBits = (other: Type): boolean =>
    type.kind === "int" ? other.kind === "int" && other.bits >= type.bits && other.bits <= 64 && !other.fixed : other.kind === "pointer";
  if (!typesOnTheWay(formula, register).every(keepsBits)) return undefined;
  const isSelf = (value: StepValue): boolean => {
    const inner = withoutConversions(value);
    return inner.op === "register" && inner.register === register;
  };
  const update = withoutConversions(formula);
  const [left, right] = update.operands;
  if (update.op === "index" && isSelf(left) && isInvariant(right)) return { register, stride: right, factor: bytesOf(update.element) };
  const operator = nameOf(update);
  if (operator !== "+" && operator !== "-") return undefined;
  if (isSelf(left) && isInvariant(right)) return { register, stride: right, factor: operator === "+" ? 1 : -1 };
  return operator === "+" && isSelf(right) && isInvariant(left) ? { register, stride: left, factor: 1 } : undefined;
}

/** Whether the course of a round depends on which round it is, or on a guess. */
function varies(loop: StepOf<"loop">, inductions: Induction[]): boolean {
  const varying = new Set(inductions.map(({ register }) => register));
  const isVarying = (value: StepValue): boolean =>
    someValue(value, (part) => isUnknown(part) || (part.op === "register" && varying.has(part.register)));
  const steps = [...loop.test, ...loop.body];
  for (let count = -1; count !== varying.size;) {
    count = varying.size;
    forEachStep(steps, (step) => step.kind === "set" && isVarying(step.value) && varying.add(step.register));
  }
  return someStep(steps, (step) => (step.kind === "if" || step.kind === "loop") && isVarying(step.condition));
}

export function uniformLoop(loop: StepOf<"loop">): UniformLoop | undefined {
  const steps = [...loop.test, ...loop.body];
  const acts = (step: Step): boolean =>
    step.kind !== "set" && step.kind !== "if" && step.kind !== "loop" && step.kind !== "block" && step.kind !== "break";
  if (loop.bodyFirst || someStep(steps, acts) || jumpsOutOf(steps, loop)) return undefined;

  const written = new Set<Slot>();
  forEachStep(steps, (step) => step.kind === "set" && written.add(step.register));
  const isInvariant = (value: StepValue): boolean =>
    !someValue(value, (part) => isUnknown(part) || (part.op === "register" && written.has(part.register)));
  const formulas = new Formulas();
  formulas.run(loop.test);
  const condition = formulas.of(loop.condition);
  formulas.run(loop.body);

  const inductions: Induction[] = [];
  for (const register of carriedRegisters(loop, written)) {
    const induction = inductionOf(register, formulas.final(register) ?? OPAQUE, isInvariant);
    if (!induction) return undefined;
    inductions.push(induction);
  }
  if (!isComparison(condition) || varies(loop, inductions)) return undefined;
  const mirrored = isInvariant(condition.operands[0]);
  const [moving, bound] = mirrored ? condition.operands.toReversed() : condition.operands;
  const tested = withoutConversions(moving);
  const counter = inductions.find(({ register }) => tested.op === "register" && tested.register === register);
  if (!counter || !isInvariant(bound) || !typesOnTheWay(moving, counter.register).every(isCount)) return undefined;
  const ranges = typesOnTheWay(moving, counter.register).map(rangeOf);
  const range: [number, number] = [Math.max(...ranges.map(([least]) => least)), Math.min(...ranges.map(([, most]) => most))];
  const operator = nameOf(condition) as ComparisonOperator;
  return { inductions, counter, bound, range, operator: mirrored ? MIRRORED[operator] : operator };
}
