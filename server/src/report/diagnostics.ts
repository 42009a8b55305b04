import { withCommas } from "../base/english";
import { inLibrary } from "../base/span";
import type { Verdict } from "../rules/judge";
import { distinctBy, groupBy } from "../base/collections";
import { comparePlaces, type Locator, placeKey } from "./places";
import type { Diagnostic, Note, Report } from "./report";

const SEVERITY_ORDER = { error: 0, warning: 1, info: 2 };

/** Of the other instances that one diagnostic stands for. */
const MOST_INSTANCES = 8;

function noteKey(note: Note): string {
  return `${placeKey(note)} ${note.message}`;
}

function describe(verdict: Verdict, locator: Locator): Diagnostic {
  const related = (verdict.related ?? []).filter(({ at }) => !inLibrary(at));
  const at = inLibrary(verdict.at) && related.length > 0 ? related[0].at : verdict.at;
  const fixes = (verdict.fixes ?? [])
    .filter(({ edits }) => edits.length > 0 && !edits.some(({ span }) => inLibrary(span)))
    .map(({ title, edits }) => ({ title, edits: edits.map(({ span, text }) => ({ ...locator.place(span), text })) }));
  return {
    rule: verdict.rule,
    severity: verdict.severity,
    ...locator.note(at, verdict.message),
    related: distinctBy(
      related.map(({ at, message, party }) => ({ ...locator.note(at, message), ...(party && { party }) })),
      noteKey,
    ),
    ...(fixes.length > 0 && { fixes }),
  };
}

/** One diagnostic for all the instantiations of a template that break one rule at one place. */
function mergeInstances(instances: Diagnostic[]): Diagnostic {
  const bySeverity = instances.toSorted((a, b) => SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity]);
  const [first, ...others] = distinctBy(bySeverity, ({ message }) => message);
  const alike = bySeverity.filter(({ message }) => message === first.message).slice(0, MOST_INSTANCES);
  const related = alike.flatMap((instance) => instance.related);
  for (const { file, line, column, endLine, endColumn, message, related: own } of others.slice(0, MOST_INSTANCES)) {
    related.push({ file, line, column, endLine, endColumn, message: `Also: ${message}` }, ...own);
  }
  const message = others.length > 0 ? `${first.message} (${withCommas(others.length)} more like it here.)` : first.message;
  return { ...first, message, related: distinctBy(related, noteKey) };
}

function inOrder(diagnostics: Diagnostic[]): Diagnostic[] {
  return diagnostics.sort((a, b) => comparePlaces(a, b) || SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity]);
}

export function describeVerdicts(verdicts: readonly Verdict[], locator: Locator): Diagnostic[] {
  const groups = groupBy(
    verdicts.map((verdict) => describe(verdict, locator)),
    // Two notes at one place have two causes.
    (diagnostic) => `${diagnostic.rule} ${diagnostic.rule === "analysis-incomplete" ? noteKey(diagnostic) : placeKey(diagnostic)}`,
  );
  return inOrder([...groups.values()].map(mergeInstances));
}

/** For an editor, which shows only what is on the screen: the diagnostic, and a copy of it at each other party to the fault. */
export function atEveryParty(diagnostic: Diagnostic): Diagnostic[] {
  const parties = distinctBy(
    diagnostic.related.filter((note) => note.party && placeKey(note) !== placeKey(diagnostic)),
    placeKey,
  );
  const { file, line, column, endLine, endColumn } = diagnostic;
  const origin = { file, line, column, endLine, endColumn, message: "This is the call that it clashes with" };
  const copyAt = (party: Note): Diagnostic => ({
    ...diagnostic,
    ...party,
    message: diagnostic.message,
    related: [origin, ...diagnostic.related.filter((note) => note !== party)],
  });
  return [diagnostic, ...parties.map(copyAt)];
}

/** A fault in a header that several designs include is reported once. */
export function mergeDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return inOrder(distinctBy(diagnostics, (diagnostic) => `${diagnostic.rule} ${noteKey(diagnostic)}`));
}

export function mergeReports(reports: readonly Report[]): Report {
  return {
    schemaVersion: 1,
    diagnostics: mergeDiagnostics(reports.flatMap((report) => report.diagnostics)),
    designs: reports.flatMap((report) => report.designs),
  };
}
