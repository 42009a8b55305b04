import path from "node:path";
import type { SourceText } from "../../preprocess/unit";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { problemAt, readOrReport } from "../problems";
import { Budget, GaveUp } from "./budget";
import { CommandGraph, splitCommand } from "./command-line";
import { MakeVariables, matchStem, words } from "./make-variables";
import type { Build, BuildVariables } from "./model";
import { expandWildcards } from "./shell";

interface Rule {
  targets: string[];
  prerequisites: string[];
  recipe: string[];
}

const COMPILER = /(?:^|\/)(?:mpi)?(?:i?icpx|icx|dpcpp|ahls|a?cpp|syclcc|clang\+\+|[gc]\+\+|cxx|ar)[^/]*$/;
const ASSIGNMENT = /^(?:(?:export|override)\s+)*([^\s:=+?!]+)\s*([:+?!]|::)?=\s*(.*)$/;
const OVERRIDE = /^(?:export\s+)?override\s/;
const LONGEST_TARGET = 300;
/** Make's own rule, for objects that the file has none for. */
const BUILT_IN_RULE: Rule = { targets: ["%.o"], prerequisites: ["%.cpp"], recipe: ["$(CXX) $(CPPFLAGS) $(CXXFLAGS) -c $< -o $@"] };

/** Finds the compiler calls in a Makefile's recipes. Nothing is run. */
export function readMakefile(store: FileStore, file: string, variables: BuildVariables = {}): Build {
  const build: Build = { kind: "make", file, targets: [], problems: [] };
  const source = readOrReport(store, file, build.problems);
  if (!source || /^# (?:CMAKE generated|Makefile\.in generated)/.test(source.text)) return build;
  const reader = new MakefileReader(store, path.dirname(file), variables);
  build.openVariables = reader.variables.open;
  try {
    reader.read(source);
    build.targets = reader.commands().products();
  } catch (error) {
    if (!(error instanceof GaveUp)) throw error;
    build.problems.push(problemAt(source, 0, 1, `${error.message}, so its flags were not used.`));
  }
  return build;
}

class MakefileReader {
  private readonly budget = new Budget();
  readonly variables: MakeVariables;
  private readonly rules: Rule[] = [];
  /** Assignments that hold only for one target and what it needs. */
  private readonly specific = new Map<string, RegExpExecArray[]>();

  constructor(
    private readonly store: FileStore,
    private readonly folder: string,
    given: BuildVariables,
  ) {
    this.variables = new MakeVariables(store, folder, this.budget, (text) => this.readLines(text), given);
  }

  read(source: SourceText): void {
    this.budget.spendOnFile(source.text);
    this.variables.assign("MAKEFILE_LIST", "+", path.relative(this.folder, source.path).replaceAll("\\", "/"));
    this.readLines(source.text);
  }

  private readLines(text: string): void {
    const conditions: { active: boolean; settled: boolean }[] = [];
    let rule: Rule | undefined;
    let definition: { name: string; lines: string[] } | undefined;
    for (const typed of text.replace(/\\(?:\r\n?|\n)[ \t]*/g, " ").split(/\r\n?|\n/)) {
      this.budget.spend(1);
      const line = typed.split("#", 1)[0].trim();
      const keyword = typed.startsWith("\t") && rule ? "" : (/^[-\w]+/.exec(line)?.[0] ?? "");
      const current = conditions.at(-1);
      if (definition && keyword === "endef") {
        if (current?.active !== false) this.variables.assign(definition.name, undefined, definition.lines.join("\n"));
        definition = undefined;
      } else if (definition) definition.lines.push(typed);
      else if (keyword === "define") definition = { name: words(line.replace(/[:+?]*=$/, ""))[1] ?? "", lines: [] };
      else if (/^ifn?(?:eq|def)$/.test(keyword)) {
        const active = current?.active !== false && this.holds(line);
        conditions.push({ active, settled: active || current?.active === false });
      } else if (keyword === "else" && current) {
        current.active = !current.settled && (line === "else" || this.holds(line.slice(4).trim()));
        current.settled ||= current.active;
      } else if (keyword === "endif") conditions.pop();
      else if (current?.active === false || line === "") continue;
      else if (typed.startsWith("\t") && rule) rule.recipe.push(line);
      else if (/^-?include\s/.test(line)) this.include(line.slice(keyword.length));
      else rule = this.statement(line);
    }
  }

  commands(): CommandGraph {
    const graph = new CommandGraph();
    const isPattern = (rule: Rule): boolean => rule.targets.some((target) => target.includes("%"));
    const explicit = this.rules.filter((rule) => !isPattern(rule));
    const patterns = [...this.rules.filter((rule) => isPattern(rule) && rule.recipe.length > 0), BUILT_IN_RULE];
    const done = new Set<string>();
    const visit = (target: string): void => {
      if (done.has(target) || target.length >= LONGEST_TARGET) return;
      done.add(target);
      this.budget.spend(this.rules.length);
      const own = explicit.filter((rule) => rule.targets.includes(target));
      const rule = own.findLast(({ recipe }) => recipe.length > 0) ?? this.instantiate(patterns, target);
      const prerequisites = [...new Set([...(rule ? [rule] : []), ...own].flatMap((each) => each.prerequisites))];
      const assignments = this.specific.get(target) ?? [];
      this.variables.scoped(
        assignments.map(([, name]) => name),
        () => {
          for (const [line, name, operator, value] of assignments) this.variables.assign(name, operator?.[0], value, OVERRIDE.test(line));
          if (rule) this.addRecipe(graph, rule.recipe, target, prerequisites);
          for (const prerequisite of prerequisites) this.budget.nested(() => visit(prerequisite));
        },
      );
    };
    // What several targets need is built once, with the variables of the first.
    for (const target of [...this.specific.keys(), ...explicit.flatMap((rule) => rule.targets)]) visit(target);
    return graph;
  }

  private addRecipe(graph: CommandGraph, recipe: readonly string[], target: string, prerequisites: string[]): void {
    const automatic = { "@": target, "<": prerequisites[0] ?? "", "^": prerequisites.join(" "), "+": prerequisites.join(" ") };
    for (const [name, value] of Object.entries(automatic)) this.variables.assign(name, ":", value);
    for (const line of recipe.flatMap((each) => this.variables.expand(each).split("\n"))) {
      let { folder } = this;
      for (const command of line.split(/&&|;/)) {
        const [program = "", ...rest] = splitCommand(command.replace(/^[\s@+-]+(?:time\s+)?|^time\s+/, ""), false);
        if (program === "cd" && rest.length === 1) folder = resolveFrom(folder, rest[0]);
        if (!COMPILER.test(program)) continue;
        const operands = expandWildcards(this.store, folder, rest, this.budget);
        graph.add(path.basename(program) === "ar" ? ["-o", ...operands.slice(1)] : operands, folder);
      }
    }
  }

  private instantiate(patterns: readonly Rule[], target: string): Rule | undefined {
    for (const rule of patterns) {
      const stem = matchStem(rule.targets[0], target);
      if (stem === undefined) continue;
      const prerequisites = rule.prerequisites.map((name) => name.replace("%", () => stem));
      const [first = ""] = prerequisites;
      if (first.endsWith(".o") || this.store.kind(resolveFrom(this.folder, first)) === "file") return { ...rule, prerequisites };
    }
    return undefined;
  }

  private statement(line: string): Rule | undefined {
    const assignment = ASSIGNMENT.exec(line);
    if (assignment) {
      this.variables.assign(this.variables.expand(assignment[1]), assignment[2]?.[0], assignment[3], OVERRIDE.test(line));
      return undefined;
    }
    const [, targets, rest = ""] = /^((?:[^:$]|\$[({][^)}]*[)}])+):\s*(.*)$/.exec(line) ?? [];
    const specific = ASSIGNMENT.exec(rest);
    if (specific) {
      for (const target of words(this.variables.expand(targets)))
        this.specific.set(target, [...(this.specific.get(target) ?? []), specific]);
      return undefined;
    }
    const parts = this.variables.expand(line).split(/:+/);
    if (parts.length < 2 || parts[1].includes("=")) return undefined;
    const prerequisites = words(parts[parts.length - 1].split(/[|;]/, 1)[0]);
    // `objects: %.o: %.cpp` names its pattern second.
    const rule: Rule = { targets: words(parts[parts.length - 2]), prerequisites, recipe: [] };
    if (rule.targets.length > 0) this.rules.push(rule);
    return rule;
  }

  private include(names: string): void {
    for (const name of words(this.variables.expand(names))) {
      const result = this.store.read(resolveFrom(this.folder, name));
      if (result.kind === "file" && !name.endsWith(".d")) this.budget.nested(() => this.read(result.source));
    }
  }

  private holds(line: string): boolean {
    const [, negated, test, operands = ""] = /^if(n?)(eq|def)\s*(.*)$/.exec(line) ?? [];
    if (test === "def") return (this.variables.expand(`$(${operands})`) === "") === (negated === "n");
    const [left = "", right = ""] = operands.startsWith("(")
      ? this.variables.operands(operands.slice(1, -1))
      : splitCommand(operands, false);
    return (this.variables.expand(left).trim() === this.variables.expand(right).trim()) !== (negated === "n");
  }
}
