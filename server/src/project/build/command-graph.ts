import path from "node:path";
import { isSourceFile, resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { type CommandLine, readCommandLine } from "./command-line";
import type { BuildTarget } from "./model";
import type { BuildProblem, Skips } from "./skips";

export type Contents = Pick<BuildTarget, "units" | "options"> & { problems: BuildProblem[] };

/** The commands of a build that is written out as compiler calls, joined by what each makes and the next one takes. */
export class CommandGraph {
  private readonly commands: { line: CommandLine; problems: BuildProblem[] }[] = [];
  private readonly makers = new Map<string, number>();

  constructor(
    private readonly store: FileStore,
    private readonly skips: Skips,
  ) {}

  add(marked: readonly string[], folder: string): void {
    const { words, problems } = this.skips.settle(marked);
    const line = readCommandLine(words, this.store, (name) => resolveFrom(folder, name));
    if (line.compileOnly && line.output === undefined && line.sources.length > 1) {
      for (const source of words.filter(isSourceFile))
        this.add([...marked.filter((word) => !isSourceFile(this.skips.plain(word))), source], folder);
      return;
    }
    // Such a call only lists headers or preprocesses.
    if (words.some((word) => /^-(?:MM?|E)$/.test(word))) return;
    if (line.compileOnly && line.sources.length === 1) line.output ??= path.join(folder, `${path.parse(line.sources[0]).name}.o`);
    if (line.output === undefined && line.sources.length === 0) return;
    if (line.output !== undefined) this.makers.set(line.output, this.commands.length);
    this.commands.push({ line, problems: line.sources.length > 0 ? problems : [] });
  }

  /** The units and options that go into these files, as far as commands make them. */
  contentsOf(files: readonly string[]): Contents {
    return this.gather(files.flatMap((file) => this.makers.get(file) ?? []));
  }

  /** What the commands make in the end, leaving out `consumed`, which something else takes. */
  products(consumed: readonly string[] = []): BuildTarget[] {
    const inputs = new Set([...consumed, ...this.commands.flatMap(({ line }) => line.inputs)]);
    return this.commands.flatMap(({ line }, index) => {
      if (line.output !== undefined && inputs.has(line.output)) return [];
      const contents = this.gather([index]);
      // Objects that no known command makes hold units of their own.
      const linked = !line.compileOnly && line.inputs.every((input) => this.makers.has(input) || !/\.o(?:bj)?$/.test(input));
      return contents.units.length > 0 ? [{ name: path.basename(line.output ?? line.sources[0]), ...contents, linked }] : [];
    });
  }

  private gather(starts: readonly number[]): Contents {
    const reached = new Set(starts);
    for (const index of reached) for (const input of this.commands[index].line.inputs) reached.add(this.makers.get(input) ?? index);
    const commands = [...reached].map((index) => this.commands[index]);
    return {
      units: commands.flatMap(({ line }) => line.sources.map((source) => ({ path: source, ...line.flags }))),
      options: commands.flatMap(({ line }) => line.words.filter((word) => word.startsWith("-"))),
      problems: commands.flatMap(({ line, problems }) => [...problems, ...line.problems]),
    };
  }
}
