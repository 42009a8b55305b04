// Parsing the prelude costs more than analysing a small design, so the build does it once and saves the result.
import { NEVER_CANCELLED } from "../base/cancellation";
import { PRELUDE_FILES } from "../library/prelude";
import { preprocessStandalone } from "../preprocess/preprocessor";
import type { TranslationUnit } from "../syntax/ast";
import { withDeferredNames } from "../syntax/deferred";
import { createParser, type ParserBinaries, type SyntaxParser } from "../syntax/parser";
import { saveUnit } from "../syntax/snapshot";

export function parsePrelude(parser: SyntaxParser): TranslationUnit {
  return withDeferredNames(parser.parse(preprocessStandalone(PRELUDE_FILES), NEVER_CANCELLED));
}

export async function snapshotPrelude(binaries: ParserBinaries): Promise<Uint8Array> {
  return saveUnit(parsePrelude(await createParser(binaries)));
}
