import { expect, test } from "vitest";
import { rangeOf } from "../../src/base/offsets";
import { DESIGN } from "./design";
import { allNodes } from "./print";
import { faults, parse } from "./support";

const ROUNDS = Number(process.env.PIPELENS_FUZZ_ROUNDS ?? 1000);
const PIECES = DESIGN.match(/\w+|\s+|::|\.\.\.|->|./g);
const EXTRA = "( ) { } [ ] < > >> , ; : = ... operator template typename decltype requires new sizeof ~ [[ ]] @ class else".split(" ");

function expectSoundTree(text) {
  const spans = allNodes(parse(text)).flatMap((node) => node.span ?? []);
  expect(
    spans.map(rangeOf).filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length)),
    text,
  ).toEqual([]);
}

test("the design itself is whole", () => expect(faults(parse(DESIGN))).toEqual([]));

test("every prefix of a design parses", () => {
  for (let count = 0; count <= PIECES.length; count++) expectSoundTree(PIECES.slice(0, count).join(""));
});

test("a design parses however it is mutated", () => {
  let state = 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  for (let round = 0; round < ROUNDS; round++) {
    const pieces = [...PIECES];
    for (let edits = 1 + below(8); edits > 0; edits--) {
      const inserted = [[], [` ${EXTRA[below(EXTRA.length)]} `], [PIECES[below(PIECES.length)]]][below(3)];
      pieces.splice(below(pieces.length), below(4), ...inserted);
    }
    expectSoundTree(pieces.join(""));
  }
});

test("main survives the loss of any one bracket or semicolon before it", () => {
  const lost = [...DESIGN.slice(0, DESIGN.indexOf("int main")).matchAll(/[()[\]{};]/g)].filter(({ index }) => {
    const nodes = allNodes(parse(DESIGN.slice(0, index) + " " + DESIGN.slice(index + 1)));
    return !nodes.some((node) => node.kind === "function" && node.name.parts[0].id === "main");
  });
  expect(lost.map(({ index }) => DESIGN.slice(index - 20, index + 1))).toEqual([]);
});
