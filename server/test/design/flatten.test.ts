import { describe, expect, test } from "vitest";
import { inLibrary } from "../../src/base/span";
import { forEachExpression, forEachStatement, rootOf, targetOf } from "../../src/ir/walk";
import { designOf, kernel, pipe, program } from "./support";

const UNROLL = `
  template <class F, int... I> void Each(F &&f, std::integer_sequence<int, I...>) { (f(std::integral_constant<int, I>{}), ...); }
  template <int N, class F> void Repeat(F f) { Each(f, std::make_integer_sequence<int, N>{}); }`;

async function flatten(body, declarations = "") {
  const text = program(pipe("In") + pipe("Out") + declarations, kernel("K", body));
  const design = await designOf(text);
  const { flat } = design.kernels[0];
  const statements = [];
  const places = [];
  let addresses = 0;
  forEachStatement(flat.body, (statement) => {
    statements.push(statement);
    if (targetOf(statement)) places.push(targetOf(statement));
    forEachExpression(statement, (expression) => {
      if (expression.kind === "load") places.push(expression.place);
      if (expression.kind === "address") addresses++;
    });
  });
  const count = (kind) => statements.filter((statement) => statement.kind === kind).length;
  const writes = statements.filter((statement) => statement.kind === "pipe" && statement.direction === "write");
  const written = writes.map(({ value }) => (value.kind === "constant" ? Number(value.value) : "varies"));
  const pointers = addresses + places.filter((place) => rootOf(place).kind === "deref").length;
  return { text, design, flat, statements, places, count, writes, written, pointers, locals: flat.locals.map((local) => local.name) };
}

describe("inlining", () => {
  test("leaves no call, and gives each copy its chain", async () => {
    const { count, writes, written } = await flatten(
      "Send(1); Send(2);",
      "void Put(int x) { Out::write(x); } void Send(int x) { Put(x * 10); }",
    );
    expect([count("call"), count("return"), count("block"), count("declare")]).toEqual([0, 0, 0, 0]);
    expect(written).toEqual([10, 20]);
    expect([writes[0].via.callee.name, writes[0].via.caller.callee.name]).toEqual(["Put", "Send"]);
  });

  test("turns an early return into a break, unless it is decided", async () => {
    const clamp = "int Clamp(int x) { if (x < 0) return 0; Out::write(5); return x; }";
    expect((await flatten("Out::write(Clamp(In::read()));", clamp)).count("break")).toBe(1);
    const decided = await flatten("Out::write(Clamp(-3));", clamp);
    expect([decided.written, decided.count("block")]).toEqual([[0], 0]);
  });

  test("follows a function pointer that is known", async () => {
    const { written } = await flatten(
      "Apply(Twice);",
      "int Twice(int x) { return 2 * x; } void Apply(int (*f)(int)) { Out::write(f(4)); }",
    );
    expect(written).toEqual([8]);
  });

  test("leaves a gap and a problem for recursion", async () => {
    const { count, design } = await flatten("Down(In::read());", "void Down(int n) { Out::write(n); if (n) Down(n - 1); }");
    expect(count("gap")).toBe(1);
    expect(design.problems.map((problem) => problem.message)).toEqual([expect.stringContaining("Down calls itself")]);
    expect(design.complete).toBe(false);
  });

  test("stops at a kernel that doubles forty times", async () => {
    const levels = Array.from({ length: 40 }, (_, level) => `void F${level + 1}() { F${level}(); F${level}(); }`);
    const { design } = await flatten("F40();", `void F0() {} ${levels.join("\n")}`);
    expect(design.problems).toMatchObject([{ kind: "limit", message: expect.stringContaining("too large") }]);
  });
});

