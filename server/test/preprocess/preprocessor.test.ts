import { describe, expect, test } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { Preprocessor, preprocessStandalone } from "../../src/preprocess/preprocessor";
import { preprocess } from "./support";

describe("tokens", () => {
  test.each([
    ["a>>b<=>c::d...[[e]]", "a >> b <=> c :: d ... [ [ e ] ]"],
    ["1'000'000 0x1p-3 1e+5f .5 1..2 0xe+1", "1'000'000 0x1p-3 1e+5f .5 1..2 0xe+1"],
    ["a and not b xor c", "a && ! b ^ c"],
    ["v<::T> <% a<:0:> %>", "v < :: T > { a [ 0 ] }"],
    ['u8"a\\"b" L\'x\' "t"s 1_km', 'u8"a\\"b" L\'x\' "t"s 1_km'],
    ['"%"PRIu64', '"%" "lu"'],
    ['R"x(a)" // b\n#if)x" c', 'R"x(a)" // b\n#if)x" c'],
    ['R"(a\\\nb)"', 'R"(a\\\nb)"'],
    ["in\\\nt x +\\\r\n= 1; // a \\\n hidden\ny", "int x += 1 ; y"],
    ["int\u00a0größe\u200b=\u3000長さ;", "int größe = 長さ ;"],
    ["a\r#define X 1\rX", "a 1"],
  ])("%j", (text, expected) => expect(preprocess(text).text).toBe(expected));

  test("a token that is split over lines has the span of what was typed", () => {
    const { tokens, typed } = preprocess("a\\\n b\\\nc\\\n d");
    expect(tokens.map(typed)).toEqual(["a", "b\\\nc", "d"]);
  });

  test("a string that is never closed takes only its line", () => {
    expect(preprocess('f("abc);\ng();').tokens.map((token) => token.kind)).toEqual([
      "identifier",
      "punctuator",
      "other",
      "identifier",
      "punctuator",
      "punctuator",
      "punctuator",
    ]);
  });
});

describe("macros", () => {
  test.each([
    ["#define A A B\n#define B A\nA", "A A"],
    ["#define f(a) a*g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"],
    ["#define F(x) x\nF + F\n(1)", "F + 1"],
    ["#define F (x)\nF(1)", "( x ) ( 1 )"],
    ['#define S(x) #x\nS( a  +\n "b\\n" and )', '"a + \\"b\\\\n\\" and"'],
    ["#define C(a,b) a##b\nC(x,1) C(,y) C(<,<) C(,) C(op_,and)", "x1 y << op_and"],
    ["#define L(f,...) p(f, ## __VA_ARGS__)\nL(a) L(a,b,c)", "p ( a ) p ( a , b , c )"],
    ["#define L(f,...) p(f __VA_OPT__(,) __VA_ARGS__)\n#define E\nL(a) L(a,E) L(a,b)", "p ( a ) p ( a ) p ( a , b )"],
    ["#define N(rest...) [rest]\nN(1,2)", "[ 1 , 2 ]"],
    ["#define F(a,b) b a\nF(1,\n#ifdef X\n2\n#else\n3\n#endif\n)", "3 1"],
    ['__LINE__\n__FILE__ __COUNTER__ __COUNTER__\n#line 40 "x"\n__LINE__ __FILE__', '1 "main.cpp" 0 1 40 "x"'],
    ['#define X 1\n#pragma push_macro("X")\n#undef X\nX\n#pragma pop_macro("X")\nX', "X 1"],
    ["assert(f<a, b>()); UINT64_C(1) INT8_MIN __SYCL_ALWAYS_INLINE", '__assertion ( "NDEBUG" , ( f < a , b > ( ) ) ) ; 1UL ( - 127 - 1 )'],
  ])("%j", (text, expected) => {
    const unit = preprocess(text);
    expect([unit.text, unit.problems]).toEqual([expected, []]);
  });

  test("a later definition on the command line wins", () => {
    expect(preprocess("A B F(2) E", { defines: ["A", "B=1", "B=a==b", "F(x)=x+x", "E="] }).text).toBe("1 a == b 2 + 2");
  });

  test("tokens of a body point at the use, and those of an argument at themselves", () => {
    const { tokens, typed } = preprocess("#define N 4\n#define PUT(p) p::write(N)\nPUT(Samples);");
    expect(tokens.map(typed)).toEqual(["Samples", ...Array(5).fill("PUT(Samples)"), ";"]);
  });

  test("loop pragmas become tokens, with macros expanded", () => {
    const text =
      "#define N 4\n#define P(x) _Pragma(#x)\n#pragma unroll N\n#pragma GCC diagnostic push\nP(unroll N)\n#pragma clang loop unroll(full)";
    expect(preprocess(text).tokens.map((token) => [token.kind, token.text])).toEqual([
      ["pragma", "unroll 4"],
      ["pragma", "unroll 4"],
      ["pragma", "clang loop unroll(full)"],
    ]);
  });
});

describe("conditions", () => {
  test.each([
    "1 + 2 * 3 == 7",
    "-1 > 0u",
    "!UNKNOWN",
    "true and not false",
    "'a' == 97 && '\\n' == 10",
    "0x10 == 020 && 0b11 == 3",
    "1 || 1 / 0",
    "(1 ? -1 : 0u) > 0",
    "defined INT_MAX && !defined(__SYCL_DEVICE_ONLY__)",
    "__cplusplus == 201703L",
    "__has_include(<vector>)",
    '!__has_include("none.h")',
    "defined(__has_include)",
    "__has_cpp_attribute(nodiscard) && __has_cpp_attribute(intel::ivdep)",
    "!__has_cpp_attribute(nonsense)",
    "!(defined(CHECK) && CHECK(1, 2))",
  ])("%s holds", (condition) => {
    const unit = preprocess(`#if ${condition}\nyes\n#else\nno\n#endif`);
    expect([unit.text, unit.problems]).toEqual(["yes", []]);
  });

  test("skipped text may hold anything", () => {
    const unit = preprocess('#if 0\ndon\'t\n#if (\n#error no\n#else\na\n#endif\n#include "x"\n#elif 1\nb\n#elif 1/0\nc\n#endif');
    expect([unit.text, unit.problems]).toEqual(["b", []]);
  });
});

