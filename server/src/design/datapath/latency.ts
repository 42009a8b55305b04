// The one table of operation latencies, in cycles, for a device and a target clock. docs/calibration.md gives the source of each figure.
import type { ArithmeticOperator } from "../../ir/code";
import type { Type } from "../../ir/types";
import type { Target } from "../target/target";

export interface Operation {
  name: string;
  /** As the compiler schedules it. */
  latency: number;
  /** What it takes in a run, where that differs. */
  expected?: number;
  /** The vendor has published the figure. The others are estimates. */
  confirmed?: boolean;
  /** Several in a row become a tree, since their order does not matter. */
  associative?: boolean;
  isAddition?: boolean;
  /** It has no register of its own, so it shares a cycle with its neighbours. */
  isLogic?: boolean;
  /** The compiler can build it without registers, at the cost of the clock. */
  canBeLogic?: boolean;
  /** For a link of a chain that the tree hides: the operation that it repeats. */
  repeats?: Operation;
}

/** Handing a value to the next iteration takes one register. */
export const FEEDBACK_CYCLES = 1;

/** On Agilex 7 at its default clock, as [float, double]. */
const FLOATING = {
  add: [3, 11],
  multiply: [5, 11],
  divide: [18, 36],
  "square root": [14, 32],
  "math function": [34, 68],
};
const PUBLISHED = new Set(["double add", "float multiply"]);
const CONVERSION_CYCLES = 4;

/** As multiples of a 32-bit add. */
const LOGIC = { add: 1, shift: 1, comparison: 0.65, select: 0.45, "bitwise operation": 0.33 };
/** A pipelined block has registers to spare, so only this share of a faster clock shows in its latency. */
const SHARE_OF_FASTER_CLOCK = 1 / 3;
/** How the latencies grow with the width: to 5 and 94 cycles at 64 bits, from 3 and 31 at 32. */
const WIDTH_EXPONENTS = { multiply: 0.7, divide: 1.6 };
const WIDEST_SCALED = 256;

const CHOOSING_FUNCTIONS = new Set(["fmin", "fmax", "min", "max", "clamp"]);
const LOGIC_FUNCTIONS = new Set(["fabs", "abs", "copysign", "isnan", "isinf", "isfinite", "signbit"]);
const ROUNDING_FUNCTIONS = new Set(["floor", "ceil", "round", "trunc", "rint", "nearbyint", "lround", "ldexp"]);

function precisionOf(type: Type): "float" | "double" | undefined {
  if (type.kind !== "float") return undefined;
  return type.bits > 32 ? "double" : "float";
}

/** Equal operations are one object. */
export class Operations {
  readonly add: Operation;
  readonly shift: Operation;
  readonly comparison: Operation;
  readonly select: Operation;
  readonly bitwise: Operation;
  /** The logic that fits in a cycle beside a register: one adder, for which the clock gives way if it must. */
  readonly logicPerCycle: number;
  private readonly speed: number;
  private readonly known = new Map<string | Operation, Operation>();

  /** With `holdsClock` the compiler raises an II rather than lower the clock, as it does once the user names a target. */
  constructor(
    readonly target: Target,
    readonly holdsClock = target.targetMHz !== target.device.defaultMHz,
  ) {
    const { device, targetMHz } = target;
    this.speed = targetMHz / device.defaultMHz;
    const logic = (name: keyof typeof LOGIC, associative = false): Operation => ({
      name,
      latency: LOGIC[name] * device.add * this.speed,
      isLogic: true,
      associative,
    });
    this.add = { ...logic("add", true), isAddition: true };
    this.shift = logic("shift");
    this.comparison = logic("comparison");
    this.select = logic("select", true);
    this.bitwise = logic("bitwise operation", true);
    this.logicPerCycle = Math.max(1, this.add.latency);
  }

  /** The whole cycles that a chain of logic adds to the registers around it. */
  cyclesOfLogic(delay: number): number {
    return Math.max(0, Math.ceil(delay - this.logicPerCycle - 1e-6));
  }

  repeated(operation: Operation): Operation {
    return this.kept(operation, () => ({ ...operation, latency: 0, repeats: operation }));
  }

  arithmetic(operator: ArithmeticOperator, type: Type): Operation {
    const precision = precisionOf(type);
    if (operator === "+" || operator === "-") return precision ? this.floating("add", precision) : this.add;
    if (operator === "<<" || operator === ">>") return this.shift;
    if (operator === "&" || operator === "|" || operator === "^") return this.bitwise;
    const kind = operator === "*" ? "multiply" : "divide";
    return precision ? this.floating(kind, precision) : this.integer(kind, "bits" in type ? type.bits : 32);
  }

  integer(kind: "multiply" | "divide", bits: number): Operation {
    const name = `${bits}-bit ${kind}`;
    const growth = (Math.min(bits, WIDEST_SCALED) / 32) ** WIDTH_EXPONENTS[kind];
    return this.kept(name, () => ({ name, latency: this.atClock(this.target.device[kind] * growth), canBeLogic: kind === "multiply" }));
  }

  math(name: string, type: Type): Operation {
    const precision = precisionOf(type);
    if (CHOOSING_FUNCTIONS.has(name)) return this.comparison;
    if (!precision || LOGIC_FUNCTIONS.has(name)) return this.bitwise;
    if (ROUNDING_FUNCTIONS.has(name)) return this.rounding();
    return this.floating(name === "sqrt" || name === "rsqrt" ? "square root" : "math function", precision);
  }

  conversion(from: Type, to: Type): Operation | undefined {
    return precisionOf(from) === precisionOf(to) ? undefined : this.rounding();
  }

  /** A DSP block adds a float to its own result in one cycle. */
  accumulates(operation: Operation): boolean {
    return operation === this.floating("add", "float");
  }

  private rounding(): Operation {
    const name = "floating-point conversion";
    return this.kept(name, () => ({ name, latency: this.atClock(CONVERSION_CYCLES * this.target.device.floatScale) }));
  }

  private floating(kind: keyof typeof FLOATING, precision: "float" | "double"): Operation {
    const name = `${precision} ${kind}`;
    return this.kept(name, () => {
      const { floatScale } = this.target.device;
      const usual = FLOATING[kind][Number(precision === "double")];
      // The DSP block's own add and multiply are never shorter.
      const latency = this.atClock(Math.max(FLOATING.add[0], Math.floor(usual * floatScale)));
      return { name, latency, confirmed: PUBLISHED.has(name) && floatScale === 1 && this.speed === 1, isAddition: kind === "add" };
    });
  }

  private atClock(cycles: number): number {
    if (this.speed <= 1) return Math.max(1, Math.round(cycles * this.speed));
    return Math.max(1, Math.floor(Math.round(cycles) * (1 + (this.speed - 1) * SHARE_OF_FASTER_CLOCK)));
  }

  private kept(key: string | Operation, make: () => Operation): Operation {
    let operation = this.known.get(key);
    if (!operation) this.known.set(key, (operation = make()));
    return operation;
  }
}
