// What differs between two texts of one file.

/** The old text from `start` to `end` became the new text from `newStart` to `newEnd`. */
export interface Replacement {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** The greatest length up to `most` for which `agree` holds. Comparing whole slices is far quicker than a loop over their characters. */
function longest(most: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 2 ** Math.ceil(Math.log2(most + 1)); step >= 1; step /= 2)
    if (length + step <= most && agree(length, length + step)) length += step;
  return length;
}

/** Leaves out what both sides begin and end with. A new line that begins like the one below it counts as a whole line. */
function narrowed(old: string, next: string, { start, end, newStart, newEnd }: Replacement): Replacement {
  const shorter = Math.min(end - start, newEnd - newStart);
  const sameStart = longest(shorter, (from, to) => old.slice(start + from, start + to) === next.slice(newStart + from, newStart + to));
  const wholeLines = old.slice(start, start + sameStart).lastIndexOf("\n") + 1;
  const tail = longest(shorter - wholeLines, (from, to) => old.slice(end - to, end - from) === next.slice(newEnd - to, newEnd - from));
  const head = Math.min(sameStart, shorter - tail);
  return { start: start + head, end: end - tail, newStart: newStart + head, newEnd: newEnd - tail };
}

/** The offset of each whole line that occurs once between `start` and `end`. */
function uniqueLines(text: string, start: number, end: number): Map<string, number> {
  const offsets = new Map<string, number>();
  const repeated = new Set<string>();
  for (const { 0: line, index } of text.slice(start, end).matchAll(/(?<=\n).+/g)) {
    if (offsets.has(line)) repeated.add(line);
    offsets.set(line, start + index);
  }
  for (const line of repeated) offsets.delete(line);
  return offsets;
}

/** In the order of the text. They need not be the smallest: what they cover is only worked out again. */
export function replacementsBetween(old: string, next: string): Replacement[] {
  const split = (region: Replacement): Replacement[] => {
    const { start, end, newStart, newEnd } = (region = narrowed(old, next, region));
    if (start === end || newStart === newEnd) return start === end && newStart === newEnd ? [] : [region];
    const inNext = uniqueLines(next, newStart, newEnd);
    const shared = [...uniqueLines(old, start, end)].filter(([line]) => inNext.has(line));
    if (shared.length === 0) return [region];
    const [line, at] = shared[shared.length >> 1];
    const newAt = inNext.get(line)!;
    return [
      ...split({ start, end: at, newStart, newEnd: newAt }),
      ...split({ start: at + line.length, end, newStart: newAt + line.length, newEnd }),
    ];
  };
  return split({ start: 0, end: old.length, newStart: 0, newEnd: next.length });
}
