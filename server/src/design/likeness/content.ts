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

const END_OF_PART = Symbol("the end of a part");
/** A map takes it for zero. */
const MINUS_ZERO = Symbol("-0");

/** Keys can be compared only if one describer made them. */
export class Describer {
  /** Atoms and primitive values have negative codes, and the parts of a kernel their indices. */
  private readonly atoms = new Map<unknown, number>();

  contentOf(definition: KernelDefinition): Content {
    const indices = new Map<Part, number>([[definition as unknown as Part, 0]]);
    const codeFor = (value: unknown): number => {
      if (typeof value !== "object" || value === null) return this.atomCode(Object.is(value, -0) ? MINUS_ZERO : value);
      const known = this.atoms.get(value) ?? indices.get(value as Part);
      if (known !== undefined) return known;
      return isAtom(value as Part) ? this.atomCode(value) : indices.set(value as Part, indices.size).size - 1;
    };
    const codes: number[] = [];
    for (const part of indices.keys()) {
      const labelled = !Array.isArray(part) && hasLabels(part);
      if (Array.isArray(part)) for (const element of part) codes.push(codeFor(element));
      else for (const field in part) if (!labelled || !isLabel(part, field)) codes.push(this.atomCode(field), codeFor(part[field]));
      if (labelled && "body" in part) codes.push(this.atomCode(loadStoreMemberName(part as unknown as Routine)));
      codes.push(this.atomCode(END_OF_PART));
    }
    return { key: Buffer.from(new Int32Array(codes).buffer).toString("latin1"), parts: [...indices.keys()] };
  }

  private atomCode(atom: unknown): number {
    let code = this.atoms.get(atom);
    if (code === undefined) this.atoms.set(atom, (code = -1 - this.atoms.size));
    return code;
  }
}
