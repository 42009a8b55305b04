import { endOf, startOf } from "../../src/base/offsets";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { CONNECTION_RULES } from "../../src/rules/connections";
import { FENCE_RULES } from "../../src/rules/fences";
import { Judge } from "../../src/rules/judge";
import { elaborateSource } from "../support/front-end";

export const pipe = (name, payload = "int", capacity = 4) =>
  `using ${name} = sycl::ext::intel::pipe<class ${name}Id, ${payload}, ${capacity}>;`;
export const hostPipe = (name, payload = "int", capacity = 8) =>
  `using ${name} = sycl::ext::intel::experimental::pipe<class ${name}Id, ${payload}, ${capacity}>;`;
export const kernel = (name, body) => `q.single_task<class ${name}>([=] { ${body} });`;
export const program = (declarations, ...lines) =>
  `${declarations}\nint main() {\n  sycl::queue q;\n  ${lines.join("\n  ")}\n  q.wait();\n}\n`;

export async function designOf(text) {
  return buildDesign(await elaborateSource(text), NEVER_CANCELLED);
}

/** The static findings about pipes and fences, with the text that each points at. */
export async function findingsIn(text) {
  const design = await designOf(text);
  const judge = new Judge(design, { rules: [...CONNECTION_RULES, ...FENCE_RULES], levels: {}, textOf: () => text }, (_, check) => check());
  const textAt = (span) => text.slice(startOf(span), endOf(span));
  const apply = (fix) =>
    fix.edits
      .toSorted((a, b) => startOf(a.span) - startOf(b.span))
      .reduceRight((all, edit) => all.slice(0, startOf(edit.span)) + edit.text + all.slice(endOf(edit.span)), text);
  return judge.statics.map(({ rule, severity, message, at, related = [], fixes = [] }) => ({
    rule,
    severity,
    message,
    at: textAt(at),
    related: related.map((note) => textAt(note.at)),
    fixed: fixes[0] && apply(fixes[0]),
  }));
}

export async function rulesIn(text) {
  return (await findingsIn(text)).map((finding) => finding.rule);
}
