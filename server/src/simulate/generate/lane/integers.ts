// Known integers as WebAssembly: those of up to 32 bits in an `i32`, the rest in an `i64`, each extended as its type says.
import type { IntType, Type } from "../../../ir/types";
import type { Slot, Value } from "../../code/model";
import { someValue } from "../../code/values";
import type { WideIntegers } from "../../code/wide-integers";
import { i32, i64, op, type Code, type Local, type Locals } from "./wasm";

const OPERATIONS = { "+": "add", "-": "sub", "*": "mul", "&": "and", "|": "or", "^": "xor", "<<": "shl" };
const SIGNED_OPERATIONS = { "/": "div", "%": "rem", ">>": "shr" };
const COMPARISONS = { "==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };
const OUT_OF_REACH: Value["op"][] = ["input", "storage", "function", "member", "index", "distance", "math", "load"];

export const fitsLane = (type: Type): type is IntType => type.kind === "int" && type.bits <= 64;
export const kindOf = (type: Type): "i32" | "i64" => ((type as IntType).bits <= 32 ? "i32" : "i64");
export const constant = (type: Type, value: number | bigint): Code => (kindOf(type) === "i32" ? i32(Number(value)) : i64(value));
export const signOf = (type: Type): string => ((type as IntType).signed ? "s" : "u");

export function isComputable(value: Value): boolean {
  return !someValue(
    value,
    (part) => !fitsLane(part.type) || OUT_OF_REACH.includes(part.op) || (part.op === "constant" && Number.isNaN(part.value)),
  );
}

function wrapped(code: Code, type: IntType): Code {
  const kind = kindOf(type);
  const spare = (kind === "i32" ? 32 : 64) - type.bits;
  if (spare === 0) return code;
  if (!type.signed) return op(`${kind}.and`, code, constant(type, 2n ** BigInt(type.bits) - 1n));
  return op(`${kind}.shr_s`, op(`${kind}.shl`, code, constant(type, spare)), constant(type, spare));
}

export class IntegerWriter {
  constructor(
    private readonly locals: Locals,
    private readonly integers: WideIntegers,
    private readonly localOf: (register: Slot) => Local,
    /** The code that leaves the lane if a condition holds. */
    private readonly leaveIf: (condition: Code) => Code,
  ) {}

  write(value: Value): Code {
    const type = value.type as IntType;
    const kind = kindOf(type);
    const [first, second, third] = value.operands;
    switch (value.op) {
      case "constant":
        return constant(type, this.integers.decode(value.value) ?? 0n);
      case "register":
        return this.localOf(value.register).get;
      case "negate":
      case "complement":
        return wrapped(op(`${kind}.sub`, constant(type, value.op === "negate" ? 0 : -1), this.as(kind, first)), type);
      case "arithmetic":
        return wrapped(this.arithmetic(value, type), type);
      case "convert":
        return wrapped(this.as(kind, first), type);
      case "compare":
        return this.comparison(COMPARISONS[value.operator], first, second);
      case "select":
        return op("select", this.as(kind, second), this.as(kind, third), this.flag(first));
      case "not":
        return op("i32.eqz", this.flag(first));
      default:
        return op(`i32.${value.op}`, this.flag(first), this.flag(second));
    }
  }

  /** 0 or 1. */
  flag(value: Value): Code {
    const { bits, signed } = value.type as IntType;
    return bits === 1 && !signed ? this.write(value) : op(`${kindOf(value.type)}.ne`, this.write(value), constant(value.type, 0));
  }

  as(kind: "i32" | "i64", value: Value): Code {
    if (kindOf(value.type) === kind) return this.write(value);
    return op(kind === "i32" ? "i32.wrap_i64" : `i64.extend_i32_${signOf(value.type)}`, this.write(value));
  }

  private comparison(name: string, left: Value, right: Value): Code {
    const isAlike = kindOf(left.type) === kindOf(right.type) && signOf(left.type) === signOf(right.type);
    const kind = isAlike ? kindOf(left.type) : "i64";
    const isUnsigned = [left, right].some(({ type }) => kindOf(type) === kind && signOf(type) === "u");
    const suffix = name === "eq" || name === "ne" ? "" : isUnsigned ? "_u" : "_s";
    return op(`${kind}.${name}${suffix}`, this.as(kind, left), this.as(kind, right));
  }

  private arithmetic({ operator, operands: [left, right] }: Value & { op: "arithmetic" }, type: IntType): Code {
    const kind = kindOf(type);
    const name =
      operator === "/" || operator === "%" || operator === ">>" ? `${SIGNED_OPERATIONS[operator]}_${signOf(type)}` : OPERATIONS[operator];
    const apply = (operand: Code): Code => op(`${kind}.${name}`, this.as(kind, left), operand);
    const shifts = operator === "<<" || operator === ">>";
    if (!shifts && operator !== "/" && operator !== "%") return apply(this.as(kind, right));

    // What would trap, or is undefined, is left to the general code.
    const width = Math.max(32, type.bits);
    if (right.op === "constant" && right.value > 0 && (!shifts || right.value < width)) return apply(this.as(kind, right));
    const held = this.locals.add("i64");
    const isOdd = shifts ? op("i64.ge_u", held.get, i64(width)) : op("i64.le_u", op("i64.add", held.get, i64(1)), i64(1));
    return [held.set(this.as("i64", right)), this.leaveIf(isOdd), apply(kind === "i32" ? op("i32.wrap_i64", held.get) : held.get)];
  }
}
