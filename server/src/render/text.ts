// The report as a compiler would print it, followed by each design's kernels, pipes and run.
import type { Design, Diagnostic, Note, Place, Report, Simulation, Suggestion } from "../report/report";
import { forDisplay } from "../report/display";
import { Excerpts } from "./excerpt";
import { contentsOf, outcomeOf, plural, printable, sentence } from "./format";
import { kernelTable, pipeTable } from "./tables";
import { runTimeOf } from "./units";

export interface TextOptions {
  /** The texts of the files that diagnostics point into. */
  texts: ReadonlyMap<string, string>;
  displayPath(file: string): string;
  colour: boolean;
}

const MOST_INPUTS = 10;

const ANSI_STYLES = { error: "1;31", warning: "1;33", info: "1;36", note: "2", bold: "1", marks: "32" };

function summaryOf({ diagnostics, designs }: Report): string {
  const total = (severity: Diagnostic["severity"]): number => diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
  const totals = [plural(total("error"), "error"), plural(total("warning"), "warning"), plural(total("info"), "note")];
  return `${totals.join(", ")} in ${plural(designs.length, "design")}.`;
}

class TextRenderer {
  private readonly excerpts: Excerpts;

  constructor(private readonly options: TextOptions) {
    this.excerpts = new Excerpts(options.texts);
  }

  diagnostic(diagnostic: Diagnostic): string[] {
    const { severity, rule, message, related, fixes = [] } = diagnostic;
    return [
      `${this.styled("bold", `${this.location(diagnostic)}:`)} ${this.styled(severity, `${severity}:`)} ${printable(message)} [${rule}]`,
      ...this.excerpt(diagnostic),
      ...related.flatMap((note) => [
        `${this.location(note)}: ${this.styled("note", "note:")} ${printable(note.message)}`,
        ...(note.file === diagnostic.file && note.line === diagnostic.line ? [] : this.excerpt(note)),
      ]),
      ...fixes.slice(0, 1).map(({ title }) => `      = fix: ${printable(title)}`),
    ];
  }

  design(design: Design): string[] {
    const title = `${this.styled("bold", printable(design.name))} (${this.path(design.entry)}, ${design.target}): ${contentsOf(design)}`;
    const report = design.hardware?.vendorReport;
    const tables = [kernelTable(design), pipeTable(design)].filter((lines) => lines.length > 0);
    return [
      title,
      ...(report
        ? [`  Figures marked as reported are from the vendor's report in ${this.path(report.folder)}; the rest are estimates.`]
        : []),
      ...tables.flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines)),
      ...(design.simulation ? this.simulation(design.simulation, runTimeOf(design)) : []),
      ...(design.suggestions ?? []).flatMap((suggestion, index, all) => this.suggestion(suggestion, all.slice(0, index))),
      ...(design.suggestionsCapped ? ["  The search for suggestions reached its work cap, so some cures were not tried."] : []),
    ];
  }

  /** The instances of a template share the shape of their rewrite, which is shown once. */
  private suggestion(suggestion: Suggestion, earlier: Suggestion[]): string[] {
    const { message, example } = suggestion;
    const shape = example && !earlier.some(({ kind }) => kind === suggestion.kind) ? example.split("\n") : [];
    return [`  Suggestion: ${printable(message)} (${this.location(suggestion)})`, ...shape.map((line) => `      ${printable(line)}`)];
  }

  private simulation(simulation: Simulation, time: string | undefined): string[] {
    const { stopReason, waits = [], bottleneck, assumptions, unsizedPipes, sizingNote } = simulation;
    const noted = (label: string, note: Note): string => `  ${label}${printable(note.message)} (${this.location(note)})`;
    return [
      `  The design ${outcomeOf(simulation)}. ${stopReason ? `${sentence(printable(stopReason))} ` : ""}Cycles and stalls are estimates.`,
      ...this.input(simulation),
      ...(time ? [`  ${printable(time)}`] : []),
      ...waits.map((wait) => noted("  ", wait)),
      ...(bottleneck ? [noted("Bottleneck: ", bottleneck)] : []),
      ...(unsizedPipes && sizingNote ? [`  ${printable(sizingNote)}`] : []),
      ...assumptions.map((assumption) => noted("Assumption: ", assumption)),
    ];
  }

  private input({ inputs = [], arguments: words }: Simulation): string[] {
    const shown = inputs.slice(0, MOST_INPUTS).map((file) => this.path(file));
    if (inputs.length > shown.length) shown.push(`and ${inputs.length - shown.length} more`);
    const quoted = words?.map((word) => printable(/^[^\s"]+$/.test(word) ? word : JSON.stringify(word)));
    return [...(quoted ? [`  Arguments: ${quoted.join(" ")}`] : []), ...(shown.length > 0 ? [`  Input: ${shown.join(", ")}`] : [])];
  }

  private excerpt(place: Place): string[] {
    const excerpt = this.excerpts.of(place);
    if (!excerpt) return [];
    const number = String(place.line).padStart(5);
    return [`${number} | ${excerpt.source}`, `${" ".repeat(number.length)} | ${this.styled("marks", excerpt.marks)}`];
  }

  private path(file: string): string {
    return printable(this.options.displayPath(file));
  }

  private location({ file, line, column }: Place): string {
    return `${this.path(file)}:${line}:${column}`;
  }

  private styled(style: keyof typeof ANSI_STYLES, text: string): string {
    return this.options.colour ? `\x1b[${ANSI_STYLES[style]}m${text}\x1b[0m` : text;
  }
}

export function renderText(report: Report, options: TextOptions): string {
  const renderer = new TextRenderer(options);
  const paragraphs = [
    ...report.diagnostics.map((diagnostic) => renderer.diagnostic(diagnostic)),
    ...report.designs.map((design) => renderer.design(forDisplay(design))),
    [summaryOf(report)],
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
