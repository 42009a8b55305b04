// Every value is a double. An integer beyond 2^53 is replaced by a token: a huge double of the same sign that stands for it.
// Tokens lie so far apart that no sum, difference or product with one, unless it is zero, can pass for a small number.
const FIRST_TOKEN = 2 ** 80;
const TOKEN_SPACING = 2 ** 54;
const MOST_TOKENS = 2 ** 19;

export class WideIntegers {
  private readonly values: bigint[] = [];
  private readonly tokens = new Map<bigint, number>();

  /** Starts with the tokens of `known`. */
  constructor(known?: WideIntegers) {
    for (const value of known?.values ?? []) this.encode(value);
  }

  /** Once the table is full, a new wide value is unknown. */
  encode(value: bigint): number {
    const small = Number(value);
    if (Number.isSafeInteger(small)) return small;
    let token = this.tokens.get(value);
    if (token === undefined) {
      if (this.values.length === MOST_TOKENS) return NaN;
      token = Math.sign(small) * (FIRST_TOKEN + this.values.length * TOKEN_SPACING);
      this.values.push(value);
      this.tokens.set(value, token);
    }
    return token;
  }

  decode(value: number): bigint | undefined {
    if (Number.isSafeInteger(value)) return BigInt(value);
    return this.values[(Math.abs(value) - FIRST_TOKEN) / TOKEN_SPACING];
  }

  toString(): string {
    return this.values.join();
  }
}
