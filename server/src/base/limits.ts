import { withCommas } from "./english";

/** Work caps, each well above real designs. A message about one names it by its key. */
export const LIMITS = {
  fileBytes: 32 * 2 ** 20,
  inputBytes: 256 * 2 ** 20,
  includeDepth: 200,
  includeCount: 20_000,
  macroExpansionTokens: 4_000_000,
  nestingDepth: 256,
  templateDepth: 900,
  templateInstances: 100_000,
  constantEvaluationSteps: 4_000_000,
  arrayElements: 2 ** 24,
  kernels: 3_000,
  unitTokens: 4_000_000,
  buildFileSteps: 2_000_000,
};

export type LimitName = keyof typeof LIMITS;

export function limitReached(name: LimitName): string {
  return `The limit ${name} (${withCommas(LIMITS[name])}) was reached`;
}
