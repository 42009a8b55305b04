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
      () => stream.texts.slice(start, end).filter((_, index) => stream.tokens[start + index].kind === "identifier"),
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
