import { type Checkpoint, NEVER_CANCELLED } from "../../base/cancellation";
import { LIMITS } from "../../base/limits";
import type { Attribute, Declaration, Expression, Name, Parameter, Statement, TemplateArgument, TemplateHead, TypeNode } from "../ast";
import { attempt, failTooDeep, Failure } from "../failure";
import type { Grammar, Node } from "../grammar";
import type { Shape } from "../shape";
import { Scanner } from "../tokens/scanner";
import type { Range, TokenStream } from "../tokens/stream";
import { lowerAttributes, lowerPragmas } from "./attributes";
import { type Context, type Scope, simpleName, spanOf } from "./context";
import { lowerElements, lowerExpressionNode, lowerExpressionTokens } from "./expressions";
import { lowerLambda } from "./functions";
import { lowerName, lowerTemplateArgument, lowerTemplateHead } from "./names";
import { lowerScope } from "./scopes";
import { lowerBlock, StatementReader } from "./statements";
import { lowerSignature, lowerTypeTokens } from "./types";

/** Results by first token. Both readings of an ambiguity share their parts, or nested ones would cost exponential time. */
type Memo<T> = Map<number, { end: number; result: T | Failure }>;

export class Lowering implements Context {
  readonly scanner: Scanner;
  readonly problems: Context["problems"] = [];
  private readonly names: Memo<Name> = new Map();
  private readonly lambdas: Memo<Expression> = new Map();

  constructor(
    private readonly grammar: Grammar,
    readonly stream: TokenStream,
    public checkpoint: Checkpoint,
    private depth: number = 0,
  ) {
    this.scanner = new Scanner(stream);
  }

  /** Lowers the whole stream but for function bodies, which outlive the analysis that the checkpoint belongs to. */
  lowerFile(): Declaration[] {
    const declarations = this.declarations({ start: 0, end: this.stream.length }, { kind: "namespace" });
    this.checkpoint = NEVER_CANCELLED;
    // A body must make all its spans itself, to be able to move them.
    this.names.clear();
    this.lambdas.clear();
    return declarations;
  }

  parse(shape: Shape): Node {
    return shape.tooLong ? failTooDeep() : this.grammar.parse(shape.text);
  }

  nested<T>(lower: () => T): T {
    if (this.depth >= LIMITS.nestingDepth) failTooDeep();
    this.depth++;
    try {
      return lower();
    } finally {
      this.depth--;
    }
  }

  deferred<T>(lower: () => T): () => T {
    const { depth } = this;
    let result: T | undefined;
    return () => {
      const outer = this.depth;
      this.depth = depth;
      try {
        return (result ??= lower());
      } finally {
        this.depth = outer;
      }
    };
  }

  eitherWay<T>(range: Range, lower: () => T): T {
    const problemCount = this.problems.length;
    const result = attempt(lower);
    if (!(result instanceof Failure)) return result;
    this.problems.length = problemCount;
    if (this.scanner.angles.reachedLimitIn(range)) failTooDeep();
    if (result.kind === "limit" || !this.scanner.angles.reconsider(range)) throw result;
    for (let index = range.start; index < range.end; index++) this.names.delete(index);
    return lower();
  }

  sibling(stream: TokenStream): Context {
    return new Lowering(this.grammar, stream, NEVER_CANCELLED, this.depth + 1);
  }

  private memoized<T>(memo: Memo<T>, range: Range, lower: (context: Context, range: Range) => T): T {
    let known = memo.get(range.start);
    if (known?.end !== range.end) {
      known = { end: range.end, result: attempt(() => lower(this, range)) };
      memo.set(range.start, known);
    }
    if (known.result instanceof Failure) throw known.result;
    return known.result;
  }

  name(range: Range): Name {
    const { start, end } = range;
    if (end === start + 1 && this.stream.isIdentifier(start)) return simpleName(this.stream.texts[start], spanOf(this, range));
    return this.memoized(this.names, range, lowerName);
  }

  type(range: Range): TypeNode {
    return this.nested(() => lowerTypeTokens(this, range));
  }

  templateArgument(range: Range): TemplateArgument {
    return lowerTemplateArgument(this, range);
  }

  templateHead(open: number): TemplateHead {
    return lowerTemplateHead(this, open);
  }

  parameters(open: number): Parameter[] {
    return lowerSignature(this, { start: open, end: this.stream.after(open) }, { kind: "unknown" }).parameters;
  }

  expression(range: Range): Expression {
    return this.nested(() => lowerExpressionTokens(this, range));
  }

  expressionNode(shape: Shape, node: Node): Expression {
    return this.nested(() => lowerExpressionNode(this, shape, node));
  }

  elements(open: number): Expression[] {
    return lowerElements(this, open);
  }

  lambda(range: Range): Expression {
    return this.memoized(this.lambdas, range, lowerLambda);
  }

  block(open: number): Statement {
    return lowerBlock(this, open);
  }

  handlers(start: number): { parameter?: Parameter; body: Statement }[] {
    return new StatementReader(this, start, this.stream.length).readHandlers();
  }

  declarations(range: Range, scope: Scope): Declaration[] {
    return lowerScope(this, range, scope);
  }

  attributes(start: number, last: number): Attribute[] {
    return lowerAttributes(this, start, last);
  }

  pragmas(index: number): Attribute[] {
    return lowerPragmas(this, index);
  }
}
