import type { Checkpoint } from "../base/cancellation";
import type { Problem } from "../base/problem";
import { releaseOf } from "../base/release";
import { elaborate, type ElaborationInput } from "../elaborate/elaborate";
import type { Program } from "../ir/program";
import { dialectMacros } from "../library/dialect";
import { PREDEFINED_MACROS } from "../library/macros";
import { Preprocessor } from "../preprocess/preprocessor";
import type { IncludeSource, PreprocessedUnit, UnitFlags } from "../preprocess/unit";
import type { ProgramSpec } from "../project/model";
import type { TranslationUnit } from "../syntax/ast";
import { createParser, type ParserBinaries, type SyntaxParser } from "../syntax/parser";
import { loadUnit, type Snapshot } from "../syntax/snapshot";
import { chooseSides } from "./device-side";
import type { Faults } from "./faults";
import type { KeptWork } from "./kept-work";

export interface Compilation {
  /** Absent if the elaborator failed. */
  program?: Program;
  /** Those met before the elaborator. */
  problems: Problem[];
  /** Every file that was read, as it was then. */
  texts: Map<string, string>;
}

interface ReadUnit {
  text: PreprocessedUnit;
  tree: TranslationUnit;
}

/** The device's side of one conditional may call a function that holds another. */
const MOST_READINGS = 3;

/** From text to IR. It keeps the work on files that do not change, so one serves a whole session. */
export class FrontEnd {
  private readonly preprocessor = new Preprocessor(PREDEFINED_MACROS);
  private other?: FrontEnd;

  constructor(
    private readonly parser: SyntaxParser,
    private readonly library: TranslationUnit,
  ) {}

  /** `prelude` is what `snapshotPrelude` gave. */
  static async load(binaries: ParserBinaries, prelude: Snapshot): Promise<FrontEnd> {
    return new FrontEnd(await createParser(binaries), loadUnit(prelude));
  }

  /** For texts that the user has not typed, which would push the real ones out of this one's caches. */
  get scratch(): FrontEnd {
    return (this.other ??= new FrontEnd(this.parser, this.library));
  }

  compile(spec: ProgramSpec, files: IncludeSource, faults: Faults, checkpoint: Checkpoint, kept?: KeptWork, focus?: string): Compilation {
    const release = releaseOf(spec.settings.compilerVersion);
    let macros: string[] = [];
    for (let reading = 1; ; reading++) {
      const units = spec.units.map((unit) => ({
        ...unit,
        defines: [...dialectMacros(unit.standard, release), ...macros, ...unit.defines],
      }));
      const compilation = this.compileOnce({ ...spec, units }, files, faults, checkpoint, reading === 1 ? kept : undefined, focus);
      const next = compilation.program ? chooseSides(compilation.program, compilation.texts) : { macros, problems: [] };
      if (next.macros.length > macros.length && reading < MOST_READINGS) macros = next.macros;
      else {
        const { program } = compilation;
        return { ...compilation, program: program && { ...program, problems: [...program.problems, ...next.problems] } };
      }
    }
  }

  private compileOnce(
    spec: ProgramSpec,
    files: IncludeSource,
    faults: Faults,
    checkpoint: Checkpoint,
    kept?: KeptWork,
    focus?: string,
  ): Compilation {
    const read = spec.units.flatMap((unit) => faults.attempt("This file", () => this.read(unit, files, checkpoint, kept), unit.path) ?? []);
    const problems = [
      ...spec.problems,
      ...faults.problems,
      ...new Set(read.flatMap(({ text, tree }) => [...text.problems, ...tree.problems])),
    ];
    const input: ElaborationInput = {
      entry: spec.entry,
      units: read.map(({ tree }) => tree),
      library: this.library,
      comments: read.flatMap(({ text }) => text.comments),
      problems: [...problems],
      checkpoint,
      focus,
    };
    const program = faults.attempt("The analysis of this design", () => (kept ? kept.elaboration.programFor(input) : elaborate(input)));
    return { program, problems, texts: new Map(read.flatMap(({ text }) => text.sources.map((source) => [source.path, source.text]))) };
  }

  private read(unit: UnitFlags, files: IncludeSource, checkpoint: Checkpoint, kept: KeptWork | undefined): ReadUnit {
    const text = this.preprocessor.run(unit, files, checkpoint);
    const tree = this.parser.parse(text, checkpoint, kept?.trees.get(unit.path));
    kept?.trees.set(unit.path, tree);
    return { text, tree };
  }
}
