// Brings the declarations of an earlier parse up to date in place, so that what was built on them stays valid.
import type { MovableSpan, Span } from "../base/span";
import type { Declaration } from "./ast";
import { Body } from "./body";
import { LazyBody } from "./lazy-body";
import { isUnnamedId } from "./lower/classes";
import { LazyTable } from "./lower/tables";

/** Walks two trees side by side. They match if they differ only in positions and within lazy bodies. */
class Comparison {
  readonly spans: [MovableSpan, Span][] = [];
  readonly bodies: [LazyBody, LazyBody][] = [];
  /** Both readings of an ambiguity share their parts. */
  private readonly partners = new Map<object, object>();

  matches(old: unknown, next: unknown): boolean {
    if (typeof old === "string" && typeof next === "string") return old === next || (isUnnamedId(old) && isUnnamedId(next));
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
    if ("file" in old) return "file" in next && old.file === next.file && this.spans.push([old as MovableSpan, next as Span]) > 0;
    const keys = Object.keys(old) as (keyof object)[];
    return keys.length === Object.keys(next).length && keys.every((key) => key in next && this.matches(old[key], next[key]));
  }
}

/** False, with nothing changed, if the edit goes beyond the bodies of functions, comments and spacing. */
export function revise(old: Declaration[], next: Declaration[]): boolean {
  const comparison = new Comparison();
  if (!comparison.matches(old, next)) return false;
  for (const [span, { start, end }] of comparison.spans) Object.assign(span, { start, end });
  for (const [body, successor] of comparison.bodies) body.become(successor);
  return true;
}
