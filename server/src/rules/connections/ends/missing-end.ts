import type { Design, Pipe } from "../../../design/model";
import { isPort } from "../../../design/ports";
import type { Finding } from "../../rule";
import { hasHostInterface } from "../host/host-interface";
import { capitalized, declarationNote, oncePerPlace, pathTo, spanOf } from "../wording";

/** A port that is only polled may be optional, as a bypass switch is: the run shows whether anything waits for it. */
function mayLackEnd(pipe: Pipe, design: Design): boolean {
  if (pipe.kind === "io-in" || pipe.kind === "io-out") return true;
  return pipe.kind === "kernel" && hasHostInterface(pipe) && (isPort(pipe, design) || pipe.uses.every(({ call }) => call.flag));
}

/** The pipes of a complete program that are only read, or only written. */
export function findMissingEnds(design: Design, present: "read" | "write", consequence: (pipe: Pipe) => string): Finding[] {
  if (!design.complete) return [];
  const namesakes = new Map<number, number>();
  for (const { definition } of design.pipes) namesakes.set(definition.identity, (namesakes.get(definition.identity) ?? 0) + 1);
  const findings: Finding[] = [];
  for (const pipe of design.pipes) {
    if (mayLackEnd(pipe, design) || pipe.uses.some((use) => use.call.direction !== present)) continue;
    // The other end is then under the same name type: a mismatch, or a part of the type that could not be evaluated.
    const sibling = (other: Pipe): boolean =>
      other.definition.identity === pipe.definition.identity && (present === "read" ? other.readers : other.writers).length === 0;
    if (namesakes.get(pipe.definition.identity)! > 1 && design.pipes.some(sibling)) continue;
    const [use] = pipe.uses;
    findings.push({
      at: spanOf(use),
      message: `${capitalized(use.side)} ${present}s ${pipe.name}, but nothing ${present === "read" ? "writes" : "reads"} it. ${consequence(pipe)}`,
      related: [...pathTo(use), declarationNote(pipe)],
      pipes: [pipe],
    });
  }
  return oncePerPlace(findings);
}
