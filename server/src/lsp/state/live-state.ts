// What is known of the open files, and what each event makes stale. It does no work itself: see scheduler.ts.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { AnalysisOptions, Step } from "../../analysis/options";
import { maxBy } from "../../base/collections";
import { isWithin } from "../../project/files/paths";
import type { BuildOptions, ProgramSpec } from "../../project/model";
import type { ResultsParams } from "../../report/protocol";
import type { Diagnostic, Report } from "../../report/report";
import type { WorkspaceUpdate } from "../../worker/protocol";

/** The design of one or more open files. */
export interface LiveDesign {
  readonly key: string;
  program: ProgramSpec;
  /** Changes whenever its results become stale. */
  revision: number;
  /** Of this revision: there is none while the static step is due. */
  report?: Report;
  nextStep: Step | undefined;
  failure?: string;
  /** The files that it was last seen to read. */
  files?: ReadonlySet<string>;
}

export interface OpenFile {
  readonly path: string;
  text: string;
  /** When the user last opened or changed it, on the state's clock. */
  touched: number;
  /** When it became unknown which programs hold it; absent while that is known. */
  unlocatedSince?: number;
  /** Absent until it is first located. */
  programs?: ProgramSpec[];
  /** The other builds of its programs. Finding them can wait for the first results, until the user chooses among them. */
  variants?: { of: ProgramSpec[]; programs: ProgramSpec[] };
  design?: LiveDesign;
  /** Why it could not be located. */
  failure?: string;
  /** A header's own findings, for as long as its design has never had a report. */
  preview?: { revision: number; diagnostics: Diagnostic[] };
  /** The editor still shows it, but it is gone from the disk. */
  deleted?: boolean;
}

export interface Options {
  build: BuildOptions;
  analysis: AnalysisOptions;
}

export interface Configuration {
  roots: string[];
  /** One for each root. */
  options: Options[];
  /** For a file in none of them. */
  elsewhere: Options;
}

/** The index of the innermost root that holds the file, or -1. */
export function rootIndexOf(roots: readonly string[], file: string): number {
  const holders = roots.filter((root) => isWithin(root, file));
  return holders.length > 0 ? roots.indexOf(maxBy(holders, (root) => root.length)) : -1;
}

export interface DiskChange {
  path: string;
  exists: boolean;
}

export function keyOf({ entry, name }: { entry: string; name: string }): string {
  return `${entry}\n${name}`;
}

export function lacksVariants({ programs, variants }: OpenFile): boolean {
  return programs !== undefined && programs.length > 0 && variants?.of !== programs;
}

/** The designs that the file can be shown in, the best first. */
export function choicesOf({ programs = [], variants }: OpenFile): ProgramSpec[] {
  return programs.length > 0 ? [...programs, ...(variants?.programs ?? [])] : [];
}

export function phaseOf({ design, failure, programs }: OpenFile): ResultsParams["phase"] {
  if (failure ?? design?.failure) return "failed";
  if (!design) return programs ? "idle" : "analysing";
  if (!design.report) return "analysing";
  return design.nextStep === undefined
    ? "done"
    : design.nextStep === "advice" || design.nextStep === "suggestions"
      ? "advising"
      : "simulating";
}

