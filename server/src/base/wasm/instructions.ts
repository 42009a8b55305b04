// WebAssembly's instructions, by the names of its text format: `i32.add(a, b)`, `f64.load(address, offset)`.
import { type Code, END, type Kind, KIND_BYTES, SELDOM, type Label, type Leaf, signedLeb, unsignedLeb } from "./code";

type Unary = (operand: Code) => Code;
type Binary = (left: Code, right: Code) => Code;
type Load = (address: Code, offset?: number) => Code;
type Store = (address: Code, value: Code, offset?: number) => Code;

/** Instructions whose opcodes follow each other. */
function numbered<Name extends string, Builder>(first: number, names: Name[], make: (opcode: number) => Builder): Record<Name, Builder> {
  return Object.fromEntries(names.map((name, index) => [name, make(first + index)])) as Record<Name, Builder>;
}

function unary(opcode: number): Unary {
  return (operand) => [operand, opcode];
}

function binary(opcode: number): Binary {
  return (left, right) => [left, right, opcode];
}

function saturating(opcode: number): Unary {
  return (operand) => [operand, 0xfc, opcode];
}

// The alignment that an access declares is only a hint, so none is promised.
function load(opcode: number): Load {
  return (address, offset = 0) => [address, opcode, 0, offset < 128 ? offset : unsignedLeb(offset)];
}

function store(opcode: number): Store {
  return (address, value, offset = 0) => [address, value, opcode, 0, offset < 128 ? offset : unsignedLeb(offset)];
}

function floatConstant(opcode: number, value: Float32Array | Float64Array): Leaf {
  return { bytes: [opcode, ...new Uint8Array(value.buffer)], constant: value[0] };
}

const SHARED_CONSTANTS = 256;
const [smallI32s, smallI64s] = [new Array<Leaf | undefined>(SHARED_CONSTANTS), new Array<Leaf | undefined>(SHARED_CONSTANTS)];
const newI32 = (constant: number): Leaf => ({ bytes: [0x41, ...signedLeb(constant)], constant });

function newI64(value: number | bigint): Leaf {
  const constant = BigInt.asIntN(64, BigInt(value));
  return { bytes: [0x42, ...signedLeb(constant)], constant };
}

const INTEGER_COMPARISONS = ["eq", "ne", "lt_s", "lt_u", "gt_s", "gt_u", "le_s", "le_u", "ge_s", "ge_u"] as const;
const INTEGER_UNARY = ["clz", "ctz", "popcnt"] as const;
const INTEGER_ARITHMETIC = ["add", "sub", "mul", "div_s", "div_u", "rem_s", "rem_u"] as const;
const INTEGER_BINARY = [...INTEGER_ARITHMETIC, "and", "or", "xor", "shl", "shr_s", "shr_u", "rotl", "rotr"] as const;
const FLOAT_COMPARISONS = ["eq", "ne", "lt", "gt", "le", "ge"] as const;
const FLOAT_UNARY = ["abs", "neg", "ceil", "floor", "trunc", "nearest", "sqrt"] as const;
const FLOAT_BINARY = ["add", "sub", "mul", "div", "min", "max", "copysign"] as const;
const TRUNCATIONS = ["trunc_sat_f32_s", "trunc_sat_f32_u", "trunc_sat_f64_s", "trunc_sat_f64_u"] as const;
const CONVERSIONS = ["convert_i32_s", "convert_i32_u", "convert_i64_s", "convert_i64_u"] as const;

export const i32 = {
  const(value: number | bigint): Code {
    const constant = typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
    return constant >= 0 && constant < SHARED_CONSTANTS ? (smallI32s[constant] ??= newI32(constant)) : newI32(constant);
  },
  eqz: unary(0x45),
  ...numbered(0x46, [...INTEGER_COMPARISONS], binary),
  ...numbered(0x67, [...INTEGER_UNARY], unary),
  ...numbered(0x6a, [...INTEGER_BINARY], binary),
  ...numbered(0, [...TRUNCATIONS], saturating),
  ...numbered(0xc0, ["extend8_s", "extend16_s"], unary),
  wrap_i64: unary(0xa7),
  reinterpret_f32: unary(0xbc),
  load: load(0x28),
  ...numbered(0x2c, ["load8_s", "load8_u", "load16_s", "load16_u"], load),
  store: store(0x36),
  ...numbered(0x3a, ["store8", "store16"], store),
};

