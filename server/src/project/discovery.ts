import path from "node:path";
import { withCommas } from "../base/english";
import type { Problem } from "../base/problem";
import type { UnitFlags } from "../preprocess/unit";
import { mentionsSycl, nearestUnit, unitsByPath } from "./build/lookup";
import { readsAny } from "./build/model";
import { targetOfMacro } from "./build/variants";
import { BuildSetup, type Request } from "./build-setup";
import { applyOptions, requestedTarget } from "./configuration";
import { type Draft, Drafter } from "./drafts";
import { isHeaderFile, isSourceFile, isWithin } from "./files/paths";
import type { FileStore } from "./files/store";
import { walk } from "./files/tree";
import { type BuildOptions, type ProgramSpec, RefusedInput, type Target } from "./model";
import { mergeSettings, settingsLayers, unusedSections } from "./project-file";
import { Surroundings } from "./sources/surroundings";
import { FEW_UNITS, Survey } from "./survey";

const FOLDERS_CHECKED = 100_000;

/** Answers one question about which programs there are. */
export class Discovery {
  private readonly store: FileStore;
  private readonly drafter: Drafter;
  private readonly surroundings: Surroundings;
  private readonly setup: BuildSetup;

  constructor(private readonly request: Request) {
    this.store = request.store;
    this.surroundings = new Surroundings(request.store, request.root, request.checkpoint);
    this.drafter = new Drafter(request.inspector, (unit) => this.complete(unit));
    this.setup = new BuildSetup(request, this.drafter);
  }

  ofFiles(files: readonly string[]): ProgramSpec[] {
    const units = files.map((file) => this.unlisted(file));
    const included = this.includedBy(units);
    const own = units.filter((unit) => !included.has(this.store.identity(unit.path)));
    return this.drafter.together(own.length > 0 ? own : units.slice(0, 1)).map((draft) => this.finish(draft));
  }

  ofFolder(): ProgramSpec[] {
    const { root, checkpoint, inspector } = this.request;
    const tree = walk(this.store, root, FOLDERS_CHECKED, checkpoint);
    if (!tree.complete) throw new RefusedInput(`${root} has more than ${withCommas(FOLDERS_CHECKED)} folders. Name a part of it.`);
    const survey = this.survey(tree.files);
    const sources = this.distinct(tree.files.filter((file) => isSourceFile(file) && survey.matters(file)));
    const realRoot = this.store.identity(root);
    const isInside = (unit: UnitFlags): boolean => isWithin(root, unit.path) || isWithin(realRoot, this.store.identity(unit.path));
    const built = this.setup.built(survey.folders, (unit) => survey.matters(unit.path) && isInside(unit), survey);
    built.drafts = built.drafts.map((draft) => survey.trimmed(draft));
    const listed = new Set(built.listed);
    const rest = sources.filter((file) => !listed.has(this.store.identity(file))).map((file) => this.unlisted(file));
    const included = rest.length > 0 ? this.includedBy([...built.drafts.flatMap((draft) => draft.units), ...rest]) : listed;
    const drafts = [
      ...built.drafts,
      ...this.arrange(
        rest.filter((unit) => !included.has(this.store.identity(unit.path))),
        built.drafts,
      ).map((draft) => survey.trimmed(draft)),
    ];
    const usesSycl = (program: ProgramSpec): boolean => program.units.some((unit) => inspector.usesSycl(unit));
    const programs = drafts.map((draft) => this.finish(draft)).filter(usesSycl);
    for (const file of new Set(this.setup.projectFiles.values()))
      programs[0]?.problems.push(...unusedSections(this.store, file, programs).filter(({ span }) => isWithin(root, span.file)));
    if (programs.length > 0) return programs;
    // A library of headers.
    const headers = this.distinct(tree.files.filter((file) => isHeaderFile(file) && survey.mayUseSycl(file))).map((file) =>
      this.unlisted(file),
    );
    const inner = this.includedBy(headers);
    const outermost = headers.filter((unit) => !inner.has(this.store.identity(unit.path)));
    return outermost.flatMap((unit) => this.ofFiles([unit.path])).filter(usesSycl);
  }

