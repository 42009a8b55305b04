import type { Design, Pipe } from "../../design/model";
import type { Run } from "../run";

/** The pipes whose need for room rests on a guess. */
export function guessedPipes(design: Design, run: Run): Set<Pipe> {
  return new Set(!design.complete || run.assumptions.some(({ blocksVerdicts }) => blocksVerdicts) ? design.pipes : []);
}
