import { megahertz } from "../../server/src/render/units";
import { plural } from "../webview/format";
import type { DocumentResults } from "./document-results";

export interface StatusText {
  text: string;
  tooltip: string;
}

const PROGRESS: Partial<Record<DocumentResults["phase"], string>> = {
  analysing: "analysing",
  simulating: "simulating",
  advising: "working out advice",
};

const MOST_INPUTS = 8;

/** As a POSIX shell would take them. */
export function commandLineOf(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

/** Keeps VS Code from reading `$(name)` in the user's text as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

export function isBusy(results: DocumentResults): boolean {
  return results.phase in PROGRESS;
}

/** What the status bar says, or nothing for a file that has no design. `slow` is work that has gone on long enough to mention. */
export function statusText(results: DocumentResults, slow: boolean): StatusText | undefined {
  const { design, phase } = results;
  if (phase === "failed") return { text: "$(error) PipeLens", tooltip: results.message ?? "The analysis failed." };
  const progress = slow ? PROGRESS[phase] : undefined;
  if (!design) return progress ? { text: `$(sync~spin) PipeLens: ${progress}`, tooltip: "PipeLens is at work." } : undefined;

  const missing = design.missingHeaders.length;
  const assumed = design.simulation?.assumptions.filter(({ settled }) => !settled).length ?? 0;
  const words = results.arguments?.words ?? [];
  const inputs = design.simulation?.inputs ?? [];
  const caveats = [
    words.length > 0 && plural(words.length, "argument"),
    inputs.length > 0 && plural(inputs.length, "input file"),
    missing > 0 && plural(missing, "missing header"),
    assumed > 0 && plural(assumed, "assumption"),
  ];
  const { hardware } = design;
  const platform = hardware && `${withoutIcons(hardware.board ?? hardware.device)} at ${megahertz(hardware.clockMHz)}`;
  const icon = progress ? "sync~spin" : missing > 0 ? "warning" : "type-hierarchy-sub";
  const parts = [withoutIcons(design.name), design.target, platform, ...(progress ? [progress] : caveats)];
  return {
    text: `$(${icon}) ${parts.filter(Boolean).join(" · ")}`,
    tooltip: [
      `PipeLens: ${plural(design.kernels.length, "kernel")} and ${plural(design.pipes.length, "pipe")}. Click for details, or to switch.`,
      ...(words.length > 0 ? [`Arguments: ${commandLineOf(words)}`] : []),
      ...inputs.slice(0, MOST_INPUTS).map((file) => `Reads ${file}`),
    ].join("\n"),
  };
}
