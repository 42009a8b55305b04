import type { InputFiles } from "../base/input-files";
import { DiskInput } from "../project/files/input";
import type { ProgramSpec } from "../project/model";
import { type AnalysisOptions, designSettingsOf } from "./options";

/** The files that a design may read. Arguments from the project file allow nothing, since anybody may have checked it in. */
export function inputOf({ entry, settings }: ProgramSpec, options: AnalysisOptions, roots: readonly string[] | undefined): InputFiles {
  const { workingDirectory, stdin } = designSettingsOf(options, settings);
  return new DiskInput({ entry, workingDirectory, stdin, roots, given: [...(options.givenPaths ?? []), ...(options.arguments ?? [])] });
}
