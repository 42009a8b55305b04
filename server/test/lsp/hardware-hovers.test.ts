import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Editor } from "../support/editor";

const BLEND = readFileSync(new URL("../../../test-fixtures/suggestion/suggestion.cpp", import.meta.url), "utf8");

test("a slow loop's hover has its critical path and its cure, and an access has its load-store unit", async () => {
  const editor = await Editor.start({ "main.cpp": BLEND });
  editor.open("main.cpp");
  await editor.reaches("done", "main.cpp");
  const loop = await editor.hover("for (int i = 0; i < kPixels; i++) {");
  expect(loop).toMatch(/It is the \*\*bottleneck[^]*Critical path, in cycles: global load \(\d+\) → .*global store \(\d+\)/);
  expect(loop).toMatch(/takes [\d.]+ ns on Agilex 7 at 480 MHz[^]*Suggestions[^]*kernel_args_restrict/);
  expect(await editor.hover("background[i] + ")).toMatch(/Global load.*burst-coalesced[^]*32 bits wide/);
  expect(await editor.hover("Pixels = ")).toMatch(/\d MB\/s[^]*takes \d+ µs on Agilex 7/);
});
