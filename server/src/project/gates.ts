// What makes `check` fail, beyond its errors.

export const FAILING_LEVELS = ["error", "warning", "info"] as const;

export interface GateSettings {
  failOn?: (typeof FAILING_LEVELS)[number];
  requireVerdict?: boolean;
  /** The path of an earlier report. */
  baseline?: string;
  /** The percentage by which a kernel may be slower than in the baseline. */
  tolerance?: number;
}
