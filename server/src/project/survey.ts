import path from "node:path";
import type { Checkpoint } from "../base/cancellation";
import { withCommas } from "../base/english";
import type { Problem } from "../base/problem";
import type { UnitFlags } from "../preprocess/unit";
import type { Build, BuildTarget } from "./build/model";
import type { Draft } from "./drafts";
import { ancestors, isBuildFile, isSourceFile } from "./files/paths";
import type { FileStore } from "./files/store";
import { projectAncestors } from "./files/tree";
import type { BuildOptions } from "./model";
import { IncludeGraph } from "./sources/include-graph";
import { type Relevance, relevanceOf } from "./sources/relevance";

/** A build file with none of these builds only what lies under it, for the host. */
const SYCL_BUILD = /sycl|fpga|icpx|icx|dpcpp|ahls|\.\.[\\/][^\s)]*\.(?:cpp|cc|cxx)\b/i;
/** A program this small is read as its build lists it. */
export const FEW_UNITS = 32;

export interface SurveyRequest {
  store: FileStore;
  root: string;
  checkpoint: Checkpoint;
  buildsIn(folder: string): Build[];
  optionsIn(folder: string): BuildOptions[];
}

/** A first, cheap look at a tree, which tells where SYCL programs cannot be. */
export class Survey {
  private readonly relevance: Relevance;
  private readonly graph: IncludeGraph;
  /** The folders whose builds are worth reading. */
  readonly folders: string[];

  constructor(
    private readonly request: SurveyRequest,
    files: readonly string[],
  ) {
    const { store, root, checkpoint } = request;
    const buildFiles = files.filter(isBuildFile);
    const isPromising = (file: string): boolean => file.endsWith(".json") || SYCL_BUILD.test(store.text(file) ?? "");
    const promising = new Set([root, ...buildFiles.filter(isPromising).map((file) => path.dirname(file))]);
    const builds = new Set([...promising].flatMap((folder) => (checkpoint(), request.buildsIn(folder))));
    // Every program that links a library lists its units.
    const distinct = new Set<UnitFlags>();
    for (const { targets } of builds) for (const target of targets) for (const unit of target.units) distinct.add(unit);
    const units = [...distinct];
    this.graph = new IncludeGraph(store, files, this.foldersBeyond(files, units, promising), checkpoint);

    const sources = files.filter(isSourceFile);
    const forced = new Set(
      units.flatMap((unit) => (unit.forcedIncludes ?? []).flatMap((name) => this.graph.candidates(name, true, unit.path))),
    );
    this.relevance = relevanceOf(this.graph, [...new Set([...sources, ...units.map((unit) => unit.path)])], [...forced]);
    const sifted = new Set([...this.relevance.irrelevant].flatMap((file) => ancestors(path.dirname(file))));
    const buildFolders = buildFiles.map((file) => path.dirname(file)).filter((folder) => promising.has(folder) || !sifted.has(folder));
    this.folders = [...new Set([root, ...sources.filter((file) => this.matters(file)).map((file) => path.dirname(file)), ...buildFolders])];
  }

  matters(source: string): boolean {
    return !this.relevance.irrelevant.has(source);
  }

  mayUseSycl(file: string): boolean {
    return this.graph.mayUseSycl(file);
  }

  /** A program without the bulk of the large host-only libraries that it links. */
  trimmed(draft: Draft): Draft {
    const [entry, ...others] = draft.units;
    // Variables are not followed, so sources beside those that use SYCL stay.
    const ownFolders = new Set(draft.units.filter((unit) => this.mayUseSycl(unit.path)).map((unit) => path.dirname(unit.path)));
    const stays = (unit: UnitFlags): boolean =>
      others.length < FEW_UNITS || this.matters(unit.path) || ownFolders.has(path.dirname(unit.path));
    const units = [entry, ...others.filter(stays)];
    const isAffected = this.relevance.unread.length > 0 && this.relevance.callsUnread(units.map((unit) => unit.path));
    return { ...draft, units, problems: [...draft.problems, ...(isAffected ? this.notesAt(entry.path) : [])] };
  }

  /** A build without its programs for the host alone, if that saves much. */
  narrowed(build: Build): Build {
    if (this.relevance.irrelevant.size === 0) return build;
    const isForHost = ({ linked, units }: BuildTarget): boolean =>
      linked && units.some((unit) => !this.matters(unit.path)) && !units.some((unit) => this.mayUseSycl(unit.path));
    return { ...build, targets: build.targets.filter((target) => !isForHost(target)) };
  }

  private notesAt(file: string): Problem[] {
    const { unread } = this.relevance;
    const example = path.relative(this.request.root, unread[0]);
    const message =
      `The design calls into more host-only code than is read: ${withCommas(unread.length)} sources such as ${example} were left out, ` +
      "so their functions give unknown values. Name the files of the program to have all of them read.";
    return [{ kind: "limit", message, span: { file, start: 0, end: 0 }, hidesDesign: false }];
  }

  /** The include folders that the walk of the tree did not enter. */
  private foldersBeyond(files: readonly string[], units: readonly UnitFlags[], folders: Iterable<string>): string[] {
    const { store, root, optionsIn } = this.request;
    const walked = new Set([...new Set(files.map((file) => path.dirname(file)))].flatMap((folder) => ancestors(folder)));
    const above = projectAncestors(store, root).slice(1);
    for (const folder of ancestors(root).slice(1)) walked.delete(folder);
    const named = new Set([
      ...units.flatMap((unit) => unit.includeDirectories),
      ...[...folders].flatMap(optionsIn).flatMap((options) => options.includePaths?.map((folder) => path.resolve(folder)) ?? []),
      ...above.map((folder) => path.join(folder, "include")),
    ]);
    return [...named].filter((folder) => !walked.has(folder));
  }
}
