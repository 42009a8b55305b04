// The user's names reach a hover only through these, so they stay text.
import { printable, shorten } from "../format";

const LONGEST_NAME = 120;

export function code(text: string): string {
  return wholeCode(shorten(text, LONGEST_NAME));
}

export function wholeCode(text: string): string {
  const shown = printable(text) || " ";
  const fence = "`".repeat(1 + Math.max(0, ...(shown.match(/`+/g) ?? []).map((run) => run.length)));
  return fence.length > 1 ? `${fence} ${shown} ${fence}` : `${fence}${shown}${fence}`;
}

const CODE_SPAN = /(?<!`)`[^`]+`(?!`)/;
/** What Markdown, its autolinks or an editor's icons would read, and no more, since some editors show the backslashes. */
const MARKUP = /[\\`*[\]<>&~$@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\.|^[#+=-]|(?<=^\d+)[.)](?= )/u;
const CODE_OR_MARKUP = new RegExp(`(${CODE_SPAN.source})|${MARKUP.source}`, "giu");

/** A message may quote code between backticks. All else in it is shown as it is. */
export function prose(text: string): string {
  return printable(text).replace(CODE_OR_MARKUP, (match, quoted) => quoted ?? `\\${match}`);
}

/** Cells are Markdown. */
export function table(titles: string[], rows: string[][]): string {
  const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [row(titles), row(titles.map(() => "---")), ...rows.map(row)].join("\n");
}

type Optional = string | false | undefined;

export function list(items: Optional[]): string {
  return items.flatMap((item) => (item ? `- ${item}` : [])).join("\n");
}

export function paragraphs(...blocks: Optional[]): string {
  return blocks.filter(Boolean).join("\n\n");
}

const MOST_ROWS = 64;

/** A table of the instances of something in a template. */
export function instanceTable(titles: string[], rows: string[][]): string {
  const rest = rows.length - MOST_ROWS;
  return paragraphs(table(titles, rows.slice(0, MOST_ROWS)), rest > 0 && `${rest} more are in the dataflow view.`);
}
