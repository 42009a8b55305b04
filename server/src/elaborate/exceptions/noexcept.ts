import { inLibrary } from "../../base/span";
import { type Context, inFrame, newFrame } from "../core/context";
import type { FunctionInstance } from "../core/model";
import { lastId } from "../core/scope";
import { isDeclaredNoexcept } from "../templates/functions";

const HARMLESS = new Set(["declval", "move", "forward", "swap", "size"]);

/** Absent where PipeLens cannot tell, since the prelude does not say. */
function isNoexcept(cx: Context, instance: FunctionInstance): boolean | undefined {
  const { noexcept, name, span, result } = instance.entity.declaration;
  if (noexcept) return isDeclaredNoexcept(cx, instance);
  if (lastId(name).startsWith("~")) return true;
  if (!inLibrary(span)) return false;
  const { parameters } = instance;
  const [first] = parameters;
  const moves =
    (!result || lastId(name) === "operator=") &&
    parameters.length <= 1 &&
    (!first || (first.type.kind === "reference" && first.type.rvalue));
  return moves || HARMLESS.has(lastId(name)) || undefined;
}

/** Whether nothing that `elaborate` calls may throw. */
export function cannotThrow(cx: Context, elaborate: () => void): boolean | undefined {
  const frame = { ...newFrame("unevaluated"), invoked: [] };
  inFrame(cx, frame, elaborate);
  const answers = frame.invoked.map((instance) => isNoexcept(cx, instance));
  if (answers.includes(false) || frame.out.some(({ kind }) => kind === "exit" || kind === "callIndirect")) return false;
  return answers.includes(undefined) ? undefined : true;
}
