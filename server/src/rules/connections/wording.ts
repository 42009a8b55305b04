// What the rules about pipes share when they word a finding.
import { listed } from "../../base/english";
import { spanKey } from "../../base/offsets";
import type { Span } from "../../base/span";
import type { Pipe, PipeUse, Side } from "../../design/model";
import { chainNotes, userSpan } from "../../design/sites";
import type { Finding } from "../rule";

export type Note = NonNullable<Finding["related"]>[number];

const MAX_LISTED = 4;

export function nameOf(side: Side): string {
  return side === "host" ? "the host" : side.name;
}

export function capitalized(side: Side): string {
  return side === "host" ? "The host" : side.name;
}

/** `A, B and C`, or `A, B, C and 5 more`. */
export function listOf(names: string[]): string {
  const shown = names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED - 1), `${names.length - MAX_LISTED + 1} more`] : names;
  return listed(shown);
}

export function spanOf(use: PipeUse): Span {
  return userSpan(use.call.span, use.via);
}

/** The calls that lead to a use. */
export function pathTo(use: PipeUse): Note[] {
  return chainNotes(use.call.span, use.via);
}

/** A use as the other party: where it is, and how its side gets there. */
export function notesOn(use: PipeUse): Note[] {
  return [{ at: spanOf(use), message: `${capitalized(use.side)} ${use.call.direction}s ${use.pipe.name} here` }, ...pathTo(use)];
}

export function launchNote(side: Side): Note[] {
  if (side === "host") return [];
  return [{ at: side.definition.span, message: `${side.name} is ${side.definition.kind === "task" ? "declared" : "launched"} here` }];
}

export function declarationNote(pipe: Pipe): Note {
  return { at: pipe.definition.span, message: `${pipe.name} is declared here` };
}

/** The first use of each kernel, in the order of the kernels. */
export function firstUsePerKernel(uses: PipeUse[]): PipeUse[] {
  const first = new Map<Side, PipeUse>();
  for (const use of uses) if (use.side !== "host" && !first.has(use.side)) first.set(use.side, use);
  return [...first.values()];
}

/** Notes on the kernels that share a pipe with the one at `offender`. */
export function notesOnRivals(offender: PipeUse, uses: PipeUse[]): Note[] {
  const rivals = uses.filter((use) => use !== offender).slice(0, MAX_LISTED);
  const notesOnRival = (use: PipeUse): Note[] => {
    const [call, ...path] = notesOn(use);
    return [{ ...call, party: true }, ...path, ...launchNote(use.side)];
  };
  return [...pathTo(offender), ...launchNote(offender.side), ...rivals.flatMap(notesOnRival)];
}

/** One slip in a template or a pipe array shows once, however many instances it has. */
export function oncePerPlace(findings: Iterable<Finding>): Finding[] {
  const byPlace = new Map<string, Finding[]>();
  for (const finding of findings) {
    const key = spanKey(finding.at);
    if (!byPlace.has(key)) byPlace.set(key, []);
    byPlace.get(key)!.push(finding);
  }
  return [...byPlace.values()].map((alike) => {
    const pipes = [...new Set(alike.flatMap((finding) => finding.pipes ?? []))];
    const others = pipes.filter((pipe) => !alike[0].pipes?.includes(pipe)).map((pipe) => pipe.name);
    return others.length === 0 ? alike[0] : { ...alike[0], pipes, message: `${alike[0].message} The same goes for ${listOf(others)}.` };
  });
}
