// Short names for the instances of templates. The report's name fields stay whole; messages and views use the short ones.
import { groupBy } from "../base/collections";
import type { Design, Report } from "./report";

/** A name up to this length reads well as it is. */
const LONGEST_PLAIN = 24;
const ELLIPSIS = "…";

interface Parts {
  /** Without template arguments. */
  stem: string;
  /** Those of every template in it, in order. */
  items: string[];
}

function partsOf(name: string): Parts {
  const parts: Parts = { stem: "", items: [] };
  let depth = 0;
  for (const [token] of name.matchAll(/"(?:\\.|[^"\\])*"|, |[^]/gu)) {
    if (token === ">" || token === ")" || token === "}") depth--;
    if ((token === "<" && depth === 0) || (token === ", " && depth === 1 && parts.items.length > 0)) parts.items.push("");
    else if (depth > 0 && parts.items.length > 0) parts.items[parts.items.length - 1] += token;
    else if (token !== ">") parts.stem += token;
    if (token === "<" || token === "(" || token === "{") depth++;
  }
  return depth === 0 && !parts.stem.includes("(") ? parts : { stem: name, items: [] };
}

/** The fewest and shortest arguments that tell the instances of one template apart. */
function distinguish(rows: Parts[]): string[] {
  const width = Math.max(...rows.map(({ items }) => items.length));
  const columns = Array.from({ length: width }, (_, index) => shortest(rows.map(({ items }) => items[index] ?? "")));
  const countDistinct = (picked: string[][]): number => new Set(rows.map((_, row) => picked.map((column) => column[row]).join())).size;
  const chosen: string[][] = [];
  for (;;) {
    const [best] = columns.toSorted(
      (a, b) => countDistinct([...chosen, b]) - countDistinct([...chosen, a]) || a.join().length - b.join().length,
    );
    if (!best || countDistinct([...chosen, best]) === countDistinct(chosen)) break;
    chosen.push(best);
  }
  return rows.map(({ stem, items }, row) => {
    const shown = items.map((_, index) => (chosen.includes(columns[index]) ? columns[index][row] : ELLIPSIS));
    const joined = shown.filter((item, index) => item !== ELLIPSIS || shown[index - 1] !== ELLIPSIS).join(", ");
    return chosen.length > 0 && items.length > 0 ? `${stem}<${joined}>` : stem;
  });
}

/** Equal names stay equal, and different ones different. */
function shortest(names: string[]): string[] {
  const short = new Map<string, string>();
  for (const group of groupBy(new Set(names), (name) => partsOf(name).stem).values())
    distinguish(group.map(partsOf)).forEach((name, index) => short.set(group[index], name));
  return names.map((name) => short.get(name)!);
}

/** For each long name, the shortest that no other of `names` has. */
export function shortNamesOf(names: string[]): Map<string, string> {
  if (!names.some((name) => name.length > LONGEST_PLAIN && name.includes("<"))) return new Map();
  const ordinals = names.map((name) => / #\d+$/.exec(name)?.[0] ?? "");
  const short = shortest(names.map((name, index) => name.slice(0, name.length - ordinals[index].length)));
  const offers = names.map((name, index) => ({ name, short: name.length > LONGEST_PLAIN ? short[index] + ordinals[index] : name }));
  const holders = groupBy(offers, (offer) => offer.short);
  const usable = offers.filter(({ name, short }) => short.length < name.length && holders.get(short)!.length === 1 && short !== "host");
  return new Map(usable.map(({ name, short }) => [name, short]));
}

function shortNamesIn({ kernels }: Design): Map<string, string> {
  return new Map(kernels.flatMap(({ name, shortName }) => (shortName ? [[name, shortName]] : [])));
}

/** A copy in which `change` has seen each string, with the key of the field that holds it. */
function mapStrings<Value>(value: Value, change: (text: string, key: string) => string, key: string = ""): Value {
  if (typeof value === "string") return change(value, key) as Value;
  if (typeof value !== "object" || value === null || (Array.isArray(value) && typeof value[0] === "number")) return value;
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, change, key)) as Value;
  return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, mapStrings(item, change, field)])) as Value;
}

const PROSE_FIELDS = new Set(["message", "title", "reason", "stopReason", "skipped"]);
const KERNEL_FIELDS = new Set(["name", "parent", "kernel", "side", "writers", "readers", "on", "equals"]);

/** Puts the short names of a design's kernels into the messages of what describes it. */
export function withShortMessages<Described extends Report | Design>(described: Described, design: Design): Described {
  const names = [...shortNamesIn(design)].sort(([a], [b]) => b.length - a.length);
  if (names.length === 0) return described;
  const shorten = (text: string): string => names.reduce((all, [name, short]) => all.replaceAll(name, () => short), text);
  return mapStrings(described, (text, key) => (PROSE_FIELDS.has(key) && text.includes("<") ? shorten(text) : text));
}

/** Each kernel goes by its short name, and has the whole one in `fullName`. */
export function withShortNames(design: Design): Design {
  const names = shortNamesIn(design);
  if (names.size === 0) return design;
  const renamed = mapStrings(design, (text, key) => (KERNEL_FIELDS.has(key) ? (names.get(text) ?? text) : text));
  const kernels = renamed.kernels.map(({ shortName, ...kernel }, index) => ({
    ...kernel,
    fullName: shortName && design.kernels[index].name,
  }));
  return { ...renamed, kernels, pipes: renamed.pipes.map((pipe, index) => ({ ...pipe, name: design.pipes[index].name })) };
}
