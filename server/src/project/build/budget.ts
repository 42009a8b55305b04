import vm from "node:vm";
import { LIMITS, limitReached } from "../../base/limits";

/** Reading a build file was given up. The message says why. */
export class GaveUp extends Error {}

const PATTERN_TIMEOUT_MS = 1500;
const CHARACTERS_PER_STEP = 32;

/** Caps the work of interpreting a build file, which may loop or grow without end. */
export class Budget {
  private static sandbox: { script: vm.Script; context: vm.Context } | undefined;
  private steps = 0;
  private depth = 0;

  spend(steps: number): void {
    if ((this.steps += steps) > LIMITS.buildFileSteps) throw new GaveUp(limitReached("buildFileSteps"));
  }

  renew(): void {
    this.steps = 0;
  }

  spendOn(text: string): string {
    this.spend(text.length / CHARACTERS_PER_STEP);
    return text;
  }

  spendOnFile(text: string): void {
    this.spend(text.length / 4);
  }

  nested<Result>(work: () => Result): Result {
    if (this.depth >= LIMITS.nestingDepth) throw new GaveUp(limitReached("nestingDepth"));
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /** Runs our own function that applies a pattern of the user's, which could backtrack for years. */
  matching<Result>(work: () => Result): Result {
    const { script, context } = (Budget.sandbox ??= { script: new vm.Script("work()"), context: vm.createContext() });
    const start = performance.now();
    context.work = work;
    try {
      return script.runInContext(context, { timeout: PATTERN_TIMEOUT_MS }) as Result;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      throw new GaveUp(limitReached("buildFileSteps"));
    } finally {
      context.work = undefined;
      this.steps += 50 + Math.floor((performance.now() - start) / 5) * 2500;
    }
  }
}
