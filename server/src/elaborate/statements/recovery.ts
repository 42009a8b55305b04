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
    const cause =
      error instanceof LimitExceeded
        ? error.message
        : isLimit
          ? limitReached("templateDepth")
          : `PipeLens did not understand this (${error instanceof Error || error instanceof Failure ? error.message : "no cause given"})`;
    if (!isLimit && error instanceof Error) cx.onUnknown?.(error.stack ?? error.message, span);
    skipDesign(cx, isLimit ? "limit" : "unsupported", `${cause}, so it is left out.`, span);
  }
}
