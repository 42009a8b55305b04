// A recursive tuple's `get<n>` is n accessors that each return the next one's result. Inlined one by one, each would hold a
// path as long as its depth, so the long ones keep their call, and the path is put together only where it is used.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Routine, Statement } from "../../ir/code";
import { inline, type Inlined, substituted } from "./inline";

type Call = Extract<Statement, { kind: "call" }>;

const LONG_PATH = 8;

const keptCalls = new WeakSet<Statement>();
/** By the forwarder's body, in terms of its parameters. */
const results = new WeakMap<Statement[], Expression | undefined>();

/** The kept call whose result is all that the function returns. */
function forwardedCall({ body, attributes }: Routine): Call | undefined {
  if (body.length !== 2 || attributes.length > 0) return undefined;
  const call = body[0];
  const last = body[1];
  if (call.kind !== "call" || last.kind !== "return" || last.value?.kind !== "load" || !keptCalls.has(call)) return undefined;
  return last.value.place.kind === "variable" && last.value.place.variable === call.result ? call : undefined;
}

export function isLongAccessor(routine: Routine): boolean {
  const only = routine.body.length === 1 ? routine.body[0] : undefined;
  if (only?.kind !== "return" || only.value?.kind !== "address") return forwardedCall(routine) !== undefined;
  let length = 0;
  for (let at = only.value.place; at.kind === "field"; at = at.base) length++;
  return length >= LONG_PATH;
}

/** Marks the call of a long accessor that could have been inlined. */
export function kept(call: Call): Call {
  keptCalls.add(call);
  return call;
}

function resultOf(first: Call): Expression | undefined {
  let { callee, arguments: operands, span } = first;
  for (let call = forwardedCall(callee); call; call = forwardedCall(callee)) {
    const passed = substituted(call.arguments, callee, operands, span);
    if (!passed) return undefined;
    operands = passed;
    callee = call.callee;
    if (!inLibrary(call.span)) span = call.span;
  }
  return inline(callee, operands, span)?.value;
}

/** Like `inline`, which it falls back on, but it also sees through kept calls. */
export function inlineThrough(routine: Routine, operands: Expression[], span: Span): Inlined | undefined {
  const call = forwardedCall(routine);
  if (!call) return inline(routine, operands, span);
  if (!results.has(routine.body)) results.set(routine.body, resultOf(call));
  const result = results.get(routine.body);
  const values = result && substituted([result], routine, operands, span);
  return values && { value: values[0] };
}
