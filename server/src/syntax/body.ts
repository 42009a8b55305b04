import type { Token } from "../preprocess/unit";
import type { FunctionBody, Statement } from "./ast";

/** Each identifier, and `::name` too where a name with a qualifier is called. */
export function identifiersIn(tokens: readonly Token[]): string[] {
  const textAt = (index: number): string => tokens[index]?.text ?? "";
  return tokens.flatMap(({ kind, text }, index) => {
    if (kind !== "identifier") return [];
    const isQualified = textAt(index - 1) === "::" || (textAt(index - 1) === "template" && textAt(index - 2) === "::");
    return isQualified && ["(", "<"].includes(textAt(index + 1)) ? [text, `::${text}`] : [text];
  });
}

/** A body that never changes: that of a lambda, of pasted statements, or from a snapshot. */
export class Body implements FunctionBody {
  readonly #listIdentifiers: () => Iterable<string>;
  readonly #statement: () => Statement;
  #identifiers?: ReadonlySet<string>;

  /** `statement` must give the same object each time. */
  constructor(listIdentifiers: () => Iterable<string>, statement: () => Statement) {
    this.#listIdentifiers = listIdentifiers;
    this.#statement = statement;
  }

  static of(tokens: readonly Token[], statement: Statement): Body {
    return new Body(
      () => identifiersIn(tokens),
      () => statement,
    );
  }

  identifiers(): ReadonlySet<string> {
    return (this.#identifiers ??= new Set(this.#listIdentifiers()));
  }

  mentions(identifier: string): boolean {
    return this.identifiers().has(identifier);
  }

  mayHaveAttributes(): boolean {
    return true;
  }

  parse(): Statement {
    return this.#statement();
  }
}
