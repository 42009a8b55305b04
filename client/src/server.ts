import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import { CHOOSE_DESIGN_NOTIFICATION, EDITS_REQUEST, RESULTS_NOTIFICATION, WHAT_IF_REQUEST } from "../../server/src/report/protocol";
import type { ChangesParams, ChooseDesignParams, ResultsParams, SourceEdits } from "../../server/src/report/protocol";
import type { Design } from "../../server/src/report/report";
import { mentionsSycl, syclNearby } from "./relevance";
import type { Results } from "./results";

const DOCUMENTS = [
  { language: "cpp", scheme: "file" },
  { language: "cpp", scheme: "untitled" },
];

const TYPING_PAUSE_MS = 300;

/** The language server. Its process starts with the first document that may have to do with SYCL. */
export class Server implements vscode.Disposable {
  private client?: LanguageClient;
  private readonly searchedFolders = new Set<string>();
  private typingTimer?: NodeJS.Timeout;
  private readonly watchingForSycl: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly results: Results,
  ) {
    this.watchingForSycl = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument((document) => this.startIfNeeded(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (!vscode.languages.match(DOCUMENTS, document)) return;
        clearTimeout(this.typingTimer);
        this.typingTimer = setTimeout(() => this.startIfNeeded(document), TYPING_PAUSE_MS);
      }),
    );
    for (const document of vscode.workspace.textDocuments) void this.startIfNeeded(document);
  }

  async whatIf(params: ChangesParams): Promise<Design | undefined> {
    return (await this.started().sendRequest<Design | null>(WHAT_IF_REQUEST, params)) ?? undefined;
  }

  edits(params: ChangesParams): Promise<SourceEdits> {
    return this.started().sendRequest<SourceEdits>(EDITS_REQUEST, params);
  }

  chooseDesign(params: ChooseDesignParams): Promise<void> {
    return this.started().sendNotification(CHOOSE_DESIGN_NOTIFICATION, params);
  }

  showLog(): void {
    this.started().outputChannel.show(true);
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.started().start();
  }

  async stop(): Promise<void> {
    if (this.client?.isRunning()) await this.client.stop();
  }

  /** The client, started now if no document has started it yet. */
  started(): LanguageClient {
    if (this.client) return this.client;
    this.dispose();
    const script = vscode.Uri.joinPath(this.extensionUri, "dist", "pipelens.js").fsPath;
    const client = new LanguageClient(
      "pipelens",
      "PipeLens",
      // VS Code's own executable serves as Node.js, so the user needs none.
      { command: process.execPath, args: [script, "lsp"], options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } } },
      {
        documentSelector: DOCUMENTS,
        diagnosticCollectionName: "pipelens",
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: () => JSON.parse(JSON.stringify(vscode.workspace.getConfiguration().get("pipelens"))),
        synchronize: { configurationSection: "pipelens" },
      },
    );
    client.onNotification(RESULTS_NOTIFICATION, (params: ResultsParams) => this.results.receive(params));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) this.results.fail("The language server has stopped.");
    });
    // The client reports a failed start to the user itself.
    client.start().catch(() => undefined);
    return (this.client = client);
  }

  dispose(): void {
    clearTimeout(this.typingTimer);
    this.watchingForSycl.dispose();
  }

  private async startIfNeeded(document: vscode.TextDocument): Promise<void> {
    if (this.client || !vscode.languages.match(DOCUMENTS, document)) return;
    if (mentionsSycl(document.getText()) || (await this.besideSycl(document.uri))) this.started();
  }

  private async besideSycl(uri: vscode.Uri): Promise<boolean> {
    const folder = path.dirname(uri.fsPath);
    if (uri.scheme !== "file" || this.searchedFolders.has(folder)) return false;
    this.searchedFolders.add(folder);
    return syclNearby(folder, vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? folder);
  }
}
