import { inLibrary } from "../../base/span";
import { type Context, inFrame, newFrame } from "../core/context";
import type { FunctionInstance } from "../core/model";
import { lastId } from "../core/scope";

const HARMLESS = new Set(["declval", "move", "forward", "swap", "size"]);

/** Absent where PipeLens cannot tell, since the prelude and lambdas do not say. */
function isNoexcept(cx: Context, { entity: { declaration, owner }, scope, parameters }: FunctionInstance): boolean | undefined {
  const { noexcept, name, span, result } = declaration;
  if (noexcept) return noexcept === true || cx.satisfied(noexcept, scope);
  if (lastId(name).startsWith("~")) return true;
  if (!inLibrary(span)) return owner?.closure ? undefined : false;
  const [first] = parameters;
  const moves = !result && parameters.length <= 1 && (!first || (first.type.kind === "reference" && first.type.rvalue));
  return moves || HARMLESS.has(lastId(name)) || undefined;
}

/** Whether nothing that `elaborate` calls may throw. */
export function cannotThrow(cx: Context, elaborate: () => void): boolean | undefined {
  const frame = { ...newFrame("unevaluated"), invoked: [] };
  inFrame(cx, frame, elaborate);
  const answers = frame.invoked.map((instance) => isNoexcept(cx, instance));
  if (answers.includes(false) || frame.out.some(({ kind }) => kind === "exit")) return false;
  return answers.includes(undefined) ? undefined : true;
}