describe("references and pointers", () => {
  test.each([
    ["a reference parameter", "int x = In::read(); Bump(x); Out::write(x);", "void Bump(int &x) { x++; }"],
    ["a closure that is copied", "int sum = In::read(); Repeat<4>([&](auto i) { sum += i; }); Out::write(sum);", UNROLL],
    [
      "nested closures",
      "int t[2][2]; Repeat<2>([&](auto i) { Repeat<2>([&](auto j) { t[i][j] = In::read(); }); }); Out::write(t[1][0]);",
      UNROLL,
    ],
    [
      "an array parameter",
      "int t[8]; Fill(t); Fill(t + 4); Out::write(t[In::read()]);",
      "void Fill(int *p) { for (int i = 0; i < 4; i++) p[i] = In::read(); }",
    ],
    [
      "a pointer member",
      "int t[8]; View v{t}; for (int i = 0; i < 8; i++) v.Set(i); Out::write(t[3]);",
      "struct View { int *p; void Set(int i) { p[i] = In::read(); } };",
    ],
    [
      "a reference member",
      "int n = 0; Tally t(n); for (int i = 0; i < 8; i++) t.Add(); Out::write(n + t.calls);",
      "struct Tally { int &n; int calls = 0; Tally(int &n) : n(n) {} void Add() { n += In::read(); calls++; } };",
    ],
    [
      "a wrapped reference",
      "int n = In::read(); Twice(std::ref(n)); Out::write(n);",
      "template <class R> void Twice(R r) { r.get() *= 2; }",
    ],
    ["a choice of references", "int a = In::read(), b = In::read(); Out::write(std::min(a, b)); (a < b ? a : b) = 0; Out::write(a);", ""],
  ])("resolves %s", async (_, body, declarations) => {
    const { pointers, flat } = await flatten(body, declarations);
    expect(pointers).toBe(0);
    expect(
      flat.locals.filter((local) => local.type.kind === "pointer" || local.type.fields?.some((field) => field.role === "capture")),
    ).toEqual([]);
  });

  test("a reference keeps the element that it was bound to", async () => {
    const { statements } = await flatten("int t[8]; int i = In::read(); int &r = t[i]; i = In::read(); r = i; Out::write(t[0]);");
    const { target } = statements.find((statement) => statement.kind === "assign" && statement.target.kind === "element");
    expect(target.index.place.variable.storage).toBe("temporary");
  });

  test("keeps a pointer that varies", async () => {
    const { pointers, written } = await flatten("int a = 1, b = 2; int *p = &a; if (In::read()) p = &b; *p = 7; Out::write(a);");
    expect(pointers).toBeGreaterThan(0);
    expect(written).toEqual(["varies"]);
  });

  test("gives accesses inside the prelude the user's span", async () => {
    const { places } = await flatten("std::array<int, 8> t; std::swap(t[0], t[In::read()]); Out::write(t.at(In::read()));");
    expect(places.filter((place) => place.kind === "element").length).toBeGreaterThan(1);
    expect(places.filter((place) => inLibrary(place.span))).toEqual([]);
  });
});

describe("constants", () => {
  test.each([
    ["int x = 2; x += 3; Out::write(x);", [5]],
    ["int x = 2; if (In::read()) x = 3; Out::write(x);", ["varies"]],
    ["int x = 2; if (In::read()) { x = 3; Out::write(x); } else Out::write(x);", [3, 2]],
    ["int x = 2, y = 4; while (In::read()) { Out::write(x); Out::write(y); x++; } Out::write(x);", ["varies", 4, "varies"]],
    ["int x = 2; auto bump = [&] { x++; }; while (In::read()) { Out::write(x); bump(); }", ["varies"]],
    ["int x = 1; do { if (In::read()) break; x = 2; } while (false); Out::write(x);", ["varies"]],
    ["struct { int n, k; } s{3, 0}; while (In::read()) { s.k++; Out::write(s.n); Out::write(s.k); }", [3, "varies"]],
    ["int t[2] = {1, 2}; t[In::read()] = 5; Out::write(t[0]);", ["varies"]],
    ["bool ok = true; In::read(ok); Out::write(ok);", ["varies"]],
    ["for (int i = 0; i < 0; i++) Out::write(1); if (kTable[1] == 6) Out::write(kTable[2]);", [7]],
  ])("%s", async (body, expected) => {
    expect((await flatten(body, "const int kTable[] = {5, 6, 7};")).written).toEqual(expected);
  });

  test("leaves the user's storage in sight", async () => {
    const { locals } = await flatten("int unused[16]; [[intel::fpga_register]] int held = 3; int folded = 4; Out::write(held + folded);");
    expect(locals).toEqual(["unused", "held"]);
  });
});

