// Runs each program in transcripts/, and compares what it says with what it said when g++ built it. See say.hpp there.
// To renew NAME.txt, run `g++ -std=c++20 -fno-builtin -DNATIVE NAME.cpp && ./a.out < data/table.txt` in a copy of that folder.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { DiskInput, elaborateFiles, interpret, Outside } from "../support/interpreter";

const FOLDER = resolve("server/test/library/transcripts");
const stdin = { path: `${FOLDER}/data/table.txt`, fromUser: true };
const listing = () => readdirSync(FOLDER, { recursive: true });

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".cpp")))("%s says what it does natively", async (name) => {
  const entry = `${FOLDER}/${name}`;
  const before = listing();
  const outside = new Outside({ files: new DiskInput({ entry, stdin, workingDirectory: { path: FOLDER, fromUser: true } }) });
  const { ending, pipes } = interpret(await elaborateFiles([entry]), { outside });
  expect(ending).toMatchObject({ kind: "returned", status: 0 });
  const [{ words }] = pipes.values();
  expect(Buffer.from(words.map(Number)).toString()).toBe(readFileSync(entry.replace(/cpp$/, "txt"), "utf8"));
  expect(listing()).toEqual(before);
});
