// Edits a design as a user might, and analyses it both ways: with the work kept from the edit before, and afresh.
import { DesignAnalysis } from "../../src/analysis/design-analysis";
import { FrontEnd } from "../../src/analysis/front-end";
import { KeptWork } from "../../src/analysis/kept-work";
import { DEFAULT_ANALYSIS_OPTIONS } from "../../src/analysis/options";
import { parsePrelude } from "../../src/analysis/prelude";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { spanKey } from "../../src/base/offsets";
import { inLibrary } from "../../src/base/span";
import { rethrow } from "../support/check";
import { createTestParser } from "../support/parser";

/** Two front ends that share no tree, since one revises its own in place. */
export async function frontEndPair() {
  const parsers = [await createTestParser(), await createTestParser()];
  const library = parsePrelude(parsers[0]);
  const [keeping, fresh] = parsers.map((parser) => new FrontEnd(parser, library));
  return { keeping, fresh };
}

function spansIn(root) {
  const keys = new Set();
  const seen = new Set([root]);
  for (const part of seen) {
    if (typeof part?.file === "string" && !inLibrary(part)) keys.add(spanKey(part));
    const children = part instanceof Map ? [...part].flat() : part instanceof Set ? [...part] : Object.values(part ?? {});
    for (const child of children) if (typeof child === "object") seen.add(child);
  }
  return [...keys].sort();
}

export function startEditing(frontEnds, workspace, program, options = { simulate: false }) {
  const kept = new KeptWork();
  let design;
  const reportWith = (session, checkpoint) => {
    const all = { ...DEFAULT_ANALYSIS_OPTIONS, ...options };
    const analysis = new DesignAnalysis({ ...session, files: workspace, onFault: rethrow }, program, all, checkpoint);
    while (analysis.nextStep) analysis.advance(checkpoint);
    design = analysis.design;
    return analysis.report();
  };
  return {
    revised: (checkpoint = NEVER_CANCELLED) => reportWith({ frontEnd: frontEnds.keeping, kept }, checkpoint),
    fresh: () => reportWith({ frontEnd: frontEnds.fresh }, NEVER_CANCELLED),
    /** Every place in the user's text that the latest design holds, whether or not its report shows it. */
    spans: () => spansIn(design),
    wasRevised: () => kept.elaboration.round > 0,
  };
}

const NEW_DECLARATIONS = [
  "int $ = 4;",
  "[[intel::numbanks(3)]] int $[8];",
  "struct $ { [[intel::fpga_register]] int taps[4]; };",
  "struct { int first; } $;",
  "void $(sycl::queue& q) { q.single_task([] {}); }",
  "template <int N> int $() { return N; }",
  "namespace $ {}",
  "void $(",
];

const count = (text, pattern) => text.match(pattern)?.length ?? 0;

/** The first and last lines of each indented statement, those that span several lines included. */
function statementsIn(lines) {
  return lines.flatMap((line, first) => {
    if (!/^\s+[\w[]/.test(line)) return [];
    for (let last = first, depth = 0; last < lines.length && depth >= 0; last++) {
      depth += count(lines[last], /[({]/g) - count(lines[last], /[)}]/g);
      if (depth === 0 && /[;}]\s*$/.test(lines[last])) return [[first, last]];
    }
    return [];
  });
}

/** Changes a declaration outside the functions, or what a class declares: nearly all of them are in use. */
export function randomDeclarationEdit(text, below) {
  const lines = text.split("\n");
  const declarations = lines.flatMap((line, index) => (/^(\w|\s+(using|static|template|typedef)\b)/.test(line) ? index : []));
  const any = (list) => list[below(list.length)];
  const at = any(declarations) ?? 0;
  const replaceOne = (pattern, replacement) => {
    const match = any([...lines[at].matchAll(pattern)]);
    if (match) lines[at] = lines[at].slice(0, match.index) + replacement + lines[at].slice(match.index + match[0].length);
  };
  const edits = [
    () => replaceOne(/\b\d+\b/g, String(below(20))),
    () => replaceOne(/\b\d+\b/g, String(1 << below(8))),
    () => replaceOne(/\b(int|float|bool|unsigned|short)\b/g, any(["int", "float", "short", "long"])),
    () => replaceOne(/\b[A-Zk]\w+/g, any(text.match(/\b[A-Zk]\w+/g) ?? ["Other"])),
    () => replaceOne(/>;/g, `, ${below(20)}>;`),
    () => replaceOne(/, \w+(?=>)/g, ""),
    () => lines.splice(at, 0, lines[at]),
    () => lines.splice(at, 1),
  ];
  any(edits)();
  return lines.join("\n");
}

/** `below(n)` gives a random whole number under n. */
export function randomEdit(text, below) {
  const lines = text.split("\n");
  const statements = statementsIn(lines);
  if (statements.length === 0) return `// A note.\n${text}`;
  const at = below(statements.length);
  const [first, last] = statements[at];
  const [near] = statements[Math.min(statements.length - 1, Math.max(0, at + below(9) - 4))];
  const length = last - first + 1;
  const starts = lines.flatMap((line, index) => (/^\w/.test(line) ? index : []));
  const topLevel = () => starts[below(starts.length)] ?? 0;
  const names = text.match(/\b[A-Za-z]\w+/g);
  const anyName = () => (below(3) === 0 ? names[below(names.length)] : `added${below(4)}`);
  const edits = [
    () => lines.splice(first, length),
    () => lines.splice(near, 0, ...lines.slice(first, last + 1)),
    () => lines.splice(near, 0, ...lines.splice(first, length)),
    () => lines.splice(below(lines.length), 0, "// A note."),
    () => lines.splice(first, 0, "  // pipelens: assume II = 3"),
    () => lines.splice(first, 0, `  int typed${below(100)} = 1;`),
    () => (lines[first] = lines[first].replace(/\b\d+\b/, String(below(20)))),
    () => (lines[first] = lines[first].slice(0, below(lines[first].length))),
    () => lines.splice(topLevel(), 0, NEW_DECLARATIONS[below(NEW_DECLARATIONS.length)].replaceAll("$", anyName())),
    () => lines.splice(topLevel(), 1),
  ];
  edits[below(edits.length)]();
  return lines.join("\n");
}
