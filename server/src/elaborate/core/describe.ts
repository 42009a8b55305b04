// Spells types and names as the user would.
import { flatMapped } from "../../base/collections";
import { inLibrary } from "../../base/span";
import type { Expression } from "../../ir/code";
import { rootOf } from "../../ir/walk";
import type { Name } from "../../syntax/ast";
import type { Argument, ClassType, Definition, FunctionInstance, Mention, ValueArgument } from "./model";
import { flatten } from "./types";

const MOST_ARGUMENTS = 12;
const MOST_DEPTH = 6;

export function spell(name: Name): string {
  return name.parts.length === 1 ? name.parts[0].id : name.parts.map((part) => part.id).join("::");
}

export function describeArguments(items: readonly Argument[], depth = 0): string {
  const flat = flatMapped(items, (item) => (item.kind === "pack" ? item.items : [item]));
  const shown = depth > MOST_DEPTH ? [] : flat.slice(0, MOST_ARGUMENTS).map((item) => describe(item, depth + 1));
  return `<${[...shown, ...(shown.length < flat.length ? ["..."] : [])].join(", ")}>`;
}

/** How many arguments were written, if that can be counted. */
export function spelledCount(mention: Mention | undefined): number | undefined {
  return mention?.arguments.some((item) => item.expand) ? undefined : mention?.arguments.length;
}

function describeClass(type: ClassType, depth: number): string {
  if (type.closure) return "lambda";
  const owner = type.outer.class ? `${describeClass(type.outer.class, depth + 1)}::` : "";
  const name = type.name.startsWith("(") ? (type.alias ?? "struct") : type.name;
  if (!type.template) return owner + name;
  type.areArgumentsRead = true;
  // The prelude's default arguments are not what the user wrote.
  const written = inLibrary(type.span) ? spelledCount(type.mention) : undefined;
  return owner + name + describeArguments(flatten(type.arguments).slice(0, written), depth);
}

function describeConstant(value: Expression): string {
  if (value.kind === "function") return value.function.name;
  if (value.kind === "string") return JSON.stringify(value.value);
  const root = value.kind === "address" ? rootOf(value.place) : undefined;
  if (root?.kind === "variable") return root.variable.name;
  if (value.kind !== "aggregate") return value.kind === "constant" ? String(value.value) : "{}";
  const { type, elements } = value;
  const isText = type.kind === "array" && type.element.kind === "int" && type.element.bits === 8;
  if (isText)
    return JSON.stringify(
      new TextDecoder().decode(Uint8Array.from(elements, (element) => Number(describeConstant(element))).filter(Boolean)),
    );
  return elements.length === 1 ? describeConstant(elements[0]) : `{${elements.slice(0, MOST_ARGUMENTS).map(describeConstant).join(", ")}}`;
}

function describeValue({ type, value, function: instance }: ValueArgument): string {
  if (instance) return describeFunction(instance);
  if (value.kind !== "constant") return describeConstant(value);
  if (type.kind === "int" && type.name === "bool") return String(value.value !== 0n);
  return (type.kind === "enum" ? enumeratorName(type.scope.names, value.value) : undefined) ?? String(value.value);
}

export function enumeratorName(names: ClassType["outer"]["names"], value: bigint | number): string | undefined {
  for (const [name, [entity]] of names) {
    const argument = entity.kind === "argument" ? entity.argument : undefined;
    if (argument?.kind === "value" && argument.value.kind === "constant" && argument.value.value === value) return name;
  }
  return undefined;
}

const QUALIFIER_WORDS = ["", "const", "volatile", "const volatile"];

export function describe(argument: Argument, depth = 0): string {
  switch (argument.kind) {
    case "int":
    case "float":
    case "enum":
    case "template":
      return argument.name;
    case "unknown":
      return argument.name || "?";
    case "class":
      return describeClass(argument, depth);
    case "const":
      return `${QUALIFIER_WORDS[argument.qualifiers]} ${describe(argument.target, depth)}`;
    case "pointer":
      return `${describe(argument.target, depth)}*`;
    case "reference":
      return `${describe(argument.target, depth)}${argument.rvalue ? "&&" : "&"}`;
    case "array":
      return describe(argument.element, depth).replace(
        /(\[\d*\])*$/,
        (inner) => `[${typeof argument.length === "number" ? argument.length : ""}]${inner}`,
      );
    case "function":
      return `${describe(argument.result, depth)}(${argument.parameters.map((type) => describe(type, depth + 1)).join(", ")})${argument.noexcept ? " noexcept" : ""}`;
    case "value":
      return describeValue(argument);
    case "pack":
      return describeArguments(argument.items, depth).slice(1, -1);
    case "void":
      return "void";
    case "nullptr":
      return "nullptr_t";
    default:
      return "auto";
  }
}

/** The function that holds a lambda, through any lambdas in between. */
export function namedFunction(definition: Definition | undefined): string | undefined {
  const closure = definition?.instance.entity.owner?.closure;
  return closure ? namedFunction(closure.frame.definition) : definition?.routine.name;
}

export function describeFunction({ entity, arguments: items }: FunctionInstance): string {
  const templateArguments = items.length > 0 ? describeArguments(items) : "";
  if (entity.owner?.closure) return `lambda${templateArguments}`;
  return `${entity.owner ? `${describe(entity.owner)}::` : ""}${entity.declaration.name.parts.at(-1)?.id}${templateArguments}`;
}
