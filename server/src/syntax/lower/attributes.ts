import type { Token } from "../../preprocess/unit";
import type { Attribute, Expression } from "../ast";
import { attempt, Failure } from "../failure";
import type { Annotation, Range } from "../tokens/stream";
import { isCloser } from "../tokens/words";
import { type Context, spanOf } from "./context";

export function lowerAttributes(context: Context, start: number, last: number): Attribute[] {
  const { stream } = context;
  const attributes: Attribute[] = [];
  if (stream.annotations.size === 0) return attributes;
  for (let index = start; index <= last; index = stream.after(index)) {
    const annotations = stream.annotations.get(index) ?? [];
    const lastUnroll = annotations.findLastIndex(([{ kind, text }]) => kind === "pragma" && /^unroll\b/.test(text));
    for (const [at, annotation] of annotations.entries()) {
      const list = annotation[0].kind === "pragma" ? [] : lowerList(context, annotation);
      for (const attribute of at < lastUnroll ? positioned(list, "before-pragma") : list) attributes.push(attribute);
    }
  }
  return attributes;
}

export function positioned(attributes: Attribute[], position: Attribute["position"]): Attribute[] {
  for (const attribute of attributes) if (attribute.syntax === "standard") attribute.position = position;
  return attributes;
}

export function lowerPragmas(context: Context, index: number): Attribute[] {
  const annotations = context.stream.annotations.get(index) ?? [];
  return annotations.flatMap(([token]) => (token.kind === "pragma" ? lowerPragma(context, token) : []));
}

function lowerList(outer: Context, annotation: Annotation): Attribute[] {
  const listSpan = outer.stream.layout.span(annotation[0], annotation.at(-1)!);
  const introducer = annotation[0].text;
  // Brackets that were supplied to half-typed code have no width, and may have closed the list anywhere.
  const isUnfinished =
    annotation[0].start < annotation[0].end && annotation.some(({ start, end, text }) => start === end && isCloser(text));
  if (introducer === "__declspec" || isUnfinished) return [];
  if (introducer === "alignas" || introducer === "_Alignas") {
    const context = outer.sibling(outer.stream.annotationStream(annotation.slice(1)));
    const nameSpan = outer.stream.layout.span(annotation[0], annotation[0]);
    return [
      { syntax: "standard", namespace: "", name: "alignas", arguments: [lowerAlignment(context)], span: listSpan, nameSpan, listSpan },
    ];
  }
  const syntax = introducer === "[" ? "standard" : "gnu";
  const context = outer.sibling(outer.stream.annotationStream(annotation.slice(syntax === "standard" ? 2 : 3, -2)));
  const { stream, scanner } = context;
  const hasPrefix = stream.text(0) === "using" && stream.text(2) === ":";
  return scanner.split({ start: hasPrefix ? 3 : 0, end: stream.length }).flatMap(({ start, end }) => {
    const scoped = stream.text(start + 1) === "::";
    const nameIndex = scoped ? start + 2 : start;
    if (nameIndex >= end || stream.tokens[nameIndex].kind !== "identifier") return [];
    const attribute: Attribute = {
      syntax,
      namespace: scoped ? stream.texts[start] : hasPrefix ? stream.texts[1] : "",
      name: stream.texts[nameIndex].replace(/^__(.+)__$/, "$1"),
      span: stream.span(start, end),
      nameSpan: stream.span(start, nameIndex + 1),
      listSpan,
    };
    if (stream.text(nameIndex + 1) === "(") attribute.arguments = lowerArguments(context, stream.inside(nameIndex + 1));
    return [attribute];
  });
}

function lowerAlignment(context: Context): Expression {
  const range = context.stream.inside(0);
  const operand = attempt(() => context.templateArgument(range));
  if (operand instanceof Failure) return { kind: "unknown", span: spanOf(context, range) };
  return operand.expression ?? { kind: "alignof", operand, span: operand.span };
}

/** An attribute may take any tokens, so one that is no expression is unknown rather than wrong. */
function lowerArguments(context: Context, list: Range): Expression[] {
  return context.scanner.split(list).map((range) => {
    const argument = attempt(() => context.eitherWay(range, () => context.expression(range)));
    return argument instanceof Failure ? { kind: "unknown", span: spanOf(context, range) } : argument;
  });
}

const PRAGMA_TOKEN =
  /([\p{ID_Start}_$][\p{ID_Continue}$]*)|(\.?\d[\w.']*)|("(?:\\.|[^"\\])*")|(::|<<|>>|[<>=!]=|&&|\|\||->|\.\.\.|[-+*/%&|^~!<>=?:,.()[\]{}])|\S/gu;

function lowerPragma(outer: Context, pragma: Token): Attribute[] {
  const span = outer.stream.layout.span(pragma, pragma);
  const [name, ...tokens] = [...pragma.text.matchAll(PRAGMA_TOKEN)].map(([text, identifier, number, string, punctuator]): Token => {
    const kind = identifier ? "identifier" : number ? "number" : string ? "string" : punctuator ? "punctuator" : "other";
    return { kind, text, file: pragma.file, start: pragma.start, end: pragma.end };
  });
  if (name?.kind !== "identifier") return [];
  const attribute: Attribute = { syntax: "pragma", namespace: "", name: name.text, span, nameSpan: span, listSpan: span };
  const context = outer.sibling(outer.stream.annotationStream(tokens));
  const { stream } = context;
  if (stream.length > 0) {
    const parenthesized = stream.text(0) === "(" && stream.after(0) === stream.length;
    attribute.arguments = lowerArguments(context, parenthesized ? stream.inside(0) : { start: 0, end: stream.length });
  }
  return [attribute];
}
