import { expect, test } from "vitest";
import { listed, withCommas } from "../../src/base/english";

test.each([0, 999, 1000, 65_536, 10_000_000_000, -1234])("%d is grouped as Intl groups it", (count) => {
  expect(withCommas(count)).toBe(count.toLocaleString("en-US"));
});

test("a list has a conjunction before its last item", () => {
  expect([[], ["a"], ["a", "b"], ["a", "b", "c"]].map((items) => listed(items))).toEqual(["", "a", "a and b", "a, b and c"]);
  expect(listed(["a", "b"], "or")).toBe("a or b");
});
