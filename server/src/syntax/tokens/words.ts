function words(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

export const BUILTIN_TYPE_WORDS = words("void bool char short int long signed unsigned float double __int128");
export const CLASS_KEYS = words("class struct union enum");
export const QUALIFIERS = words("const volatile");
export const ACCESS_WORDS = words("public protected private");
export const SPECIFIERS = words("static constexpr consteval inline extern mutable virtual explicit friend typedef");
export const DECLTYPE_WORDS = words("decltype typeof __typeof__ __typeof __decltype");
export const STATEMENT_WORDS = words("if else for while do switch case return break continue goto try catch");
export const CAST_WORDS = words("static_cast reinterpret_cast const_cast dynamic_cast");
/** Operators whose operand is in parentheses and is not evaluated. */
export const QUERY_WORDS = words("sizeof alignof __alignof__ __alignof _Alignof typeid noexcept __builtin_va_arg asm __asm__ __asm");
export const LITERAL_WORDS = words("true false nullptr this");
/** Only a type can start with one of these. */
export const TYPE_WORDS: ReadonlySet<string> = new Set([...BUILTIN_TYPE_WORDS, ...CLASS_KEYS, ...QUALIFIERS, "auto", "typename"]);
/** They change nothing that PipeLens models. */
export const IGNORED_WORDS = words(
  "__volatile__ register constinit __restrict __restrict__ __extension__ __inline __inline__ __forceinline __cdecl __stdcall",
);

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...TYPE_WORDS,
  ...ACCESS_WORDS,
  ...SPECIFIERS,
  ...DECLTYPE_WORDS,
  ...STATEMENT_WORDS,
  ...QUERY_WORDS,
  ...LITERAL_WORDS,
  ...words("template using namespace concept requires operator new delete throw default static_assert _Static_assert"),
]);

export const ASSIGNMENTS = words("= += -= *= /= %= &= |= ^= <<= >>=");
export const POINTER_OPERATORS = words("* & &&");

export function isOpener(text: string): boolean {
  return text === "(" || text === "{" || text === "[";
}

export function isCloser(text: string): boolean {
  return text === ")" || text === "}" || text === "]";
}

export function closerOf(opener: string): string {
  return opener === "(" ? ")" : opener === "{" ? "}" : "]";
}
