import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DesignAnalysis } from "../../src/analysis/design-analysis";
import { DEFAULT_ANALYSIS_OPTIONS } from "../../src/analysis/options";
import { RunCache } from "../../src/analysis/run-cache";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { Workspace } from "../../src/project/workspace";
import { rethrow, sharedFrontEnd, SYCL_INCLUDES } from "../support/check";
import { folderWith } from "../support/designs";

/** A design that moves `n` words, once `before` has set it. */
function design(before, after = "") {
  return `${SYCL_INCLUDES}
    using Data = sycl::ext::intel::pipe<class DataId, int, 4>;
    int main(int argc, char** argv) {
      sycl::queue q;
      int n = 10, *sum = sycl::malloc_shared<int>(1, q);
      ${before}
      q.single_task<class Source>([=] { for (int i = 0; i < n; i++) Data::write(i); });
      q.single_task<class Sink>([=] { for (int i = 0; i < n; i++) *sum += Data::read(); });
      q.wait();
      ${after}
    }`;
}

async function analyse(folder, options = {}, runs = undefined) {
  const files = new Workspace();
  const [program] = files.programsForPaths([path.join(folder, "main.cpp")]);
  const session = { frontEnd: await sharedFrontEnd(), files, runs, onFault: rethrow };
  const analysis = new DesignAnalysis(session, program, { ...DEFAULT_ANALYSIS_OPTIONS, advice: false, ...options }, NEVER_CANCELLED);
  while (analysis.nextStep) analysis.advance(NEVER_CANCELLED);
  const [{ pipes, simulation }] = analysis.report().designs;
  const notes = simulation.assumptions.map(({ message }) => message);
  return { ...simulation, notes, words: pipes[0].traffic.writes, watched: analysis.files };
}

test("a run reads its data, lists it, and is made again when that changes", async () => {
  const folder = folderWith({ "main.cpp": design('std::ifstream(argv[1]) >> n; std::ifstream("more.txt") >> n;'), "count.txt": "37" });
  const [count, more] = ["count.txt", "more.txt"].map((name) => path.join(folder, name));
  const runs = new RunCache();
  const run = () => analyse(folder, { arguments: ["count.txt"] }, runs);
  const first = await run();
  expect(first).toMatchObject({ words: 37, guessed: false, inputs: [count], arguments: ["count.txt"] });
  expect(first.watched).toEqual(expect.arrayContaining([count, more]));
  writeFileSync(count, "380");
  expect((await run()).words).toBe(380);
  writeFileSync(more, "5");
  expect(await run()).toMatchObject({ words: 5, inputs: [count, more], notes: [] });
});

test("the program's working directory is build/, and a path that it builds on that is sought like a relative one", async () => {
  const here = "std::filesystem::current_path()";
  const reading = `int more; std::ifstream(${here}.parent_path() / "a") >> n; std::ifstream(${here} / "b") >> more; n += more;`;
  const folder = folderWith({ "main.cpp": design(reading), Makefile: "", a: "30", b: "4" });
  expect(await analyse(folder)).toMatchObject({ words: 34, notes: [] });
});

test("standard input comes from the project file, and else is a guess that names the setting", async () => {
  const files = { "main.cpp": design("std::cin >> n;"), "in.txt": "21\n" };
  expect(await analyse(folderWith(files))).toMatchObject({ guessed: true, notes: [expect.stringContaining("--stdin")] });
  const project = JSON.stringify({ version: 1, stdin: "in.txt" });
  expect(await analyse(folderWith({ ...files, "pipelens.json": project }))).toMatchObject({ guessed: false, words: 21 });
});

test.each([
  "char block[64]; while (std::cin.read(block, 64) || std::cin.gcount()) n += std::cin.gcount();",
  "char block[64]; for (size_t count; (count = fread(block, 1, 64, stdin)) > 0;) n += count;",
  "for (int count; true; n += count) { std::cin >> count; if (count == 0) break; }",
])("a loop over unknown input ends: %s", async (loop) => {
  expect(await analyse(folderWith({ "main.cpp": design(loop) }), { quick: true })).toMatchObject({ outcome: "completed", guessed: true });
});

test("a program that gives up without its file runs on unknown content", async () => {
  const run = await analyse(folderWith({ "main.cpp": design('std::ifstream in("none.txt"); if (!in) return 1; in >> n;') }));
  expect(run).toMatchObject({ outcome: "completed", guessed: true });
  expect(run.notes[0]).toMatch(/`none.txt` was not found.*--working-directory/);
});

test.skipIf(process.platform === "win32")("a file that may not be read gets a note, even if no count depends on it", async () => {
  const secret = path.join(folderWith({ secret: "3" }), "secret");
  const reads = [secret, "/dev/zero", "fifo", "large"].map((name) => `std::ifstream("${name}").read((char*)sum, 4);`);
  const folder = folderWith({ "main.cpp": design(reads.join("\n")), large: "" });
  execFileSync("mkfifo", [path.join(folder, "fifo")]);
  truncateSync(path.join(folder, "large"), 2 ** 31);
  const run = await analyse(folder);
  expect(run).toMatchObject({ words: 10, guessed: false, inputs: undefined });
  expect(run.notes).toEqual([/lies outside/, /is a device/, /a FIFO/, /too large/].map((reason) => expect.stringMatching(reason)));
});

test("what a program writes, moves or removes stays in memory", async () => {
  const changes = `
    std::ofstream("kept.txt", std::ios::app) << 2;
    std::filesystem::create_directory("out");
    std::rename("kept.txt", "out/moved.txt");
    std::remove("main.cpp");
    std::ifstream("out/moved.txt") >> n;`;
  const folder = folderWith({ "main.cpp": design(changes), "kept.txt": "4" });
  expect(await analyse(folder)).toMatchObject({ words: 42, guessed: false });
  expect([readdirSync(folder), readFileSync(path.join(folder, "kept.txt"), "utf8")]).toEqual([["kept.txt", "main.cpp"], "4"]);
});

test("results that are printed or written to a file are not computed", async () => {
  const report = `
    std::cout << *sum << std::endl;
    printf("%d", *sum);
    if (*sum > 0) std::ofstream("out.txt") << *sum;
    if (*sum > 1) fprintf(fopen("log.txt", "w"), "%d", *sum);`;
  const reading = 'std::ifstream("count.txt") >> n; fscanf(fopen("count.txt", "r"), "%d", &n);';
  // A sum that changes in every cycle would keep the run from skipping ahead, and so from ending.
  const run = await analyse(folderWith({ "main.cpp": design(reading, report), "count.txt": "2000000000" }), { quick: true });
  expect(run).toMatchObject({ outcome: "completed", words: 2_000_000_000, notes: [] });
});
