import type { SpanOrRange } from "./span";

/** Something that the analysis had to skip. Each becomes an `analysis-incomplete` note. */
export interface Problem {
  kind: "missing-header" | "syntax" | "unsupported" | "limit" | "project";
  /** Names the cause, and what was skipped. */
  message: string;
  span: SpanOrRange;
  /** The skipped part may launch a kernel or call a pipe, so no verdict may rest on one being absent. */
  hidesDesign: boolean;
  /** A bracket has no partner, so the nesting of its whole file is a guess. */
  unbalanced?: boolean;
  /** The real build ends here with an error, as at an `#error`. */
  stopsBuild?: boolean;
  /** A budget or another gate of the project file was lost, so `check` must not pass. */
  disablesGate?: boolean;
}
