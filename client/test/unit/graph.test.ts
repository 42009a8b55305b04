import { describe, expect, test } from "vitest";
import { fitted, neighbour, showing, zoomed } from "../../webview/graph/camera";
import { layOut, shapeOf } from "../../webview/graph/layout";
import { Marks } from "../../webview/graph/marks";
import { buildGraph, familyOf, foldsByDefault } from "../../webview/model/graph";
import { cutLongEdges } from "../../webview/model/long-edges";
import { hangOf } from "../../webview/model/waits";
import { completed, design, hung, kernel, lanes, link, pipe, place, traffic, wait } from "./designs";

const unfolded = (each) => buildGraph(each, () => false);
const arrows = ({ nodes, edges }) => {
  const label = (id) => nodes.find((node) => node.id === id).label;
  return edges.map((edge) => `${label(edge.from)} -${edge.label}- ${label(edge.to)}`);
};

describe("boxes and arrows", () => {
  test.each([
    ["Merge<0, 12>", "Merge<…>"],
    ["Lanes[3][1]", "Lanes[…][…]"],
    ["Stage7", "Stage…"],
    ["Fir<int16_t, 2ul>", "Fir<int16_t, …>"],
    ["Crc32Check", "Crc32Check"],
  ])("%s is of the array %s", (name, family) => expect(familyOf(name)).toBe(family));

  test("an array of kernels folds, and its pipes with it", () => {
    const graph = buildGraph(lanes(4), () => true);
    expect(arrows(graph)).toEqual(["Source -Link<…>- Lane<…>", "Lane<…> -Link<…>- Sink"]);
    expect(graph.edges.map((edge) => edge.pipes.length)).toEqual([4, 4]);
  });

  test("only a large design starts folded", () => {
    expect([foldsByDefault(lanes(4)), foldsByDefault(lanes(16))]).toEqual([false, true]);
  });

  test("the host stands before and after the design", () => {
    const { nodes } = unfolded(design([pipe("In", "host > A"), pipe("Out", "A > host")]));
    expect(nodes.map(({ label }) => label)).toEqual(["A", "Host", "Host"]);
  });

  test("an end outside the source, and an illegal second end, are drawn", () => {
    const graph = unfolded(design([pipe("Rx", "> A", { kind: "io-in" }), pipe("Lost", "A >"), pipe("Both", "A > B & C")]));
    expect(arrows(graph)).toEqual(["I/O input -Rx- A", "A -Lost- no reader", "A -Both- B", "A -Both- C"]);
  });

  test("a task hangs from the kernel that starts it", () => {
    const kernels = [kernel("Top"), kernel("Work", { kind: "task", parent: "Top" })];
    expect(arrows(unfolded(design([], { kernels })))).toEqual(["Top -starts- Work"]);
  });
});

describe("long wires", () => {
  const chain = (length) => Array.from({ length: length - 1 }, (_, i) => link(`P${i}`, `K${i}`, `K${i + 1}`));
  const fedBy = (hub, length) => design([...chain(length), ...Array.from({ length }, (_, i) => link(`Set${i}`, hub, `K${i}`))]);

  test("stay whole in a design of ordinary size", () => {
    const graph = unfolded(fedBy("Control", 12));
    expect(cutLongEdges(graph)).toEqual(graph);
  });

  test("start again at a tag, the longest first, where a hub feeds every stage of a long chain", () => {
    const drawn = arrows(cutLongEdges(unfolded(fedBy("Control", 200))));
    expect(drawn).toHaveLength(399);
    expect(drawn).toEqual(expect.arrayContaining(["Control -Set1- K1", "from Control -Set199- K199", "K198 -P198- K199"]));
  });

  test("from the host get a host of their own", () => {
    expect(cutLongEdges(unfolded(fedBy("host", 4))).nodes.filter(({ kind }) => kind === "host")).toHaveLength(3);
  });
});

describe("hangs", () => {
  const pipes = [pipe("Ask", "A > B"), pipe("Answer", "B > A")];

  test("the ring leaves out those who only wait for it", () => {
    const hang = hangOf(design(pipes, hung([wait("host", ["A", "B"]), wait("A", ["B"], "Answer"), wait("B", ["A"], "Ask")])));
    expect([hang.ring, hang.others].map((waits) => waits.map(({ side }) => side))).toEqual([["A", "B"], ["host"]]);
  });

  test("a wait for a side that has ended is no ring", () => {
    expect(hangOf(design(pipes, hung([wait("B", ["A"], "Ask")]))).ring).toEqual([]);
  });

  test("a ring through the host has one host, and arrows for waits without a pipe", () => {
    const graph = unfolded(design([pipe("Data", "A > B")], hung([wait("host", ["A"]), wait("A", ["B"], "Data"), wait("B", ["host"])])));
    expect(arrows(graph)).toEqual(["A -Data- B", "Host -waits for- A", "B -waits for- Host"]);
    expect(graph.nodes).toHaveLength(3);
  });

  test("kernels and pipes say in words how they are stuck", () => {
    const stuck = design(pipes, hung([wait("A", ["B"], "Ask"), wait("B", ["A"], "Answer")]));
    const [graph, marks] = [unfolded(stuck), new Marks(stuck, stuck, [])];
    expect(marks.node(graph.nodes[0])).toMatchObject({ caption: "waits for B", badge: "1" });
    expect(marks.edge(graph.edges[0])).toMatchObject({ caption: "stuck full", amount: "8/8" });
  });
});

