// Writes docs/rules.md from the rules.
import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { loadSource } from "./lib/load-source.mjs";
import { ROOT, script } from "./lib/run.mjs";

await script(async () => {
  const { RULE_GROUPS } = await loadSource("server/src/rules/registry.ts");
  const { renderRuleReference } = await loadSource("server/src/render/rule-docs.ts");
  await mkdir(path.join(ROOT, "docs"), { recursive: true });
  await writeFile(path.join(ROOT, "docs", "rules.md"), renderRuleReference(RULE_GROUPS));
});
