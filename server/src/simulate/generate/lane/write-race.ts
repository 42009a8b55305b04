// The two functions of the lane that the machine calls: see `LaneCode`.
import { CELL, FREE_PASSES, WORST_YIELD, type LaneHeader, type Sprint } from "../../machine/lane-layout";
import { block, call, f64, i32, jump, jumpIf, load, Locals, loop, op, store, when, type Code, type WasmFunction } from "./wasm";

const plus = (a: Code, b: Code): Code => op("i32.add", a, b);

/** The sprints are the module's first functions. Each has its own call, because the processor mispredicts a shared one. */
export function writeRace({ memberCount, usefulTurns }: LaneHeader, sprints: Sprint[]): WasmFunction {
  const locals = new Locals();
  const [passes, useful, before, beforeLast] = Array.from({ length: 4 }, () => locals.add("i32"));
  const pass = Symbol();
  const turns = sprints.map(({ isMember }, index) =>
    when(load("i32", isMember), useful.set(plus(useful.get, op("i32.ne", call(index), i32(0))))),
  );
  // A turn without a round may still tell the others how long they can go on, so it takes two idle passes to be sure.
  const isAlive = op("i32.ne", useful.get, beforeLast.get);
  const paidTurns = op("i32.mul", op("i32.sub", passes.get, i32(FREE_PASSES)), load("i32", memberCount));
  const pays = op("i32.le_s", paidTurns, op("i32.mul", useful.get, i32(WORST_YIELD)));
  const start = [beforeLast.set(before.get), before.set(useful.get), passes.set(plus(passes.get, i32(1)))];
  const body = [
    before.set(i32(-1)),
    loop(pass, start, turns, jumpIf(op("i32.and", isAlive, pays), pass)),
    store("i32", usefulTurns, useful.get),
    passes.get,
  ];
  return { locals, body, exportedAs: "race" };
}

export function writeTimeInPipe({ sum }: LaneHeader): WasmFunction {
  const locals = new Locals();
  const [writes, reads, end] = Array.from({ length: 3 }, () => locals.add("i32"));
  const inStrides = (words: number, body: Code): Code => {
    const [done, next] = [Symbol(), Symbol()];
    const stride = i32(words * CELL);
    const advance = [writes, reads].map((address) => address.set(plus(address.get, stride)));
    return block(done, loop(next, jumpIf(op("i32.gt_u", plus(writes.get, stride), end.get), done), body, advance, jump(next)));
  };
  // Several sums, because each addition waits for the one before it.
  const pairs = Array.from({ length: 4 }, () => locals.add("v128"));
  const addPairs = pairs.map((pair, index) => {
    const [read, written] = [reads, writes].map((address) => load("v128", 2 * index * CELL, address.get));
    return pair.set(op("f64x2.add", pair.get, op("f64x2.sub", read, written)));
  });
  const rest = locals.add("f64");
  const addOne = rest.set(op("f64.add", rest.get, op("f64.sub", load("f64", 0, reads.get), load("f64", 0, writes.get))));
  const halves = pairs.flatMap((pair) => [op("f64x2.first", pair.get), op("f64x2.second", pair.get)]);
  const total = [...halves, rest.get].reduce((all, part) => op("f64.add", all, part), f64(0));
  const start = [writes.set(load("i32", sum)), reads.set(load("i32", sum + 4)), end.set(plus(writes.get, load("i32", sum + 8)))];
  const body = [start, inStrides(2 * pairs.length, addPairs), inStrides(1, addOne), store("f64", sum, total), i32(0)];
  return { locals, body, exportedAs: "timeInPipe" };
}
