import { createHash } from "node:crypto";
import type { Report } from "../report/report";

/** The bundles of the dataflow view. */
export interface ViewAssets {
  script: string;
  style: string;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function hashOf(source: string): string {
  return `'sha256-${createHash("sha256").update(source).digest("base64")}'`;
}

/** The start of a page that needs no network. Its policy lets only its own script and style run. */
export function pageHead(title: string, style: string, script?: string): string {
  const sources = `script-src ${script === undefined ? "'none'" : hashOf(script)}; style-src ${hashOf(style)}`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${sources}; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<style>${style}</style>
</head>`;
}

export function renderHtml(report: Report, assets: ViewAssets): string {
  // A browser normalises line ends before it hashes, and these two sequences would derail its parser.
  const script = assets.script.replace(/\r\n?/g, "\n").replace(/<(?=\/script|!--)/gi, "\\x3C");
  const title = report.designs.length === 1 ? `PipeLens: ${report.designs[0].name}` : "PipeLens";
  return `${pageHead(title, assets.style.replace(/\r\n?/g, "\n"), script)}
<body>
<div id="app"></div>
<script type="application/json" id="pipelens-report">${JSON.stringify(report).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
