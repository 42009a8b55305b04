import type { Design, PipeUse } from "../../../design/model";
import type { Finding } from "../../rule";
import { hostUsesOf } from "../host/host-interface";
import { firstUsePerKernel, listOf, nameOf, notesOnRivals, oncePerPlace, spanOf } from "../wording";

function neverRuns({ side, call: { pipe, direction } }: PipeUse): boolean {
  return side !== "host" && !side.flat.pipeCalls.some((call) => call.pipe === pipe && call.direction === direction);
}

function deadCallAdvice({ side }: PipeUse): string {
  return `The call in ${nameOf(side)} never runs, but it still connects. Leave it out with if constexpr or #if.`;
}

/** The pipes that have more than one kernel at one end. */
export function findSharedEnds(design: Design, direction: "read" | "write", advice: string): Finding[] {
  const findings: Finding[] = [];
  for (const pipe of design.pipes) {
    const uses = firstUsePerKernel(pipe.uses.filter((use) => use.call.direction === direction));
    const againstIo = pipe.kind === (direction === "read" ? "io-out" : "io-in");
    if (uses.length < 2 || againstIo || hostUsesOf(pipe).length > 0) continue;
    const [first, ...others] = uses;
    const subject = `${listOf(others.map((use) => nameOf(use.side)))} ${others.length > 1 ? direction : `${direction}s`}`;
    const idle = design.complete ? uses.find(neverRuns) : undefined;
    findings.push({
      at: spanOf(others[0]),
      message: `${subject} ${pipe.name}, but ${nameOf(first.side)} already does, and the compiler allows one kernel at each end. ${idle ? deadCallAdvice(idle) : advice}`,
      related: notesOnRivals(others[0], uses),
      pipes: [pipe],
    });
  }
  return oncePerPlace(findings);
}
