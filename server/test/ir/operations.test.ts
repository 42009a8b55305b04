// Each row's code gives what its `value` gives, on operands near every edge.
import { expect, test } from "vitest";
import { FunctionWriter } from "../../src/base/wasm/function-writer";
import { i32 } from "../../src/base/wasm/instructions";
import { ModuleWriter } from "../../src/base/wasm/module-writer";
import { scalarOfBits } from "../../src/ir/operations/conversions";
import { CALLBACK_TYPE, OperationEmitter, serveCallback } from "../../src/ir/operations/emitter";
import { dyadic, floatOfNumber, nearestFloat } from "../../src/ir/operations/float-format";
import { emitLoad, emitStore, readScalar, writeScalar } from "../../src/ir/operations/memory-access";
import { emitConstant, registersOf } from "../../src/ir/operations/registers";
import { OPERATIONS, operationNamed, typedOperation, valueOf } from "../../src/ir/operations/table";
import { BOOL, DOUBLE, fixedType, FLOAT, floatType, INT, intType, LONG_DOUBLE, OVERFLOWS, ROUNDINGS } from "../../src/ir/types";
import { seededRandom } from "../support/random";

const SIGNATURES_PER_ROW = Number(process.env.SIGNATURES_PER_ROW ?? 40);
const OPERANDS_PER_SIGNATURE = 40;
const [SLOT, RESULT, SCRATCH] = [128, 1024, 2048];
const WIDTHS = [1, 2, 5, 8, 13, 16, 31, 32, 33, 47, 53, 63, 64, 65, 100, 127, 128, 129, 192, 300, 512, 600];
const FLOATS = [
  FLOAT,
  FLOAT,
  DOUBLE,
  DOUBLE,
  LONG_DOUBLE,
  floatType(16),
  floatType(16, 8),
  floatType(8, 4),
  floatType(34, 9),
  floatType(56, 11),
];

const integer = ({ pick, chance }) => intType(pick(WIDTHS), chance(0.5));
const float = ({ pick }) => pick(FLOATS);
const number = (random) => (random.chance(0.7) ? integer(random) : float(random));

function fixed({ pick, chance, below }) {
  const bits = pick(WIDTHS.slice(0, 19));
  return fixedType(bits, chance(0.6), { fractionBits: below(bits + 12) - 4, rounding: pick(ROUNDINGS), overflow: pick(OVERFLOWS) });
}

/** The result's type, then those of the operands. */
function signatureOf(name, random) {
  const any = () => random.pick([integer, fixed, fixed, float])(random);
  const [whole, real, either, unsigned] = [integer(random), float(random), number(random), intType(random.pick(WIDTHS), false)];
  if (["+", "-", "*", "/"].includes(name)) return [either, either, either];
  if (["%", "&", "|", "^"].includes(name)) return [whole, whole, whole];
  if (["<<", ">>"].includes(name)) return [whole, whole, random.pick([INT, intType(32, false), intType(7, true), integer(random)])];
  if (/^[<>=!]=$|^[<>]$/.test(name)) return [BOOL, either, either];
  if (/^(popcount|count[lr]_zero)$/.test(name)) return [INT, unsigned];
  const bitsOfReal = intType(real.bits, random.chance(0.5));
  const special = {
    negate: [either, either],
    "~": [whole, whole],
    "!": [BOOL, BOOL],
    convert: [any(), any()],
    reinterpret: random.pick([
      [real, bitsOfReal],
      [bitsOfReal, real],
      [whole, intType(whole.bits, !whole.signed)],
    ]),
    rotl: [unsigned, unsigned, INT],
    byteswap: [unsigned, unsigned],
    signbit: [BOOL, real],
    ilogb: [INT, real],
    ldexp: [real, real, INT],
  };
  return special[name] ?? [real, real, real, real];
}

function operandOf(type, { below, bits, pick, chance }) {
  const sign = chance(0.5) ? 1n : -1n;
  const edge = sign * (1n << BigInt(below(type.bits + 1))) + BigInt(below(3) - 1);
  if (type.kind === "int")
    return scalarOfBits(pick([bits(type.bits), edge, edge, sign * bits(below(9)), sign * (bits(6) << BigInt(below(type.bits)))]), type);
  const tie = nearestFloat(dyadic(sign * bits(1 + below(12)), below(40) - 30), type);
  const value = pick([scalarOfBits(bits(type.bits), type), tie, tie, nearestFloat(dyadic(edge, below(3) - 1), type), undefined]);
  // Hardware would quiet a signalling NaN.
  const special = floatOfNumber(pick([0, -0, Infinity, -Infinity, NaN, 0.5, -0.49999999999999994]), type);
  return value === undefined || Number.isNaN(value) ? special : value;
}

