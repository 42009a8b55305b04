import { NEVER_CANCELLED } from "../base/cancellation";
import { lex } from "./lexer";
import { type PpToken, SPACE_BEFORE, spell } from "./token";

export type BodyPart = {
  /** The token as typed in the definition: for `#x`, the `#`. */
  readonly token: PpToken;
  /** Preceded by `##`. */
  pasted: boolean;
  stringified: boolean;
} & (
  | { readonly kind: "token" }
  | { readonly kind: "parameter"; readonly index: number }
  | { readonly kind: "optional"; readonly parts: readonly BodyPart[] }
);

export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. The last one of a variadic macro takes the remaining arguments. */
  readonly parameters?: readonly string[];
  readonly variadic: boolean;
  readonly body: readonly BodyPart[];
  /** Of the whole definition. */
  readonly hash: bigint;
}

type Signature = Pick<Macro, "parameters" | "variadic">;

/** Reads a definition in the form of `-D`. */
export function parseDefinition(definition: string): Macro | string {
  const text = `#define ${definition.includes("=") ? definition.replace("=", " ") : `${definition} 1`}`;
  const directive = lex({ path: "<command line>", text }, NEVER_CANCELLED).items.find((item) => item.kind === "directive");
  return parseMacro(directive?.operands ?? []);
}

/** Reads what follows `#define`. A string is the reason why that is no definition. */
export function parseMacro(tokens: readonly PpToken[]): Macro | string {
  if (tokens[0]?.kind !== "identifier" || tokens[0].text === "defined") return "it has no valid name";
  let signature: Signature = { parameters: undefined, variadic: false };
  let bodyStart = 1;
  if (tokens[1]?.text === "(" && !(tokens[1].flags & SPACE_BEFORE)) {
    bodyStart = tokens.findIndex((token) => token.text === ")") + 1;
    const parsed = bodyStart > 0 ? parseParameters(tokens.slice(2, bodyStart - 1)) : undefined;
    if (!parsed) return "its parameter list is malformed";
    signature = parsed;
  }
  const indexes = signature.parameters && new Map(signature.parameters.map((name, index) => [name, index]));
  const body = parseBody(tokens.slice(bodyStart), indexes, signature.variadic);
  return typeof body === "string" ? body : { name: tokens[0].text, ...signature, body, hash: hashOf(`#${spell(tokens)}`) };
}

/** 64 bits, from two multiplicative hashes. */
export function hashOf(text: string): bigint {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(at), 0x85ebca6b);
    low = Math.imul(low ^ (low >>> 13) ^ text.charCodeAt(at), 0xc2b2ae35);
  }
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}

function parseParameters(tokens: readonly PpToken[]): Signature | undefined {
  const parameters: string[] = [];
  for (let at = 0; at < tokens.length; at += 2) {
    const isLast = at === tokens.length - 1;
    if (tokens[at].text === "..." && isLast) return { parameters: [...parameters, "__VA_ARGS__"], variadic: true };
    if (tokens[at].kind !== "identifier") return undefined;
    parameters.push(tokens[at].text);
    if (isLast) break;
    const endsList = at === tokens.length - 2;
    if (tokens[at + 1].text === "..." && endsList) return { parameters, variadic: true };
    if (tokens[at + 1].text !== "," || endsList) return undefined;
  }
  return { parameters, variadic: false };
}

function parseBody(tokens: readonly PpToken[], parameters: Map<string, number> | undefined, allowsOptional: boolean): BodyPart[] | string {
  const parts: BodyPart[] = [];
  let pasted = false;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    if (token.text === "##") {
      if (at === 0 || at === tokens.length - 1) return "## stands at one end of it";
      pasted = true;
      continue;
    }
    const stringified = parameters !== undefined && token.text === "#";
    const operand: PpToken | undefined = stringified ? tokens[++at] : token;
    const index = operand?.kind === "identifier" ? parameters?.get(operand.text) : undefined;
    if (index !== undefined) {
      parts.push({ kind: "parameter", token, pasted, stringified, index });
    } else if (allowsOptional && operand?.text === "__VA_OPT__") {
      const closing = closingParenthesis(tokens, at + 1);
      if (closing < 0) return "__VA_OPT__ lacks its parentheses";
      const inner = parseBody(tokens.slice(at + 2, closing), parameters, false);
      if (typeof inner === "string") return inner;
      parts.push({ kind: "optional", token, pasted, stringified, parts: inner });
      at = closing;
    } else if (stringified) {
      return "# is not followed by a parameter";
    } else {
      parts.push({ kind: "token", token, pasted, stringified });
    }
    pasted = false;
  }
  return parts;
}

function closingParenthesis(tokens: readonly PpToken[], opening: number): number {
  if (tokens[opening]?.text !== "(") return -1;
  for (let at = opening, depth = 0; at < tokens.length; at++) {
    if (tokens[at].text === "(") depth++;
    else if (tokens[at].text === ")" && --depth === 0) return at;
  }
  return -1;
}
