// Host and kernels are read in one pass, as the host's. This finds the conditionals that hide pipe calls from that pass.
import type { Directive, Item } from "./lexer";
import type { PpToken } from "./token";

export const DEVICE_MACRO = "__SYCL_DEVICE_ONLY__";

function callsPipe(tokens: readonly PpToken[]): boolean {
  return tokens.some(
    ({ text }, index) => (text === "read" || text === "write") && tokens[index - 1]?.text === "::" && tokens[index + 1]?.text === "(",
  );
}

/** For a conditional on the device macro, whose items start at `start`: its truth if only one side of it calls pipes. */
export function sideWithPipeCalls({ operands }: Directive, items: readonly Item[], start: number): boolean | undefined {
  if (!operands.some(({ text }) => text === DEVICE_MACRO)) return undefined;
  const sides = new Set<boolean>();
  let isFirst = true;
  for (let index = start, depth = 0; index < items.length && depth >= 0; index++) {
    const item = items[index];
    if (item.kind === "directive") {
      depth += item.name.startsWith("if") ? 1 : item.name === "endif" ? -1 : 0;
      if (depth === 0 && item.name.startsWith("el")) isFirst = false;
    }
    if (callsPipe(item.kind === "text" ? item.tokens : item.kind === "directive" ? item.operands : [])) sides.add(isFirst);
  }
  return sides.size === 1 ? sides.has(true) : undefined;
}
