import type { FunctionBody, Statement } from "./ast";
import type { Range, TokenStream } from "./tokens/stream";

export class Body implements FunctionBody {
  readonly #listIdentifiers: () => Iterable<string>;
  readonly #statement: () => Statement;
  #identifiers?: ReadonlySet<string>;

  /** `statement` must give the same object each time. */
  constructor(listIdentifiers: () => Iterable<string>, statement: () => Statement) {
    this.#listIdentifiers = listIdentifiers;
    this.#statement = statement;
  }

  static of(stream: TokenStream, { start, end }: Range, statement: () => Statement): Body {
    return new Body(
      () =>
        stream.texts.slice(start, end).flatMap((text, offset) => {
          const index = start + offset;
          if (stream.tokens[index].kind !== "identifier") return [];
          const isQualified = stream.text(index - 1) === "::" || (stream.text(index - 1) === "template" && stream.text(index - 2) === "::");
          return isQualified && ["(", "<"].includes(stream.text(index + 1)) ? [text, `::${text}`] : [text];
        }),
      statement,
    );
  }

  identifiers(): ReadonlySet<string> {
    return (this.#identifiers ??= new Set(this.#listIdentifiers()));
  }

  mentions(identifier: string): boolean {
    return this.identifiers().has(identifier);
  }

  parse(): Statement {
    return this.#statement();
  }
}
