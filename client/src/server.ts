import path from "node:path";
import * as vscode from "vscode";
import { InlayHintRequest, LanguageClient, RevealOutputChannelOn, State, type StaticFeature } from "vscode-languageclient/node";
import {
  CHOOSE_DESIGN_NOTIFICATION,
  EDITS_REQUEST,
  RESULTS_NOTIFICATION,
  SHOW_GRAPH_COMMAND,
  WHAT_IF_REQUEST,
} from "../../server/src/report/protocol";
import type { ChangesParams, ChooseDesignParams, ExperimentalCapabilities, ResultsParams } from "../../server/src/report/protocol";
import type { Writing } from "../../server/src/report/changes";
import type { Design } from "../../server/src/report/report";
import { HintReminder } from "./hint-reminder";
import { mentionsSycl, syclNearby } from "./relevance";
import { RepeatedAssertions } from "./repeated-assertions";
import type { Results } from "./results";
import { linkToPreview } from "./rule-links";
import { explicitSettings } from "./settings";

const DOCUMENTS = [
  { language: "cpp", scheme: "file" },
  { language: "cpp", scheme: "untitled" },
];

const TYPING_PAUSE_MS = 300;

const CHOSEN_DESIGNS = "chosenDesigns";
const MOST_CHOSEN_DESIGNS = 200;

/** Tells the server that its lenses may open the dataflow view. */
const OWN_COMMANDS: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { commands: { commands: [SHOW_GRAPH_COMMAND] } } satisfies ExperimentalCapabilities;
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** The language server. Its process starts with the first document that may have to do with SYCL. */
export class Server implements vscode.Disposable {
  private client?: LanguageClient;
  private readonly searchedFolders = new Set<string>();
  private typingTimer?: NodeJS.Timeout;
  private readonly watchingForSycl: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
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

  edits(params: ChangesParams): Promise<Writing> {
    return this.started().sendRequest<Writing>(EDITS_REQUEST, params);
  }

  /** The choice outlasts the server and the window. */
  async chooseDesign(choice: ChooseDesignParams): Promise<void> {
    const others = this.chosenDesigns().filter(({ uri }) => uri !== choice.uri);
    await this.context.workspaceState.update(CHOSEN_DESIGNS, [...others, choice].slice(-MOST_CHOSEN_DESIGNS));
    await this.started().sendNotification(CHOOSE_DESIGN_NOTIFICATION, choice);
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
    const script = vscode.Uri.joinPath(this.context.extensionUri, "dist", "pipelens.js").fsPath;
    const repeats = new RepeatedAssertions((uri) => vscode.languages.getDiagnostics(uri));
    this.context.subscriptions.push(vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.forEach((uri) => repeats.refresh(uri))));
    const hints = new HintReminder((uri) => this.refreshHints(uri));
    this.context.subscriptions.push(
      hints,
      this.results.onDidChange((uri) => hints.changed(uri)),
    );
    const client = new LanguageClient(
      "pipelens",
      "PipeLens",
      // VS Code's own executable serves as Node.js, so the user needs none.
      { command: process.execPath, args: [script, "lsp"], options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } } },
      {
        documentSelector: DOCUMENTS,
        diagnosticCollectionName: "pipelens",
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: {
          workspace: {
            configuration: ({ items }) =>
              items.map(({ scopeUri }) => explicitSettings(this.context.extension, scopeUri ? vscode.Uri.parse(scopeUri) : undefined)),
          },
          provideInlayHints: (document, range, token, next) => {
            hints.asked(document.uri.toString());
            return next(document, range, token);
          },
          handleDiagnostics: (uri, diagnostics, next) => {
            diagnostics.forEach(linkToPreview);
            repeats.receive(uri, diagnostics, next);
          },
        },
      },
    );
    client.registerFeature(OWN_COMMANDS);
    client.onNotification(RESULTS_NOTIFICATION, (params: ResultsParams) => this.results.receive(params));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) {
        repeats.clear();
        this.results.fail("The language server has stopped.");
      }
      if (newState !== State.Running) return;
      for (const choice of this.chosenDesigns()) void client.sendNotification(CHOOSE_DESIGN_NOTIFICATION, choice);
    });
    // The client reports a failed start to the user itself.
    client.start().catch(() => undefined);
    return (this.client = client);
  }

  dispose(): void {
    clearTimeout(this.typingTimer);
    this.watchingForSycl.dispose();
  }

  private refreshHints(uri: string): boolean {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
    const provider = editor && this.client?.getFeature(InlayHintRequest.method).getProvider(editor.document);
    provider?.onDidChangeInlayHints.fire();
    return provider !== undefined;
  }

  private chosenDesigns(): ChooseDesignParams[] {
    return this.context.workspaceState.get(CHOSEN_DESIGNS, []);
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
