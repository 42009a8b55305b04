// Random C++ expressions of each family of types. Operands of different types meet freely, which tests the conversions too.
import type { Random } from "../../support/random";

export type Family = "integer" | "float" | "wide" | "fixed";

export interface Slot {
  family: Family;
  /** An lvalue. An index in it is always in range. */
  place(): string;
  type: string;
}

const UNSIGNED = ["unsigned char", "unsigned short", "unsigned", "unsigned long", "u64"];
export const PLAIN_INTEGERS = ["char", "signed char", "short", "int", "long", "long long", ...UNSIGNED];
const INTEGERS = [...PLAIN_INTEGERS, "int", "u64", "__int128", "unsigned __int128"];
const FLOATS = ["float", "float", "double", "double", "long double"];
const WIDTHS = [1, 2, 3, 7, 8, 12, 16, 24, 31, 32, 33, 48, 63, 64, 65, 96, 128, 130, 200];
const ROUNDINGS = ["TRN", "RND", "TRN_ZERO", "RND_ZERO", "RND_INF", "RND_MIN_INF", "RND_CONV", "RND_CONV_ODD"];
const OVERFLOWS = ["WRAP", "SAT", "SAT_ZERO", "SAT_SYM"];
const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

export class Expressions {
  constructor(
    private readonly random: Random,
    readonly families: Family[],
    readonly slots: Slot[],
  ) {}

  type(family: Family): string {
    const { pick, chance, below } = this.random;
    if (family === "integer" || family === "float") return pick(family === "float" ? FLOATS : INTEGERS);
    if (family === "wide") return `ac_int<${pick(WIDTHS)}, ${chance(0.5)}>`;
    const width = pick(WIDTHS.slice(1, 16));
    return `ac_fixed<${width}, ${below(width + 5) - 2}, ${chance(0.7)}, AC_${pick(ROUNDINGS)}, AC_${pick(OVERFLOWS)}>`;
  }

  literal(family: Family): string {
    const { pick, bits, below } = this.random;
    const edge = BigInt.asUintN(64, (1n << BigInt(pick([7, 8, 15, 16, 24, 31, 32, 53, 63, 64]))) + BigInt(below(3) - 1));
    const integer = pick([
      `${bits(4)}`,
      `(-${bits(7)})`,
      `${bits(31)}`,
      `0x${bits(32).toString(16)}`,
      `${bits(62)}l`,
      `${bits(64)}ull`,
      `${edge}ul`,
    ]);
    if (family === "integer") return integer;
    if (family === "wide") return `${this.type(family)}(${integer})`;
    const real = pick([
      `${bits(6)}.${pick([0, 25, 5, 375])}`,
      `${bits(10)}.${bits(40)}`,
      `(-0.${bits(20)}`,
      `${bits(8)}e${below(40) - 20}`,
      `0x1.${bits(30).toString(16)}p${below(20) - 10}`,
    ]);
    const closed = (suffix: string) => real + suffix + (real.startsWith("(") ? ")" : "");
    return family === "float" ? closed(pick(["", "f", "f", "L"])) : `${this.type(family)}(moderate(${closed("")}))`;
  }

  of(family: Family, depth: number): string {
    const { pick, chance } = this.random;
    const slots = this.slots.filter((slot) => slot.family === family);
    if (depth <= 0 || chance(0.1)) {
      if (slots.length === 0 || chance(0.2)) return this.literal(family);
      const slot = pick(slots);
      // A bit-field has no type that a template could name, and a float in shared bytes may be any NaN.
      return family === "integer" ? `(+${slot.place()})` : family === "float" ? `tame(${slot.place()})` : slot.place();
    }
    return `(${pick(this[family](depth - 1))()})`;
  }

  condition(depth: number): string {
    const family = this.random.pick(this.families);
    const other = this.random.chance(0.3)
      ? family === "fixed"
        ? `moderate(${this.of("float", 0)})`
        : this.plain(0)
      : this.of(family, depth);
    return `${this.of(family, depth)} ${this.random.pick(COMPARISONS)} ${other}`;
  }

  /** An integer of a type that the ac_types know. */
  plain(depth: number): string {
    return `((${this.random.pick(PLAIN_INTEGERS)})${this.of("integer", depth)})`;
  }

