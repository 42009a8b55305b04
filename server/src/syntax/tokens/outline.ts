// Finds where a declaration ends, and where its parts lie, so that each is parsed alone and a broken one costs no other.
import type { Scanner } from "./scanner";
import type { Range } from "./stream";
import { ACCESS_WORDS, CLASS_KEYS, QUALIFIERS, SPECIFIERS, STATEMENT_WORDS } from "./words";

export interface Outline {
  start: number;
  end: number;
  /** The `<` of each `template <...>`. */
  templateHeads: number[];
  isInstantiation: boolean;
  /** Specifiers and declarators. */
  head: Range;
  requires?: Range;
  memberInitializers?: Range;
  /** Of a function, with the handlers of a function-try-block. */
  body?: Range;
  /** False if the `;` is missing. */
  terminated: boolean;
}

/** None of these goes on a statement or declaration that has begun. */
export function startsAnew(text: string): boolean {
  return STATEMENT_WORDS.has(text) || text === "using" || text === "namespace" || text === "static_assert";
}

export function outlineDeclaration(scanner: Scanner, start: number, limit: number): Outline {
  const { stream } = scanner;
  const templateHeads: number[] = [];
  let index = start;
  while (stream.text(index) === "template" && stream.text(index + 1) === "<") {
    templateHeads.push(index + 1);
    index = scanner.angles.skip(index + 1);
    if (stream.text(index) === "requires") index = scanner.constraintEnd(index + 1);
  }
  if (stream.text(index) === "extern" && stream.text(index + 1) === "template") index++;
  const isInstantiation = stream.text(index) === "template";
  if (isInstantiation) index++;

  const headStart = Math.min(index, limit);
  const outline: Outline = { start, end: limit, templateHeads, isInstantiation, head: { start: headStart, end: limit }, terminated: false };
  let headEnd: number | undefined;
  const finish = (last: number, end: number, terminated: boolean): Outline => {
    outline.head = { start: headStart, end: Math.min(headEnd ?? last, limit) };
    outline.end = Math.min(Math.max(end, start + 1), limit);
    outline.terminated = terminated;
    return outline;
  };

  const isNamespace = stream.text(stream.text(index) === "inline" ? index + 1 : index) === "namespace";
  let hasParameters = false;
  let inInitializer = false;
  while (index < limit) {
    const text = stream.texts[index];
    if (text === ";") return finish(index, index + 1, true);
    if (text === "{" && isNamespace) return finish(stream.after(index), stream.after(index), true);
    if (hasParameters && !inInitializer) {
      if (text === "requires") {
        headEnd ??= index;
        outline.requires = { start: index + 1, end: scanner.constraintEnd(index + 1) };
        index = outline.requires.end;
        continue;
      }
      if (text === "try" || text === ":" || text === "{") {
        headEnd ??= index;
        const open = text === ":" ? memberInitializersEnd(scanner, index + 1, limit) : index;
        if (text === ":") outline.memberInitializers = { start: index + 1, end: open };
        if (text !== "{") {
          index = Math.max(open, index + 1);
          continue;
        }
        let end = stream.after(open);
        while (stream.text(end) === "catch" && stream.text(end + 1) === "(" && stream.text(stream.after(end + 1)) === "{") {
          end = stream.after(stream.after(end + 1));
        }
        outline.body = { start: open, end };
        return finish(open, end, true);
      }
    }
    const continuesKeyword = text === "namespace" && index === headStart + 1 && (isNamespace || stream.text(headStart) === "using");
    const startsTemplate = text === "template" && stream.text(index + 1) === "<";
    const startsSection = ACCESS_WORDS.has(text) && stream.text(index + 1) === ":";
    if (index > headStart && !continuesKeyword && (startsAnew(text) || startsTemplate || startsSection)) break;
    if (text === "=") inInitializer = true;
    else if (text === "(" && stream.text(index - 1) !== "explicit") hasParameters = true;
    else if (text === ",") hasParameters = false;
    index = scanner.next(index);
  }
  return finish(index, index, false);
}

function memberInitializersEnd(scanner: Scanner, start: number, limit: number): number {
  const { stream } = scanner;
  let index = start;
  while (index < limit && stream.texts[index] !== ";") {
    const nameEnd = scanner.nameEnd(index);
    if (nameEnd === index && stream.texts[index] === "{") break;
    index = nameEnd > index && stream.text(nameEnd) === "{" ? stream.after(nameEnd) : scanner.next(index);
  }
  return Math.min(index, limit);
}

/** The first token of a declaration that is no `static`, `const` or the like. */
export function skipSpecifiers(scanner: Scanner, start: number): number {
  const { stream } = scanner;
  let index = start;
  for (let text = stream.text(index); SPECIFIERS.has(text) || QUALIFIERS.has(text); text = stream.text(index)) {
    index = text === "explicit" && stream.text(index + 1) === "(" ? stream.after(index + 1) : index + 1;
  }
  return index;
}

export interface ClassHead {
  key: number;
  /** Empty if the class has none. */
  name: Range;
  /** What follows the colon: the bases, or an enum's underlying type. */
  bases?: Range;
  /** The `{`. */
  body?: number;
  end: number;
}

/** The class or enum that is defined or declared at `key`; undefined if `class X` only names a type there. */
export function outlineClass(scanner: Scanner, key: number, limit: number): ClassHead | undefined {
  const { stream } = scanner;
  if (!CLASS_KEYS.has(stream.text(key))) return undefined;
  const nameStart = stream.text(key) === "enum" && CLASS_KEYS.has(stream.text(key + 1)) ? key + 2 : key + 1;
  const name = { start: nameStart, end: scanner.nameEnd(nameStart) };
  let index = stream.text(name.end) === "final" ? name.end + 1 : name.end;
  let bases: Range | undefined;
  if (stream.text(index) === ":") {
    bases = { start: index + 1, end: scanner.find("{", index + 1, limit) };
    index = bases.end;
  }
  if (index < limit && stream.text(index) === "{") return { key, name, bases, body: index, end: stream.after(index) };
  return index === limit && stream.text(name.end) !== "final" ? { key, name, bases, end: index } : undefined;
}
