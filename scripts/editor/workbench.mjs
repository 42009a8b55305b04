// Drives VS Code's window as a user does. The desktop and the browser have the same page.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../lib/run.mjs";

/** Generous, since only a failure waits this long. */
const PATIENCE_MS = Number(process.env.PIPELENS_PATIENCE_MS ?? 90_000);
const ATTEMPT_MS = 5_000;

/** Repeats `attempt` until it no longer throws, and returns its result. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** The editor draws spaces as no-break spaces. */
async function textOf(locator) {
  return (await locator.allTextContents()).join("\n").replaceAll("\u00a0", " ");
}

export class Workbench {
  #folders = 0;
  #file;

  constructor(page, workspace) {
    this.page = page;
    this.workspace = workspace;
    this.editor = page.locator(".editor-instance .monaco-editor").first();
    this.lenses = this.editor.locator(".codelens-decoration a");
    this.picks = page.locator(".quick-input-list .monaco-list-row");
    this.statusItem = page.locator('[id="pipelens.pipelens.status"]');
    this.graphButton = page.locator('.editor-actions [aria-label^="Show Dataflow Graph"]');
    this.graph = page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
    page.setDefaultTimeout(PATIENCE_MS);
  }

  async ready() {
    const explorer = this.page.locator(".explorer-folders-view");
    await explorer.waitFor();
    await this.command("View: Toggle Primary Side Bar Visibility");
    await explorer.waitFor({ state: "hidden" });
  }

  /** Opens the command palette's box with `text` in it, and picks the row that has `row`. */
  async pick(text, row) {
    const input = this.page.locator(".quick-input-box input");
    await eventually(async () => {
      // A key that is pressed inside the graph can get lost on its way out.
      if (!(await input.isVisible())) await this.page.locator(".part.statusbar").focus();
      await this.page.keyboard.press("F1");
      await input.fill(text, { timeout: ATTEMPT_MS });
      const wanted = this.picks.filter({ hasText: row }).first();
      await wanted.waitFor({ timeout: ATTEMPT_MS });
      // A click that is merely slow must not be made twice.
      await wanted.click({ timeout: PATIENCE_MS / 3 });
    });
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  /** Opens a fresh copy of an example, so that no scenario sees the edits of another. */
  async openExample(name) {
    const folder = this.newFolder();
    cpSync(path.join(ROOT, "test-fixtures", name), folder, { recursive: true });
    await this.open(path.join(folder, `${name}.cpp`));
  }

  /** Writes files into a new folder, and opens the first. */
  async openFiles(files) {
    const folder = this.newFolder();
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(folder, name), text);
    await this.open(path.join(folder, Object.keys(files)[0]));
  }

