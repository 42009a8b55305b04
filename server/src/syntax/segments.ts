// Groups token runs into segments: stretches that hold whole declarations, and so can be parsed and cached alone.
import type { Checkpoint } from "../base/cancellation";
import type { TokenRun } from "../preprocess/unit";
import { isCloser, isOpener } from "./tokens/words";

const depthChanges = new WeakMap<TokenRun, number>();

function depthChange(run: TokenRun): number {
  let change = depthChanges.get(run);
  if (change === undefined) {
    change = 0;
    for (const { text } of run) if (text.length === 1) change += isOpener(text) ? 1 : isCloser(text) ? -1 : 0;
    depthChanges.set(run, change);
  }
  return change;
}

function endsDeclaration(run: TokenRun): boolean {
  const last = run.findLast((token) => token.kind !== "pragma");
  return last === undefined || last.text === ";" || last.text === "}";
}

export function splitIntoSegments(allRuns: readonly TokenRun[], checkpoint: Checkpoint): TokenRun[][] {
  const runs = allRuns.filter((run) => run.length > 0);
  const segments: TokenRun[][] = [];
  for (let start = 0; start < runs.length;) {
    checkpoint();
    const end = segmentEnd(runs, start);
    segments.push(runs.slice(start, end));
    start = end;
  }
  return segments;
}

function segmentEnd(runs: TokenRun[], start: number): number {
  const { file } = runs[start][0];
  let depth = 0;
  let fileEnd = start + 1;
  for (let index = start; index < runs.length; index++) {
    depth += depthChange(runs[index]);
    if (runs[index][0].file === file) fileEnd = index + 1;
    if (depth === 0 && index > start && runs[index + 1]?.[0].text !== ";" && endsDeclaration(runs[index])) return index + 1;
    if (depth <= 0 && index === start && (endsDeclaration(runs[index]) || !continuesIn(runs, index))) return index + 1;
    if (depth < 0) return index + 1;
  }
  // What a half-typed file leaves open must not swallow the files after it.
  return fileEnd;
}

/** Whether the run's file goes on after an `#include`, as in `int table[] =` and `#include "values.inc"`. */
function continuesIn(runs: TokenRun[], index: number): boolean {
  return runs.some((run, position) => position > index && run[0].file === runs[index][0].file);
}
