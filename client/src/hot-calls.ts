// Tints the pipe calls that stall, and marks them in the overview ruler.
import * as vscode from "vscode";
import { HOST, type Call } from "../../server/src/report/report";
import { rangeOf, uriOf } from "./places";
import type { Results } from "./results";

const WARM = 0.1;
const HOT = 0.5;

export function tintHotCalls(results: Results): vscode.Disposable {
  const warm = decoration("pipelens.warmCallBackground", "dotted");
  const hot = decoration("pipelens.hotCallBackground", "solid");

  const refresh = (editor: vscode.TextEditor): void => {
    const calls = stalledCalls(editor.document, results);
    editor.setDecorations(warm, calls.filter(({ stall = 0 }) => stall < HOT).map(rangeOf));
    editor.setDecorations(hot, calls.filter(({ stall = 0 }) => stall >= HOT).map(rangeOf));
  };
  const refreshAll = (): void => vscode.window.visibleTextEditors.filter(({ document }) => document.languageId === "cpp").forEach(refresh);

  return vscode.Disposable.from(
    warm,
    hot,
    results.onDidChange((uri) =>
      vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri).forEach(refresh),
    ),
    vscode.window.onDidChangeVisibleTextEditors(refreshAll),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("pipelens.hints") && refreshAll()),
  );
}

function decoration(background: string, underline: "dotted" | "solid"): vscode.TextEditorDecorationType {
  const marker = new vscode.ThemeColor("pipelens.stalledCallMarker");
  return vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor(background),
    borderColor: marker,
    borderStyle: underline,
    borderWidth: "0 0 0 2px",
    overviewRulerColor: marker,
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
}

/** A call inside a helper, such as the `write` of an array of pipes, stalls the call of the helper too. */
function withWrappers(call: Call): Call[] {
  return [call, ...(call.wrappers ?? []).map((place) => ({ ...call, ...place }))];
}

/** The worst instance of each call site. A host that waits for its results is not a hot spot. */
function stalledCalls(document: vscode.TextDocument, results: Results): Call[] {
  const uri = document.uri.toString();
  const current = results.get(uri);
  if (!current?.design || current.stale || !vscode.workspace.getConfiguration("pipelens.hints", document.uri).get("hotCalls")) return [];

  const worst = new Map<string, Call>();
  for (const call of current.design.pipes.flatMap((pipe) => pipe.calls).flatMap(withWrappers)) {
    const stall = call.stall ?? 0;
    if (stall < WARM || call.side === HOST || uriOf(call.file).toString() !== uri) continue;
    const site = `${call.line}:${call.column}`;
    if (stall > (worst.get(site)?.stall ?? 0)) worst.set(site, call);
  }
  return [...worst.values()];
}
