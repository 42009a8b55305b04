import type { Checkpoint } from "../base/cancellation";
import { type LimitName, limitReached, LIMITS } from "../base/limits";
import type { TextRange } from "../base/offsets";
import { Directives, type Includer, type OpenFile } from "./directives";
import { supplyOf } from "./expander";
import type { CachedFile, FileCache } from "./file-cache";
import { FileReader } from "./file-reader";
import type { Directive } from "./lexer";
import { parseDefinition } from "./macro";
import type { PredefinedMacros } from "./macro-table";
import { headerName, spanOf } from "./token";
import type { IncludeResult, IncludeSource, PreprocessedUnit, SourceText, TokenRun, UnitFlags } from "./unit";

/** A header is missing only after a search of the workspace, which counts as this many includes. */
const COST_OF_MISSING_HEADER = 20;

/** Unwinds a chain of includes that went too deep, back to the open file with this index. */
class TooDeep {
  constructor(readonly frame: number) {}
}

export interface UnitSetting {
  flags: UnitFlags;
  files: IncludeSource;
  cache: FileCache;
  macros: PredefinedMacros;
  checkpoint: Checkpoint;
}

/** Follows the includes of one unit and gathers its runs. */
export class UnitBuilder implements Includer {
  readonly directives: Directives;
  private readonly runs: TokenRun[] = [];
  private readonly sources = new Map<string, SourceText>();
  private readonly open: OpenFile[] = [];
  private readonly onlyOnce = new Set<string>();
  private readonly missing = new Set<string>();
  private includeCount = 0;
  private readonly lexed = new Map<string, CachedFile>();
  private lexedTokens = 0;
  private work = 0;
  private exhausted = false;

  constructor(private readonly setting: UnitSetting) {
    this.directives = new Directives(setting.macros, this, setting.checkpoint);
  }

  current(): OpenFile {
    return this.open[this.open.length - 1];
  }

  includeOnlyOnce(): void {
    this.onlyOnce.add(this.current().identity);
  }

  hasHeader(name: string, angled: boolean): boolean {
    return this.setting.files.include(name, angled, this.current().source.path, this.setting.flags).kind !== "missing";
  }

  /** Reads a file at the top level, after the headers that are forced on it. */
  addFile(result: IncludeResult, path: string, forcedIncludes: readonly string[] = []): void {
    const start: TextRange = { file: path, start: 0, end: 0 };
    if (result.kind === "file") this.sources.set(path, result.source);
    const { files, flags } = this.setting;
    for (const name of forcedIncludes) this.enter(files.include(name, false, path, flags), name, false, start);
    this.enter(result, path, false, start);
  }

  finish(): PreprocessedUnit {
    this.setting.cache.trim(this.sources);
    const { comments, problems } = this.directives;
    const sources = [...this.sources.values()];
    return { path: this.setting.flags.path, runs: this.runs, sources, comments: [...comments], problems: [...problems.values()] };
  }

  private enter(result: IncludeResult, name: string, angled: boolean, span: TextRange): void {
    const macros = "defines" in result ? result.defines?.map(parseDefinition) : undefined;
    for (const macro of macros ?? []) if (typeof macro !== "string") this.directives.macros.set(macro.name, macro);
    if (result.kind === "file") {
      this.read({ source: result.source, identity: result.identity ?? result.source.path }, span);
    } else if (result.kind === "missing" && !this.missing.has(name)) {
      this.missing.add(name);
      const advice = result.thirdParty ? "" : " Add its folder to the include paths.";
      const message = `${angled ? `<${name}>` : `"${name}"`} was not found, so what it declares is unknown.${advice}`;
      this.directives.report({ kind: "missing-header", message, span, hidesDesign: !result.thirdParty });
    } else if (result.kind === "refused") {
      const kind = result.reason.includes("The limit") ? "limit" : "project";
      this.directives.report({ kind, message: `${name} was skipped. ${result.reason}`, span, hidesDesign: true });
    }
  }

