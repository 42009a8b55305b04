import { writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readBundled, ruleDocumentationUri, VERSION } from "../worker/installation";
import { RefusedInput } from "../project/model";
import { printable } from "../render/format";
import { renderDot, renderMermaid } from "../render/graph";
import { renderSarif } from "../render/sarif";
import { renderText } from "../render/text";
import { renderVcd } from "../render/vcd";
import type { Report } from "../report/report";
import type { Outcome } from "./analyse";
import type { Invocation } from "./arguments";

function displayPath(file: string): string {
  const relative = path.relative("", file);
  return relative.split(path.sep)[0] === ".." ? file : relative;
}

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

export async function render({ report, texts }: Outcome, invocation: Invocation): Promise<string> {
  switch (invocation.format) {
    case "text":
      return renderText(report, { texts, displayPath, colour: usesColour(invocation) });
    case "json":
      return `${JSON.stringify(report, undefined, 2)}\n`;
    case "sarif":
      return renderSarif(report, {
        version: VERSION,
        rules: (await import("../rules/registry")).RULES,
        baseUri: pathToFileURL(path.join(process.cwd(), path.sep)).href,
        uriOf: (file) => pathToFileURL(file).href,
        helpUriOf: ruleDocumentationUri,
      });
    case "dot":
      return renderDot(report.designs);
    case "mermaid":
      return renderMermaid(report.designs);
    case "vcd":
      return traceOf(report);
    case "html":
      return (await import("../render/html")).renderHtml(report, {
        script: readBundled("webview.js").toString(),
        style: readBundled("webview.css").toString(),
      });
  }
}

export function write(text: string, file?: string): void {
  if (file === undefined) {
    process.stdout.write(text);
    return;
  }
  try {
    writeFileSync(file, text);
  } catch (error) {
    throw new RefusedInput(`Cannot write ${file}: ${(error as Error).message.replace(/^\w+: |, \w+ '.*$/g, "")}.`);
  }
}
