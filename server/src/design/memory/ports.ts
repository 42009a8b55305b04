// How many accesses meet at one bank in one iteration, for a given division of a memory into banks.
import type { Span } from "../../base/span";
import { groupBy } from "../../base/collections";
import { factorOf, modulo, overCounters, termsKey } from "../datapath/linear";
import type { Access, Linear, Point, Region } from "../datapath/model";
import { mostOnOnePath } from "../datapath/paths";

/** One access of one copy of an unrolled body. */
export interface Request {
  writes: boolean;
  terms: Linear["terms"];
  constant: number;
  bytes: number;
  /** Sets apart copies whose terms have different values. */
  copy: number;
  /** Equal for requests whose addresses differ only by their constants. */
  family: string;
  point: Point;
  span: Span;
}

export interface Banking {
  /** In bytes. */
  width: number;
  banks: number;
  /** The lowest of the word address's bits that select the bank. */
  lowBit: number;
}

export interface Load {
  reads: number;
  writes: number;
}

export interface Pressure {
  /** What each bank may see. */
  possible: Load[];
  /** What some bank sees, whatever the addresses are. */
  certain: Load[];
}

const MOST_COPIES = 64;
/** A larger access is a copy of a whole block, which becomes a loop of its own. */
const MOST_WORDS = 64;

export function requestsOf(accesses: readonly Access[], region: Region): Request[] {
  const copies = Math.min(region.unroll, MOST_COPIES);
  const requests: Request[] = [];
  for (const { address, writes, bytes, point, span, forwarded } of accesses) {
    if (forwarded) continue;
    const form = overCounters(address);
    const stride = factorOf(form, region.counter);
    const terms = form.terms.map((term) => (term.signal === region.counter ? { ...term, factor: stride * copies } : term));
    const differs = terms.some(({ signal }) => signal.depth === region.depth && signal !== region.counter);
    const key = termsKey(terms);
    for (let round = 0; round < copies; round++) {
      const copy = differs ? round : 0;
      requests.push({ writes, terms, constant: form.constant + stride * round, bytes, copy, family: `${key}#${copy}`, point, span });
    }
  }
  return requests;
}

/** Splits wide requests into words, and coalesces those that provably use the same word. */
export function wordsOf(requests: readonly Request[], width: number): Request[] {
  const words: Request[] = [];
  // By family, the addresses that are read and those that are written.
  const taken = new Map<string, [Set<number>, Set<number>]>();
  for (const { writes, terms, constant: start, bytes, copy, family, point, span } of requests) {
    const count = Math.ceil(bytes / width);
    if (count > MOST_WORDS) continue;
    if (!taken.has(family)) taken.set(family, [new Set(), new Set()]);
    const addresses = taken.get(family)![Number(writes)];
    const first = terms.every(({ factor }) => factor % width === 0) ? start - modulo(start, width) : start;
    for (let constant = first; constant < first + count * width; constant += width) {
      if (addresses.has(constant)) continue;
      addresses.add(constant);
      words.push({ writes, terms, constant, bytes: Math.min(width, bytes), copy, family, point, span });
    }
  }
  return words;
}

/** Words of one group are a known number of banks apart. In the group "" the banks themselves are known. */
function groupOf(word: Request, run: number, banks: number): string {
  if (banks === 1) return "";
  const relevant = word.terms.filter(({ factor }) => factor % (run * banks) !== 0);
  let reach = modulo(word.constant, run);
  for (const { signal, factor } of relevant) if (factor % run !== 0) reach += factor > 0 ? factor * signal.most : Infinity;
  if (reach >= run) return `${termsKey(relevant)}#${word.copy}+${modulo(word.constant, run)}`;
  const selecting = relevant.filter(({ factor }) => factor % run === 0);
  return selecting.length === 0 ? "" : `${termsKey(selecting)}#${word.copy}`;
}

export function separatesAtCompileTime(words: readonly Request[], { width, banks, lowBit }: Banking): boolean {
  return words.length <= 1 || words.every((word) => groupOf(word, width * 2 ** lowBit, banks) === "");
}

function loadOf(words: readonly Request[]): Load {
  const stores = words.filter((word) => word.writes);
  const writes = mostOnOnePath(stores);
  if (stores.length === words.length) return { reads: 0, writes };
  return { reads: Math.max(0, mostOnOnePath(words) - writes), writes };
}

/** No term moves the lowest of the bank bits, so words that differ in those never meet, whatever the other bits are. */
export function pressureOf(words: readonly Request[], { width, banks, lowBit }: Banking): Pressure {
  const run = width * 2 ** lowBit;
  let classes = banks;
  for (const { terms } of words) for (const { factor } of terms) while (classes > 1 && factor % (run * classes) !== 0) classes /= 2;
  if (classes === 1 || classes === banks) return pressureInClass(words, run, banks, banks);
  const byClass = groupBy(words, (word) => modulo(Math.floor(word.constant / run), classes));
  const pressures = [...byClass.values()].map((own) => pressureInClass(own, run, banks, banks / classes));
  return { possible: pressures.flatMap(({ possible }) => possible), certain: pressures.flatMap(({ certain }) => certain) };
}

/** `reachable` is the number of banks that these words can fall on. */
function pressureInClass(words: readonly Request[], run: number, banks: number, reachable: number): Pressure {
  const byBank = (group: Request[]): Request[][] => [...groupBy(group, (word) => modulo(Math.floor(word.constant / run), banks)).values()];
  const [largest = [], ...others] = [...groupBy(words, (word) => groupOf(word, run, banks)).values()].sort((a, b) => b.length - a.length);
  const settled = byBank(largest);
  if (others.length === 0) {
    const loads = settled.map(loadOf);
    return { possible: loads, certain: loads };
  }
  // Of each other group, the most reads and the most writes may fall on any bank.
  const strays = others.flatMap((group) =>
    [true, false].flatMap((writes) => byBank(group.filter((word) => word.writes === writes)).sort((a, b) => b.length - a.length)[0] ?? []),
  );
  const stray = loadOf(strays);
  const all = loadOf(words);
  const certain = settled.map(loadOf);
  const possible = certain.map(({ reads, writes }) => ({
    reads: Math.min(all.reads, reads + stray.reads),
    writes: Math.min(all.writes, writes + stray.writes),
  }));
  return { possible, certain: [...certain, { reads: all.reads / reachable, writes: all.writes / reachable }] };
}
