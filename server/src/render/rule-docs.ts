// A rule's documentation, for the terminal and for docs/rules.md.

export interface RuleDoc {
  id: string;
  severity: "error" | "warning" | "info";
  summary: string;
  why: string;
  bad: string;
  good: string;
  projectFile?: string;
}

const LINE_WIDTH = 100;

/** An example without the indentation that its place in the rule's file gave it. */
function example(source: string): string[] {
  const lines = source.replace(/^\s*\n|\s+$/g, "").split("\n");
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent));
}

function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.trim().split(/\s+/)) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < LINE_WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function renderRuleText(rule: RuleDoc): string {
  const indented = (source: string): string[] => example(source).map((line) => line && `    ${line}`);
  const paragraphs = [
    [`${rule.id} (${rule.severity})`],
    wrap(rule.summary),
    wrap(rule.why),
    ...(rule.projectFile ? [["With this pipelens.json:"], indented(rule.projectFile)] : []),
    ["Reported:"],
    indented(rule.bad),
    ["Not reported:"],
    indented(rule.good),
    [`To waive it on one line: // pipelens-ignore ${rule.id}`],
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

export function renderRuleList(rules: readonly RuleDoc[]): string {
  const width = Math.max(...rules.map((rule) => rule.id.length));
  return rules.map((rule) => `${rule.id.padEnd(width)}  ${rule.severity.padEnd(7)}  ${rule.summary}\n`).join("");
}

/** The rules' own prose may hold code spans, and outside them a template's brackets. */
function prose(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/(`[^`]*`)|[<|*]/g, (match, code) => code ?? `\\${match}`);
}

const PREAMBLE = `<!-- Generated from server/src/rules by "npm run docs". -->

# Rules

\`pipelens explain RULE\` prints an entry of this page. The examples leave out the SYCL \`#include\`s, and run as tests.

To waive a rule on one line, put a comment at the end of that line or above it. Words after the rules are free text.

\`\`\`cpp
// pipelens-ignore pipe-never-read, pipe-unchecked-write: only a debugger reads it
\`\`\`

To change a rule's level, give \`error\`, \`warning\`, \`info\` or \`off\` in \`pipelens.json\`, or in the editor's setting
\`pipelens.rules\`, which overrides it.

\`\`\`json
{ "rules": { "pipe-leftover": "error", "pipe-self-loop": "off" } }
\`\`\`

One cause gives one diagnostic. A connection fault stops the simulation, and a missing end silences the hang that follows
from it. No error or warning depends on a guessed value, or on a part of the design that is missing.`;

export function renderRuleMarkdown(rule: RuleDoc): string {
  const fenced = (source: string, language = "cpp"): string => ["```" + language, ...example(source), "```"].join("\n");
  const paragraphs = [
    `Level: ${rule.severity}. ${prose(rule.summary)}`,
    prose(rule.why),
    ...(rule.projectFile ? ["With this `pipelens.json`:", fenced(rule.projectFile, "json")] : []),
    "Reported:",
    fenced(rule.bad),
    "Not reported:",
    fenced(rule.good),
  ];
  return paragraphs.join("\n\n");
}

/** What the link of a diagnostic opens. */
export function renderRulePage(rule: RuleDoc): string {
  const waiver = `To waive it on one line, write \`// pipelens-ignore ${rule.id}\` at the end of that line or above it.`;
  return `# ${rule.id}\n\n${renderRuleMarkdown(rule)}\n\n${waiver}\n`;
}

export function renderRuleReference(groups: readonly { title: string; rules: readonly RuleDoc[] }[]): string {
  const rows = groups.flatMap(({ rules }) =>
    rules.map(({ id, severity, summary }) => `| [${id}](#${id}) | ${severity} | ${prose(summary)} |`),
  );
  const entry = (rule: RuleDoc): string[] => [`### ${rule.id}`, renderRuleMarkdown(rule)];
  const table = ["| Rule | Level | When |", "|---|---|---|", ...rows].join("\n");
  return `${[PREAMBLE, table, ...groups.flatMap(({ title, rules }) => [`## ${title}`, ...rules.flatMap(entry)])].join("\n\n")}\n`;
}
