// WebAssembly code as a tree of bytes. An expression is its operands, then its operation.
export type Kind = "i32" | "i64" | "f32" | "f64";

/** A branch to a block goes to its end, and one to a loop to its start. Any symbol or object will do. */
export type Label = symbol | object;

/** Code that costs nothing to repeat: a constant, or the reading of a local. */
export interface Leaf {
  bytes: readonly number[];
  constant?: bigint | number;
}

/** Stands before an `if` or a `br_if` whose condition seldom holds. It takes no byte. */
export const SELDOM: Leaf = { bytes: [] };

export type Code = number | readonly Code[] | Leaf | { opens: Label | undefined; body: Code } | { depthOf: Label };

export const KIND_BYTES: Record<Kind, number> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c };
export const END = 0x0b;

export function isLeaf(code: Code): code is Leaf {
  return typeof code === "object" && "bytes" in code;
}

/** An `i32` gives a signed `number`, and an `i64` a signed `bigint`. */
export function constantOf(code: Code): bigint | number | undefined {
  return isLeaf(code) ? code.constant : undefined;
}

export function unsignedLeb(value: number): number[] {
  const bytes: number[] = [];
  for (; value >= 128; value = Math.floor(value / 128)) bytes.push(128 | (value % 128));
  bytes.push(value);
  return bytes;
}

export function signedLeb(value: number | bigint): number[] {
  const bytes: number[] = [];
  if (typeof value === "number") for (; value < -64 || value >= 64; value >>= 7) bytes.push(128 | (value & 127));
  else for (; value < -64n || value >= 64n; value >>= 7n) bytes.push(128 | Number(value & 127n));
  bytes.push(Number(value) & 127);
  return bytes;
}

const CLOSES = Symbol("closes");

/** It keeps its own stack, since code can nest deeper than calls can. The offset of each `SELDOM` is added to `seldom`. */
export function bytesOf(code: Code, seldom?: number[]): Uint8Array<ArrayBuffer> {
  let bytes = new Uint8Array(256);
  let length = 0;
  const put = (byte: number): void => {
    if (length === bytes.length) {
      const larger = new Uint8Array(length * 4);
      larger.set(bytes);
      bytes = larger;
    }
    bytes[length++] = byte;
  };
  const levels = new Map<Label | undefined, number | undefined>();
  const open: { label: Label | undefined; hidden: number | undefined }[] = [];
  const pending: (Code | typeof CLOSES)[] = [code];
  while (pending.length > 0) {
    const next = pending.pop() as Code | typeof CLOSES;
    if (typeof next === "number") put(next);
    else if (next === SELDOM) seldom?.push(length);
    else if (next === CLOSES) {
      const { label, hidden } = open.pop() as (typeof open)[number];
      levels.set(label, hidden);
    } else if (Array.isArray(next)) for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]);
    else if ("bytes" in next) for (const byte of next.bytes) put(byte);
    else if ("opens" in next) {
      levels.set(next.opens, open.push({ label: next.opens, hidden: levels.get(next.opens) }));
      pending.push(CLOSES, next.body);
    } else if ("depthOf" in next) {
      const level = levels.get(next.depthOf);
      if (level === undefined) throw new Error("A branch leaves a block that does not enclose it.");
      for (const byte of unsignedLeb(open.length - level)) put(byte);
    }
  }
  return bytes.subarray(0, length);
}
