import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { countsBySimulator, countsFor, PROGRAMS, seenByPipeLens, seenNatively } from "../support/beside-compiler";

test.each(readdirSync(PROGRAMS).filter((name) => name.endsWith(".cpp")))(
  "%s computes what g++ computes",
  async (name) => {
    const text = readFileSync(join(PROGRAMS, name), "utf8");
    const expected = seenNatively(text);
    expect(await seenByPipeLens(text)).toEqual(expected);
    expect(await countsBySimulator(text)).toEqual(countsFor(expected));
  },
  120_000,
);
