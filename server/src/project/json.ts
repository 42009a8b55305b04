// The package's default entry point is UMD, whose inner requires a bundler cannot follow.
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser/lib/esm/main.js";
import type { Problem } from "../base/problem";
import type { SourceText } from "../preprocess/unit";
import { problemAt } from "./problems";

export { getNodeValue, type Node } from "jsonc-parser/lib/esm/main.js";

/** Reads JSON, comments and trailing commas allowed. Of a broken file it returns what could be read, and the first fault. */
export function parseJson(source: SourceText): { root?: Node; problems: Problem[] } {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(source.text.replace(/\u00a0/g, " "), errors, { allowTrailingComma: true });
    const problems = errors.slice(0, 1).map(({ error, offset, length }) => {
      const cause = printParseErrorCode(error)
        .replace(/(?<=[a-z])[A-Z]/g, " $&")
        .toLowerCase();
      return problemAt(source, offset, offset + length, `this is not valid JSON (${cause}), so part of the file may be ignored.`);
    });
    return { root, problems };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { problems: [problemAt(source, 0, 1, "its brackets nest too deeply, so it was ignored.")] };
  }
}
