// Reads a Makefile's lines into variables and rules.
import path from "node:path";
import type { SourceText } from "../../preprocess/unit";
import { splitCommand } from "../build/command-line";
import { expandWildcards, type Shell } from "../build/shell";
import { type BuildPlace, couldChangeFlags } from "../build/skips";
import { resolveFrom } from "../files/paths";
import { endOfOperand, matchStem, operandsOf, targetName, withStem, words } from "./functions";
import { type Assignment, MakeVariables } from "./variables";

export interface Line extends BuildPlace {
  text: string;
}

export interface Rule {
  targets: string[];
  prerequisites: string[];
  orderOnly: string[];
  recipe: Line[];
  stem?: string;
}

interface Conditional {
  active: boolean;
  settled: boolean;
  /** The mark for what its branches assign, if it tests something unknown. */
  doubt: string;
  assigned: Set<string>;
}

const MODIFIERS = /^(?:(?:export|override|private)\s+(?![:+?!]*=))*/;
/** With the breaks that a backslash continues. */
const LOGICAL_LINE = /(?:[^\\\r\n]+|\\(?:\r\n|[^])|\\$)+/g;

/** Undefined for a line that is no assignment. The name is not yet expanded. */
export function parseAssignment(line: string): Assignment | undefined {
  const [modifiers] = MODIFIERS.exec(line)!;
  const stop = endOfOperand(line, modifiers.length, ":=");
  const [sign] = /^:{0,3}=/.exec(line.slice(stop, stop + 4)) ?? [];
  if (!sign) return undefined;
  const head = line.slice(modifiers.length, stop);
  const operator = (sign === "=" ? (/[+?!]$/.exec(head)?.[0] ?? "") : ":") as Assignment["operator"];
  const name = (sign === "=" && operator ? head.slice(0, -1) : head).trim();
  const value = line.slice(stop + sign.length).trimStart();
  return { name, operator, value, origin: modifiers.includes("override") ? "override" : "file" };
}

export class MakefileReader {
  readonly variables: MakeVariables;
  readonly rules: Rule[] = [];
  /** Assignments that hold only for the targets that match a pattern, and for what they need. */
  readonly specific: { pattern: string; assignment: Assignment }[] = [];
  readonly searchPaths: { pattern: string; folders: string[] }[] = [];
  readonly exported = new Set<string>();
  /** The marks of skipped parts that could have assigned to anything. */
  doubts = "";
  private readonly absentIncludes: { name: string; place: BuildPlace; optional: boolean }[] = [];

  constructor(
    private readonly shell: Shell,
    read: Set<string>,
  ) {
    this.variables = new MakeVariables(shell, read, (text) => this.readLines(text, shell.place));
  }

  readMain(source: SourceText): void {
    this.read(source);
    for (const { name, place, optional } of this.absentIncludes) {
      const isMade = this.rules.some((rule) => rule.targets.includes(name));
      const cause = isMade ? `${name} is made by the build, which is not run` : `${name} was not found`;
      if (isMade || !optional) this.doubts += this.shell.skips.text(place, cause);
    }
  }

  private read(source: SourceText): void {
    this.shell.budget.spendOnFile(source.text);
    const value = path.relative(this.shell.folder, source.path).replaceAll("\\", "/");
    this.variables.set("MAKEFILE_LIST", `${this.variables.peek("MAKEFILE_LIST")} ${value}`.trim(), "file");
    this.readLines(source.text, { source });
  }

