import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Preprocessor } from "../../src/preprocess/preprocessor";
import { preprocess, randomSource } from "./support";

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);
const FILES = {
  "main.cpp": `#define N 4\n#include "a.h"\n#if defined(A) && N > 2 // pipelens: x\nPUT(p, R"(a)", 'c') \\\n STR(N)\n#else\n#error no\n#endif\n#include "b.h"\nLATE _Pragma("unroll N")`,
  "a.h":
    "#ifndef A\n#define A\n#define STR(x) #x\n#define PUT(p, ...) p##_id::write(N __VA_OPT__(,) __VA_ARGS__)\nint a[N];\n#if N\n#define LATE N\n#endif\n#endif",
  "b.h": '#pragma once\n#include "a.h"\n/* b */ PUT(q) __LINE__ __COUNTER__',
};
const PIECES = [
  "#",
  "##",
  "(",
  ")",
  ",",
  '"',
  "'",
  "\\\n",
  "\n",
  "/*",
  "*/",
  "//",
  "...",
  'R"(',
  "N",
  "PUT(",
  "\n#if ",
  "\n#endif\n",
  "\n#undef N\n",
  "defined",
  "_Pragma(",
  "\ud83d",
  "\0",
];

test("after any edit, the result equals a fresh one and its spans lie in the text", () => {
  const random = randomSource(1);
  const preprocessor = new Preprocessor([]);
  let files = FILES;
  for (let round = 0; round < 1500 * ROUNDS; round++) {
    const name = random.pick(Object.keys(FILES));
    files = { ...(round % 6 === 0 ? FILES : files), [name]: random.mutate(round % 6 === 0 ? FILES[name] : files[name], PIECES) };
    const [reused, fresh] = [preprocessor, new Preprocessor([])].map((each) => preprocess(files, { preprocessor: each }));
    const summary = ({ runs, comments, problems }) =>
      JSON.stringify([runs, comments, problems], (key, value) => (key === "flags" ? undefined : value));
    expect(summary(reused)).toBe(summary(fresh));
    const spans = [...fresh.tokens, ...fresh.problems.map((problem) => problem.span)];
    expect(spans.filter(({ file, start, end }) => !(start >= 0 && start < end && end <= files[file].length))).toEqual([]);
  }
});

test("every prefix of a file, as if typed, is read", () => {
  for (const [name, text] of Object.entries(FILES)) {
    for (let length = 0; length <= text.length; length++) {
      expect(preprocess({ ...FILES, [name]: text.slice(0, length) }, { preprocessor: new Preprocessor([]) }).sources[0].path).toBe(
        "main.cpp",
      );
    }
  }
});

function generateMacros({ below, pick, times }) {
  const signatures = [undefined, undefined, ["a"], ["a", "b"], ["a", "..."], ["..."]];
  const call = (atom, depth) => {
    const index = 2 + below(4);
    const count = index < 4 ? index - 1 : 1 + below(3);
    return `M${index}(${Array.from({ length: count }, () => sequence(atom, depth - 1)).join(",")})`;
  };
  const sequence = (atom, depth) => times(3, () => (depth > 0 && below(3) === 0 ? call(atom, depth) : atom())).join(" ");
  const plain = () => pick(["x", "1", "+", '"s\\n"', "(y)", `M${below(6)}`, "M0", "M1"]);
  const definitions = signatures.map((parameters, index) => {
    const names = (parameters ?? []).map((name) => (name === "..." ? "__VA_ARGS__" : name));
    const operand = () => pick([...names, "M", "2"]);
    const simple = () =>
      names.length === 0
        ? plain()
        : pick([plain, plain, () => pick(names), () => pick(names), () => `#${pick(names)}`, () => `${operand()} ## ${operand()}`])();
    const variadic = () =>
      pick([() => `__VA_OPT__(${sequence(simple, 0)})`, () => `M ## __VA_OPT__(${operand()})`, () => "(z , ## __VA_ARGS__)"])();
    const atom = () => (names.includes("__VA_ARGS__") && below(4) === 0 ? variadic() : simple());
    return `#undef M${index}\n#define M${index}${parameters ? `(${parameters})` : ""} ${sequence(atom, 1)}`;
  });
  return `${definitions.join("\n")}\n${call(plain, 2)} ${sequence(plain, 2)} ;`;
}

function generateCondition({ below, pick }) {
  const operators = "+ - * & | ^ < > <= >= == != && ||".split(" ");
  const expression = (depth) => {
    if (depth === 0) return pick(["0", "1", "7", "3u", "-2", "0xffffffffffffffff", "'a'", "NONE", "defined(NONE)", "true"]);
    const inner = () => expression(below(depth));
    return pick([
      () => `${inner()} ${pick(operators)} ${inner()}`,
      () => `${inner()} ${pick(operators)} ${inner()}`,
      () => `${pick(["!", "~", "- "])}(${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `((${inner()}) ${pick(["/ 3", "% 5", ">> 2", "<< 3"])})`,
    ])();
  };
  return `#if ${expression(5)}\nyes\n#else\nno\n#endif`;
}

const gcc = (input) =>
  spawnSync("g++", ["-E", "-P", "-w", "-std=gnu++20", "-ftrack-macro-expansion=0", "-x", "c++", "-"], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });

test.skipIf(gcc("").status !== 0).each([
  ["macros", generateMacros],
  ["conditions", generateCondition],
])("generated %s come out as from g++ -E", (_, generate) => {
  const random = randomSource(7);
  const options = { preprocessor: new Preprocessor([]) };
  const cases = Array.from({ length: 1000 * ROUNDS }, () => generate(random));
  const { stdout, stderr } = gcc(cases.map((text, index) => `#line 1 "case${index}"\n${text}\nEND_OF_CASE\n`).join(""));
  const outputs = stdout.split("END_OF_CASE");
  const rejected = new Set([...stderr.matchAll(/case(\d+):\d+:\d+: error/g)].map((match) => Number(match[1])));
  expect(outputs.length).toBe(cases.length + 1);
  expect(rejected.size).toBeLessThan(cases.length * 0.6);
  // The standard leaves open how much space a stringified expansion has.
  const normal = (text) =>
    preprocess(text, options)
      .tokens.map((token) => token.text.replaceAll(" ", ""))
      .join(" ");
  for (const [index, text] of cases.entries()) if (!rejected.has(index)) expect(normal(text), text).toBe(normal(outputs[index]));
});
