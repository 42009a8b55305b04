import { describe, expect, test } from "vitest";
import { findingsIn, hostPipe, pipe } from "../../design/support";
import { checkSource } from "../../support/check";

const DECLARATIONS = `
  struct Row { int key; bool last; };
  struct Maybe { int value; bool valid; };
  ${pipe("In")} ${pipe("Other")} ${pipe("Rows", "Row")} ${pipe("Out")} ${pipe("Maybes", "Maybe")} ${pipe("Flags", "bool")}
  bool TryRead(int &value) { bool ok; value = In::read(ok); return ok; }
  Maybe Poll() { Maybe m; m.value = In::read(m.valid); return m; }
  int Magnitude(int x) { if (x < 0) return -x; return x; }`;

const inKernel = (body) =>
  findingsIn(`${DECLARATIONS} void Run(sycl::queue &q, int *out, int n, bool mode) { q.single_task<class K>([=] { ${body} }); }`);
const polling = (body, before = "") => inKernel(`bool ok; int count = 0, sum = 0; ${before} while (count < n) { ${body} } out[0] = sum;`);

describe("a read that may have failed", () => {
  test.each([
    ["Out::write(In::read(ok));", "is sent on"],
    ["out[count++] = In::read(ok);", "is stored"],
    ["sum += In::read(ok); count += ok;", "running result"],
    ["int v = In::read(ok); sum += v; if (ok) count++; else sum -= 1;", "running result"],
    ["int v = In::read(ok); sum += v; Out::write(sum); if (ok) count++; else sum -= v;", "running result"],
    ["int v = In::read(ok); if (v > 3) Out::write(1);", "decides"],
    ["int v = In::read(ok); if (v == 0) break;", "decides"],
    ["int v = In::read(ok); if (!ok) Out::write(v);", "is sent on"],
    ["int v = In::read(ok); if (ok) count++; Out::write(Magnitude(v));", "is sent on"],
    ["int v = In::read(ok); out[v] = 1;", "is stored"],
    ["int v; TryRead(v); Out::write(v);", "is sent on"],
    ["Maybe m = Poll(); Out::write(m.value);", "is sent on"],
    ["int a = In::read(ok); int b = Other::read(ok); if (ok) Out::write(a + b);", "is sent on"],
    ["bool too; int a = In::read(ok), b = Other::read(too); if (ok || too) Out::write(a + b);", "is sent on"],
    ["int v; for (int tries = 0; tries < 9; tries++) { v = In::read(ok); if (ok) break; } Out::write(v);", "is sent on"],
  ])("is reported in: %s", async (body, harm) => {
    expect(await polling(body)).toMatchObject([
      { rule: "pipe-unchecked-read", severity: "warning", message: expect.stringContaining(harm) },
    ]);
  });

  test.each([
    ["int v = In::read(ok); if (ok) Out::write(v);"],
    ["int v = In::read(ok); sum += v; if (ok) count++; else sum -= v;"],
    ["int before = sum; sum += In::read(ok); if (!ok) sum = before; count += ok;"],
    ["int v = In::read(ok); if (!ok) continue; Out::write(v);"],
    ["int v = In::read(ok); if (ok == true) sum += v;"],
    ["int v = In::read(ok); sum += ok ? v : 0;"],
    ["int v = In::read(ok); sum += v * ok;"],
    ["int v = In::read(ok); if (!ok) v = 0; Out::write(v);"],
    ["int v; do v = In::read(ok); while (!ok); Out::write(v);"],
    ["int v; ok = false; while (!ok) v = In::read(ok); Out::write(v);"],
    ["Row r = Rows::read(ok); if (r.last && ok) break;"],
    ["Row r = Rows::read(ok); if (r.last & ok) break;"],
    ["Row r = Rows::read(ok); bool done = r.last && ok; if (done) break;"],
    ["int v = In::read(ok); bool copy = ok; int size = Magnitude(v); if (copy) Out::write(size);"],
    ["int v; if (TryRead(v)) Out::write(v);"],
    ["Maybe m = Poll(); if (m.valid) Out::write(m.value);"],
    ["Maybes::write(Poll());"],
    ["int v = In::read(ok); Maybes::write({v, ok});"],
    ["Out::write(In::read(ok)); Flags::write(ok);"],
    ["out[count] = In::read(ok); if (ok) count++;"],
    ["out[count] = In::read(ok); count += ok;"],
    ["out[count++] = In::read(ok); if (!ok) count--;"],
    ["In::read(ok);"],
    ["bool flags[2]; int v = In::read(flags[1]); if (flags[1]) Out::write(v);"],
    ["int v = 0; if (mode) v = In::read(ok); if (!mode || ok) Out::write(v);"],
    ["bool too; int a = In::read(ok), b = Other::read(too); if (ok || too) Out::write(ok ? a : b);"],
    [
      "if (!have) { held = In::read(ok); if (ok) have = true; } if (have) { Out::write(held); have = false; }",
      "bool have = false; int held;",
    ],
    ["if (state == 0) { held = In::read(ok); if (ok) state = 1; } else { Out::write(held); state = 0; }", "int state = 0, held;"],
    [
      "if (want) { held = In::read(ok); if (ok) { want = false; left = 3; } } if (left > 0) { Out::write(held); want = --left == 0; }",
      "bool want = true; int left = 0, held;",
    ],
  ])("is fine in: %s", async (body, before = "") => {
    expect(await polling(body, before)).toEqual([]);
  });

  test("points at the first use, and shows the read and the harm", async () => {
    const [finding] = await inKernel("bool done = false; while (!done) { bool ok; Row r = Rows::read(ok); done = r.last; }");
    expect(finding.at).toContain("done = r.last");
    expect(finding.related).toEqual(["Rows::read(ok)", "while (!done)"]);
    expect(finding.message).toContain("only where ok is true");
  });

  test("points at the call where the use lies inside a helper", async () => {
    const [finding] = await inKernel("auto send = [](int word) { Out::write(word); }; bool ok; int v = In::read(ok); send(v);");
    expect(finding).toMatchObject({ at: "send(v)", related: ["In::read(ok)", "Out::write(word)"] });
  });

  test("is only a note where another pipe announces the word", async () => {
    expect(await polling("Flags::read(ok); if (ok) { bool ignored; Out::write(In::read(ignored)); }")).toMatchObject([
      { severity: "info" },
    ]);
  });

  test("is followed on the host too", async () => {
    const host = (body) => findingsIn(`${hostPipe("Out")} void Collect(sycl::queue &q, int *into) { bool ok = false; ${body} }`);
    expect(await host("for (int i = 0; i < 8; i++) into[i] = Out::read(q, ok);")).toMatchObject([{ rule: "pipe-unchecked-read" }]);
    expect(await host("while (!ok) *into = Out::read(q, ok);")).toEqual([]);
  });

  test.each([
    ["bool Get(sycl::queue &q, int &v) { bool ok; v = Out::read(q, ok); return ok; }", []],
    ["bool Get(sycl::queue &q, int *v) { bool ok; *v = Out::read(q, ok); if (!ok) return false; return true; }", []],
    ["int Get(sycl::queue &q, bool &got) { bool ok; int v = Out::read(q, ok); got = ok; return v; }", []],
    ["int Get(sycl::queue &q) { bool ok; return Out::read(q, ok); }", [{ message: expect.stringContaining("is returned") }]],
  ])("is the caller's to check only if it learns of the failure: %s", async (helper, findings) => {
    expect(await findingsIn(hostPipe("Out") + helper)).toMatchObject(findings);
  });

  test("leaves a note where the search stops at its cap", async () => {
    const read = "{ bool ok; held[i] = In::read(ok); if (ok) out[i] = held[i]; }";
    const body = `int held[500]; for (int k = 0; k < n; k++) {\n#pragma unroll\nfor (int i = 0; i < 500; i++) ${read} }`;
    const text = `${DECLARATIONS} void Run(sycl::queue &q, int *out, int n) { q.single_task<class K>([=] { ${body} }); }`;
    const { diagnostics } = await checkSource(text, { simulate: false });
    expect(diagnostics).toMatchObject([{ rule: "analysis-incomplete", message: expect.stringContaining("unchecked reads") }]);
  });
});

