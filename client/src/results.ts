import * as vscode from "vscode";
import type { ResultsParams } from "../../server/src/report/protocol";
import { nextResults, type DocumentResults } from "./document-results";
import { openDocument } from "./places";

/** The latest results of each open document, by URI. */
export class Results implements vscode.Disposable {
  private readonly byUri = new Map<string, DocumentResults>();
  private readonly changed = new vscode.EventEmitter<string>();
  private designFiles = "";
  readonly onDidChange = this.changed.event;

  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.set(uri.toString(), undefined)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const results = this.get(document.uri.toString());
      if (results && !results.stale && contentChanges.length > 0) this.set(results.uri, { ...results, stale: true });
    }),
  );

  get(uri: string | undefined): DocumentResults | undefined {
    return uri === undefined ? undefined : this.byUri.get(uri);
  }

  receive(params: ResultsParams): void {
    const document = openDocument(params.uri);
    if (!document) return;
    const uri = document.uri.toString();
    this.set(uri, nextResults(this.get(uri), { ...params, uri }, document.version));
  }

  fail(message: string): void {
    for (const [uri, results] of this.byUri) {
      if (results.phase !== "idle") this.set(uri, { ...results, phase: "failed", message, stale: true });
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private set(uri: string, results: DocumentResults | undefined): void {
    if (results) this.byUri.set(uri, results);
    else if (!this.byUri.delete(uri)) return;
    this.publishDesignFiles();
    this.changed.fire(uri);
  }

  /** The files that get the graph button in their title bar. */
  private publishDesignFiles(): void {
    const files = [...this.byUri.values()].filter(({ design }) => design).map(({ uri }) => vscode.Uri.parse(uri).fsPath);
    if (files.join("\n") === this.designFiles) return;
    this.designFiles = files.join("\n");
    void vscode.commands.executeCommand("setContext", "pipelens.designFiles", files);
  }
}
