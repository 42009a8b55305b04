// Keeps a failure to the statement or declaration in which it happens.
import { Cancelled } from "../../base/cancellation";
import { limitReached } from "../../base/limits";
import type { Span } from "../../base/span";
import { Failure, LimitExceeded, skipDesign, type Context } from "../core/context";

/** A limit on depth is reported where the recursion began, not at each level of it. */
function unwindsFurther(cx: Context, error: unknown): boolean {
  return (error instanceof LimitExceeded || error instanceof RangeError) && cx.depth > 1;
}

export function guarded(cx: Context, span: Span, action: () => void): void {
  const { frame } = cx;
  const emitted = frame.out.length;
  const pending = frame.cleanups.length;
  try {
    action();
  } catch (error) {
    if (error instanceof Cancelled || unwindsFurther(cx, error)) throw error;
    frame.out.length = emitted;
    frame.cleanups.length = pending;
    const isLimit = error instanceof LimitExceeded || (error instanceof RangeError && error.message.includes("call stack"));
    if (isLimit) {
      const cause = error instanceof LimitExceeded ? error.message : limitReached("templateDepth");
      return skipDesign(cx, "limit", `${cause}, so it is left out.`, span);
    }
    if (error instanceof Failure)
      return skipDesign(cx, "unsupported", `PipeLens did not understand this (${error.message}), so it is left out.`, span);
    if (error instanceof Error) cx.onUnknown?.(error.stack ?? error.message, span);
    const detail = (error instanceof Error ? error.message : String(error)).split("\n")[0].slice(0, 200);
    skipDesign(
      cx,
      "unsupported",
      `An internal error occurred in PipeLens (${detail}), so this is left out. The fault is not in your code.`,
      span,
    );
  }
}
