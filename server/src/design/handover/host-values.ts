// The values of a rough run of the host program. One that is unknown still has an identity, which its copies share.
import type { Routine } from "../../ir/code";
import type { Scalar } from "../../ir/fold";
import { add, constantSum, type Sum, unknownSum } from "./sums";

/** A variable or an allocation. Pointers treat either as an array, so a variable is its element 0. */
export interface Region {
  content: HostValue;
  /** The first of the user's variables to point at it. */
  name?: string;
  /** False for a variable and for a buffer's storage. */
  shareable: boolean;
}

/** `undefined` in a path is an index that is unknown. */
export interface Pointer {
  kind: "pointer";
  region: Region;
  path: (number | undefined)[];
  /** What the last index of the path is, where it is unknown. */
  shift?: Sum;
}

export interface Opaque {
  kind: "opaque";
  parts?: Map<number, Opaque>;
  target?: Region;
  /** As an integer. */
  sum?: Sum;
}

export interface Compound {
  kind: "compound";
  parts: HostValue[];
  /** What the missing parts are parts of. */
  rest: HostValue;
}

/** `undefined` is uninitialised; `0n` also stands for null and for a record of zeros. */
export type HostValue = Scalar | Pointer | Opaque | Compound | { kind: "function"; routine: Routine } | undefined;

/** Elements beyond this hold data, not the handles and pointers that matter here. */
const MAX_INDEX = 256;

export function opaque(): Opaque {
  return { kind: "opaque" };
}

export function isScalar(value: HostValue): value is Scalar {
  return typeof value === "bigint" || typeof value === "number";
}

let unknownCount = 0;

export function sumIn(value: HostValue): Sum | undefined {
  if (typeof value === "bigint") return constantSum(Number(value));
  return typeof value === "object" && value.kind === "opaque" ? (value.sum ??= unknownSum(`#${unknownCount++}`)) : undefined;
}

export function partOf(value: HostValue, index: number | undefined): HostValue {
  if (value === undefined || value === 0n) return value;
  if (index === undefined || index < 0 || index >= MAX_INDEX || isScalar(value)) return opaque();
  if (value.kind === "compound") return value.parts[index] ?? partOf(value.rest, index);
  if (value.kind !== "opaque") return opaque();
  value.parts ??= new Map();
  if (!value.parts.has(index)) value.parts.set(index, opaque());
  return value.parts.get(index);
}

export function withPart(whole: HostValue, path: Pointer["path"], value: HostValue, depth = 0): HostValue {
  if (depth === path.length) return value;
  const index = path[depth];
  if (index === undefined || index < 0 || index >= MAX_INDEX) return opaque();
  const compound = typeof whole === "object" && whole.kind === "compound" ? whole : { parts: [], rest: whole };
  const parts = [...compound.parts];
  parts[index] = withPart(partOf(whole, index), path, value, depth + 1);
  return { kind: "compound", parts, rest: compound.rest };
}

export function asPointer(value: HostValue): Pointer | undefined {
  if (typeof value !== "object") return undefined;
  if (value.kind === "pointer") return value;
  if (value.kind !== "opaque") return undefined;
  value.target ??= { content: opaque(), shareable: true };
  return { kind: "pointer", region: value.target, path: [0] };
}

export function read(pointer: Pointer | undefined): HostValue {
  return pointer ? pointer.path.reduce<HostValue>(partOf, pointer.region.content) : opaque();
}

export function moved(pointer: Pointer, count: HostValue): Pointer {
  const last = pointer.path[pointer.path.length - 1];
  const index = last !== undefined && isScalar(count) ? last + Number(count) : undefined;
  const shift = index === undefined ? add(last === undefined ? pointer.shift : constantSum(last), sumIn(count)) : undefined;
  return { ...pointer, path: [...pointer.path.slice(0, -1), index], shift };
}

/** The value after either of two paths. A pointer that may be null is taken not to be. */
export function either(a: HostValue, b: HostValue): HostValue {
  if (a === b || b === undefined) return a;
  if (a === undefined) return b;
  const [left, right] = [typeof a === "object" ? a : undefined, typeof b === "object" ? b : undefined];
  if (left?.kind === "pointer" && b === 0n) return a;
  if (right?.kind === "pointer" && a === 0n) return b;
  if (left?.kind === "pointer" && right?.kind === "pointer" && left.region === right.region && left.path.length === right.path.length) {
    const path = left.path.map((step, index) => (step === right.path[index] ? step : undefined));
    return { ...left, path, shift: left.shift === right.shift ? left.shift : undefined };
  }
  if (left?.kind === "function" && right?.kind === "function" && left.routine === right.routine) return a;
  if (left?.kind !== "compound" && right?.kind !== "compound") return opaque();
  const length = Math.max(left?.kind === "compound" ? left.parts.length : 0, right?.kind === "compound" ? right.parts.length : 0);
  const parts = Array.from({ length }, (_, index) => either(partOf(a, index), partOf(b, index)));
  return { kind: "compound", parts, rest: either(left?.kind === "compound" ? left.rest : a, right?.kind === "compound" ? right.rest : b) };
}

export type Changes = Map<Region, HostValue>;

/** Stores that can be taken back, so that both arms of an unknown branch can be tried. */
export class Journal {
  private readonly entries: { region: Region; before: HostValue }[] = [];

  get mark(): number {
    return this.entries.length;
  }

  write(pointer: Pointer | undefined, value: HostValue): void {
    if (pointer) this.set(pointer.region, withPart(pointer.region.content, pointer.path, value));
  }

  changesSince(mark: number): Changes {
    return new Map(this.entries.slice(mark).map(({ region }) => [region, region.content]));
  }

  undo(mark: number): void {
    for (const { region, before } of this.entries.splice(mark).reverse()) region.content = before;
  }

  /** Shortens the record of a call that has returned: to one entry per region, and none for its locals. */
  compact(mark: number, locals: Iterable<Region>): void {
    const seen = new Set(locals);
    for (const entry of this.entries.splice(mark)) if (seen.size < seen.add(entry.region).size) this.entries.push(entry);
  }

  /** Replaces all since the mark by what the outcomes have in common. */
  merge(mark: number, outcomes: Changes[]): void {
    this.undo(mark);
    for (const region of new Set(outcomes.flatMap((changes) => [...changes.keys()]))) {
      this.set(region, outcomes.map((changes) => (changes.has(region) ? changes.get(region) : region.content)).reduce(either));
    }
  }

  private set(region: Region, content: HostValue): void {
    this.entries.push({ region, before: region.content });
    region.content = content;
  }
}
