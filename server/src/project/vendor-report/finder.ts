// Finds the vendor's reports in a build tree, and keeps those that it has read.
import path from "node:path";
import type { VendorReport } from "../../base/vendor-report";
import { statusOf } from "../files/disk";
import type { FileStore } from "../files/store";
import type { ProgramSpec } from "../model";
import { readVendorReport } from "./read";
import { BrokenReport } from "./sections";

export type ReportResult = { report: VendorReport } | { folder: string; reason: string };

const BUILD_FOLDER = /^(\w*build|bin|out)\b|^build/i;
const KEPT_REPORTS = 8;
/** One of these is written anew by each build. */
const WITNESSES = [
  "",
  "report.html",
  "resources/report_data.js",
  "resources/quartus_data.js",
  "resources/json/loops.ndjson",
  "lib/report_data.js",
  "lib/quartus_data.js",
];

export class ReportFinder {
  private readonly kept = new Map<string, { stamp: string; result: ReportResult }>();

  constructor(private readonly store: FileStore) {}

  /** The reports folders that a build of the program may have left, the newest first. */
  foldersNear({ entry, buildFile }: Pick<ProgramSpec, "entry" | "buildFile">): string[] {
    if (!path.isAbsolute(entry)) return [];
    const own = path.dirname(entry);
    const homes = new Set([own, path.basename(own) === "src" ? path.dirname(own) : own, path.dirname(buildFile ?? entry)]);
    const builds = [...homes].flatMap((home) => this.subfolders(home).filter((folder) => BUILD_FOLDER.test(path.basename(folder))));
    const places = new Set([...homes, ...builds, ...builds.map((build) => path.join(build, "src"))]);
    const folders = [...places].flatMap((place) => this.subfolders(place).filter((folder) => folder.endsWith(".prj")));
    return folders
      .map((project) => path.join(project, "reports"))
      .filter((folder) => this.store.kind(folder) === "directory")
      .map((folder) => ({ folder, modified: statusOf(folder).modified }))
      .sort((a, b) => b.modified - a.modified)
      .map(({ folder }) => folder);
  }

  /** Takes a NAME.prj, its reports folder, or the report.html in that. */
  read(given: string): ReportResult {
    const named = path.basename(given) === "report.html" ? path.dirname(given) : given;
    const folder = statusOf(path.join(named, "reports")).kind === "directory" ? path.join(named, "reports") : named;
    const { kind } = statusOf(folder);
    if (kind !== "directory") return { folder, reason: kind === "missing" ? "it does not exist" : "it is not a folder" };
    const stamp = WITNESSES.map((name) => statusOf(path.join(folder, name)).stamp).join();
    const kept = this.kept.get(folder);
    if (kept?.stamp === stamp) return kept.result;
    const result = attempt(folder);
    this.kept.delete(folder);
    if (this.kept.size >= KEPT_REPORTS) this.kept.delete(this.kept.keys().next().value!);
    this.kept.set(folder, { stamp, result });
    return result;
  }

  private subfolders(folder: string): string[] {
    if (this.store.kind(folder) !== "directory") return [];
    return this.store.list(folder).flatMap(({ name, kind }) => (kind === "directory" || kind === "link" ? path.join(folder, name) : []));
  }
}

function attempt(folder: string): ReportResult {
  try {
    return { report: readVendorReport(folder) };
  } catch (error) {
    if (error instanceof BrokenReport) return { folder, reason: error.message };
    throw error;
  }
}
