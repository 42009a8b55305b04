import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { beforeAll, expect, test } from "vitest";
import manifest from "../../../package.json";

// As much of a C++ grammar as competes with the injection. The editor tests see it beside VS Code's own.
const CPP = {
  scopeName: "source.cpp",
  patterns: [
    { name: "comment.line.double-slash.cpp", begin: "\\s*//", end: "$" },
    { name: "comment.block.cpp", begin: "\\s*/\\*", end: "\\*/" },
    { name: "string.quoted.double.cpp", begin: '"', end: '"' },
    { name: "support.other.attribute.cpp", begin: "\\[\\[", end: "\\]\\]" },
    { name: "storage.type.cpp", match: "\\bint\\b" },
  ],
};

let grammar;

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
  const [injection] = manifest.contributes.grammars;
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => (scope === injection.scopeName ? JSON.parse(readFileSync(injection.path, "utf8")) : CPP),
    getInjections: (scope) => (injection.injectTo.includes(scope) ? [injection.scopeName] : []),
  });
  grammar = await registry.loadGrammar("source.cpp");
});

/** The innermost scope of each token, by its text. */
function scopes(text) {
  const found = {};
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const token of tokens) found[line.slice(token.startIndex, token.endIndex).trim()] = token.scopes.at(-1);
    state = ruleStack;
  }
  return found;
}

const ATTRIBUTE = "support.function.attribute.pipelens";
const NUMBER = "constant.numeric.pipelens";

test("attributes and their arguments", () => {
  expect(scopes('[[intel::fpga_memory("MLAB"), maybe_unused,\n intel::numbanks(kBanks * (2 + 2))]] int table[8];')).toMatchObject({
    intel: "entity.name.namespace.pipelens",
    fpga_memory: ATTRIBUTE,
    numbanks: ATTRIBUTE,
    maybe_unused: "entity.other.attribute.cpp",
    '"MLAB"': "string.quoted.double.cpp",
    kBanks: "variable.other.pipelens",
    2: NUMBER,
    int: "storage.type.cpp",
  });
});

test("attributes after `using intel:`", () => {
  expect(scopes("[[using intel: doublepump, bankwidth(4)]]")).toMatchObject({ doublepump: ATTRIBUTE, bankwidth: ATTRIBUTE, 4: NUMBER });
});

test("a half-typed attribute ends with its statement", () => {
  expect(scopes("[[intel::numbanks(4 table[8];\nint next;").int).toBe("storage.type.cpp");
});

test("an assumption", () => {
  expect(scopes("count(); // pipelens: assume n = 4096\nint next;")).toMatchObject({
    "pipelens:": "keyword.other.directive.pipelens",
    assume: "keyword.control.pipelens",
    n: "variable.other.pipelens",
    4096: NUMBER,
    int: "storage.type.cpp",
  });
});

test("ignored rules, but not the reason after them", () => {
  expect(scopes("/* pipelens-ignore pipe-leftover, pipe-order drained later */ int next;")).toMatchObject({
    "pipelens-ignore": "keyword.other.directive.pipelens",
    "pipe-leftover": "entity.name.type.rule.pipelens",
    "pipe-order": "entity.name.type.rule.pipelens",
    "drained later": "comment.block.cpp",
    int: "storage.type.cpp",
  });
});

test.each(['"[[intel::ivdep]] // pipelens: assume n = 1"', "// [[intel::ivdep]]", "// pipelens is a tool", "[[nodiscard]] int f();"])(
  "%s is left alone",
  (text) => expect(Object.values(scopes(text)).filter((scope) => scope.endsWith("pipelens"))).toEqual([]),
);
