// Shortens the names of template instances to the arguments that tell them apart.
import { groupBy } from "../../base/collections";
import { describe } from "../core/describe";
import type { Argument, ClassType } from "../core/model";
import { flatten } from "../core/types";

const LONGEST_NAME = 48;

/** What may tell it from its like: its arguments, and last the class around it. */
function partsOf(type: ClassType): (Argument | undefined)[] {
  return [...flatten(type.arguments), type.outer.class];
}

function abbreviate(types: ClassType[]): string[] {
  const rows = types.map(partsOf);
  const width = Math.min(...rows.map((row) => row.length));
  const columns = Array.from({ length: width }, (_, index) => {
    const items = rows.map((row) => (index === width - 1 ? row.at(-1) : row[index]));
    const differ = new Set(items).size > 1 && items.every((item) => item !== undefined);
    return { index, names: differ ? shortNames(items, 0) : undefined };
  });
  const chosen: typeof columns = [];
  const distinct = (picked: typeof columns): number => new Set(types.map((_, row) => picked.map(({ names }) => names?.[row]).join())).size;
  for (const column of columns.filter(({ names }) => names).sort((a, b) => String(a.names).length - String(b.names).length)) {
    if (distinct([...chosen, column]) > distinct(chosen)) chosen.push(column);
  }
  return types.map((type, row) => {
    const shown = columns.map((column) => (chosen.includes(column) ? column.names?.[row] : undefined));
    const owner = shown.pop();
    const items = shown.map((name) => name ?? "…").filter((name, index, all) => name !== "…" || all[index - 1] !== "…");
    return `${owner ? `${owner}::` : ""}${type.name}${shown.some(Boolean) ? `<${items.join(", ")}>` : ""}`;
  });
}

/** One name for each item. Instances of one template are shortened together, if any of them is too long. */
export function shortNames(items: Argument[], longest = LONGEST_NAME): string[] {
  const names = new Map(items.map((item) => [item, describe(item)]));
  const classes = [...names.keys()].filter((item): item is ClassType => item.kind === "class" && !item.closure);
  for (const group of groupBy(classes, ({ name }) => name).values()) {
    if (group.some((type) => (names.get(type)?.length ?? 0) > longest))
      abbreviate(group).forEach((name, index) => names.set(group[index], name));
  }
  return items.map((item) => names.get(item) ?? "");
}

export function uniqueName(name: string, taken: Map<string, number>): string {
  const count = (taken.get(name) ?? 0) + 1;
  taken.set(name, count);
  return count === 1 ? name : `${name} #${count}`;
}
