import { expect, test } from "vitest";
import { hostPipe, kernel, pipe, program, rulesIn } from "../design/support";
import { applyEdits, checkSource } from "../support/check";

/** A link with credits, which ends on a stop token. Each option plants one bug. */
function creditLink({ credits = 4, returns = "true", last = 15, sent = 16, stop = "after" } = {}) {
  return program(
    `struct Beat { int value; bool last; };
    ${hostPipe("In", "Beat", 32)} ${hostPipe("Out")} ${hostPipe("Stop", "bool")} ${pipe("Link", "Beat")} ${pipe("Credit", "bool", 8)}`,
    stop === "first" ? "Stop::write(q, true);" : "",
    `for (int i = 0; i < ${sent}; i++) In::write(q, Beat{i, i == ${last}});`,
    kernel(
      "Source",
      `int credits = ${credits};
      for (bool done = false; !done;) {
        bool returned, stopped;
        Credit::read(returned);
        if (returned) credits++;
        bool word = Stop::read(stopped);
        if (stopped) done = word;
        if (credits == 0) continue;
        bool valid;
        Beat beat = In::read(valid);
        if (valid) { credits--; Link::write(beat); }
      }`,
    ),
    kernel(
      "Sink",
      `int sum = 0; Beat beat; do { beat = Link::read(); sum += beat.value; if (${returns}) Credit::write(true); } while (!beat.last); Out::write(sum);`,
    ),
    "Out::read(q);",
    stop === "after" ? "Stop::write(q, true);" : stop === "late" ? "q.wait(); Stop::write(q, true);" : "",
  );
}

async function faultsIn(text) {
  return (await checkSource(text)).diagnostics.filter(({ severity }) => severity !== "info");
}

test("the link without a bug ends", async () => {
  expect(await faultsIn(creditLink())).toEqual([]);
});

test.each([
  [
    "no end of packet",
    { last: 16 },
    /^Sink hangs reading Link after 16 words, waiting for the word that ends its loop: Source keeps trying to read In\b/,
  ],
  [
    "credits that are lost",
    { returns: "beat.value % 2 == 0" },
    /^Source polls Credit for ever after 4 words.*read 8 words from Link and written 4/,
  ],
  ["no first credit", { credits: 0 }, /^Source polls Credit for ever: Sink waits to read Link.*must write before it reads/],
  ["a stop that nobody writes", { stop: "never" }, /^Source polls Stop for ever.*nothing is writing it/],
  ["a stop that is written after the wait", { stop: "late" }, /^Source polls Stop for ever.*Let the host write/],
  ["a stop that is read first", { stop: "first" }, /^Source reads Stop and ends while In still holds 15 words, so Sink hangs/],
])("the first sentence names %s", async (_, bug, sentence) => {
  expect(await faultsIn(creditLink(bug))).toMatchObject([{ message: expect.stringMatching(sentence) }]);
});

test("an end mark that comes too soon is the cause of the leftovers", async () => {
  const text = program(
    pipe("Data", "int", 8),
    kernel("Source", "for (int i = 3; i > -3; i--) Data::write(i);"),
    kernel("Sink", "while (Data::read() != 0) {}"),
  );
  expect(await faultsIn(text)).toMatchObject([{ rule: "pipe-leftover", message: expect.stringContaining("has 2 words behind it") }]);
});

const REGISTER = `namespace intel = sycl::ext::intel::experimental;
  using Gain = intel::pipe<class GainId, int, 0, decltype(sycl::ext::oneapi::experimental::properties(intel::protocol_avalon_mm))>;`;
const streams = `${hostPipe("In")} ${hostPipe("Out")}`;

test.each([
  ["no test bench", program(streams, kernel("K", "Out::write(In::read());")), []],
  [
    "a host that only sets a register",
    program(streams + REGISTER, "Gain::write(q, 2);", kernel("K", "Out::write(Gain::read() * In::read());")),
    [],
  ],
  ["a test bench that forgets it", program(streams, kernel("K", "Out::write(In::read());"), "Out::read(q);"), ["pipe-never-written"]],
  ["a test bench for another component", program(streams, kernel("K", "In::read();"), kernel("L", "Out::write(1);"), "Out::read(q);"), []],
])("an input without a writer, with %s", async (_, text, rules) => {
  expect(await rulesIn(text)).toEqual(rules);
});

const twice = "using A = sycl::ext::intel::pipe<class Id, int, 4>; using B = sycl::ext::intel::pipe<class Id, int, 4>;";
const sink = kernel("Sink", "A::read(); A::read();");

test.each([
  ["one alias for each end", program(twice, kernel("Source", "B::write(1); B::write(2);"), sink), []],
  [
    "a template that is given the aliases of both ends",
    program(`${twice} template <class X, class Y> void Send() { X::write(1); X::write(2); }`, kernel("Source", "Send<B, A>();"), sink),
    [],
  ],
  ["an alias of an alias", program(`${pipe("A")} using B = A;`, kernel("Source", "A::write(1); B::write(2);"), sink), []],
  [
    "aliases that reach their calls as template arguments",
    program(`${twice} template <class X, class Y> void Fork() { X::write(1); Y::write(2); }`, kernel("Source", "Fork<A, B>();"), sink),
    ["pipe-alias-duplicate"],
  ],
  [
    "two writers, each with its alias",
    program(twice, kernel("One", "A::write(1);"), kernel("Two", "B::write(2);"), sink),
    ["pipe-multiple-writers", "pipe-alias-duplicate"],
  ],
])("%s", async (_, text, rules) => {
  expect(await rulesIn(text)).toEqual(rules);
});

const PIPE = "sycl::ext::intel::pipe";

test.each([
  ["a constant of its own", `constexpr int kDepth = 2; using W = ${PIPE}<class Id, int, kDepth>; using R = W;`, "kDepth = 9;"],
  ["a macro of its own", `#define DEPTH 2 // DEPTH in words\nusing W = ${PIPE}<class Id, int, DEPTH>; using R = W;`, "#define DEPTH 9 //"],
  ["a constant with other uses", `constexpr int kN = 2; int table[kN]; using W = ${PIPE}<class Id, int, kN>; using R = W;`, "kN = 2;"],
  ["two spellings", `using W = ${PIPE}<class Id, int, 2>; using R = ${PIPE}<Id, int, 1 + 1>;`, "<Id, int, 9>"],
  ["no capacity, twice", `using W = ${PIPE}<class Id, int>; using R = ${PIPE}<Id, int>;`, "<Id, int, 9>"],
  ["an alias template, used twice", `template <int N> using P = ${PIPE}<class Id, int, N>; using W = P<2>; using R = P<2>;`, "R = P<9>"],
  [
    "a member of a class template, used twice",
    `class Id; template <int N> struct Link { using Pipe = ${PIPE}<Id, int, N>; }; using W = Link<2>::Pipe; using R = Link<2>::Pipe;`,
    "R = Link<9>",
  ],
])("the fix of a capacity with %s", async (_, declarations, expected) => {
  const text = program(
    declarations,
    kernel("Source", "for (int i = 0; i < 9; i++) W::write(i);"),
    "q.wait();",
    kernel("Sink", "for (int i = 0; i < 9; i++) R::read();"),
  );
  const [{ fixes }] = await faultsIn(text);
  const fixed = applyEdits(text, fixes[0].edits);
  expect(fixed).toContain(expected);
  const { diagnostics, designs } = await checkSource(fixed);
  expect([diagnostics, designs[0].pipes.map(({ capacity }) => capacity)]).toEqual([[], [9]]);
});
