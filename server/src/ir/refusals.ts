import type { Span } from "../base/span";

/** Something that the vendor's front end refuses to compile, found while the C++ was still at hand. */
export interface Refusal {
  rule: "kernel-restriction" | "kernel-name" | "kernel-property" | "static-assertion" | "pipe-data-type" | "pipe-property";
  span: Span;
  message: string;
  /** The calls that lead to it, innermost first, or the other places that it concerns. */
  related: { at: Span; message: string }[];
  /** It could be untrue if a file, a header or a flag is missing. */
  needsWholeProgram?: boolean;
  /** The standard forbids it, but only a later stage of the compiler could refuse it. */
  passesFrontEnd?: boolean;
}
