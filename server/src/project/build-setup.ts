import path from "node:path";
import type { Checkpoint } from "../base/cancellation";
import { groupBy } from "../base/collections";
import type { UnitFlags } from "../preprocess/unit";
import { buildsFor } from "./build/finder";
import type { Build, BuildVariables } from "./build/model";
import { chooseVariants } from "./build/variants";
import { requestedTarget } from "./configuration";
import type { Draft, Drafter } from "./drafts";
import type { FileStore } from "./files/store";
import { type BuildOptions, TARGETS } from "./model";
import { findProjectFile, mergeSettings, type ProjectFile, settingsLayers } from "./project-file";
import type { UnitInspector } from "./sources/inspector";
import type { Survey } from "./survey";

export interface Request {
  store: FileStore;
  inspector: UnitInspector;
  options: BuildOptions;
  ruleIds: readonly string[] | undefined;
  /** The folder that searches stay within. */
  root: string;
  /** False for files named on the command line, which get no flags but the user's. */
  discovers: boolean;
  checkpoint: Checkpoint;
}

/** The build files as the user's options and the project files configure them, and the programs that they then give. */
export class BuildSetup {
  /** By the folders that were asked about. */
  readonly projectFiles = new Map<string, ProjectFile>();
  private readonly store: FileStore;

  constructor(
    private readonly request: Request,
    private readonly drafter: Drafter,
  ) {
    this.store = request.store;
  }

  projectFile(file: string): ProjectFile {
    const folder = path.isAbsolute(file) ? path.dirname(file) : this.request.root;
    let found = this.projectFiles.get(folder);
    if (!found) this.projectFiles.set(folder, (found = findProjectFile(this.store, folder, this.request.ruleIds)));
    return found;
  }

  layers(file: string, design?: string): BuildOptions[] {
    return [...settingsLayers(this.projectFile(file), file, design), this.request.options];
  }

  projectVariables(file: string, buildTarget?: string): BuildVariables {
    return mergeSettings(settingsLayers(this.projectFile(file), file, buildTarget)).set ?? {};
  }

  builds(folder: string, variables = this.request.options.set): Build[] {
    if (!this.request.discovers) return [];
    const { compileCommands } = this.request.options;
    const database = compileCommands ? path.resolve(compileCommands) : undefined;
    const variablesIn = (at: string): BuildVariables => this.projectVariables(path.join(at, "CMakeLists.txt"));
    return buildsFor(this.store, folder, { database, variables, variablesIn });
  }

  /** The programs that build files give for the wanted units, and the identity of every such unit that any variant compiles. */
  built(folders: readonly string[], isWanted: (unit: UnitFlags) => boolean, survey?: Survey): { drafts: Draft[]; listed: string[] } {
    const { drafts, listed } = this.builtWith(folders, isWanted, this.request.options.set, survey);
    return { drafts: drafts.flatMap((draft) => this.withOwnVariables(draft)), listed };
  }

  isFile(unit: UnitFlags, file: string): boolean {
    const hasItsName = path.basename(unit.path).toLowerCase() === path.basename(this.store.identity(file)).toLowerCase();
    return unit.path === file || (hasItsName && this.store.identity(unit.path) === this.store.identity(file));
  }

  /** The project file may give one design other variables than the rest of its build, which is then read again for it. */
  private withOwnVariables(draft: Draft): Draft[] {
    const entry = draft.units[0].path;
    const own = this.projectVariables(entry, draft.name);
    if (!draft.buildFile || JSON.stringify(own) === JSON.stringify(this.projectVariables(draft.buildFile))) return [draft];
    const variables = { ...own, ...this.request.options.set };
    const { drafts } = this.builtWith([path.dirname(entry)], (unit) => this.isFile(unit, entry), variables);
    const again = drafts.find(({ name }) => name === draft.name) ?? drafts.find(({ units }) => units[0].path === entry);
    return again ? [{ ...again, variables }] : [];
  }

  private builtWith(
    folders: readonly string[],
    isWanted: (unit: UnitFlags) => boolean,
    variables: BuildVariables | undefined,
    survey?: Survey,
  ): { drafts: Draft[]; listed: string[] } {
    const builds = new Set<Build>();
    for (const folder of folders) {
      this.request.checkpoint();
      for (const build of this.builds(folder, variables)) builds.add(build);
    }
    // Databases count together, since each target may have a build folder of its own. They outrank CMake, and CMake outranks Make.
    const ofKind = (kind: Build["kind"]): Build[] => [...builds].filter((build) => build.kind === kind);
    // The Makefiles of an outer folder outrank those that they call.
    const makefiles = groupBy(ofKind("make"), (build) => build.file.split(path.sep).length);
    const tiers = [ofKind("database"), ofKind("cmake"), ...[...makefiles].sort(([a], [b]) => a - b).map(([, tier]) => tier)];
    const drafts: Draft[] = [];
    const listed = new Set<string>();
    for (const tier of tiers) {
      const found = tier.flatMap((build) => this.drafter.fromBuild(survey?.narrowed(build) ?? build, isWanted));
      const fresh = found.filter((draft) => !listed.has(this.store.identity(draft.units[0].path)));
      for (const draft of fresh) for (const unit of draft.units) listed.add(this.store.identity(unit.path));
      for (const target of TARGETS) {
        const asking = fresh.filter((draft) => (requestedTarget(this.layers(draft.units[0].path)) ?? "hardware") === target);
        for (const draft of chooseVariants(asking, target)) drafts.push(draft);
      }
    }
    return { drafts, listed: [...listed] };
  }
}
