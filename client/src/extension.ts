import * as vscode from "vscode";
import { SHOW_GRAPH_COMMAND } from "../../server/src/report/protocol";
import { openExample } from "./examples";
import { GraphPanel } from "./graph-panel";
import { tintHotCalls } from "./hot-calls";
import { askForArguments } from "./program-input";
import { Results } from "./results";
import { EXPLAIN_RULE_COMMAND, explainRule } from "./rule-links";
import { Server } from "./server";
import { showStatusItem } from "./status-item";
import { chooseDesign, chooseTarget, NO_DESIGN, showStatusMenu } from "./status-menu";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const results = new Results();
  const connection = (server = new Server(context, results));
  const graph = new GraphPanel(context, results, connection);

  /** Commands from the palette have no argument, and may come while the graph has the focus. */
  const documentFor = (uri?: vscode.Uri | string): string | undefined =>
    uri?.toString() ?? vscode.window.activeTextEditor?.document.uri.toString() ?? graph.uri;

  const commands: Record<string, (...args: never[]) => unknown> = {
    [SHOW_GRAPH_COMMAND]: (uri?: vscode.Uri | string, kernel?: unknown) =>
      graph.open(documentFor(uri), typeof kernel === "string" ? { type: "selectKernel", name: kernel } : undefined),
    "pipelens.sizePipes": () => graph.open(documentFor(), { type: "sizePipes" }),
    "pipelens.showStatus": () => showStatusMenu(results.get(documentFor())),
    "pipelens.chooseDesign": () => chooseDesign(results.get(documentFor()), connection),
    "pipelens.chooseTarget": () => chooseTarget(results.get(documentFor())),
    "pipelens.setArguments": () => {
      const current = results.get(documentFor());
      return current?.design ? askForArguments(current) : vscode.window.showInformationMessage(NO_DESIGN);
    },
    [EXPLAIN_RULE_COMMAND]: (rule?: unknown) => explainRule(context.extensionUri, rule),
    "pipelens.openExample": (name?: string) => openExample(context, name),
    "pipelens.restart": () => connection.restart(),
    "pipelens.showLog": () => connection.showLog(),
  };

  context.subscriptions.push(
    results,
    connection,
    graph,
    tintHotCalls(results),
    showStatusItem(results, () => graph.focusedUri),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)),
  );
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
