import type { TextRange } from "./offsets";
import type { SpanOrRange } from "./span";

/** A comment, in active code, that starts with `pipelens`. */
export interface DirectiveComment {
  /** Without the comment marks, trimmed: `pipelens: assume n = 4096`. */
  text: string;
  span: SpanOrRange;
  /** The whole line that the comment trails, or else the next line that holds code. */
  appliesTo: TextRange;
}

/** One of the settings of an `assume` comment, which gives the rate of a port. */
export function isPortSetting(setting: string): boolean {
  return /^(port-rate|back-pressure)\b/.test(setting);
}
