import type { Capture, Expression, FunctionBody, FunctionDeclaration, Statement } from "../ast";
import { Body } from "../body";
import { fail } from "../failure";
import { LazyBody } from "../lazy-body";
import type { Range } from "../tokens/stream";
import { positioned } from "./attributes";
import { type Context, simpleName, spanOf, withoutEllipsis } from "./context";
import { lowerBracketedInitializer } from "./expressions";
import { lowerSignature } from "./types";

/** `range` runs from the `{` to the end of the last handler, if there are any. */
export function lazyBody(context: Context, range: Range): FunctionBody {
  const { stream } = context;
  const lower = (): Statement => {
    const body = context.block(range.start);
    if (stream.after(range.start) === range.end) return body;
    const span = spanOf(context, range);
    return { kind: "block", statements: [{ kind: "try", body, handlers: context.handlers(stream.after(range.start)), span }], span };
  };
  // The members of a local class move with the function around them.
  if (stream.layout.isCollecting) return Body.of(stream.tokens.slice(range.start, range.end), lower());
  return new LazyBody({ stream, range, lower: context.deferred(lower) });
}

export function lowerMemberInitializers(context: Context, list: Range): FunctionDeclaration["memberInitializers"] {
  const { stream, scanner } = context;
  return scanner.split(list).map((range) => {
    const { pattern, expand } = withoutEllipsis(context, range);
    const open = scanner.nameEnd(pattern.start);
    if (!["(", "{"].includes(stream.text(open)) || stream.after(open) !== pattern.end) fail();
    return { name: context.name({ start: pattern.start, end: open }), initializer: lowerBracketedInitializer(context, open), expand };
  });
}

export function lowerLambda(context: Context, range: Range): Expression {
  const { stream, scanner } = context;
  const span = spanOf(context, range);
  const open = scanner.lambdaBody(range.start, range.end) ?? fail();
  const capturesEnd = stream.after(range.start);
  const templates = stream.text(capturesEnd) === "<" ? [context.templateHead(capturesEnd)] : [];
  let signature = scanner.angles.skip(capturesEnd);
  if (templates[0]?.requires) signature = scanner.constraintEnd(signature + 1);
  const requires = stream.find("requires", signature, open);
  const { result, parameters, variadic, noexcept } = lowerSignature(
    context,
    { start: signature, end: requires },
    { kind: "auto", decltype: false },
  );
  const has = (word: string): boolean => stream.find(word, signature, requires) < requires;
  const specifiers: FunctionDeclaration["specifiers"] = has("mutable") ? [] : ["const"];
  if (has("constexpr") || has("consteval")) specifiers.push("constexpr");
  const block = context.block(open);
  const declaration: FunctionDeclaration = {
    kind: "function",
    name: simpleName("operator()", stream.span(range.start, capturesEnd)),
    result,
    parameters,
    variadic,
    specifiers,
    memberInitializers: [],
    body: Body.of(stream.tokens.slice(open, range.end), block),
    templates,
    attributes: positioned(context.attributes(capturesEnd, open), "lambda"),
    span,
  };
  if (noexcept) declaration.noexcept = noexcept;
  if (requires < open) declaration.requires = context.expression({ start: requires + 1, end: open });

  const captures = scanner.split(stream.inside(range.start));
  const first = captures[0]?.end === range.start + 2 ? stream.text(range.start + 1) : "";
  const captureDefault = first === "=" || first === "&" ? first : undefined;
  const named = captures.slice(captureDefault ? 1 : 0).map((capture) => lowerCapture(context, capture));
  return { kind: "lambda", ...(captureDefault ? { captureDefault } : {}), captures: named, function: declaration, span };
}

function lowerCapture(context: Context, range: Range): Capture {
  const { stream } = context;
  const { start, end } = withoutEllipsis(context, range).pattern;
  if (stream.text(start) === "*" && stream.text(start + 1) === "this") return { name: "*this", byReference: false };
  const byReference = stream.text(start) === "&";
  let index = byReference ? start + 1 : start;
  const pack = stream.text(index) === "...";
  if (pack) index++;
  if (!stream.isIdentifier(index) && stream.text(index) !== "this") fail();
  const capture: Capture = { name: stream.texts[index++], byReference, ...(pack ? { pack } : {}) };
  if (index === end) return capture;
  if (stream.text(index) === "=") return { ...capture, initializer: context.expression({ start: index + 1, end }) };
  if (stream.after(index) !== end || end === index + 1) fail();
  return { ...capture, initializer: context.expression(stream.inside(index)) };
}
