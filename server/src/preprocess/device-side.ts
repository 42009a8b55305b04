// The vendor's compiler reads a file twice, and defines a macro for the device's pass only. PipeLens reads it once,
// and is told for each conditional on that macro whose side to take.
import type { TextRange } from "../base/offsets";

export const DEVICE_MACRO = "__SYCL_DEVICE_ONLY__";

/** The macro that makes the conditional on this line take the device's side. Being a macro, it keeps the caches of the two apart. */
export function deviceSideMacro(file: string, lineStart: number): string {
  return `__device_side_${lineStart}_${file.replace(/\W/g, (character) => `_${character.charCodeAt(0)}`)}`;
}

export function lineStartOf(text: string, { start }: Pick<TextRange, "start">): number {
  return Math.max(text.lastIndexOf("\n", start), text.lastIndexOf("\r", start)) + 1;
}
