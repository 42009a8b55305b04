// Memory as bytes in C++'s layout. Each bit is known or not, and an unknown byte has an origin.
import { layoutOf } from "../../ir/layout";
import { extentOf, readScalar, writeScalar } from "../../ir/operations/memory-access";
import { integerOf } from "../../ir/operations/registers";
import type { Type } from "../../ir/types";
import type { OutsideMemory, UnknownInput } from "../outside/model";
import { type Bytes, Stop, Unknown, type RunValue } from "./model";

export const FIRST_ADDRESS = 4096;
const MOST_BYTES = 2 ** 28;
const MOST_ORIGINS = 2 ** 16;
const ALL_BITS = 0xff;

export const UNINITIALISED = new Unknown("memory that was never written");
export const FAILED_READ = new Unknown("a read that found no word");
const UNMODELLED = new Unknown("a type that PipeLens does not model");

export function isCompound(type: Type): boolean {
  return type.kind === "record" || type.kind === "array";
}

/** The bits that a scalar takes in the byte `index` of its extent. The padding of a `long double` is none of them. */
function bitsIn(type: Type, bitOffset: number | undefined, index: number): number {
  if (bitOffset === undefined) return type.kind === "float" && index * 8 >= type.bits ? 0 : ALL_BITS;
  const [from, to] = [(bitOffset & 7) - 8 * index, (bitOffset & 7) + integerOf(type).bits - 8 * index];
  return (ALL_BITS << Math.max(from, 0)) & (ALL_BITS >> Math.max(8 - to, 0));
}

export class Memory implements OutsideMemory {
  private data = new Uint8Array(0);
  private view = new DataView(this.data.buffer);
  private known = new Uint8Array(0);
  private origins = new Uint16Array(0);
  private readonly unknowns = [UNINITIALISED];
  private readonly originIndices = new Map([[UNINITIALISED.why, 0]]);
  /** Of every object, in the order of their addresses. */
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly released = new Map<number, number[]>();
  private top = FIRST_ADDRESS;

  /** `garbage` is the byte that stands where C++ promises nothing. Without it, such bytes are unknown. */
  constructor(private readonly garbage?: number) {}

  /** Objects lie apart, so that the end of one is never the start of the next. */
  allocate(bytes: number, asked?: number): number {
    const reused = asked ? undefined : this.released.get(bytes)?.pop();
    if (reused !== undefined) {
      this.blur(reused, bytes, UNINITIALISED);
      return reused;
    }

    const alignment = asked ?? (bytes >= 64 ? 64 : 16);
    const start = Math.ceil(this.top / alignment) * alignment;
    if (start + bytes > MOST_BYTES) throw new Stop({ kind: "limit", what: "memory" });
    this.top = start + bytes + 1;
    this.starts.push(start);
    this.ends.push(start + bytes);
    if (this.top > this.data.length) this.grow(Math.ceil(this.top * 1.5));
    this.blur(start, bytes, UNINITIALISED);
    return start;
  }

  release(address: number, bytes: number): void {
    const list = this.released.get(bytes);
    if (list) list.push(address);
    else this.released.set(bytes, [address]);
  }

  private grow(size: number): void {
    const [data, known, origins] = [new Uint8Array(size), new Uint8Array(size), new Uint16Array(size)];
    data.set(this.data);
    known.set(this.known);
    origins.set(this.origins);
    [this.data, this.known, this.origins, this.view] = [data, known, origins, new DataView(data.buffer)];
  }

