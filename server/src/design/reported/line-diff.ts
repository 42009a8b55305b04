// Compares two versions of a source by lines, taking no notice of comments and white space.

export interface LineDiff {
  /** From the number of an old line that is still there to its new number. Lines count from 1. */
  moved: Map<number, number>;
  /** The new lines that were edited or added, or that stand where something was deleted; each with the code that came and went there. */
  changed: Map<number, string[]>;
  /** The code of the lines that only one version has. */
  differences: string[];
}

interface Line {
  number: number;
  code: string;
}

const COMMENT_OR_LITERAL = /\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'/g;

export function codeLinesOf(text: string): Line[] {
  const code = text
    .replace(/\r\n?/g, "\n")
    .replace(COMMENT_OR_LITERAL, (match) => (match[0] === "/" ? match.replace(/[^\n]+/g, " ") : match));
  // A report spells characters outside ASCII in its own way.
  const lines = code
    .split("\n")
    .map((line, at) => ({ number: at + 1, code: line.replace(/[^!-~]+/g, " ").replace(/ (?!\w)|(?<!\w) /g, "") }));
  return lines.filter((line) => line.code !== "");
}

/** The longest run of lines that stand once in each version, and in the same order. */
function anchorsOf(before: Line[], after: Line[]): [number, number][] {
  const positions = (lines: Line[]): Map<string, number> => {
    const found = new Map<string, number>();
    lines.forEach(({ code }, at) => found.set(code, found.has(code) ? -1 : at));
    return found;
  };
  const later = positions(after);
  type Link = { pair: [number, number]; previous?: Link };
  const piles: Link[] = [];
  for (const [code, from] of positions(before)) {
    const to = later.get(code) ?? -1;
    if (from < 0 || to < 0) continue;
    let pile = piles.length;
    while (pile > 0 && piles[pile - 1].pair[1] > to) pile--;
    piles[pile] = { pair: [from, to], previous: piles[pile - 1] };
  }
  const anchors: [number, number][] = [];
  for (let link = piles.at(-1); link; link = link.previous) anchors.push(link.pair);
  return anchors.reverse();
}

/** Patience diff. */
export function diffLines(oldText: string, newText: string): LineDiff {
  const diff: LineDiff = { moved: new Map(), changed: new Map(), differences: [] };
  const current = codeLinesOf(newText);
  // Each stretch comes with the new line that follows it.
  const pending: [Line[], Line[], Line | undefined][] = [[codeLinesOf(oldText), current, undefined]];
  for (let stretch = pending.pop(); stretch; stretch = pending.pop()) {
    const [all, allAfter] = stretch;
    let [start, end, next] = [0, 0, stretch[2]];
    const shorter = Math.min(all.length, allAfter.length);
    for (; start < shorter && all[start].code === allAfter[start].code; start++) diff.moved.set(all[start].number, allAfter[start].number);
    for (; start + end < shorter && all.at(-1 - end)!.code === allAfter.at(-1 - end)!.code; end++) {
      next = allAfter.at(-1 - end)!;
      diff.moved.set(all.at(-1 - end)!.number, next.number);
    }
    const [before, after] = [all, allAfter].map((lines) => lines.slice(start, lines.length - end));
    const anchors = anchorsOf(before, after);
    let [from, to] = [0, 0];
    for (const [old, now] of anchors) {
      diff.moved.set(before[old].number, after[now].number);
      pending.push([before.slice(from, old), after.slice(to, now), after[now]]);
      [from, to] = [old + 1, now + 1];
    }
    if (anchors.length > 0) {
      pending.push([before.slice(from), after.slice(to), next]);
      continue;
    }
    const gone = before.map(({ code }) => code);
    after.forEach(({ number, code }, at) => diff.changed.set(number, at === 0 ? [...gone, code] : [code]));
    if (after.length === 0 && gone.length > 0 && next) diff.changed.set(next.number, gone);
    for (const { code } of [...before, ...after]) diff.differences.push(code);
  }
  return diff;
}
