// Finds the compiler calls that a Makefile makes. Nothing is run.
import path from "node:path";
import type { SourceText } from "../../preprocess/unit";
import { Budget, GaveUp } from "../build/budget";
import { CommandGraph } from "../build/command-graph";
import { splitCommand } from "../build/command-line";
import type { Build, BuildTarget, BuildVariables } from "../build/model";
import { commandsOf, type SimpleCommand } from "../build/script";
import { Shell } from "../build/shell";
import { Skips } from "../build/skips";
import { flavourOf } from "../build/variants";
import { isSourceFile, resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { problemAt, readOrReport } from "../problems";
import { Planner } from "./goal";
import { MakefileReader, parseAssignment } from "./reader";
import type { Assignment } from "./variables";

export const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];

const COMPILER = /(?:^|[/-])(?:mpi)?(?:i?icpx|icx|dpcpp|ahls|a?cpp|syclcc|clang(?:\+\+)?|[gc]\+\+|g?cc|cxx|ar)(?:[-.][^/]*)?$/;

/** One run of Make. */
class MakeRun {
  readonly reader: MakefileReader;
  readonly planner: Planner;

  constructor(
    private readonly shell: Shell,
    source: SourceText,
    /** From the command line and the environment. */
    private readonly given: readonly Assignment[],
    goals: readonly string[],
    private readonly read: Set<string>,
  ) {
    this.reader = new MakefileReader(shell, read);
    for (const assignment of given) this.reader.variables.assign(assignment);
    if (goals.length > 0) this.reader.variables.set("MAKECMDGOALS", goals.join(" "), "default");
    this.reader.readMain(source);
    this.planner = new Planner(this.reader, shell);
  }

  make(goals: readonly string[], graph: CommandGraph): void {
    this.planner.make(goals, (line) => {
      for (const command of commandsOf(this.shell, line.replace(/^[\s@+-]+/, ""), (name) => this.exportedValue(name))) {
        const { words, folder } = command;
        const plain = words.map((word) => this.shell.skips.plain(word));
        // What stands before the compiler, such as `ccache` or `env`, only starts it.
        const at = plain.findIndex((word) => COMPILER.test(word) && !isSourceFile(word));
        if (/^(?:echo|printf|which|rm|test|\[)$/.test(plain[0])) continue;
        if (/(?:^|\/)g?make$/.test(plain[0])) this.shell.budget.nested(() => this.recurse(command, graph));
        else if (/(?:^|[/-])ar$/.test(plain[at] ?? "")) graph.add(["-o", ...plain.slice(at + 2)], folder);
        else if (at >= 0 || (plain.some(isSourceFile) && plain.some((word) => /^-(?:fsycl|fintelfpga|c$|D\w)/.test(word))))
          graph.add([...words.slice(Math.max(at, 0) + 1), ...this.reader.doubts], folder);
      }
    });
  }

  private exportedValue(name: string): string {
    const { exported, variables } = this.reader;
    const isExported = exported.has(name) || exported.has("%") || name === "PWD" || this.given.some((each) => each.name === name);
    return isExported ? variables.valueOf(name) : "";
  }

  private recurse(command: SimpleCommand, graph: CommandGraph): void {
    const { store, skips } = this.shell;
    const { exported, variables } = this.reader;
    const words = [...splitCommand(variables.valueOf("MAKEFLAGS"), false), ...command.words.slice(1)];
    const environment = [
      ...(exported.has("%") ? variables.assignedNames() : [...exported]).map((name) => [name, this.exportedValue(name)]),
      ...command.environment,
      ["MAKELEVEL", String(Number(variables.peek("MAKELEVEL")) + 1)],
    ];
    const origin = words.includes("-e") ? "command line" : "environment";
    const given = [...this.given, ...environment.map(([name, value]): Assignment => ({ name, operator: "", value, origin }))];
    const goals: string[] = [];
    let { folder } = command;
    let names = MAKEFILES;
    for (let at = 0; at < words.length; at++) {
      const [, option, joined] = /^(-[Cf]|--directory=|--file=)(.*)/.exec(skips.plain(words[at])) ?? [];
      const assignment = parseAssignment(words[at]);
      if (option === "-C" || option === "--directory=") folder = resolveFrom(folder, joined || (words[++at] ?? ""));
      else if (option) names = [joined || (words[++at] ?? "")];
      else if (assignment) given.push({ ...assignment, origin: "command line" });
      else if (!/^-|^\d*$/.test(skips.plain(words[at]))) goals.push(words[at]);
    }
    const result = names.map((name) => store.read(resolveFrom(folder, name))).find(({ kind }) => kind === "file");
    if (result?.kind !== "file" || isGenerated(result.source)) return;
    const run = new MakeRun(this.shell.within(folder), result.source, given, goals, this.read);
    run.make(goals.length > 0 ? goals : run.planner.goals().slice(0, 1), graph);
  }
}

function isGenerated(source: SourceText): boolean {
  return /^# (?:CMAKE generated|Makefile\.in generated)/.test(source.text);
}

export function readMakefile(store: FileStore, file: string, variables: BuildVariables = {}): Build {
  const build: Build = { kind: "make", file, targets: [], problems: [] };
  const source = readOrReport(store, file, build.problems);
  if (!source || isGenerated(source)) return build;
  const shell = new Shell(store, path.dirname(file), new Budget(), new Skips(), { source, start: 0, end: 1 });
  const given = Object.entries(variables).map(([name, value]): Assignment => ({ name, operator: "", value, origin: "command line" }));
  const read = (build.openVariables = new Set<string>());
  const targets = new Map<string, BuildTarget>();
  try {
    const plain = new MakeRun(shell, source, given, [], read);
    const made = new Set<string>();
    for (const [index, goal] of plain.planner.goals().entries()) {
      const graph = new CommandGraph(store, shell.skips);
      const run = index > 0 && source.text.includes("MAKECMDGOALS") ? new MakeRun(shell, source, given, [goal], read) : plain;
      run.make([goal], graph);
      for (const target of graph.products()) {
        // A goal such as `debug` makes the same program again. It counts only if it is another kind of FPGA build.
        const flavour = flavourOf(target);
        const key = JSON.stringify([target.name, target.units.map((unit) => unit.path), flavour]);
        const isPart = !target.linked && target.units.every((unit) => made.has(`${unit.path} ${flavour}`));
        if (!targets.has(key) && !isPart) targets.set(key, target);
        if (target.linked) for (const unit of target.units) made.add(`${unit.path} ${flavour}`);
      }
    }
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
    const loss = targets.size > 0 ? "its later goals were skipped" : "its flags were not used";
    build.problems.push(problemAt(source, 0, 1, `${error.message}, so ${loss}.`, targets.size === 0));
  }
  build.targets = [...targets.values()];
  return build;
}
