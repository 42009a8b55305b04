import type { Condition, Expression, Parameter, Statement, StatementShape } from "../ast";
import { attempt, fail, failTooDeep, Failure } from "../failure";
import type { Range } from "../tokens/stream";
import { LONGEST_CHAIN } from "./chains";
import { type Context, spanOf } from "./context";
import { missingSemicolonMessage, resumption, skippedMessage } from "./recovery";
import { classify, lowerSimpleStatement, lowerSingleVariable, simpleStatementEnd } from "./simple-statements";

type Case = Extract<StatementShape, { kind: "switch" }>["cases"][number];

const MOST_NESTED_ARMS = 48;

export function lowerBlock(context: Context, open: number): Statement {
  const { stream } = context;
  const { start, end } = stream.inside(open);
  const reader = new StatementReader(context, start, end);
  const statements: Statement[] = [];
  while (reader.index < end) reader.readInto(statements);
  return { kind: "block", statements, span: stream.span(open, end + 1) };
}

/** Reads statements one after another. What does not parse becomes a `broken` statement. */
export class StatementReader {
  /** How many `else`s of this reader enclose the statement being read. */
  private arms: number = 0;

  constructor(
    private readonly context: Context,
    public index: number,
    private readonly limit: number,
  ) {}

  private get text(): string {
    return this.index < this.limit ? this.context.stream.texts[this.index] : "";
  }

  /** Adds one statement, after any notes on what is broken in it. */
  readInto(statements: Statement[]): void {
    const { context } = this;
    const start = this.index;
    context.checkpoint();
    const problemCount = context.problems.length;
    const result = attempt(() => context.nested(() => this.read()));
    for (const { message, span } of context.problems.splice(problemCount)) statements.push({ kind: "broken", message, span });
    if (result instanceof Failure) {
      const end = Math.min(simpleStatementEnd(context, start, this.limit) + 1, this.limit);
      // What follows too deep a statement in its block is as deep.
      this.index =
        result.kind === "limit" ? this.limit : Math.max(this.index, context.stream.text(end - 1) === ";" ? end : end - 1, start + 1);
      statements.push({ ...this.broken({ start, end: this.index }, result), span: context.stream.span(start, this.index) });
      return;
    }
    const statement = result as Statement;
    statement.span = context.stream.span(start, this.index);
    if (context.stream.annotations.has(start)) {
      const isDeclaration = statement.kind === "declaration";
      const attributes = [...context.pragmas(start), ...(isDeclaration && !statement.otherwise ? [] : context.attributes(start, start))];
      if (attributes.length > 0) statement.attributes = attributes;
    }
    statements.push(statement);
  }

  private broken(range: Range, failure: Failure): StatementShape {
    return { kind: "broken", message: skippedMessage(this.context, "statement", range, failure) };
  }

  private note(range: Range, message: string): void {
    this.context.problems.push({ kind: "syntax", message, span: spanOf(this.context, range), hidesDesign: true });
  }

  private read(): StatementShape {
    const { context } = this;
    const start = this.index;
    switch (this.text) {
      case "{":
        this.index = context.stream.after(start);
        return context.block(start);
      case "if":
        return this.readIf();
      case "for":
      case "while":
        return this.readLoop();
      case "do":
        return this.readDo();
      case "switch":
        return this.readSwitch();
      case "try": {
        this.index++;
        return { kind: "try", body: this.readBody(), handlers: this.readHandlers() };
      }
      case "else":
        this.index++;
        return this.broken({ start, end: this.index }, new Failure("syntax", "It follows no 'if'"));
      case "case":
      case "default":
        this.index = Math.min(this.labelEnd() + 1, this.limit);
        return this.broken({ start, end: this.index }, new Failure("syntax", "A case label is understood only directly within its switch"));
    }
    if (context.stream.isIdentifier(start) && context.stream.text(start + 1) === ":") {
      this.index += 2;
      return { kind: "label", label: context.stream.texts[start] };
    }
    return this.readSimple();
  }

  private readSimple(): StatementShape {
    const { context } = this;
    const start = this.index;
    const end = simpleStatementEnd(context, start, this.limit);
    const lower = (range: Range): StatementShape => context.eitherWay(range, () => lowerSimpleStatement(context, range));
    let range = { start, end };
    let result = attempt(() => lower(range));
    if (result instanceof Failure && result.kind === "syntax") {
      range = { start, end: resumption(context, range, (index) => lower({ start: index, end })) };
      if (range.end < end) result = attempt(() => lower(range));
    }
    const terminated = range.end < this.limit && context.stream.text(range.end) === ";";
    this.index = terminated ? range.end + 1 : range.end;
    if (result instanceof Failure) return this.broken(range, result);
    if (terminated) return result;
    // A lone name is still being typed. Anything longer is taken as complete.
    const message = missingSemicolonMessage(context, range);
    if (result.kind === "expression" && (result.expression.kind === "name" || result.expression.kind === "member")) {
      return { kind: "broken", message: skippedMessage(context, "statement", range, new Failure("syntax", "It is not yet complete")) };
    }
    this.note(range, message);
    return result;
  }