describe("a number whose address is taken", () => {
  const ESCAPES = "int x = 1, y = 2; int *p = In::read() ? &x : &y; while (In::read()) p = &y;";

  test.each([
    ["x = 3; Out::write(x);", [3]],
    ["x = 3; *p = 4; Out::write(x);", ["varies"]],
    ["x = 3; if (In::read()) *p = 4; else Out::write(x); Out::write(x);", [3, "varies"]],
    ["x = 3; do { if (In::read()) { *p = 4; break; } Out::write(x); } while (false); Out::write(x);", [3, "varies"]],
    ["x = 3; while (In::read()) { Out::write(x); *p = 4; }", ["varies"]],
    ["x = 3; memset(p, 0, sizeof(int)); Out::write(x);", ["varies"]],
    ["x = 3; *reinterpret_cast<char *>(&x) = 4; Out::write(x);", ["varies"]],
    ["x = 3; Elsewhere(p); Out::write(x);", ["varies"]],
  ])("is followed until a pointer may change it: %s", async (body, expected) => {
    expect((await flatten(`${ESCAPES} ${body}`, "void Elsewhere(int *);")).written).toEqual(expected);
  });
});

describe("a large kernel", () => {
  const large = (body) =>
    flatten(
      `int sum = In::read();\n#pragma unroll\nfor (int i = 0; i < 1500; i++) sum ^= sum >> 1;\n${body}`,
      "int *outside; template <class F> void Twice(F f) { f(0); f(1); }",
    );

  test("has the counters of its nested lambdas folded", async () => {
    expect((await large("Twice([&](int i) { Twice([&](int j) { Out::write(10 * i + j); }); });")).written).toEqual([0, 1, 10, 11]);
  });

  test("has them folded past a store through a pointer", async () => {
    const { written } = await large("Twice([&](int i) { Twice([&](int j) { outside[j] = sum; Out::write(i); }); });");
    expect(written).toEqual([0, 0, 1, 1]);
  });

  test("has a loop written out whose captured counter is known only in a later pass", async () => {
    const { written } = await large("\n#pragma unroll\nfor (int i = 0; i < 3; i++) [&] { outside[i] = sum; Out::write(i); }();\n");
    expect(written).toEqual([0, 1, 2]);
  });
});

test("the rounds of an unrolled loop share what does not change between them", async () => {
  const { writes } = await flatten(
    "int t[4]; t[In::read()] = 1; int k = In::read();\n#pragma unroll\nfor (int i = 1; i < 3; i++) Out::write(t[k] + i);\n",
  );
  expect(writes[1].value.left).toBe(writes[0].value.left);
  expect(writes.map(({ value }) => value.right.value)).toEqual([1n, 2n]);
});

describe("unrolling", () => {
  const unrolled = (pragma, loop) => flatten(`\n#pragma unroll ${pragma}\n${loop}\n`);

  test("writes out a constant trip count, with locals of each round's own", async () => {
    const { written, count, locals } = await unrolled("", "for (int i = 0; i < 3; i++) { int row[2]; if (i != 1) Out::write(i); }");
    expect([written, count("loop"), locals]).toEqual([[0, 2], 0, ["row", "row", "row"]]);
  });

  test("sees through a counter that a closure captures", async () => {
    expect((await unrolled("", "for (int i = 0; i < 3; i++) [&] { Out::write(i); }();")).written).toEqual([0, 1, 2]);
  });

  test("keeps the exits of a loop that it writes out", async () => {
    const { written, count } = await unrolled("", "for (int i = 0; i < 3; i++) { if (In::read()) break; Out::write(i); }");
    expect([written, count("break")]).toEqual([[0, 1, 2], 3]);
  });

  test.each([
    ["2", "for (int i = 0; i < 8; i++) Out::write(i);"],
    ["", "for (int i = 0; i < In::read(); i++) Out::write(i);"],
    ["", "for (int i = 0; i < 1000000; i++) Out::write(i);"],
  ])("keeps the loop for unroll %s: %s", async (pragma, loop) => {
    const { written, count } = await unrolled(pragma, loop);
    expect([written, count("loop")]).toEqual([["varies"], 1]);
  });
});
