// Finds where names, lists and other constructs end, without building anything.
import { Angles } from "./angles";
import type { Range, TokenStream } from "./stream";
import { BUILTIN_TYPE_WORDS, CLASS_KEYS, DECLTYPE_WORDS, POINTER_OPERATORS, QUALIFIERS, SPECIFIERS, TYPE_WORDS } from "./words";

export class Scanner {
  readonly angles: Angles;

  constructor(readonly stream: TokenStream) {
    this.angles = new Angles(stream);
  }

  /** The end of the qualified name at `start`, or `start` if there is none. A leading `~` counts only if `destructor` is set. */
  nameEnd(start: number, destructor: boolean = false): number {
    const { stream } = this;
    let end = start;
    let index = stream.text(start) === "::" ? start + 1 : start;
    for (;;) {
      if (index > start && stream.text(index) === "template") index++;
      const idEnd = this.idEnd(index, destructor || index > start);
      if (idEnd === index) return end;
      end = this.angles.skip(idEnd);
      if (stream.text(end) !== "::") return end;
      index = end + 1;
    }
  }

  /** The end of one part of a name, before its template arguments. */
  idEnd(start: number, destructor: boolean): number {
    const { stream } = this;
    if (stream.isIdentifier(start)) return start + 1;
    const text = stream.text(start);
    if (text === "~") return destructor && stream.isIdentifier(start + 1) ? start + 2 : start;
    if (DECLTYPE_WORDS.has(text)) return stream.text(start + 1) === "(" ? stream.after(start + 1) : start;
    if (text !== "operator") return start;
    const next = stream.text(start + 1);
    if (next === "new" || next === "delete") return stream.text(start + 2) === "[" ? stream.after(start + 2) : start + 2;
    if (next === "(" || next === "[") return stream.after(start + 1);
    if (next === '""') return stream.tokens[start + 2]?.kind === "identifier" ? start + 3 : start + 2;
    if (this.isConversion(start)) return this.typeEnd(start + 1);
    if (start + 1 >= stream.length || ")]{};".includes(next)) return start;
    return stream.shifts.has(start + 1) ? start + 3 : start + 2;
  }

  isConversion(operator: number): boolean {
    const { stream } = this;
    const next = stream.text(operator + 1);
    const startsType = stream.isIdentifier(operator + 1) || TYPE_WORDS.has(next) || DECLTYPE_WORDS.has(next) || next === "::";
    return startsType && stream.text(operator) === "operator";
  }

  /** The end of a type without `const` or declarator: `unsigned long`, `typename A::B`, `class X`, `Concept auto`. */
  typeSpecifierEnd(start: number): number {
    const { stream } = this;
    const text = stream.text(start);
    if (text === "auto") return start + 1;
    if (BUILTIN_TYPE_WORDS.has(text)) {
      let end = start + 1;
      for (let index = end; ; index++) {
        const word = stream.text(index);
        if (BUILTIN_TYPE_WORDS.has(word)) end = index + 1;
        else if (!QUALIFIERS.has(word) && !SPECIFIERS.has(word)) return end;
      }
    }
    const nameStart = text === "typename" || CLASS_KEYS.has(text) ? start + 1 : start;
    if (stream.text(nameStart) === "operator") return start;
    const end = this.nameEnd(nameStart);
    if (end === nameStart) return start;
    return stream.text(end) === "auto" ? end + 1 : end;
  }

  /** The end of a type with pointers and references, but no brackets. */
  typeEnd(start: number): number {
    const { stream } = this;
    let index = start;
    while (QUALIFIERS.has(stream.text(index))) index++;
    index = this.typeSpecifierEnd(index);
    while (QUALIFIERS.has(stream.text(index)) || POINTER_OPERATORS.has(stream.text(index))) index++;
    return index;
  }

  /** The index after the name, bracketed group or single token at `index`. */
  next(index: number): number {
    const { stream } = this;
    if (stream.text(index) === "template" && stream.text(index + 1) === "<") return this.angles.skip(index + 1);
    if (stream.text(index) === "[") {
      const end = stream.after(index);
      const isGenericLambda = stream.text(end) === "<" && (TYPE_WORDS.has(stream.text(end + 1)) || !this.endsOperand(index - 1));
      return isGenericLambda ? this.angles.skip(end) : end;
    }
    return Math.max(this.nameEnd(index), stream.after(index));
  }

  private endsOperand(index: number): boolean {
    const text = this.stream.text(index);
    return this.stream.isIdentifier(index) || text === ")" || text === "]" || text === ">";
  }

  /** The first `text` outside brackets and names, or else `end`. */
  find(text: string, start: number, end: number): number {
    let index = start;
    while (index < end && this.stream.texts[index] !== text) index = this.next(index);
    return Math.min(index, end);
  }