  /** The statement that an `if` or a loop governs. */
  private readBody(): Statement {
    const start = this.index;
    const span = this.context.stream.span(start - 1, start);
    if (start >= this.limit) return { kind: "broken", message: "A statement is missing here.", span };
    const statements: Statement[] = [];
    do this.readInto(statements);
    while (statements.at(-1)!.kind === "label" && this.index < this.limit);
    return statements.length === 1 ? statements[0] : { kind: "block", statements, span: this.context.stream.span(start, this.index) };
  }

  /** Moves past a keyword and its parentheses, and returns what the semicolons in them separate. */
  private readHead(): Range[] {
    const { stream } = this.context;
    this.index++;
    if (this.text !== "(") fail(`A '(' is missing after '${stream.texts[this.index - 1]}'`);
    const { start, end } = stream.inside(this.index);
    this.index = end + 1;
    const clauses: Range[] = [];
    for (let index = start; index <= end; index = clauses.at(-1)!.end + 1)
      clauses.push({ start: index, end: stream.find(";", index, end) });
    return clauses;
  }

  /** A broken clause of a head is noted, so that the body is kept. */
  private clause<T>(range: Range, lower: () => T): T | undefined {
    const result = attempt(() => this.context.eitherWay(range, lower));
    if (!(result instanceof Failure)) return result;
    const shown = range.start < range.end ? range : { start: range.start - 1, end: range.end + 1 };
    this.note(shown, skippedMessage(this.context, "statement", shown, result));
    return undefined;
  }

  private unknown(range: Range): Expression {
    return { kind: "unknown", span: spanOf(this.context, range) };
  }

  private expression(range: Range): Expression {
    return this.clause(range, () => this.context.expression(range)) ?? this.unknown(range);
  }

  private condition(range: Range): Condition {
    const { context } = this;
    const lower = (): Condition => {
      const form = classify(context, range);
      const declares = form === "declaration" || (form === "either" && context.scanner.find("=", range.start, range.end) < range.end);
      if (!declares) return context.expression(range);
      const variable = lowerSingleVariable(context, range);
      return variable.initializer && variable.initializer.style !== "parentheses" ? variable : fail();
    };
    return this.clause(range, lower) ?? this.unknown(range);
  }

  private init(range: Range | undefined): { init?: Statement } {
    const init = range && range.start < range.end ? this.clause(range, () => lowerSimpleStatement(this.context, range)) : undefined;
    return range && init ? { init: { ...init, span: spanOf(this.context, range) } } : {};
  }

  private readInitAndCondition(): { init?: Statement; condition: Condition } {
    const clauses = this.readHead();
    if (clauses.length > 2) fail();
    return { ...this.init(clauses.at(-2)), condition: this.condition(clauses.at(-1)!) };
  }

  private readIf(): StatementShape {
    const constexpr = this.context.stream.text(this.index + 1) === "constexpr";
    if (constexpr) this.index++;
    const statement: StatementShape = { kind: "if", constexpr, ...this.readInitAndCondition(), then: this.readBody() };
    if (this.text !== "else") return statement;
    this.index++;
    this.arms++;
    try {
      return { ...statement, else: this.arms > MOST_NESTED_ARMS && this.startsPlainIf() ? this.readFlatChain() : this.readBody() };
    } finally {
      this.arms--;
    }
  }

  /** An `if` that declares nothing for its `else`, and is not `constexpr`. */
  private startsPlainIf(): boolean {
    const { stream } = this.context;
    if (this.text !== "if" || stream.text(this.index + 1) !== "(") return false;
    const { start, end } = stream.inside(this.index + 1);
    return stream.find(";", start, end) === end && stream.find("=", start, end) === end;
  }

  /** The rest of a long `else if` chain, as arms in a row that each jump to its end, so that no later stage recurses deeply. */
  private readFlatChain(): Statement {
    const { stream } = this.context;
    const start = this.index;
    const label = `(after ${start})`;
    const statements: Statement[] = [];
    let continues = true;
    while (continues && this.startsPlainIf()) {
      if (statements.length > LONGEST_CHAIN) failTooDeep();
      this.context.checkpoint();
      const first = this.index;
      const { condition } = this.readInitAndCondition();
      const body = this.readBody();
      const span = stream.span(first, this.index);
      statements.push({
        kind: "if",
        constexpr: false,
        condition,
        then: { kind: "block", statements: [body, { kind: "goto", label, span }], span },
        span,
      });
      continues = this.text === "else";
      if (continues) this.index++;
    }
    if (continues) statements.push(this.readBody());
    const span = stream.span(start, this.index);
    return { kind: "block", statements: [...statements, { kind: "label", label, span }], span };
  }

