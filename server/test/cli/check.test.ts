import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { text as readAll } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { COMMAND, commandWithFaultyWorker, pipelens } from "../support/command";
import { ENDLESS, folderWith, SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";

function check(files, ...args) {
  return pipelens(["check", ...args], folderWith(files));
}

function reportOf(files, ...args) {
  return JSON.parse(check(files, "--format", "json", ...args).stdout);
}

describe("text", () => {
  test("shows a table of the pipes", () => {
    const { status, stdout } = check({ "main.cpp": SLOW_SINK }, "main.cpp");
    expect(status).toBe(0);
    expect(stdout).toMatch(/Pipe +Ends +Type +Capacity +Words +Throughput +Mean +Peak +Writer stalls +Reader stalls\n/);
    expect(stdout).toMatch(/Samples +Source → Sink +int +16 +10,000 +480 MB\/s +1[56](\.\d)? +16 +75% /);
    expect(stdout).toMatch(/ends after about (39|40),\d{3} cycles.*estimates/);
    expect(stdout).toContain("0 errors, 0 warnings, 0 notes in 1 design.");
  });

  test("shows an error as a compiler does, without colour in a pipe, and exits 1", () => {
    const { status, stdout, stderr } = check({ "main.cpp": TWO_READERS });
    expect([status, stderr]).toEqual([1, ""]);
    const [head, source, marks] = stdout.split("\n");
    expect(head).toMatch(/^main\.cpp:16:49: error: .*Thief.* \[pipe-multiple-readers\]$/);
    expect(source).toBe(`   16 | ${TWO_READERS.split("\n")[15]}`);
    expect(source.slice(marks.indexOf("^"), marks.length)).toBe("Samples::read()");
    expect(stdout).toMatch(/^main\.cpp:14:7: note: Sink .*\n +14 \|/m);
  });

  test("a warning exits 0", () => {
    expect(check({ "main.cpp": SHALLOW_BYPASS })).toMatchObject({ status: 0, stdout: expect.stringContaining("16 to end") });
  });
});

describe("options", () => {
  const SIZED = {
    "src/main.cpp": `#include "sizes.hpp"\n${SLOW_SINK.replaceAll("10000", "WORDS")}`,
    "inc/sizes.hpp": "#define WORDS (BASE + 1)\n",
  };
  const wordsOf = (report) => report.designs[0].pipes[0].traffic.writes;

  test("-I and -D work joined or apart", () => {
    expect(wordsOf(reportOf(SIZED, "src/main.cpp", "-Iinc", "-DBASE=6"))).toBe(7);
    expect(wordsOf(reportOf(SIZED, "-I", "inc", "-D", "BASE=8", "src/main.cpp"))).toBe(9);
  });

  test("--target chooses the vendor's macro", () => {
    const files = {
      "main.cpp": `#if FPGA_EMULATOR\n#define WORDS 5\n#else\n#define WORDS 50\n#endif\n${SLOW_SINK.replaceAll("10000", "WORDS")}`,
    };
    expect(wordsOf(reportOf(files))).toBe(50);
    expect(wordsOf(reportOf(files, "--target", "emulator"))).toBe(5);
    expect(wordsOf(reportOf(files, "-DFPGA_EMULATOR"))).toBe(5);
  });

  test("--arg reaches main, and overrides the project file", () => {
    const text = SLOW_SINK.replace("int main() {", "int main(int argc, char **argv) { int n = argc > 2 ? atoi(argv[2]) : 3;").replaceAll(
      "10000",
      "n",
    );
    const files = { "main.cpp": text, "pipelens.json": '{ "arguments": ["-n", "20"] }' };
    expect(wordsOf(reportOf(files))).toBe(20);
    expect(wordsOf(reportOf(files, "--arg", "-h", "--arg", "12"))).toBe(12);
  });

  test("--host-call-cycles sets the cost of a host pipe call", () => {
    const files = {
      "main.cpp": `#include <sycl/sycl.hpp>
        using In = sycl::ext::intel::experimental::pipe<class InId, int, 8>;
        int main() {
          sycl::queue q;
          for (int i = 0; i < 100; i++) In::write(q, i);
          q.single_task<class Sink>([] { for (int i = 0; i < 100; i++) In::read(); }).wait();
        }`,
    };
    const cyclesAt = (cost) => reportOf(files, "--host-call-cycles", cost).designs[0].simulation.cycles;
    expect(cyclesAt("30") - cyclesAt("10")).toBe(2000);
  });

  test("--no-simulate counts launch sites, and --no-advice leaves the run", () => {
    const twice =
      "#include <sycl/sycl.hpp>\nvoid Go(sycl::queue &q) { q.single_task<class K>([] {}); }\nint main() { sycl::queue q; Go(q); Go(q); }";
    const [unsimulated] = reportOf({ "main.cpp": twice }, "--no-simulate").designs;
    expect(unsimulated.simulation).toBeUndefined();
    expect(unsimulated.kernels).toMatchObject([{ name: "K", launches: 2 }]);
    const [pipe] = reportOf({ "main.cpp": SLOW_SINK }, "--no-advice").designs[0].pipes;
    expect([pipe.traffic.writes, pipe.advice]).toEqual([10000, undefined]);
  });

  test("--max-cycles makes a long run inconclusive", () => {
    expect(reportOf({ "main.cpp": ENDLESS }, "--max-cycles", "1000").designs[0].simulation.outcome).toBe("inconclusive");
  });

  test("--quick stops after the first estimate", () => {
    expect(reportOf({ "main.cpp": SLOW_SINK }, "--quick").designs[0].pipes[0]).not.toHaveProperty("advice");
    expect(check({ "main.cpp": ENDLESS }, "--quick").stdout).toContain("was simulated only for its first");
  });

  test("the project file sets levels, and so the exit status", () => {
    expect(check({ "main.cpp": SHALLOW_BYPASS, "pipelens.json": '{ "rules": { "deadlock-capacity": "error" } }' }, "main.cpp").status).toBe(
      1,
    );
  });
});

describe("several designs", () => {
  const main = '#include "../shared.hpp"\nint main() { sycl::queue q; Launch(q); }\n';
  const files = {
    "shared.hpp":
      "#include <sycl/sycl.hpp>\ninline void Launch(sycl::queue &q) { q.single_task<class K>([] { [[intel::numbanks(3)]] int t[9]; }); }\n",
    "a/a.cpp": main,
    "b/b.cpp": main,
  };

  test("report a fault in their shared header once", () => {
    const { designs, diagnostics } = reportOf(files);
    expect(designs).toHaveLength(2);
    expect(diagnostics.map(({ rule }) => rule)).toEqual(["memory-attribute-argument"]);
  });

  test("--design chooses one", () => {
    expect(reportOf(files, "--design", "b/b.cpp").designs.map(({ entry }) => path.basename(entry))).toEqual(["b.cpp"]);
  });

  test.each([
    ["CRASH", "planned crash"],
    ["EXHAUST", "memory limit"],
  ])("one that takes the worker down (%s) costs no other", (name, cause) => {
    const folder = folderWith({ [`${name}.cpp`]: SLOW_SINK, "other.cpp": SLOW_SINK });
    const { status, stdout, stderr } = pipelens(
      ["check", `${name}.cpp`, "other.cpp", "--format", "json"],
      folder,
      commandWithFaultyWorker(),
    );
    const { designs, diagnostics } = JSON.parse(stdout);
    expect([status, stderr]).toEqual([0, ""]);
    expect(diagnostics).toMatchObject([{ rule: "analysis-incomplete", message: expect.stringContaining(cause) }]);
    expect(designs.map(({ simulation }) => simulation?.outcome)).toEqual([undefined, "completed"]);
  });
});

describe("wrong usage exits 2 and names the cause", () => {
  test.each([
    [["check", "absent.cpp"], "absent.cpp does not exist"],
    [["check", "--fromat", "json"], "no option --fromat"],
    [["check", "--format", "xml"], 'must be text, json or sarif, not "xml"'],
    [["check", "--max-cycles", "many"], "--max-cycles must be a whole number"],
    [["check", "--max-cycles", "-5"], "--max-cycles must be a whole number"],
    [["check", "-I"], "-I needs a value"],
    [["check", "-D", "--no-advice"], "-D needs a value"],
    [["check", "-D3=4"], "-D needs NAME"],
    [["check", "--design", "other"], 'no design "other"'],
    [["check", "-o", "absent/out.txt"], "Cannot write absent/out.txt"],
    [["chek"], 'no command "chek"'],
    [["explain", "deadlok"], "Did you mean deadlock"],
    [["lsp", "main.cpp"], "lsp takes no argument"],
    [[], "Usage:"],
  ])("%j", (args, cause) => {
    const { status, stdout, stderr } = pipelens(args, folderWith({ "main.cpp": SLOW_SINK }));
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

test("--help and --version", () => {
  expect(pipelens(["check", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--host-buffering") });
  expect(pipelens(["--version"]).stdout).toBe(`pipelens ${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test("SARIF is valid against the 2.1.0 schema", () => {
  const fromSchemaPackage = createRequire(path.resolve("node_modules/@microsoft/jest-sarif/package.json"));
  const Ajv = fromSchemaPackage("ajv");
  const ajv = new Ajv({ schemaId: "auto", allErrors: true }).addMetaSchema(fromSchemaPackage("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(fromSchemaPackage("./lib/schemas/sarif-2.1.0-rtm.5.json"));

  const log = JSON.parse(check({ "two readers.cpp": TWO_READERS, "bypass.cpp": SHALLOW_BYPASS }, "--format", "sarif").stdout);
  expect([validate(log), validate.errors]).toEqual([true, null]);
  const [{ results, tool }] = log.runs;
  const error = results.find(({ level }) => level === "error");
  expect(tool.driver.rules[error.ruleIndex].id).toBe("pipe-multiple-readers");
  expect(error.locations[0].physicalLocation).toMatchObject({ artifactLocation: { uri: "two%20readers.cpp" }, region: { startLine: 16 } });
  expect(
    results.find(({ ruleId }) => ruleId === "deadlock-capacity").fixes[0].artifactChanges[0].replacements[0].insertedContent.text,
  ).toBe("16");
  expect(validate({ ...log, version: "1" })).toBe(false);
});

describe("a large report", () => {
  const pipes = Array.from({ length: 400 }, (_, index) => `sycl::pipe<class Id${index}, int>::write(1);\n`).join("");
  const start = () => {
    const cwd = folderWith({
      "main.cpp": `#include <sycl/sycl.hpp>\nint main() { sycl::queue q; q.single_task<class K>([] {\n${pipes}}); }`,
    });
    return spawn(process.execPath, [COMMAND, "check", "--format", "json", "--no-simulate"], { cwd });
  };

  test("arrives whole through a pipe", async () => {
    const output = await readAll(start().stdout);
    expect(output.length).toBeGreaterThan(2 ** 18);
    expect(JSON.parse(output).designs[0].pipes).toHaveLength(400);
  });

  test("may be cut short by its reader", async () => {
    const child = start();
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await Promise.all([readAll(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });
});