const memory = new WebAssembly.Memory({ initial: 1 });
const view = new DataView(memory.buffer);

function compiled(write) {
  const module = new ModuleWriter();
  const emitter = new OperationEmitter(module.importFunction("callback", CALLBACK_TYPE), SCRATCH);
  const [index, writer] = [module.declareFunction({ parameters: [], results: ["i32"] }), new FunctionWriter()];
  writer.emit(write(writer, emitter) ?? i32.const(0));
  module.defineFunction(index, writer);
  module.exportFunction("run", index);
  const callback = (which) => serveCallback(emitter.callbacks[which], view, SCRATCH);
  return new WebAssembly.Instance(new WebAssembly.Module(module.encode()), { env: { memory, callback } }).exports.run;
}

/** Each register is stored whole, so that its bits above the type's width are checked too. */
function rawTypeOf(type) {
  if (type.kind !== "int") return registersOf(type)[0] === "i64" ? type : registersOf(type)[0] === "f32" ? FLOAT : DOUBLE;
  return intType(type.bits <= 32 ? 32 : 64 * registersOf(type).length, type.signed);
}

test.each([...OPERATIONS.keys()])("the code of %s gives its value", (name) => {
  const random = seededRandom(1 + [...OPERATIONS.keys()].indexOf(name));
  const rounds = !operationNamed(name).emit ? 2 : SIGNATURES_PER_ROW * (name === "convert" ? 30 : /<<|>>/.test(name) ? 4 : 1);
  for (let round = 0; round < rounds; round++) {
    const [result, ...types] = signatureOf(name, random);
    const typed = typedOperation(name, result, ...types);
    const constants = types.map((type) => (random.chance(0.2) ? operandOf(type, random) : undefined));
    const run = compiled((writer, emitter) => {
      const operands = types.map((type, at) =>
        constants[at] === undefined ? emitLoad(writer, type, i32.const(SLOT * at)) : emitConstant(constants[at], type),
      );
      const { registers, lacksValue } = emitter.emit(writer, typed, operands);
      emitStore(writer, rawTypeOf(result), i32.const(RESULT), registers);
      return lacksValue;
    });
    for (let trial = 0; trial < OPERANDS_PER_SIGNATURE; trial++) {
      const operands = types.map((type, at) => constants[at] ?? operandOf(type, random));
      operands.forEach((operand, at) => writeScalar(view, SLOT * at, types[at], operand));
      const [given, wanted] = [run() ? undefined : readScalar(view, RESULT, rawTypeOf(result)), valueOf(typed, operands)];
      if (!Object.is(given, wanted))
        expect({ result, types, operands, constants, value: given }).toEqual({ result, types, operands, constants, value: wanted });
    }
  }
});

test("a bit-field is stored and loaded at any offset, and its neighbours stay", () => {
  const random = seededRandom(1);
  const bytes = new Uint8Array(memory.buffer, 0, 128);
  const whole = () => bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  for (let round = 0; round < 400; round++) {
    const [type, bitOffset] = [integer(random), random.below(100)];
    const value = operandOf(type, random);
    const before = Uint8Array.from(bytes, () => random.below(256));
    bytes.set(before);
    const mask = BigInt.asUintN(type.bits, -1n) << BigInt(bitOffset);
    const wanted = (whole() & ~mask) | ((value << BigInt(bitOffset)) & mask);
    writeScalar(view, 0, type, value, bitOffset);
    expect([whole(), readScalar(view, 0, type, bitOffset)]).toEqual([wanted, value]);
    bytes.set(before);
    compiled((writer) => {
      emitStore(writer, type, i32.const(0), emitConstant(value, type), 0, bitOffset);
      emitStore(writer, rawTypeOf(type), i32.const(RESULT), emitLoad(writer, type, i32.const(0), 0, bitOffset));
    })();
    expect([whole(), readScalar(view, RESULT, rawTypeOf(type))]).toEqual([wanted, value]);
  }
});

test("an operation without a row is an error", () => {
  expect(() => operationNamed("cis")).toThrow("The operation cis has no row.");
});
