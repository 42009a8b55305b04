import path from "node:path";
import type { UnitFlags } from "../preprocess/unit";
import { backendFlagsOf, type BackendFlags } from "./build/backend-flags";
import type { Build, BuildVariables } from "./build/model";
import type { BuildProblem } from "./build/skips";
import { flavourOf, type Variant } from "./build/variants";
import { nearestFirst } from "./files/paths";
import type { UnitInspector } from "./sources/inspector";
import { guessLinks } from "./sources/linker";

/** Units of other targets that are considered where a build does not record its links. */
const MOST_LINK_CANDIDATES = 300;

/** A program as a build file gives it, before the user's options are applied. */
export interface Draft extends Variant {
  problems: BuildProblem[];
  buildFile?: string;
  backend?: BackendFlags;
  /** What its build was read with, if the project file gives it variables of its own. */
  variables?: BuildVariables;
}

/** Tells which units hold `main` and which link together, seeing them with the flags that they will be analysed with. */
export class Drafter {
  constructor(
    private readonly inspector: UnitInspector,
    private readonly complete: (unit: UnitFlags) => UnitFlags,
  ) {}

  hasMain(unit: UnitFlags): boolean {
    return this.inspector.hasMain(this.complete(unit));
  }

  /** Adds to each group those of `others` that it needs. */
  link(groups: readonly UnitFlags[][], others: readonly UnitFlags[]): UnitFlags[][] {
    const originals = new Map<UnitFlags, UnitFlags>();
    const see = (unit: UnitFlags): UnitFlags => {
      const completed = this.complete(unit);
      originals.set(completed, unit);
      return completed;
    };
    const linked = guessLinks(
      groups.map((group) => group.map(see)),
      others.map(see),
      this.inspector,
    );
    return linked.map((units) => units.map((unit) => originals.get(unit) ?? unit));
  }

  /** Units that nothing ties together: each `main` takes what it needs, and each of the rest stands alone. */
  separate(units: readonly UnitFlags[]): Draft[] {
    const mains = new Set(units.filter((unit) => this.hasMain(unit)));
    const others = units.filter((unit) => !mains.has(unit));
    const groups = this.link(
      [...mains].map((main) => [main]),
      others,
    );
    const taken = new Set(groups.flat());
    return [...groups, ...others.filter((unit) => !taken.has(unit)).map((unit) => [unit])].map((group) =>
      this.loose(group, mains.has(group[0])),
    );
  }

  /** Units that are known to belong together are one program, unless several have `main`. */
  together(given: readonly UnitFlags[]): Draft[] {
    const seen = new Set<string>();
    const units = given.filter((unit) => !seen.has(unit.path) && seen.add(unit.path));
    const mains = units.filter((unit) => this.hasMain(unit));
    if (mains.length > 1) return this.separate(units);
    return units.length === 0 ? [] : [this.loose([...new Set([...mains, ...units])], mains.length > 0)];
  }

  /** The programs of those targets of a build that `isWanted` accepts a unit of. */
  fromBuild(build: Build, isWanted: (unit: UnitFlags) => boolean): Draft[] {
    const wanted = build.targets.filter((target) => target.units.some(isWanted));
    const drafts = new Map(wanted.map((target) => [target, this.together(target.units)]));
    const unlinked = wanted.find((target) => !target.linked);
    if (unlinked) {
      const others = build.targets.filter((target) => !target.linked && !drafts.has(target));
      let room = MOST_LINK_CANDIDATES;
      for (const target of nearestFirst(unlinked.units[0].path, others, ({ units }) => units[0].path)) {
        if (room <= 0) break;
        room -= target.units.length;
        drafts.set(target, this.together(target.units));
      }
    }
    const all = [...drafts].flatMap(([target, ofTarget]) =>
      ofTarget.map((draft) => ({
        ...draft,
        name: ofTarget.length > 1 ? draft.name : target.name,
        flavour: flavourOf(target),
        problems: target.problems ?? [],
        buildFile: build.file,
        backend: backendFlagsOf(target.options),
        linked: target.linked,
      })),
    );
    const libraries = all.filter((draft) => !draft.linked && !draft.hasMain);
    // A main that is itself of no interest matters only as the user of a library that is.
    const isAnyWanted = (draft: Draft): boolean => draft.units.some(isWanted);
    const linksAll = libraries.some(isAnyWanted);
    for (const draft of all) {
      if (draft.linked || !draft.hasMain || !(linksAll || isAnyWanted(draft))) continue;
      const alikeFirst = libraries.toSorted((a, b) => Number(b.flavour === draft.flavour) - Number(a.flavour === draft.flavour));
      [draft.units] = this.link(
        [draft.units],
        alikeFirst.flatMap((library) => library.units),
      );
    }
    const linkedIn = new Set(all.flatMap((draft) => (draft.hasMain ? draft.units.map((unit) => unit.path) : [])));
    return all.filter(
      (draft) => isAnyWanted(draft) && (draft.linked || draft.hasMain || !draft.units.some((unit) => linkedIn.has(unit.path))),
    );
  }

  private loose(units: UnitFlags[], hasMain: boolean): Draft {
    return { name: path.parse(units[0].path).name, units, hasMain, flavour: "other", problems: [] };
  }
}