  /** The variable or allocation that an address lies in, or just past. */
  objectAt(address: number): { start: number; end: number } | undefined {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= address) low = middle + 1;
      else high = middle;
    }
    return low > 0 && address <= this.ends[low - 1] ? { start: this.starts[low - 1], end: this.ends[low - 1] } : undefined;
  }

  holds(address: number, bytes: number): boolean {
    return bytes === 0 || address + bytes <= (this.objectAt(address)?.end ?? -Infinity);
  }

  private indexOf(unknown: Unknown): number {
    let index = this.originIndices.get(unknown.why);
    if (index === undefined && this.unknowns.length < MOST_ORIGINS)
      this.originIndices.set(unknown.why, (index = this.unknowns.push(unknown) - 1));
    return index ?? 0;
  }

  private isGarbage(value: RunValue): boolean {
    return this.garbage !== undefined && (value === UNINITIALISED || value === FAILED_READ);
  }

  blur(address: number, bytes: number, unknown: Unknown): void {
    if (this.isGarbage(unknown)) return this.clear(address, bytes, this.garbage);
    this.known.fill(0, address, address + bytes);
    this.origins.fill(this.indexOf(unknown), address, address + bytes);
  }

  clear(address: number, bytes: number, byte = 0): void {
    this.data.fill(byte, address, address + bytes);
    this.known.fill(ALL_BITS, address, address + bytes);
  }

  copy(target: number, source: number, bytes: number): void {
    for (const plane of [this.data, this.known, this.origins]) plane.copyWithin(target, source, source + bytes);
  }

  load(address: number, type: Type, bitOffset?: number): RunValue {
    if (type.kind === "unknown" || type.kind === "void") return UNMODELLED;
    if (isCompound(type)) {
      const end = address + layoutOf(type).dataBytes;
      return { data: this.data.slice(address, end), known: this.known.slice(address, end), origins: this.origins.slice(address, end) };
    }
    const { start, bytes } = extentOf(type, bitOffset);
    for (let index = 0, at = address + start; index < bytes; index++, at++) {
      if (this.known[at] !== ALL_BITS && bitsIn(type, bitOffset, index) & ~this.known[at]) return this.unknowns[this.origins[at]];
    }
    return readScalar(this.view, address, type, bitOffset);
  }

  store(address: number, type: Type, value: RunValue, bitOffset?: number): void {
    if (type.kind === "void") return;
    if (typeof value === "object" && !(value instanceof Unknown)) return this.storeBytes(address, value, layoutOf(type).dataBytes);
    if (isCompound(type) || type.kind === "unknown" || this.isGarbage(value))
      return this.blur(address, layoutOf(type).dataBytes, value instanceof Unknown ? value : UNMODELLED);
    const { start, bytes } = extentOf(type, bitOffset);
    if (value instanceof Unknown) this.origins.fill(this.indexOf(value), address + start, address + start + bytes);
    else writeScalar(this.view, address, type, value, bitOffset);
    for (let index = 0, at = address + start; index < bytes; index++, at++) {
      const bits = bitOffset === undefined ? ALL_BITS : bitsIn(type, bitOffset, index);
      this.known[at] = value instanceof Unknown ? this.known[at] & ~bits : this.known[at] | bits;
    }
  }

  private storeBytes(address: number, { data, known, origins }: Bytes, bytes: number): void {
    this.data.set(data.subarray(0, bytes), address);
    this.known.set(known.subarray(0, bytes), address);
    this.origins.set(origins.subarray(0, bytes), address);
  }

  read(address: number, bytes: number): Uint8Array {
    const limit = Math.min(address + bytes, this.objectAt(address)?.end ?? address);
    let end = address;
    while (end < limit && this.known[end] === ALL_BITS) end++;
    return this.data.subarray(address, end);
  }

  write(address: number, bytes: Uint8Array): void {
    const room = Math.min(bytes.length, (this.objectAt(address)?.end ?? address) - address);
    if (room <= 0) return;
    this.data.set(bytes.subarray(0, room), address);
    this.known.fill(ALL_BITS, address, address + room);
  }

  extent(address: number): number {
    return (this.objectAt(address)?.end ?? address) - address;
  }

  forget(address: number, bytes: number | undefined, { why }: UnknownInput): void {
    this.blur(address, Math.min(bytes ?? Infinity, (this.objectAt(address)?.end ?? address) - address), new Unknown(why));
  }
}
