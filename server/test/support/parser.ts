import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createParser, type SyntaxParser } from "../../src/syntax/parser";

const { resolve } = createRequire(join(process.cwd(), "package.json"));
let shared: Promise<SyntaxParser> | undefined;

/** A parser with empty caches. */
export function createTestParser(): Promise<SyntaxParser> {
  return createParser({
    runtime: readFileSync(resolve("web-tree-sitter/web-tree-sitter.wasm")),
    grammar: readFileSync(resolve("@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm")),
  });
}

export function loadTestParser(): Promise<SyntaxParser> {
  return (shared ??= createTestParser());
}
