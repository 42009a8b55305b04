// Ties the files and lines of a report to today's sources, and tells what has been edited since.
import { maxBy } from "../../base/collections";
import { lineAt, lineStartsOf } from "../../base/lines";
import { endOf, rangeOf, startOf } from "../../base/offsets";
import type { SpanOrRange } from "../../base/span";
import type { ReportedPlace, VendorReport } from "../../base/vendor-report";
import { definitionsIn, namesDefinedBy } from "./definitions";
import { codeLinesOf, diffLines, type LineDiff } from "./line-diff";

/** A file of the same name with less than this share of the lines in common is another file. */
const LEAST_LIKENESS = 0.4;
const MOST_DEFINITION_LEVELS = 8;

function partsOf(file: string): string[] {
  const parts: string[] = [];
  for (const part of file.split(/[\\/]/)) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.reverse();
}

function sharedEnding(first: string, second: string): number {
  const [a, b] = [partsOf(first), partsOf(second)];
  const differs = a.findIndex((part, at) => part !== b[at]);
  return differs < 0 ? a.length : differs;
}

function closest(file: string, others: readonly string[]): string | undefined {
  const name = partsOf(file)[0];
  const alike = others.filter((other) => other.endsWith(name) && sharedEnding(file, other) > 0);
  return alike.length > 0 ? maxBy(alike, (other) => sharedEnding(file, other)) : undefined;
}

export class ReportedSources {
  private readonly files: string[];
  private readonly currentFiles = new Map<string, string | undefined>();
  private readonly diffs = new Map<string, LineDiff | undefined>();
  private readonly lineStarts = new Map<string, number[]>();
  private redefined?: Set<string>;

  constructor(
    readonly report: VendorReport,
    private readonly texts: ReadonlyMap<string, string>,
  ) {
    this.files = [...texts.keys()];
  }

  /** Some kernel or loop of the report stands in a file of this program. */
  get isOfThisProgram(): boolean {
    const places = [...this.report.kernels, ...this.report.loops].flatMap(({ place }) => place ?? []);
    return places.some((place) => this.fileOf(place.file) !== undefined);
  }

  /** Without the texts that were compiled, edits go unseen. */
  get canCompare(): boolean {
    return this.report.sources.size > 0;
  }

  /** Absent if the line is gone, or was edited. */
  locate({ file, line }: ReportedPlace): ReportedPlace | undefined {
    const current = this.fileOf(file);
    if (current === undefined) return undefined;
    const diff = this.diffOf(current);
    const moved = diff ? diff.moved.get(line) : line;
    return moved === undefined ? undefined : { file: current, line: moved };
  }

  lineOf(file: string, offset: number): number {
    let starts = this.lineStarts.get(file);
    if (!starts) this.lineStarts.set(file, (starts = lineStartsOf(this.texts.get(file) ?? "")));
    return lineAt(starts, offset);
  }

  get hasEdits(): boolean {
    return this.files.some((file) => this.diffOf(file)?.differences.length);
  }

  textOf(span: SpanOrRange): string {
    const { file, start, end } = rangeOf(span);
    return this.texts.get(file)?.slice(start, end) ?? "";
  }

  /** The lines that differ from the report's, and those that name a constant, a type or a macro that does. Those of `except` do not count. */
  editsIn(span: SpanOrRange, except: readonly SpanOrRange[] = []): string[] {
    const { file } = span;
    const holds = (outer: SpanOrRange, line: number): boolean =>
      outer.file === file && this.lineOf(file, startOf(outer)) <= line && line <= this.lineOf(file, endOf(outer));
    const counts = (line: number): boolean => holds(span, line) && !except.some((other) => holds(other, line));
    const changed = [...(this.diffOf(file)?.changed ?? [])].flatMap(([line, code]) => (counts(line) ? code : []));
    const names = (this.redefined ??= this.findRedefined());
    if (names.size === 0) return changed;
    const before = this.lineOf(file, startOf(span)) - 1;
    const affected = codeLinesOf(this.textOf(span)).filter(
      ({ number, code }) => code.match(/\w+/g)?.some((word) => names.has(word)) && counts(before + number),
    );
    return [...changed, ...affected.map(({ code }) => code)];
  }

  isEdited(span: SpanOrRange): boolean {
    return this.editsIn(span).length > 0;
  }

  private findRedefined(): Set<string> {
    const names = new Set(this.files.flatMap((file) => this.diffOf(file)?.differences.flatMap(namesDefinedBy) ?? []));
    if (!this.hasEdits) return names;
    const definitions = [...this.texts].flatMap(([file, text]) => definitionsIn(text).map((definition) => ({ ...definition, file })));
    for (const { name, file, lines } of definitions) if (lines.some((line) => this.diffOf(file)?.changed.has(line))) names.add(name);
    for (let level = 0, known = 0; level < MOST_DEFINITION_LEVELS && names.size > known; level++) {
      known = names.size;
      for (const { name, words } of definitions) if (words.some((word) => names.has(word))) names.add(name);
    }
    return names;
  }

  private fileOf(reported: string): string | undefined {
    if (!this.currentFiles.has(reported)) {
      const file = closest(reported, this.files);
      const diff = file === undefined ? undefined : this.diffOf(file);
      const isAlike = !diff || diff.moved.size >= LEAST_LIKENESS * (diff.moved.size + diff.differences.length / 2);
      this.currentFiles.set(reported, isAlike ? file : undefined);
    }
    return this.currentFiles.get(reported);
  }

  private diffOf(file: string): LineDiff | undefined {
    if (!this.diffs.has(file)) {
      const { sources } = this.report;
      const [compiled, text] = [closest(file, [...sources.keys()]), this.texts.get(file)];
      this.diffs.set(file, compiled === undefined || text === undefined ? undefined : diffLines(sources.get(compiled)!, text));
    }
    return this.diffs.get(file);
  }
}
