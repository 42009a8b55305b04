import path from "node:path";
import { groupBy } from "../../base/collections";
import type { UnitFlags } from "../../preprocess/unit";
import type { Contents } from "../build/command-graph";
import { macroName, readCommandLine, splitCommand } from "../build/command-line";
import type { BuildTarget } from "../build/model";
import { isSourceFile, resolveFrom } from "../files/paths";
import { findIgnoringCase } from "../files/tree";
import { problemAt } from "../problems";
import { isTrue } from "./condition";
import { evaluateList } from "./generator-expressions";
import { type CMakeTarget, Properties, type State } from "./state";

/** CMake sorts a target's definitions, so of two for one macro the later in the alphabet wins. */
function definitionFlags(definitions: readonly string[]): string[] {
  const byName = groupBy(definitions, macroName);
  return [...byName.values()].flatMap((values) => values.sort().map((definition) => `-D${definition}`));
}

/** Works out what each target compiles, and with which flags, once the whole project has been read. */
export class TargetResolver {
  private readonly contents = new Map<CMakeTarget, Contents>();
  private readonly consumed: string[] = [];

  constructor(private readonly state: State) {}

  resolve(into: BuildTarget[]): void {
    const targets = [...new Set(this.state.targets.values())];
    const linkedByOthers = new Set(targets.flatMap((target) => this.libraries(target, true)));
    for (const target of targets) {
      if (target.kind === "interface" || (target.kind === "library" && linkedByOthers.has(target))) continue;
      const parts = [target, ...this.libraries(target, true)]
        .filter(({ kind }) => kind !== "interface")
        .map((part) => this.contentsOf(part));
      const units = parts.flatMap((part) => part.units);
      if (units.length === 0) continue;
      into.push({ name: target.name, units, options: parts[0].options, linked: true, problems: parts.flatMap((part) => part.problems) });
    }
    for (const product of this.state.customCommands.products(this.consumed)) into.push(product);
  }

  /** The libraries that `target` links. Those that they link privately give code but no flags. */
  private libraries(target: CMakeTarget, withPrivate: boolean): CMakeTarget[] {
    const found = new Set([target]);
    for (const current of found) {
      const linked = (property: string): string[] => {
        const items = current.properties.list(property).filter((item) => withPrivate || !item.startsWith("$<LINK_ONLY:"));
        this.state.budget.spend(0.25);
        return evaluateList(this.state, current, items);
      };
      const names = current === target || withPrivate ? linked("LINK_LIBRARIES") : [];
      const objects = withPrivate
        ? (current.properties
            .list("SOURCES")
            .join(";")
            .match(/(?<=\$<TARGET_OBJECTS:)[^>]+/g) ?? [])
        : [];
      for (const name of [...names, ...objects, ...(current === target ? [] : linked("INTERFACE_LINK_LIBRARIES"))]) {
        const library = this.state.targets.get(this.state.skips.plain(name));
        if (library && library.kind !== "executable") found.add(library);
      }
    }
    return [...found].slice(1);
  }

  private property(target: CMakeTarget, name: string): string[] {
    this.state.budget.spend(0.25);
    return evaluateList(this.state, target, target.properties.list(name));
  }

  private contentsOf(target: CMakeTarget): Contents {
    let contents = this.contents.get(target);
    if (!contents) this.contents.set(target, (contents = this.compile(target)));
    return contents;
  }

