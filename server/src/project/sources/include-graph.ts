import path from "node:path";
import type { Checkpoint } from "../../base/cancellation";
import { groupBy } from "../../base/collections";
import { isOpaqueHeader, isThirdPartyHeader } from "../../library/headers";
import type { SourceText } from "../../preprocess/unit";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { mentionsSycl } from "./outline";

const INCLUDE = /#[ \t\u00a0]*include\w*[ \t\u00a0]*(["<])([^">\r\n]+)/g;

/**
 * Which files may include which, by names alone, so that each file is looked at once whatever the flags.
 * It errs only towards more includes than there are.
 */
export class IncludeGraph {
  private readonly includes = new Map<string, string[]>();
  private readonly includers = new Map<string, string[]>();
  private readonly byFileName: Map<string, string[]>;
  private readonly byIncludeName = new Map<string, string[]>();
  private readonly usingSycl = new Set<string>();
  private readonly known: ReadonlySet<string>;

  constructor(
    private readonly store: FileStore,
    treeFiles: readonly string[],
    /** Include folders whose files are not among `treeFiles`. */
    private readonly otherFolders: readonly string[],
    private readonly checkpoint: Checkpoint,
  ) {
    this.known = new Set(treeFiles);
    this.byFileName = groupBy(treeFiles, (file) => path.basename(file).toLowerCase());
  }

  sourceOf(file: string): SourceText | undefined {
    this.checkpoint();
    const result = this.store.read(file);
    return result.kind === "file" ? result.source : undefined;
  }

  /** These files and all that they may include. */
  reach(files: Iterable<string>): Set<string> {
    const reached = new Set(files);
    for (const file of reached) for (const included of this.includesOf(file)) reached.add(included);
    return reached;
  }

  /** These files and all that may include them, of those that `reach` has met. */
  dependents(files: Iterable<string>): Set<string> {
    const reached = new Set(files);
    for (const file of reached) for (const includer of this.includers.get(file) ?? []) reached.add(includer);
    return reached;
  }

  /** Whether the file, or one that it may include, uses SYCL. */
  mayUseSycl(file: string): boolean {
    const pending = [file];
    for (const each of pending) if (!this.includes.has(each)) pending.push(...this.includesOf(each));
    return this.usingSycl.has(file);
  }

  private includesOf(file: string): string[] {
    let included = this.includes.get(file);
    if (included) return included;
    const source = this.sourceOf(file);
    const directives = [...(source?.text.matchAll(INCLUDE) ?? [])];
    included = [...new Set(directives.flatMap(([, mark, name]) => this.candidates(name.trim(), mark === '"', file)))];
    this.includes.set(file, included);
    for (const each of included) {
      if (!this.includers.has(each)) this.includers.set(each, []);
      this.includers.get(each)!.push(file);
    }
    if ((source && mentionsSycl(source)) || included.some((each) => this.usingSycl.has(each))) this.markAsUsingSycl(file);
    return included;
  }

  private markAsUsingSycl(file: string): void {
    const pending = [file];
    for (const each of pending) {
      if (this.usingSycl.has(each)) continue;
      this.usingSycl.add(each);
      for (const includer of this.includers.get(each) ?? []) pending.push(includer);
    }
  }

  /** The files that an `#include` may stand for. */
  candidates(name: string, isQuoted: boolean, from: string): string[] {
    // A copy of a well-known host library counts for no more than one that is installed.
    if (isOpaqueHeader(name) || isThirdPartyHeader(name)) return [];
    const beside = resolveFrom(path.dirname(from), name);
    if (isQuoted && (this.known.has(beside) || this.store.kind(beside) === "file")) return [beside];
    let found = this.byIncludeName.get(name);
    if (found) return found;
    const tail = path
      .normalize(name.replaceAll("\\", "/"))
      .replace(/^(?:\.\.?[\\/])+/, "")
      .toLowerCase();
    const inTree = this.byFileName.get(path.basename(tail))?.filter((file) => file.toLowerCase().endsWith(path.sep + tail)) ?? [];
    const elsewhere = this.otherFolders.map((folder) => resolveFrom(folder, name)).filter((file) => this.store.read(file).kind === "file");
    this.byIncludeName.set(name, (found = [...inTree, ...elsewhere]));
    return found;
  }
}
