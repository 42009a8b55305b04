// Where a statement stands in the user's code, and how execution gets there.
import { distinctByPlace, inLibrary, isSameSpan, type Span } from "../base/span";
import type { CallChain } from "../ir/code";

export interface Site {
  span: Span;
  via?: CallChain;
}

const MAX_CHAIN_NOTES = 8;
const LONGEST_CALLEE = 48;

/** The statement's own span or, if that lies in the prelude, that of the nearest call in the user's code. */
export function userSpan(span: Span, via?: CallChain): Span {
  if (!inLibrary(span)) return span;
  for (let call = via; call; call = call.caller) if (!inLibrary(call.span)) return call.span;
  return span;
}

export function userSpanOf(site: Site): Span {
  return userSpan(site.span, site.via);
}

/** A note stands at the call, which shows the template arguments as the user wrote them. */
function briefName(name: string): string {
  return name.length <= LONGEST_CALLEE ? name : withoutArguments(name);
}

function withoutArguments(name: string): string {
  const shorter = name.replace(/<[^<>]*>/g, "");
  return shorter === name ? name : withoutArguments(shorter);
}

/** The user's calls that lead to a statement, innermost first, as related locations. */
export function chainNotes(span: Span, via?: CallChain): { at: Span; message: string }[] {
  const own = userSpan(span, via);
  const calls: CallChain[] = [];
  for (let call = via; call; call = call.caller)
    if (!call.callee.library && !inLibrary(call.span) && !isSameSpan(call.span, own)) calls.push(call);
  const notes = distinctByPlace(calls, (call) => call.span).map((call) => ({
    at: call.span,
    message: `${briefName(call.callee.name)} is called here`,
  }));
  // The outermost call tells instances apart best.
  return notes.length > MAX_CHAIN_NOTES ? [...notes.slice(0, MAX_CHAIN_NOTES - 1), notes[notes.length - 1]] : notes;
}

/** The chain of a statement that had `inner` already, once its function is called through `outer`. */
export function joinChains(inner: CallChain | undefined, outer: CallChain | undefined): CallChain | undefined {
  if (!inner || !outer) return inner ?? outer;
  return { callee: inner.callee, span: inner.span, caller: joinChains(inner.caller, outer) };
}
