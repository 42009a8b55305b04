import { expect, test } from "vitest";
import { kernel, pipe } from "../design/support";
import { checkSource } from "../support/check";

function bursts(setup, bound = "(size + 15) / 16") {
  return `#include <cstring>
#include <iostream>
#include <string>
${pipe("Data", "int", 16)}
int main(int argc, char **argv) {
  ${setup}
  sycl::queue q;
  ${kernel("Source", "for (int i = 0; i < size; i++) Data::write(i);")}
  ${kernel("Sink", `for (int b = 0; b < ${bound}; b++) for (int k = 0; k < 16; k++) Data::read();`)}
  q.wait();
}`;
}

const POSITION = "int size = 64;\nif (argc > 1) size = std::stoi(argv[1]);";

test.each([
  ["a position", bursts(POSITION), {}, "size at 65 in place of 64, Source writes 65 words to Data, and Sink waits for more"],
  ["a count that is rounded down", bursts(POSITION, "size / 16"), {}, "Sink reads 64 words of Data, and leaves 1."],
  ["a later position", bursts("int seed = argc > 1 ? atoi(argv[1]) : 7;\nint size = argc > 2 ? atoi(argv[2]) : 32;"), {}, "size at 33"],
  [
    "an option",
    bursts('int size = 48;\nfor (int i = 1; i < argc; i++)\nif (!strcmp(argv[i], "-n")) size = atoi(argv[++i]);'),
    {},
    "size at 49",
  ],
  [
    "a string that is made from one",
    bursts("int size = 80;\nif (argc > 1) {\nstd::string word(argv[1]);\nsize = std::stoul(word);\n}"),
    {},
    "size at 81",
  ],
  [
    "what a function parses",
    bursts("int size = 80;\nParse(argc, argv, size);").replace(
      "int main",
      "void Parse(int c, char **v, int &n) { if (c > 1) n = atoi(v[1]); }\nint main",
    ),
    {},
    "argument 1 at 81",
  ],
  ["an argument that the user gave", bursts(POSITION), { arguments: ["160"] }, "argument 1 at 161"],
  ["input that a comment settles", bursts("int size;\nstd::cin >> size; // pipelens: assume size = 96"), {}, "size at 97"],
  ["input that is unknown", bursts("int size;\nstd::cin >> size;"), {}, "size at 257"],
])("nearby values of %s", async (_, text, options, message) => {
  const { diagnostics } = await checkSource(text, options);
  expect(diagnostics.filter(({ rule }) => rule === "pipe-count-mismatch")).toMatchObject([{ message: expect.stringContaining(message) }]);
});

test.each([
  ["is rounded up", bursts(`${POSITION}\nsize = (size + 15) / 16 * 16;`)],
  ["is refused", bursts(`${POSITION}\nif (size % 16) { std::cerr << "Not whole bursts"; return 1; }`)],
  ["is a constant", bursts("int size = 64;")],
])("a size that %s is left alone", async (_, text) => {
  expect((await checkSource(text)).diagnostics).toEqual([]);
});
