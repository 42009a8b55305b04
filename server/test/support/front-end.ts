import { resolve } from "node:path";
import { parsePrelude } from "../../src/analysis/prelude";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import type { Span } from "../../src/base/span";
import { elaborate } from "../../src/elaborate/elaborate";
import type { Program } from "../../src/ir/program";
import { PREDEFINED_MACROS } from "../../src/library/macros";
import { Preprocessor } from "../../src/preprocess/preprocessor";
import { Workspace } from "../../src/project/workspace";
import type { TranslationUnit } from "../../src/syntax/ast";
import { loadTestParser } from "./parser";

export interface FrontEndOptions {
  includes?: string[];
  defines?: string[];
  /** The text of files that are not on disk, by path. */
  files?: Record<string, string>;
  onUnknown?: (message: string, span: Span) => void;
}

export const MAIN_FILE = resolve("/virtual/main.cpp");

let library: TranslationUnit | undefined;

export async function elaborateFiles(
  paths: string[],
  { includes = [], defines = [], files = {}, onUnknown }: FrontEndOptions = {},
): Promise<Program> {
  const parser = await loadTestParser();
  library ??= parsePrelude(parser);
  const workspace = new Workspace({});
  for (const [path, text] of Object.entries(files)) workspace.setOverlay(resolve(path), text);
  const preprocessor = new Preprocessor(PREDEFINED_MACROS);
  const includeDirectories = includes.map((folder) => resolve(folder));
  const units = paths.map((path) => preprocessor.run({ path: resolve(path), includeDirectories, defines }, workspace, NEVER_CANCELLED));
  return elaborate({
    entry: units[0].path,
    units: units.map((unit) => parser.parse(unit, NEVER_CANCELLED)),
    library,
    comments: units.flatMap((unit) => unit.comments),
    problems: units.flatMap((unit) => unit.problems),
    checkpoint: NEVER_CANCELLED,
    onUnknown,
  });
}

export function elaborateSource(text: string, options: FrontEndOptions = {}): Promise<Program> {
  return elaborateFiles([MAIN_FILE], { ...options, files: { ...options.files, [MAIN_FILE]: text } });
}
