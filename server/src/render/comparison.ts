// Two reports side by side, for a terminal or a pull request.
import type { Comparison, DesignChange } from "../report/compare/comparison";
import type { Design, Diagnostic } from "../report/report";
import { verdictOf } from "../report/verdict";
import { explanationOf, headlineOf, type PlaceNamer, ratioOf, VERDICT_WORDS } from "./changes";
import { count, plural, printable } from "./format";

/** GitHub refuses a comment of more than 65,536 characters. */
const MOST_MARKDOWN_FINDINGS = 40;

function changedDesigns({ designs }: Comparison, nameOf: PlaceNamer): { change: DesignChange; lines: string[] }[] {
  const differs = ({ before, after, timed }: DesignChange): boolean =>
    verdictOf(before) !== verdictOf(after) || (timed && before.simulation!.cycles !== after.simulation!.cycles);
  return designs.pairs
    .map((change) => ({ change, lines: explanationOf(change, nameOf) }))
    .filter(({ change, lines }) => lines.length > 0 || differs(change))
    .sort((a, b) => Number(b.change.worse !== undefined) - Number(a.change.worse !== undefined));
}

function summaryOf({ findings, designs }: Comparison, changed: number): string {
  if (changed + findings.added.length + findings.removed.length + designs.added.length + designs.removed.length === 0)
    return `Nothing changed in ${plural(designs.pairs.length, "design")}.`;
  const worse = designs.pairs.filter((change) => change.worse).length;
  const ofFindings = `${plural(findings.added.length, "new finding")}, ${count(findings.removed.length)} fixed, ${count(findings.pairs.length)} unchanged.`;
  return `${ofFindings} ${count(worse)} of ${plural(designs.pairs.length, "design")} got worse.`;
}

function findingLine(finding: Diagnostic, nameOf: PlaceNamer): string {
  return `${nameOf(finding)}: ${finding.severity}: ${finding.message} [${finding.rule}]`;
}

function listsOf({ findings, designs }: Comparison, nameOf: PlaceNamer): [string, string[]][] {
  const lists: [string, string[]][] = [
    ["New findings", findings.added.map((finding) => findingLine(finding, nameOf))],
    ["Fixed findings", findings.removed.map((finding) => findingLine(finding, nameOf))],
    ["New designs", designs.added.map((design) => `${design.name} ${VERDICT_WORDS[verdictOf(design)]}`)],
    ["Designs that are gone", designs.removed.map(({ name }) => name)],
  ];
  return lists.filter(([, items]) => items.length > 0);
}

export function renderComparisonText(comparison: Comparison, nameOf: PlaceNamer): string {
  const changed = changedDesigns(comparison, nameOf);
  const blocks: [string, string[]][] = [
    ...changed.map(({ change, lines }): [string, string[]] => [
      `${change.worse ? "Worse: " : ""}${change.after.name} ${headlineOf(change)}.`,
      lines,
    ]),
    ...listsOf(comparison, nameOf).map(([title, items]): [string, string[]] => [`${title}:`, items]),
    [summaryOf(comparison, changed.length), []],
  ];
  return `${blocks.map(([title, lines]) => [title, ...lines.map((line) => `  ${line}`)].map(printable).join("\n")).join("\n\n")}\n`;
}

/** The user's text makes no markup, link, mention or reference to an issue. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$!]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&")
    .replace(/[&<>]/g, (mark) => ({ "&": "&amp;", "<": "&lt;" })[mark] ?? "&gt;")
    .replace(/[@#]|:(?=\/\/)|(?<=\bwww)\./g, "$&&#8203;")
    .replace(/^(\d*)([-+.)])/, "$1\\$2");
}

function stateOf(design: Design): string {
  const verdict = verdictOf(design);
  return verdict === "completed" ? plural(design.simulation!.cycles, "cycle") : VERDICT_WORDS[verdict];
}

function rowOf({ before, after, timed, worse }: DesignChange): string {
  const ratio = timed ? ratioOf(before.simulation!.cycles, after.simulation!.cycles) : "";
  return `| ${escaped(after.name)} | ${stateOf(before)} | ${stateOf(after)} | ${[ratio, worse && "**worse**"].filter(Boolean).join(", ")} |`;
}

export function renderComparisonMarkdown(comparison: Comparison, nameOf: PlaceNamer): string {
  const changed = changedDesigns(comparison, nameOf);
  const section = (title: string, items: string[]): string[] => {
    const more = items.length > MOST_MARKDOWN_FINDINGS ? [`and ${count(items.length - MOST_MARKDOWN_FINDINGS)} more`] : [];
    const shown = [...items.slice(0, MOST_MARKDOWN_FINDINGS), ...more];
    return items.length > 0 ? [`### ${escaped(title)}`, shown.map((item) => `- ${escaped(item)}`).join("\n")] : [];
  };
  const table = ["| Design | Before | After | Change |", "|---|--:|--:|---|", ...changed.map(({ change }) => rowOf(change))];
  const blocks = [
    "## PipeLens",
    summaryOf(comparison, changed.length),
    ...(changed.length > 0 ? [table.join("\n")] : []),
    ...changed.flatMap(({ change, lines }) => section(change.after.name, lines)),
    ...listsOf(comparison, nameOf).flatMap(([title, items]) => section(title, items)),
  ];
  return `${blocks.join("\n\n")}\n`;
}
