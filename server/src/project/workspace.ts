import path from "node:path";
import { type Checkpoint, NEVER_CANCELLED } from "../base/cancellation";
import { distinctBy } from "../base/collections";
import type { Problem } from "../base/problem";
import type { IncludeResult, IncludeSource, UnitFlags } from "../preprocess/unit";
import { declaredVariants } from "./declared-variants";
import { Discovery } from "./discovery";
import { isBuildFile, isHeaderFile, isWithin } from "./files/paths";
import { FileStore } from "./files/store";
import { type BuildOptions, type ProgramSpec, RefusedInput } from "./model";
import { nameApart } from "./names";
import { IncludeResolver } from "./sources/includes";
import { UnitInspector } from "./sources/inspector";
import { unusedOptions } from "./unused-options";
import { ReportFinder } from "./vendor-report/finder";

export { isBuildFile, isCppFile } from "./files/paths";

/** A header that more designs include offers no variants of them. */
const MOST_VARIED_PROGRAMS = 4;

export interface WorkspaceOptions {
  /** The folders that are open in the editor. Searches stay within them. */
  roots?: readonly string[];
  /** To report a misspelt rule in a project file. */
  ruleIds?: readonly string[];
}

/** The user's files, and the programs that they make. It reads files and nothing else: no tool is ever run. */
export class Workspace implements IncludeSource {
  private readonly store = new FileStore();
  private readonly resolver = new IncludeResolver(this.store);
  private readonly inspector = new UnitInspector(this.resolver);
  readonly vendorReports = new ReportFinder(this.store);
  private roots: string[] = [];

  constructor(private readonly options: WorkspaceOptions = {}) {
    this.setRoots(options.roots ?? []);
  }

  setRoots(roots: readonly string[]): void {
    this.roots = roots.map((root) => path.resolve(root)).sort((a, b) => a.length - b.length);
  }

  /** Unsaved text, which stands in for the file until it is taken away with `undefined`. */
  setOverlay(file: string, text: string | undefined): void {
    this.store.setOverlay(file, text);
  }

  /** From here on, changes on disk are seen. Name the paths that are known to have changed: costly searches are then repeated at once. */
  refresh(changedPaths: readonly string[] = []): void {
    this.store.refresh(changedPaths.length > 0);
  }

  read(file: string): IncludeResult {
    return this.store.read(file);
  }

  include(name: string, angled: boolean, from: string, flags: UnitFlags): IncludeResult {
    return this.resolver.include(name, angled, from, flags);
  }

  /** The text that a span in this file refers to. */
  textOf(file: string): string | undefined {
    return this.store.text(file);
  }

  usesSycl(program: Pick<ProgramSpec, "units">): boolean {
    return program.units.some((unit) => this.inspector.usesSycl(unit));
  }

  /** Must come before a program is read: another workspace may have found it, or this one may have read other builds since. */
  prepare({ generatedFiles = [] }: ProgramSpec): void {
    for (const { path: file, text, stale } of generatedFiles) this.store.setGenerated(file, text, stale);
  }

  unusedOptions(programs: readonly ProgramSpec[], options: BuildOptions): Problem[] {
    return unusedOptions(programs, options, this.inspector);
  }

  /** The programs in files and folders that are named on the command line. Throws `RefusedInput`. */
  programsForPaths(paths: readonly string[], options: BuildOptions = {}, checkpoint: Checkpoint = NEVER_CANCELLED): ProgramSpec[] {
    const files = new Map<string, string>();
    const folders = new Set<string>();
    for (const given of paths) {
      const file = path.resolve(given);
      const kind = this.store.kind(file);
      const result = this.store.read(file);
      if (kind === "missing") throw new RefusedInput(`${given} does not exist.`);
      if (result.kind === "refused") throw new RefusedInput(`${given} cannot be checked. ${result.reason}`);
      if (kind === "directory") folders.add(file);
      else if (isBuildFile(file)) folders.add(path.dirname(file));
      else if (!files.has(this.store.identity(file))) files.set(this.store.identity(file), file);
    }
    const named = [...files.values()];
    const programs = named.every(isHeaderFile)
      ? named.flatMap((header) => this.discovery(this.rootOf(header), false, options, checkpoint).ofFile(header))
      : this.discovery(process.cwd(), false, options, checkpoint).ofFiles(named);
    for (const folder of folders) programs.push(...this.discovery(folder, true, options, checkpoint).ofFolder());
    const distinct = new Map(
      programs.map((program) => [JSON.stringify(program.units.map((unit) => [unit.path, unit.defines, unit.includeDirectories])), program]),
    );
    return nameApart([...distinct.values()]);
  }

  /** Every program that holds an open source or header, the best first. There is none only for a file that cannot be read. */
  programsForFile(file: string, options: BuildOptions = {}, checkpoint: Checkpoint = NEVER_CANCELLED): ProgramSpec[] {
    const result = this.store.read(file);
    if (result.kind === "missing") return [];
    // A file that is refused still gets a program, whose analysis says why.
    const standsAlone = !path.isAbsolute(file) || result.kind === "refused";
    const discovery = this.discovery(
      path.isAbsolute(file) ? this.rootOf(file) : (this.roots[0] ?? process.cwd()),
      !standsAlone,
      options,
      checkpoint,
    );
    return nameApart(standsAlone ? discovery.ofFiles([file]) : discovery.ofFile(file));
  }

  /** The programs of a file, followed by those that the variables of their builds make of them. */
  withVariants(programs: ProgramSpec[], options: BuildOptions = {}, checkpoint: Checkpoint = NEVER_CANCELLED): ProgramSpec[] {
    if (programs.length > MOST_VARIED_PROGRAMS) return programs;
    const variants = distinctBy(programs, ({ entry }) => entry).flatMap((program) =>
      declaredVariants(this.store, program, (set) => {
        const given = { ...options, set: { ...options.set, ...set } };
        return this.discovery(this.rootOf(program.entry), true, given, checkpoint).ofBuiltSource(program.entry);
      }),
    );
    return [...programs, ...variants];
  }

  /** Outside the open folders, a file's surroundings are its folder, or the one above an `include` or `src`. */
  private rootOf(file: string): string {
    const folder = path.dirname(file);
    return (
      this.roots.find((root) => isWithin(root, file)) ??
      (/^(?:include|inc|src)$/.test(path.basename(folder)) ? path.dirname(folder) : folder)
    );
  }

  private discovery(root: string, discovers: boolean, options: BuildOptions, checkpoint: Checkpoint): Discovery {
    return new Discovery({
      store: this.store,
      inspector: this.inspector,
      ruleIds: this.options.ruleIds,
      root,
      discovers,
      options,
      checkpoint,
    });
  }
}
