import type { Checkpoint } from "../../base/cancellation";
import type { Problem } from "../../base/problem";
import type { Span } from "../../base/span";
import type { Attribute, Declaration, Expression, Name, Parameter, Statement, TemplateArgument, TemplateHead, TypeNode } from "../ast";
import type { Node } from "../grammar";
import type { Shape } from "../shape";
import type { Scanner } from "../tokens/scanner";
import type { Range, TokenStream } from "../tokens/stream";

export type Scope = { kind: "namespace" | "function" } | { kind: "class"; name: string };

/** The lowering of one token stream. The grammar is recursive, so its parts reach each other through this and not through imports. */
export interface Context {
  readonly stream: TokenStream;
  readonly scanner: Scanner;
  /** Broken declarations, until a block or the unit takes them. */
  readonly problems: (Problem & { span: Span })[];
  readonly checkpoint: Checkpoint;

  parse(shape: Shape): Node;
  /** Counts one level against the nesting limit. */
  nested<T>(lower: () => T): T;
  /** Lowers on first use, and only once. */
  deferred<T>(lower: () => T): () => T;
  /** If the tokens do not parse, reads their doubtful `<`s the other way and tries again. */
  eitherWay<T>(range: Range, lower: () => T): T;
  /** For the tokens of an attribute. */
  sibling(stream: TokenStream): Context;

  name(range: Range): Name;
  type(range: Range): TypeNode;
  templateArgument(range: Range): TemplateArgument;
  templateHead(open: number): TemplateHead;
  parameters(open: number): Parameter[];
  expression(range: Range): Expression;
  expressionNode(shape: Shape, node: Node): Expression;
  /** The elements within the bracket at `open`. */
  elements(open: number): Expression[];
  lambda(range: Range): Expression;
  block(open: number): Statement;
  handlers(start: number): { parameter?: Parameter; body: Statement }[];
  declarations(range: Range, scope: Scope): Declaration[];
  /** Those before each token from `start` to `last`, outside brackets. */
  attributes(start: number, last: number): Attribute[];
  pragmas(index: number): Attribute[];
}

export function rangeOf(shape: Shape, node: Node): Range {
  return { start: shape.words[node.first].start, end: shape.words[node.last].end };
}

export function spanOf(context: Context, { start, end }: Range): Span {
  return context.stream.span(start, end);
}

export function simpleName(id: string, span: Span): Name {
  return { global: false, parts: [{ id }], span };
}

/** The range without the `...` that may end it. */
export function withoutEllipsis(context: Context, range: Range): { pattern: Range; expand: boolean } {
  const expand = range.end > range.start && context.stream.text(range.end - 1) === "...";
  return { pattern: expand ? { start: range.start, end: range.end - 1 } : range, expand };
}
