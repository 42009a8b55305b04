// What a design is built for, and the vendor's report on it. The user's settings come first, then the report, then the build's flags.
import type { Problem } from "../base/problem";
import type { VendorReport } from "../base/vendor-report";
import { ReportedSources } from "../design/reported/sources";
import { boardOfSpec } from "../design/target/board-spec";
import { boardNamed, BOARDS, LAUNCH_MICROSECONDS, type Board } from "../design/target/boards";
import { deviceNamed, DEVICES } from "../design/target/devices";
import { DEFAULT_TARGET, type Target } from "../design/target/target";
import type { IncludeResult } from "../preprocess/unit";
import type { DesignSettings, ProgramSpec } from "../project/model";
import type { ReportFinder } from "../project/vendor-report/finder";

export interface HardwareFiles {
  read(file: string): IncludeResult;
  /** Absent where there is no disk. */
  vendorReports?: ReportFinder;
}

export interface HardwareSetup {
  target: Target;
  sources?: ReportedSources;
  problems: Problem[];
}

/** Of the reports in a build tree, this many of the newest are tried. */
const REPORTS_TRIED = 8;

type Note = (message: string) => void;

function findReport(
  spec: ProgramSpec,
  given: string | undefined,
  finder: ReportFinder,
  texts: ReadonlyMap<string, string>,
  note: Note,
): ReportedSources | undefined {
  const faults: string[] = [];
  for (const folder of given ? [given] : finder.foldersNear(spec).slice(0, REPORTS_TRIED)) {
    const result = finder.read(folder);
    if ("reason" in result) {
      faults.push(`The vendor's report in ${result.folder} was not used: ${result.reason}.`);
      continue;
    }
    const sources = new ReportedSources(result.report, texts);
    if (sources.isOfThisProgram) {
      if (!sources.canCompare)
        note(`The vendor's report in ${result.report.folder} embeds no sources, so PipeLens cannot tell whether they have changed since.`);
      return sources;
    }
    const [{ name, place }] = result.report.kernels;
    const home = place ? ` in ${place.file.split(/[\\/]/).at(-1)}` : "";
    if (given)
      faults.push(
        `The vendor's report in ${result.report.folder} was not used: it is of another design, with the kernel ${name.slice(0, 80)}${home}.`,
      );
  }
  if (faults.length > 0) note(faults[0]);
  return undefined;
}

function givenBoard(given: string, files: HardwareFiles, note: Note): Board | undefined {
  const known = BOARDS.find(({ name }) => name === given);
  if (known) return known;
  const file = files.read(given);
  const board =
    file.kind === "file" ? boardOfSpec(file.source.text) : file.kind === "refused" ? file.reason.replace(/\.$/, "") : "it does not exist";
  if (typeof board !== "string") return board;
  note(`The board file ${given} was not used: ${board}.`);
  return undefined;
}

/** A board is spelt `package:variant`; a family or a part number alone means the IP flow. */
function boardSpelt(text: string | undefined, peakMBps = Infinity): Board | undefined {
  if (!text) return undefined;
  const name = text.split(/[:/\\]/).at(-1)!;
  return boardNamed(text) ?? (/[:_/]/.test(text) ? { name, peakMBps, launchMicroseconds: LAUNCH_MICROSECONDS } : undefined);
}

function targetOf(
  settings: DesignSettings,
  given: Board | undefined,
  report: VendorReport | undefined,
  { backend = {} }: ProgramSpec,
): Target {
  const built = report?.family ? boardSpelt(report.family.split(",")[2]?.trim(), report.peakMBps) : boardSpelt(backend.target);
  const isOfOtherDevice = settings.device !== undefined && built?.device !== undefined && built.device !== settings.device;
  const board = given ?? (isOfOtherDevice ? undefined : built);
  const name = settings.device ?? board?.device;
  const device = (name && DEVICES[name]) ?? deviceNamed(report?.family ?? "") ?? deviceNamed(backend.target ?? "") ?? DEFAULT_TARGET.device;
  const targetMHz = settings.targetMhz ?? report?.targetMHz ?? backend.targetMhz ?? device.defaultMHz;
  const clockSource = settings.clock ? "given" : report?.fittedMHz ? "reported" : "target";
  const isKnownIpFlow = !board && Boolean(settings.device ?? report?.family ?? backend.target);
  return { device, board, isKnownIpFlow, targetMHz, clockMHz: settings.clock ?? report?.fittedMHz ?? targetMHz, clockSource };
}

export function hardwareSetupOf(
  spec: ProgramSpec,
  settings: DesignSettings,
  files: HardwareFiles,
  texts: ReadonlyMap<string, string>,
): HardwareSetup {
  const problems: Problem[] = [];
  const note: Note = (message) =>
    problems.push({ kind: "project", message, span: { file: spec.entry, start: 0, end: 0 }, hidesDesign: false });
  const sources = files.vendorReports && findReport(spec, settings.vendorReport, files.vendorReports, texts, note);
  const board = settings.board === undefined ? undefined : givenBoard(settings.board, files, note);
  return { target: targetOf(settings, board, sources?.report, spec), sources, problems };
}
