import { type Expander, type ExpansionStream, supplyOf } from "./expander";
import { headerName, makeToken, type PpToken, spell } from "./token";

const STANDARD_ATTRIBUTES = new Map([
  ["carries_dependency", 200809],
  ["deprecated", 201309],
  ["fallthrough", 201603],
  ["likely", 201803],
  ["unlikely", 201803],
  ["maybe_unused", 201603],
  ["no_unique_address", 201803],
  ["nodiscard", 201907],
  ["noreturn", 200809],
]);
const VENDOR_ATTRIBUTE = /^(?:intel|altera|sycl|clang|gnu)::/;
const GNU_ATTRIBUTE = /^(?:__)?(?:aligned|always_inline|const|deprecated|noinline|noreturn|packed|pure|unused|used|visibility)(?:__)?$/;

/** What `#if` may ask of the compiler. Extensions are denied, which steers code to its portable branch. */
const QUERIES = new Map<string, (operand: string) => number>([
  ["__has_cpp_attribute", (name) => STANDARD_ATTRIBUTES.get(name.replace(/^__(.*)__$/, "$1")) ?? Number(VENDOR_ATTRIBUTE.test(name))],
  ["__has_attribute", (name) => Number(GNU_ATTRIBUTE.test(name))],
  ["__has_feature", (name) => Number(name.startsWith("cxx_"))],
  ["__has_extension", (name) => Number(name.startsWith("cxx_"))],
  ["__has_builtin", () => 0],
  ["__has_c_attribute", () => 0],
  ["__has_declspec_attribute", () => 0],
  ["__has_warning", () => 0],
  ["__is_identifier", () => 1],
]);
const INCLUDE_QUERIES = new Set(["__has_include", "__has_include_next"]);

export function isDefined(name: string, expander: Expander): boolean {
  return expander.host.macros.has(name) || QUERIES.has(name) || INCLUDE_QUERIES.has(name);
}

/** Expands the macros of an `#if`, and answers its `defined`, `__has_include` and the like. */
export function expandCondition(
  tokens: readonly PpToken[],
  expander: Expander,
  hasHeader: (name: string, angled: boolean) => boolean,
): PpToken[] {
  const answer = (query: string, stream: ExpansionStream): number | undefined => {
    if (query === "defined") {
      const first = stream.nextUnexpanded();
      const operand = first?.text === "(" ? readUntilClosed(stream) : first && [first];
      return operand?.length === 1 && operand[0].kind === "identifier" ? Number(isDefined(operand[0].text, expander)) : undefined;
    }
    const operand = stream.nextUnexpanded()?.text === "(" ? readUntilClosed(stream) : undefined;
    if (!operand) return undefined;
    if (!INCLUDE_QUERIES.has(query)) return QUERIES.get(query)?.(spell(operand).replaceAll(" ", ""));
    const header = headerName(operand) ?? headerName(expander.expand(supplyOf(operand)));
    return header && Number(hasHeader(header.name, header.angled));
  };
  return expander.expand(supplyOf(tokens), (token, stream, output) => {
    if (token.text !== "defined" && !QUERIES.has(token.text) && !INCLUDE_QUERIES.has(token.text)) return false;
    const value = answer(token.text, stream);
    output.push(value === undefined ? makeToken("other", token.text, token, 0) : makeToken("number", String(value), token, 0));
    return true;
  });
}

function readUntilClosed(stream: ExpansionStream): PpToken[] | undefined {
  const tokens: PpToken[] = [];
  for (let depth = 0, token = stream.nextUnexpanded(); token; token = stream.nextUnexpanded()) {
    if (token.text === "(") depth++;
    else if (token.text === ")" && depth-- === 0) return tokens;
    tokens.push(token);
  }
  return undefined;
}
