import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { LIBRARY_ROOT } from "../../src/base/span";
import { PRELUDE_FILES } from "../../src/library/prelude";
import { preprocessStandalone } from "../../src/preprocess/preprocessor";
import { loadTestParser } from "../support/parser";

/** Parses the lazy parts too. */
function brokenStatements(node, seen = new Set()) {
  if (typeof node !== "object" || node === null || seen.has(node)) return [];
  seen.add(node);
  if (node.kind === "broken") return [`${node.span.file}: ${node.message}`];
  const children = [...Object.values(node), node.members, node.parse?.()];
  return children.flatMap((child) => brokenStatements(child, seen));
}

test("every header of the folder is in the prelude", () => {
  const onDisk = readdirSync("server/src/library/prelude", { recursive: true })
    .filter((name) => name.endsWith(".hpp"))
    .map((name) => LIBRARY_ROOT + name.replaceAll("\\", "/"));
  expect(PRELUDE_FILES.map((file) => file.path).sort()).toEqual(onDisk.sort());
});

test("the whole prelude parses, bodies included", async () => {
  const text = preprocessStandalone(PRELUDE_FILES);
  const unit = (await loadTestParser()).parse(text, NEVER_CANCELLED);
  expect(brokenStatements(unit)).toEqual([]);
  expect([...text.problems, ...unit.problems]).toEqual([]);
});
