// Long lists of plain numbers, such as weights and look-up tables. Most are never read, so they are checked now and lowered on first use.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression } from "../ast";
import type { TokenStream } from "../tokens/stream";

const LEAST_TOKENS = 256;
const MOST_DIMENSIONS = 8;

export class LazyTable {
  readonly kind = "braces";
  /** Its elements have it too. */
  span: Span = NOWHERE;
  declare readonly elements: Expression[];
  readonly #words: string[];
  #elements?: Expression[];

  /** `words` are those after the first `{`. */
  constructor(words: string[]) {
    this.#words = words;
    Object.defineProperty(this, "elements", { enumerable: true, get: () => (this.#elements ??= lowerRow(words.values(), this.span)) });
  }

  equals(other: LazyTable): boolean {
    return this.#words.length === other.#words.length && this.#words.every((word, index) => word === other.#words[index]);
  }
}

/** `open` is a `{`. Undefined if it holds anything but a long table. */
export function lazyTable(stream: TokenStream, open: number): LazyTable | undefined {
  const end = stream.after(open);
  return end - open >= LEAST_TOKENS && isTable(stream, open) ? new LazyTable(stream.texts.slice(open + 1, end)) : undefined;
}

function isTable(stream: TokenStream, open: number): boolean {
  let depth = 0;
  let elementDue = true;
  for (let index = open, end = stream.after(open); index < end; index++) {
    const { kind, text } = stream.tokens[index];
    if (text === "}") depth--;
    else if (elementDue === (text === ",")) return false;
    else if (text === "{") depth++;
    else if (text === "-" ? stream.tokens[++index].kind !== "number" : kind !== "number" && text !== ",") return false;
    if (depth > MOST_DIMENSIONS) return false;
    elementDue = text === "{" || text === ",";
  }
  return true;
}

/** Reads up to the `}` that closes the row. */
function lowerRow(words: Iterator<string, undefined>, span: Span): Expression[] {
  const number = (text: string = ""): Expression => ({ kind: "number", text, span });
  const elements: Expression[] = [];
  for (let word = words.next().value; word !== "}"; word = words.next().value) {
    if (word === "{") elements.push({ kind: "braces", elements: lowerRow(words, span), span });
    else if (word === "-") elements.push({ kind: "unary", operator: "-", operand: number(words.next().value), span });
    else if (word !== ",") elements.push(number(word));
  }
  return elements;
}
