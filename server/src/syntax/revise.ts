// Keeps the declarations of an earlier parse that an edit has left as they were, so that what was built on them stays valid.
import { isSameSpan, type Span } from "../base/span";
import type { Declaration } from "./ast";
import { Body } from "./body";
import { LazyBody } from "./lazy-body";
import { isUnnamedId } from "./lower/classes";
import { LazyTable } from "./lower/tables";

/** Walks two trees side by side. They match if they differ only within lazy bodies. */
class Comparison {
  readonly bodies: [LazyBody, LazyBody][] = [];
  sawUnnamed = false;
  /** Both readings of an ambiguity share their parts. */
  private readonly partners = new Map<object, object>();

  matches(old: unknown, next: unknown): boolean {
    if (typeof old === "string" && typeof next === "string" && isUnnamedId(old) && isUnnamedId(next)) return (this.sawUnnamed = true);
    if (typeof old !== "object" || typeof next !== "object" || !old || !next) return old === next;
    const partner = this.partners.get(old);
    if (partner) return partner === next;
    this.partners.set(old, next);
    if (old instanceof LazyBody) return next instanceof LazyBody && this.bodies.push([old, next]) > 0;
    if (old instanceof Body)
      return (
        next instanceof Body && this.matches([...old.identifiers()], [...next.identifiers()]) && this.matches(old.parse(), next.parse())
      );
    if (old instanceof LazyTable) return next instanceof LazyTable && old.equals(next) && this.matches(old.span, next.span);
    if ("file" in old) return "file" in next && isSameSpan(old as Span, next as Span);
    const keys = Object.keys(old) as (keyof object)[];
    return keys.length === Object.keys(next).length && keys.every((key) => key in next && this.matches(old[key], next[key]));
  }
}

/** Pairs declarations from the start of both lists, for as long as they match. */
function matchingRun(old: Declaration[], next: Declaration[]): Comparison[] {
  const run: Comparison[] = [];
  while (run.length < Math.min(old.length, next.length)) {
    const comparison = new Comparison();
    if (!comparison.matches(old[run.length], next[run.length])) break;
    run.push(comparison);
  }
  return run;
}

/** The id of an unnamed class tells where it stood at first, so a later parse of it or its like cannot join the earlier. */
function namesUnnamed(declarations: Declaration[]): boolean {
  const comparison = new Comparison();
  comparison.matches(declarations, declarations);
  return comparison.sawUnnamed;
}

/** Gives `next`, but with the declarations of `old` in place of those before and after the edit. These take its bodies. */
export function revise(old: Declaration[], next: Declaration[]): Declaration[] {
  const before = matchingRun(old, next);
  const after = matchingRun(old.slice(before.length).reverse(), next.slice(before.length).reverse());
  const [removed, added] = [old, next].map((list) => list.slice(before.length, list.length - after.length));
  const [was, is] = removed.length === 1 && added.length === 1 ? [removed[0], added[0]] : [];
  if (was?.kind === "namespace" && is?.kind === "namespace" && was.name === is.name)
    is.declarations = revise(was.declarations, is.declarations);
  else if (namesUnnamed(removed) || namesUnnamed(added)) return next;
  for (const { bodies } of [...before, ...after]) for (const [body, successor] of bodies) body.become(successor);
  return [...old.slice(0, before.length), ...added, ...old.slice(old.length - after.length)];
}
