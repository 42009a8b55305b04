/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let row = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? earlier[j - 2] + 1 : Infinity;
      next.push(Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + Number(a[i - 1] !== b[j - 1]), swap));
    }
    [earlier, row] = [row, next];
  }
  return row[b.length];
}

function plain(word: string): string {
  return word.slice(0, 64).toLowerCase().replaceAll("_", "");
}

/** The word that was probably meant. Case and underscores do not count. */
export function closestWord(typed: string, words: readonly string[]): string | undefined {
  let closest: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 4)) + 1;
  for (const word of words) {
    const distance = editDistance(plain(typed), plain(word));
    if (distance < Math.min(least, plain(word).length / 2)) [closest, least] = [word, distance];
  }
  return closest;
}
