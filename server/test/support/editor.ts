// A small editor that talks to the real server process.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { onTestFinished, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import { COMMAND } from "./command";
import { folderWith } from "./designs";

export interface EditorOptions {
  settings?: object;
  capabilities?: object;
  /** Folders to open in place of the whole. */
  roots?: string[];
  /** To an item of `workspace/configuration`. */
  answer?(item: { scopeUri?: string }): unknown;
  /** Node's arguments before `lsp`. */
  command?: string[];
}

/** Waits for something to come true. The limit only ends a test that would hang. */
export function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  return vi.waitFor(check, { timeout: 90_000, interval: 5 });
}

export class Editor {
  /** The parameters of every notification and request of the server, by method. */
  readonly received = new Map();
  readonly process;
  readonly connection;
  /** Its capabilities. */
  server;
  private readonly documents = new Map<string, TextDocument>();

  private constructor(
    readonly folder: string,
    { command = [COMMAND], answer }: EditorOptions,
  ) {
    this.process = spawn(process.execPath, [...command, "lsp"], { stdio: ["pipe", "pipe", "inherit"] });
    this.connection = createMessageConnection(new StreamMessageReader(this.process.stdout), new StreamMessageWriter(this.process.stdin));
    this.connection.onNotification((method, params) => void this.all(method).push(params));
    this.connection.onRequest((method, params) => {
      this.all(method).push(params);
      return method === "workspace/configuration" && answer ? params.items.map(answer) : null;
    });
    this.connection.listen();
    onTestFinished(() => {
      this.connection.dispose();
      this.process.kill();
    });
  }

  /** Before `initialize`. */
  static spawn(files: Record<string, string>, options: EditorOptions = {}) {
    return new Editor(folderWith(files), options);
  }

  static async start(files: Record<string, string>, options: EditorOptions = {}) {
    const editor = Editor.spawn(files, options);
    const { capabilities = {}, settings, roots } = options;
    const workspaceFolders = roots?.map((name) => ({ name, uri: editor.uri(name) }));
    const params = { processId: null, rootUri: editor.uri(""), workspaceFolders, capabilities, initializationOptions: settings };
    editor.server = (await editor.request("initialize", params)).capabilities;
    editor.notify("initialized", {});
    return editor;
  }

  /** With `text` open as main.cpp, and all its results in. */
  static async showing(text: string, options: EditorOptions = {}) {
    const editor = await Editor.start({ "main.cpp": text }, options);
    editor.open();
    await editor.reaches("done");
    return editor;
  }

  path(name = "main.cpp") {
    return path.join(this.folder, name);
  }

  uri(name = "main.cpp") {
    return name.startsWith("untitled:") ? name : URI.file(this.path(name)).toString();
  }

  text(name = "main.cpp") {
    return this.documents.get(name).getText();
  }

  all(method: string) {
    if (!this.received.has(method)) this.received.set(method, []);
    return this.received.get(method);
  }

  notify(method: string, params: object) {
    void this.connection.sendNotification(method, params);
  }

  request(method: string, params: object) {
    return this.connection.sendRequest(method, params);
  }

  open(name = "main.cpp", text = readFileSync(this.path(name), "utf8")) {
    this.documents.set(name, TextDocument.create(this.uri(name), "cpp", 1, text));
    this.notify("textDocument/didOpen", { textDocument: { uri: this.uri(name), languageId: "cpp", version: 1, text } });
  }

  close(name = "main.cpp") {
    this.notify("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  change(contentChanges: object[], name = "main.cpp") {
    const document = this.documents.get(name);
    TextDocument.update(document, contentChanges, document.version + 1);
    this.notify("textDocument/didChange", { textDocument: { uri: document.uri, version: document.version }, contentChanges });
  }

  replace(old: string, text: string, name = "main.cpp") {
    this.change([{ range: { start: this.positionOf(old, name), end: this.positionOf(old, name, old.length) }, text }], name);
  }

  apply(action, name = "main.cpp") {
    this.change([{ text: TextDocument.applyEdits(this.documents.get(name), action.edit.changes[this.uri(name)]) }], name);
  }

  configure(settings: object) {
    this.notify("workspace/didChangeConfiguration", { settings: { pipelens: settings } });
  }

  /** Of the first `marker` in the text. */
  positionOf(marker: string, name = "main.cpp", shift = 0) {
    const offset = this.text(name).indexOf(marker);
    if (offset < 0) throw new Error(`${name} has no "${marker}".`);
    return this.documents.get(name).positionAt(offset + shift);
  }

  results(name = "main.cpp") {
    return this.all("pipelens/results").filter(({ uri }) => uri === this.uri(name));
  }

  /** The results, once those of the present text are in this phase. */
  reaches(phase: string, name = "main.cpp") {
    return eventually(() => {
      const latest = this.results(name).at(-1);
      if (latest?.version === this.documents.get(name).version && latest.phase === phase) return latest;
      throw new Error(`${name} is ${latest?.phase} at version ${latest?.version}, not ${phase}. ${latest?.message ?? ""}`);
    });
  }

  publications(name = "main.cpp") {
    return this.all("textDocument/publishDiagnostics").filter(({ uri }) => uri === this.uri(name));
  }

  diagnostics(name = "main.cpp") {
    return this.publications(name).at(-1)?.diagnostics;
  }

  rules(name = "main.cpp") {
    return this.diagnostics(name)?.map(({ code }) => code);
  }

  ask(feature: string, marker: string, name = "main.cpp", extra = {}) {
    const position = this.positionOf(marker, name);
    return this.request(`textDocument/${feature}`, {
      textDocument: { uri: this.uri(name) },
      position,
      range: { start: position, end: position },
      ...extra,
    });
  }

  async hover(marker: string, name = "main.cpp") {
    return (await this.ask("hover", marker, name))?.contents.value;
  }

  /** Each hint after the code of its line. */
  async hints(name = "main.cpp") {
    const lines = this.text(name).split("\n");
    const range = { start: { line: 0, character: 0 }, end: { line: lines.length, character: 0 } };
    const hints = await this.request("textDocument/inlayHint", { textDocument: { uri: this.uri(name) }, range });
    return hints.map(({ position, label }) => `${lines[position.line].slice(0, position.character).trim()} « ${label}`);
  }

  lenses(name = "main.cpp") {
    return this.request("textDocument/codeLens", { textDocument: { uri: this.uri(name) } });
  }
}
