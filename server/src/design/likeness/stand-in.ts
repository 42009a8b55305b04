// The code that like kernels have in common, as a kernel of its own.
import type { Type } from "../../ir/types";
import { hasLabels, isLabel, type Part } from "./content";
import { hide } from "./hidden";
import { derivedType, quotationOf } from "./transcribe";

/** Messages quote these names. The user chooses them, so nothing else can rest on them. */
function isQuoted(part: Part, field: string): boolean {
  return field === "name" && ("pipeClass" in part || "entry" in part);
}

/** Takes the parts of each kernel, and gives those of the stand-in. A part that all of them share stays as it is. */
export function standInFor([first, ...others]: readonly Part[][]): Part[] {
  const indices = new Map(first.map((part, index) => [part, index]));
  const made: Part[] = [];

  function partAt(index: number): Part {
    const part = first[index];
    if (made[index]) return made[index];
    if (others.every((parts) => parts[index] === part)) return (made[index] = part);
    return (made[index] = (derivedType(part, counterpart as (type: Type) => Type) ?? (Array.isArray(part) ? [] : {})) as Part);
  }

  function counterpart(value: unknown): unknown {
    const index = indices.get(value as Part);
    return index === undefined ? value : partAt(index);
  }

  return first.map((part, index) => {
    const standIn = partAt(index);
    const isComplete = Object.keys(standIn).length > 0;
    for (const field of isComplete ? [] : Object.keys(part)) {
      if (!hasLabels(part) || !isLabel(part, field)) standIn[field] = counterpart(part[field]);
      else if (others.every((parts) => parts[index][field] === part[field])) standIn[field] = part[field];
      else if (isQuoted(part, field)) standIn[field] = quotationOf(index);
      else hide(standIn, field);
    }
    return standIn;
  });
}