/** The parts of a text that can change which programs it, or another file, belongs to. */
function outlineOf(text: string): string {
  return [...new Set(text.match(/^[ \t]*#[ \t]*include.*|\bmain\b|sycl|pipe|intel|single_task|parallel_for|atomic_fence/gim))].join("\n");
}

export class LiveState {
  readonly files = new Map<string, OpenFile>();
  readonly designs = new Map<string, LiveDesign>();
  /** The key of the design that the user chose for a file, whether or not it is open. */
  private readonly chosen = new Map<string, string>();
  private clock = 0;
  private readonly editedPaths = new Set<string>();
  private readonly changedOnDisk = new Set<string>();
  private readonly droppedKeys = new Set<string>();

  constructor(public configuration: Configuration) {}

  configure(configuration: Configuration): void {
    if (isDeepStrictEqual(configuration, this.configuration)) return;
    this.configuration = configuration;
    this.unlocateAll();
    for (const design of this.designs.values()) this.invalidate(design);
  }

  optionsFor(file: string): Options {
    const { roots, options, elsewhere } = this.configuration;
    return options[rootIndexOf(roots, file)] ?? elsewhere;
  }

  open(file: string, text: string, differsFromDisk: boolean): void {
    this.files.set(file, { path: file, text, touched: ++this.clock, unlocatedSince: this.clock });
    this.editedPaths.add(file);
    if (differsFromDisk) this.textChanged(file, true);
  }

  edit(file: string, text: string): void {
    const open = this.files.get(file);
    if (!open) return;
    const outlineChanged = open.deleted || outlineOf(open.text) !== outlineOf(text);
    Object.assign(open, { text, touched: ++this.clock, deleted: false });
    if (open.design || open.failure) open.unlocatedSince = this.clock;
    this.textChanged(file, outlineChanged);
  }

  close(file: string, differsFromDisk: boolean): void {
    this.files.delete(file);
    this.editedPaths.add(file);
    this.dropUnusedDesigns();
    if (differsFromDisk) this.textChanged(file, true);
  }

  diskChanged({ path: file, exists }: DiskChange): void {
    this.changedOnDisk.add(file);
    const open = this.files.get(file);
    // What the editor holds counts, so saving changes nothing.
    if (open && exists === !open.deleted) return;
    if (open) {
      open.deleted = !exists;
      if (open.deleted) this.locate(open, []);
    }
    this.textChanged(file, true);
  }

  choose(file: string, key: string): void {
    this.chosen.set(file, key);
    const open = this.files.get(file);
    if (open && lacksVariants(open)) open.unlocatedSince = ++this.clock;
    else if (open?.programs) this.attach(open);
  }

  /** A choice for one file can decide the design of another. */
  get hasChoices(): boolean {
    return this.chosen.size > 0;
  }

  locate(open: OpenFile, programs: ProgramSpec[], failure?: string): void {
    Object.assign(open, { programs, failure, unlocatedSince: undefined });
    this.attach(open);
  }

  /** What the worker has not been told; all of it for a new worker. */
  takeUpdate(forNewWorker: boolean): WorkspaceUpdate {
    const overlayOf = (open: OpenFile | undefined): string | undefined => (open?.deleted ? undefined : open?.text);
    const update: WorkspaceUpdate = {
      roots: this.configuration.roots,
      overlays: [...(forNewWorker ? this.files.keys() : this.editedPaths)].map((file) => [file, overlayOf(this.files.get(file))]),
      changedOnDisk: [...this.changedOnDisk],
      dropped: [...this.droppedKeys],
    };
    for (const told of [this.editedPaths, this.changedOnDisk, this.droppedKeys]) told.clear();
    return update;
  }

  private attach(open: OpenFile): void {
    const programs = choicesOf(open);
    // A header that many designs include shows the one that the user is working on.
    const program =
      programs.find((candidate) => keyOf(candidate) === this.chosen.get(open.path)) ??
      programs.find((candidate) => this.designs.has(keyOf(candidate)) && this.files.has(candidate.entry)) ??
      programs.at(0);
    open.design = program && this.designOf(program);
    this.dropUnusedDesigns();
  }

  private designOf(program: ProgramSpec): LiveDesign {
    const key = keyOf(program);
    const design = this.designs.get(key) ?? { key, program, revision: ++this.clock, nextStep: "static" };
    this.designs.set(key, design);
    if (!isDeepStrictEqual(design.program, program)) this.invalidate(Object.assign(design, { program }));
    return design;
  }

  private textChanged(file: string, mayMoveFiles: boolean): void {
    this.editedPaths.add(file);
    if (mayMoveFiles) this.unlocateAll();
    const name = path.basename(file);
    for (const design of this.designs.values()) {
      // While the static step runs, it is not known what it will have read.
      const mayRead = !design.report || !design.files || design.files.has(file) || this.files.get(file)?.design === design;
      const wasMissed = design.report?.designs[0].missingHeaders.some(({ message }) => message.includes(name));
      if (mayRead || wasMissed) this.invalidate(design);
    }
  }

  private invalidate(design: LiveDesign): void {
    Object.assign(design, { revision: ++this.clock, report: undefined, failure: undefined, nextStep: "static" });
  }

  private unlocateAll(): void {
    this.clock++;
    for (const open of this.files.values()) if (!open.deleted) open.unlocatedSince = this.clock;
  }

  private dropUnusedDesigns(): void {
    const used = new Set([...this.files.values()].map((open) => open.design));
    for (const design of this.designs.values()) {
      if (used.has(design)) continue;
      this.designs.delete(design.key);
      this.droppedKeys.add(design.key);
    }
  }
}
