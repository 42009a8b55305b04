import { expect, test } from "vitest";
import { checkSource } from "../support/check";

const PAIR = "q.single_task([] { Link::write(1); }); q.single_task([] { Link::read(); });";

async function checkTwoUnits(declarations) {
  const main = `${declarations}\nvoid other(sycl::queue& q);\nint main() { sycl::queue q; other(q); ${PAIR} q.wait(); }`;
  const { designs, diagnostics } = await checkSource(main, {
    files: { "other.cpp": `${declarations}\nvoid other(sycl::queue& q) { ${PAIR} }` },
  });
  return { pipes: designs[0].pipes.length, rules: [...new Set(diagnostics.map(({ rule }) => rule))].sort() };
}

test.each([
  "namespace { class Id; }\nusing Link = sycl::pipe<Id, int, 1>;",
  "namespace { class Id; class Id {}; using Link = sycl::pipe<Id, int, 1>; }",
  "namespace { using Link = sycl::pipe<class Id, int, 1>; }",
  "namespace outer { namespace { struct Id; } }\nusing Link = sycl::pipe<outer::Id, int, 1>;",
])("each unit has a pipe of its own after %s", async (declarations) => {
  expect(await checkTwoUnits(declarations)).toEqual({ pipes: 2, rules: [] });
});

test("two units that declare one id share its pipe", async () => {
  expect(await checkTwoUnits("class Id;\nnamespace { using Link = sycl::pipe<Id, int, 1>; }")).toEqual({
    pipes: 1,
    rules: ["pipe-multiple-readers", "pipe-multiple-writers"],
  });
});
