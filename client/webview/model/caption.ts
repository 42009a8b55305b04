import type { Design } from "../../../server/src/report/report";
import { count, plural } from "../format";
import { effectOf, outcomeOf } from "./outcome";

const MOST_CHANGES = 4;

function changesBetween(current: Design, trial: Design): string[] {
  const capacities = new Map(current.pipes.map(({ name, capacity }) => [name, capacity]));
  const intervals = new Map(current.loops.map(({ id, ii }) => [id, ii]));
  return [
    ...trial.pipes.flatMap(({ name, capacity }) => (capacities.get(name) === capacity ? [] : `${name} holds ${count(capacity)}`)),
    ...trial.loops.flatMap(({ id, ii, kernel, line }) => (intervals.get(id) === ii ? [] : `II ${count(ii)} in ${kernel}, line ${line}`)),
  ];
}

/** What a picture of the design shows. Each line after the first says how its figures differ from a whole run of the source. */
export function captionOf(design: Design, current: Design): string[] {
  const { simulation } = design;
  const outcome = outcomeOf(design) + (simulation?.outcome === "completed" ? " estimated" : "");
  const lines = [[design.target, plural(design.kernels.length, "kernel"), plural(design.pipes.length, "pipe"), outcome].join(" · ")];
  if (design !== current) {
    const changes = changesBetween(current, design);
    const more = changes.length > MOST_CHANGES && `${count(changes.length - MOST_CHANGES)} more changes`;
    const parts = [...changes.slice(0, MOST_CHANGES), more, effectOf(current, design)].filter(Boolean);
    lines.push(`What-if, not the source as it stands${parts.length > 0 ? `: ${parts.join("; ")}` : ""}.`);
  }
  if (simulation?.outcome === "inconclusive") lines.push("The run was cut short, so the figures are of its first part only.");
  if (simulation?.guessed) lines.push("The figures rest on assumed values.");
  return lines;
}
