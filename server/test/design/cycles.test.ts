import { expect, test } from "vitest";
import { cyclicComponents, slowestCycle } from "../../src/design/timing/cycles";

const graphOf = (edges) => ({ size: edges.length, successor: (node, nth) => edges[node][nth]?.to, edgesOf: (node) => edges[node] });

function ratioOf(cycle) {
  return cycle.reduce((sum, edge) => sum + edge.latency, 0) / cycle.reduce((sum, edge) => sum + edge.distance, 0);
}

function slowestByEnumeration(edges) {
  let slowest = -1;
  const extend = (start, node, path) => {
    for (const edge of edges[node]) {
      if (edge.to === start) slowest = Math.max(slowest, ratioOf([...path, edge]));
      else if (edge.to > start && !path.some((step) => step.to === edge.to)) extend(start, edge.to, [...path, edge]);
    }
  };
  edges.forEach((_, start) => extend(start, start, []));
  return slowest;
}

test("the slowest cycle of a random graph is the one that enumeration finds", () => {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < 1000; round++) {
    const size = 2 + below(9);
    const edges = Array.from({ length: size }, (_, from) =>
      Array.from({ length: below(4) }, () => below(size))
        .filter((to) => to !== from)
        .map((to) => ({ to, latency: below(12), distance: to < from ? 0 : 1 + below(3) })),
    );
    const found = Math.max(
      -1,
      ...cyclicComponents(graphOf(edges), edges.keys()).map((component) => ratioOf(slowestCycle(graphOf(edges), component))),
    );
    expect(found, JSON.stringify(edges)).toBeCloseTo(slowestByEnumeration(edges));
  }
});

test("a ring of 30,000 nodes does not exhaust the stack", () => {
  const size = 30_000;
  const edges = Array.from({ length: size }, (_, from) => [{ to: (from + size - 1) % size, latency: 1, distance: Number(from === 0) }]);
  const [ring] = cyclicComponents(graphOf(edges), edges.keys());
  expect(ratioOf(slowestCycle(graphOf(edges), ring))).toBe(size);
});
