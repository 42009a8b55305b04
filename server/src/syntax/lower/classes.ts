import { startOf } from "../../base/offsets";
import { inLibrary, type Span } from "../../base/span";
import type { ClassDeclaration, Declaration, EnumDeclaration, Name, TemplateHead } from "../ast";
import { fail, optional } from "../failure";
import type { ClassHead } from "../tokens/outline";
import type { Range } from "../tokens/stream";
import { ACCESS_WORDS } from "../tokens/words";
import { type Context, simpleName, spanOf, withoutEllipsis } from "./context";

export function lowerClassOrEnum(
  context: Context,
  head: ClassHead,
  templates: TemplateHead[],
  whole: Range,
): ClassDeclaration | EnumDeclaration {
  const { stream } = context;
  const key = stream.texts[head.key];
  const isNamed = head.name.end > head.name.start;
  if (!isNamed && head.body === undefined) fail("A name is missing");
  const keySpan = stream.span(head.key, head.key + 1);
  const name = isNamed ? context.name(head.name) : simpleName(unnamedId(key, keySpan, head.key), keySpan);
  const declaresNothingElse = head.end === whole.end;
  const attributes = context.attributes(declaresNothingElse ? whole.start : head.key + 1, head.name.end);
  const trailing = head.body === undefined ? [] : context.attributes(head.end, head.end);
  attributes.push(...trailing.filter(({ name }) => declaresNothingElse || name === "packed" || name === "aligned"));
  const declared = { name, templates, attributes, span: stream.span(whole.start, head.end) };
  if (key === "enum") return { kind: "enum", ...declared, ...lowerEnumParts(context, head) };

  const declaration: ClassDeclaration = {
    kind: "class",
    ...declared,
    union: key === "union",
    anonymous: !isNamed && declaresNothingElse,
    bases: head.bases ? context.scanner.split(head.bases).map((base) => lowerBase(context, base, key === "class")) : [],
    mixedAccess: false,
    hidesData: false,
  };
  if (stream.text(head.name.end) === "final") declaration.final = true;
  if (head.body !== undefined) addMembers(context, declaration, head.body, key === "class" ? "private" : "public");
  else if (head.bases) fail();
  return declaration;
}

/** One use of a macro can define several unnamed classes, so the index of the token is part of the id. */
function unnamedId(key: string, span: Span, index: number): string {
  return `(unnamed ${key} at ${span.file.split(/[\\/]/).at(-1)}:${startOf(span)}.${index})`;
}

export function isUnnamedId(id: string): boolean {
  return /^\(unnamed \w+ at .*\.\d+\)$/.test(id);
}

function lowerEnumParts(context: Context, head: ClassHead): Pick<EnumDeclaration, "scoped" | "underlying" | "enumerators"> {
  const { stream, scanner } = context;
  const enumerators = (head.body === undefined ? [] : scanner.split(stream.inside(head.body))).map(({ start, end }) => {
    if (!stream.isIdentifier(start) || (end > start + 1 && stream.text(start + 1) !== "=")) fail();
    return { name: stream.texts[start], ...(end > start + 1 ? { value: context.expression({ start: start + 2, end }) } : {}) };
  });
  return { scoped: head.name.start > head.key + 1, ...(head.bases ? { underlying: context.type(head.bases) } : {}), enumerators };
}

function lowerBase(context: Context, range: Range, hiddenByDefault: boolean): ClassDeclaration["bases"][number] {
  const { stream } = context;
  const { pattern, expand } = withoutEllipsis(context, range);
  let start = pattern.start;
  let [virtual, hidden] = [false, hiddenByDefault];
  for (; ACCESS_WORDS.has(stream.text(start)) || stream.text(start) === "virtual"; start++) {
    if (stream.text(start) === "virtual") virtual = true;
    else hidden = stream.text(start) !== "public";
  }
  return { type: context.type({ start, end: pattern.end }), expand, virtual, hidden };
}

function addMembers(context: Context, declaration: ClassDeclaration, open: number, access: string): void {
  const lower = (): Members => lowerMembers(context, declaration.name, context.stream.inside(open), access);
  if (!inLibrary(spanOf(context, { start: open, end: open + 1 }))) {
    Object.assign(declaration, lower());
    return;
  }
  // The library has no syntax errors to report, and a design uses few of its classes.
  const lowered = context.deferred(lower);
  Object.defineProperties(declaration, {
    members: { enumerable: true, get: () => lowered().members },
    mixedAccess: { enumerable: true, get: () => lowered().mixedAccess },
    hidesData: { enumerable: true, get: () => lowered().hidesData },
  });
}

interface Members {
  members: Declaration[];
  mixedAccess: boolean;
  hidesData: boolean;
  friends?: string[];
}

function lowerMembers(context: Context, name: Name, body: Range, defaultAccess: string): Members {
  const { stream } = context;
  const scope = { kind: "class", name: name.parts.at(-1)!.id } as const;
  const sections: Declaration[][] = [];
  const accessOfData = new Set<string>();
  const friends: string[] = [];
  const isUsers = !inLibrary(name.span);
  let access = defaultAccess;
  let start = body.start;
  for (let index = start; index <= body.end; index = stream.after(index)) {
    if (isUsers && stream.text(index) === "friend") friends.push(...friendClass(context, index, body.end));
    if (index < body.end && !(stream.text(index + 1) === ":" && ACCESS_WORDS.has(stream.texts[index]))) continue;
    const section = context.declarations({ start, end: index }, scope);
    if (section.some((member) => member.kind === "variable" && !member.specifiers.includes("static"))) accessOfData.add(access);
    if (isUsers && access !== "public") for (const member of section) Object.assign(member, { access });
    sections.push(section);
    access = stream.text(index);
    start = index + 2;
  }
  const hidesData = [...accessOfData].some((level) => level !== "public");
  return { members: sections.flat(), mixedAccess: accessOfData.size > 1, hidesData, ...(friends.length > 0 ? { friends } : {}) };
}

/** Nothing for a friend function, which is among the members. */
function friendClass(context: Context, keyword: number, limit: number): string[] {
  const { stream, scanner } = context;
  const start = keyword + (stream.isIdentifier(keyword + 1) || stream.text(keyword + 1) === "::" ? 1 : 2);
  const end = scanner.nameEnd(start);
  const name = end > start && end < limit && stream.text(end) === ";" ? optional(() => context.name({ start, end })) : undefined;
  return name ? [name.parts.at(-1)!.id] : [];
}
