// Matches patterns against arguments, to find what their placeholders stand for.
import type { Context } from "../core/context";
import type { Argument, ClassType, CppType, FunctionType, Placeholder, CppValue } from "../core/model";
import {
  BOOL,
  decayed,
  flatten,
  integerArgument,
  isType,
  packOf,
  qualifiersOf,
  referenceTo,
  SIZE,
  unqualified,
  without,
  withoutConst,
} from "../core/types";

export type Bindings = Map<Placeholder, Argument>;

export function sameArgument(a: Argument, b: Argument): boolean {
  if (a === b) return true;
  if (a.kind === "value" && b.kind === "value")
    return a.value.kind === "constant" && b.value.kind === "constant" && a.value.value === b.value.value;
  if (a.kind === "expansion" && b.kind === "expansion") return a.pattern === b.pattern;
  return (
    a.kind === "pack" &&
    b.kind === "pack" &&
    a.items.length === b.items.length &&
    a.items.every((item, index) => sameArgument(item, b.items[index]))
  );
}

export function placeholdersIn(pattern: Argument, found: Placeholder[] = []): Placeholder[] {
  if (!pattern.dependent) return found;
  if (pattern.kind === "placeholder") found.push(pattern);
  else if ("target" in pattern) placeholdersIn(pattern.target, found);
  else if (pattern.kind === "expansion") placeholdersIn(pattern.pattern, found);
  else if (pattern.kind === "pattern") for (const part of [pattern.template, ...pattern.arguments]) placeholdersIn(part, found);
  else if (pattern.kind === "function") {
    for (const part of [pattern.result, ...pattern.parameters]) placeholdersIn(part, found);
    if (typeof pattern.noexcept === "object") found.push(pattern.noexcept);
  } else if (pattern.kind === "array") {
    placeholdersIn(pattern.element, found);
    if (typeof pattern.length === "object") found.push(pattern.length);
  }
  return found;
}

function bind(placeholder: Placeholder, argument: Argument, bindings: Bindings): boolean {
  const earlier = bindings.get(placeholder);
  if (earlier && earlier.kind !== "unknown") return argument.kind === "unknown" || sameArgument(earlier, argument);
  bindings.set(placeholder, argument);
  return true;
}

/** Matches one pattern against `count` things in turn, and gathers what its packs stand for. */
export function deduceEach(
  cx: Context,
  pattern: Argument,
  count: number,
  bindings: Bindings,
  match: (index: number, bindings: Bindings) => boolean,
): boolean {
  const packs = new Map(
    placeholdersIn(pattern)
      .filter(({ parameter }) => parameter?.pack)
      .map((pack): [Placeholder, Argument[]] => [pack, []]),
  );
  for (let index = 0; index < count; index++) {
    const own: Bindings = new Map();
    if (!match(index, own)) return false;
    for (const [placeholder, argument] of own) {
      const items = packs.get(placeholder);
      if (items) items.push(argument);
      else if (!bind(placeholder, argument, bindings)) return false;
    }
  }
  return [...packs].every(([pack, items]) => bind(pack, packOf(cx, items), bindings));
}

/** Arguments beyond the patterns are let through, since they may be defaults: the caller compares the outcome. */
export function deduceList(cx: Context, patterns: readonly Argument[], items: readonly Argument[], bindings: Bindings): boolean {
  for (let index = 0; index < patterns.length; index++) {
    const pattern = patterns[index];
    if (pattern.kind === "expansion") {
      const rest = items.slice(index);
      if (pattern.pattern.kind === "placeholder") return bind(pattern.pattern, packOf(cx, rest), bindings);
      return deduceEach(cx, pattern, rest.length, bindings, (at, own) => {
        const item = rest[at];
        return deduce(cx, pattern.pattern, item.kind === "expansion" ? item.pattern : item, own);
      });
    }
    const item = items[index];
    if (!item || item.kind === "expansion" || !deduce(cx, pattern, item, bindings)) return false;
  }
  return items[patterns.length]?.kind !== "expansion";
}

function memberKind(type: CppType): FunctionType["member"] {
  return type.kind === "function" ? type.member : undefined;
}

/** A call may drop `noexcept`. A specialisation may not, which its caller finds by comparing the outcome. */
function deduceNoexcept(cx: Context, { noexcept }: FunctionType, argument: FunctionType, bindings: Bindings): boolean {
  if (typeof noexcept !== "object") return !noexcept || argument.noexcept === true;
  const given = argument.noexcept ?? false;
  return bind(noexcept, typeof given === "object" ? given : integerArgument(cx, BOOL, given), bindings);
}

