import type { Checkpoint } from "../base/cancellation";
import { type LimitName, LIMITS, limitReached } from "../base/limits";
import type { Problem } from "../base/problem";
import type { Macro } from "./macro";
import type { MacroTable } from "./macro-table";
import { substitute } from "./substitute";
import { PAINTED, type PpToken, SPACE_BEFORE, spanOf, withFlags } from "./token";

export interface TokenSupply {
  next(): PpToken | undefined;
}

export interface ExpansionHost {
  readonly macros: MacroTable;
  readonly checkpoint: Checkpoint;
  report(problem: Problem): void;
}

export function supplyOf(tokens: readonly PpToken[]): TokenSupply {
  let index = 0;
  return { next: () => (index < tokens.length ? tokens[index++] : undefined) };
}

class Overflow {
  constructor(readonly limit: LimitName) {}
}

/** What all the expansions of one unit share. */
export class Expander {
  /** The macros whose replacement is being scanned. */
  readonly active = new Set<string>();
  /** Macros that went past a limit, and are left as they are from then on. */
  readonly abandoned = new Set<string>();
  private allowance = LIMITS.macroExpansionTokens;
  private sinceCheckpoint = 0;
  private depth = 0;

  constructor(readonly host: ExpansionHost) {}

  /** Expands all that `supply` gives. `handle` may take over a token, reading what follows it from the stream. */
  expand(supply: TokenSupply, handle?: (token: PpToken, stream: ExpansionStream, output: PpToken[]) => boolean): PpToken[] {
    const stream = new ExpansionStream(this, supply);
    const output: PpToken[] = [];
    for (;;) {
      try {
        for (let token = stream.next(); token; token = stream.next()) {
          if (!(token.kind === "identifier" && handle?.(token, stream, output))) output.push(token);
          stream.outputLength = output.length;
        }
        return output;
      } catch (error) {
        if (!(error instanceof Overflow)) throw error;
        this.abandon(stream, output, error.limit);
      }
    }
  }

  private abandon(stream: ExpansionStream, output: PpToken[], limit: LimitName): void {
    const use = stream.dropExpansion();
    output.length = use.outputLength;
    output.push(use.name);
    this.active.clear();
    this.depth = 0;
    this.abandoned.add(use.name.text);
    // Other macros still get their turn, but all the retries together cost less than the first attempt.
    this.allowance = LIMITS.macroExpansionTokens / 2 ** this.abandoned.size;
    const message = `${limitReached(limit)} in the macro ${use.name.text}, which was left unexpanded.`;
    this.host.report({ kind: "limit", message, span: spanOf(use.name), hidesDesign: true });
  }

  readonly charge = (tokens: number): void => {
    if ((this.allowance -= tokens) < 0) throw new Overflow("macroExpansionTokens");
    if ((this.sinceCheckpoint += tokens) < 20_000) return;
    this.sinceCheckpoint = 0;
    this.host.checkpoint();
  };

  readonly expandArgument = (argument: readonly PpToken[]): readonly PpToken[] => {
    if (!argument.some((token) => token.kind === "identifier" && this.host.macros.has(token.text))) return argument;
    if (++this.depth > LIMITS.nestingDepth) throw new Overflow("nestingDepth");
    const stream = new ExpansionStream(this, supplyOf(argument));
    const output: PpToken[] = [];
    for (let token = stream.next(); token; token = stream.next()) output.push(token);
    this.depth--;
    return output;
  };
}

interface Context {
  tokens: readonly PpToken[];
  index: number;
  /** Absent for tokens that were read ahead and put back. */
  macro?: string;
}

/** Gives the tokens of a supply with macros replaced. */
export class ExpansionStream implements TokenSupply {
  /** How many tokens the reader has kept, so that an expansion that fails can be taken back. */
  outputLength = 0;
  private readonly contexts: Context[] = [];
  private openMacros = 0;
  private outermost: { name: PpToken; outputLength: number } | undefined;
  private pendingSpace = 0;

  constructor(
    private readonly expander: Expander,
    private readonly supply: TokenSupply,
  ) {}

