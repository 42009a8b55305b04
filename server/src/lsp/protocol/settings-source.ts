// Gets the settings as each editor gives them: with `initialize`, with a change, or when they are asked for.
import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "vscode-languageserver";
import type { EditorSession } from "../session";
import { isUnset, sectionIn } from "../state/settings";
import { fileUriOf } from "./locations";

/** Analyses wait for the answer, so that none starts with the wrong flags. An editor that never answers must not stop them. */
const PATIENCE_MS = 2000;

export class SettingsSource {
  /** The last that came unasked. They hold wherever the editor has no answer. */
  private sent: unknown;
  private questions = 0;

  constructor(
    private readonly connection: Connection,
    private readonly session: EditorSession,
  ) {}

  private get canAsk(): boolean {
    return this.session.capabilities.workspace?.configuration === true;
  }

  initialize(options: unknown): void {
    this.sent = options;
    this.session.configure(options, new Map());
  }

  /** A change that has no section for PipeLens is another server's, or only says that something changed. */
  changed(settings: unknown): void {
    const section = sectionIn(settings);
    if (section !== undefined) this.sent = section;
    if (this.canAsk) this.ask();
    else if (section !== undefined) this.session.configure(section, new Map());
  }

  ask(): void {
    if (this.canAsk) this.session.scheduler.holdUntil(Promise.race([this.pull(), sleep(PATIENCE_MS, undefined, { ref: false })]));
  }

  private async pull(): Promise<void> {
    const question = ++this.questions;
    const { roots } = this.session;
    const items = [{ section: "pipelens" }, ...roots.map((root) => ({ section: "pipelens", scopeUri: fileUriOf(root) }))];
    const answers: unknown = await this.connection.workspace.getConfiguration(items).catch(() => undefined);
    if (question !== this.questions) return;
    const [general, ...ofRoots]: unknown[] = Array.isArray(answers) ? answers : [];
    const byRoot = roots.map((root, index): [string, unknown] => [root, ofRoots[index]]).filter(([, given]) => !isUnset(given));
    this.session.configure(isUnset(general) ? this.sent : general, new Map(byRoot));
  }
}
