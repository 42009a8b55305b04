import type { Name, NamePart, TemplateArgument, TemplateHead, TemplateParameter } from "../ast";
import { fail, optional } from "../failure";
import type { Range } from "../tokens/stream";
import { DECLTYPE_WORDS } from "../tokens/words";
import { type Context, spanOf, withoutEllipsis } from "./context";
import { lowerParameterTokens } from "./types";

export function lowerName(context: Context, range: Range): Name {
  const { stream, scanner } = context;
  const global = stream.text(range.start) === "::";
  const parts: NamePart[] = [];
  for (let index = global ? range.start + 1 : range.start; index < range.end; index++) {
    if (stream.text(index) === "template") index++;
    const idEnd = scanner.idEnd(index, true);
    if (idEnd === index) fail();
    const part = lowerId(context, index, idEnd);
    index = idEnd < range.end ? scanner.angles.skip(idEnd) : idEnd;
    if (index < range.end && stream.text(index) !== "::") fail();
    if (index > idEnd) part.arguments = scanner.split({ start: idEnd + 1, end: index - 1 }).map((each) => context.templateArgument(each));
    parts.push(part);
  }
  if (parts.length === 0) fail("A name is missing");
  return { global, parts, span: spanOf(context, range) };
}

function lowerId(context: Context, start: number, end: number): NamePart {
  const { stream } = context;
  const text = stream.texts[start];
  if (end === start + 1) return { id: text };
  if (DECLTYPE_WORDS.has(text)) return { id: "", decltype: context.expression(stream.inside(start + 1)) };
  if (context.scanner.isConversion(start)) return { id: "operator" };
  const gap = stream.tokens[start + 1].kind === "identifier" && text === "operator" ? " " : "";
  return { id: text + gap + stream.texts.slice(start + 1, end).join("") };
}

export function lowerTemplateArgument(context: Context, range: Range): TemplateArgument {
  const { scanner } = context;
  const { pattern, expand } = withoutEllipsis(context, range);
  const argument: TemplateArgument = { expand, span: spanOf(context, pattern) };
  const type = scanner.mayBeType(pattern) ? optional(() => context.type(pattern)) : undefined;
  if (type) argument.type = type;
  if (!type) argument.expression = context.expression(pattern);
  else if (type.kind !== "decltype" && !scanner.cannotBeExpression(pattern)) {
    const expression = optional(() => context.expression(pattern));
    if (expression) argument.expression = expression;
  }
  return argument;
}

/** `open` is the `<` after `template`, or after a lambda's captures. */
export function lowerTemplateHead(context: Context, open: number): TemplateHead {
  const { stream, scanner } = context;
  const end = scanner.angles.skip(open);
  if (end === open) fail("The template's parameter list has no closing '>'");
  const head: TemplateHead = { parameters: scanner.split({ start: open + 1, end: end - 1 }).map((each) => lowerParameter(context, each)) };
  if (stream.text(end) === "requires") head.requires = context.expression({ start: end + 1, end: scanner.constraintEnd(end + 1) });
  return head;
}

function lowerParameter(context: Context, { start, end }: Range): TemplateParameter {
  const { stream, scanner } = context;
  const equals = scanner.find("=", start, end);
  const defaulted = equals < end ? { defaultValue: context.templateArgument({ start: equals + 1, end }) } : {};
  const isTemplate = stream.text(start) === "template";
  const keyword = isTemplate ? scanner.angles.skip(start + 1) : start;
  if (stream.text(keyword) === "class" || stream.text(keyword) === "typename") {
    const pack = stream.text(keyword + 1) === "...";
    const nameIndex = pack ? keyword + 2 : keyword + 1;
    const kind = isTemplate ? "template" : "type";
    if (nameIndex === equals) return { kind, pack, ...defaulted };
    if (nameIndex + 1 === equals && stream.isIdentifier(nameIndex)) return { kind, name: stream.texts[nameIndex], pack, ...defaulted };
  }
  const { name, type, pack } = lowerParameterTokens(context, { start, end: equals });
  return { kind: "value", ...(name === undefined ? {} : { name }), type, pack, ...defaulted };
}
