import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { TextRange } from "../base/offsets";

/**
 * A token and where the user typed it. One from a macro's body has the span of the outermost use of
 * the macro; one from a macro's argument keeps its own. Alternative spellings (`and`, `not`) arrive as
 * punctuators. A `pragma` token holds a whole `#pragma` or `_Pragma`, macros expanded: `unroll 4`.
 */
export interface Token extends TextRange {
  readonly kind: "identifier" | "number" | "character" | "string" | "punctuator" | "pragma" | "other";
  readonly text: string;
}

/**
 * The tokens of one file between two of its `#include`s. A run that an edit did not change is the same
 * object as before, so later stages can cache by identity. Brackets need not balance within a run.
 */
export type TokenRun = readonly Token[];

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

export interface UnitFlags {
  path: string;
  includeDirectories: string[];
  /** `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`; a later one replaces an earlier one. */
  defines: string[];
  /** Headers read before the file, as with `-include`. */
  forcedIncludes?: string[];
  /** The last two digits of the C++ standard's year, if the build chooses one. */
  standard?: number;
  /** The folder in which to look for a header that these flags do not find. */
  searchRoot?: string;
}

export type IncludeResult =
  /** `identity` is the same for all paths that lead to one file; it defaults to the path. */
  | { kind: "file"; source: SourceText; identity?: string }
  /** A standard or vendor header: the prelude stands in for it, and `defines` for the macros that only it has. */
  | { kind: "library"; defines?: readonly string[] }
  /** `thirdParty`: the header of a well-known host library, which holds no part of a design. */
  | { kind: "missing"; thirdParty?: boolean; defines?: readonly string[] }
  | { kind: "refused"; reason: string };

export interface IncludeSource {
  read(path: string): IncludeResult;
  include(name: string, angled: boolean, from: string, flags: UnitFlags): IncludeResult;
}

export interface PreprocessedUnit {
  path: string;
  runs: TokenRun[];
  /** Every file that was read, the unit's own first. */
  sources: SourceText[];
  comments: DirectiveComment[];
  problems: Problem[];
}