  /** A trailing separator adds no element. */
  split({ start, end }: Range, separator: string = ","): Range[] {
    const elements: Range[] = [];
    for (let index = start; index < end;) {
      const elementEnd = this.find(separator, index, end);
      elements.push({ start: index, end: elementEnd });
      index = elementEnd + 1;
    }
    return elements;
  }

  /** The `...` of a fold expression, or else the range's end. */
  foldEllipsis({ start, end }: Range): number {
    let dots = this.find("...", start, end);
    while (dots < end && this.stream.text(dots - 1) === "sizeof") dots = this.find("...", dots + 1, end);
    return dots;
  }

  /** The end of the constraint that follows a `requires`. */
  constraintEnd(start: number): number {
    const { stream } = this;
    for (let index = start; ; index++) {
      while (stream.text(index) === "!") index++;
      if (index >= stream.length || ")]{};".includes(stream.text(index))) return index;
      index = stream.text(index) === "requires" ? this.requiresExpressionEnd(index) : this.next(index);
      if (stream.text(index) !== "&&" && stream.text(index) !== "||") return index;
    }
  }

  requiresExpressionEnd(keyword: number): number {
    const { stream } = this;
    const body = stream.text(keyword + 1) === "(" ? stream.after(keyword + 1) : keyword + 1;
    return stream.text(body) === "{" ? stream.after(body) : keyword + 1;
  }

  /** The `{` of the lambda whose captures open at `start`, if it is one. */
  lambdaBody(start: number, limit: number): number | undefined {
    const { stream } = this;
    let index = this.angles.skip(stream.after(start));
    const first = stream.text(index);
    if (!["(", "{", "->", "requires", "noexcept"].includes(first) && !SPECIFIERS.has(first)) return undefined;
    while (index < limit) {
      const text = stream.texts[index];
      if (text === "{") return index;
      if (text === "," || text === "=" || text === ";" || text === ")" || text === "]") break;
      index = text === "requires" ? this.constraintEnd(index + 1) : this.next(index);
    }
    return undefined;
  }

  /** The parts of `new (placement) Type[count](arguments)`. */
  newExpression(keyword: number): { placement?: Range; type: Range; brackets: number; initializer: number; end: number } {
    const { stream } = this;
    let start = keyword + 1;
    let placement: Range | undefined;
    if (stream.text(start) === "(" && this.typeEnd(stream.after(start)) > stream.after(start)) {
      placement = stream.inside(start);
      start = stream.after(start);
    }
    const parenthesized = stream.text(start) === "(";
    const brackets = parenthesized ? stream.after(start) : this.typeEnd(start);
    let initializer = brackets;
    while (stream.text(initializer) === "[") initializer = stream.after(initializer);
    const end = stream.text(initializer) === "(" || stream.text(initializer) === "{" ? stream.after(initializer) : initializer;
    return { placement, type: parenthesized ? stream.inside(start) : { start, end: brackets }, brackets, initializer, end };
  }

  /** Whether the tokens have the outline of a type: a specifier, then only pointers and brackets. */
  mayBeType({ start, end }: Range): boolean {
    const { stream } = this;
    if (stream.isLiteral(start) || (!QUALIFIERS.has(stream.text(start)) && this.typeSpecifierEnd(start) === start)) return false;
    let index = this.typeEnd(start);
    const classEnd = this.nameEnd(index);
    if (stream.text(classEnd) === "::" && stream.text(classEnd + 1) === "*") index = classEnd + 2;
    for (; index < end; index = stream.after(index)) {
      const text = stream.texts[index];
      if (text === "->") return true;
      if (text === "(" && stream.isLiteral(index + 1)) return false;
      if (text !== "(" && text !== "[" && !QUALIFIERS.has(text) && text !== "noexcept" && !POINTER_OPERATORS.has(text)) return false;
    }
    return index === end;
  }

  /** Whether the tokens can be nothing but a type or a parameter: `int`, `A *`, `const A &a`, `A a`. */
  cannotBeExpression({ start, end }: Range): boolean {
    const { stream } = this;
    const last = stream.text(end - 1);
    if (start === end || QUALIFIERS.has(stream.text(start)) || QUALIFIERS.has(last)) return true;
    if (POINTER_OPERATORS.has(last) && stream.text(end - 2) !== "operator") return true;
    const specifierEnd = this.typeSpecifierEnd(start);
    if (specifierEnd === start) return false;
    const next = specifierEnd < end ? stream.text(specifierEnd) : "";
    if (next === "(") return POINTER_OPERATORS.has(stream.text(stream.after(specifierEnd) - 2));
    if (TYPE_WORDS.has(stream.text(start))) return next !== "{";
    return (
      QUALIFIERS.has(next) || (next === "[" && stream.text(specifierEnd + 1) === "]") || (next !== "" && stream.isIdentifier(specifierEnd))
    );
  }
}
