// `#pragma pack`. It reaches the parser as an attribute on each class that it governs.
import { makeToken, type PpToken, SPACE_BEFORE } from "./token";

const CLASS_KEYS = new Set(["struct", "class", "union"]);
const PRAGMA = "pack ";

export function packPragma(operands: string, at: PpToken): PpToken {
  return makeToken("pragma", PRAGMA + operands, at, SPACE_BEFORE);
}

function opensDefinition(run: readonly PpToken[], key: number): boolean {
  if (!CLASS_KEYS.has(run[key].text) || ["enum", "<", ",", "("].includes(run[key - 1]?.text)) return false;
  let end = key;
  while (end < run.length && !["{", ";", "="].includes(run[end].text)) end++;
  return run[end]?.text === "{";
}

export class Packing {
  /** The greatest alignment that a member may have, or 0 for any. */
  bytes: number = 0;
  /** Whether the run being read holds the pragma. */
  isChanging: boolean = false;
  private readonly pushed: { label?: string; bytes: number }[] = [];

  applyTo(run: PpToken[]): PpToken[] {
    if (this.bytes === 0 && !this.isChanging) return run;
    this.isChanging = false;
    return run.flatMap((token, index) => {
      if (token.kind === "pragma" && token.text.startsWith(PRAGMA)) {
        this.execute(token.text.slice(PRAGMA.length).match(/\w+/g) ?? []);
        return [];
      }
      return this.bytes > 0 && opensDefinition(run, index) ? [token, ...this.attribute(token)] : [token];
    });
  }

  private attribute(at: PpToken): PpToken[] {
    const kindOf = (text: string): PpToken["kind"] => (/^\d/.test(text) ? "number" : /^\w/.test(text) ? "identifier" : "punctuator");
    return `__attribute__ ( ( pragma_pack ( ${this.bytes} ) ) )`.split(" ").map((text) => makeToken(kindOf(text), text, at, 0));
  }

  private execute(words: string[]): void {
    const [action] = words;
    const number = words.find((word) => /^\d/.test(word));
    const label = words.slice(1).find((word) => word !== number);
    if (action === "push") this.pushed.push({ label, bytes: this.bytes });
    if (action === "pop") {
      const labelled = this.pushed.findLastIndex((entry) => label !== undefined && entry.label === label);
      this.bytes = this.pushed.splice(labelled)[0]?.bytes ?? this.bytes;
    }
    if (number !== undefined || action === undefined) this.bytes = parseInt(number ?? "0");
  }
}
