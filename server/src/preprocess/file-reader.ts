import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { TokenSupply } from "./expander";
import { type Directive, INCLUDE_DIRECTIVES, type Item } from "./lexer";
import type { PpToken } from "./token";

export interface DirectiveHandler {
  /** The truth of an `#if`, `#ifdef`, `#elif` or the like. */
  holds(directive: Directive): boolean;

  /** Carries out any directive but a conditional or an include. A pragma may leave a token. */
  execute(directive: Directive): PpToken | undefined;
  comment(comment: DirectiveComment): void;
  report(problem: Problem): void;
}

interface Conditional {
  opening: Directive;
  /** No later branch may be taken: one was, or the whole conditional stands in skipped text. */
  settled: boolean;
  active: boolean;
}

const OPENS = new Set(["if", "ifdef", "ifndef"]);
const CONTINUES = new Set(["elif", "elifdef", "elifndef", "else"]);

/** Gives the active tokens of one file, and pauses at each `#include`. */
export class FileReader implements TokenSupply {
  /** The index of the next item. */
  position = 0;
  private pausedAt: Directive | undefined;
  private tokens: readonly PpToken[] = [];
  private index = 0;
  private readonly conditionals: Conditional[] = [];

  constructor(
    private readonly items: readonly Item[],
    private readonly handler: DirectiveHandler,
  ) {}

  next(): PpToken | undefined {
    return this.index < this.tokens.length ? this.tokens[this.index++] : this.advance();
  }

  /** Carries out the directives up to the next `#include`, for a stretch whose tokens are already known. */
  skipText(): void {
    while (this.advance()) this.index = this.tokens.length;
  }

  /** Goes on past the `#include` that ended the tokens, and returns it. There is none at the end of the file. */
  resume(): Directive | undefined {
    const include = this.pausedAt;
    this.pausedAt = undefined;
    const unclosed = include ? undefined : this.conditionals.at(-1);
    if (unclosed) this.complain(unclosed.opening, "has no #endif, so it reaches to the end of the file", !unclosed.active);
    return include;
  }

  private advance(): PpToken | undefined {
    while (!this.pausedAt && this.position < this.items.length) {
      const item = this.items[this.position++];
      if (item.kind === "problem") this.handler.report(item.problem);
      else if (item.kind === "directive" && this.followConditional(item)) continue;
      else if (this.conditionals.at(-1)?.active === false) continue;
      else if (item.kind === "comment") this.handler.comment(item.comment);
      else if (item.kind === "text") {
        this.tokens = item.tokens;
        this.index = 1;
        return item.tokens[0];
      } else if (INCLUDE_DIRECTIVES.has(item.name)) this.pausedAt = item;
      else {
        const pragma = this.handler.execute(item);
        if (pragma) return pragma;
      }
    }
    return undefined;
  }

  private followConditional(directive: Directive): boolean {
    const { name } = directive;
    const current = this.conditionals.at(-1);
    if (OPENS.has(name)) {
      const skipping = current?.active === false;
      const active = !skipping && this.handler.holds(directive);
      this.conditionals.push({ opening: directive, settled: skipping || active, active });
    } else if (name !== "endif" && !CONTINUES.has(name)) {
      return false;
    } else if (!current) {
      this.complain(directive, "has no #if, and was ignored", false);
    } else if (name === "endif") {
      this.conditionals.pop();
    } else {
      current.active = !current.settled && (name === "else" || this.handler.holds(directive));
      current.settled ||= current.active;
    }
    return true;
  }

  private complain({ name, span }: Directive, fault: string, hidesDesign: boolean): void {
    this.handler.report({ kind: "syntax", message: `This #${name} ${fault}.`, span, hidesDesign });
  }
}

/** The macro of an `#ifndef` that encloses the whole file: while it is defined, the file is empty. */
export function includeGuard(items: readonly Item[]): string | undefined {
  const [first] = items;
  if (first?.kind !== "directive" || first.name !== "ifndef") return undefined;
  let depth = 0;
  for (const [index, item] of items.entries()) {
    if (item.kind !== "directive") continue;
    if (OPENS.has(item.name)) depth++;
    else if (depth === 1 && CONTINUES.has(item.name)) break;
    else if (item.name === "endif" && --depth === 0) return index === items.length - 1 ? first.operands[0]?.text : undefined;
  }
  return undefined;
}
