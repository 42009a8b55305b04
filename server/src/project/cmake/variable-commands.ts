import { splitCommand } from "../build/command-line";
import { calculate } from "../build/shell";
import { evaluateCondition } from "./condition";
import type { Command } from "./parser";
import { byKeyword, type CommandHandler, splitList, type State } from "./state";

function set(state: State, [name, ...values]: string[]): void {
  if (name?.startsWith("ENV{")) return void state.environment.set(name.slice(4, -1), values[0] ?? "");
  const cacheAt = values.lastIndexOf("CACHE");
  if (cacheAt >= 0 && cacheAt >= values.length - 4) {
    const overrides = values.at(-1) === "FORCE" || values[cacheAt + 1] === "INTERNAL";
    if (overrides || !state.cache.has(name)) state.cache.set(name, values.slice(0, cacheAt).join(";"));
    if (overrides) state.variables.delete(name);
    return;
  }
  const inParent = values.at(-1) === "PARENT_SCOPE";
  const scope = state.scopes.at(inParent ? -2 : -1);
  if (values.length === Number(inParent)) scope?.delete(name);
  else scope?.set(name, (inParent ? values.slice(0, -1) : values).join(";"));
}

function unset(state: State, [name, where]: string[]): void {
  (where === "CACHE" ? state.cache : state.scopes.at(where === "PARENT_SCOPE" ? -2 : -1))?.delete(name);
}

function option(state: State, [name, , value = "OFF"]: string[]): void {
  if (state.get(name) === undefined) state.cache.set(name, value);
}

function dependentOption(state: State, [name, help, value, conditions = "", otherwise = ""]: string[]): void {
  const results = splitList(conditions).map((condition) =>
    evaluateCondition(
      state,
      (condition.match(/"[^"]*"|[()]|[^\s()]+/g) ?? []).map((text) =>
        text.startsWith('"') ? { text: text.slice(1, -1), quoting: "quotes" } : { text, quoting: "none" },
      ),
    ),
  );
  if (results.every(({ holds }) => holds)) option(state, [name, help, value]);
  else state.set(name, otherwise);
  const doubt = results.map((result) => result.doubt).join("");
  if (doubt) state.set(name, state.get(name) + doubt);
}

function replacePattern(state: State, pattern: string, replacement: string, texts: string[]): string[] {
  state.budget.spend((texts.join().length * replacement.length) / 32);
  const template = replacement.replace(/\\(\d)|\$/g, (_, group?: string) =>
    group === undefined ? "$$" : group === "0" ? "$&" : `$0${group}`,
  );
  return state.withPattern(pattern, "g", (expression) => texts.map((text) => text.replace(expression, template)));
}

function list(state: State, [action, name, ...rest]: string[], command: Command): void {
  const items = state.list(name);
  const [first = "", second = "", third = ""] = rest;
  const result = rest.at(-1);
  const index = (text: string): number => (Number(text) < 0 ? items.length : 0) + Number(text);
  const without = (unwanted: Set<string | number>): string[] => items.filter((item, at) => !unwanted.has(item) && !unwanted.has(at));
  switch (action) {
    case "APPEND":
      return state.set(name, [...items, ...rest]);
    case "PREPEND":
      return state.set(name, [...rest, ...items]);
    case "INSERT":
      return state.set(name, [...items.slice(0, index(first)), ...rest.slice(1), ...items.slice(index(first))]);
    case "REMOVE_ITEM":
      return state.set(name, without(new Set(rest)));
    case "REMOVE_AT":
      return state.set(name, without(new Set(rest.map(index))));
    case "REMOVE_DUPLICATES":
      return state.set(name, [...new Set(items)]);
    case "REVERSE":
      return state.set(name, items.reverse());
    case "SORT":
      return state.set(name, items.sort());
    case "LENGTH":
      return state.set(result, items.length);
    case "GET":
      return state.set(
        result,
        rest.slice(0, -1).map((at) => items[index(at)] ?? "NOTFOUND"),
      );
    case "FIND":
      return state.set(result, items.indexOf(first));
    case "SUBLIST":
      return state.set(result, items.slice(Number(first), second === "-1" ? undefined : Number(first) + Number(second)));
    case "JOIN":
      state.budget.spend((items.length * first.length) / 32);
      return state.set(result, items.join(first));
    case "POP_BACK":
    case "POP_FRONT":
      for (const variable of rest.length > 0 ? rest : [undefined])
        state.set(variable, (action === "POP_BACK" ? items.pop() : items.shift()) ?? "");
      return state.set(name, items);
    case "FILTER":
      return state.set(
        name,
        state.withPattern(third, "", (pattern) => items.filter((item) => pattern.test(item) === (first === "INCLUDE"))),
      );
    case "TRANSFORM": {
      const selects = rest.some((word) => /^(?:AT|FOR|REGEX)$/.test(word));
      const doubt = selects ? [state.skip(command, "the selector of `list(TRANSFORM)` is not understood")] : [];
      return state.set(rest.at(-2) === "OUTPUT_VARIABLE" ? result : name, [...transform(state, items, first, second, third), ...doubt]);
    }
  }
}

