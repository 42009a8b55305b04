// A verdict that is given in spite of an unknown must hold for every value of it.
import { expect, test } from "vitest";
import { compile, inMain, kernel } from "./design";

const SEEDS = Number(process.env.MUTATIONS ?? 24);
const VALUES = [0, 1, 3, 40, 256, 700];

function randomOf(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return <T>(...choices: T[]): T => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39;
    return choices[(state >>> 8) % choices.length];
  };
}

/** A stream of three kernels beside a pair. `u` is mixed into counts, branches, words and launches, and counts are put off by one. */
function mutant(seed: number): string {
  const pick = randomOf(seed);
  const count = (usual: string) => pick(usual, usual, usual, usual, usual, `${usual} + 1`, `${usual} - 1`, "u");
  const loop = (rounds: string, body: string) => `for (int i = 0; i < ${rounds}; i++) { ${body} }`;
  const guarded = (call: string) => pick(call, call, call, call, `if (i != u) ${call}`, `if (i == u) break; ${call}`);
  const side = pick("u", "u", "7");
  const kernels = [
    kernel("Source", loop(count("40"), guarded(`P<0>::write(${pick("i", "i", "u")});`) + pick("", "", "if (i > u) H<9, 64>::write(i);"))),
    kernel("Middle", loop(count("40"), `int word = P<0>::read(); ${pick("", "", "", "if (word != 3)")} P<1>::write(word);`)),
    kernel("Sink", loop(count("40"), guarded("P<1>::read();"))),
    kernel("Left", loop(side, "P<2>::write(i);")),
    kernel("Right", loop(count(side), pick("P<2>::read();", "P<2>::read();", "bool ok; P<2>::read(ok); i -= !ok;"))),
  ];
  const launches = kernels.map((launch) => pick("", "", "", "", "", "", "", "", "", "if (u > 2) ") + launch);
  return inMain(`int u; if (argc > 1) u = atoi(argv[1]); else std::cin >> u;\n${launches.join("")}`);
}

test("each hang and each count that is not called a guess holds for several values of the unknown", async () => {
  const seen = { hangs: 0, withheld: 0, counts: 0 };
  const hangs = (outcome: string) => outcome === "deadlock" || outcome === "livelock";
  for (let seed = 0; seed < SEEDS; seed++) {
    const source = mutant(seed);
    const { run } = await compile(source);
    const unknown = run();
    const known = VALUES.map((value) => run({ programArguments: [`${value}`] }));
    for (const { blocking } of known) expect(blocking, source).toEqual([]);
    if (hangs(unknown.outcome)) {
      seen.hangs += Number(unknown.blocking.length > 0);
      for (const { outcome } of known) expect(hangs(outcome), source).toBe(true);
    } else if (unknown.outcome === "inconclusive") {
      seen.withheld++;
      expect(Math.min(unknown.waits.length, unknown.restsOn?.length ?? 0), source).toBeGreaterThan(0);
    }
    for (const [pipe, { writes, leftover }] of unknown.outcome === "completed" ? unknown.traffic : []) {
      if (unknown.guessed.pipes.has(pipe)) continue;
      seen.counts++;
      for (const { outcome, traffic } of known)
        if (outcome === "completed") expect(traffic.get(pipe), source).toMatchObject({ writes, leftover });
    }
  }
  expect(Math.min(seen.hangs, seen.withheld, seen.counts), JSON.stringify(seen)).toBeGreaterThan(0);
}, 600_000);