  ofFile(file: string): ProgramSpec[] {
    const identity = this.store.identity(file);
    if (isSourceFile(file) && !this.mayConcernSycl(file)) return this.ofFiles([file]);
    const built = isHeaderFile(file) ? [] : this.ofBuiltSource(file);
    if (built.length > 0) return built;
    const unit = this.unlisted(file);
    if (this.drafter.hasMain(unit)) return this.withNeighbours(unit).map((draft) => this.finish(draft));
    const includers = this.surroundings
      .includersOf(file, (source) => this.mayInclude(source, identity))
      .filter((source) => this.mayConcernSycl(source));
    const drafts = new Map(
      includers.flatMap((source) => this.ofSource(source)).map((draft) => [`${draft.name} ${draft.units[0].path}`, draft]),
    );
    const programs = [...drafts.values()].map((draft) => this.finish(this.trimmed(draft)));
    const holding = programs.filter((program) => program.units.some((each) => this.request.inspector.includes(each, identity)));
    if (holding.length > 0) return holding;
    return (isHeaderFile(file) ? this.drafter.together([unit]) : this.withNeighbours(unit)).map((draft) => this.finish(draft));
  }

  /** The programs that a build makes of a source. */
  ofBuiltSource(file: string): ProgramSpec[] {
    return this.setup
      .built([path.dirname(file)], (unit) => this.setup.isFile(unit, file))
      .drafts.map((draft) => this.finish(this.trimmed(draft)));
  }

  private survey(files: readonly string[]): Survey {
    const optionsIn = (folder: string): BuildOptions[] => {
      const { settings, sections } = this.setup.projectFile(path.join(folder, "pipelens.json"));
      return [settings, ...sections.map((section) => section.settings), this.request.options];
    };
    return new Survey({ ...this.request, buildsIn: (folder) => this.setup.builds(folder), optionsIn }, files);
  }

  /** For one file's program, the tree is surveyed only if the program is large. */
  private trimmed(draft: Draft): Draft {
    const { root, checkpoint, options } = this.request;
    if (draft.units.length <= FEW_UNITS) return draft;
    const survey = (): Survey => this.survey(walk(this.store, root, FOLDERS_CHECKED, checkpoint).files);
    return this.store.cached(`survey ${root} ${JSON.stringify(options)}`, survey).trimmed(draft);
  }

  /** Spares ordinary C++ the search for the rest of its program. */
  private mayConcernSycl(file: string): boolean {
    const holders = this.setup.builds(path.dirname(file)).filter((build) => unitsByPath(build).has(file));
    return (
      holders.some((build) => build.kind !== "database" || mentionsSycl(build)) ||
      [...this.builtUnits(file), this.unlisted(file)].some((unit) => this.request.inspector.usesSycl(this.complete(unit))) ||
      this.surroundings.hasSyclNear(file)
    );
  }

  private ofSource(file: string): Draft[] {
    const { drafts } = this.setup.built([path.dirname(file)], (unit) => this.setup.isFile(unit, file));
    return drafts.length > 0 ? drafts : this.withNeighbours(this.unlisted(file));
  }

  /** Programs for units that no target builds. Each may also need units that some target does build. */
  private arrange(units: readonly UnitFlags[], built: readonly Draft[]): Draft[] {
    const drafts = this.drafter.separate(units);
    const withMain = drafts.filter((draft) => draft.hasMain);
    const shared = new Map(built.flatMap((draft) => draft.units.slice(Number(draft.hasMain))).map((unit) => [unit.path, unit]));
    const linked = this.drafter.link(
      withMain.map((draft) => draft.units),
      [...shared.values()],
    );
    withMain.forEach((draft, index) => (draft.units = linked[index]));
    return drafts;
  }

  /** The programs that hold a source which no target builds, made from the sources around it. */
  private withNeighbours(unit: UnitFlags): Draft[] {
    const { store, request } = this;
    if (!request.discovers) return this.drafter.together([unit]);
    // Another main counts only if it may need this file, and no build says what it needs.
    const isMain = this.drafter.hasMain(unit);
    const others = this.distinct([unit.path, ...this.surroundings.sourcesNear(unit.path)])
      .slice(1)
      .map((file) => this.unlisted(file))
      .filter((other) => !this.drafter.hasMain(other) || (!isMain && this.builtUnits(other.path).length === 0));
    const included = others.length > 0 ? this.includedBy([unit]) : new Set<string>();
    const drafts = this.drafter.separate([unit, ...others.filter((other) => !included.has(store.identity(other.path)))]);
    return drafts.filter((draft) => draft.units.includes(unit));
  }

