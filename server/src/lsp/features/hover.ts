import { type Hover, MarkupKind, type Position, type Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { fenceHover } from "../../render/hover/fence";
import { kernelHover, suggestionsHover } from "../../render/hover/kernel";
import { loadStoreUnitHover } from "../../render/hover/load-store-unit";
import { loopHover } from "../../render/hover/loop";
import { paragraphs } from "../../render/hover/markdown";
import { memoryHover } from "../../render/hover/memory";
import { pipeHover } from "../../render/hover/pipe";
import { maxBy } from "../../base/collections";
import type { Memory } from "../../report/report";
import { attributeNamed } from "../../rules/attributes/catalog";
import { rangeOf } from "../protocol/locations";
import { attributeContextOf, attributeMarkdown } from "./attribute-context";
import { findAt, type Found, innermostFirst, pipesAt, textBefore, type View, wordAt } from "./view";

function hover(value: string, range: Range): Hover {
  return { contents: { kind: MarkupKind.Markdown, value }, range };
}

/** Needs no analysis. */
export function attributeHoverAt(document: TextDocument, position: Position): Hover | undefined {
  const at = wordAt(document, position);
  if (!at) return undefined;
  // Over `intel`, the name that follows is meant.
  const following = at.word === "intel" ? /^\s*::\s*(\w+)/.exec(document.getText().slice(document.offsetAt(at.range.end))) : null;
  const info = attributeNamed(following?.[1] ?? at.word);
  if (!info) return undefined;
  const before = textBefore(document, at.range.end) + (following?.[0] ?? "");
  const context = attributeContextOf(before);
  const isAttribute = info.pragma ? /#\s*pragma\s+\w+$/.test(before) : context?.kind === "name" && context.inVendorNamespace;
  return isAttribute ? hover(attributeMarkdown(info), at.range) : undefined;
}

function closesScope(text: string): boolean {
  let depth = 0;
  for (const brace of text.match(/[{}]/g) ?? []) if ((depth += brace === "{" ? 1 : -1) < 0) return true;
  return false;
}

/** At the declaration, or at a use of the name within the declaration's braces. */
function memoriesAt(view: View, position: Position): Found<Memory> | undefined {
  const { document, design, file } = view;
  const declared = findAt(view, position, design.memories, ({ place }) => [place]);
  const at = wordAt(document, position);
  if (declared || !at) return declared;
  const offsetOf = ({ place }: Memory): number => document.offsetAt(rangeOf(place).start);
  const use = document.offsetAt(position);
  const earlier = design.memories.filter(
    (memory) => memory.place.file === file && memory.name.split(".")[0] === at.word && offsetOf(memory) < use,
  );
  if (earlier.length === 0) return undefined;
  const nearest = offsetOf(maxBy(earlier, offsetOf));
  if (closesScope(document.getText().slice(nearest, use))) return undefined;
  return { range: at.range, items: earlier.filter((memory) => offsetOf(memory) === nearest) };
}

function statusOf({ phase, design, diagnostics }: View): string | undefined {
  if (phase === "simulating") return design.simulation ? "A longer run is under way…" : "Simulating…";
  if (phase === "advising") return design.pipes.some(({ advice }) => advice) ? "Trying cures…" : "Working out the capacities…";
  if (design.simulation) return undefined;
  const hasFaults = diagnostics.some(({ rule, severity }) => severity !== "info" && rule.includes("pipe"));
  return hasFaults ? "There are no figures until the pipes' faults are mended." : "The design was not simulated.";
}

export function hoverAt(view: View, position: Position): Hover | undefined {
  const { design } = view;
  const offer = <Item>(found: Found<Item> | undefined, describe: (items: Item[]) => string): { range: Range; text(): string }[] =>
    found ? [{ range: found.range, text: () => describe(found.items) }] : [];
  const offers = [
    ...offer(memoriesAt(view, position), memoryHover),
    ...offer(pipesAt(view, position), (instances) => pipeHover(design, instances, statusOf(view))),
    ...offer(
      findAt(view, position, design.loadStoreUnits ?? [], (unit) => [unit]),
      loadStoreUnitHover,
    ),
    ...offer(
      findAt(view, position, design.fences, (fence) => [fence]),
      fenceHover,
    ),
    ...offer(
      findAt(view, position, design.loops, (loop) => [loop]),
      (loops) => loopHover(design, loops),
    ),
    ...offer(
      findAt(view, position, design.kernels, ({ place }) => [place]),
      (kernels) => kernelHover(design, kernels),
    ).filter(({ text }) => text() !== ""),
  ];
  const best = offers.sort(innermostFirst).at(0);
  const suggested = findAt(view, position, design.suggestions ?? [], (suggestion) => [suggestion]);
  const range = best?.range ?? suggested?.range;
  return range && hover(paragraphs(best?.text(), suggestionsHover(suggested?.items ?? [])), range);
}
