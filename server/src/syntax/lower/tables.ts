// Long lists of plain numbers, such as weights and look-up tables. Most are never read, so they are checked now and lowered on first use.
import type { Expression, ExpressionShape } from "../ast";
import type { TokenStream } from "../tokens/stream";

const LEAST_TOKENS = 256;
const MOST_DIMENSIONS = 8;

/** `open` is a `{`. Undefined if it holds anything but a long table. */
export function lazyTable(stream: TokenStream, open: number): ExpressionShape | undefined {
  if (stream.after(open) - open < LEAST_TOKENS || !isTable(stream, open)) return undefined;
  let elements: Expression[] | undefined;
  return {
    kind: "braces",
    get elements(): Expression[] {
      return (elements ??= lowerRow(stream, open));
    },
  };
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

function lowerRow(stream: TokenStream, open: number): Expression[] {
  const number = (index: number): Expression => ({ kind: "number", text: stream.texts[index], span: stream.span(index, index + 1) });
  const elements: Expression[] = [];
  const { start, end } = stream.inside(open);
  for (let index = start; index < end;) {
    const text = stream.texts[index];
    const next = text === "-" ? index + 2 : stream.after(index);
    if (text === "{") elements.push({ kind: "braces", elements: lowerRow(stream, index), span: stream.span(index, next) });
    else if (text === "-") elements.push({ kind: "unary", operator: "-", operand: number(index + 1), span: stream.span(index, next) });
    else elements.push(number(index));
    index = next + 1;
  }
  return elements;
}
