// The whole analysis, in the test's own thread. An internal error fails the test instead of becoming a note.
import path from "node:path";
import { DesignAnalysis } from "../../src/analysis/design-analysis";
import { FrontEnd } from "../../src/analysis/front-end";
import { type AnalysisOptions, DEFAULT_ANALYSIS_OPTIONS } from "../../src/analysis/options";
import { parsePrelude } from "../../src/analysis/prelude";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import type { BuildOptions, ProgramSpec } from "../../src/project/model";
import { Workspace } from "../../src/project/workspace";
import { mergeReports } from "../../src/report/diagnostics";
import { lineStartsOf } from "../../src/base/lines";
import type { Edit, Report } from "../../src/report/report";
import { RULE_IDS } from "../../src/rules/registry";
import { loadTestParser } from "./parser";

export const SYCL_INCLUDES = "#include <sycl/ext/intel/fpga_extensions.hpp>\n#include <sycl/sycl.hpp>\n";

/** A folder that does not exist, in which the virtual files lie. */
export const VIRTUAL_ROOT = path.resolve("/pipelens-virtual");
export const MAIN_FILE = path.join(VIRTUAL_ROOT, "main.cpp");

export interface CheckOptions extends Partial<AnalysisOptions>, BuildOptions {
  /** More virtual files, by their names beside main.cpp. Each `.cpp` among them is a unit of the program. */
  files?: Record<string, string>;
  /** The text of a pipelens.json beside them. Of its settings, those of the build do not apply. */
  projectFile?: string;
}

let frontEnd: Promise<FrontEnd> | undefined;

export function sharedFrontEnd(): Promise<FrontEnd> {
  return (frontEnd ??= loadTestParser().then((parser) => new FrontEnd(parser, parsePrelude(parser))));
}

export function rethrow(error: unknown): never {
  throw error;
}

/** A workspace with `text` as main.cpp, and the program that it makes. */
export function virtualProgram(text: string, options: CheckOptions = {}): { workspace: Workspace; program: ProgramSpec } {
  const workspace = new Workspace({ ruleIds: RULE_IDS });
  const files = Object.entries({ "main.cpp": text, ...options.files }).map(([name, content]) => [path.join(VIRTUAL_ROOT, name), content]);
  for (const [file, content] of files) workspace.setOverlay(file, content);
  const { target = "hardware", includePaths = [], defines = [] } = options;
  const units = files
    .filter(([file]) => file.endsWith(".cpp"))
    .map(([file]) => ({ path: file, includeDirectories: [...includePaths], defines: [`FPGA_${target.toUpperCase()}`, ...defines] }));
  if (options.projectFile) workspace.setOverlay(path.join(VIRTUAL_ROOT, "pipelens.json"), options.projectFile);
  const { settings = {}, problems = [] } = options.projectFile ? workspace.programsForPaths([MAIN_FILE])[0] : {};
  return { workspace, program: { name: "main.cpp", entry: MAIN_FILE, target, units, problems, settings } };
}

async function finish(workspace: Workspace, programs: ProgramSpec[], options: CheckOptions): Promise<Report> {
  const session = { frontEnd: await sharedFrontEnd(), files: workspace, onFault: rethrow };
  const reports = programs.map((program) => {
    const analysis = new DesignAnalysis(session, program, { ...DEFAULT_ANALYSIS_OPTIONS, ...options }, NEVER_CANCELLED);
    while (analysis.nextStep) analysis.advance(NEVER_CANCELLED);
    return analysis.report();
  });
  return mergeReports(reports);
}

/** The text needs no `#include` of SYCL. */
export function checkSource(text: string, options: CheckOptions = {}): Promise<Report> {
  const { workspace, program } = virtualProgram(text, options);
  return finish(workspace, [program], options);
}

/** As `pipelens check PATH...`. */
export function checkPaths(paths: string[], options: CheckOptions = {}): Promise<Report> {
  const workspace = new Workspace({ ruleIds: RULE_IDS });
  return finish(workspace, workspace.programsForPaths(paths, options), options);
}

/** The edits must all lie in `text`. */
export function applyEdits(text: string, edits: Edit[]): string {
  const starts = lineStartsOf(text);
  const spans = edits.map((edit) => ({
    ...edit,
    start: starts[edit.line - 1] + edit.column - 1,
    end: starts[edit.endLine - 1] + edit.endColumn - 1,
  }));
  return spans
    .sort((a, b) => a.start - b.start)
    .reduceRight((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);
}
