// Names for findings and loops that outlive edits elsewhere in their files.
import { createHash } from "node:crypto";
import { lineStartsOf } from "../../base/lines";
import type { Place, Report } from "../report";

export function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export function fingerprintedFiles({ diagnostics, designs }: Report): string[] {
  return [...new Set([...diagnostics, ...designs.flatMap(({ loops }) => loops)].map(({ file }) => file))];
}

/** Each fingerprint is a hash of the code on the item's first line, then its number among those alike in its file. */
export function withFingerprints(report: Report, texts: ReadonlyMap<string, string>): Report {
  const lineStarts = new Map([...texts].map(([file, text]) => [file, lineStartsOf(text)]));
  const codeAt = ({ file, line, endLine, endColumn }: Place): string => {
    const starts = lineStarts.get(file);
    const standsForFile = endLine === 1 && endColumn === 1;
    if (!starts || standsForFile) return "";
    return texts
      .get(file)!
      .slice(starts[line - 1], starts[line])
      .replace(/\/\/.*|\/\*.*?\*\/|\s/g, "");
  };
  const stamped = <Item extends Place>(items: Item[], kindOf: (item: Item) => string): Item[] => {
    const counts = new Map<string, number>();
    return items.map((item) => {
      const hash = shortHash(`${kindOf(item)} ${codeAt(item)}`);
      const ordinal = (counts.get(item.file + hash) ?? 0) + 1;
      counts.set(item.file + hash, ordinal);
      return { ...item, fingerprint: `${hash}:${ordinal}` };
    });
  };
  return {
    ...report,
    diagnostics: stamped(report.diagnostics, ({ rule }) => rule),
    designs: report.designs.map((design) => ({ ...design, loops: stamped(design.loops, () => "loop") })),
  };
}
