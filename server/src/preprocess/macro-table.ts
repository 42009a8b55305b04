import { hashOf, type Macro } from "./macro";
import type { PpToken } from "./token";

/** A macro that the preprocessor computes, such as `__LINE__`. */
export type ComputedMacro = (use: PpToken) => PpToken;

/** The macros that are defined at one point. */
export class MacroTable {
  /** The same for equal definitions, wherever they were typed and in whatever order. */
  fingerprint: bigint;
  private readonly macros: Map<string, Macro | ComputedMacro>;

  constructor(original?: MacroTable) {
    this.macros = new Map(original?.macros);
    this.fingerprint = original?.fingerprint ?? 0n;
  }

  get(name: string): Macro | ComputedMacro | undefined {
    return this.macros.get(name);
  }

  has(name: string): boolean {
    return this.macros.has(name);
  }

  set(name: string, macro: Macro | ComputedMacro | undefined): void {
    const hash = (each: typeof macro): bigint => (typeof each === "function" ? hashOf(name) : (each?.hash ?? 0n));
    this.fingerprint ^= hash(this.macros.get(name)) ^ hash(macro);
    if (macro) this.macros.set(name, macro);
    else this.macros.delete(name);
  }
}
