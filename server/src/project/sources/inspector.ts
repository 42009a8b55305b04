import { dialectMacros } from "../../library/dialect";
import { PREDEFINED_MACROS } from "../../library/macros";
import { Preprocessor } from "../../preprocess/preprocessor";
import type { IncludeSource, PreprocessedUnit, SourceText, UnitFlags } from "../../preprocess/unit";
import { outlineOf } from "./outline";

/** Answers questions about a unit from outlines, and preprocesses it only where an `#if` decides. */
export class UnitInspector {
  private preprocessor: Preprocessor | undefined;

  constructor(private readonly files: IncludeSource) {}

  /** The unit's file and every header that it may include, each with its identity. */
  *reach(unit: UnitFlags, certainOnly = false): Generator<{ source: SourceText; identity: string }> {
    const pending = [
      this.files.read(unit.path),
      ...(unit.forcedIncludes ?? []).map((name) => this.files.include(name, false, unit.path, unit)),
    ];
    const seen = new Set<string>();
    for (const result of pending) {
      if (result.kind !== "file") continue;
      const { source, identity = source.path } = result;
      if (seen.has(identity)) continue;
      seen.add(identity);
      yield { source, identity };
      for (const { name, angled, certain } of outlineOf(source).includes) {
        if (certain || !certainOnly) pending.push(this.files.include(name, angled, source.path, unit));
      }
    }
  }

  usesSycl(unit: UnitFlags): boolean {
    for (const { source } of this.reach(unit)) if (outlineOf(source).usesSycl) return true;
    return false;
  }

  hasMain(unit: UnitFlags): boolean {
    const own = this.files.read(unit.path);
    const main = own.kind === "file" && /main\s*\(/.test(own.source.text) ? outlineOf(own.source).main : "none";
    if (main !== "possible") return main === "certain";
    const isMain = /^(?:main|wmain|_tmain)$/;
    return this.preprocess(unit).runs.some((run) => run.some((token, index) => isMain.test(token.text) && run[index + 1]?.text === "("));
  }

  mayInclude(unit: UnitFlags, identity: string, certainOnly = false): boolean {
    for (const file of this.reach(unit, certainOnly)) if (file.identity === identity) return true;
    return false;
  }

  includes(unit: UnitFlags, identity: string): boolean {
    if (this.mayInclude(unit, identity, true)) return true;
    if (!this.mayInclude(unit, identity)) return false;
    return this.preprocess(unit).sources.some(({ path }) => {
      const result = this.files.read(path);
      return result.kind === "file" && (result.identity ?? path) === identity;
    });
  }

  private preprocess(unit: UnitFlags): PreprocessedUnit {
    return (this.preprocessor ??= new Preprocessor(PREDEFINED_MACROS)).run(
      { ...unit, defines: [...dialectMacros(unit.standard), ...unit.defines] },
      this.files,
    );
  }
}
