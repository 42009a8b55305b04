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

function layer([folder, allowed]) {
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
  return { files: [`server/src/${folder}/**/*.ts`], rules: { "no-restricted-imports": ["error", { patterns }] } };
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
  ...Object.entries(mayImport).map(layer),
  {
    // What these folders make is kept between edits, and a span follows its text only as the object that the parser made.
    files: ["server/src/elaborate/**/*.ts", "server/src/design/{flatten,datapath,memory}/**/*.ts"],
    ignores: ["server/src/elaborate/sycl/pipe-names.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...["name", "property.name"].flatMap((name) => [
          {
            selector: `ObjectExpression > SpreadElement[argument.${name}=/[sS]pan$/]`,
            message: "Hold the span itself: a copy is wrong after the next edit.",
          },
          {
            selector: `MemberExpression[object.${name}=/[sS]pan$/][property.name=/^(start|end)$/]:not(BinaryExpression[operator=/^[<>=!]/] > *)`,
            message: "A span's offsets change with each edit. Compare them, but do not keep them.",
          },
        ]),
      ],
    },
  },
);
