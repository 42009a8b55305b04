import type { Statement } from "../../ir/code";
import { forEachStatement } from "../../ir/walk";

/** In statements, at any depth. */
export function sizeOf(statements: Statement[]): number {
  let size = 0;
  forEachStatement(statements, () => size++);
  return size;
}
