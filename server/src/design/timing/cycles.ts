// The cycles of a graph whose edges have a latency and a distance in iterations.

export interface Edge {
  to: number;
  latency: number;
  distance: number;
}

/** Howard's algorithm nearly always settles within a few rounds, and the cycle of any round is a true lower bound. */
const MOST_ROUNDS = 30;
const EPSILON = 1e-9;

/** Its nodes count from 0. */
export interface Graph<E extends Edge> {
  readonly size: number;
  /** Where a node's edges lead, one by one, which needs no object for each. The node itself stands for no edge. */
  successor(node: number, nth: number): number | undefined;
  edgesOf(node: number): readonly E[];
}

/** The strongly connected components that hold a cycle and that the roots lead to, by Tarjan's algorithm without recursion. */
export function cyclicComponents(graph: Graph<Edge>, roots: Iterable<number>): number[][] {
  const order = new Int32Array(graph.size);
  const lowest = new Int32Array(graph.size);
  const nextEdge = new Int32Array(graph.size);
  const done = new Uint8Array(graph.size);
  const unfinished: number[] = [];
  const components: number[][] = [];
  let visited = 0;
  const path: number[] = [];
  for (const root of roots) {
    if (!order[root]) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!order[node]) {
        order[node] = lowest[node] = ++visited;
        unfinished.push(node);
      }
      const to = graph.successor(node, nextEdge[node]);
      if (to !== undefined && !order[to]) {
        path.push(to);
      } else if (to !== undefined) {
        if (!done[to]) lowest[node] = Math.min(lowest[node], lowest[to]);
        nextEdge[node]++;
      } else {
        path.pop();
        if (lowest[node] !== order[node]) continue;
        const first = unfinished.lastIndexOf(node);
        if (first < unfinished.length - 1) components.push(unfinished.slice(first));
        while (unfinished.length > first) done[unfinished.pop()!] = 1;
      }
    }
  }
  return components;
}

/** The cycle of a component with the most latency per iteration, by Howard's policy iteration. */
export function slowestCycle<E extends Edge>(graph: Graph<E>, component: readonly number[]): E[] {
  const local = new Map(component.map((node, at) => [node, at]));
  const choices = component.map((node) =>
    graph
      .edgesOf(node)
      .filter((edge) => local.has(edge.to))
      .map((edge) => ({ edge, to: local.get(edge.to)! })),
  );
  const policy = choices.map((options) => options[0]);
  const ratio = new Float64Array(component.length);
  const potential = new Float64Array(component.length);
  let slowest: { ratio: number; cycle: E[] } = { ratio: -1, cycle: [] };

  const evaluate = (): void => {
    const walkOf = new Int32Array(component.length);
    for (let start = 0; start < component.length; start++) {
      const walk: number[] = [];
      let node = start;
      for (; !walkOf[node]; node = policy[node].to) {
        walkOf[node] = start + 1;
        walk.push(node);
      }
      const closed = walkOf[node] === start + 1;
      if (closed) {
        const cycle = walk.slice(walk.indexOf(node)).map((member) => policy[member].edge);
        ratio[node] = cycle.reduce((sum, edge) => sum + edge.latency, 0) / cycle.reduce((sum, edge) => sum + edge.distance, 0);
        if (ratio[node] > slowest.ratio) slowest = { ratio: ratio[node], cycle };
      }
      for (const member of walk.reverse()) {
        if (closed && member === node) continue;
        const { edge, to } = policy[member];
        ratio[member] = ratio[to];
        potential[member] = potential[to] + edge.latency - ratio[to] * edge.distance;
      }
    }
  };

  // Gains are written back at once, in the order in which signals flow, so that one round carries them along a whole chain.
  const flowOrder = component.map((_, at) => at).sort((a, b) => component[a] - component[b]);
  const improve = (): boolean => {
    let changed = false;
    for (const node of flowOrder) {
      for (const choice of choices[node]) {
        const gain = ratio[choice.to] - ratio[node];
        const value = potential[choice.to] + choice.edge.latency - ratio[choice.to] * choice.edge.distance;
        if (gain < -EPSILON || (gain <= EPSILON && value <= potential[node] + EPSILON)) continue;
        policy[node] = choice;
        ratio[node] = ratio[choice.to];
        potential[node] = value;
        changed = true;
      }
    }
    return changed;
  };

  evaluate();
  for (let round = 0; round < MOST_ROUNDS && improve(); round++) evaluate();
  return slowest.cycle;
}
