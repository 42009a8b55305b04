import { attempt, Failure } from "../failure";
import type { Range } from "../tokens/stream";
import type { Context } from "./context";

const RESUMPTIONS_TRIED = 4;
const QUOTED_TOKENS = 8;

/**
 * Where to go on after tokens that do not parse. A half-typed line has no `;`, so it runs into the lines after it:
 * the first of those that `parses` accepts is kept.
 */
export function resumption(context: Context, { start, end }: Range, parses: (start: number) => unknown): number {
  const { stream } = context;
  const problemCount = context.problems.length;
  let tried = 0;
  for (let index = stream.after(start); index < end && tried < RESUMPTIONS_TRIED; index = stream.after(index)) {
    if (!stream.startsLine(index) || stream.tokens[index].kind !== "identifier") continue;
    tried++;
    const result = attempt(() => parses(index));
    context.problems.length = problemCount;
    if (!(result instanceof Failure)) return index;
  }
  return end;
}

export function skippedMessage(context: Context, what: "statement" | "declaration", range: Range, failure: Failure): string {
  return `The ${what} '${quote(context, range)}' was skipped. ${failure.message}.`;
}

export function missingSemicolonMessage(context: Context, range: Range): string {
  return `A ';' is missing after '${quote(context, range)}'.`;
}

function quote({ stream }: Context, { start, end }: Range): string {
  const shownEnd = Math.min(end, start + QUOTED_TOKENS);
  let text = "";
  for (let index = start; index < shownEnd; index++) {
    const bothWords = stream.tokens[index].kind !== "punctuator" && stream.tokens[index - 1]?.kind !== "punctuator";
    text += (index > start && (bothWords || stream.hasSpaceBefore(index)) ? " " : "") + stream.texts[index].slice(0, 40);
  }
  return shownEnd < end ? `${text} ...` : text;
}
