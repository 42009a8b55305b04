import path from "node:path";
import { pathToFileURL } from "node:url";
import { readBundled, VERSION } from "../worker/installation";
import { RefusedInput } from "../project/model";
import { printable } from "../render/format";
import { renderDot, renderMermaid } from "../render/graph";
import { renderSarif } from "../render/sarif";
import { renderText } from "../render/text";
import { renderVcd } from "../render/vcd";
import type { Report } from "../report/report";
import type { Outcome } from "./analyse";
import type { Invocation } from "./arguments";
import { displayPath, rootOf, spelledUnder, withoutAbsolutePaths } from "./paths";

function usesColour({ output }: Invocation): boolean {
  return output === undefined && process.stdout.isTTY === true && process.stdout.hasColors();
}

function traceOf({ designs: [design], diagnostics }: Report): string {
  const { simulation } = design;
  if (simulation?.timeline) return renderVcd(simulation.timeline, simulation.cycles, VERSION);
  const obstacle = diagnostics.find(({ severity }) => severity === "error") ?? diagnostics.at(0);
  const cause =
    simulation?.stopReason ?? (obstacle ? `${displayPath(obstacle.file)}:${obstacle.line}: ${obstacle.message}` : "It has no kernel.");
  throw new RefusedInput(`${design.name} cannot be simulated, so it has no trace. ${printable(cause)}`);
}

function withoutKnownFindings(report: Report): Report {
  return { ...report, diagnostics: report.diagnostics.filter(({ isNew }) => isNew !== false) };
}

export async function render({ report, texts }: Outcome, invocation: Invocation): Promise<string> {
  const root = rootOf(invocation.paths);
  switch (invocation.format) {
    case "text":
      return renderText(withoutKnownFindings(report), { texts, displayPath, colour: usesColour(invocation) });
    case "json":
      return `${JSON.stringify(report, undefined, 2)}\n`;
    case "sarif":
      return renderSarif(report, {
        version: VERSION,
        rules: (await import("../rules/registry")).RULES,
        baseUri: pathToFileURL(path.join(root, path.sep)).href,
        uriOf: (file) => pathToFileURL(spelledUnder(root, file)).href,
      });
    case "dot":
      return renderDot(report.designs);
    case "mermaid":
      return renderMermaid(report.designs);
    case "vcd":
      return traceOf(report);
    default:
      return (await import("../render/html")).renderHtml(withoutAbsolutePaths(report, root), {
        script: readBundled("webview.js").toString(),
        style: readBundled("webview.css").toString(),
      });
  }
}
