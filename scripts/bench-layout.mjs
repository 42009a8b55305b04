// Times the dataflow view's layout of large graphs, with no array folded. The first is cold, as in a view that has just opened.
import { loadSource } from "./lib/load-source.mjs";
import { printHeader, printRow } from "./lib/measure.mjs";

const { lanes } = await loadSource("client/test/unit/designs.ts");
const { buildGraph } = await loadSource("client/webview/model/graph.ts");
const { arrange } = await loadSource("client/webview/graph/arrange.ts");

printHeader("Graph", "Layout");
for (const [count, length] of [
  [20, 10],
  [100, 2],
]) {
  const start = performance.now();
  const graph = buildGraph(lanes(count, length), () => false);
  arrange(graph, { width: 1000, height: 800 }, {});
  printRow(`${count} lanes of ${length} kernels`, `${((performance.now() - start) / 1000).toFixed(2)} s`);
}
