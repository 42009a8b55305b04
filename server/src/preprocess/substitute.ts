import type { TextRange } from "../base/offsets";
import type { BodyPart, Macro } from "./macro";
import { Scanner } from "./scanner";
import { makeToken, OPERATOR_WORDS, type PpToken, quote, SPACE_BEFORE, spell, spelling, TYPED_AS_WORD, withFlags } from "./token";

export interface Invocation {
  macro: Macro;
  /** A variadic argument that was left out altogether is missing here, as opposed to empty. */
  arguments: readonly (readonly PpToken[])[];
  span: TextRange;
  expand(argument: readonly PpToken[]): readonly PpToken[];
  /** Accounts for work, in tokens. Throws when there has been too much. */
  charge(tokens: number): void;
}

/** A macro's body with the arguments put in and `#` and `##` applied, ready to be scanned again. */
export function substitute(invocation: Invocation): PpToken[] {
  return new Substitution(invocation).replace(invocation.macro.body).filter((token) => token.text !== "");
}

class Substitution {
  private readonly expanded: (readonly PpToken[] | undefined)[] = [];
  private readonly variadicIndex: number;

  constructor(private readonly invocation: Invocation) {
    const { variadic, parameters = [] } = invocation.macro;
    this.variadicIndex = variadic ? parameters.length - 1 : -1;
  }

  /** An empty operand of `##` leaves a token without text, the standard's placemarker. */
  replace(parts: readonly BodyPart[]): PpToken[] {
    const { span } = this.invocation;
    const result: PpToken[] = [];
    let space = 0;
    for (const [index, part] of parts.entries()) {
      const nextIsPasted = parts[index + 1]?.pasted === true;
      let tokens = this.tokensOf(part, part.pasted || nextIsPasted);
      this.invocation.charge(tokens.length + 1);
      let pasted = part.pasted;
      if (pasted && this.isVariadicAfterComma(part, parts[index - 1])) {
        // GNU's `, ## __VA_ARGS__` pastes nothing; it drops the comma when the argument is left out.
        if (this.invocation.arguments.length <= this.variadicIndex) result.pop();
        pasted = false;
      }
      if (!part.pasted) space |= part.token.flags & SPACE_BEFORE;
      else if (tokens.length > 0) space |= pasted ? 0 : tokens[0].flags & SPACE_BEFORE;
      if (tokens.length === 0) {
        if (pasted || !nextIsPasted) continue;
        tokens = [makeToken("other", "", span, 0)];
      }
      const left = pasted ? result.pop() : undefined;
      if (left) result.push(...this.paste(left, tokens[0]));
      else result.push(withFlags(tokens[0], (tokens[0].flags & ~SPACE_BEFORE) | space));
      for (let at = 1; at < tokens.length; at++) result.push(tokens[at]);
      space = 0;
    }
    return result;
  }

  private isVariadicAfterComma(part: BodyPart, previous: BodyPart): boolean {
    return part.kind === "parameter" && part.index === this.variadicIndex && !part.stringified && previous.token.text === ",";
  }

  private tokensOf(part: BodyPart, isOperand: boolean): readonly PpToken[] {
    const { span } = this.invocation;
    if (part.kind === "token") return [makeToken(part.token.kind, part.token.text, span, part.token.flags)];
    let tokens: readonly PpToken[];
    if (part.kind === "optional") tokens = this.expandedArgument(this.variadicIndex).length > 0 ? this.replace(part.parts) : [];
    else if (isOperand || part.stringified) tokens = this.invocation.arguments[part.index] ?? [];
    else tokens = this.expandedArgument(part.index);
    if (!part.stringified) return tokens;
    const text = spell(
      tokens.filter((token) => token.text !== ""),
      (token) => {
        this.invocation.charge(1 + (token.text.length >> 2));
        return token.kind === "string" || token.kind === "character" ? quote(token.text).slice(1, -1) : spelling(token);
      },
    );
    return [makeToken("string", `"${text}"`, span, 0)];
  }

  private expandedArgument(index: number): readonly PpToken[] {
    return (this.expanded[index] ??= this.invocation.expand(this.invocation.arguments[index] ?? []));
  }

  /** Two tokens that do not make one stay two, as with Microsoft's compiler. */
  private paste(left: PpToken, right: PpToken): PpToken[] {
    const space = left.flags & SPACE_BEFORE;
    if (right.text === "") return [left];
    if (left.text === "") return [withFlags(right, (right.flags & ~SPACE_BEFORE) | space)];
    const text = spelling(left) + spelling(right);
    this.invocation.charge(text.length >> 2);
    const scanner = new Scanner(text);
    scanner.scan(0);
    if (scanner.end !== text.length) return [left, right];
    const operator = OPERATOR_WORDS.get(text);
    const { span } = this.invocation;
    return [operator ? makeToken("punctuator", operator, span, space | TYPED_AS_WORD) : makeToken(scanner.kind, scanner.text, span, space)];
  }
}