  next(): PpToken | undefined {
    for (;;) {
      let token = this.nextUnexpanded();
      if (!token) return undefined;
      if (this.pendingSpace) token = withFlags(token, token.flags | SPACE_BEFORE);
      this.pendingSpace = 0;
      if (token.kind !== "identifier" || token.flags & PAINTED) return token;
      const macro = this.expander.host.macros.get(token.text);
      if (macro === undefined) return token;
      if (typeof macro === "function") return macro(token);
      if (!this.replace(token, macro)) return token;
    }
  }

  nextUnexpanded(): PpToken | undefined {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1];
      if (context.index < context.tokens.length) {
        const token = context.tokens[context.index++];
        return token.kind === "identifier" && this.expander.active.has(token.text) ? withFlags(token, token.flags | PAINTED) : token;
      }
      this.closeContext();
    }
    const token = this.supply.next();
    const { active } = this.expander;
    return token && active.size > 0 && active.has(token.text) ? withFlags(token, token.flags | PAINTED) : token;
  }

  putBack(tokens: readonly PpToken[]): void {
    this.contexts.push({ tokens, index: 0, macro: undefined });
  }

  /** Forgets what is left of the outermost macro in progress, and tells which that was. */
  dropExpansion(): { name: PpToken; outputLength: number } {
    while (this.openMacros > 0) this.closeContext();
    if (!this.outermost) throw new Error("No macro is being expanded.");
    return this.outermost;
  }

  private closeContext(): void {
    const macro = this.contexts.pop()?.macro;
    if (macro === undefined) return;
    this.expander.active.delete(macro);
    this.openMacros--;
  }

  private replace(name: PpToken, macro: Macro): boolean {
    const { expander } = this;
    if (expander.abandoned.size > 0 && expander.abandoned.has(macro.name)) return false;
    if (this.openMacros === 0) this.outermost = { name, outputLength: this.outputLength };
    const call = macro.parameters ? this.readCall(name, macro, macro.parameters.length) : { arguments: [], last: name };
    if (!call) return false;
    expander.charge(1);
    const span = spanOf(name, call.last);
    const tokens = substitute({ macro, arguments: call.arguments, span, expand: expander.expandArgument, charge: expander.charge });
    if (tokens.length > 0) tokens[0] = withFlags(tokens[0], tokens[0].flags & ~SPACE_BEFORE);
    this.pendingSpace = name.flags & SPACE_BEFORE;
    this.contexts.push({ tokens, index: 0, macro: macro.name });
    this.openMacros++;
    expander.active.add(macro.name);
    return true;
  }

  /** A call that is malformed is put back, so that half-typed code loses nothing but this expansion. */
  private readCall(name: PpToken, macro: Macro, expected: number): { arguments: PpToken[][]; last: PpToken } | undefined {
    const opening = this.nextUnexpanded();
    if (opening?.text !== "(") {
      if (opening) this.putBack([opening]);
      return undefined;
    }
    const read = [opening];
    const found: PpToken[][] = [[]];
    let depth = 0;
    let token: PpToken | undefined;
    while ((token = this.nextUnexpanded())) {
      read.push(token);
      if (token.text === "(") depth++;
      else if (token.text === ")" && depth-- === 0) break;
      if (token.text === "," && depth === 0 && !(macro.variadic && found.length === expected)) found.push([]);
      else found[found.length - 1].push(token);
    }
    if (read.length === 2 && expected === (macro.variadic ? 1 : 0)) found.pop();
    const fits = found.length === expected || (macro.variadic && found.length === expected - 1);
    if (!token || !fits) {
      this.putBack(read);
      const cause = token ? `takes ${expected} argument${expected === 1 ? "" : "s"} but is given ${found.length}` : "lacks its closing )";
      const message = `The macro ${macro.name} ${cause}, so it was left unexpanded.`;
      this.expander.host.report({ kind: "syntax", message, span: spanOf(name), hidesDesign: true });
    }
    this.expander.charge(read.length);
    return token && fits ? { arguments: found, last: token } : undefined;
  }
}