export function deduce(cx: Context, pattern: Argument, argument: Argument, bindings: Bindings): boolean {
  if (!pattern.dependent) return sameArgument(pattern, argument);
  switch (pattern.kind) {
    case "placeholder":
      return bind(pattern, argument, bindings);
    case "const":
      if (!isType(argument) || pattern.qualifiers & ~qualifiersOf(argument)) return false;
      return deduce(cx, pattern.target, without(cx, argument, pattern.qualifiers), bindings);
    case "pointer":
      if (argument.kind === "pointer" && memberKind(argument.target) !== memberKind(pattern.target)) return false;
      return argument.kind === "pointer" && deduce(cx, pattern.target, argument.target, bindings);
    case "reference":
      return argument.kind === "reference" && argument.rvalue === pattern.rvalue && deduce(cx, pattern.target, argument.target, bindings);
    case "array": {
      if (argument.kind !== "array" || !deduce(cx, pattern.element, argument.element, bindings)) return false;
      if (typeof pattern.length !== "object") return pattern.length === argument.length;
      const length = typeof argument.length === "number" ? integerArgument(cx, SIZE, argument.length) : argument.length;
      return length !== undefined && bind(pattern.length, length, bindings);
    }
    case "function":
      return (
        argument.kind === "function" &&
        deduceNoexcept(cx, pattern, argument, bindings) &&
        deduceList(cx, [pattern.result, ...pattern.parameters], [argument.result, ...argument.parameters], bindings)
      );
    case "pattern":
      // A plain class of the prelude that stands for an instance, as `ostream` does for `basic_ostream<char>`.
      if (argument === pattern.arguments[0] && pattern.template.kind === "template" && pattern.template.name === "__plain_instance")
        return deduce(cx, pattern.arguments[1], pattern.arguments[2], bindings);
      if ((argument.kind !== "class" && argument.kind !== "pattern") || !argument.template) return false;
      if (argument.kind === "class" && (pattern.template === argument.template || pattern.template.dependent))
        argument.areArgumentsRead = true;
      return (
        deduce(cx, pattern.template, argument.template, bindings) &&
        deduceList(cx, pattern.arguments, flatten(argument.arguments), bindings)
      );
    default:
      return true;
  }
}

function deduceFromBases(cx: Context, pattern: CppType, type: ClassType, bindings: Bindings): boolean {
  const trial = new Map(bindings);
  if (!deduce(cx, pattern, type, trial)) return cx.body(type)?.bases.some((base) => deduceFromBases(cx, pattern, base, bindings)) ?? false;
  for (const [placeholder, argument] of trial) bindings.set(placeholder, argument);
  return true;
}

/** What a pointer or reference refers to may gain `const`, or be taken as one of its bases. */
function deduceReferent(cx: Context, pattern: CppType, type: CppType, bindings: Bindings): boolean {
  if (!pattern.dependent) return true;
  if (type.kind === "unknown")
    return placeholdersIn(pattern).every((placeholder) => placeholder.parameter?.pack || bind(placeholder, type, bindings));
  const qualifiers = qualifiersOf(pattern);
  if (qualifiers) return deduceReferent(cx, withoutConst(cx, pattern), without(cx, type, qualifiers), bindings);
  const plain = unqualified(type);
  if (pattern.kind === "pattern" && plain.kind === "class") return deduceFromBases(cx, pattern, plain, bindings);
  if (pattern.kind === "pointer" && plain.kind === "pointer" && memberKind(pattern.target) === memberKind(plain.target))
    return deduceReferent(cx, pattern.target, plain.target, bindings);
  return deduce(cx, pattern, type, bindings);
}

/** Deduction from a call's argument, or from the initialiser of an `auto` variable. */
export function deduceFromValue(cx: Context, pattern: CppType, value: Pick<CppValue, "type" | "category">, bindings: Bindings): boolean {
  const referent = unqualified(pattern.kind === "reference" ? pattern.target : pattern);
  if (referent.kind === "placeholder" && value.type.kind === "unknown") return bind(referent, value.type, bindings);
  if (pattern.kind !== "reference") return deduceReferent(cx, referent, decayed(value.type), bindings);
  const forwards = pattern.rvalue && pattern.target.kind === "placeholder" && value.category === "lvalue";
  return deduceReferent(cx, pattern.target, forwards ? referenceTo(value.type) : value.type, bindings);
}
