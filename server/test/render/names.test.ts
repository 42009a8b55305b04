import { expect, test } from "vitest";
import { renderVcd } from "../../src/render/vcd";
import { checkSource } from "../support/check";

test("a pipe that is named by a string shows it", async () => {
  const { designs, diagnostics } = await checkSource(`#include <sycl/sycl.hpp>
template <size_t N> struct Name {
  char text[N]{};
  constexpr Name(const char (&given)[N]) { for (size_t i = 0; i < N; i++) text[i] = given[i]; }
};
template <Name name> struct Id;
template <Name name> using Pipe = sycl::ext::intel::pipe<Id<name>, int, 4>;
int main() {
  sycl::queue q;
  q.single_task([] { Pipe<"raw">::write(1); Pipe<"größe">::write(1); });
  q.single_task([] { Pipe<Name("raw")>::read(); Pipe<"größe">::read(); });
  q.wait();
}`);
  expect([designs[0].pipes.map(({ name }) => name), diagnostics]).toEqual([['Pipe<"raw">', 'Pipe<"größe">'], []]);
});

test("a waveform keeps the letters of a name that are not ASCII", () => {
  const kernels = ["Größe", "入力", "出力"].map((name) => ({ name, running: [1], starved: [0], blocked: [0] }));
  const scopes = renderVcd({ cyclesPerSlice: 1, pipes: [], kernels }, 1, "0").match(/(?<=module )\S+/g);
  expect(scopes).toEqual(["kernels", "Gr_u00f6_u00df_e", "_u5165_u529b", "_u51fa_u529b"]);
});
