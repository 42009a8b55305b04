// Builds dist/.   node scripts/build.mjs [--outdir DIR] [--sourcemap] [BUNDLE...]
import { chmod, copyFile, mkdir, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { BUNDLES, COPIES } from "./lib/bundles.mjs";
import { loadSource } from "./lib/load-source.mjs";
import { thirdPartyNotices } from "./lib/notices.mjs";
import { writePreludeSnapshot } from "./lib/prelude-snapshot.mjs";
import { ROOT, script } from "./lib/run.mjs";

/** Returns the files that went into it. */
async function bundle(name, outdir, sourcemap) {
  const { entry, executable, ...options } = BUNDLES[name];
  const outfile = path.join(outdir, `${name}.js`);
  const banner = executable ? { js: "#!/usr/bin/env node" } : {};
  const common = { absWorkingDir: ROOT, bundle: true, metafile: true, logLevel: "warning" };
  const { metafile } = await build({ ...options, ...common, entryPoints: [entry], outfile, sourcemap, banner });
  if (executable) await chmod(outfile, 0o755);
  return Object.keys(metafile.inputs);
}

/** What earlier builds have saved as they ran: see server/src/worker/code-cache.ts. */
async function removeBytecode(outdir) {
  for (const name of await readdir(outdir)) if (name.endsWith(".cache")) await rm(path.join(outdir, name), { force: true });
}

/** The pages that the links of diagnostics open. */
async function writeRulePages(outdir) {
  const { RULES } = await loadSource("server/src/rules/registry.ts");
  const { renderRulePage } = await loadSource("server/src/render/rule-docs.ts");
  await mkdir(path.join(outdir, "rules"), { recursive: true });
  await Promise.all(RULES.map((rule) => writeFile(path.join(outdir, "rules", `${rule.id}.md`), renderRulePage(rule))));
}

await script(async () => {
  const { values, positionals } = parseArgs({
    options: { outdir: { type: "string" }, sourcemap: { type: "boolean" } },
    allowPositionals: true,
  });
  const outdir = path.resolve(values.outdir ?? path.join(ROOT, "dist"));
  const names = positionals.length > 0 ? positionals : Object.keys(BUNDLES);
  const unknown = names.find((name) => !Object.hasOwn(BUNDLES, name));
  if (unknown) throw new Error(`There is no bundle "${unknown}". Choose from: ${Object.keys(BUNDLES).join(", ")}.`);

  await mkdir(outdir, { recursive: true });
  await Promise.all(Object.entries(COPIES).map(([name, source]) => copyFile(source, path.join(outdir, name))));
  const results = await Promise.allSettled(names.map((name) => bundle(name, outdir, values.sourcemap)));
  const failed = names.filter((_, index) => results[index].status === "rejected");
  if (failed.length > 0) throw new Error(`Could not build ${failed.map((name) => `${name}.js`).join(", ")}.`);
  if (names.includes("analysis")) await Promise.all([writePreludeSnapshot(outdir), writeRulePages(outdir), removeBytecode(outdir)]);
  const inputs = [...results.flatMap(({ value }) => value), ...Object.values(COPIES)];
  await writeFile(path.join(outdir, "THIRD-PARTY-NOTICES.txt"), thirdPartyNotices(inputs));
});
