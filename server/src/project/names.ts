import path from "node:path";
import type { ProgramSpec } from "./model";

/** What the program of an entry may be called, the shortest first. */
export function namesOf(entry: string): string[] {
  const parts = [
    ...path
      .dirname(entry)
      .split(path.sep)
      .filter((folder) => folder !== "src"),
    path.parse(entry).name,
  ];
  if (parts.at(-1) === "main" && parts.at(-2)) parts.pop();
  return parts.map((_, index) => parts.slice(-1 - index).join("/"));
}

/**
 * Names each program after its entry, or the folder of a `main.cpp`, so that the name stays when the target changes.
 * Entries of one name get as many folders as tell them apart, and programs of one entry get the name of their build
 * target.
 */
export function nameApart(programs: readonly ProgramSpec[]): ProgramSpec[] {
  const programCounts = countBy(programs.map(({ entry }) => entry));
  const nameCounts = countBy([...programCounts.keys()].flatMap(namesOf));
  const named = programs.map((program) => {
    const name = namesOf(program.entry).find((each) => nameCounts.get(each) === 1) ?? program.entry;
    return { ...program, name: programCounts.get(program.entry) === 1 ? name : `${name} (${program.name})` };
  });
  const clashes = countBy(named.map(({ name }) => name));
  return named.map((program, index) => (clashes.get(program.name) === 1 ? program : { ...program, name: `${program.name} ${index + 1}` }));
}

function countBy(keys: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}
