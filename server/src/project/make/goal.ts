// What `make -n GOAL` would print in a tree where nothing is built yet.
import path from "node:path";
import type { Shell } from "../build/shell";
import { resolveFrom } from "../files/paths";
import { matchStem, targetName, withStem, words } from "./functions";
import type { MakefileReader, Rule } from "./reader";

const LONGEST_TARGET = 300;
const LONGEST_CHAIN = 3;
const LINKED = "$^ $(LOADLIBES) $(LDLIBS) -o $@";
/** Make's own rules: the target, its prerequisite and the recipe. */
const BUILT_IN_RULES = [
  ...["cpp", "cc"].map((suffix) => ["%.o", `%.${suffix}`, `$(COMPILE.${suffix}) $(OUTPUT_OPTION) $<`]),
  ["%", "%.o", `$(LINK.o) ${LINKED}`],
  ...["cpp", "cc"].map((suffix) => ["%", `%.${suffix}`, `$(LINK.${suffix}) ${LINKED}`]),
];

function isPattern(rule: Rule): boolean {
  return rule.targets.some((target) => target.includes("%"));
}

export class Planner {
  private readonly explicit = new Map<string, Rule[]>();
  private readonly patterns: Rule[];
  private readonly mentioned: Set<string>;

  constructor(
    private readonly reader: MakefileReader,
    private readonly shell: Shell,
  ) {
    const explicit = reader.rules.filter((rule) => !isPattern(rule));
    for (const rule of explicit) {
      shell.budget.spend(rule.targets.length);
      for (const target of rule.targets) this.explicit.set(target, [...(this.explicit.get(target) ?? []), rule]);
    }
    const needed = explicit.filter(({ targets }) => !/^\.[A-Z_]+$/.test(targets[0])).flatMap((rule) => rule.prerequisites);
    this.mentioned = new Set(needed);
    const builtIn = BUILT_IN_RULES.map(([target, prerequisite, text]) => ({
      targets: [target],
      prerequisites: [prerequisite],
      orderOnly: [],
      recipe: [{ ...shell.place, text }],
    }));
    this.patterns = [...reader.rules.filter((rule) => isPattern(rule) && rule.recipe.length > 0), ...builtIn];
  }

  /** The default goal, then the other targets that nothing needs. */
  goals(): string[] {
    const targets = [...this.explicit.keys()].filter((target) => !target.startsWith(".") || target.includes("/"));
    const first = words(this.reader.variables.valueOf(".DEFAULT_GOAL"))[0] ?? targets[0];
    const varied = this.reader.specific.map(({ pattern }) => pattern).filter((pattern) => !pattern.includes("%"));
    return [...new Set([first ?? [], [...targets, ...varied].filter((target) => !this.mentioned.has(target))].flat())];
  }

  /** Gives `run` each expanded recipe line, while the variables of its target hold. */
  make(goals: readonly string[], run: (line: string) => void): void {
    const { variables, specific } = this.reader;
    const { budget, skips } = this.shell;
    const done = new Set<string>();
    const visit = (target: string): void => {
      if (done.has(target) || target.length >= LONGEST_TARGET) return;
      done.add(target);
      budget.spend(1 + (this.patterns.length + specific.length) / 4);
      const own = this.explicit.get(target) ?? [];
      const rule = own.findLast(({ recipe }) => recipe.length > 0) ?? this.implicitRule(target, LONGEST_CHAIN);
      const matching = specific.filter(({ pattern }) => matchStem(pattern, target) !== undefined);
      // The most specific pattern has the last word.
      const rank = (pattern: string): number => (pattern.includes("%") ? pattern.length : LONGEST_TARGET);
      const assignments = matching.sort((a, b) => rank(a.pattern) - rank(b.pattern)).map(({ assignment }) => assignment);
      variables.scoped(
        assignments.map(({ name }) => name),
        () => {
          for (const assignment of assignments) variables.assign(assignment);
          const rules = [...new Set([...(rule ? [rule] : []), ...own])];
          const stem = rule?.stem ?? target.slice(0, target.length - path.extname(target).length);
          const automatic: [string, string][] = [
            ["@", target],
            ["*", stem],
          ];
          // What is still to expand was written for `.SECONDEXPANSION`.
          const needed = rules.flatMap((each) => each.prerequisites).join(" ");
          const prerequisites = words(needed.includes("$") ? variables.expandWith(automatic, needed) : needed);
          for (const name of [...prerequisites, ...rules.flatMap((each) => each.orderOnly)]) budget.nested(() => visit(skips.plain(name)));
          const found = prerequisites.map((name) => this.search(name) ?? name);
          const distinct = [...new Set(found)].join(" ");
          automatic.push(["<", found[0] ?? ""], ["^", distinct], ["?", distinct], ["+", found.join(" ")]);
          const lines = (rule?.recipe ?? []).map((line) => {
            this.shell.place = line;
            return { place: line, text: variables.expandWith(automatic, line.text) };
          });
          if (this.explicit.has(".ONESHELL")) return run(lines.map(({ text }) => text.replace(/^[\s@+-]+/, "")).join(";"));
          for (const { place, text } of lines) {
            this.shell.place = place;
            for (const line of text.split("\n")) run(line);
          }
        },
      );
    };
    for (const goal of goals) visit(targetName(goal));
  }

  /** Where the file is, by `vpath` and `VPATH`. */
  private search(name: string): string | undefined {
    const { store, folder, skips } = this.shell;
    const folders = [
      ...this.reader.searchPaths.filter(({ pattern }) => matchStem(pattern, name) !== undefined).flatMap(({ folders }) => folders),
      ...words(this.reader.variables.valueOf("VPATH").replaceAll(":", " ")),
    ];
    this.shell.budget.spend(folders.length);
    return [name, ...folders.map((each) => `${each}/${name}`)].find(
      (each) => store.kind(resolveFrom(folder, skips.plain(each))) === "file",
    );
  }

  /** Of the pattern rules that apply, that with the shortest stem. One that needs no file in between comes first. */
  private implicitRule(target: string, chain: number): Rule | undefined {
    this.shell.budget.spend(this.patterns.length / 4);
    const folder = target.slice(0, target.lastIndexOf("/") + 1);
    const candidates = this.patterns.flatMap((rule) =>
      rule.targets.flatMap((pattern): Rule[] => {
        // A pattern without a slash is matched against the file's name alone.
        const prefix = pattern.includes("/") ? "" : folder;
        const stem = matchStem(pattern, target.slice(prefix.length));
        if (!stem || (pattern === "%" && (chain < LONGEST_CHAIN || /\.(?:o|cpp|cc|cxx|h|hpp)$/.test(target)))) return [];
        const prerequisites = rule.prerequisites.map((name) => (name.includes("%") ? prefix + withStem(name, stem) : name));
        return [{ ...rule, prerequisites, stem: prefix + stem }];
      }),
    );
    candidates.sort((a, b) => a.stem!.length - b.stem!.length);
    const isThere = (name: string): boolean =>
      name.includes("$") ||
      this.explicit.has(name) ||
      (name.endsWith(".o")
        ? this.mentioned.has(name)
        : this.search(name) !== undefined || (this.mentioned.has(name) && !/\.c\w*$/.test(name)));
    const canBeMade = (name: string): boolean => isThere(name) || (chain > 1 && this.implicitRule(name, chain - 1) !== undefined);
    return candidates.find((rule) => rule.prerequisites.every(isThere)) ?? candidates.find((rule) => rule.prerequisites.every(canBeMade));
  }
}
