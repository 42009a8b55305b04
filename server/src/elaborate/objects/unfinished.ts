// The parts that an exception has to destroy if it leaves an object unfinished.
import type { Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import type { Context } from "../core/context";
import type { Cleanup, CppType } from "../core/model";
import { waitingValues } from "../exceptions/sites";
import { needsDestroying, userDestructor } from "./properties";
import { snapshot } from "./values";

/** Runs `build`, which tells of each part that it finishes. */
export function whileBuilding(cx: Context, build: (finished: (part: Cleanup) => void) => void): void {
  const { temporaries } = cx.frame;
  const parts = new Set<Cleanup>();
  build((part) => {
    if (cx.frame.mode !== "code" || !needsDestroying(cx, part.type)) return;
    const cleanup = { ...part, onlyIfThrown: true };
    parts.add(cleanup);
    temporaries.push(cleanup);
  });
  if (parts.size > 0) temporaries.splice(0, temporaries.length, ...temporaries.filter((each) => !parts.has(each)));
}

/** Notes that the statement at `index` completes a value, if that is held in a temporary. */
export function noteWaiting(cx: Context, type: CppType, value: Expression, index: number): void {
  if (cx.frame.mode !== "code" || value.kind !== "load" || type.kind !== "class") return;
  const { place } = value;
  if (place.kind === "variable" && place.variable.storage === "temporary" && needsDestroying(cx, type))
    waitingValues.set(cx.frame.out[index], { place, type });
}

/** Makes an element or an argument, which then waits for those after it. */
export function waiting(cx: Context, type: CppType, span: Span, make: () => Expression): Expression {
  if (cx.frame.mode !== "code" || type.kind !== "class") return make();
  const before = cx.frame.out.length;
  const made = make();
  // The parts of an aggregate wait by themselves, unless it has a destructor of its own.
  const value = made.kind === "aggregate" && userDestructor(cx, type) && needsDestroying(cx, type) ? snapshot(cx, made, span) : made;
  if (cx.frame.out.length > before) noteWaiting(cx, type, value, cx.frame.out.length - 1);
  return value;
}
