// What differs between two texts of one file.

/** The old text from `start` to `end` became the new text from `newStart` to `newEnd`. */
export interface Replacement {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** Leaves out what both sides begin and end with. A new line that begins like the one below it counts as a whole line. */
function narrowed(old: string, next: string, { start, end, newStart, newEnd }: Replacement): Replacement {
  const shorter = Math.min(end - start, newEnd - newStart);
  let head = 0;
  while (head < shorter && old[start + head] === next[newStart + head]) head++;
  const wholeLines = head === 0 ? 0 : Math.max(0, old.lastIndexOf("\n", start + head - 1) + 1 - start);
  let tail = 0;
  while (tail < shorter - wholeLines && old[end - tail - 1] === next[newEnd - tail - 1]) tail++;
  head = Math.min(head, shorter - tail);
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
