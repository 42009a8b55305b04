// A cache that is no `Memo` does not repeat its findings. So whatever is no longer found outside the edit causes a fresh start.
import { inLibrary, type Span } from "../../base/span";
import type { Program } from "../../ir/program";
import type { Context } from "../core/context";
import { distinctProblems, type Found } from "../core/findings";
import type { Impact } from "./impact";

const spansOf = (items: Iterable<{ span: Span }>): Span[] => Array.from(items, ({ span }) => span);

/** Where each kind of finding stands. A new kind does not compile until it has its row. */
const PLACES: { [Kind in keyof Found]: (found: Found) => readonly Span[] } = {
  startup: ({ startup }) => spansOf(startup),
  startupOwners: ({ startupOwners }) => [...startupOwners.values()],
  attributeSites: ({ attributeSites }) => spansOf(attributeSites),
  refusals: ({ refusals }) => spansOf(refusals),
  assertingClasses: ({ assertingClasses }) => spansOf(assertingClasses),
  problems: (found) => spansOf(distinctProblems(found)),
  pipes: ({ pipes }) => Array.from(pipes.values(), ({ pipe }) => pipe.span),
  aliases: ({ aliases }) => [...aliases.values()].flat().map(({ declaration }) => declaration.span),
  // Only the user's text can be offered for an edit.
  mentions: ({ mentions }) => spansOf([...mentions.values()].flat()).filter((span) => !inLibrary(span)),
  undefinedFunctions: ({ undefinedFunctions }) => spansOf(undefinedFunctions.keys()),
  globalsAtRisk: ({ globalsAtRisk }) => spansOf(globalsAtRisk),
  // The round that noted one has made the layout, which is kept.
  pendingLayouts: () => [],
  captures: ({ captures }) => captures,
};

export function hasLostAny(earlier: Found, impact: Impact, cx: Context, { routines }: Program): boolean {
  const hasLost = (placesOf: (found: Found) => readonly Span[]): boolean => {
    const places = new Set(placesOf(cx.found));
    return placesOf(earlier).some((span) => !places.has(span) && !impact.covers(span));
  };
  return (
    Object.values(PLACES).some(hasLost) ||
    routines.some((routine) => (cx.definitions.get(routine)?.firstUse?.round ?? cx.round) !== cx.round)
  );
}