  /** Whether a source may include the file, with any of the flags that it is built with. */
  private mayInclude(source: string, identity: string): boolean {
    const built = this.builtUnits(source);
    return (built.length > 0 ? built : [this.unlisted(source)]).some((unit) =>
      this.request.inspector.mayInclude(this.complete(unit), identity),
    );
  }

  private builtUnits(file: string): UnitFlags[] {
    return this.setup.builds(path.dirname(file)).flatMap((build) => unitsByPath(build).get(file) ?? []);
  }

  private distinct(files: readonly string[]): string[] {
    const seen = new Set<string>();
    return files.filter((file) => !seen.has(this.store.identity(file)) && seen.add(this.store.identity(file)));
  }

  /** The identities of the files that these units include. */
  private includedBy(units: readonly UnitFlags[]): Set<string> {
    const included = new Set<string>();
    for (const unit of units) {
      this.request.checkpoint();
      for (const { identity } of [...this.request.inspector.reach(this.complete(unit))].slice(1)) included.add(identity);
    }
    return included;
  }

  /** A file that no target builds borrows the flags of the nearest that is built. */
  private unlisted(file: string): UnitFlags {
    const wanted = requestedTarget(this.setup.layers(file)) ?? "hardware";
    const donor = path.isAbsolute(file) ? nearestUnit(this.setup.builds(path.dirname(file)), file, wanted) : undefined;
    const defines = donor?.defines.filter((definition) => targetOfMacro(definition) === undefined) ?? [];
    return {
      path: file,
      includeDirectories: donor?.includeDirectories ?? [],
      defines,
      forcedIncludes: donor?.forcedIncludes,
      standard: donor?.standard,
    };
  }

  private complete(
    unit: UnitFlags,
    layers = this.setup.layers(unit.path),
    target: Target = requestedTarget(layers) ?? "hardware",
  ): UnitFlags {
    const flags = applyOptions({ ...unit, path: this.store.openPath(unit.path) }, layers, target);
    return this.request.discovers ? { ...flags, searchRoot: this.request.root } : flags;
  }

  private mentions(units: readonly UnitFlags[], macro: string): boolean {
    return units.some((unit) => [...this.request.inspector.reach(unit)].some(({ identity }) => this.store.text(identity)?.includes(macro)));
  }

  private finish(draft: Draft): ProgramSpec {
    const entry = draft.units[0].path;
    const layers = this.setup.layers(entry, draft.name);
    // A build that knows only the emulator or the simulator is taken at its word, unless a target was asked for.
    const target = requestedTarget(layers) ?? (draft.flavour === "emulator" || draft.flavour === "simulator" ? draft.flavour : "hardware");
    const units = draft.units.map((unit) => this.complete(unit, layers, target));
    const projectFile = this.setup.projectFile(entry);
    const builds = path.isAbsolute(entry) ? this.setup.builds(path.dirname(entry), draft.variables) : [];
    const interpreted = builds.filter((build) => build.openVariables);
    const variables = { ...this.setup.projectVariables(entry, draft.name), ...this.request.options.set };
    const buildProblems: Problem[] = builds
      .flatMap((build) => build.problems)
      .filter(({ span }) => {
        // A fault in the CMakeLists.txt of another design is no concern of this one.
        return path.basename(span.file) !== "CMakeLists.txt" || units.some((unit) => isWithin(path.dirname(span.file), unit.path));
      });
    for (const { kind, file } of builds) {
      if (kind !== "database" || this.store.kind(file) !== "missing") continue;
      const message = `${file}, which the settings name, does not exist, so its flags were not used.`;
      buildProblems.push({ kind: "project", message, span: { file: units[0].path, start: 0, end: 0 }, hidesDesign: false });
    }
    return {
      name: draft.name,
      entry: units[0].path,
      target,
      units,
      problems: [
        ...projectFile.problems,
        ...buildProblems,
        ...draft.problems.filter(({ macro }) => macro === undefined || this.mentions(units, macro)),
      ],
      settings: mergeSettings(settingsLayers(projectFile, entry, draft.name)),
      buildFile: draft.buildFile,
      backend: draft.backend,
      emulatorOnly: draft.emulatorOnly && target === "emulator",
      buildVariables: interpreted.length > 0 ? interpreted.flatMap((build) => [...build.openVariables!]) : undefined,
      generatedFiles: builds.flatMap((build) =>
        [...(build.generatedFiles ?? [])].map(([file, text]) => ({ path: file, text, stale: readsAny(build, variables) })),
      ),
    };
  }
}
