// Which parts of which locals hold something made from the value of a failed read.
import type { Statement, Variable } from "../../ir/code";

/** The statements that carried the value here, the latest first. */
export interface Trail {
  statement: Statement;
  previous?: Trail;
}

/** `parts` override `all`; a part that is present and empty is clean. Never changed in place. */
export interface Taint {
  all?: Trail;
  parts?: ReadonlyMap<number, Taint>;
}

export const CLEAN: Taint = {};

export function trailOf(taint: Taint): Trail | undefined {
  if (taint.all) return taint.all;
  for (const part of taint.parts?.values() ?? []) {
    const trail = trailOf(part);
    if (trail) return trail;
  }
  return undefined;
}

export function taintedBy(trail: Trail | undefined): Taint {
  return trail ? { all: trail } : CLEAN;
}

/** The same taint, once a statement has passed it on. */
export function passedOn(taint: Taint, statement: Statement): Taint {
  if (taint === CLEAN) return taint;
  const parts = taint.parts && new Map([...taint.parts].map(([index, part]) => [index, passedOn(part, statement)]));
  return { all: taint.all && { statement, previous: taint.all }, parts };
}

function partOf(taint: Taint, index: number): Taint {
  return taint.parts?.get(index) ?? taintedBy(taint.all);
}

function withPart(taint: Taint, path: number[], depth: number, part: Taint): Taint {
  if (depth === path.length) return part;
  const before = partOf(taint, path[depth]);
  const after = withPart(before, path, depth + 1, part);
  if (after === before) return taint;
  const parts = new Map(taint.parts).set(path[depth], after);
  if (after === CLEAN && !taint.all) parts.delete(path[depth]);
  return parts.size > 0 ? { all: taint.all, parts } : CLEAN;
}

/** Gives `a` itself if `b` adds nothing. */
function union(a: Taint, b: Taint): Taint {
  if (a === b || b === CLEAN) return a;
  let grew = !a.all && b.all !== undefined;
  const parts = new Map<number, Taint>();
  for (const index of new Set([...(a.parts?.keys() ?? []), ...(b.parts?.keys() ?? [])])) {
    const own = partOf(a, index);
    parts.set(index, union(own, partOf(b, index)));
    grew ||= parts.get(index) !== own;
  }
  return grew ? { all: a.all ?? b.all, parts } : a;
}

export class Taints {
  constructor(private readonly variables = new Map<Variable, Taint>()) {}

  get size(): number {
    return this.variables.size;
  }

  copy(): Taints {
    return new Taints(new Map(this.variables));
  }

  /** Answers whether anything was added. */
  join(other: Taints): boolean {
    let grew = false;
    for (const [variable, taint] of other.variables) {
      const own = this.variables.get(variable) ?? CLEAN;
      const joined = union(own, taint);
      if (joined === own) continue;
      this.variables.set(variable, joined);
      grew = true;
    }
    return grew;
  }

  keepOnly(isLive: (variable: Variable) => boolean): void {
    for (const variable of this.variables.keys()) if (!isLive(variable)) this.variables.delete(variable);
  }

  get(variable: Variable, path: number[]): Taint {
    return path.reduce(partOf, this.variables.get(variable) ?? CLEAN);
  }

  set(variable: Variable, path: number[], taint: Taint): void {
    const whole = withPart(this.variables.get(variable) ?? CLEAN, path, 0, taint);
    if (whole === CLEAN) this.variables.delete(variable);
    else this.variables.set(variable, whole);
  }
}
