import { render } from "preact";
import type { Report } from "../../server/src/report/report";
import { editor } from "./host";
import { LiveView } from "./live-view";
import { ReportView } from "./report-view";
import "./styles/theme.css";
import "./styles/page.css";
import "./styles/drawing.css";

/** VS Code marks the body with its theme; a browser only has a preference. */
function followColourScheme(): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const apply = (): boolean => document.body.classList.toggle("dark", dark.matches);
  dark.addEventListener("change", apply);
  apply();
}

const app = document.getElementById("app") ?? document.body;
if (editor) {
  render(<LiveView editor={editor} />, app);
} else {
  followColourScheme();
  const report = JSON.parse(document.getElementById("pipelens-report")?.textContent ?? "") as Report;
  render(<ReportView report={report} />, app);
}
