// A name with markup in it stays text in every view.
import { beforeAll, expect, test } from "vitest";
import { Excerpts } from "../../src/render/excerpt";
import { renderDot, renderMermaid } from "../../src/render/graph";
import { kernelLens } from "../../src/render/hints";
import { code, prose, table } from "../../src/render/hover/markdown";
import { pipeHover } from "../../src/render/hover/pipe";
import { renderHtml } from "../../src/render/html";
import { renderText } from "../../src/render/text";
import { renderVcd } from "../../src/render/vcd";
import { checkSource } from "../support/check";
import { SLOW_SINK } from "../support/designs";

const NAME = 'K<"\\N"> `` [x](command:run) $(bug) </script><!-- & $end\n\x1b[2J';
let report;

beforeAll(async () => {
  const plain = JSON.stringify(await checkSource(SLOW_SINK, { timelineSlices: 4 }));
  report = JSON.parse(plain.replace(/Samples|Sink|main\.cpp/g, () => JSON.stringify(NAME).slice(1, -1)));
});

test("in a hover", () => {
  const [design] = report.designs;
  const outsideCode = pipeHover(design, [{ pipe: design.pipes[0] }], undefined).replace(/(?<!\\)(`+) ?.*?[^`]\1(?!`)/g, "");
  expect(outsideCode).toContain("\\[x\\](command:run)");
  expect(outsideCode.replace(/\\./g, "").replace("<1%", "")).not.toMatch(/[<`[$]/);
});

test("in Markdown's parts", () => {
  expect(code("a`b")).toBe("`` a`b ``");
  expect(prose("_a_ snake_case *b* https://x.y www.x.y")).toBe("\\_a\\_ snake_case \\*b\\* https\\://x.y www\\.x.y");
  expect(prose("Write `n = <N>` or ``<b>`")).toBe("Write `n = <N>` or \\`\\`\\<b\\>\\`");
  expect(table(["A"], [[code("a|b")]])).toContain("| `a\\|b` |");
});

test("in a lens", () => {
  expect(kernelLens(report.designs[0], [report.designs[0].kernels[1]], "").title).not.toMatch(/\$\(|\n/);
});

test("in DOT", () => {
  const dot = renderDot(report.designs);
  expect(dot).toContain('K<\\"\\\\N\\">');
  expect(dot.replace(/"(\\.|[^"\\\n])*"/g, "")).not.toMatch(/command|"/);
});

test("in Mermaid", () => {
  const labels = renderMermaid(report.designs).match(/"[^"]*"/g);
  expect(labels).toHaveLength(3);
  for (const label of labels) expect(label.replaceAll("<br/>", "")).toMatch(/^"([\w ,./-]|#\d+;)*"$/);
});

test("in HTML", () => {
  const page = renderHtml(report, { script: 'show("</script>")', style: "" });
  expect(page.match(/<\/script>|<!--/g)).toEqual(["</script>", "</script>"]);
  expect(JSON.parse(/id="pipelens-report">(.*)<\/script>/.exec(page)[1])).toEqual(report);
});

test("in VCD", () => {
  const scopes = renderVcd(report.designs[0].simulation.timeline, 40000, "1").match(/^\$scope.*/gm);
  expect(scopes).toHaveLength(5);
  for (const scope of scopes) expect(scope).toMatch(/^\$scope module \w+ \$end$/);
});

test("on a terminal", () => {
  expect(renderText(report, { texts: new Map(), displayPath: (file) => file, colour: false })).not.toContain("\x1b");
});

test("an excerpt marks the right characters after tabs and wide ones, and cuts a long line", () => {
  const excerpts = new Excerpts(new Map([["f", `\t/*日本*/ call();\r\n${"x".repeat(500)}here${"y".repeat(500)}`]]));
  expect(excerpts.of({ file: "f", line: 1, column: 9, endLine: 1, endColumn: 15 })).toEqual({
    source: "    /*日本*/ call();",
    marks: `${" ".repeat(13)}^~~~~~`,
  });
  const { source, marks } = excerpts.of({ file: "f", line: 2, column: 501, endLine: 2, endColumn: 505 });
  expect([source.slice(marks.indexOf("^"), marks.length), source.length]).toEqual(["here", 162]);
});
