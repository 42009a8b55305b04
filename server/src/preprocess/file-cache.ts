import type { Checkpoint } from "../base/cancellation";
import { includeGuard } from "./file-reader";
import { type Item, lex } from "./lexer";
import type { SourceText, TokenRun } from "./unit";

/** Tokens kept between units, at about 100 bytes each. */
const CACHED_TOKENS = 1_500_000;
/** A header may expand differently in each unit, or at each inclusion. */
const VARIANTS_PER_RUN = 12;
const STATES_PER_FILE = 200;

export interface CachedFile {
  readonly source: SourceText;
  readonly items: readonly Item[];
  readonly guard: string | undefined;
  /** Earlier results by the item at which they start, the latest first. */
  readonly runs: Map<number, TokenRun[]>;
  /** Runs by their starting item and the macros defined there, so that they need not be expanded again. */
  readonly runsByState: Map<string, TokenRun>;
  readonly tokenCount: number;
  weight: number;
}

/** Keeps the lexed files that were used last, and the runs that they gave. */
export class FileCache {
  private readonly files = new Map<string, CachedFile>();

  /** Gives nothing if the file has more tokens than `allowance`. */
  get(source: SourceText, allowance: number, checkpoint: Checkpoint): CachedFile | undefined {
    let file = this.files.get(source.path);
    if (file?.source.text !== source.text) {
      this.files.delete(source.path);
      const { items, tokenCount } = lex(source, checkpoint, allowance);
      if (tokenCount > allowance) return undefined;
      const weight = 20 + tokenCount + source.text.length / 50;
      file = { source, items, guard: includeGuard(items), runs: new Map(), runsByState: new Map(), tokenCount, weight };
    }
    this.files.delete(source.path);
    this.files.set(source.path, file);
    return file.tokenCount > allowance ? undefined : file;
  }

  /**
   * Returns the earlier run that equals `run`, if there is one: a change to a macro that the run does not use
   * then costs one expansion, and no parsing. `state` is given if the run depends on nothing else.
   */
  share(file: CachedFile, position: number, run: TokenRun, state: string | undefined): TokenRun {
    const variants = file.runs.get(position) ?? [];
    const index = variants.findIndex((variant) => sameTokens(variant, run));
    const shared = index < 0 ? run : variants.splice(index, 1)[0];
    variants.unshift(shared);
    if (index < 0) file.weight += run.length / 2;
    if (variants.length > VARIANTS_PER_RUN || file.runsByState.size > STATES_PER_FILE) file.runsByState.clear();
    if (variants.length > VARIANTS_PER_RUN) file.weight -= (variants.pop()?.length ?? 0) / 2;
    if (state !== undefined) file.runsByState.set(state, shared);
    file.runs.set(position, variants);
    return shared;
  }

  /** Drops the files used longest ago, but none of `inUse`: the next edit needs those again. */
  trim(inUse: ReadonlyMap<string, unknown>): void {
    let total = 0;
    for (const file of this.files.values()) total += file.weight;
    for (const [path, file] of this.files) {
      if (total <= CACHED_TOKENS) return;
      if (!inUse.has(path)) {
        this.files.delete(path);
        total -= file.weight;
      }
    }
    if (total <= 4 * CACHED_TOKENS) return;
    this.files.clear();
  }
}

function sameTokens(first: TokenRun, second: TokenRun): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) {
    const a = first[index];
    const b = second[index];
    if (a !== b && (a.text !== b.text || a.start !== b.start || a.end !== b.end || a.kind !== b.kind || a.file !== b.file)) return false;
  }
  return true;
}
