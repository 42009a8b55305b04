import type { Design, Pipe } from "../../design/model";
import type { Run } from "../run";

/** The pipes whose need for room rests on a guess. */
export function guessedPipes(design: Design, run: Run): Set<Pipe> {
  return design.complete ? run.guessed.rates : new Set(design.pipes);
}
