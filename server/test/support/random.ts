export interface Random {
  below(count: number): number;
  chance(share: number): boolean;
  pick<Item>(items: readonly Item[]): Item;
  bits(count: number): bigint;
}

export function seededRandom(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.imul(state, 0x2c1b3c6d) >>> 0;
  };
  const below = (count: number) => Math.floor((next() / 2 ** 32) * count);
  const bits = (count: number) => {
    let value = 0n;
    for (let have = 0; have < count; have += 16) value = (value << 16n) | BigInt(below(65536));
    return BigInt.asUintN(count, value);
  };
  return { below, bits, chance: (share) => next() / 2 ** 32 < share, pick: (items) => items[below(items.length)] };
}