describe("marks", () => {
  const stalled = design(
    [pipe("Data", "A > B", { traffic: traffic({ writerStall: 0.75, meanOccupancy: 7.94, peakOccupancy: 8 }) })],
    completed(400, { bottleneck: { ...place(1), message: "", side: "B" } }),
  );
  const { nodes, edges } = unfolded(stalled);

  test("stalls and the bottleneck are in words as well as colours", () => {
    const marks = new Marks(stalled, stalled, []);
    expect(marks.edge(edges[0])).toMatchObject({
      caption: "writer stalls 75%",
      amount: "7.9/8",
      writerTone: "blocked",
      readerTone: "calm",
    });
    expect(nodes.map((node) => marks.node(node).badge)).toEqual([undefined, "bottleneck"]);
  });

  test("a what-if names the capacity that it replaced", () => {
    expect(new Marks(stalled, design([pipe("Data", "A > B", { capacity: 2 })]), []).edge(edges[0]).badge).toBe("was 2");
  });

  test("a pipe that is too shallow says what it needs", () => {
    const advised = design([4, 40].map((fullThroughput) => pipe(`For${fullThroughput}Words`, "A > B", { advice: { fullThroughput } })));
    const marks = new Marks(advised, advised, []);
    expect(unfolded(advised).edges.map((edge) => marks.edge(edge).badge)).toEqual([undefined, "needs 40"]);
  });

  test("new figures do not move the picture", () => {
    expect(shapeOf(unfolded(stalled))).toBe(shapeOf(unfolded(design([pipe("Data", "A > B", { capacity: 4096 })]))));
  });
});

describe.each([
  { direction: "down", compact: false },
  { direction: "right", compact: false },
  { direction: "down", compact: true },
])("the layout %j", (style) => {
  const { direction } = style;
  const designs = {
    "200 kernels": lanes(20, 10),
    "feedback, a self-loop and parallel pipes": design([pipe("P", "A > B"), pipe("Q", "A > B"), pipe("R", "B > A"), pipe("S", "B > B")]),
    "names that are members of Object": design([link("toString", "constructor", "__proto__")]),
  };

  test.each(Object.entries(designs))("has no boxes that overlap or stick out: %s", (_, each) => {
    const graph = unfolded(each);
    const { nodes, edges, width, height } = layOut(graph, style);
    const boxes = [...nodes.values(), ...[...edges.values()].map(({ label }) => label)];
    const overlap = (a, b) => a !== b && Math.abs(a.x - b.x) * 2 < a.width + b.width && Math.abs(a.y - b.y) * 2 < a.height + b.height;
    const outside = (box) => Math.abs(box.x * 2 - width) + box.width > width || Math.abs(box.y * 2 - height) + box.height > height;
    expect(boxes).toHaveLength(graph.nodes.length + graph.edges.length);
    expect(boxes.filter((box) => outside(box) || boxes.some((other) => overlap(box, other)))).toEqual([]);
    expect(JSON.stringify([...edges.values()])).not.toMatch(/NaN|null/);
  });

  test("keeps the members of an array in order", () => {
    const { nodes } = layOut(unfolded(lanes(4)), style);
    const across = [0, 1, 2, 3].map((lane) => nodes.get(`kernel Lane<${lane}, 0>`)[direction === "down" ? "x" : "y"]);
    expect(across).toEqual(across.toSorted((a, b) => a - b));
  });

  test("starts at the source, whichever kernel was launched first", () => {
    const looped = design([pipe("Back", "C > B"), pipe("On", "B > C"), pipe("In", "A > B")]);
    const { nodes } = layOut(unfolded(looped), style);
    const [a, b, c] = ["A", "B", "C"].map((name) => nodes.get(`kernel ${name}`)[direction === "down" ? "y" : "x"]);
    expect(a < b && b < c).toBe(true);
  });
});

describe("the camera", () => {
  const viewport = { width: 400, height: 400 };
  const box = (x, y) => ({ x, y, width: 100, height: 40 });

  test("fits a large graph", () => {
    expect(fitted({ width: 800, height: 400 }, viewport)).toEqual({ scale: 0.5, x: 0, y: 100 });
  });

  test("zooms about the pointer", () => {
    expect(zoomed({ x: 0, y: 0, scale: 1 }, 2, { x: 100, y: 50 })).toEqual({ x: -100, y: -50, scale: 2 });
  });

  test("moves only for a box that is out of sight", () => {
    const camera = { x: 0, y: 0, scale: 1 };
    const content = { width: 2000, height: 2000 };
    expect(showing(camera, box(100, 100), content, viewport)).toBe(camera);
    expect(showing(camera, box(900, 100), content, viewport)).toEqual({ x: -700, y: 0, scale: 1 });
  });

  test("an arrow key leads to the nearest box ahead", () => {
    const items = [box(0, 100), box(0, 200), box(200, 0)].map((each) => ({ box: each }));
    expect(neighbour(items, box(0, 0), { x: 0, y: 1 })).toBe(items[0]);
    expect(neighbour(items, box(0, 0), { x: 1, y: 0 })).toBe(items[2]);
    expect(neighbour(items, box(0, 0), { x: -1, y: 0 })).toBeUndefined();
  });
});
