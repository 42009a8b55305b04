import type { Release } from "../base/release";
import type { Span } from "../base/span";

/** When a refusal may not hold. */
export interface Doubts {
  /** It could be untrue if a file, a header or a flag is missing. */
  needsWholeProgram?: boolean;
  /** The standard forbids it, but only a later stage of the compiler could refuse it. */
  passesFrontEnd?: boolean;
  /** The last release that is known to refuse it, if a later one may not. */
  confirmedUpTo?: Release;
  /** The C++ standard that allows it, as 20. */
  allowedFrom?: number;
}

/** Something that the vendor's front end refuses to compile, found while the C++ was still at hand. */
export interface Refusal extends Doubts {
  rule: "kernel-restriction" | "kernel-name" | "kernel-property" | "static-assertion" | "pipe-data-type" | "pipe-property";
  span: Span;
  message: string;
  /** The calls that lead to it, innermost first, or the other places that it concerns. */
  related: { at: Span; message: string }[];
}
