import type { SourceText, UnitFlags } from "../../preprocess/unit";
import { nearestFirst } from "../files/paths";
import type { UnitInspector } from "./inspector";
import { outlineOf } from "./outline";
import { type Symbols, symbolsOf } from "./symbols";

/** The symbols of the units chosen so far. */
class LinkedSet {
  readonly units: UnitFlags[] = [];
  readonly files = new Map<string, SourceText>();
  private readonly tables: Symbols[] = [];

  constructor(private readonly inspector: UnitInspector) {}

  add(unit: UnitFlags): void {
    this.units.push(unit);
    for (const { source, identity } of this.inspector.reach(unit)) {
      if (!this.files.has(identity)) this.tables.push(symbolsOf(source));
      this.files.set(identity, source);
    }
  }

  /** Whether the program calls this function and has no body for it. A qualifier is a class or a namespace. */
  lacks(name: string): boolean {
    const isWanted = (part: string): boolean => this.has("declared", part) && this.has("used", part);
    return name.split("::").some(isWanted) && !this.has("defined", name);
  }

  /** Whether this is another version of a file that is in the program. A few equal names may be overloads. */
  clashesWith(defined: readonly string[]): boolean {
    return defined.filter((name) => this.has("defined", name)).length * 2 > defined.length;
  }

  private has(table: keyof Symbols, name: string): boolean {
    return this.tables.some((symbols) => symbols[table].has(name));
  }
}

/**
 * Guesses which of `others`, units without `main`, link with each group that has one: those that define a function
 * which it calls, nearest first. Returns the groups with these added.
 */
export function guessLinks(groups: readonly UnitFlags[][], others: readonly UnitFlags[], inspector: UnitInspector): UnitFlags[][] {
  if (others.length === 0) return [...groups];
  const candidates = others.map((unit) => {
    const [own] = inspector.reach(unit);
    return { unit, defined: own ? [...symbolsOf(own.source).defined] : [] };
  });
  const taken = new Set<UnitFlags>();
  const programs = groups.map((group) => {
    const program = new LinkedSet(inspector);
    for (const unit of group) program.add(unit);
    const rest = nearestFirst(group[0].path, candidates, ({ unit }) => unit.path);
    for (;;) {
      const next = rest.findIndex(({ defined }) => defined.some((name) => program.lacks(name)) && !program.clashesWith(defined));
      if (next < 0) return program;
      const [{ unit }] = rest.splice(next, 1);
      program.add(unit);
      taken.add(unit);
    }
  });
  // Nothing calls a file of autorun kernels: it belongs to the one program whose pipes it uses.
  for (const { unit, defined } of candidates) {
    if (taken.has(unit)) continue;
    const [own, ...headers] = inspector.reach(unit);
    if (!own || !/autorun/i.test(own.source.text)) continue;
    const pipeHeaders = headers.filter(({ source }) => outlineOf(source).declaresPipes);
    const users = programs.filter((program) => pipeHeaders.some(({ identity }) => program.files.has(identity)));
    if (users.length === 1 && !users[0].clashesWith(defined)) users[0].add(unit);
  }
  return programs.map((program) => program.units);
}
