import type { Checkpoint } from "../base/cancellation";
import type { Problem } from "../base/problem";
import type { PreprocessedUnit, TokenRun } from "../preprocess/unit";
import type { Declaration, TranslationUnit } from "./ast";
import { Grammar, type ParserBinaries } from "./grammar";
import { Lowering } from "./lower/lowering";
import { gatherTopLevelStatements } from "./lower/scopes";
import { splitIntoSegments } from "./segments";
import { Layout } from "./tokens/layout";
import { TokenStream } from "./tokens/stream";

export type { ParserBinaries };

interface ParsedSegment {
  runs: TokenRun[];
  declarations: Declaration[];
  problems: Problem[];
}

export async function createParser(binaries: ParserBinaries): Promise<SyntaxParser> {
  return new SyntaxParser(await Grammar.load(binaries));
}

export class SyntaxParser {
  /** By first run, so an entry lives only as long as the preprocessor keeps that run. */
  private readonly segments = new WeakMap<TokenRun, ParsedSegment>();

  constructor(private readonly grammar: Grammar) {}

  /** How many statements and declarations have gone through tree-sitter rather than come from a cache. */
  get parseCount(): number {
    return this.grammar.parseCount;
  }

  /** The declarations of unchanged runs are the same objects as before, so no consumer may change them. */
  parse(unit: PreprocessedUnit, checkpoint: Checkpoint): TranslationUnit {
    const texts = new Map(unit.sources.map(({ path, text }) => [path, text]));
    const segments = splitIntoSegments(unit.runs, checkpoint).map((runs) => this.parseSegment(runs, texts, checkpoint));
    return {
      path: unit.path,
      declarations: gatherTopLevelStatements(segments.flatMap((segment) => segment.declarations)),
      problems: segments.flatMap((segment) => segment.problems),
    };
  }

  private parseSegment(runs: TokenRun[], texts: ReadonlyMap<string, string>, checkpoint: Checkpoint): ParsedSegment {
    const cached = this.segments.get(runs[0]);
    if (cached?.runs.length === runs.length && cached.runs.every((run, index) => run === runs[index])) return cached;
    // Only the segment's own files, or a cached header would keep old texts of the edited file alive.
    const layout = new Layout(new Map(runs.map(([{ file }]) => [file, texts.get(file) ?? ""])));
    const repairs: Problem[] = [];
    const lowering = new Lowering(
      this.grammar,
      new TokenStream(runs.length === 1 ? runs[0] : runs.flat(), layout, repairs, checkpoint),
      checkpoint,
    );
    const segment = { runs, declarations: lowering.lowerFile(), problems: [...repairs, ...lowering.problems] };
    this.segments.set(runs[0], segment);
    return segment;
  }
}