describe("the flag of a write", () => {
  test.each([
    ["Out::write(1, ok); count++;", 1],
    ["Out::write(1, ok); Other::write(2, ok); if (ok) count++;", 1],
    ["Out::write(1, ok); if (ok) count++;", 0],
    ["ok = false; while (!ok) Out::write(1, ok);", 0],
    ["Out::write(1, ok); sum += ok;", 0],
  ])("%s", async (body, ignored) => {
    expect((await polling(body)).map((finding) => finding.rule)).toEqual(Array(ignored).fill("pipe-unchecked-write"));
  });
});

test.each([
  ["uses_valid<false>", "*out = Port::read(ok);", []],
  ["uses_valid<true>", "*out = Port::read(ok);", ["pipe-unchecked-read"]],
  ["protocol_avalon_mm", "Port::write(1, ok);", []],
  ["protocol_avalon_mm_uses_ready", "Port::write(1, ok);", ["pipe-unchecked-write"]],
])("only a call on a port with a handshake can fail: %s", async (property, call, rules) => {
  const findings = await findingsIn(`namespace intel = sycl::ext::intel::experimental;
    using Port = intel::pipe<class Id, int, 0, decltype(sycl::ext::oneapi::experimental::properties(intel::${property}))>;
    void Run(sycl::queue &q, int *out) { q.single_task<class K>([=] { bool ok; ${call} }); }`);
  expect(findings.map(({ rule }) => rule)).toEqual(rules);
});
