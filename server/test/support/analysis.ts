import { DesignAnalysis } from "../../src/analysis/design-analysis";
import { DEFAULT_ANALYSIS_OPTIONS } from "../../src/analysis/options";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { type CheckOptions, rethrow, sharedFrontEnd, virtualProgram } from "./check";

/** After its static step. */
export async function analysisOf(text: string, options: CheckOptions = {}): Promise<DesignAnalysis> {
  const { workspace, program } = virtualProgram(text, options);
  const session = { frontEnd: await sharedFrontEnd(), files: workspace, onFault: rethrow };
  return new DesignAnalysis(session, program, { ...DEFAULT_ANALYSIS_OPTIONS, ...options }, NEVER_CANCELLED);
}