export const i64 = {
  const(value: number | bigint): Code {
    return value >= 0 && value < SHARED_CONSTANTS ? (smallI64s[Number(value)] ??= newI64(value)) : newI64(value);
  },
  eqz: unary(0x50),
  ...numbered(0x51, [...INTEGER_COMPARISONS], binary),
  ...numbered(0x79, [...INTEGER_UNARY], unary),
  ...numbered(0x7c, [...INTEGER_BINARY], binary),
  ...numbered(4, [...TRUNCATIONS], saturating),
  ...numbered(0xc2, ["extend8_s", "extend16_s", "extend32_s"], unary),
  ...numbered(0xac, ["extend_i32_s", "extend_i32_u"], unary),
  reinterpret_f64: unary(0xbd),
  load: load(0x29),
  ...numbered(0x30, ["load8_s", "load8_u", "load16_s", "load16_u", "load32_s", "load32_u"], load),
  store: store(0x37),
  ...numbered(0x3c, ["store8", "store16", "store32"], store),
};

export const f32 = {
  const: (value: number): Code => floatConstant(0x43, Float32Array.of(value)),
  ...numbered(0x5b, [...FLOAT_COMPARISONS], binary),
  ...numbered(0x8b, [...FLOAT_UNARY], unary),
  ...numbered(0x92, [...FLOAT_BINARY], binary),
  ...numbered(0xb2, [...CONVERSIONS], unary),
  demote_f64: unary(0xb6),
  reinterpret_i32: unary(0xbe),
  load: load(0x2a),
  store: store(0x38),
};

export const f64 = {
  const: (value: number): Code => floatConstant(0x44, Float64Array.of(value)),
  ...numbered(0x61, [...FLOAT_COMPARISONS], binary),
  ...numbered(0x99, [...FLOAT_UNARY], unary),
  ...numbered(0xa0, [...FLOAT_BINARY], binary),
  ...numbered(0xb7, [...CONVERSIONS], unary),
  promote_f32: unary(0xbb),
  reinterpret_i64: unary(0xbf),
  load: load(0x2b),
  store: store(0x39),
};

const VECTOR = 0xfd;

/** Two `i64`s at once. No local holds one, so they stay on the stack. */
export const i64x2 = {
  load: (address: Code): Code => [address, VECTOR, 0x00, 0, 0],
  add: (left: Code, right: Code): Code => [left, right, VECTOR, unsignedLeb(0xce)],
  store: (address: Code, value: Code): Code => [address, value, VECTOR, 0x0b, 0, 0],
};

/** For code that serves several kinds: `instructions[kind].load(address)`. */
export const instructions = { i32, i64, f32, f64 };

const NO_RESULT = 0x40;
const ELSE = 0x05;

export const unreachable: Code = 0x00;
export const drop = (value: Code): Code => [value, 0x1a];
/** Both values are evaluated, and before the condition. */
export const select = (condition: Code, whenTrue: Code, whenFalse: Code): Code => [whenTrue, whenFalse, condition, 0x1b];

export const block = (label: Label, body: Code): Code => [0x02, NO_RESULT, { opens: label, body }, END];
export const loop = (label: Label, body: Code): Code => [0x03, NO_RESULT, { opens: label, body }, END];

/** `if`. With a `result`, each branch leaves a value of that kind. */
export function when(condition: Code, then: Code, otherwise?: Code, result?: Kind): Code {
  const body = otherwise === undefined ? then : [then, ELSE, otherwise];
  return [condition, 0x04, result ? KIND_BYTES[result] : NO_RESULT, { opens: undefined, body }, END];
}

/** An `if` that the engine is to move out of the way of the code around it. */
export const seldom = (condition: Code, then: Code): Code => when([condition, SELDOM], then);

export const br = (label: Label): Code => [0x0c, { depthOf: label }];
export const brIf = (condition: Code, label: Label): Code => [condition, 0x0d, { depthOf: label }];

export function brTable(index: Code, labels: readonly Label[], otherwise: Label): Code {
  return [index, 0x0e, unsignedLeb(labels.length), [...labels, otherwise].map((label) => ({ depthOf: label }))];
}

export const returning = (...values: Code[]): Code => [values, 0x0f];
export const call = (functionIndex: number, ...operands: Code[]): Code => [operands, 0x10, unsignedLeb(functionIndex)];

export function callIndirect(typeIndex: number, tableSlot: Code, ...operands: Code[]): Code {
  return [operands, tableSlot, 0x11, unsignedLeb(typeIndex), 0];
}

/** A call in place of a return. */
export function returnCallIndirect(typeIndex: number, tableSlot: Code, ...operands: Code[]): Code {
  return [operands, tableSlot, 0x13, unsignedLeb(typeIndex), 0];
}

export const memory = {
  size: [0x3f, 0] as Code,
  grow: (pages: Code): Code => [pages, 0x40, 0],
  copy: (target: Code, source: Code, bytes: Code): Code => [target, source, bytes, 0xfc, 10, 0, 0],
  fill: (target: Code, byte: Code, bytes: Code): Code => [target, byte, bytes, 0xfc, 11, 0],
};