  private read(opened: OpenFile, includedAt: TextRange): void {
    if (this.exhausted || this.onlyOnce.has(opened.identity)) return;
    const { cache, checkpoint } = this.setting;
    const { directives } = this;
    checkpoint();
    const { path } = opened.source;
    if (!this.sources.has(path)) this.sources.set(path, opened.source);
    const file = this.lexed.get(path) ?? cache.get(opened.source, LIMITS.unitTokens - this.lexedTokens, checkpoint);
    if (!file) return this.giveUp("unitTokens", includedAt);
    if (!this.lexed.has(path)) this.lexedTokens += file.tokenCount;
    this.lexed.set(path, file);
    if (file.guard !== undefined && directives.macros.has(file.guard)) return;
    if (++this.includeCount > LIMITS.includeCount) return this.giveUp("includeCount", includedAt);
    if (this.work > LIMITS.unitTokens) return this.giveUp("unitTokens", includedAt);
    if (this.open.length > LIMITS.includeDepth) this.unwind(opened, includedAt);
    this.work += file.items.length;
    this.open.push(opened);
    const reader = new FileReader(file.items, directives);
    for (;;) {
      const run = this.nextRun(file, reader);
      this.work += run.length;
      if (run.length > 0) this.runs.push(run);
      const include = reader.resume();
      if (!include) break;
      this.include(include);
    }
    this.open.pop();
  }

  private nextRun(file: CachedFile, reader: FileReader): TokenRun {
    const { directives } = this;
    const { position } = reader;
    const { irregularities, expander, macros, packing } = directives;
    const { lineShift, presumedName } = this.current();
    const state = [position, macros.fingerprint, expander.abandoned.size, lineShift, presumedName, packing.bytes].join();
    const known = file.runsByState.get(state);
    if (known) {
      reader.skipText();
      return known;
    }
    const run = packing.applyTo(expander.expand(reader, directives.pragmaOperator));
    if (run.length === 0) return run;
    const isRegular = directives.irregularities === irregularities && expander.abandoned.size === 0;
    return this.setting.cache.share(file, position, run, isRegular ? state : undefined);
  }

  private include(directive: Directive): void {
    if (this.exhausted) return;
    const { operands } = directive;
    const header = headerName(operands) ?? headerName(this.directives.expander.expand(supplyOf(operands)));
    if (!header) {
      const message = 'This #include names no "file" or <file>, and was skipped.';
      return this.directives.report({ kind: "syntax", message, span: directive.span, hidesDesign: true });
    }
    const from = this.current().source.path;
    let { flags } = this.setting;
    const isNext = directive.name === "include_next";
    if (isNext) {
      const own = flags.includeDirectories.findIndex((directory) => from.startsWith(directory) && /[\\/]/.test(from[directory.length]));
      flags = { ...flags, includeDirectories: flags.includeDirectories.slice(own + 1) };
    }
    const result = this.setting.files.include(header.name, header.angled || isNext, from, flags);
    if (result.kind === "missing" && !this.missing.has(header.name)) this.includeCount += COST_OF_MISSING_HEADER;
    if (this.includeCount > LIMITS.includeCount) return this.giveUp("includeCount", directive.span);
    const [depth, runCount] = [this.open.length, this.runs.length];
    try {
      this.enter(result, header.name, header.angled, spanOf(operands[0], operands.at(-1)));
    } catch (error) {
      if (!(error instanceof TooDeep) || error.frame !== depth - 1) throw error;
      this.open.length = depth;
      this.runs.length = runCount;
    }
  }

  /** Takes back the copies made by a cycle of includes, which would read as conflicting definitions. */
  private unwind(opened: OpenFile, span: TextRange): never {
    const identities = this.open.map((file) => file.identity);
    const repeated = identities.findIndex((identity, index) => identities.indexOf(identity) < index);
    const cause = repeated < 0 ? "" : `: ${opened.source.path.split(/[\\/]/).at(-1)} is included over and over without a guard`;
    const message = `${limitReached("includeDepth")}${cause}. The inner includes were skipped.`;
    this.directives.report({ kind: "limit", message, span, hidesDesign: true });
    if (repeated < 0) throw new TooDeep(identities.length - 1);
    for (const identity of identities.slice(repeated)) this.onlyOnce.add(identity);
    throw new TooDeep(repeated - 1);
  }

  private giveUp(limit: LimitName, span: TextRange): void {
    this.exhausted = true;
    this.directives.report({
      kind: "limit",
      message: `${limitReached(limit)}, so this file and all later includes were skipped.`,
      span,
      hidesDesign: true,
    });
  }
}
