/** Groups in the order of their first members. None is empty. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** For hot code: in Node.js 20, `flatMap` calls into the runtime twice for each item that it gives. */
export function flatMapped<Item, Result>(items: readonly Item[], make: (item: Item, index: number) => readonly Result[]): Result[] {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    const made = make(items[index], index);
    for (let at = 0; at < made.length; at++) results.push(made[at]);
  }
  return results;
}

/** The first item of each key. */
export function distinctBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return [...groupBy(items, keyOf).values()].map((group) => group[0]);
}

/** The first item with the highest score. `items` must not be empty. */
export function maxBy<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => (score(item) > score(best) ? item : best));
}

export function sumOf<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + amount(item), 0);
}

/** Adds an item to the list that a key has, or starts that list. */
export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = map.get(key);
  if (list) list.push(item);
  else map.set(key, [item]);
}
