import * as vscode from "vscode";
import type { Changes } from "../../server/src/report/protocol";
import type { Design } from "../../server/src/report/report";
import type { FromView, Snapshot, ToView } from "../webview/messages";
import { filesOf } from "../webview/model/selection";
import { reveal, uriOf } from "./places";
import type { Results } from "./results";
import type { Server } from "./server";
import { NO_DESIGN } from "./status-menu";
import { webviewHtml } from "./webview-html";
import { writeChanges } from "./write-changes";

const VIEW_TYPE = "pipelens.graph";
const SHOWN_DOCUMENT = "graphDocument";

/** The dataflow view. There is one, and it follows the last active editor that has a design. */
export class GraphPanel implements vscode.Disposable {
  /** The document whose design is shown. */
  uri?: string;
  private panel?: vscode.WebviewPanel;
  /** What to send once the page has loaded; undefined after that. */
  private backlog?: ToView[];
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly results: Results,
    private readonly server: Server,
  ) {
    this.subscriptions = vscode.Disposable.from(
      results.onDidChange((uri) => {
        if (uri === this.uri) this.show();
        this.follow();
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel: (panel) => this.restore(panel) }),
      vscode.window.onDidChangeActiveTextEditor(() => this.follow()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.sendCursor(textEditor)),
    );
  }

  get focusedUri(): string | undefined {
    return this.panel?.active ? this.uri : undefined;
  }

  open(uri: string | undefined, then?: ToView): void {
    if (uri === undefined) return void vscode.window.showInformationMessage(NO_DESIGN);
    this.server.started();
    this.uri = uri;
    if (this.panel) this.panel.reveal();
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Dataflow", vscode.ViewColumn.Beside, { retainContextWhenHidden: true }));
    this.show();
    if (then) this.send(then);
  }

  dispose(): void {
    // The panel is left open, for VS Code to bring back after a reload.
    this.subscriptions.dispose();
  }

  /** After a reload. A panel behind another tab comes back only when it is shown, by when there may be a new one. */
  private async restore(panel: vscode.WebviewPanel): Promise<void> {
    const uri = this.context.workspaceState.get<string>(SHOWN_DOCUMENT);
    if (this.panel || uri === undefined) return void panel.dispose();
    this.uri = uri;
    this.adopt(panel);
    this.server.started();
    // The server sees only open documents, and a tab in the background has none yet. The file may also be gone.
    await vscode.workspace.openTextDocument(vscode.Uri.parse(uri)).then(undefined, () => undefined);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const { extensionUri } = this.context;
    const dist = vscode.Uri.joinPath(extensionUri, "dist");
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    panel.iconPath = vscode.Uri.joinPath(extensionUri, "client", "media", "icon.png");
    panel.webview.onDidReceiveMessage((message: FromView) =>
      this.receive(message).catch((error: Error) => vscode.window.showErrorMessage(`PipeLens: ${error.message}`)),
    );
    panel.onDidDispose(() => (this.panel = this.uri = undefined));
    panel.webview.html = webviewHtml(panel.webview, dist);
    this.panel = panel;
    this.backlog = [];
  }

  private follow(): void {
    // Once its own document has closed, any editor in sight will do.
    const editors = [vscode.window.activeTextEditor, ...(this.results.get(this.uri) ? [] : vscode.window.visibleTextEditors)];
    const uri = editors.map((editor) => editor?.document.uri.toString()).find((each) => this.results.get(each)?.design);
    if (!this.panel || uri === undefined || uri === this.uri) return;
    this.uri = uri;
    this.show();
  }

  private show(): void {
    if (!this.panel || this.backlog) return;
    const { workspaceState } = this.context;
    if (workspaceState.get(SHOWN_DOCUMENT) !== this.uri) void workspaceState.update(SHOWN_DOCUMENT, this.uri);
    const snapshot: Snapshot = this.results.get(this.uri) ?? { phase: "idle", diagnostics: [], stale: false };
    this.panel.title = snapshot.design ? `Dataflow: ${snapshot.design.name}` : "Dataflow";
    this.send({ type: "show", snapshot });
  }

  private sendCursor(editor: vscode.TextEditor): void {
    const shown = this.results.get(this.uri);
    if (!shown?.design || shown.stale || editor !== vscode.window.activeTextEditor) return;
    const file = [...filesOf(shown.design)].find((name) => uriOf(name).toString() === editor.document.uri.toString());
    const { line, character } = editor.selection.active;
    if (file) this.send({ type: "cursor", cursor: { file, line: line + 1, column: character + 1 } });
  }

  private send(message: ToView): void {
    if (this.backlog) this.backlog.push(message);
    else void this.panel?.webview.postMessage(message);
  }

  private async receive(message: FromView): Promise<void> {
    const { uri } = this;
    if (uri === undefined) return;
    switch (message.type) {
      case "ready": {
        const backlog = this.backlog ?? [];
        this.backlog = undefined;
        this.show();
        return backlog.forEach((waiting) => this.send(waiting));
      }
      case "reveal":
        return void (await reveal(message.place, true));
      case "try":
        return this.send({ type: "tried", request: message.request, ...(await this.simulate(uri, message.changes)) });
      case "write":
        if (await writeChanges({ uri, changes: message.changes }, this.server, this.results)) this.send({ type: "written" });
        return;
      case "export":
        return saveSvg(message.name, message.svg, vscode.Uri.parse(uri));
    }
  }

  private async simulate(uri: string, changes: Changes): Promise<{ design?: Design; error?: string }> {
    try {
      const design = await this.server.whatIf({ uri, changes });
      return design?.simulation ? { design } : { error: "This design could not be simulated." };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }
}

async function saveSvg(name: string, svg: string, beside: vscode.Uri): Promise<void> {
  const defaultUri = beside.scheme === "file" ? vscode.Uri.joinPath(beside, "..", name) : undefined;
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { "SVG image": ["svg"] } });
  if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
}
