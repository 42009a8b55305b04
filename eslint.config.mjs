import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

// The folders of server/src that each folder may import: see docs/architecture.md.
const frontEnd = ["base", "preprocess", "syntax", "library"];
const backEnd = ["base", "ir", "design", "schedule", "simulate", "rules"];
const mayImport = {
  base: [],
  preprocess: ["base"],
  syntax: ["base", "preprocess"],
  library: ["base"],
  project: ["base", "preprocess", "library"],
  ir: ["base"],
  elaborate: ["base", "syntax", "ir"],
  design: ["base", "ir"],
  schedule: ["base", "ir", "design"],
  execute: ["base", "ir", "design"],
  timing: ["base", "ir", "design", "schedule", "execute"],
  simulate: ["base", "ir", "design", "schedule", "execute", "timing"],
  rules: ["base", "ir", "design", "simulate"],
  report: backEnd,
  analysis: [...frontEnd, ...backEnd, "project", "elaborate", "report"],
  render: ["base", "report"],
  worker: ["base", "project", "rules", "report", "analysis"],
  lsp: ["base", "project", "rules", "report", "analysis", "render", "worker"],
  cli: ["base", "project", "rules", "report", "analysis", "render", "worker", "lsp"],
};
const mayUseSystem = ["project", "worker", "lsp", "cli"];

// The work of `elaborate` and of these is kept between edits.
const KEPT_HARDWARE = ["{flatten,datapath,memory,timing,probe,likeness,work-groups}/**/*.ts", "{hardware,sites}.ts"].map(
  (files) => `server/src/design/${files}`,
);
const NO_OFFSETS = { regex: "/base/(offsets|source-text)$", message: "An edit changes offsets, and this work outlives it. Use base/span." };

function layer([folder, allowed], files = [`server/src/${folder}/**/*.ts`], alsoBanned = []) {
  const banned = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  // `design` has a `timing` folder of its own, one step up from its other folders.
  const ownFolder = folder === "design" ? "(?!\\.\\./timing/)" : "";
  const patterns = [{ regex: `^${ownFolder}(\\.\\./)+(${banned.join("|")})/`, message: "Imports run one way: see docs/architecture.md." }];
  if (!mayUseSystem.includes(folder)) {
    patterns.push({
      regex: "^node:(fs|child_process|net|http|https|worker_threads)",
      message: "Only project, worker, lsp and cli do I/O.",
    });
  }
  if (folder !== "lsp") patterns.push({ regex: "^vscode", message: "Only lsp knows the editor's protocol." });
  return { files, rules: { "no-restricted-imports": ["error", { patterns: [...patterns, ...alsoBanned] }] } };
}

export default tseslint.config(
  { ignores: ["dist", "node_modules", ".vscode-test"] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["server/src/**/*.ts", "client/src/**/*.ts", "client/webview/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  ...Object.entries(mayImport).map((entry) => layer(entry)),
  layer(["elaborate", mayImport.elaborate], ["server/src/elaborate/**/*.ts"], [NO_OFFSETS]),
  layer(["design", mayImport.design], KEPT_HARDWARE, [NO_OFFSETS]),
);
