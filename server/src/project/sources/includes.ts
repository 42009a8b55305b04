import path from "node:path";
import { NEVER_CANCELLED } from "../../base/cancellation";
import { isHostOnlyHeader, isLibraryHeader, isOpaqueHeader, isThirdPartyHeader, isVendorHeader } from "../../library/headers";
import { macrosOfHeader } from "../../library/macros";
import { testMacrosOf } from "../../library/test-macros";
import type { IncludeResult, IncludeSource, UnitFlags } from "../../preprocess/unit";
import { ancestors, distance, isWithin, nearestFirst } from "../files/paths";
import type { FileStore } from "../files/store";
import { findIgnoringCase, projectAncestors, walk } from "../files/tree";

/** Folders of a toolchain. Its headers are never read: the prelude stands in for them. */
const SYSTEM_FOLDER =
  /^\/usr\/(?:local\/)?(?:include|lib)|[\\/]include[\\/]c\+\+|[\\/]oneapi[\\/](?:compiler|dpl|mkl|tbb|dev-utilities|20\d\d)|Windows Kits|[\\/]MSVC[\\/]/i;
const USUAL_FOLDERS = ["", "include", "inc", "src", "common"];
const SEARCHED_FOLDERS = 5000;

/** Finds headers as a compiler does, then forgives letter case, then searches the workspace. */
export class IncludeResolver implements IncludeSource {
  constructor(private readonly store: FileStore) {}

  read(file: string): IncludeResult {
    return this.store.read(file);
  }

  include(typed: string, angled: boolean, from: string, flags: UnitFlags): IncludeResult {
    const name = typed.replace(/\\+/g, "/");
    if (isVendorHeader(name) && !name.startsWith(".")) return { kind: "library", defines: macrosOfHeader(name) };
    // Even a copy in the project is passed over: it registers its tests by means that PipeLens cannot follow.
    const testMacros = testMacrosOf(name);
    if (testMacros) return { kind: "library", defines: testMacros };
    if (isOpaqueHeader(name)) return { kind: "library", defines: macrosOfHeader(name) };
    const isLibrary = isLibraryHeader(name);
    const isThirdParty = isThirdPartyHeader(name);
    const own = path.isAbsolute(from) ? [path.dirname(from)] : [];
    const listed =
      isLibrary || isThirdParty ? flags.includeDirectories.filter((folder) => !SYSTEM_FOLDER.test(folder)) : flags.includeDirectories;
    const folders = path.isAbsolute(name) ? [path.parse(name).root] : angled ? listed : [...own, ...listed];
    let found = this.first(folders, (folder) => this.locate(folder, name));
    if (!(isLibrary && angled)) found ??= this.first(folders, (folder) => findIgnoringCase(this.store, path.resolve(folder, name)));
    if (found) return found;
    if (isLibrary || isVendorHeader(name)) return { kind: "library" };
    if (!isThirdParty && flags.searchRoot !== undefined && own.length > 0) found = this.search(name, from, flags.searchRoot);
    return found ?? { kind: "missing", thirdParty: isThirdParty || isHostOnlyHeader(name), defines: macrosOfHeader(name) };
  }

  private first(folders: readonly string[], locate: (folder: string) => string | undefined): IncludeResult | undefined {
    for (const folder of folders) {
      const file = locate(folder);
      const result = file === undefined ? undefined : this.store.read(file);
      if (result?.kind === "file") return this.store.read(this.preferredPath(result.source.path, result.identity));
      if (result?.kind === "refused") return result;
    }
    return undefined;
  }

  /** Diagnostics must arrive under the path that the editor uses. */
  private preferredPath(file: string, identity = file): string {
    return this.store.openPath(identity.toLowerCase() === file.toLowerCase() ? file.slice(0, 2) + identity.slice(2) : file);
  }

  /** To the system, `..` from a linked folder leads to the parent of the link's target. */
  private locate(folder: string, name: string): string {
    const plain = path.resolve(folder, name);
    if (!name.includes("..")) return plain;
    const physical = path.resolve(this.store.identity(folder), name);
    return this.store.kind(physical) === "missing" || this.store.identity(physical) === this.store.identity(plain) ? plain : physical;
  }

  private search(name: string, from: string, root: string): IncludeResult | undefined {
    const tail = path.normalize(name).replace(/^(?:\.\.?[\\/])+/, "");
    const probe = (folder: string): IncludeResult | undefined => this.first(USUAL_FOLDERS, (usual) => path.join(folder, usual, tail));
    const inside = isWithin(root, from)
      ? ancestors(path.dirname(from)).filter((folder) => isWithin(root, folder))
      : [path.dirname(from), root];
    for (const folder of inside) {
      const near = probe(folder);
      if (near) return near;
      const matches = nearestFirst(from, this.filesEndingIn(folder, tail), (file) => file);
      if (matches.length === 0) continue;
      // Several designs may each have a `kernel.hpp`. A wrong one would be worse than none.
      const rivals = matches.filter((file) => distance(from, file) === distance(from, matches[0]));
      if (rivals.every((file) => this.store.text(file) === this.store.text(matches[0]))) return this.first([matches[0]], (file) => file);
      break;
    }
    // The opened folder is often one design of a repository that shares an include folder.
    return this.first(
      projectAncestors(this.store, root).filter((folder) => folder.split(path.sep).length > 2),
      (folder) => path.join(folder, "include", tail),
    );
  }

  private filesEndingIn(folder: string, tail: string): string[] {
    const ending = path.sep + tail.toLowerCase();
    const { files } = walk(this.store, folder, SEARCHED_FOLDERS, NEVER_CANCELLED);
    return files.filter((file) => file.slice(-ending.length).toLowerCase() === ending);
  }
}
