import { type DesignIdentity, emptyDesign } from "./design";
import type { Diagnostic, Report } from "./report";

/** What was known of a design before its analysis stopped, with a note that names the cause. */
export function reportAfterFailure(identity: DesignIdentity, known: Report | undefined, cause: string): Report {
  const skipped = !known ? "The analysis of this design" : known.designs[0].simulation ? "The rest of the simulation" : "The simulation";
  const note: Diagnostic = {
    rule: "analysis-incomplete",
    severity: "info",
    file: identity.entry,
    line: 1,
    column: 1,
    endLine: 1,
    endColumn: 1,
    message: `${skipped} was skipped, since ${cause}.`,
    related: [],
  };
  return { schemaVersion: 1, diagnostics: [note, ...(known?.diagnostics ?? [])], designs: known?.designs ?? [emptyDesign(identity)] };
}
