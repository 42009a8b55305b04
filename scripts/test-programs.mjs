// npm run test:programs [-- COUNT [FIRST_SEED]]: runs generated programs in the interpreter, as compiled code and from g++.
import { node, script } from "./lib/run.mjs";

const [count = "1000", firstSeed = "1"] = process.argv.slice(2);
Object.assign(process.env, { PROGRAMS: count, FIRST_SEED: firstSeed });

await script(() => node(["node_modules/vitest/vitest.mjs", "run", "server/test/reference/programs.test.ts", "--reporter=dot"]));