  private integer(depth: number): (() => string)[] {
    const { pick } = this.random;
    const x = () => this.of("integer", depth);
    const unsigned = () => `(${pick(UNSIGNED)})${x()}`;
    const binary = () => `${x()} ${pick(["+", "-", "*", "&", "|", "^"])} ${x()}`;
    const accessors = ["to_int", "to_uint", "to_int64", "to_uint64"];
    const fromAcTypes = [
      () => `${this.of("wide", depth)}.${pick(accessors)}()`,
      () => `ac_fixed<70, 40, true>(${this.of("fixed", depth)}).${pick(accessors)}()`,
      () => `+${this.of("wide", depth)}.${pick(["and_reduce", "or_reduce", "xor_reduce"])}()`,
    ];
    return [
      binary,
      binary,
      binary,
      () => `${pick(["quotient", "modulo", "left", "right"])}(${x()}, ${x()})`,
      () => `${x()} ${pick(["<<", ">>"])} ${this.random.below(32)}`,
      () => `${pick(["-", "~", "+!"])}${x()}`,
      () => `(${this.type("integer")})${x()}`,
      () => `${this.condition(depth)} ? ${x()} : ${x()}`,
      () => `+(${this.condition(depth)} ${pick(["&&", "||"])} ${x()})`,
      () => `whole<${this.type("integer")}>(${this.of("float", depth)})`,
      () => `std::${pick(["popcount", "countl_zero", "countr_zero", "countl_one"])}(${unsigned()})`,
      () => pick([`std::${pick(["rotl", "rotr"])}(${unsigned()}, int(${x()} % 100))`, `__builtin_bswap${pick([16, 32, 64])}(${x()})`]),
      () => `${pick(["sycl::bit_cast", "copied"])}<${pick(["int>(tame(float", "u64>(tame(double"])}(${this.of("float", depth)})))`,
      ...(this.families.includes("wide") ? fromAcTypes : []),
    ];
  }

  private float(depth: number): (() => string)[] {
    const { pick } = this.random;
    const x = () => this.of("float", depth);
    const binary = () => `${x()} ${pick(["+", "-", "*", "/"])} ${this.random.chance(0.2) ? this.of("integer", depth) : x()}`;
    const half = () => `sycl::half(float(${x()}))`;
    const alike = (count: number, type = this.type("float")) => Array.from({ length: count }, () => `(${type})${x()}`).join(", ");
    return [
      binary,
      binary,
      binary,
      () => `-${x()}`,
      () => `(${this.type("float")})${this.of(pick(["integer", "float"]), depth)}`,
      () => `${this.condition(depth)} ? ${x()} : ${x()}`,
      () => `std::${pick(["sqrt", "fabs", "abs", "floor", "ceil", "trunc", "round", "rint", "logb"])}(${x()})`,
      () => `std::${pick(["fmin", "fmax", "fmod", "remainder", "fdim", "nextafter"])}(${alike(2)}) + 0`,
      () =>
        pick([
          `std::copysign(${x()}, tame(${x()}))`,
          `std::fma(${alike(3)})`,
          `std::ldexp(${x()}, int(${this.of("integer", depth)} % 200))`,
        ]),
      () => `float(sycl::half(${half()} ${pick(["+", "-", "*", "/"])} ${half()}))`,
      () => `tame(sycl::bit_cast<${pick(["float>(int", "double>(long"])}(${this.of("integer", depth)})))`,
      ...(this.families.includes("fixed") ? [() => `ac_fixed<60, 30, true>(${this.of("fixed", depth)}).to_double()`] : []),
    ];
  }

  private wide(depth: number): (() => string)[] {
    const { pick, below, chance } = this.random;
    const x = () => this.of("wide", depth);
    const mixed = () => (chance(0.25) ? this.plain(depth) : x());
    const binary = () => (chance(0.8) ? [x(), mixed()] : [mixed(), x()]).join(` ${pick(["+", "-", "*", "&", "|", "^"])} `);
    return [
      binary,
      binary,
      binary,
      () => `${x()} ${pick(["/", "%"])} nonzero(${x()})`,
      () => `${x()} ${pick(["<<", ">>"])} ${pick([below(70), `ac_int<${2 + below(7)}, ${chance(0.5)}>(${x()})`])}`,
      () => `${pick(["-", "~"])}${x()}`,
      () => `${this.type("wide")}(${pick([x(), this.plain(depth), `moderate(${this.of("float", depth)})`])})`,
      () => `${x()}.${pick([`slc<${pick(WIDTHS)}>(${below(40)})`, "bit_complement()"])}`,
      () => `${this.of("fixed", depth)}.${pick(["to_ac_int()", `slc<${pick(WIDTHS)}>(${below(8)})`])}`,
    ];
  }

  private fixed(depth: number): (() => string)[] {
    const { pick, below, chance } = this.random;
    const x = () => this.of("fixed", depth);
    const mixed = () => (chance(0.7) ? x() : chance(0.5) ? this.plain(depth) : this.of("wide", 0));
    const binary = () => (chance(0.8) ? [x(), mixed()] : [mixed(), x()]).join(` ${pick(["+", "-", "*", "*", "&", "|", "^"])} `);
    const converted = () => `${this.type("fixed")}(${chance(0.3) ? `moderate(${this.of("float", depth)})` : mixed()})`;
    return [
      binary,
      binary,
      converted,
      converted,
      () => `${x()} / nonzero(ac_int<9, true>(${this.plain(depth)}))`,
      () => `${x()} / (${x()} | ac_fixed<1, ${below(9) - 5}, false, AC_TRN, AC_SAT>(1000))`,
      () => `${x()} ${pick(["<<", ">>"])} ${pick([below(20), `ac_int<5, ${chance(0.5)}>(${this.plain(depth)})`])}`,
      () => `${pick(["-", "~"])}${x()}`,
    ];
  }
}
