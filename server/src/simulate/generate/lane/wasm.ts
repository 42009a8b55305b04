// The little of WebAssembly's binary format that the lane needs. An expression is its operands, then its operation.
export type Kind = "i32" | "i64" | "f64" | "v128";

/** A jump to a block goes to its end, and one to a loop to its start. */
export type Label = symbol;

export type Code = number | readonly Code[] | { opens: Label; body: Code } | { depthOf: Label };

const TYPES = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b };
const NO_RESULT = 0x40;
const END = 0x0b;

const COMPARISONS = ["eqz", "eq", "ne", "lt_s", "lt_u", "gt_s", "gt_u", "le_s", "le_u", "ge_s", "ge_u"];
const ARITHMETIC = ["add", "sub", "mul", "div_s", "div_u", "rem_s", "rem_u", "and", "or", "xor", "shl", "shr_s", "shr_u"];
const numbered = (kind: Kind, first: number, names: string[]): [string, Code][] =>
  names.map((name, index) => [`${kind}.${name}`, first + index]);

const OPCODES = new Map<string, Code>([
  ...numbered("i32", 0x45, COMPARISONS),
  ...numbered("i64", 0x50, COMPARISONS),
  ...numbered("f64", 0x61, ["eq", "ne", "lt", "gt", "le", "ge"]),
  ...numbered("i32", 0x6a, ARITHMETIC),
  ...numbered("i64", 0x7c, ARITHMETIC),
  ...numbered("f64", 0xa0, ["add", "sub", "mul", "div", "min", "max"]),
  ...numbered("i64", 0xac, ["extend_i32_s", "extend_i32_u"]),
  ...numbered("f64", 0xb7, ["convert_i32_s", "convert_i32_u", "convert_i64_s", "convert_i64_u"]),
  ["f64.abs", 0x99],
  ["i32.wrap_i64", 0xa7],
  ["i64.trunc_sat_f64_s", [0xfc, 0x06]],
  ["f64x2.add", [0xfd, 0xf0, 0x01]],
  ["f64x2.sub", [0xfd, 0xf1, 0x01]],
  ["f64x2.first", [0xfd, 0x21, 0]],
  ["f64x2.second", [0xfd, 0x21, 1]],
  ["select", 0x1b],
]);
const LOADS = { i32: [0x28, 2], i64: [0x29, 3], f64: [0x2b, 3], v128: [0xfd, 0x00, 3] };
const STORES = { i32: [0x36, 2], i64: [0x37, 3], f64: [0x39, 3], v128: [0xfd, 0x0b, 3] };

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value % 128), ...unsigned(Math.floor(value / 128))];
}

function signed(value: bigint): number[] {
  const low = Number(value & 127n);
  return value >= -64n && value < 64n ? [low] : [128 | low, ...signed(value >> 7n)];
}

export function op(name: string, ...operands: Code[]): Code {
  const opcode = OPCODES.get(name);
  if (opcode === undefined) throw new Error(`No opcode for ${name}`);
  return [operands, opcode];
}

export const i32 = (value: number): Code => [0x41, signed(BigInt(value | 0))];
export const i64 = (value: number | bigint): Code => [0x42, signed(BigInt.asIntN(64, BigInt(value)))];
export function f64(value: number): Code {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setFloat64(0, value, true);
  return [0x44, ...new Uint8Array(bytes.buffer)];
}

export const load = (kind: Kind, address: number, offset: Code = i32(0)): Code => [offset, LOADS[kind], unsigned(address)];
export const store = (kind: Kind, address: number, value: Code, offset: Code = i32(0)): Code => [
  offset,
  value,
  STORES[kind],
  unsigned(address),
];

export const block = (label: Label, ...body: Code[]): Code => [0x02, NO_RESULT, { opens: label, body }, END];
export const loop = (label: Label, ...body: Code[]): Code => [0x03, NO_RESULT, { opens: label, body }, END];
export const when = (condition: Code, ...body: Code[]): Code => [condition, 0x04, NO_RESULT, { opens: Symbol(), body }, END];
export const jump = (label: Label): Code => [0x0c, { depthOf: label }];
export const jumpIf = (condition: Code, label: Label): Code => [condition, 0x0d, { depthOf: label }];
export const call = (index: number): Code => [0x10, unsigned(index)];

export interface Local {
  get: Code;
  set(value: Code): Code;
}

export class Locals {
  readonly kinds: Kind[] = [];

  add(kind: Kind): Local {
    const index = unsigned(this.kinds.push(kind) - 1);
    return { get: [0x20, index], set: (value) => [value, 0x21, index] };
  }
}

/** It has no parameters, and gives an `i32`. */
export interface WasmFunction {
  locals: Locals;
  body: Code;
  exportedAs?: string;
}

function bytesOf(code: Code, bytes: number[] = [], labels: Label[] = []): number[] {
  if (typeof code === "number") bytes.push(code);
  else if ("opens" in code) bytesOf(code.body, bytes, [code.opens, ...labels]);
  else if ("depthOf" in code) bytes.push(...unsigned(labels.indexOf(code.depthOf)));
  else for (const part of code) bytesOf(part, bytes, labels);
  return bytes;
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const sized = (...code: Code[]): Code => vector(bytesOf(code));
const nameOf = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

/** A module that imports `lane.memory`. */
export function encodeModule(functions: WasmFunction[]): Uint8Array<ArrayBuffer> {
  const section = (id: number, ...items: Code[]): Code => [id, sized(vector(items))];
  const bodies = functions.map(({ locals, body }) => sized(vector(locals.kinds.map((kind) => [1, TYPES[kind]])), body, END));
  return Uint8Array.from(
    bytesOf([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [0x60, 0, 1, TYPES.i32]),
      section(2, [nameOf("lane"), nameOf("memory"), 0x02, 0, 0]),
      section(3, ...functions.map(() => 0)),
      section(7, ...functions.flatMap(({ exportedAs }, index) => (exportedAs ? [[nameOf(exportedAs), 0, unsigned(index)]] : []))),
      section(10, ...bodies),
    ]),
  );
}
