// The type transformations that the prelude cannot write, or not cheaply, in C++.
import { LIMITS } from "../../base/limits";
import type { Span } from "../../base/span";
import { fail, LimitExceeded, type Context } from "../core/context";
import type { Argument, CppType, EnumType } from "../core/model";
import {
  anyDependent,
  bitsType,
  decayed,
  integerArgument,
  isType,
  numberIn,
  NUMBERS,
  OPAQUE,
  UNKNOWN,
  unqualified,
  withoutCharacterType,
  withoutConst,
} from "../core/types";
import { instantiateType } from "./instantiate";

type Builtin = (cx: Context, items: Argument[], span: Span) => Argument | undefined;

function withSign(cx: Context, argument: Argument, signed: boolean): CppType | undefined {
  const plain = isType(argument) ? unqualified(argument) : UNKNOWN;
  const type = plain.kind === "enum" ? plain.underlying : plain;
  if (type.kind !== "int") return undefined;
  const base = withoutCharacterType(type).name.replace(/^(un)?signed /, "");
  const name = signed ? base.replace("char", "signed char") : `unsigned ${base}`;
  return Object.values(NUMBERS).find((number) => number.name === name) ?? bitsType(cx, type.bits, signed);
}

/** An enum without negative values is promoted to `int`, but stored as `unsigned`. */
function underlyingOf({ underlying, scoped, declaration, scope }: EnumType): CppType {
  if (scoped || declaration.underlying || underlying !== NUMBERS.int) return underlying;
  const isNegative = [...scope.names.values()].some(([entity]) => entity.kind === "argument" && (numberIn(entity.argument) ?? 0) < 0);
  return isNegative ? underlying : NUMBERS["unsigned int"];
}

const BUILTINS = new Map<string, Builtin>([
  ["__unknown_type", () => UNKNOWN],
  // The first while it is a pattern to deduce against, and then the second.
  ["__pattern_or", (_cx, [, type]) => type],
  ["__wide_character", (_cx, [bits, signed]) => NUMBERS[numberIn(signed) ? "wchar_t" : numberIn(bits) === 16 ? "char16_t" : "char32_t"]],
  [
    "__make_integer_seq",
    (cx, [template, type, count], span) => {
      const length = numberIn(count);
      if (template.kind !== "template" || type.kind !== "int" || length === undefined) return undefined;
      if (length < 0 || length > LIMITS.templateInstances) throw new LimitExceeded("templateInstances");
      return instantiateType(cx, template, [type, ...Array.from({ length }, (_, index) => integerArgument(cx, type, index))], span);
    },
  ],
  ["__type_pack_element", (_cx, items) => items[1 + (numberIn(items[0]) ?? NaN)]],
  ["__unqualified", (cx, [type]) => (isType(type) ? withoutConst(cx, type) : undefined)],
  ["__decay_type", (_cx, [type]) => (isType(type) ? decayed(type) : undefined)],
  ["__underlying", (_cx, [type]) => (type.kind === "enum" ? underlyingOf(type) : undefined)],
  ["__signed_type", (cx, [type]) => withSign(cx, type, true)],
  ["__unsigned_type", (cx, [type]) => withSign(cx, type, false)],
  ["__bits_type", (cx, [bits, signed]) => (numberIn(bits) ? bitsType(cx, numberIn(bits) ?? 1, Boolean(numberIn(signed))) : undefined)],
]);

export function isBuiltinType(id: string): boolean {
  return BUILTINS.has(id);
}

export function builtinType(cx: Context, id: string, items: Argument[], span: Span): Argument {
  if (anyDependent(items)) return id === "__pattern_or" ? items[0] : OPAQUE;
  const type = BUILTINS.get(id)?.(cx, items, span);
  if (!type && !items.some((item) => item.kind === "unknown")) fail(cx, `${id} does not take these arguments.`, span);
  return type ?? UNKNOWN;
}
