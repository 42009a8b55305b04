import type { Checkpoint } from "../base/cancellation";
import type { Problem } from "../base/problem";
import type { PreprocessedUnit, TokenRun } from "../preprocess/unit";
import type { Declaration, TranslationUnit } from "./ast";
import { Grammar, type ParserBinaries } from "./grammar";
import { Lowering } from "./lower/lowering";
import { gatherTopLevelStatements } from "./lower/scopes";
import { revise } from "./revise";
import { splitIntoSegments } from "./segments";
import type { Angles } from "./tokens/angles";
import { Layout } from "./tokens/layout";
import { TokenStream } from "./tokens/stream";

export type { ParserBinaries };

interface ParsedSegment {
  runs: TokenRun[];
  texts: ReadonlyMap<string, string>;
  layout: Layout;
  angles: Angles;
  declarations: Declaration[];
  problems: Problem[];
}

export async function createParser(binaries: ParserBinaries): Promise<SyntaxParser> {
  return new SyntaxParser(await Grammar.load(binaries));
}

export class SyntaxParser {
  /** By first run, so an entry lives only as long as the preprocessor keeps that run. */
  private readonly segments = new WeakMap<TokenRun, ParsedSegment>();
  private readonly segmentsOfUnit = new WeakMap<TranslationUnit, ParsedSegment[]>();

  constructor(private readonly grammar: Grammar) {}

  /** How many statements and declarations have gone through tree-sitter rather than come from a cache. */
  get parseCount(): number {
    return this.grammar.parseCount;
  }

  /**
   * The declarations of unchanged runs are the same objects as before, so no consumer may change them. Those of `earlier`,
   * a parse of the same unit, are kept too where only bodies and positions have changed: they then take the new bodies.
   */
  parse(unit: PreprocessedUnit, checkpoint: Checkpoint, earlier?: TranslationUnit): TranslationUnit {
    const texts = new Map(unit.sources.map(({ path, text }) => [path, text]));
    const predecessors = earlier && this.segmentsOfUnit.get(earlier);
    const segments = splitIntoSegments(unit.runs, checkpoint).map((runs, index) => {
      const cached = this.segments.get(runs[0]);
      if (cached?.runs.length === runs.length && cached.runs.every((run, position) => run === runs[position])) return cached;
      const segment = this.keptOrFresh(predecessors?.[index], this.parseSegment(runs, texts, checkpoint));
      this.segments.set(runs[0], segment);
      return segment;
    });
    const tree = {
      path: unit.path,
      declarations: gatherTopLevelStatements(segments.flatMap((segment) => segment.declarations)),
      problems: segments.flatMap((segment) => segment.problems),
    };
    this.segmentsOfUnit.set(tree, segments);
    return tree;
  }

  private keptOrFresh(old: ParsedSegment | undefined, fresh: ParsedSegment): ParsedSegment {
    // While its text stands, another unit may be using it with other macros.
    const isOutdated = old && [...fresh.texts].some(([file, text]) => (old.texts.get(file) ?? text) !== text);
    if (!isOutdated || !fresh.angles.upholds(old.angles)) return fresh;
    old.layout.supersede(fresh.layout);
    return Object.assign(old, fresh, { declarations: revise(old.declarations, fresh.declarations) });
  }

  private parseSegment(runs: TokenRun[], allTexts: ReadonlyMap<string, string>, checkpoint: Checkpoint): ParsedSegment {
    // Only the segment's own files, or a cached header would keep old texts of the edited file alive.
    const texts = new Map(runs.map(([{ file }]) => [file, allTexts.get(file) ?? ""]));
    const repairs: Problem[] = [];
    const stream = new TokenStream(runs.length === 1 ? runs[0] : runs.flat(), new Layout(texts), repairs, checkpoint);
    const lowering = new Lowering(this.grammar, stream, checkpoint);
    const declarations = lowering.lowerFile();
    return {
      runs,
      texts,
      layout: stream.layout,
      angles: lowering.scanner.angles,
      declarations,
      problems: [...repairs, ...lowering.problems],
    };
  }
}
