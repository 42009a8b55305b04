// What dist/ is made of.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { ROOT } from "./run.mjs";

const require = createRequire(import.meta.url);

/** `import text from "./file?raw"` gives the file's text, as it does in Vitest. */
const rawText = {
  name: "raw-text",
  setup(build) {
    build.onResolve({ filter: /\?raw$/ }, (request) => ({
      path: path.relative(ROOT, path.resolve(request.resolveDir, request.path.replace(/\?raw$/, ""))),
      namespace: "raw",
    }));
    build.onLoad({ filter: /./, namespace: "raw" }, async (file) => ({
      contents: await readFile(path.join(ROOT, file.path)),
      loader: "text",
    }));
  },
};

/** The bundles that the command loads only when it needs them, by their entries. Parsing them would slow each start. */
const ON_DEMAND = { "server/src/lsp/server.ts": "language-server", "server/src/rules/registry.ts": "rule-registry" };

/** `await import()` of such an entry loads its bundle. */
const onDemand = {
  name: "on-demand",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path: relative }) => {
      const entry = path.relative(ROOT, path.resolve(resolveDir, `${relative}.ts`)).replaceAll(path.sep, "/");
      return kind === "dynamic-import" && ON_DEMAND[entry] ? { path: `./${ON_DEMAND[entry]}.js`, external: true } : undefined;
    });
  },
};

const node = {
  platform: "node",
  format: "cjs",
  target: "node20",
  plugins: [rawText],
  // The ES module of web-tree-sitter needs import.meta.url, which a CommonJS bundle lacks.
  alias: { "web-tree-sitter": require.resolve("web-tree-sitter") },
  // Names survive, so that stack traces and profiles stay readable.
  minifySyntax: true,
};

/** The esbuild options of each script, by its name in dist/. */
export const BUNDLES = {
  pipelens: { ...node, entry: "server/src/cli/main.ts", executable: true, plugins: [onDemand], supported: { "dynamic-import": false } },
  ...Object.fromEntries(Object.entries(ON_DEMAND).map(([entry, name]) => [name, { ...node, entry }])),
  worker: { ...node, entry: "server/src/worker/start.ts" },
  analysis: { ...node, entry: "server/src/worker/thread.ts" },
  extension: { ...node, entry: "client/src/extension.ts", external: ["vscode"], minify: true },
  webview: { platform: "browser", format: "iife", target: "es2022", entry: "client/webview/main.tsx", minify: true },
};

/** The files that are copied, by their names in dist/. */
export const COPIES = {
  "web-tree-sitter.wasm": require.resolve("web-tree-sitter/web-tree-sitter.wasm"),
  "tree-sitter-cpp.wasm": require.resolve("@vscode/tree-sitter-wasm/wasm/tree-sitter-cpp.wasm"),
};