function transform(state: State, items: string[], action: string, first = "", second = ""): string[] {
  state.budget.spend((items.length * first.length) / 32);
  switch (action) {
    case "APPEND":
      return items.map((item) => item + first);
    case "PREPEND":
      return items.map((item) => first + item);
    case "TOLOWER":
      return items.map((item) => item.toLowerCase());
    case "TOUPPER":
      return items.map((item) => item.toUpperCase());
    case "STRIP":
      return items.map((item) => item.trim());
    case "REPLACE":
      return replacePattern(state, first, second, items);
    default:
      return items;
  }
}

function string(state: State, [action, ...rest]: string[], command: Command): void {
  const [first = "", second = "", third = "", fourth = ""] = rest;
  const from = (index: number): string => rest.slice(index).join("");
  switch (action) {
    case "APPEND":
      return state.set(first, (state.get(first) ?? "") + from(1));
    case "PREPEND":
      return state.set(first, from(1) + (state.get(first) ?? ""));
    case "CONCAT":
      return state.set(first, from(1));
    case "TOLOWER":
    case "TOUPPER":
    case "STRIP":
      return state.set(second, transform(state, [first], action));
    case "LENGTH":
      return state.set(second, first.length);
    case "SUBSTRING":
      return state.set(fourth, first.slice(Number(second), third === "-1" ? undefined : Number(second) + Number(third)));
    case "FIND":
      return state.set(third, fourth === "REVERSE" ? first.lastIndexOf(second) : first.indexOf(second));
    case "COMPARE":
      return state.set(
        fourth,
        Number({ EQUAL: second === third, NOTEQUAL: second !== third, LESS: second < third, GREATER: second > third }[first] === true),
      );
    case "MAKE_C_IDENTIFIER":
      return state.set(second, first.replace(/\W|^(?=\d)/g, "_"));
    case "JOIN":
      state.budget.spend((rest.length * first.length) / 32);
      return state.set(second, rest.slice(2).join(first));
    case "REPLACE":
      state.budget.spend((from(3).length * second.length) / 256);
      return state.set(third, first === "" ? from(3) : from(3).split(first).join(second));
    case "REGEX":
      if (first === "MATCH") return state.set(third, state.match(second, from(3)) ?? "");
      if (first === "MATCHALL")
        return state.set(
          third,
          state.withPattern(second, "g", (pattern) => from(3).match(pattern) ?? []),
        );
      return state.set(fourth, replacePattern(state, second, third, [from(4)]));
    case "REPEAT":
      state.budget.spend((first.length * Math.max(0, Number(second) || 0)) / 32);
      return state.set(third, first.repeat(Math.max(0, Number(second) || 0)));
    case "CONFIGURE":
      return state.set(second, state.expand(first.replace(/@(\w+)@/g, "$${$1}")));
    default:
      return state.set(
        /^(?:JSON|TIMESTAMP|UUID|MD5|SHA.*)$/.test(action) ? first : rest.at(-1),
        state.skip(command, `\`string(${action})\` is not understood`),
      );
  }
}

function math(state: State, [, name, expression = ""]: string[], command: Command): void {
  const value = (calculate(state.skips.plain(expression)) ?? "") + state.skips.marksIn(expression);
  state.set(name, value || state.skip(command, "this arithmetic is not understood"));
}

/** What is computed from unknown text is unknown, even where its mark is cut away. */
function keepingMarks(handler: CommandHandler): CommandHandler {
  return (state, words, command) => {
    const marks = state.skips.marksIn(words.map((word) => word + (state.peek(word) ?? "")).join(""));
    const before = marks ? words.map((word) => state.peek(word)) : [];
    handler(state, words, command);
    before.forEach((earlier, index) => {
      const value = state.peek(words[index]);
      if (value !== undefined && value !== earlier && !state.skips.marksIn(value)) state.set(words[index], value + marks);
    });
  };
}

function parseArguments(state: State, words: string[]): void {
  const isIndexed = words[0] === "PARSE_ARGV";
  const [prefix, flags = "", singles = "", lists = "", ...given] = isIndexed ? words.slice(2) : words;
  const keywords = [flags, singles, lists].map(splitList);
  const operands = isIndexed ? state.list("ARGV").slice(Number(words[1])) : given.flatMap(splitList);
  state.budget.spend((operands.length * keywords.flat().length) / 32);
  const groups = byKeyword(operands, keywords.flat());
  const unparsed = [groups.list("")];
  for (const [kind, names] of keywords.entries()) {
    for (const name of names) {
      const values = groups.list(name);
      const taken = kind === 2 ? values : values.slice(0, kind);
      unparsed.push(values.slice(taken.length));
      set(state, [`${prefix}_${name}`, ...(kind === 0 ? [groups.has(name) ? "TRUE" : "FALSE"] : taken)]);
    }
  }
  set(state, [`${prefix}_UNPARSED_ARGUMENTS`, ...unparsed.flat()]);
}

function separateArguments(state: State, [name, mode, ...rest]: string[]): void {
  state.set(name, splitCommand(mode === undefined ? (state.get(name) ?? "") : (rest.at(-1) ?? ""), mode === "WINDOWS_COMMAND"));
}

export const VARIABLE_COMMANDS: Record<string, CommandHandler> = {
  set,
  unset,
  option,
  list: keepingMarks(list),
  string: keepingMarks(string),
  math,
  cmake_parse_arguments: parseArguments,
  separate_arguments: separateArguments,
  cmake_dependent_option: dependentOption,
};
