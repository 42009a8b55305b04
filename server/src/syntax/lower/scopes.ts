// The declarations of a file, namespace or class, one after another.
import type { Declaration, FunctionDeclaration, Statement } from "../ast";
import { Body } from "../body";
import { attempt, Failure } from "../failure";
import { type Outline, outlineDeclaration } from "../tokens/outline";
import type { Range } from "../tokens/stream";
import { STATEMENT_WORDS } from "../tokens/words";
import { type Context, type Scope, simpleName, spanOf } from "./context";
import { lowerDeclaration } from "./declarations";
import { missingSemicolonMessage, resumption, skippedMessage } from "./recovery";
import { classify, lowerSimpleStatement } from "./simple-statements";
import { StatementReader } from "./statements";

const TOP_LEVEL = "(top level)";

export function lowerScope(context: Context, range: Range, scope: Scope): Declaration[] {
  const { stream } = context;
  const declarations: Declaration[] = [];
  for (let index = range.start; index < range.end;) {
    context.checkpoint();
    if (stream.texts[index] === ";") index++;
    else if (stream.texts[index] === "extern" && stream.tokens[index + 1]?.kind === "string") {
      const before = context.attributes(index, index);
      index += 2;
      if (stream.text(index) !== "{") {
        const count = declarations.length;
        if (index < range.end && stream.text(index) !== "extern")
          index = readDeclaration(context, { start: index, end: range.end }, scope, declarations);
        for (const each of declarations.slice(count)) if (each.kind === "variable") each.specifiers = [...each.specifiers, "extern"];
        for (const each of declarations.slice(count)) if (each.kind === "function") each.attributes.unshift(...before);
        continue;
      }
      for (const declaration of context.declarations(stream.inside(index), scope)) declarations.push(declaration);
      index = stream.after(index);
    } else index = readDeclaration(context, { start: index, end: range.end }, scope, declarations);
  }
  return gatherTopLevelStatements(declarations);
}

/** Returns where the next one starts. */
function readDeclaration(context: Context, { start, end: limit }: Range, scope: Scope, declarations: Declaration[]): number {
  const { stream, scanner } = context;
  const takesStatements = scope.kind === "namespace";
  const readStatement = (first: number = start): number => {
    const reader = new StatementReader(context, first, limit);
    const statements: Statement[] = [];
    reader.readInto(statements);
    const block: Statement = { kind: "block", statements, span: stream.span(first, reader.index) };
    declarations.push(topLevelFunction(Body.of(stream.tokens.slice(first, reader.index), block)));
    return reader.index;
  };
  if (takesStatements && (STATEMENT_WORDS.has(stream.texts[start]) || stream.texts[start] === "{")) return readStatement();

  const lower = (outline: Outline): Declaration[] =>
    context.nested(() => context.eitherWay(outline, () => lowerDeclaration(context, outline, scope)));
  let outline = outlineDeclaration(scanner, start, limit);
  const isPlain = takesStatements && outline.head.start === start && !outline.body;
  if (isPlain && isPastedStatement(context, outline)) return readStatement();
  if (takesStatements && outline.body && stream.isIdentifier(start) && stream.after(start + 1) === outline.body.start) {
    // As in `TEST_CASE("name") { ... }`.
    const message = `'${stream.texts[start]}' is no function, and may be a macro whose definition was not found. Its body was read as plain statements.`;
    context.problems.push({ kind: "syntax", message, span: stream.span(start, start + 1), hidesDesign: true });
    return readStatement(outline.body.start);
  }
  let result = attempt(() => lower(outline));
  if (result instanceof Failure && result.kind === "syntax") {
    const end = resumption(context, outline, (index) => lower(outlineDeclaration(scanner, index, limit)));
    if (end < outline.end) {
      outline = outlineDeclaration(scanner, start, end);
      result = attempt(() => lower(outline));
    }
  }
  const span = spanOf(context, outline);
  if (result instanceof Failure) {
    context.problems.push({ kind: result.kind, message: skippedMessage(context, "declaration", outline, result), span, hidesDesign: true });
  } else {
    if (!outline.terminated)
      context.problems.push({ kind: "syntax", message: missingSemicolonMessage(context, outline), span, hidesDesign: true });
    for (const declaration of result) declarations.push(declaration);
  }
  return outline.end;
}

/** An expression outside any function, as manuals show them. */
function isPastedStatement(context: Context, { head }: Outline): boolean {
  const { stream, scanner } = context;
  if (!stream.isIdentifier(head.start) && !["::", "*", "(", "[", "++", "--"].includes(stream.text(head.start))) return false;
  const nameEnd = scanner.nameEnd(head.start);
  if (stream.text(nameEnd) === "(") {
    const afterCall = stream.after(nameEnd);
    if (afterCall < head.end && stream.text(afterCall) !== ".") return false;
    const name = attempt(() => context.name({ start: head.start, end: nameEnd }));
    if (name instanceof Failure || name.parts.at(-1)?.id === name.parts.at(-2)?.id) return false;
  } else if (nameEnd >= head.end || stream.text(nameEnd) === "::" || ["*", "&", "&&"].includes(stream.text(nameEnd))) return false;
  else if (classify(context, head) !== "expression") return false;
  return !(attempt(() => lowerSimpleStatement(context, head)) instanceof Failure);
}

function topLevelFunction(body: Body): FunctionDeclaration {
  const { span } = body.parse();
  return {
    kind: "function",
    name: simpleName(TOP_LEVEL, span),
    result: { kind: "builtin", name: "void" },
    parameters: [],
    variadic: false,
    specifiers: [],
    memberInitializers: [],
    body,
    templates: [],
    attributes: [],
    span,
  };
}

/** Joins the functions made for pasted statements into one, which comes last so that it sees every declaration. */
export function gatherTopLevelStatements(declarations: Declaration[]): Declaration[] {
  const isTopLevel = (each: Declaration): each is FunctionDeclaration => each.kind === "function" && each.name.parts[0].id === TOP_LEVEL;
  const bodies = declarations.filter(isTopLevel).flatMap((each) => each.body ?? []);
  if (bodies.length === 0) return declarations;
  const statements = bodies.map((body) => body.parse()).flatMap((block) => (block.kind === "block" ? block.statements : []));
  const block: Statement = { kind: "block", statements, span: statements[0].span };
  const gathered = topLevelFunction(
    new Body(
      () => bodies.flatMap((body) => [...body.identifiers()]),
      () => block,
    ),
  );
  return [...declarations.filter((each) => !isTopLevel(each)), gathered];
}
