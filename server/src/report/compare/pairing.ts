// Tells which item of an earlier report is which of a later one.
import { groupBy, maxBy } from "../../base/collections";
import type { Design } from "../report";

export interface Pairing<Item> {
  pairs: { before: Item; after: Item }[];
  removed: Item[];
  added: Item[];
}

/** Items pair in order where a key is equal. An item without a key is left for the next. */
export type Key<Item> = (item: Item) => string | undefined;

/** `keys` go from the strictest to the most lenient. With `restInOrder`, equally many leftovers count as renamed. */
export function pairUp<Item>(
  earlier: readonly Item[],
  later: readonly Item[],
  keys: readonly Key<Item>[],
  restInOrder = false,
): Pairing<Item> {
  const partners = new Map<Item, Item>();
  const removed = new Set(earlier);
  const added = new Set(later);
  const pairBy = (keyOf: Key<Item>): void => {
    const waiting = groupBy([...removed].reverse(), keyOf);
    waiting.delete(undefined);
    for (const after of added) {
      const before = waiting.get(keyOf(after))?.pop();
      if (before === undefined) continue;
      partners.set(after, before);
      removed.delete(before);
      added.delete(after);
    }
  };
  keys.forEach(pairBy);
  if (restInOrder && removed.size === added.size) pairBy(() => "");
  const pairs = later.filter((after) => partners.has(after)).map((after) => ({ before: partners.get(after)!, after }));
  return { pairs, removed: [...removed], added: [...added] };
}

/** Lines, counts and cycles in a text change with edits that leave its meaning. */
export function withoutFigures(text: string): string {
  return text.replace(/\b\d[\d,.]*/g, "#");
}

function partsOf(file: string): string[] {
  return file.split(/[\\/]/);
}

/** The folders that remain of two paths once their common end is cut off. */
function differingStarts(earlier: string, later: string): [string[], string[]] | undefined {
  const [from, to] = [partsOf(earlier), partsOf(later)];
  if (from.at(-1) !== to.at(-1)) return undefined;
  while (from.length > 0 && from.at(-1) === to.at(-1)) [from, to].forEach((parts) => parts.pop());
  return [from, to];
}

/** Reports hold absolute paths, and a baseline is often made in another checkout. Gives today's path for an earlier one. */
export function relocation(earlier: readonly Design[], later: readonly Design[]): (file: string) => string {
  const entries = new Set(later.map(({ entry }) => entry));
  if (earlier.some(({ entry }) => entries.has(entry))) return (file) => file;
  const isOnlyPair = earlier.length === 1 && later.length === 1;
  const moves = later.flatMap((after) => {
    const kernels = new Set(after.kernels.map(({ name }) => name));
    const alike = earlier.filter(
      (before) => isOnlyPair || before.name === after.name || before.kernels.some(({ name }) => kernels.has(name)),
    );
    return alike.flatMap((before) => {
      const starts = differingStarts(before.entry, after.entry);
      return starts ? [{ from: starts[0], to: starts[1], separator: after.entry.includes("/") ? "/" : "\\" }] : [];
    });
  });
  if (moves.length === 0) return (file) => file;
  // The move that explains the most designs, and of those the one nearest to the top.
  const votes = [...groupBy(moves, ({ from, to }) => JSON.stringify([from, to])).values()];
  const [{ from, to, separator }] = maxBy(votes, (alike) => alike.length - alike[0].from.length / 1000);
  return (file) => {
    const parts = partsOf(file);
    return from.every((part, index) => parts[index] === part) ? [...to, ...parts.slice(from.length)].join(separator) : file;
  };
}
