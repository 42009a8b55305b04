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

/** Room for the longest instruction. */
const SLACK = 32;
let scratch = new Uint8Array(2 ** 14);

interface Rest {
  items: readonly Code[];
  next: number;
  /** If it is the body of a block: the block's label, and the level of an outer one with that label. */
  closes: { label: Label | undefined; hidden: number | undefined } | undefined;
}

/** It keeps its own stack, since code can nest deeper than calls can. The offset of each `SELDOM` is added to `seldom`. */
export function bytesOf(code: Code, seldom?: number[]): Uint8Array<ArrayBuffer> {
  let bytes = scratch;
  let length = 0;
  let depth = 0;
  const levels = new Map<Label | undefined, number | undefined>();
  const rests: Rest[] = [{ items: [code], next: 0, closes: undefined }];
  for (let top = 0; top >= 0;) {
    const rest = rests[top];
    if (rest.next === rest.items.length) {
      if (rest.closes) levels.set(rest.closes.label, rest.closes.hidden);
      if (rest.closes) depth--;
      top--;
      continue;
    }
    if (length + SLACK > bytes.length) {
      scratch = new Uint8Array(length * 4);
      scratch.set(bytes);
      bytes = scratch;
    }
    const item = rest.items[rest.next++];
    if (typeof item === "number") bytes[length++] = item;
    else if (Array.isArray(item)) rests[++top] = { items: item, next: 0, closes: undefined };
    else if ("bytes" in item) {
      if (item === SELDOM) seldom?.push(length);
      for (let index = 0; index < item.bytes.length; index++) bytes[length++] = item.bytes[index];
    } else if ("opens" in item) {
      rests[++top] = { items: [item.body], next: 0, closes: { label: item.opens, hidden: levels.get(item.opens) } };
      levels.set(item.opens, ++depth);
    } else if ("depthOf" in item) {
      const level = levels.get(item.depthOf);
      if (level === undefined) throw new Error("A branch leaves a block that does not enclose it.");
      rests[++top] = { items: unsignedLeb(depth - level), next: 0, closes: undefined };
    }
  }
  return bytes.slice(0, length);
}
