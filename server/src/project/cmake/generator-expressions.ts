import { compareVersions, isTrue } from "./condition";
import { type CMakeTarget, splitList, type State } from "./state";

/** Replaces each `$<...>` in a list. One that is not understood gives a mark of `Skips`. */
export function evaluateList(state: State, target: CMakeTarget, items: readonly string[]): string[] {
  const text = state.budget.spendOn(items.join(";"));
  if (!text.includes("$<")) return [...items];
  const open: string[] = [];
  let result = "";
  for (const [part] of text.matchAll(/\$<|>|[^$>]+|\$/g)) {
    if (part === "$<") {
      open.push(result);
      result = "";
    } else if (part === ">" && open.length > 0) {
      const value = state.budget.spendOn(evaluate(state, target, result));
      result = open.pop() + value + (state.skips.marksIn(value) ? "" : state.skips.choiceOn(result));
    } else {
      result += part;
    }
  }
  return splitList(open[0] ?? result).filter((item) => item !== "");
}

function evaluate(state: State, target: CMakeTarget, expression: string): string {
  const [marked] = expression.split(":", 1);
  const name = state.skips.plain(marked);
  const content = expression.slice(marked.length + 1);
  const operands = content.split(",");
  const truth = (holds: boolean): string => (holds ? "1" : "0");
  const isOrGives = (value: string): string =>
    content ? truth(operands.some((each) => each.toLowerCase() === value.toLowerCase())) : value;
  switch (name) {
    case "1":
    case "BUILD_INTERFACE":
    case "BUILD_LOCAL_INTERFACE":
    case "LINK_ONLY":
    case "COMPILE_ONLY":
    case "GENEX_EVAL":
    case "TARGET_NAME":
      return content;
    case "0":
    case "INSTALL_INTERFACE":
    case "TARGET_OBJECTS":
    case "TARGET_FILE":
    case "TARGET_FILE_DIR":
      return "";
    case "LOWER_CASE":
      return content.toLowerCase();
    case "UPPER_CASE":
      return content.toUpperCase();
    case "JOIN":
      return splitList(operands[0]).join(operands.slice(1).join());
    case "REMOVE_DUPLICATES":
      return [...new Set(splitList(content))].join(";");
    case "IN_LIST":
      return truth(splitList(operands[1] ?? "").includes(operands[0]));
    case "TARGET_NAME_IF_EXISTS":
      return state.targets.has(content) ? content : "";
    case "CXX_COMPILER_VERSION":
      return isOrGives(state.get("CMAKE_CXX_COMPILER_VERSION") ?? "");
    case "VERSION_LESS":
    case "VERSION_LESS_EQUAL":
    case "VERSION_EQUAL":
    case "VERSION_GREATER_EQUAL":
    case "VERSION_GREATER": {
      const order = compareVersions(operands[0], operands[1] ?? "");
      return truth(name.includes(order === 0 ? "EQUAL" : order < 0 ? "LESS" : "GREATER"));
    }
    case "ANGLE-R":
      return ">";
    case "BOOL":
      return truth(isTrue(content));
    case "NOT":
      return truth(content !== "1");
    case "AND":
      return truth(operands.every((operand) => operand === "1"));
    case "OR":
      return truth(operands.includes("1"));
    case "IF":
      return operands[operands[0] === "1" ? 1 : 2] ?? "";
    case "EQUAL":
    case "STREQUAL":
      return truth(operands[0] === operands[1]);
    case "TARGET_EXISTS":
      return truth(state.targets.has(content));
    case "CONFIG":
      return isOrGives(target.directory.variables.get("CMAKE_BUILD_TYPE") ?? state.get("CMAKE_BUILD_TYPE") ?? "");
    case "PLATFORM_ID":
      return isOrGives("Linux");
    case "C_COMPILER_ID":
    case "CXX_COMPILER_ID":
      return isOrGives("IntelLLVM");
    case "LINK_LANGUAGE":
    case "COMPILE_LANGUAGE":
      return isOrGives("CXX");
    case "COMPILE_LANG_AND_ID":
      return truth(operands[0] === "CXX" && operands.includes("IntelLLVM"));
    case "COMMA":
      return ",";
    case "SEMICOLON":
      return ";";
    case "TARGET_PROPERTY": {
      const owner = operands.length > 1 ? state.targets.get(operands[0]) : target;
      return owner
        ? state.budget.nested(() => evaluateList(state, owner, owner.properties.list(operands[operands.length - 1]))).join(";")
        : "";
    }
    default:
      return state.skip(target.declaration, `\`$<${name}>\` in the flags of ${target.name} is not understood`);
  }
}