  private compile(target: CMakeTarget): Contents {
    const { state } = this;
    const { source, binary, variables } = target.directory;
    const libraries = this.libraries(target, false);
    const inherited = (name: string): string[] => [
      ...this.property(target, name),
      ...libraries.flatMap((library) => this.property(library, `INTERFACE_${name}`)),
    ];
    const variable = (name: string): string => variables.get(name) ?? state.cache.get(name) ?? "";
    const own = (properties: Properties, name: string): string[] => evaluateList(state, target, properties.list(name));
    const configuration = variable("CMAKE_BUILD_TYPE").toUpperCase();
    const features = inherited("COMPILE_FEATURES").map((feature) => Number(/^cxx_std_([12]\d)/.exec(feature)?.[1] ?? 0));
    const chosen = Number(this.property(target, "CXX_STANDARD")[0] ?? 0);
    // A feature only raises the standard, from the compiler's own if none is chosen.
    const standard = features.some((year) => year > (chosen || 17)) ? Math.max(...features) : chosen;
    const flagsOf = (list: (name: string) => string[]): string[] => {
      const older = list("DEFINITIONS").flatMap((item) => (/^-D\w+=/.test(item) ? [item] : splitCommand(item)));
      const isDefinition = (word: string): boolean => /^[-/]D\w/.test(word);
      const definitions = [
        ...own(target.directory.properties, "COMPILE_DEFINITIONS"),
        ...list("COMPILE_DEFINITIONS"),
        ...older.filter(isDefinition),
      ];
      // In the order of CMake's own command: definitions, include folders, then the other flags.
      return [
        ...definitionFlags(definitions.map((definition) => definition.replace(/^[-/]D/, ""))),
        ...(isTrue(variable("CMAKE_INCLUDE_CURRENT_DIR")) ? [`-I${binary}`, `-I${source}`] : []),
        ...list("INCLUDE_DIRECTORIES").map((folder) => `-I${resolveFrom(source, folder)}`),
        ...splitCommand(variable("CMAKE_CXX_COMPILE_OBJECT")).filter((word) => /^-[DU]\w/.test(word)),
        ...splitCommand(`${variable("CMAKE_CXX_FLAGS")} ${variable(`CMAKE_CXX_FLAGS_${state.skips.plain(configuration)}`)}`),
        ...older.filter((word) => !isDefinition(word)),
        ...splitCommand(list("COMPILE_FLAGS").join(" ")),
        // The vendor's files put several flags in one item.
        ...[...new Set(list("COMPILE_OPTIONS"))].flatMap((option) =>
          /^SHELL:|\s-/.test(option) ? splitCommand(option.replace(/^SHELL:/, "")) : [option],
        ),
        ...(standard > 0 ? [`-std=c++${standard}`] : []),
        ...list("PRECOMPILE_HEADERS").flatMap((header) => (/^[<"]/.test(header) ? [] : ["-include", resolveFrom(source, header)])),
        ...state.doubts,
      ];
    };
    const words = flagsOf(inherited);
    const linkOptions = ["LINK_FLAGS", "LINK_OPTIONS", "LINK_LIBRARIES"].flatMap(inherited);
    const names = inherited("SOURCES").map((name) => state.skips.plain(name));
    const objects = [...names, ...linkOptions].map((name) => resolveFrom(binary, name));
    for (const object of objects) this.consumed.push(object);
    const custom = state.customCommands.contentsOf(objects);
    const options = [...words, ...linkOptions, ...custom.options].map((word) => state.skips.plain(word));
    const contents: Contents = { units: custom.units, options, problems: custom.problems };
    const read = (given: readonly string[]): Omit<UnitFlags, "path"> => {
      const settled = state.skips.settle(given);
      contents.problems.push(...settled.problems);
      return readCommandLine(settled.words, state.store, (name) => resolveFrom(binary, name)).flags;
    };
    const shared = read(words);
    for (const name of names.filter(isSourceFile)) {
      const file = findIgnoringCase(state.store, resolveFrom(source, name)) ?? findIgnoringCase(state.store, resolveFrom(binary, name));
      const properties = state.sourceProperties.get(file ?? "") ?? new Properties();
      state.budget.spend(properties.size > 0 ? words.length : 1);
      if (file === undefined) {
        const { source: listFile, start } = target.declaration;
        const fault = `the source file ${name} does not exist, so the design is read without it.`;
        if (contents.problems.length < 10)
          contents.problems.push(problemAt(listFile, start, start + target.declaration.name.length, fault, true));
      } else if (!isTrue(properties.list("HEADER_FILE_ONLY")[0])) {
        contents.units.push({
          path: path.resolve(file),
          ...(properties.size > 0 ? read(flagsOf((each) => [...inherited(each), ...own(properties, each)])) : shared),
        });
      }
    }
    return contents;
  }
}
