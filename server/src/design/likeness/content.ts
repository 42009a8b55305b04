// What a kernel's hardware is made from: all the code that it reaches, whatever its pipes, functions and classes are called.
// The walk knows no statement or expression, so a new field of the IR is part of the content without further work.
import type { Routine } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import type { KernelDefinition } from "../../ir/program";
import type { Type } from "../../ir/types";
import { loadStoreMemberName } from "./hidden";

export type Part = Record<string, unknown>;

export interface Content {
  /** Equal for two kernels only if their parts correspond one by one, and differ in nothing but labels. */
  key: string;
  /** The objects of the code, the kernel's definition first. */
  parts: Part[];
}

const LEAF_TYPES = new Set(["void", "int", "float", "unknown", "function"]);

/** Each instance has its own copy of a constant that its template defines. Larger ones are not worth describing. */
const MOST_CONSTANT_BYTES = 1024;

/** A place in the text, a type without parts or a global: like kernels have the very same one. */
export function isAtom(part: Part): boolean {
  if (part.storage === "global") return !part.constant || layoutOf(part.type as Type).bytes > MOST_CONSTANT_BYTES;
  return "file" in part || (LEAF_TYPES.has(part.kind as string) && !("type" in part) && !("span" in part));
}

/** A function, a class, a pipe or a kernel. */
export function hasLabels(part: Part): boolean {
  return "library" in part || "pipeClass" in part || "entry" in part;
}

/** Whether like kernels may differ in this field. */
export function isLabel(part: Part, field: string): boolean {
  if ("pipeClass" in part) return field !== "payload";
  return field === "name" ? hasLabels(part) : field === "span" && "entry" in part;
}

/** Keys can be compared only if one describer made them. */
export class Describer {
  private readonly atoms = new Map<Part, number>();

  contentOf(definition: KernelDefinition): Content {
    const indices = new Map<Part, number>([[definition as unknown as Part, 0]]);
    const wordFor = (value: unknown): string => {
      if (typeof value === "string") return JSON.stringify(value);
      if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : `${typeof value}${String(value)}`;
      const [numbers, mark] = isAtom(value as Part) ? [this.atoms, "@"] : [indices, "#"];
      if (!numbers.has(value as Part)) numbers.set(value as Part, numbers.size);
      return mark + numbers.get(value as Part);
    };
    const words: string[] = [];
    for (const part of indices.keys()) {
      const labelled = hasLabels(part);
      if (Array.isArray(part)) for (const element of part) words.push(wordFor(element));
      else for (const field in part) if (!labelled || !isLabel(part, field)) words.push(field, wordFor(part[field]));
      words.push(labelled && "body" in part ? `${loadStoreMemberName(part as unknown as Routine)};` : ";");
    }
    return { key: words.join(), parts: [...indices.keys()] };
  }
}
