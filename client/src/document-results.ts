import type { ResultsParams } from "../../server/src/report/protocol";
import type { Snapshot } from "../webview/messages";

export type DocumentResults = Snapshot & Pick<ResultsParams, "uri" | "choices" | "arguments">;

/** What to show after a notification, given the version that the document has by now. Old figures stay, marked, until new ones come. */
export function nextResults(previous: DocumentResults | undefined, params: ResultsParams, documentVersion: number): DocumentResults {
  const { uri, phase, design, diagnostics, choices, message } = params;
  const outdated = params.version !== documentVersion;
  const figuresToCome = phase === "simulating" && !design?.simulation && previous?.design?.entry === design?.entry;
  if (previous?.design && (phase === "analysing" || phase === "failed" || (figuresToCome && previous.design.simulation))) {
    return { ...previous, phase, message, stale: true };
  }
  return { uri, phase, design, diagnostics, choices, arguments: params.arguments, message, stale: outdated };
}
