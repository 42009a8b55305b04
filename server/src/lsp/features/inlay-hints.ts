import type { InlayHint, Range } from "vscode-languageserver";
import { hintsOf } from "../../render/hints";
import { groupBy } from "../../base/collections";
import type { Settings } from "../../report/protocol";
import { lineText, type View } from "./view";

export function inlayHintsIn({ document, design, file }: View, range: Range, wanted: Settings["hints"]): InlayHint[] {
  const byLine = groupBy(hintsOf(design, file, wanted), (hint) => hint.line - 1);
  return [...byLine]
    .filter(([line]) => range.start.line <= line && line <= range.end.line)
    .sort(([a], [b]) => a - b)
    .map(([line, hints]) => ({
      position: { line, character: lineText(document, line).trimEnd().length },
      label: hints.map((hint) => hint.text).join(" | "),
      paddingLeft: true,
    }));
}
