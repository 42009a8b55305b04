import { expect, test } from "vitest";
import { selectionAt, validSelection } from "../../webview/model/selection";
import { design, kernel, pipe, place } from "./designs";

// 1  using In = ...
// 5  q.single_task<Copy>([] {
// 6    int x = 0;
// 7    Out::write(In::read());
// 8  });
const copy = design(
  [pipe("In", "> Copy", { place: place(1), calls: [place(7, 14, 24)] }), pipe("Out", "Copy >", { calls: [place(7, 3, 25)] })],
  { kernels: [kernel("Copy", { place: place(5), body: place(5, 21, 2, 8) })] },
);

test.each([
  [1, 40, { kind: "pipe", names: ["In"] }],
  [5, 1, { kind: "side", names: ["Copy"] }],
  [6, 3, { kind: "side", names: ["Copy"] }],
  [7, 4, { kind: "pipe", names: ["Out"] }],
  [7, 16, { kind: "pipe", names: ["In"] }],
  [3, 1, undefined],
])("the cursor at %i:%i selects %j", (line, column, selection) => {
  expect(selectionAt(copy, { file: copy.entry, line, column })).toEqual(selection);
});

test("the cursor in another file selects nothing", () => {
  expect(selectionAt(copy, { file: "/designs/other.cpp", line: 6, column: 3 })).toBeUndefined();
});

test("a selection loses what an edit has removed", () => {
  expect(validSelection(copy, { kind: "pipe", names: ["In", "Gone"] })).toEqual({ kind: "pipe", names: ["In"] });
  expect(validSelection(copy, { kind: "side", names: ["Gone"] })).toBeUndefined();
});
