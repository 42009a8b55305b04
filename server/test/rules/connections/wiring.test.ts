import { describe, expect, test } from "vitest";
import { findingsIn, hostPipe, kernel, pipe, program, rulesIn } from "../../design/support";

const source = kernel("Source", "Data::write(1);");
const sink = kernel("Sink", "Data::read();");
const io = (kind, name = "struct PortId { static constexpr unsigned id = 0; };") =>
  `${name} using Data = sycl::ext::intel::kernel_${kind}_io_pipe<PortId, int, 4>;`;

describe("ends", () => {
  test("three readers are one finding, which shows the others and the way there", async () => {
    const text = program(
      pipe("Data") + "void Take() { Data::read(); }",
      source,
      sink,
      kernel("B", "Take();"),
      kernel("C", "Data::read();"),
    );
    const findings = await findingsIn(text);
    expect(findings).toMatchObject([
      { rule: "pipe-multiple-readers", at: "Data::read()", message: expect.stringContaining("B and C read Data, but Sink") },
    ]);
    expect(findings[0].related).toContain("Take()");
  });

  test("a slip in a template shows once for all its pipes", async () => {
    const declarations = `template <int N> class Id; template <int N> class A; template <int N> class B;
      template <int N> using Link = sycl::ext::intel::pipe<Id<N>, int>;
      template <int N> void Pair(sycl::queue &q) {
        q.single_task<A<N>>([] { Link<N>::write(1); }); q.single_task<B<N>>([] { Link<N>::write(2); });
      }`;
    const findings = await findingsIn(program(declarations, "Pair<0>(q); Pair<1>(q);"));
    expect(findings).toMatchObject([{ rule: "pipe-multiple-writers", message: expect.stringContaining("The same goes for") }]);
  });

  test.each([
    ["a reader alone", program(pipe("Data"), sink), ["pipe-never-written"]],
    ["a writer alone", program(pipe("Data"), source), ["pipe-never-read"]],
    ["a host that writes to nobody", program(hostPipe("Data"), "Data::write(q, 1);"), ["pipe-never-read"]],
    ["a port of an IP component", program(hostPipe("Data"), sink), []],
    ["an I/O pipe", program(io("readable"), sink), []],
    [
      "an I/O pipe the wrong way",
      program(io("readable"), source, kernel("Other", "Data::write(2);")),
      ["io-pipe-direction", "io-pipe-direction"],
    ],
    ["an I/O pipe without an id", program(io("readable", "struct PortId {};"), sink), ["pipe-property"]],
    ["a fragment", `${pipe("Data")} void Start(sycl::queue &q) { ${sink} }`, []],
    ["a missing header", `#include "elsewhere.hpp"\n${program(pipe("Data"), "LaunchSource<Data>(q);", sink)}`, []],
    ["a kernel that is launched twice", program(pipe("Data"), source, `for (int i = 0; i < 2; i++) ${sink}`), []],
    ["an uncalled helper", program(pipe("Data") + "int Spare() { return Data::read(); }", source, sink), []],
    ["both ends in one kernel", program(pipe("Data"), kernel("Both", "Data::write(1); Data::read();")), ["pipe-self-loop"]],
  ])("%s", async (_, text, rules) => {
    expect(await rulesIn(text)).toEqual(rules);
  });
});

describe("host pipes", () => {
  const data = hostPipe("Data");

  test.each([
    ["two kernels", program(data, "Data::write(q, 1);", sink, kernel("B", "Data::write(1);")), ["host-pipe-multiple-kernels"]],
    [
      "a kernel that goes both ways",
      program(data, "Data::write(q, 1);", kernel("Echo", "Data::write(Data::read());")),
      ["host-pipe-direction"],
    ],
    ["a host that loops back", program(data, "Data::write(q, 1); Data::read(q);"), ["host-pipe-direction"]],
    ["two readers", program(data, "Data::read(q);", sink), ["host-pipe-direction"]],
    ["a stray call of the host's", program(data, source, sink, "Data::read();"), ["host-pipe-missing-queue"]],
    ["a host task", program(data, source, "q.submit([&](sycl::handler &h) { h.host_task([&] { Data::read(q); }); });"), []],
    ["a memory order", program(data, "Data::write(q, 1, sycl::memory_order::relaxed);", sink), []],
  ])("%s", async (_, text, rules) => {
    expect(await rulesIn(text)).toEqual(rules);
  });

  test.each([
    [program(data, source, "Data::read();"), "Data::read(q);"],
    [program(data, "bool ok = false; while (!ok) Data::write(1, ok);", sink), "Data::write(q, 1, ok);"],
    [program(data, kernel("Source", "Data::write(q, 1, sycl::memory_order::relaxed);"), "Data::read(q);"), "Data::write(1);"],
    [program(data, "Data::write(q, 1);", kernel("Sink", "Data::read(q);")), "Data::read();"],
    [program(pipe("Data"), "Data::write(1);", sink), "using Data = sycl::ext::intel::experimental::pipe<class DataId"],
  ])("fix %#", async (text, expected) => {
    const [{ fixed }] = await findingsIn(text);
    expect(fixed).toContain(expected);
    expect(await rulesIn(fixed)).toEqual([]);
  });
});

