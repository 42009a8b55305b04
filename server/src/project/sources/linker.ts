import type { UnitFlags } from "../../preprocess/unit";
import { nearestFirst } from "../files/paths";
import type { UnitInspector } from "./inspector";
import { outlineOf } from "./outline";
import { symbolsOf } from "./symbols";

/** The symbols of the units chosen so far. */
class LinkedSet {
  readonly units: UnitFlags[] = [];
  readonly files = new Set<string>();
  private readonly declared = new Set<string>();
  private readonly defined = new Set<string>();
  private readonly used: Set<string>[] = [];

  constructor(private readonly inspector: UnitInspector) {}

  add(unit: UnitFlags): void {
    this.units.push(unit);
    for (const { source, identity } of this.inspector.reach(unit)) {
      if (this.files.has(identity)) continue;
      this.files.add(identity);
      const { declared, defined, used } = symbolsOf(source);
      for (const name of declared) this.declared.add(name);
      for (const name of defined) this.defined.add(name);
      this.used.push(used);
    }
  }

  /** Whether the program calls this function and has no body for it. A qualifier is a class or a namespace. */
  lacks(name: string): boolean {
    const isWanted = (part: string): boolean => this.declared.has(part) && this.used.some((words) => words.has(part));
    return name.split("::").some(isWanted) && !this.defined.has(name);
  }

  /** Whether this is another version of a file that is in the program. A few equal names may be overloads. */
  clashesWith(defined: readonly string[]): boolean {
    return defined.filter((name) => this.defined.has(name)).length * 2 > defined.length;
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
