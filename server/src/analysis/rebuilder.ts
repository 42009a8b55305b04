// Analyses a design's text as it would be after some edits, without touching what the editor keeps between real ones.
import { sumOf } from "../base/collections";
import { editedTexts, type Sources, type TextEdit } from "../base/source-text";
import type { Design } from "../design/model";
import type { IncludeResult, IncludeSource } from "../preprocess/unit";
import type { Verdict } from "../rules/judge";
import type { Rebuilder } from "../simulate/advice/cures/suggest";
import { sizeOf } from "../simulate/advice/size";

/** In the unit of `Run.work`: reading, elaborating, timing and compiling. */
const WORK_PER_DESIGN = 40_000_000;
const WORK_PER_STATEMENT = 200_000;

export interface RebuildSteps {
  /** For the original's device and board, with estimates only. */
  build(files: IncludeSource): Design | undefined;
  withReport(design: Design, sources: Sources): Design;
  judge(design: Design, sources: Sources): Verdict[];
}

function withTexts(files: IncludeSource, texts: ReadonlyMap<string, string>): IncludeSource {
  const replaced = (found: IncludeResult): IncludeResult =>
    found.kind === "file" && texts.has(found.source.path)
      ? { ...found, source: { ...found.source, text: texts.get(found.source.path)! } }
      : found;
  return { read: (path) => replaced(files.read(path)), include: (...request) => replaced(files.include(...request)) };
}

function faultsIn(verdicts: Verdict[], rule: string): number {
  return verdicts.filter((verdict) => verdict.rule === rule && verdict.severity !== "info").length;
}

export class TextRebuilder implements Rebuilder {
  readonly work: number;
  private readonly sourcesOf = new WeakMap<Design, Sources>();

  constructor(
    private readonly original: { design: Design; statics: Verdict[]; sources: Sources; files: IncludeSource },
    private readonly steps: RebuildSteps,
  ) {
    const { program, kernels } = original.design;
    const statements = sumOf(program.routines, ({ body }) => sizeOf(body)) + sumOf(kernels, ({ flat }) => sizeOf(flat.body));
    this.work = WORK_PER_DESIGN + WORK_PER_STATEMENT * statements;
  }

  build(edits: TextEdit[]): Design | undefined {
    const { design: original, sources, files } = this.original;
    const texts = editedTexts(edits, sources);
    const design = this.steps.build(withTexts(files, texts));
    if (!design || design.problems.length > original.problems.length) return undefined;
    this.sourcesOf.set(design, { files: sources.files, textOf: (file) => texts.get(file) ?? sources.textOf(file) });
    return design;
  }

  withReport(design: Design): Design {
    return this.steps.withReport(design, this.sourcesOf.get(design)!);
  }

  newFault(design: Design): string | undefined {
    const verdicts = this.steps.judge(design, this.sourcesOf.get(design)!);
    const isNew = ({ rule, severity }: Verdict): boolean =>
      severity !== "info" && faultsIn(verdicts, rule) > faultsIn(this.original.statics, rule);
    return verdicts.find(isNew)?.message;
  }
}