describe("identity", () => {
  const pair = (out, into, before = "") =>
    program(
      `${before} class Id; using Out = sycl::ext::intel::pipe<Id, ${out}>; using In = sycl::ext::intel::pipe<Id, ${into}>;`,
      kernel("Source", "Out::write({});"),
      kernel("Sink", "In::read();"),
    );

  test("two capacities are one finding, whose fix joins the pipes", async () => {
    const findings = await findingsIn(pair("int", "int, 16"));
    expect(findings).toMatchObject([{ rule: "pipe-identity-mismatch", severity: "warning" }]);
    expect(await rulesIn(findings[0].fixed)).toEqual([]);
  });

  test.each([
    ["two payloads", pair("int, 4", "unsigned, 4"), ["pipe-identity-mismatch"]],
    [
      "two classes of one name",
      pair("a::Word, 4", "b::Word, 4", "namespace a { struct Word { int x; }; } namespace b { struct Word { int x; }; }"),
      ["pipe-identity-mismatch"],
    ],
    ["one payload by two names", pair("int, 4", "Word, 2 + 2", "using Word = int;"), []],
    ["a capacity that is unknown", pair("int, 4", "int, DEPTH_FROM_THE_BUILD"), []],
    ["two capacities that are unknown", pair("int, ONE_DEPTH", "int, OTHER_DEPTH"), []],
    ["a payload that is unknown", pair("int, 4", "vendor::word, 4"), []],
  ])("%s", async (_, text, rules) => {
    expect(await rulesIn(text)).toEqual(rules);
  });

  test("namesakes that are both connected get only a note", async () => {
    const text = pair("int, 4", "int, 8")
      .replace("Out::write({});", "Out::write(1); In::write(1);")
      .replace("{ In::read();", "{ Out::read(); In::read();");
    expect(await findingsIn(text)).toMatchObject([{ rule: "pipe-identity-mismatch", severity: "info" }]);
  });
});

describe("payloads and properties", () => {
  test.each([
    ["struct T { virtual void F() {} };", ["pipe-data-type"]],
    ["struct T { int x; ~T() {} };", ["pipe-data-type"]],
    ["struct T { int x; T() : x(1) {} T(const T &) = default; };", []],
    ["using T = std::array<ac_int<12, false>, 4>;", []],
  ])("%s", async (type, rules) => {
    expect(await rulesIn(program(type + pipe("Data", "T"), kernel("Source", "Data::write(T());"), sink))).toEqual(rules);
  });

  const withProperties = (vendor, properties, ...lines) =>
    program(
      `using namespace sycl::ext::${vendor}::experimental;
       using Data = sycl::ext::${vendor}::experimental::pipe<class Id, int, 0, decltype(sycl::ext::oneapi::experimental::properties(${properties}))>;`,
      ...(lines.length > 0 ? lines : ["Data::write(q, 1);", sink]),
    );

  test.each([
    ["intel", "ready_latency<0>, bits_per_symbol<16>, uses_valid<true>, protocol_avalon_streaming", []],
    ["intel", "ready_latency<-1>", ["error"]],
    ["intel", "bits_per_symbol<0>", ["error"]],
    ["intel", "bits_per_symbol<24>", ["error"]],
    ["intel", "protocol_avalon_mm, ready_latency<1>", ["warning"]],
    ["altera", "protocol_avalon_mm, ready_latency<1>", ["error"]],
    ["altera", "protocol_avalon_mm, uses_ready<false>", ["error"]],
    ["altera", "protocol_avalon_mm, uses_valid<false>", []],
  ])("%s: %s", async (vendor, properties, levels) => {
    expect(await findingsIn(withProperties(vendor, properties))).toMatchObject(
      levels.map((severity) => ({ rule: "pipe-property", severity })),
    );
  });

  test("only Altera's compiler forbids uses_valid on an output register", async () => {
    const output = (vendor) => withProperties(vendor, "protocol_avalon_mm, uses_valid<true>", source, "Data::read(q);");
    expect([await rulesIn(output("intel")), await rulesIn(output("altera"))]).toEqual([[], ["pipe-property"]]);
  });

  test.each([
    ["x(other.x)", "warning"],
    ["x(other.x + 1)", "error"],
  ])("a copy constructor with %s", async (member, severity) => {
    const type = `struct T { int x; T() {} T(const T &other) : ${member} {} };`;
    const text = program(type + pipe("Data", "T"), kernel("Source", "T a; T b = a; Data::write(b);"), sink);
    expect(await findingsIn(text)).toMatchObject([{ rule: "pipe-data-type", severity }]);
  });

  test("an Altera pipe between kernels takes no properties", async () => {
    expect(await rulesIn(withProperties("altera", "bits_per_symbol<8>", source, sink))).toEqual(["pipe-property"]);
  });
});

test("a second reader in a branch that is never taken is told to use if constexpr", async () => {
  const kernels = [kernel("Source", "Data::write(1);"), kernel("Sink", "Data::read();"), kernel("Probe", "if (kDebug) Data::read();")];
  expect(await findingsIn(program(`${pipe("Data")} constexpr bool kDebug = false;`, ...kernels))).toMatchObject([
    { rule: "pipe-multiple-readers", message: expect.stringContaining("The call in Probe never runs") },
  ]);
});
