// Copies what was worked out for one kernel's code, in terms of another's.
import { arrayOf, pointerTo, type Type } from "../../ir/types";
import { hasLabels, isAtom, type Part } from "./content";
import { NotShareable } from "./hidden";

/** No source text has this character. */
const MARK = "\uffff";
const QUOTATION = /\uffff(\d+)\uffff/g;

/** Stands for the name of the part with this index, wherever a message quotes it. */
export function quotationOf(index: number): string {
  return MARK + index + MARK;
}

/** Types are unique, so one that is made of others is asked for and never copied. */
export function derivedType(part: Part, inner: (type: Type) => Type): Type | undefined {
  if (part.kind === "pointer") return pointerTo(inner(part.target as Type));
  return part.kind === "array" ? arrayOf(inner(part.element as Type), part.length as number) : undefined;
}

/** A deep copy of plain data, in which each of `from` is replaced by the part of `to` with the same index. */
export function transcribe<T>(data: T, from: readonly Part[], to: readonly Part[]): T {
  const copies = new Map<object, unknown>(from.map((part, index) => [part, to[index]]));

  function copy(value: unknown): unknown {
    if (typeof value === "string") return value.includes(MARK) ? value.replace(QUOTATION, (_, index) => to[index].name as string) : value;
    if (typeof value === "function") throw new NotShareable("A function cannot be copied.");
    if (typeof value !== "object" || value === null) return value;
    let result = copies.get(value);
    if (!result) copies.set(value, (result = copyAfresh(value)));
    return result;
  }

  function copyAfresh(value: object): unknown {
    if (Array.isArray(value)) return value.map(copy);
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [copy(key), copy(item)]));
    if (value instanceof Set) return new Set([...value].map(copy));
    const part = value as Part;
    if (isAtom(part)) return part;
    if (Object.getPrototypeOf(value) !== Object.prototype) throw new NotShareable("Only plain data can be copied.");
    // What is not among the parts was reached through a global.
    if (hasLabels(part) || part.storage === "global") return part;
    const type = derivedType(part, copy as (type: Type) => Type);
    if (type) return type;
    const result = { ...part };
    for (const field in result) result[field] = copy(result[field]);
    return result;
  }

  return copy(data) as T;
}