  /** `origin` has offsets if the text is not the file's own. */
  private readLines(text: string, origin: Partial<BuildPlace> & { source: SourceText }): void {
    const conditionals: Conditional[] = [];
    let recipe: Line[] | undefined;
    let definition: { head: string; lines: string[]; depth: number } | undefined;
    for (const { 0: whole, index } of text.matchAll(LOGICAL_LINE)) {
      this.shell.budget.spend(1);
      const place = (this.shell.place = { start: index, end: index + whole.length, ...origin });
      const typed = whole.replace(/\\(?:\r\n?|\n)[ \t]*/g, " ");
      const isRecipe = recipe !== undefined && typed.startsWith(this.variables.peek(".RECIPEPREFIX")[0] ?? "\t");
      const line = typed
        .split(/(?<!\\)#/, 1)[0]
        .replaceAll("\\#", "#")
        .trimStart();
      const keyword = isRecipe ? "" : (/^[-\w]+(?=\s*\(|\s+(?![:+?!]*=)|\s*$)/.exec(line.replace(MODIFIERS, ""))?.[0] ?? "");
      const isActive = conditionals.at(-1)?.active !== false;
      const doubted = conditionals.findLast(({ doubt }) => doubt !== "");
      if (definition) {
        definition.depth += Number(keyword === "define") - Number(keyword === "endef");
        if (definition.depth > 0) definition.lines.push(typed);
        else {
          const head = definition.head.replace(/define\s+/, "").trim();
          const assignment = parseAssignment(head.endsWith("=") ? head : `${head}=`);
          if (isActive && assignment) this.assign({ ...assignment, value: definition.lines.join("\n") });
          definition = undefined;
        }
      } else if (keyword === "define") definition = { head: line, lines: [], depth: 1 };
      else if (/^(?:ifn?(?:eq|def)|else|endif)$/.test(keyword)) this.branch(keyword, line.trimEnd(), conditionals);
      else if (isRecipe) {
        if (isActive) recipe?.push({ ...place, text: `${typed.slice(1)} ${doubted?.doubt ?? ""}` });
      } else if (line.trim() !== "") {
        const assignment = parseAssignment(line);
        if (doubted && assignment && couldChangeFlags(assignment.value)) doubted.assigned.add(this.variables.expand(assignment.name));
        else if (doubted && keyword.endsWith("include")) this.doubts += doubted.doubt;
        if (!isActive) continue;
        if (keyword === "export" || /^export\s/.test(line))
          for (const name of words(this.variables.expand(assignment?.name ?? line.slice(6))).concat(line.trim() === "export" ? "%" : []))
            this.exported.add(name);
        if (assignment) this.assign(assignment);
        recipe = assignment || this.directive(keyword, line.trimEnd()) ? undefined : this.rule(line, place);
      }
    }
  }

  private assign(assignment: Assignment): void {
    const name = this.variables.expand(assignment.name);
    this.variables.assign({ ...assignment, name });
  }

  private branch(keyword: string, line: string, conditionals: Conditional[]): void {
    if (keyword.startsWith("if"))
      conditionals.push({ active: false, settled: conditionals.at(-1)?.active === false, doubt: "", assigned: new Set() });
    const current = conditionals.at(-1);
    if (!current) return;
    if (keyword === "endif") {
      for (const name of current.assigned) this.variables.doubt(name, current.doubt);
      conditionals.pop();
      return;
    }
    current.active = !current.settled && (line === "else" || this.holds(line.replace(/^else\s+/, ""), current));
    current.settled ||= current.active;
  }

  private holds(line: string, conditional: Conditional): boolean {
    const { variables } = this;
    const { skips } = this.shell;
    const [, negated, test, operands = ""] = /^if(n?)(eq|def)\s*(.*)$/.exec(line) ?? [];
    const [first = "", second = ""] = operands.startsWith("(") ? operandsOf(operands.slice(1, -1), 2) : splitCommand(operands, false);
    const tested =
      test === "def"
        ? [variables.unexpanded(variables.expand(operands).trim()), ""]
        : [variables.expand(first.trimEnd()), variables.expand(second.trimStart())];
    conditional.doubt ||= skips.choiceOn(tested.join(""));
    return (skips.plain(tested[0]) === skips.plain(tested[1])) === ((test === "eq") === (negated !== "n"));
  }

  /** False if the line is none. */
  private directive(keyword: string, line: string): boolean {
    if (!/^(?:[-s]?include|vpath|undefine|export|unexport)$/.test(keyword) && !/^export\s/.test(line)) return false;
    const operands = words(this.variables.expand(line.slice(line.indexOf(keyword) + keyword.length)));
    if (keyword === "vpath") this.searchPaths.push({ pattern: operands[0] ?? "", folders: operands.slice(1).join(":").split(":") });
    else if (keyword === "undefine") for (const name of operands) this.variables.undefine(name);
    else if (keyword.endsWith("include")) this.include(operands, keyword !== "include");
    return true;
  }

  private include(names: string[], optional: boolean): void {
    const { shell } = this;
    const { place } = shell;
    // Files of dependences, which the compiler writes, hold no flags.
    for (const name of expandWildcards(shell, names).filter((each) => !/\.(?:d|deps?)$|depend$/.test(each))) {
      const result = shell.store.read(resolveFrom(shell.folder, shell.skips.plain(name)));
      if (result.kind === "file") shell.budget.nested(() => this.read(result.source));
      else this.absentIncludes.push({ name: targetName(shell.skips.plain(name)), place, optional });
    }
  }

  /** Gives the list that its recipe's lines join. */
  private rule(line: string, place: BuildPlace): Line[] | undefined {
    const { variables } = this;
    const names = (text: string): string[] => expandWildcards(this.shell, words(text)).map(targetName);
    const colon = endOfOperand(line, 0, ":");
    const semicolon = endOfOperand(line, colon, ";");
    const assignment = parseAssignment(line.slice(colon + 1, semicolon).trimStart());
    if (assignment) {
      if (/^\s*export\s/.test(line.slice(colon + 1))) this.exported.add(variables.expand(assignment.name));
      const value = assignment.value + line.slice(semicolon);
      const expanded = assignment.operator === ":" ? variables.expand(value).replaceAll("$", "$$$$") : value;
      for (const pattern of names(variables.expand(line.slice(0, colon))))
        this.specific.push({ pattern, assignment: { ...assignment, name: variables.expand(assignment.name), value: expanded } });
      return undefined;
    }
    const parts = variables.expand(line.slice(0, semicolon)).split(/&?:+(?![\\/]\S)/);
    if (parts.length < 2) return undefined;
    const [prerequisites, orderOnly = []] = parts[parts.length - 1].split("|").map(names);
    const recipe: Line[] = semicolon < line.length ? [{ ...place, text: line.slice(semicolon + 1) }] : [];
    const targets = names(this.shell.skips.plain(parts[0]));
    if (targets.includes(".EXPORT_ALL_VARIABLES")) this.exported.add("%");
    const [, from, to = ""] = /^(\.(?:cpp|cc|cxx|C))(\.\w+)?$/.exec(targets.join(" ")) ?? [];
    if (from !== undefined) this.rules.push({ targets: [`%${to}`], prerequisites: [`%${from}`], orderOnly, recipe });
    else if (parts.length === 2) this.rules.push({ targets, prerequisites, orderOnly, recipe });
    else {
      // `objects: %.o: %.cpp`
      for (const target of targets) {
        const stem = matchStem(targetName(parts[1].trim()), target) ?? "";
        this.rules.push({ targets: [target], prerequisites: prerequisites.map((name) => withStem(name, stem)), orderOnly, recipe, stem });
      }
    }
    return recipe;
  }
}
