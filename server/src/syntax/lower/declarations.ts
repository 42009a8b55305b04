import type { Declaration, TemplateHead, TypeNode } from "../ast";
import { attempt, fail, Failure, optional } from "../failure";
import { type Outline, outlineClass } from "../tokens/outline";
import type { Range } from "../tokens/stream";
import { lowerClassOrEnum } from "./classes";
import { type Context, type Scope, spanOf, withoutEllipsis } from "./context";
import { lowerSimpleDeclaration } from "./declarators";

export function lowerDeclaration(context: Context, outline: Outline, scope: Scope): Declaration[] {
  const { stream } = context;
  const { head } = outline;
  const first = stream.text(head.start);
  if (first === "static_assert" || first === "_Static_assert" || (first.includes("asm") && !stream.isIdentifier(head.start))) {
    if (stream.text(head.start + 1) !== "(" || stream.after(head.start + 1) !== head.end) fail();
    return first.includes("asm") ? [] : lowerAssertion(context, head);
  }
  if (first === "namespace" || (first === "inline" && stream.text(head.start + 1) === "namespace")) return [lowerNamespace(context, head)];
  const templates = outline.templateHeads.map((open) => context.templateHead(open));
  if (
    first === "using" &&
    stream.text(head.start + 2) === "=" &&
    outlineClass(context.scanner, head.start + 3, head.end)?.body !== undefined
  )
    return lowerAliasOfClass(context, outline);
  if (first === "using" || first === "concept") return lowerUsingOrConcept(context, outline, templates);
  const declarations = lowerDespiteUnknownMacro(context, outline, scope, (each) => lowerSimpleDeclaration(context, each, templates, scope));
  if (!outline.isInstantiation) return declarations;
  const isExtern = stream.text(outline.start) === "extern";
  return declarations.flatMap((declaration): Declaration[] =>
    !isExtern && (declaration.kind === "function" || declaration.kind === "class")
      ? [{ kind: "instantiation", declaration, span: spanOf(context, outline) }]
      : [],
  );
}

/** One that does not parse is dropped, since it declares nothing. */
function lowerAssertion(context: Context, head: Range): Declaration[] {
  const { stream, scanner } = context;
  const [tested, ...rest] = scanner.split(stream.inside(head.start + 1));
  const condition = tested && rest.length < 2 ? optional(() => context.expression(tested)) : undefined;
  const text = rest[0] && optional(() => context.expression(rest[0]));
  if (!condition || (rest[0] && text?.kind !== "string")) return [];
  return [{ kind: "assertion", condition, message: text?.kind === "string" ? text.value : "", span: spanOf(context, head) }];
}

/** A macro from a missing header stays a plain word, as in `EXPORT void f();` or `int a[4] IN_REGISTERS;`. */
function lowerDespiteUnknownMacro(
  context: Context,
  outline: Outline,
  scope: Scope,
  lower: (outline: Outline) => Declaration[],
): Declaration[] {
  const { stream, scanner } = context;
  const problemCount = context.problems.length;
  const result = attempt(() => lower(outline));
  if (!(result instanceof Failure)) return result;
  const { start, end } = outline.head;
  const afterFirst = stream.text(start + 1) === "(" ? stream.after(start + 1) : start + 1;
  // Of three plain words, the last is the macro if the middle one is a variable elsewhere.
  const endsInTwoWords = stream.isIdentifier(end - 1) && stream.isIdentifier(end - 2) && stream.text(end - 3) !== "::";
  const endsInVariable = endsInTwoWords && scanner.angles.isUsedAsValue(stream.texts[end - 2]);
  const trails = (endsInVariable || [")", "]"].includes(stream.text(end - 2))) && !stream.startsLine(end - 1);
  const sharesLine = afterFirst < end && (scope.kind !== "function" || !stream.startsLine(afterFirst));
  const leads = sharesLine && !endsInVariable && stream.text(scanner.nameEnd(afterFirst)) !== "(";
  const candidates = [
    ...(leads ? [{ word: start, head: { start: afterFirst, end } }] : []),
    ...(trails ? [{ word: end - 1, head: { start, end: end - 1 } }] : []),
  ];
  for (const { word, head } of result.kind === "syntax" ? candidates : []) {
    context.problems.length = problemCount;
    const declarations = stream.isIdentifier(word) ? optional(() => lower({ ...outline, head })) : undefined;
    if (!declarations) continue;
    const message = `'${stream.texts[word]}' was skipped. It may be a macro whose definition was not found.`;
    context.problems.push({ kind: "syntax", message, span: stream.span(word, word + 1), hidesDesign: true });
    return declarations;
  }
  throw result;
}

