import type { Diagnostic, Edit, Place, Report } from "../report/report";
import { groupBy } from "../base/collections";
import { shortHash } from "../report/compare/fingerprints";
import { renderRuleMarkdown, renderRuleText, type RuleDoc } from "./rule-docs";

export interface SarifOptions {
  version: string;
  rules: readonly RuleDoc[];
  /** The `file:` URI of the folder that locations are relative to, ending in a slash. */
  baseUri: string;
  uriOf(file: string): string;
}

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";
const BASE_ID = "SRCROOT";
const LEVELS = { error: "error", warning: "warning", info: "note" };

/** In SARIF's plain text, square brackets make a link and braces a placeholder. */
function message(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]").replace(/[{}]/g, "$&$&") };
}

function region({ line, column, endLine, endColumn }: Place): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

export function renderSarif(report: Report, { version, rules, baseUri, uriOf }: SarifOptions): string {
  const artifact = (file: string): { uri: string; uriBaseId?: string } => {
    const uri = uriOf(file);
    return uri.startsWith(baseUri) ? { uri: uri.slice(baseUri.length), uriBaseId: BASE_ID } : { uri };
  };
  const location = (place: Place): object => ({ physicalLocation: { artifactLocation: artifact(place.file), region: region(place) } });
  const artifactChanges = (edits: Edit[]): object[] =>
    [...groupBy(edits, (edit) => edit.file)].map(([file, inFile]) => ({
      artifactLocation: artifact(file),
      replacements: inFile.map((edit) => ({ deletedRegion: region(edit), insertedContent: { text: edit.text } })),
    }));
  const result = (diagnostic: Diagnostic): object => ({
    ruleId: diagnostic.rule,
    ruleIndex: rules.findIndex((rule) => rule.id === diagnostic.rule),
    level: LEVELS[diagnostic.severity],
    message: message(diagnostic.message),
    locations: [location(diagnostic)],
    // GitHub reads no other key.
    partialFingerprints: { primaryLocationLineHash: `${shortHash(`${artifact(diagnostic.file).uri} ${diagnostic.fingerprint}`)}:1` },
    baselineState: diagnostic.isNew === undefined ? undefined : diagnostic.isNew ? "new" : "unchanged",
    relatedLocations: diagnostic.related.map((note, id) => ({ id, ...location(note), message: message(note.message) })),
    fixes: diagnostic.fixes?.map(({ title, edits }) => ({ description: message(title), artifactChanges: artifactChanges(edits) })),
  });
  const descriptor = (rule: RuleDoc): object => ({
    id: rule.id,
    shortDescription: message(rule.summary),
    fullDescription: message(rule.why),
    help: { text: renderRuleText(rule), markdown: renderRuleMarkdown(rule) },
    defaultConfiguration: { level: LEVELS[rule.severity] },
  });
  const run = {
    tool: { driver: { name: "PipeLens", version, rules: rules.map(descriptor) } },
    originalUriBaseIds: { [BASE_ID]: { uri: baseUri } },
    columnKind: "utf16CodeUnits",
    results: report.diagnostics.map(result),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: "2.1.0", runs: [run] }, undefined, 2)}\n`;
}
