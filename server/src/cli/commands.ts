// What each command does, from its arguments to its output.
import path from "node:path";
import { FileStore } from "../project/files/store";
import { isWithin } from "../project/files/paths";
import type { GateSettings } from "../project/gates";
import { RefusedInput } from "../project/model";
import { findProjectFile } from "../project/project-file";
import { renderComparisonMarkdown, renderComparisonText } from "../render/comparison";
import { printable } from "../render/format";
import { compareReports, DEFAULT_TOLERANCE } from "../report/compare/comparison";
import type { Place } from "../report/report";
import { analyse } from "./analyse";
import { type Invocation, parseComparison } from "./arguments";
import { guardOutput, isSameFile, readReport, write } from "./files";
import { judge } from "./gate";
import { render } from "./output";
import { commonFolder, folderOf, repositoryOf } from "./paths";

/** The command line's, over those of the project file nearest to what is checked. */
function gateSettingsOf({ paths, gate, output }: Invocation): GateSettings {
  const { settings, problems } = findProjectFile(new FileStore(), commonFolder(paths.map(folderOf)), undefined);
  const broken = problems.find(({ disablesGate }) => disablesGate);
  if (broken) throw new RefusedInput(`A gate cannot be applied. ${broken.message}`);
  const isRenewed = settings.baseline !== undefined && output !== undefined && isSameFile(settings.baseline, output);
  return {
    failOn: gate.failOn ?? settings.failOn,
    requireVerdict: gate.requireVerdict ?? settings.requireVerdict,
    baseline: gate.baseline ?? (isRenewed ? undefined : settings.baseline),
    tolerance: gate.tolerance ?? settings.tolerance,
  };
}

/** Returns whether it passes. */
export async function check(invocation: Invocation): Promise<boolean> {
  const { output, format, paths, analysis } = invocation;
  const settings = gateSettingsOf(invocation);
  guardOutput(output, [...paths, invocation.gate.baseline]);
  const baseline = settings.baseline === undefined ? undefined : readReport(settings.baseline);
  const outcome = await analyse(invocation);
  guardOutput(output, outcome.inputs);
  const { report, fails, lines } = judge(outcome, settings, analysis.simulate, baseline);
  const reasons = lines.map((line) => `${printable(line)}\n`).join("");
  write((await render({ ...outcome, report }, invocation)) + (format === "text" ? reasons : ""), output);
  if (format !== "text" || output !== undefined) process.stderr.write(reasons);
  return !fails;
}

/** `graph`, `trace` and `report`. */
export async function view(invocation: Invocation): Promise<void> {
  guardOutput(invocation.output, invocation.paths);
  const outcome = await analyse(invocation);
  guardOutput(invocation.output, outcome.inputs);
  write(await render(outcome, invocation), invocation.output);
}

export function compare(args: string[]): void {
  const { files, format, output, tolerance = DEFAULT_TOLERANCE } = parseComparison(args);
  guardOutput(output, files);
  const [earlier, later] = files.map(readReport);
  const comparison = compareReports(earlier, later, tolerance);
  // The reports may come from another machine, where the designs' own folder is the only root that is known.
  const entries = [...later.designs, ...comparison.designs.removed].map(({ entry }) => path.dirname(entry));
  const common = commonFolder(entries);
  const root = repositoryOf(common) ?? (isWithin(process.cwd(), common) ? process.cwd() : common);
  const nameOf = ({ file, line }: Place): string =>
    `${isWithin(root, file) ? path.relative(root, file) : file.split(/[\\/]/).slice(-2).join("/")}:${line}`;
  write((format === "markdown" ? renderComparisonMarkdown : renderComparisonText)(comparison, nameOf), output);
}
