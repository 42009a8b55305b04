// Sets aside the sources that can play no part in a SYCL program, such as those of a vendored library.
import path from "node:path";
import type { SourceText } from "../../preprocess/unit";
import { ancestors, isWithin, nearestFirst } from "../files/paths";
import type { IncludeGraph } from "./include-graph";
import { outlineOf } from "./outline";
import { symbolsOf } from "./symbols";

/** Host-only code up to this size costs less to keep than to sift. */
const SMALL_CHARACTERS = 2 ** 20;
/** Calls that are followed from one source to the next, in either direction. */
const MOST_LINK_STEPS = 8;
/** Host-only code that is read because SYCL code calls it: so much, and more for each source that uses SYCL. */
const HELPER_CHARACTERS = { atLeast: 2 ** 20, perSource: 2 ** 16 };

export interface Relevance {
  /** The sources that neither use SYCL, nor call code that does, nor are called by it. */
  irrelevant: ReadonlySet<string>;
  /** Those of `irrelevant` that are called, but were too many to read. */
  unread: string[];
  /** Whether these sources name a function that one of `unread` defines. */
  callsUnread(sources: readonly string[]): boolean;
}

function anyOf(names: Iterable<string>): string {
  return `(?<![\\w$])(?:${[...names].map((name) => name.replace(/[^\w\u0080-\uffff]/g, "\\$&")).join("|")})`;
}

/** Of `Filter::Run`, both parts: a prototype or a class may declare either. */
function partsOf(defined: Iterable<string>): string[] {
  return [...defined].flatMap((name) => name.split("::"));
}

/** The folders to go up from a file until one of the others lies below. */
function stepsTo(file: string, others: readonly string[]): number {
  return ancestors(path.dirname(file)).findIndex((folder) => others.some((other) => isWithin(folder, other)));
}

class Sifter {
  private readonly files: string[];

  constructor(
    private readonly graph: IncludeGraph,
    sources: readonly string[],
  ) {
    this.files = [...graph.reach(sources)];
  }

  /** Moves to `kept` those of `rest` that may call what is kept, such as a `main` that leaves SYCL to another file. */
  keepCallers(kept: Set<string>, rest: Set<string>): void {
    const sought = new Set<string>();
    let fresh = [...kept];
    for (let step = 0; step < MOST_LINK_STEPS && fresh.length > 0; step++) {
      const libraries = this.sources(fresh).filter((source) => outlineOf(source).main !== "certain");
      const names = new Set(partsOf(libraries.flatMap((source) => [...symbolsOf(source).defined])).filter((name) => !sought.has(name)));
      if (names.size === 0) return;
      for (const name of names) sought.add(name);
      const mention = new RegExp(`${anyOf(names)}\\s*[({:]|\\b(?:class|struct)\\s[^;{(]{0,80}${anyOf(names)}`);
      const declares = (source: SourceText): boolean =>
        mention.test(source.text) && [...symbolsOf(source).declared].some((name) => names.has(name));
      const uses = (source: SourceText): boolean => [...names].some((name) => symbolsOf(source).used.has(name));
      const aware = this.graph.dependents(this.where(this.files, declares));
      const word = new RegExp(anyOf(names));
      const users = this.graph.dependents(this.where([...aware], (source) => word.test(source.text) && uses(source)));
      fresh = [...rest].filter((file) => users.has(file));
      for (const file of fresh) if (rest.delete(file)) kept.add(file);
    }
  }

  /** Moves to `kept` those of `rest` that define what it calls. Returns those that it had no room for. */
  keepCallees(kept: Set<string>, rest: Set<string>): string[] {
    const [first] = kept;
    const sought = new Set<string>();
    let room = HELPER_CHARACTERS.atLeast + kept.size * HELPER_CHARACTERS.perSource;
    for (let step = 0; ; step++) {
      const tables = this.sources([...this.graph.reach(kept)]).map(symbolsOf);
      const declared = new Set(tables.flatMap((table) => [...table.declared]));
      const names = new Set([...declared].filter((name) => !sought.has(name) && tables.some(({ used }) => used.has(name))));
      if (names.size === 0) return [];
      for (const name of names) sought.add(name);
      const head = new RegExp(`${anyOf(names)}\\s*(?:<[^<>;]*>\\s*)?(?:::|\\((?:[^;{}()]|\\([^;()]*\\)|\\{\\})*\\)[\\w\\s:<>,*&-]*\\{)`);
      const defines = (source: SourceText): boolean =>
        head.test(source.text) &&
        outlineOf(source).main !== "certain" &&
        partsOf(symbolsOf(source).defined).some((name) => names.has(name));
      const helpers = nearestFirst(first, this.where([...rest], defines), (file) => file);
      if (helpers.length === 0 || step === MOST_LINK_STEPS) return helpers;
      for (const [index, file] of helpers.entries()) {
        if ((room -= this.sizeOf(file)) < 0) return helpers.slice(index);
        rest.delete(file);
        kept.add(file);
      }
    }
  }

  callersOf(callees: readonly string[]): (sources: readonly string[]) => boolean {
    const names = [...new Set(partsOf(this.sources(callees).flatMap((source) => [...symbolsOf(source).defined])))];
    return (sources) =>
      this.sources([...this.graph.reach(sources)]).some((source) => names.some((name) => symbolsOf(source).used.has(name)));
  }

  private sizeOf(file: string): number {
    return this.graph.sourceOf(file)?.text.length ?? 0;
  }

  private sources(files: readonly string[]): SourceText[] {
    return files.flatMap((file) => this.graph.sourceOf(file) ?? []);
  }

  private where(files: readonly string[], holds: (source: SourceText) => boolean): string[] {
    return files.filter((file) => this.sources([file]).some(holds));
  }
}

/** `forced` are headers that a build includes in every source. */
export function relevanceOf(graph: IncludeGraph, sources: readonly string[], forced: readonly string[]): Relevance {
  const kept = new Set(sources.filter((file) => graph.mayUseSycl(file)));
  const rest = new Set(sources.filter((file) => !kept.has(file)));
  let size = 0;
  const isLarge = [...rest].some((file) => (size += graph.sourceOf(file)?.text.length ?? 0) > SMALL_CHARACTERS);
  if (!isLarge || forced.some((file) => graph.mayUseSycl(file))) return { irrelevant: new Set(), unread: [], callsUnread: () => false };
  const sifter = new Sifter(graph, sources);
  sifter.keepCallers(kept, rest);
  const own = [...kept];
  const unread = sifter.keepCallees(kept, rest);
  // Part of a library gives unknown values like none of it, at a far higher cost.
  const isOfLibrary = (file: string): boolean => unread.length > 0 && stepsTo(file, unread) < stepsTo(file, own);
  const dropped = [...kept].slice(own.length).filter(isOfLibrary);
  return {
    irrelevant: new Set([...rest, ...dropped]),
    unread: [...dropped, ...unread],
    callsUnread: sifter.callersOf([...dropped, ...unread]),
  };
}
