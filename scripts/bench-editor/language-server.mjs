import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";

const PATIENCE_MS = 120_000;

/** A language server with one file open. */
export class LanguageServer {
  listeners = new Set();

  constructor([command, ...args], file) {
    this.process = spawn(command, args, { stdio: ["pipe", "pipe", "ignore"] });
    Object.assign(this, { file, uri: pathToFileURL(file).href, version: 0 });
    const reader = new StreamMessageReader(this.process.stdout);
    // After a server is stopped in the middle of a message, this timer would keep the benchmark alive.
    reader.partialMessageTimeout = 0;
    this.connection = createMessageConnection(reader, new StreamMessageWriter(this.process.stdin));
    this.connection.onNotification((method, params) => this.listeners.forEach((listener) => listener(method, params)));
    this.connection.listen();
  }

  async initialize(initializationOptions) {
    const rootUri = pathToFileURL(path.dirname(this.file)).href;
    const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
    await this.connection.sendRequest("initialize", { processId: process.pid, rootUri, capabilities, initializationOptions });
    await this.connection.sendNotification("initialized", {});
  }

  /** Opens the file with this text, or changes it. Gives the milliseconds until `awaited` accepts a message about that text. */
  show(text, awaited = (method) => method === "textDocument/publishDiagnostics") {
    const textDocument = { uri: this.uri, version: ++this.version };
    const start = performance.now();
    if (this.version === 1)
      void this.connection.sendNotification("textDocument/didOpen", { textDocument: { ...textDocument, languageId: "cpp", text } });
    else void this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${this.process.spawnfile} gave no answer for ${this.file}.`)), PATIENCE_MS);
      const listener = (method, params) => {
        if (params?.version !== textDocument.version || params.uri !== this.uri || !awaited(method, params)) return;
        clearTimeout(timer);
        this.listeners.delete(listener);
        resolve(performance.now() - start);
      };
      this.listeners.add(listener);
    });
  }

  /** In milliseconds. */
  async timeHover(position) {
    const start = performance.now();
    const hover = await this.connection.sendRequest("textDocument/hover", { textDocument: { uri: this.uri }, position });
    if (!hover) throw new Error("The hover was empty.");
    return performance.now() - start;
  }

  /** Linux only. */
  residentMegabytes() {
    return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${this.process.pid}/status`, "utf8"))[1]) / 1024;
  }

  stop() {
    this.connection.dispose();
    // Asked politely, clangd may wait for its input to end.
    this.process.kill("SIGKILL");
  }
}
