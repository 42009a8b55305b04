import { type Checkpoint, NEVER_CANCELLED } from "../base/cancellation";
import { FileCache } from "./file-cache";
import { parseDefinition } from "./macro";
import { PredefinedMacros } from "./macro-table";
import type { IncludeSource, PreprocessedUnit, SourceText, UnitFlags } from "./unit";
import { UnitBuilder } from "./unit-builder";

/** Keep one for as long as files are edited: it reuses the work on those that did not change. */
export class Preprocessor {
  private readonly cache = new FileCache();
  private readonly predefined: PredefinedMacros;

  /** `predefined` has the form of `UnitFlags.defines`. */
  constructor(predefined: readonly string[]) {
    this.predefined = new PredefinedMacros(predefined);
  }

  run(flags: UnitFlags, files: IncludeSource, checkpoint: Checkpoint = NEVER_CANCELLED): PreprocessedUnit {
    const builder = new UnitBuilder({ flags, files, cache: this.cache, macros: this.predefined, checkpoint });
    for (const definition of flags.defines) {
      const macro = parseDefinition(definition);
      if (typeof macro !== "string") builder.directives.macros.set(macro.name, macro);
      else {
        const message = `The definition -D${definition} was skipped, since ${macro}.`;
        builder.directives.report({ kind: "project", message, span: { file: flags.path, start: 0, end: 0 }, hidesDesign: false });
      }
    }
    builder.addFile(files.read(flags.path), flags.path, flags.forcedIncludes);
    return builder.finish();
  }
}

/** Makes one unit of files that need no others, in the order given. */
export function preprocessStandalone(sources: readonly SourceText[]): PreprocessedUnit {
  const builder = new UnitBuilder({
    flags: { path: sources[0]?.path ?? "", includeDirectories: [], defines: [] },
    files: { read: () => ({ kind: "missing" }), include: () => ({ kind: "library" }) },
    cache: new FileCache(),
    macros: new PredefinedMacros([]),
    checkpoint: NEVER_CANCELLED,
  });
  for (const source of sources) builder.addFile({ kind: "file", source }, source.path);
  return builder.finish();
}
