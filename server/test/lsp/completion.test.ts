import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { completionsAt } from "../../src/lsp/features/completion";

/** The text as each choice would leave it. The cursor is at `‸`. */
function completed(marked, snippets = false) {
  const document = TextDocument.create("untitled:1", "cpp", 1, marked.replace("‸", ""));
  const items = completionsAt(document, document.positionAt(marked.indexOf("‸")), snippets);
  return items?.map(({ textEdit }) => TextDocument.applyEdits(document, [textEdit]));
}

test.each([
  ["[[‸]]", "[[intel::doublepump]]"],
  ["[[intel::numb‸]]", "[[intel::numbanks(1)]]"],
  ["[[intel::numb‸(8)]]", "[[intel::numbanks(8)]]"],
  ["[[using intel: bankwidth(f(4)),\n single‸", "[[using intel: bankwidth(f(4)),\n singlepump"],
  ["[[intel::numbanks(‸)]]", "[[intel::numbanks(8)]]"],
  ['[[intel::fpga_memory("‸")]]', '[[intel::fpga_memory("MLAB")]]'],
  ['[[intel::merge("a", ‸)]]', '[[intel::merge("a", "depth")]]'],
  ["[[intel::bank‸numbanks(8)]]", "[[intel::bankwidth(8)]]"],
  ["[[int‸el::numbanks(8)]]", "[[intel::bankwidth(8)]]"],
  ["[[intel::numbanks(1‸6)]]", "[[intel::numbanks(8)]]"],
  ["// pipelens-ignore pipe‸-leftover: why", "// pipelens-ignore deadlock: why"],
  ["#pragma un‸", "#pragma unroll"],
  ["atomic_fence(‸", "atomic_fence(sycl::memory_order::release"],
  ["atomic_fence(memory_order::ac‸", "atomic_fence(memory_order::acquire"],
  ["atomic_fence(order,\n sycl::‸)", "atomic_fence(order,\n sycl::memory_scope::device)"],
  ["properties(‸)", "properties(sycl::ext::intel::experimental::ready_latency<0>)"],
  ["properties(a<1>, exp::uses‸", "properties(a<1>, exp::uses_valid<true>"],
  ["ext::altera::properties{x::‸", "ext::altera::properties{x::protocol_axi_streaming"],
  ["// pipe‸", "// pipelens-ignore "],
  ["f(); // pipelens-ignore deadlock, fence-m‸", "f(); // pipelens-ignore deadlock, fence-missing"],
  ["// pipelens:‸", "// pipelens: assume ii = 1"],
])("%j offers %j", (marked, expected) => {
  expect(completed(marked)).toContain(expected);
});

test.each(["table[‸", "[[gnu::‸", "[[intel::ivdep]] f(‸", "std::‸", "// see [[intel::‸", "atomic_fence(a, b); g(‸", "// ‸"])(
  "%j offers nothing",
  (marked) => {
    expect(completed(marked)).toBeUndefined();
  },
);

test("offers nothing that the vendor's compiler rejects", () => {
  expect(completed("atomic_fence(a, ‸").join()).not.toContain("system");
  expect(completed("properties(‸").join()).not.toContain("axi");
});

test("arguments are placeholders where the editor has snippets", () => {
  expect(completed("[[intel::‸", true)).toContain("[[intel::numbanks(${1:1})");
});
