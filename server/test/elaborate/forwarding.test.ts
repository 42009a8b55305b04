import { expect, test } from "vitest";
import { forEachStatement } from "../../src/ir/walk";
import { checkSource } from "../support/check";
import { elaborateSource } from "../support/front-end";

const ROW = `
  template <int n> struct Row { int head; Row<n - 1> tail; };
  template <> struct Row<0> {};
  template <int i, int n> auto &at(Row<n> &row) {
    if constexpr (i == 0) return row.head;
    else return at<i - 1>(row.tail);
  }`;

test.each([0, 7, 8, 9, 29])("element %i of a recursive tuple is a plain access", async (index) => {
  const program = await elaborateSource(`${ROW}\nint main() { Row<30> row; at<${index}>(row) = 1; }`);
  const statements = [];
  forEachStatement(program.main.body, (statement) => statements.push(statement));
  expect(statements.filter(({ kind }) => kind === "call")).toEqual([]);
  let depth = 0;
  for (let at = statements.find(({ kind }) => kind === "assign").target; at.kind === "field"; at = at.base) depth++;
  expect(depth).toBe(index + 1);
});

test.each([
  ["", "at<20>(row)", 5],
  ["auto &last(Row<30> &row) { return at<21>(row); }", "last(row)", 7],
  ["decltype(auto) sum(Row<30> &row) { return at<20>(row) + at<21>(row); }", "sum(row)", 12],
  ["auto &bumped(Row<30> &row) { at<20>(row)++; return at<20>(row); }", "bumped(row)", 6],
  ["auto &larger(Row<30> &row) { return at<20>(row) > at<21>(row) ? at<20>(row) : at<21>(row); }", "larger(row)", 7],
  ["auto &next(Row<30> *&rows) { return at<21>(*rows++); }", "[](Row<30> *from) { return next(from); }(&row)", 7],
])("a count reaches a loop through %s %s", async (helper, count, words) => {
  const { designs } = await checkSource(`${ROW}\n${helper}
    using Link = sycl::pipe<class Id, int, 64>;
    int main() {
      sycl::queue q;
      q.single_task([] {
        Row<30> row;
        at<20>(row) = 5;
        at<21>(row) = 7;
        const int count = ${count};
        for (int i = 0; i < count; i++) Link::write(i);
      });
      q.single_task([] { while (true) Link::read(); });
    }`);
  expect(designs[0].pipes[0].traffic.writes).toBe(words);
});
