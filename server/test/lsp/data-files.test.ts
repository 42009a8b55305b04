import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Editor, eventually } from "../support/editor";

const DESIGN = `#include <sycl/sycl.hpp>
using Data = sycl::ext::intel::pipe<class DataId, int, 4>;
int main() {
  sycl::queue q;
  int n = 10;
  std::ifstream("data/count.txt") >> n;
  q.single_task<class Source>([=] { for (int i = 0; i < n; i++) Data::write(i); });
  q.single_task<class Sink>([=] { for (int i = 0; i < n; i++) Data::read(); });
  q.wait();
}`;

test("making, changing or deleting a data file starts a new run", async () => {
  const editor = await Editor.showing(DESIGN);
  const moves = (words) => eventually(() => expect(editor.results().at(-1).design.pipes[0].traffic.writes).toBe(words));
  const file = editor.path("data/count.txt");
  await moves(10);
  mkdirSync(editor.path("data"));
  writeFileSync(file, "25");
  await moves(25);
  expect(editor.results().at(-1).design.simulation.inputs).toEqual([file]);
  writeFileSync(file, "26");
  await moves(26);
  rmSync(file);
  await moves(10);
});

test("a run that stands still on the guessed content of an absent file is not said to hang", async () => {
  const guessing = DESIGN.replace('std::ifstream("data/count.txt") >> n;', 'std::ifstream in("none.txt"); if (!in) return 1; in >> n;');
  const editor = await Editor.showing(guessing.replace("i < n; i++) Data::read", "i < 9999; i++) Data::read"));
  expect((await editor.lenses()).map(({ command }) => command.title)).toContain("Sink · may hang · assumed");
  expect((await editor.hints())[0]).toContain("« may hang empty · assumed");
  expect(await editor.hover("Data =")).toContain("Possible hang");
});
