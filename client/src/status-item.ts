import * as vscode from "vscode";
import type { Results } from "./results";
import { isBusy, statusText } from "./status-text";

/** Quicker work shows no spinner, so that the item does not flicker while the user types. */
const SLOW_MS = 400;

/** The status-bar item of the active editor, or of the graph while that has the focus. */
export function showStatusItem(results: Results, graphUri: () => string | undefined): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "PipeLens";
  item.command = "pipelens.showStatus";
  let slow = false;
  let timer: NodeJS.Timeout | undefined;

  const refresh = (): void => {
    const current = results.get(vscode.window.activeTextEditor?.document.uri.toString() ?? graphUri());
    if (current && isBusy(current)) {
      timer ??= setTimeout(() => {
        slow = true;
        refresh();
      }, SLOW_MS);
    } else {
      clearTimeout(timer);
      timer = undefined;
      slow = false;
    }
    const status = current && statusText(current, slow);
    if (!status) return item.hide();
    item.text = status.text;
    item.tooltip = status.tooltip;
    item.show();
  };

  return vscode.Disposable.from(
    item,
    results.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.window.tabGroups.onDidChangeTabGroups(refresh),
    vscode.window.tabGroups.onDidChangeTabs(refresh),
    { dispose: () => clearTimeout(timer) },
  );
}
