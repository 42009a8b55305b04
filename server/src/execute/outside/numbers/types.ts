// The prelude's `__number_code`: a number's size in bytes, plus these bits.
const SIGNED = 32;
const REAL = 64;
const BOOLEAN = 128;

export interface NumberType {
  bytes: number;
  signed: boolean;
  real: boolean;
  boolean: boolean;
}

export function numberType(code: number): NumberType {
  return { bytes: code & 31, signed: (code & SIGNED) !== 0, real: (code & REAL) !== 0, boolean: (code & BOOLEAN) !== 0 };
}

const scratch = new Uint8Array(8);
const view = new DataView(scratch.buffer);

/** The bytes of a number of at most 8, valid until the next call. An integer wraps. */
export function encoded(value: bigint | number, bytes: number): Uint8Array {
  if (typeof value === "bigint") view.setBigInt64(0, value, true);
  else if (bytes === 4) view.setFloat32(0, value, true);
  else view.setFloat64(0, value, true);
  return scratch.subarray(0, bytes);
}
