// Tells the editor what has changed since it was last told.
import { type Connection, type Diagnostic as EditorDiagnostic, DiagnosticSeverity } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { groupBy } from "../../base/collections";
import { atEveryParty, mergeDiagnostics } from "../../report/diagnostics";
import { RESULTS_NOTIFICATION, type ResultsParams } from "../../report/protocol";
import type { Diagnostic, Report } from "../../report/report";
import { rulePageUri } from "../../worker/installation";
import { choicesOf, type LiveDesign, type LiveState, type OpenFile, phaseOf } from "../state/live-state";
import { locationOf, rangeOf, type UriOf } from "./locations";

const SEVERITIES = { error: DiagnosticSeverity.Error, warning: DiagnosticSeverity.Warning, info: DiagnosticSeverity.Information };

export function editorDiagnostic(diagnostic: Diagnostic, uriOf: UriOf): EditorDiagnostic {
  return {
    range: rangeOf(diagnostic),
    severity: SEVERITIES[diagnostic.severity],
    source: "pipelens",
    code: diagnostic.rule,
    codeDescription: { href: rulePageUri(diagnostic.rule) },
    message: diagnostic.message,
    relatedInformation: diagnostic.related.map((note) => ({ location: locationOf(note, uriOf), message: note.message })),
  };
}

export class Publisher {
  /** By path: where diagnostics were sent, and a digest of them. */
  private readonly published = new Map<string, { uri: string; digest: string }>();
  /** The files that a design's last report had diagnostics in. */
  private readonly reportedFiles = new WeakMap<LiveDesign, string[]>();
  private readonly announced = new WeakMap<OpenFile, { report?: Report; digest: string }>();

  constructor(
    private readonly connection: Connection,
    private readonly state: LiveState,
    private readonly documentAt: (file: string) => TextDocument | undefined,
    private readonly uriOf: UriOf,
  ) {}

  /** Says whether the results of any open file changed. */
  publish(): boolean {
    this.publishDiagnostics();
    return [...this.state.files.values()].filter((open) => this.announce(open)).length > 0;
  }

  private publishDiagnostics(): void {
    const designs = [...this.state.designs.values()];
    const byFile = groupBy(designs.flatMap(({ report }) => report?.diagnostics ?? []).flatMap(atEveryParty), ({ file }) => file);
    // While a design is analysed the editor keeps its old squiggles, and moves them with the text.
    const held = new Set<string>();
    for (const design of designs) {
      if (design.report)
        this.reportedFiles.set(
          design,
          design.report.diagnostics.flatMap(atEveryParty).map(({ file }) => file),
        );
      else for (const file of this.reportedFiles.get(design) ?? []) held.add(file);
    }
    const withDesign = [...this.state.files.values()].flatMap((open) => (open.design ? open.path : []));

    for (const file of new Set([...byFile.keys(), ...withDesign, ...this.published.keys()])) {
      const open = this.state.files.get(file);
      const isPending = !open?.deleted && (held.has(file) || (open?.design && !open.design.report));
      const preview = isPending && open?.preview?.revision === open?.design?.revision ? open?.preview?.diagnostics : undefined;
      if (isPending && !preview) continue;
      const diagnostics = mergeDiagnostics(open?.deleted ? [] : [...(preview ?? []), ...(byFile.get(file) ?? [])]).map((found) =>
        editorDiagnostic(found, this.uriOf),
      );
      const previous = this.published.get(file);
      const { uri = previous?.uri ?? this.uriOf(file), version } = this.documentAt(file) ?? {};
      const digest = JSON.stringify([uri, version, open?.design?.revision, Boolean(preview), diagnostics]);
      const followed = diagnostics.length > 0 || open?.design !== undefined;
      if (previous ? previous.digest !== digest : followed) void this.connection.sendDiagnostics({ uri, version, diagnostics });
      if (followed) this.published.set(file, { uri, digest });
      else this.published.delete(file);
    }
  }

  private argumentsOf({ program }: LiveDesign): ResultsParams["arguments"] {
    const own = this.state.optionsFor(program.entry).analysis.arguments;
    const words = own ?? program.settings.arguments;
    return words && { words, from: own ? "settings" : "pipelens.json" };
  }

  private announce(open: OpenFile): boolean {
    const document = this.documentAt(open.path);
    // Until it is located, a file may have nothing to do with SYCL.
    if (!document || !open.programs) return false;
    const phase = phaseOf(open);
    const report = open.design?.report;
    const choices = choicesOf(open).map(({ entry, name }) => ({ entry, name }));
    const digest = JSON.stringify([phase, choices, phase !== "idle" && document.version]);
    const previous = this.announced.get(open);
    if (previous?.digest === digest && previous.report === report) return false;
    this.announced.set(open, { report, digest });

    const cause = open.failure ?? open.design?.failure;
    const results: ResultsParams = {
      uri: document.uri,
      version: document.version,
      phase,
      design: report?.designs[0],
      diagnostics: report?.diagnostics ?? [],
      choices,
      arguments: open.design && this.argumentsOf(open.design),
      message: cause && `The analysis stopped, since ${cause}.`,
    };
    void this.connection.sendNotification(RESULTS_NOTIFICATION, results);
    return previous !== undefined || phase !== "idle";
  }
}
