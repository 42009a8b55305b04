// Decides whether `check` fails, and says why.
import type { GateSettings } from "../project/gates";
import { causeOfVerdict, explanationOf, headlineOf, VERDICT_WORDS } from "../render/changes";
import { plural } from "../render/format";
import { type Comparison, compareReports, DEFAULT_TOLERANCE, SEVERITY_RANK } from "../report/compare/comparison";
import type { Design, Report } from "../report/report";
import { isSettled, verdictOf } from "../report/verdict";
import type { Outcome } from "./analyse";
import { displayPlace } from "./paths";

export interface Judgement {
  /** With a baseline, each diagnostic says whether it is new. */
  report: Report;
  fails: boolean;
  /** What the diagnostics alone do not tell. */
  lines: string[];
}

function verdictFailures(designs: readonly Design[]): string[] {
  return designs
    .filter((design) => !isSettled(verdictOf(design)))
    .flatMap((design) => [
      `Failed: ${design.name} has no verdict, since it ${VERDICT_WORDS[verdictOf(design)]}.`,
      `  ${causeOfVerdict(design, displayPlace)}`,
    ]);
}

function regressions({ designs }: Comparison): string[] {
  return designs.pairs
    .filter(({ worse }) => worse)
    .flatMap((change) => [
      `Failed: ${change.after.name} is worse than its baseline: it ${headlineOf(change)}.`,
      ...explanationOf(change, displayPlace).map((line) => `  ${line}`),
    ]);
}

function baselineNotes({ findings, designs }: Comparison, isWhole: boolean): string[] {
  const fixed = isWhole ? `, ${findings.removed.length} fixed` : "";
  const isForeign = designs.pairs.length === 0 && designs.added.length > 0;
  return [
    `Against the baseline: ${plural(findings.added.length, "new finding")}, ${findings.pairs.length} known${fixed}.`,
    ...(isForeign ? ["The baseline holds none of these designs, so their speed was not compared."] : []),
  ];
}

/** A run without the simulation has lost no verdict. */
function withoutRuns(report: Report): Report {
  return { ...report, designs: report.designs.map((design) => ({ ...design, simulation: undefined })) };
}

export function judge({ report, found }: Outcome, settings: GateSettings, simulated: boolean, baseline: Report | undefined): Judgement {
  const { failOn = "error", requireVerdict, tolerance = DEFAULT_TOLERANCE } = settings;
  const comparison = baseline && compareReports(simulated ? baseline : withoutRuns(baseline), report, tolerance);
  const fresh = new Set(comparison?.findings.added ?? report.diagnostics);
  const failing = [...fresh].filter(({ severity }) => SEVERITY_RANK[severity] >= SEVERITY_RANK[failOn]);
  const lostAll = found === 0 && (requireVerdict || (baseline?.designs.length ?? 0) > 0);
  const failures = [
    ...(lostAll ? ["Failed: no design was found."] : []),
    ...(requireVerdict && simulated ? verdictFailures(comparison?.designs.added ?? report.designs) : []),
    ...(comparison ? regressions(comparison) : []),
  ];
  const level = failOn === "error" ? "error" : `${failOn} or above`;
  if (failing.length > 0 && (comparison || failOn !== "error"))
    failures.push(`Failed: ${plural(failing.length, comparison ? "new finding" : "finding")} of level ${level}.`);
  const diagnostics = report.diagnostics.map((finding) => (comparison ? { ...finding, isNew: fresh.has(finding) } : finding));
  return {
    report: { ...report, diagnostics },
    fails: failing.length + failures.length > 0,
    lines: [...(comparison ? baselineNotes(comparison, found === report.designs.length) : []), ...failures],
  };
}
