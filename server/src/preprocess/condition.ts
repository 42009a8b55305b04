import { LIMITS, limitReached } from "../base/limits";
import type { Token } from "./unit";

/** A value of `intmax_t` or `uintmax_t`. */
interface PreprocessorInteger {
  number: bigint;
  unsigned: boolean;
}

class Malformed extends Error {}

const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1] as const)));
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** The value of an `#if` whose macros and `defined` are already replaced. A string is the reason why it has none. */
export function evaluateInteger(tokens: readonly Token[]): bigint | string {
  try {
    return new Evaluator(tokens).whole().number;
  } catch (error) {
    if (error instanceof Malformed) return error.message;
    throw error;
  }
}

function wrap(number: bigint, unsigned: boolean): PreprocessorInteger {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

function truth(holds: boolean): PreprocessorInteger {
  return { number: holds ? 1n : 0n, unsigned: false };
}

/** `live` is false in an operand that is not evaluated, where dividing by zero is no fault. */
class Evaluator {
  private index = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): PreprocessorInteger {
    const value = this.sequence(true);
    if (this.index < this.tokens.length) throw this.unexpected();
    return value;
  }

  private sequence(live: boolean): PreprocessorInteger {
    let value = this.conditional(live);
    while (this.accept(",")) value = this.conditional(live);
    return value;
  }

  private conditional(live: boolean): PreprocessorInteger {
    const condition = this.binary(1, live);
    if (!this.accept("?")) return condition;
    const holds = condition.number !== 0n;
    const first = this.nested(() => this.sequence(live && holds));
    if (!this.accept(":")) throw this.unexpected();
    const second = this.nested(() => this.conditional(live && !holds));
    return wrap((holds ? first : second).number, first.unsigned || second.unsigned);
  }

  private binary(lowest: number, live: boolean): PreprocessorInteger {
    let left = this.nested(() => this.unary(live));
    for (;;) {
      const operator = this.tokens[this.index]?.text;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.index++;
      const decided = operator === (left.number === 0n ? "&&" : "||");
      left = apply(operator, left, this.binary(precedence + 1, live && !decided), live);
    }
  }

  private unary(live: boolean): PreprocessorInteger {
    const token: Token | undefined = this.tokens[this.index];
    if (this.accept("(")) {
      const value = this.sequence(live);
      if (!this.accept(")")) throw this.unexpected();
      return value;
    }
    if (this.accept("!") || this.accept("-") || this.accept("+") || this.accept("~")) {
      const { number, unsigned } = this.nested(() => this.unary(live));
      if (token.text === "!") return truth(number === 0n);
      return wrap(token.text === "-" ? -number : token.text === "~" ? ~number : number, unsigned);
    }
    if (token?.kind !== "number" && token?.kind !== "character" && token?.kind !== "identifier") throw this.unexpected();
    this.index++;
    if (token.kind === "number") return integer(token.text);
    if (token.kind === "character") return character(token.text);
    if (!this.accept("(")) return truth(token.text === "true");
    if (live) throw new Malformed(`${token.text} is not a known macro`);
    // As in `defined(CHECK) && CHECK(1, 2)`, where CHECK would come from a header that is not read.
    for (let open = 1; open > 0; this.index++) {
      if (this.index >= this.tokens.length) throw this.unexpected();
      open += Number(this.tokens[this.index].text === "(") - Number(this.tokens[this.index].text === ")");
    }
    return truth(false);
  }

  private nested(read: () => PreprocessorInteger): PreprocessorInteger {
    if (++this.depth > LIMITS.nestingDepth) throw new Malformed(limitReached("nestingDepth").replace("The", "the"));
    const value = read();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    if (this.tokens[this.index]?.text !== text) return false;
    this.index++;
    return true;
  }

  private unexpected(): Malformed {
    const token: Token | undefined = this.tokens[this.index];
    return new Malformed(token ? `${token.text.slice(0, 40)} is out of place` : "it ends too early");
  }
}

function apply(operator: string, left: PreprocessorInteger, right: PreprocessorInteger, live: boolean): PreprocessorInteger {
  if (operator === "<<" || operator === ">>") {
    const leftwards = operator === "<<" ? right.number : -right.number;
    return wrap(left.number << (leftwards > 64n ? 64n : leftwards < -64n ? -64n : leftwards), left.unsigned);
  }
  const unsigned = left.unsigned || right.unsigned;
  const a = wrap(left.number, unsigned).number;
  const b = wrap(right.number, unsigned).number;
  switch (operator) {
    case "||":
      return truth(a !== 0n || b !== 0n);
    case "&&":
      return truth(a !== 0n && b !== 0n);
    case "==":
      return truth(a === b);
    case "!=":
      return truth(a !== b);
    case "<":
      return truth(a < b);
    case ">":
      return truth(a > b);
    case "<=":
      return truth(a <= b);
    case ">=":
      return truth(a >= b);
    case "|":
      return wrap(a | b, unsigned);
    case "^":
      return wrap(a ^ b, unsigned);
    case "&":
      return wrap(a & b, unsigned);
    case "+":
      return wrap(a + b, unsigned);
    case "-":
      return wrap(a - b, unsigned);
    case "*":
      return wrap(a * b, unsigned);
  }
  if (b !== 0n) return wrap(operator === "/" ? a / b : a % b, unsigned);
  if (live) throw new Malformed("it divides by zero");
  return wrap(0n, unsigned);
}

function integer(text: string): PreprocessorInteger {
  const match = /^(0x[\da-f]{1,64}|0b[01]{1,128}|0[0-7]{0,64}|[1-9]\d{0,63})([ulz]*)$/.exec(text.replaceAll("'", "").toLowerCase());
  if (!match) throw new Malformed(`${text.slice(0, 40)} is not an integer`);
  const number = BigInt(match[1].replace(/^0(?=\d)/, "0o"));
  return wrap(number, match[2].includes("u") || number >= 2n ** 63n);
}

function character(text: string): PreprocessorInteger {
  const body = text.slice(text.indexOf("'") + 1, text.lastIndexOf("'"));
  const codes = [...body.matchAll(/\\([0-7]{1,3})|\\[xuU]([\da-fA-F]{1,8})|\\(.)|./gsu)].map(([all, octal, hex, escaped]) => {
    if (octal ?? hex) return octal ? parseInt(octal, 8) : parseInt(hex, 16);
    return ESCAPES[escaped] ?? (escaped ?? all).codePointAt(0) ?? 0;
  });
  if (codes.length === 0) throw new Malformed("a character literal is empty");
  if (!text.startsWith("'")) return wrap(BigInt(codes[0]), !text.startsWith("L"));
  return wrap(BigInt(codes.length === 1 ? (codes[0] << 24) >> 24 : codes.reduce((sum, code) => (sum << 8) | (code & 255))), false);
}