describe("includes", () => {
  test("guards and #pragma once", () => {
    const unit = preprocess({
      "main.cpp":
        '#define H "a.h"\nfirst\n#include H\n#include "a.h"\n#include <b.h>\n#include "b.h"\n#include "c.h"\n#include "c.h"\n#include <vector>\nlast',
      "a.h": "#ifndef A\n#define A\na\n#endif",
      "b.h": "#pragma once\nb",
      "c.h": "#ifndef C\n#define C\nc\n#else\nagain\n#endif",
    });
    expect(unit.runs.map((run) => run[0].text)).toEqual(["first", "a", "b", "c", "again", "last"]);
    expect(unit.sources.map((source) => source.path)).toEqual(["main.cpp", "a.h", "b.h", "c.h"]);
  });

  test("a forced include comes first", () => {
    expect(preprocess({ "main.cpp": "N", "n.h": "#define N 3" }, { forcedIncludes: ["n.h"] }).text).toBe("3");
  });

  test("standalone files make one unit", () => {
    const unit = preprocessStandalone([
      { path: "a", text: "#pragma once\na" },
      { path: "b", text: "b" },
    ]);
    expect(unit.runs.flat().map((token) => token.file)).toEqual(["a", "b"]);
  });
});

test.each([
  ['#include "gone.h"', "missing-header", '"gone.h" was not found', true, '"gone.h"'],
  ["#error Set N first", "syntax", "#error Set N first", false, "#error Set N first"],
  ["#if 1 +\n#endif", "syntax", "it ends too early", true, "#if 1 +"],
  ["#if 1", "syntax", "has no #endif", false, "#if 1"],
  ["#endif", "syntax", "has no #if", false, "#endif"],
  ["#defin X", "syntax", "#defin is not a directive", false, "#defin X"],
  ["#define F(a, 1) a", "syntax", "parameter list", false, "#define F(a, 1) a"],
  ["#define F(a) a\nF(1, 2)", "syntax", "takes 1 argument but is given 2", true, "F"],
  ["assert(x", "syntax", "lacks its closing )", true, "assert"],
])("%j is reported, and the rest is kept", (text, kind, message, hidesDesign, place) => {
  const unit = preprocess(`${text}\nrest`);
  expect(unit.problems).toMatchObject([{ kind, message: expect.stringContaining(message), hidesDesign }]);
  expect(unit.typed(unit.problems[0].span)).toBe(place);
  expect(unit.tokens.at(-1).text).toBe("rest");
});

test("a pipelens comment applies to the line that it trails, or to the next with code", () => {
  const unit = preprocess("a(); // pipelens: assume n = 4\r\n/* pipelens-ignore x */\n// other\n\n  b();\n#if 0\n// pipelens: no\n#endif");
  expect(unit.comments.map(({ text, appliesTo }) => [text, unit.typed(appliesTo)])).toEqual([
    ["pipelens: assume n = 4", "a(); // pipelens: assume n = 4"],
    ["pipelens-ignore x", "  b();"],
  ]);
});

describe("reuse", () => {
  const files = (main) => ({ "main.cpp": `${main}\n#include "plain.h"\n#include "sized.h"`, "plain.h": "int a;", "sized.h": "int b[N];" });

  test("a header's run stays the same object until it or a macro that it uses changes", () => {
    const preprocessor = new Preprocessor([]);
    const [first, moved, changed] = ["#define N 1", "// edit\n#define N 1", "#define N 2"].map(
      (main) => preprocess(files(main), { preprocessor }).runs,
    );
    expect(moved[0]).toBe(first[0]);
    expect(moved[1]).toBe(first[1]);
    expect(changed[0]).toBe(first[0]);
    expect(changed[1].map((token) => token.text)).toContain("2");
  });

  test("what a header's directives do still happens when its run is reused", () => {
    const preprocessor = new Preprocessor([]);
    const header = '#pragma once\n#define M 1\nh // pipelens: x\n#include "c.h"\n#if __has_include("new.h")\nnew\n#endif\nend';
    const files = { "main.cpp": '#include "h.h"\n#include "h.h"\nM', "h.h": header, "c.h": "__COUNTER__" };
    expect(preprocess(files, { preprocessor }).text).toBe("h 0 end 1");
    const again = preprocess({ ...files, "main.cpp": `__COUNTER__\n${files["main.cpp"]}`, "new.h": "" }, { preprocessor });
    expect([again.text, again.comments.length]).toEqual(["0 h 1 new end 1", 1]);
  });

  test("a cancelled run leaves nothing wrong behind", () => {
    const preprocessor = new Preprocessor([]);
    const source = { path: "main.cpp", text: "#define N 1\n" + "N ".repeat(50_000) };
    const read = () => ({ kind: "file", source });
    let calls = 0;
    const cancelLate = () => {
      if (++calls > 5) throw new Cancelled();
    };
    expect(() => preprocessor.run({ path: "main.cpp", includeDirectories: [], defines: [] }, { read, include: read }, cancelLate)).toThrow(
      Cancelled,
    );
    expect(preprocess(source.text, { preprocessor }).text).toBe("1 ".repeat(50_000).trim());
  });
});
