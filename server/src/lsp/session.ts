// One editor's documents and settings, and the analyses that follow them.
import {
  type ClientCapabilities,
  CodeLensRefreshRequest,
  type Connection,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Settings } from "../report/protocol";
import { forDisplay } from "../report/display";
import { differsFromDisk, DiskWatcher } from "./state/disk";
import type { View } from "./features/view";
import { type Configuration, LiveState, type OpenFile, type Options, phaseOf, rootIndexOf } from "./state/live-state";
import { fileUriOf, pathOf } from "./protocol/locations";
import { Publisher } from "./protocol/publisher";
import { Scheduler } from "./state/scheduler";
import { analysisOptionsOf, buildOptionsOf, DEFAULT_SETTINGS, readSettings } from "./state/settings";
import { WorkerClient } from "../worker/client";

/** How long a request may wait for results. */
export interface Patience {
  until: "checked" | "simulated";
  ms: number;
}

export class EditorSession {
  private settings: Settings = DEFAULT_SETTINGS;
  private settingsOfRoots = new Map<string, Settings>();
  capabilities: ClientCapabilities = {};
  roots: string[] = [];
  readonly state = new LiveState(this.configuration());
  readonly disk = new DiskWatcher((changes) => this.change(() => changes.forEach((change) => this.state.diskChanged(change))));
  readonly worker = new WorkerClient("editor");
  readonly scheduler = new Scheduler(this.state, this.worker, {
    changed: () => this.publish(),
    failed: (cause) => this.tellOnce("failure", `An analysis stopped, since ${cause}. PipeLens tries again at the next edit.`),
  });
  private readonly documents = new Map<string, TextDocument>();
  private readonly publisher: Publisher;
  /** Each is called whenever the results may have changed. */
  private readonly waiters = new Set<() => void>();
  private readonly told = new Set<string>();

  constructor(private readonly connection: Connection) {
    this.publisher = new Publisher(connection, this.state, (file) => this.documents.get(file), this.uriOf);
  }

  readonly uriOf = (file: string): string => this.documents.get(file)?.uri ?? fileUriOf(file);

  /** `byRoot` has the settings of the open folders that have their own. */
  configure(general: unknown, byRoot: ReadonlyMap<string, unknown>): void {
    const read = (given: unknown): Settings => {
      const { settings, faults } = readSettings(given);
      for (const fault of faults) this.tellOnce(fault, `A setting was ignored: ${fault}`);
      return settings;
    };
    this.settings = read(general);
    this.settingsOfRoots = new Map([...byRoot].map(([root, given]) => [root, read(given)]));
    this.setRoots(this.roots);
    if (this.state.designs.size > 0) this.refreshViews();
  }

  hintsFor(uri: string): Settings["hints"] {
    return (this.settingsOfRoots.get(this.roots[rootIndexOf(this.roots, pathOf(uri))]) ?? this.settings).hints;
  }

  setRoots(roots: string[]): void {
    this.roots = roots;
    this.change(() => this.state.configure(this.configuration()));
  }

  /** For a document that was opened or edited. */
  update(document: TextDocument): void {
    const [file, text] = [pathOf(document.uri), document.getText()];
    this.documents.set(file, document);
    this.change(() =>
      this.state.files.has(file) ? this.state.edit(file, text) : this.state.open(file, text, differsFromDisk(file, text)),
    );
  }

  close(document: TextDocument): void {
    const file = pathOf(document.uri);
    this.documents.delete(file);
    this.change(() => this.state.close(file, differsFromDisk(file, document.getText())));
  }

  change(work: () => void): void {
    work();
    this.scheduler.reconsider();
    this.publish();
  }

  fileOf(uri: string): OpenFile | undefined {
    return this.state.files.get(pathOf(uri));
  }

  /** Undefined while there are no results for the document as it is, and for one that has nothing to do with SYCL. */
  viewOf(uri: string): View | undefined {
    const open = this.fileOf(uri);
    const report = open?.design?.report;
    if (!report) return undefined;
    const document = this.documents.get(open.path)!;
    return {
      document,
      file: open.path,
      design: forDisplay(report.designs[0]),
      diagnostics: report.diagnostics,
      phase: phaseOf(open),
      uriOf: this.uriOf,
    };
  }

  /** The view as soon as there is one. It is undefined if the document changes meanwhile, as the question was about the old text. */
  async awaitView(uri: string, { until, ms }: Patience): Promise<View | undefined> {
    const touched = this.fileOf(uri)?.touched;
    const settled = (): boolean => {
      const open = this.fileOf(uri);
      if (!open || open.touched !== touched) return true;
      const phase = phaseOf(open);
      return phase !== "analysing" && !(until === "simulated" && phase === "simulating" && !open.design?.report?.designs[0].simulation);
    };
    if (!settled()) {
      await new Promise<void>((resolve) => {
        const finish = (): void => {
          clearTimeout(timer);
          this.waiters.delete(waiter);
          resolve();
        };
        const waiter = (): void => void (settled() && finish());
        const timer = setTimeout(finish, ms);
        this.waiters.add(waiter);
      });
    }
    return this.fileOf(uri)?.touched === touched ? this.viewOf(uri) : undefined;
  }

  private configuration(): Configuration {
    const { roots } = this;
    const optionsOf = (settings: Settings, root: string): Options => ({
      build: buildOptionsOf(settings, { root, roots }),
      analysis: analysisOptionsOf(settings, { root, roots }),
    });
    return {
      roots,
      options: roots.map((root) => optionsOf(this.settingsOfRoots.get(root) ?? this.settings, root)),
      elsewhere: optionsOf(this.settings, roots.at(0) ?? process.cwd()),
    };
  }

  private publish(): void {
    if (this.publisher.publish()) this.refreshViews();
    for (const waiter of this.waiters) waiter();
    const followed = [...this.state.files.values()].filter((open) => open.design ?? open.deleted);
    this.disk.follow(
      [...this.state.designs.values()],
      followed.map((open) => open.path),
    );
  }

  private refreshViews(): void {
    const { inlayHint, codeLens } = this.capabilities.workspace ?? {};
    // An editor that is closing may refuse.
    if (inlayHint?.refreshSupport) this.connection.languages.inlayHint.refresh().catch(() => undefined);
    if (codeLens?.refreshSupport) this.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
  }

  /** Repeats go to the log only. */
  private tellOnce(topic: string, message: string): void {
    this.connection.console.warn(message);
    if (this.told.has(topic)) return;
    this.told.add(topic);
    void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Warning, message: `PipeLens: ${message}` });
  }
}
