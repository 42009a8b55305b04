import { Cancelled } from "../base/cancellation";
import type { Problem } from "../base/problem";

/** Sees each internal error in full, which the user does not. */
export type FaultListener = (error: unknown) => void;

export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  if (/call stack/i.test(message)) return "the code nests deeper than the limit of the stack";
  return `an internal error occurred (${message.split("\n")[0].slice(0, 200)})`;
}

/** Confines an exception to the part of the analysis that threw it, and keeps a note of what was lost. */
export class Faults {
  readonly problems: Problem[] = [];

  constructor(
    private readonly entry: string,
    private readonly listener?: FaultListener,
  ) {}

  /** `part` completes "... was skipped". Gives undefined if the work fails. */
  attempt<Result>(part: string, work: () => Result, file: string = this.entry): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Cancelled) throw error;
      this.listener?.(error);
      const message = `${part} was skipped, since ${causeOf(error)}.`;
      this.problems.push({ kind: "unsupported", message, span: { file, start: 0, end: 0 }, hidesDesign: true });
      return undefined;
    }
  }
}
