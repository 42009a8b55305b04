// The report as a compiler would print it, followed by a table of each design's pipes.
import type { Design, Diagnostic, Note, Pipe, Place, Report, Simulation } from "../report/report";
import { displayWidth, Excerpts } from "./excerpt";
import { advisedCapacity, contentsOf, count, decimal, endsOf, outcomeOf, percent, plural, printable, sentence } from "./format";

export interface TextOptions {
  /** The texts of the files that diagnostics point into. */
  texts: ReadonlyMap<string, string>;
  displayPath(file: string): string;
  colour: boolean;
}

const ANSI_STYLES = { error: "1;31", warning: "1;33", info: "1;36", note: "2", bold: "1", marks: "32" };

interface Column {
  title: string;
  numeric: boolean;
  /** A column with no value in any row is left out. */
  value(pipe: Pipe): string | undefined;
}

function adviceOf(pipe: Pipe): string | undefined {
  const advised = advisedCapacity(pipe);
  if (advised === undefined) return undefined;
  const { deadlockFree = 0 } = pipe.advice!;
  if (deadlockFree === advised) return `${count(advised)} to end`;
  return `${deadlockFree > Math.max(1, pipe.capacity) ? `${count(deadlockFree)} to end, ` : ""}${count(advised)} for full speed`;
}

function wordsOf({ traffic }: Pipe): string | undefined {
  return traffic && (traffic.writes === traffic.reads ? count(traffic.writes) : `${count(traffic.writes)} in, ${count(traffic.reads)} out`);
}

const PIPE_COLUMNS: Column[] = [
  { title: "Pipe", numeric: false, value: (pipe) => pipe.name },
  { title: "Ends", numeric: false, value: (pipe) => endsOf(pipe) },
  { title: "Type", numeric: false, value: (pipe) => pipe.dataType },
  { title: "Capacity", numeric: true, value: (pipe) => count(pipe.capacity) },
  { title: "Words", numeric: true, value: wordsOf },
  { title: "Mean", numeric: true, value: ({ traffic }) => traffic && decimal(traffic.meanOccupancy) },
  { title: "Peak", numeric: true, value: ({ traffic }) => traffic && count(traffic.peakOccupancy) },
  { title: "Writer stalls", numeric: true, value: ({ traffic }) => traffic && percent(traffic.writerStall) },
  { title: "Reader stalls", numeric: true, value: ({ traffic }) => traffic && percent(traffic.readerStall) },
  { title: "Advised capacity", numeric: false, value: adviceOf },
];

function pipeTable(pipes: Pipe[]): string[] {
  const columns = PIPE_COLUMNS.flatMap(({ title, numeric, value }) => {
    const values = pipes.map(value);
    if (values.every((cell) => cell === undefined)) return [];
    const cells = [title, ...values.map((cell) => printable(cell ?? ""))];
    const width = cells.reduce((widest, cell) => Math.max(widest, displayWidth(cell)), 0);
    const pad = (cell: string): string => " ".repeat(width - displayWidth(cell));
    return [cells.map((cell) => (numeric ? pad(cell) + cell : cell + pad(cell)))];
  });
  return columns[0]?.map((_, row) => `  ${columns.map((cells) => cells[row]).join("  ")}`.trimEnd()) ?? [];
}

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
    return [title, ...pipeTable(design.pipes), ...(design.simulation ? this.simulation(design.simulation) : [])];
  }

  private simulation(simulation: Simulation): string[] {
    const { stopReason, waits = [], bottleneck, assumptions } = simulation;
    const noted = (label: string, note: Note): string => `  ${label}${printable(note.message)} (${this.location(note)})`;
    return [
      `  The design ${outcomeOf(simulation)}. ${stopReason ? `${sentence(printable(stopReason))} ` : ""}Cycles and stalls are estimates.`,
      ...waits.map((wait) => noted("  ", wait)),
      ...(bottleneck ? [noted("Bottleneck: ", bottleneck)] : []),
      ...assumptions.map((assumption) => noted("Assumption: ", assumption)),
    ];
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
    ...report.designs.map((design) => renderer.design(design)),
    [summaryOf(report)],
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
