// Random programs give the same words in the interpreter and from g++. PROGRAMS=1000 asks for more, and FIRST_SEED for others.
import { describe, expect, test } from "vitest";
import { interpretSource } from "../support/interpreter";
import { designOf, generateProgram } from "./programs/generator";
import { HAS_COMPILER, nativeWords } from "./programs/native";

const COUNT = Number(process.env.PROGRAMS ?? 15);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const BATCH = 25;

const batches = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) =>
  Array.from({ length: Math.min(BATCH, COUNT - index * BATCH) }, (_, offset) => FIRST_SEED + index * BATCH + offset),
);

describe.each(batches)("from seed %i", (...seeds) => {
  let native;

  test.each(seeds)("program %i", async (seed) => {
    native ??= HAS_COMPILER ? nativeWords(seeds.map(generateProgram)) : new Map();
    const { ending, words } = await interpretSource(designOf(generateProgram(seed)));
    const { SourceWords, SinkWords } = words;
    expect(ending).toEqual({ kind: "returned", status: 0 });
    expect([...SourceWords, ...SinkWords]).not.toContain(undefined);
    if (native.has(seed)) expect({ SourceWords, SinkWords }).toEqual(native.get(seed));
  });
});
