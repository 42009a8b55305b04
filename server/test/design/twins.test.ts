import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { HardwareBuilder } from "../../src/design/hardware";
import { findRenaming } from "../../src/design/twins/match";
import type { Statement } from "../../src/ir/code";
import { forEachStatement } from "../../src/ir/walk";
import { designOf, program } from "./support";

/** `Engine<0>` and `Engine<1>`, each large enough to be copied from. */
const engines = (body: string, declarations = "") =>
  program(
    `template <int N> class Id;
     template <int N> class Engine;
     template <int N, class T = int> using Link = sycl::ext::intel::pipe<Id<N>, T, 4>;
     template <int N> void Send(int word) { Link<N>::write(word); }
     ${declarations}
     template <int N> void Launch(sycl::queue& q, int* data) {
       q.single_task<Engine<N>>([=] {
         int sum = 0;
         #pragma unroll
         for (int i = 0; i < 300; i++) sum += data[i];
         ${body}
       });
     }`,
    "int* data = sycl::malloc_shared<int>(300, q);",
    "Launch<0>(q, data);",
    "Launch<1>(q, data);",
  );

/** The second engine, built after the first and built alone. */
async function secondEngine(text: string) {
  const design = await designOf(text);
  const [first, second] = design.kernels.filter(({ name }) => name.startsWith("Engine")).map(({ definition }) => definition);
  const newBuilder = () => new HardwareBuilder(design.program.comments, [], NEVER_CANCELLED);
  const builder = newBuilder();
  const original = builder.build(first);
  const areTwins = findRenaming(first.entry, second.entry) !== undefined;
  return { original, areTwins, after: builder.build(second), alone: newBuilder().build(second) };
}

/** Writes the program's own entities as numbers, so that a likeness of one does not pass for it. */
function describer() {
  const numbers = new Map<object, number>();
  const isEntity = (node) =>
    node.kind === "record" || node.storage === "global" || ["pipeClass", "entry", "syntax", "file"].some((key) => key in node);
  const describe = (node) => {
    if (typeof node !== "object" || node === null) return node;
    if (node instanceof Map || Array.isArray(node)) return [...node].map(describe);
    if (isEntity(node) || "library" in node) return `#${numbers.get(node) ?? numbers.set(node, numbers.size).get(node)}`;
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, describe(value)]));
  };
  return describe;
}

const MEMORY = `
  struct Entry { int key; [[intel::fpga_register]] char tag[2]; };
  [[intel::numbanks(1), intel::max_replicates(1), intel::singlepump]] Entry table[512];
  static const int steps[20] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20};
  double total = 0;
  for (int i = 0; i < sum; i++) {
    bool valid;
    Entry entry = Link<N + 10, Entry>::read(valid);
    if (!valid) continue;
    table[entry.key] = entry;
    total += sycl::sqrt(double(table[data[i]].key + table[data[i + 1]].key + table[data[i + 2]].key));
    sycl::atomic_fence(sycl::memory_order::seq_cst, sycl::memory_scope::device);
    Send<N>(total > 1 ? steps[i % 20] : -sum);
  }`;

describe("a kernel that is copied from its twin equals the one that is built alone", () => {
  test.each([
    ["with pipes, classes, statics and memories of its own", engines(MEMORY)],
    ["with an II whose reason names a pipe", engines("for (int i = 0; i < sum; i++) { Send<N>(i); Send<N>(sum); }")],
    [
      "with a task",
      engines(
        "sycl::ext::intel::experimental::task_sequence<Twice<N>> task; task.async(sum); Send<N>(task.get());",
        "template <int N> int Twice(int word) { return 2 * word; }",
      ),
    ],
  ])("%s", async (_, text) => {
    const { areTwins, after, alone } = await secondEngine(text);
    const described = describer();
    expect(areTwins).toBe(true);
    expect(described(after)).toEqual(described(alone));
  });
});

test("a copy takes over its twin's findings, and of its code only the locals that hold plain numbers", async () => {
  const { original, after } = await secondEngine(engines(MEMORY));
  const own = new Set<object>(original.flat.locals);
  forEachStatement(original.flat.body, (statement) => own.add(statement));
  const statements: Statement[] = [];
  forEachStatement(after.flat.body, (statement) => statements.push(statement));
  expect(statements.filter((statement) => own.has(statement))).toEqual([]);
  const names = (shared: boolean) => after.flat.locals.filter((local) => own.has(local) === shared).map(({ name }) => name);
  expect(names(true)).toEqual(expect.arrayContaining(["sum", "total", "valid"]));
  expect(names(false)).toEqual(expect.arrayContaining(["table", "entry"]));
  expect(after.flat.pipeCalls).toEqual(statements.filter(({ kind }) => kind === "pipe"));
  expect([...after.flat.pipeCalls, ...after.flat.loops.keys()].filter((statement) => !statements.includes(statement))).toEqual([]);

  const [table, copy] = [original, after].map(({ memories }) => memories.find(({ name }) => name === "table")!);
  expect(copy.geometry).toBe(table.geometry);
  expect([copy.kernel, copy.arbitration.length]).toEqual(["Engine<1>", 1]);
  expect(statements).toContain(copy.arbitration[0].loop);
});

test.each([
  ["one constant", "Send<N>(sum + N);", ""],
  ["a constant in a callee", "Send<N>(Scale<N>(sum));", "template <int N> int Scale(int word) { return word * (N + 2); }"],
  ["a constant table", "static const int table[2] = {5, N}; Send<N>(table[sum & 1]);", ""],
  ["an attribute", "[[intel::initiation_interval(N + 1)]] for (int i = 0; i < sum; i++) Send<N>(i);", ""],
  ["the length of an array", "int table[100 + N]; table[sum] = 1; Send<N>(table[data[0]]);", ""],
  ["a width", "std::conditional_t<N == 0, short, char> word = sum; Send<N>(word);", ""],
  ["which calls share a pipe", "for (int i = 0; i < sum; i++) { Link<N>::write(i); Link<2 * N>::write(i); }", ""],
])("kernels that differ in %s are no twins", async (_, body, declarations) => {
  const { areTwins, after, alone } = await secondEngine(engines(body, declarations));
  const described = describer();
  expect(areTwins).toBe(false);
  expect(described(after)).toEqual(described(alone));
});