function lowerNamespace(context: Context, head: Range): Declaration {
  const { stream } = context;
  const span = spanOf(context, head);
  if (stream.text(head.start + 2) === "=") {
    return {
      kind: "namespaceAlias",
      name: stream.texts[head.start + 1],
      target: context.name({ start: head.start + 3, end: head.end }),
      span,
    };
  }
  const open = stream.find("{", head.start, head.end);
  if (open === head.end) fail();
  const inline = stream.text(head.start) === "inline";
  const lowerFrom = (start: number, inline: boolean): Declaration => {
    if (stream.text(start) === "inline") return lowerFrom(start + 1, true);
    const isInnermost = start + 1 >= open;
    if ((start < open && !stream.isIdentifier(start)) || (!isInnermost && stream.text(start + 1) !== "::")) fail();
    const declarations = isInnermost
      ? context.declarations(stream.inside(open), { kind: "namespace" })
      : [context.nested(() => lowerFrom(start + 2, false))];
    return { kind: "namespace", name: start < open ? stream.texts[start] : "", inline, declarations, span };
  };
  return lowerFrom(head.start + (inline ? 2 : 1), inline);
}

/** `using X = struct { ... };` */
function lowerAliasOfClass(context: Context, { head }: Outline): Declaration[] {
  const classHead = outlineClass(context.scanner, head.start + 3, head.end)!;
  // The class is not all that the declaration declares, so it is no anonymous member.
  const definition = lowerClassOrEnum(context, classHead, [], { start: classHead.key, end: head.end + 1 });
  if (classHead.end !== head.end) fail();
  const name = context.name({ start: head.start + 1, end: head.start + 2 });
  const type: TypeNode = { kind: "named", name: { ...definition.name }, elaborated: false };
  return [definition, { kind: "alias", name, type, templates: [], attributes: [], span: spanOf(context, head) }];
}

function lowerUsingOrConcept(context: Context, outline: Outline, templates: TemplateHead[]): Declaration[] {
  const { stream, scanner } = context;
  const { start, end } = outline.head;
  const span = stream.span(outline.start, end);
  const isConcept = stream.text(start) === "concept";
  if (stream.text(start + 2) === "=" && stream.isIdentifier(start + 1)) {
    const value = { start: start + 3, end };
    const declared = {
      name: context.name({ start: start + 1, end: start + 2 }),
      templates,
      attributes: context.attributes(start, end),
      span,
    };
    return [
      isConcept
        ? { kind: "concept", ...declared, condition: context.expression(value) }
        : { kind: "alias", ...declared, type: context.type(value) },
    ];
  }
  if (isConcept || start + 1 === end) fail();
  if (stream.text(start + 1) === "namespace" || stream.text(start + 1) === "enum") {
    return [{ kind: "usingNamespace", target: context.name({ start: start + 2, end }), span }];
  }
  return scanner.split({ start: start + 1, end }).map((range) => {
    const { pattern } = withoutEllipsis(context, range);
    const nameStart = stream.text(pattern.start) === "typename" ? pattern.start + 1 : pattern.start;
    const target = context.name({ start: nameStart, end: pattern.end });
    return target.global || target.parts.length > 1 ? { kind: "using", target, span } : fail();
  });
}
