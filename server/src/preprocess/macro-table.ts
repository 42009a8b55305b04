import { hashOf, type Macro, parseDefinition } from "./macro";
import type { PpToken } from "./token";

/** A macro that the preprocessor computes, such as `__LINE__`. */
export type ComputedMacro = (use: PpToken) => PpToken;

/** The compiler's and the library's macros. A design uses few, so each is parsed on first use. */
export class PredefinedMacros {
  private readonly macros: Map<string, Macro | string>;

  /** `definitions` have the form of `UnitFlags.defines`. */
  constructor(definitions: readonly string[]) {
    this.macros = new Map(definitions.map((definition) => [definition.split(/[(=]/, 1)[0], definition]));
  }

  get(name: string): Macro | undefined {
    const known = this.macros.get(name);
    if (typeof known !== "string") return known;
    const macro = parseDefinition(known);
    if (typeof macro === "string") throw new Error(`The predefined macro ${known} is malformed: ${macro}.`);
    this.macros.set(name, macro);
    return macro;
  }
}

/** The macros that are defined at one point. */
export class MacroTable {
  /** The same for equal definitions over the same predefined ones, wherever they were typed and in whatever order. */
  fingerprint: bigint = 0n;
  /** Null for one that was undefined. */
  private readonly changed = new Map<string, Macro | ComputedMacro | null>();

  constructor(private readonly predefined: PredefinedMacros) {}

  get(name: string): Macro | ComputedMacro | undefined {
    const macro = this.changed.get(name);
    return macro === undefined ? this.predefined.get(name) : (macro ?? undefined);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  set(name: string, macro: Macro | ComputedMacro | undefined): void {
    const hash = (each: typeof macro): bigint => (typeof each === "function" ? hashOf(name) : (each?.hash ?? 0n));
    this.fingerprint ^= hash(this.get(name)) ^ hash(macro);
    this.changed.set(name, macro ?? null);
  }
}
