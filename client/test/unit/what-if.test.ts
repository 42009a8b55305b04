import { describe, expect, test } from "vitest";
import { advisedCapacities, NO_CHANGES, stillChanging, withCapacity, withInterval } from "../../webview/model/changes";
import { effectOf } from "../../webview/model/outcome";
import { completed, design, hung, pipe, place, traffic } from "./designs";

const array = (advice = [{}, {}]) => advice.map((each, index) => pipe(`Lane${index}`, "A > B", { capacityPlace: place(3), advice: each }));

describe("changes", () => {
  test("pipes that share a written capacity change together", () => {
    const shared = design([...array(), pipe("Other", "A > B", { capacityPlace: place(4) })]);
    const changes = withCapacity(shared, NO_CHANGES, [shared.pipes[0]], 32);
    expect(changes.capacities).toEqual([
      { pipe: "Lane0", capacity: 32 },
      { pipe: "Lane1", capacity: 32 },
    ]);
    expect(withCapacity(shared, changes, [shared.pipes[1]], 8)).toEqual(NO_CHANGES);
  });

  test("the instances of a template's loop change together", () => {
    const loops = [
      { ...place(5), id: "a", ii: 4 },
      { ...place(5), id: "b", ii: 2 },
      { ...place(6), id: "c", ii: 4 },
    ];
    expect(withInterval(design([], { loops }), NO_CHANGES, loops[0], 1).intervals).toEqual([
      { loop: "a", ii: 1 },
      { loop: "b", ii: 1 },
    ]);
  });

  test("an edit drops the changes that it has made, or whose pipe it removed", () => {
    const capacities = [
      { pipe: "Lane0", capacity: 8 },
      { pipe: "Lane1", capacity: 9 },
      { pipe: "Gone", capacity: 9 },
    ];
    expect(stillChanging(design(array()), { capacities, intervals: [] }).capacities).toEqual([capacities[1]]);
  });
});

describe("sizing all pipes", () => {
  test("an array gets what its neediest pipe needs", () => {
    const advised = advisedCapacities(
      design(
        array([
          { deadlockFree: 1, fullThroughput: 2 },
          { deadlockFree: 16, fullThroughput: 20 },
        ]),
      ),
    );
    expect(advised.map(({ capacity }) => capacity)).toEqual([20, 20]);
  });

  test("a pipe shrinks only on advice for full throughput", () => {
    const pipes = [pipe("Safe", "A > B", { advice: { fullThroughput: 2 } }), pipe("Unsure", "A > B", { advice: { deadlockFree: 2 } })];
    expect(advisedCapacities(design(pipes))).toEqual([{ pipe: "Safe", capacity: 2 }]);
  });

  test("capacity 0 holds one word already", () => {
    expect(advisedCapacities(design([pipe("Zero", "A > B", { capacity: 0, advice: { fullThroughput: 1 } })]))).toEqual([]);
  });
});

describe("the effect", () => {
  const run = (result, reads = 100) => design([pipe("P", "A > B", { traffic: traffic({ reads }) })], result);

  test.each([
    [completed(400), completed(100), "4.0× faster"],
    [completed(100), completed(120), "20% slower"],
    [completed(1000), completed(1001), "same speed"],
    [hung([]), completed(100), "no hang"],
    [hung([]), hung([]), "still hangs"],
  ])("case %#", (now, then, effect) => expect(effectOf(run(now), run(then))).toBe(effect));

  test("runs that were cut short compare by their rates", () => {
    const capped = completed(1000, { outcome: "inconclusive" });
    expect(effectOf(run(capped, 250), run(capped, 500))).toBe("2.0× faster, by words per cycle");
  });
});