  newFolder() {
    const folder = path.join(this.workspace, String(++this.#folders));
    mkdirSync(folder);
    return folder;
  }

  async open(file) {
    this.#file = file;
    await this.pick(file, path.basename(file));
    await this.page.locator(".tab.active", { hasText: path.basename(file) }).waitFor();
    await this.editor.locator(".view-line").first().waitFor();
  }

  /** The open file as it is on disk. */
  savedText() {
    return readFileSync(this.#file, "utf8");
  }

  /** Where `text` starts in the saved file. */
  find(text) {
    const before = this.savedText().split(text)[0].split("\n");
    if (!this.savedText().includes(text)) throw new Error(`${this.#file} does not hold "${text}".`);
    return { line: before.length, column: before.at(-1).length + 1 };
  }

  focusCode() {
    return this.command("View: Focus First Editor Group");
  }

  async goTo(text) {
    const { line, column } = this.find(text);
    await this.focusCode();
    await this.pick(`:${line}:${column}`, new RegExp(`line ${line}\\b`));
    await this.expectCursorAt({ line, column });
  }

  async expectCursorAt({ line, column = "\\d+" }) {
    await this.focusCode();
    await this.expectText(this.page.locator('[id="status.editor.selection"]'), new RegExp(`Ln ${line}, Col ${column}\\b`));
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  expectText(locator, pattern) {
    return eventually(async () => {
      const text = await textOf(locator);
      if (!pattern.test(text)) throw new Error(`Expected ${pattern}, but saw:\n${text}`);
    });
  }

  /** What the editor shows, inlay hints included. */
  expectCode(pattern) {
    return this.expectText(this.editor.locator(".view-line"), pattern);
  }

  squiggles(severity) {
    return this.editor.locator(`.squiggly-${severity}`);
  }

  /** Gives `use` PipeLens' own rows of the Problems view. A squiggle does not tell which extension drew it. */
  async #withProblems(use) {
    await this.command("View: Focus Problems");
    const filter = this.page.locator(".part.panel").getByPlaceholder(/^Filter/);
    await filter.fill("pipelens");
    try {
      await use(
        this.page.locator(".markers-panel .monaco-list-row", { has: this.page.locator(".marker-source", { hasText: "pipelens" }) }),
      );
    } finally {
      await this.command("View: Toggle Panel Visibility");
      await filter.waitFor({ state: "hidden" });
    }
  }

  expectNoProblems(severity) {
    return this.#withProblems((rows) => this.expectText(rows.filter({ has: this.page.locator(`.codicon-${severity}`) }), /^$/));
  }

  async goToProblem(rule) {
    await this.#withProblems((rows) => rows.filter({ hasText: rule }).first().locator(".marker-line").dblclick());
    await this.focusCode();
  }

  /** Shows the hover at the cursor. It does not refresh by itself, so this asks again until it has the text. */
  expectHover(pattern) {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.command("Show or Focus Hover");
      await this.editor.locator(".monaco-hover:visible", { hasText: pattern }).first().waitFor({ timeout: ATTEMPT_MS });
    });
  }

  quickFix(title) {
    return eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.command("Quick Fix...");
      await this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title }).waitFor({ timeout: ATTEMPT_MS });
      await this.page.keyboard.press("Enter");
    });
  }

  async openGraph() {
    await this.graphButton.click();
    await this.graph.locator(".canvas").waitFor();
  }

  /** A kernel or a pipe in the graph, by the start of what a screen reader says: "Kernel Camera". */
  graphItem(name) {
    return this.graph.locator(`[role="option"][aria-label^=${JSON.stringify(`${name},`)}]`);
  }

  /** Saves under the name that the dialog proposes, once that matches, and returns the path. */
  async acceptSaveDialog(proposed) {
    const input = this.page.locator(".quick-input-box input");
    const file = await eventually(async () => {
      const value = await input.inputValue();
      if (!proposed.test(value)) throw new Error(`Expected a dialog that proposes ${proposed}, but saw "${value}".`);
      return value;
    });
    await eventually(async () => {
      if (await input.isVisible()) await input.press("Enter", { timeout: ATTEMPT_MS });
      await input.waitFor({ state: "hidden", timeout: ATTEMPT_MS });
    });
    return file;
  }

  /** Types into the input box that has this prompt. */
  async answer(prompt, text) {
    await this.expectText(this.page.locator(".quick-input-message"), prompt);
    const input = this.page.locator(".quick-input-box input");
    await input.fill(text);
    await input.press("Enter");
  }

  async reload() {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  async chooseTheme(name) {
    await this.command("Preferences: Color Theme");
    await this.page.getByPlaceholder(/Color Theme/).fill(name);
    await this.picks.filter({ hasText: name }).first().click();
  }

  /** Leaves the window as it was at the start. */
  async closeAll() {
    await this.page.keyboard.press("Escape");
    await eventually(async () => {
      for (let open = await this.page.locator(".tab").count(); open > 0; open--) await this.command("View: Revert and Close Editor");
      await this.page.locator(".tab").first().waitFor({ state: "detached", timeout: ATTEMPT_MS });
    });
  }
}
