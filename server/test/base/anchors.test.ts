import { expect, test } from "vitest";
import { Edition } from "../../src/base/edition";
import { endOf, startOf, TextAnchor } from "../../src/base/offsets";
import { replacementsBetween } from "../../src/base/replacements";
import { randomSource } from "../preprocess/support";

/** What an anchor on the last `word` of the first text covers in the last text, with the two characters after it. */
function follow(word, ...texts) {
  const editions = texts.map(() => new Edition());
  const start = texts[0].lastIndexOf(word);
  const anchor = new TextAnchor("main.cpp", editions[0], start, start + word.length);
  for (let next = 1; next < texts.length; next++)
    editions[next - 1].supersede(editions[next], replacementsBetween(texts[next - 1], texts[next]));
  return `${texts.at(-1).slice(startOf(anchor), endOf(anchor))}|${texts.at(-1).slice(endOf(anchor), endOf(anchor) + 2)}`;
}

test.each([
  ["an insertion before it", "a;", ["int a;", "static int a;"], "a;|"],
  ["an insertion right after it", "int a;", ["int a;\n", "int a; //\n"], "int a;| /"],
  ["an edit inside it", "{ a; }", ["f() { a; } g", "f() { b; c; } g"], "{ b; c; }| g"],
  ["a new line that begins like its own", "int a;", ["x\nint a;\ny", "x\nint b;\nint a;\ny"], "int a;|\ny"],
  ["edits on both sides", "kept", ["1\nkept;\n2", "111\nkept;\n222"], "kept|;\n"],
  ["several edits", "a;", ["int a;", "long a;", "// c\nlong a;", "// c\nlong a;\n"], "a;|\n"],
  ["its removal", "int a;", ["x\nint a;\nyz", "x\nyz"], "|yz"],
])("an anchor follows its text through %s", (_what, word, texts, expected) => {
  expect(follow(word, ...texts)).toBe(expected);
});

test("the replacements turn the one text into the other", () => {
  const { below } = randomSource(17);
  const lines = () => Array.from({ length: below(12) }, () => "ab;".slice(below(4)) + below(9)).join(below(5) ? "\n" : "\r\n");
  for (let round = 0; round < 2000; round++) {
    const [old, next] = [lines(), lines()];
    const rebuilt = replacementsBetween(old, next).reduceRight(
      (text, { start, end, newStart, newEnd }) => text.slice(0, start) + next.slice(newStart, newEnd) + text.slice(end),
      old,
    );
    expect(rebuilt, JSON.stringify(old)).toBe(next);
  }
});
