// GNU Make's functions on words.
export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** What `%` stands for if `word` matches `pattern`. */
export function matchStem(pattern: string, word: string): string | undefined {
  const at = pattern.indexOf("%");
  if (at < 0) return pattern === word ? "" : undefined;
  const [prefix, suffix] = [pattern.slice(0, at), pattern.slice(at + 1)];
  const fits = word.length >= prefix.length + suffix.length && word.startsWith(prefix) && word.endsWith(suffix);
  return fits ? word.slice(prefix.length, word.length - suffix.length) : undefined;
}

export function withStem(pattern: string, stem: string): string {
  return pattern.replace("%", () => stem);
}

function matchesAny(patterns: string, word: string): boolean {
  return words(patterns).some((pattern) => matchStem(pattern, word) !== undefined);
}

function suffixOf(word: string): string {
  return /\.[^./]*$/.exec(word)?.[0] ?? "";
}

/** Each takes as many operands as it has parameters: further commas belong to the last. */
export const WORD_FUNCTIONS = new Map<string, (...operands: string[]) => string[]>(
  Object.entries({
    patsubst: (from: string, to: string, text: string) =>
      words(text).map((word) => {
        const stem = matchStem(from.trim(), word);
        return stem === undefined ? word : from.includes("%") ? withStem(to, stem) : to;
      }),
    subst: (from: string, to: string, text: string) => [from === "" ? text + to : text.split(from).join(to)],
    addprefix: (prefix: string, text: string) => words(text).map((word) => prefix + word),
    addsuffix: (suffix: string, text: string) => words(text).map((word) => word + suffix),
    filter: (patterns: string, text: string) => words(text).filter((word) => matchesAny(patterns, word)),
    "filter-out": (patterns: string, text: string) => words(text).filter((word) => !matchesAny(patterns, word)),
    findstring: (part: string, text: string) => (text.includes(part) ? [part] : []),
    firstword: (text: string) => words(text).slice(0, 1),
    lastword: (text: string) => words(text).slice(-1),
    word: (position: string, text: string) => words(text).slice(Number(position) - 1, Number(position)),
    wordlist: (from: string, to: string, text: string) => words(text).slice(Number(from) - 1, Number(to)),
    words: (text: string) => [String(words(text).length)],
    strip: words,
    sort: (text: string) => [...new Set(words(text))].sort(),
    notdir: (text: string) => words(text).map((word) => word.slice(word.lastIndexOf("/") + 1)),
    dir: (text: string) => words(text).map((word) => (word.includes("/") ? word.slice(0, word.lastIndexOf("/") + 1) : "./")),
    suffix: (text: string) => words(text).flatMap((word) => suffixOf(word) || []),
    basename: (text: string) => words(text).map((word) => word.slice(0, word.length - suffixOf(word).length)),
    join: (left: string, right: string) => {
      const [first, second] = [words(left), words(right)];
      return (first.length > second.length ? first : second).map((_, index) => (first[index] ?? "") + (second[index] ?? ""));
    },
  }),
);

/** A target's name as Make compares it. */
export function targetName(word: string): string {
  return word.replace(/^(?:\.\/+)+(?=.)/, "");
}

/** The first of `stops` that stands outside brackets, or the bracket that closes the text, or its end. */
export function endOfOperand(text: string, start: number, stops = ""): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === "(" || text[at] === "{") depth++;
    else if ((text[at] === ")" || text[at] === "}") && depth-- === 0) return at;
    else if (depth === 0 && stops.includes(text[at])) return at;
  }
  return text.length;
}

/** Splits at commas outside brackets, into at most `most` parts. */
export function operandsOf(text: string, most = Infinity): string[] {
  const found: string[] = [];
  for (let at = 0; at <= text.length; at += found[found.length - 1].length + 1)
    found.push(text.slice(at, found.length + 1 < most ? endOfOperand(text, at, ",") : text.length));
  return found;
}
