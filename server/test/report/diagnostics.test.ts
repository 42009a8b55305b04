import { expect, test } from "vitest";
import { NOWHERE } from "../../src/base/span";
import { describeVerdicts } from "../../src/report/diagnostics";
import { Locator } from "../../src/report/places";

const TEXT = "one\r\ntwo\rthree\nfour";
const locator = new Locator("main.cpp", () => TEXT);
const at = (word) => ({ file: "a.hpp", start: TEXT.indexOf(word), end: TEXT.indexOf(word) + word.length });
const verdict = (fields) => ({ rule: "pipe-leftover", severity: "warning", at: at("two"), message: "A is left.", ...fields });

test("places count lines by every kind of line end", () => {
  expect(["one", "wo", "three\nf"].map((word) => Object.values(locator.place(at(word))).join())).toEqual([
    "a.hpp,1,1,1,4",
    "a.hpp,2,2,2,4",
    "a.hpp,3,1,4,2",
  ]);
});

test("the instances of a template share one diagnostic: the gravest, which names the others", () => {
  const verdicts = [verdict({}), verdict({}), verdict({ message: "B is left.", severity: "error" }), verdict({ at: at("one") })];
  expect(describeVerdicts(verdicts, locator)).toMatchObject([
    { line: 1, message: "A is left." },
    { line: 2, severity: "error", message: "B is left. (1 more like it here.)", related: [{ line: 2, message: "Also: A is left." }] },
  ]);
});

test("no place lies in the prelude", () => {
  const related = [
    { at: NOWHERE, message: "inside" },
    { at: at("four"), message: "called here" },
  ];
  const fixes = [{ title: "Edit the prelude", edits: [{ span: NOWHERE, text: "" }] }];
  const [moved, homeless] = describeVerdicts([verdict({ at: NOWHERE, related, fixes }), verdict({ at: NOWHERE })], locator);
  expect(moved).toMatchObject({ file: "a.hpp", line: 4, related: [{ message: "called here" }] });
  expect(moved.fixes).toBeUndefined();
  expect(homeless).toMatchObject({ file: "main.cpp", line: 1 });
});