  private readLoop(): StatementShape {
    const { context } = this;
    const start = this.index;
    const clauses = this.readHead();
    const head = context.stream.span(start, this.index);
    const last = clauses.at(-1)!;
    if (context.stream.texts[start] === "while" && clauses.length === 1) {
      return { kind: "for", condition: this.condition(last), body: this.readBody(), head };
    }
    if (clauses.length === 3) {
      const condition = clauses[1].start < clauses[1].end ? { condition: this.condition(clauses[1]) } : {};
      const step = last.start < last.end ? { step: this.expression(last) } : {};
      return { kind: "for", ...this.init(clauses[0]), ...condition, ...step, body: this.readBody(), head };
    }
    const colon = context.stream.find(":", last.start, last.end);
    const variable = this.clause({ start: clauses[0].start, end: last.end }, () =>
      clauses.length < 3 && colon < last.end ? lowerSingleVariable(context, { start: last.start, end: colon }) : fail(),
    );
    if (!variable) return { kind: "for", condition: this.unknown(last), body: this.readBody(), head };
    const range = this.expression({ start: colon + 1, end: last.end });
    return { kind: "rangeFor", ...this.init(clauses.at(-2)), variable, range, body: this.readBody(), head };
  }

  private readDo(): StatementShape {
    const { context } = this;
    const keyword = { start: this.index, end: ++this.index };
    const body = this.readBody();
    const start = this.index;
    if (this.text !== "while") {
      this.note(keyword, "This 'do' has no 'while'.");
      return { kind: "do", body, condition: this.unknown(keyword), head: spanOf(context, keyword) };
    }
    this.readHead();
    const head = { start, end: this.index };
    if (context.stream.text(this.index) === ";") this.index++;
    else this.note(head, missingSemicolonMessage(context, head));
    return { kind: "do", body, condition: this.expression(context.stream.inside(start + 1)), head: spanOf(context, head) };
  }

  private readSwitch(): StatementShape {
    const { stream } = this.context;
    const head = this.readInitAndCondition();
    const braced = this.text === "{";
    const body = braced ? stream.inside(this.index) : { start: this.index, end: this.limit };
    const reader = new StatementReader(this.context, body.start, body.end);
    const cases: Case[] = [];
    const beforeCases: Statement[] = [];
    while (reader.index < body.end) {
      if (reader.text === "case" || reader.text === "default") cases.push(reader.readCaseLabel());
      else {
        reader.readInto(cases.at(-1)?.statements ?? beforeCases);
        if (!braced) break;
      }
    }
    this.index = braced ? body.end + 1 : reader.index;
    // Nothing before the first label runs, but what it declares is in scope.
    const kept = beforeCases.filter(
      (statement) => statement.kind === "broken" || (statement.kind === "declaration" && !statement.otherwise),
    );
    if (cases.length > 0) cases[0].statements = [...kept, ...cases[0].statements];
    return { kind: "switch", ...head, cases: cases.length > 0 || kept.length === 0 ? cases : [{ statements: kept }] };
  }

  /** The `:` of a case label, or else the end of its line. */
  private labelEnd(): number {
    const { stream } = this.context;
    let conditionals = 0;
    for (let index = this.index + 1; index < this.limit && stream.texts[index] !== ";"; index = stream.after(index)) {
      if (stream.texts[index] === "?") conditionals++;
      else if (stream.texts[index] === ":" && conditionals-- === 0) return index;
    }
    let end = this.index + 1;
    while (end < this.limit && !stream.startsLine(end) && stream.texts[end] !== ";") end = stream.after(end);
    return end - 1;
  }

  private readCaseLabel(): Case {
    const { stream } = this.context;
    const start = this.index;
    const colon = this.labelEnd();
    this.index = colon + 1;
    const label = { start, end: this.index };
    if (stream.text(colon) !== ":") {
      this.note(label, "This case label has no ':'.");
      return { value: this.unknown(label), statements: [] };
    }
    if (stream.texts[start] === "default") return { statements: [] };
    const dots = stream.find("...", start, colon);
    const last = dots < colon && stream.text(dots - 1) !== "sizeof" ? this.expression({ start: dots + 1, end: colon }) : undefined;
    return { value: this.expression({ start: start + 1, end: last ? dots : colon }), ...(last ? { last } : {}), statements: [] };
  }

  readHandlers(): { parameter?: Parameter; body: Statement }[] {
    const handlers: { parameter?: Parameter; body: Statement }[] = [];
    while (this.text === "catch") {
      const open = this.index + 1;
      const [range] = this.readHead();
      const parameter = this.clause(range, () => this.context.parameters(open))?.[0];
      handlers.push({ ...(parameter ? { parameter } : {}), body: this.readBody() });
    }
    return handlers;
  }
}
