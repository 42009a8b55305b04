// For an editor that shows no Markdown. It undoes what render/hover/markdown.ts writes, and no more.
import { type MarkupContent, MarkupKind } from "vscode-languageserver";

const INLINE = /\\([^\w\s])|(`+)(.+?)\2(?!`)|\*\*|\[([^\]\\]*)\]\([^)]*\)/g;

function plainLine(line: string): string {
  return line.replace(INLINE, (_match, escaped?: string, fence?: string, code?: string, label?: string) =>
    fence && fence.length > 1 ? code!.slice(1, -1) : (escaped ?? code ?? label ?? ""),
  );
}

function plainTable([titles, , ...rest]: string[]): string[] {
  const cellsOf = (row: string): string[] => row.slice(2, -2).split(" | ");
  const rows = [titles, ...rest].map((row) => cellsOf(row).map((cell) => plainLine(cell.replaceAll("\\|", "|"))));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

export function plainText(markdown: string): string {
  const blocks = markdown.split("\n\n").map((block) => block.split("\n"));
  return blocks.map((lines) => (lines[1]?.startsWith("| ---") ? plainTable(lines) : lines.map(plainLine)).join("\n")).join("\n\n");
}

/** `formats` are those that the editor shows, the best first. One that names none gets Markdown. */
export function inFormat(content: MarkupContent, formats: MarkupKind[] | undefined): MarkupContent {
  return formats?.[0] === MarkupKind.PlainText ? { kind: MarkupKind.PlainText, value: plainText(content.value) } : content;
}
