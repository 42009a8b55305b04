// Gives a template-id its meaning: a class, the type behind an alias, a variable, or the truth of a concept.
import { inLibrary, type Span } from "../../base/span";
import { countInstance, DEPENDENT, fail, Failure, instantiating, type Context } from "../core/context";
import { spelledCount } from "../core/describe";
import { FirstUse, Memo, note, noteUse } from "../core/memo";
import type { AliasUse, Argument, CppType, Meaning, Mention, Scope, Template, TemplateInstance } from "../core/model";
import { bound } from "../core/scope";
import { anyDependent, BOOL, flatten, integerArgument, keyOf, newClass, OPAQUE, patternOf, UNKNOWN } from "../core/types";
import { complete, distribute } from "./bind";
import { chooseSpecialization } from "./specialize";

const MOST_ALIASES = 16;
const MOST_MENTIONS = 64;

/** Remembers what the user calls a class, so that reports can use the same name. */
export function noteAlias(cx: Context, type: CppType, use: AliasUse): void {
  if (type.kind !== "class" || inLibrary(use.declaration.span)) return;
  type.alias ??= use.declaration.name.parts[0].id;
  note(cx, (found) => {
    const known = found.aliases.get(type) ?? [];
    if (known.length < MOST_ALIASES) found.aliases.set(type, [...known, use]);
  });
}

function maySetCapacity({ name, declaration }: Template, flat: Argument[]): boolean {
  return inLibrary(declaration.span) ? name.endsWith("pipe") : flat.some(({ kind }) => kind === "value");
}

function noteMention(cx: Context, first: Mention, mention: Mention): void {
  note(cx, (found) => {
    const known = found.mentions.get(first) ?? [];
    const isKnown = known.some(({ span, scope }) => span === mention.span && scope === mention.scope);
    if (!isKnown && known.length < MOST_MENTIONS) found.mentions.set(first, [...known, mention]);
  });
}

/** Keeps the mention that an instance holds the first one of each round. Names that were spelled after it must still be right. */
function followFirst(cx: Context, template: Template, items: Argument[], held: Mention | undefined): FirstUse<Mention | undefined> {
  const isSpelledAsWritten = template.declaration.kind === "class" && inLibrary(template.declaration.span);
  const spelled = (mention: Mention | undefined): number => spelledCount(mention) ?? flatten(items).length;
  return new FirstUse((mention) => {
    if (isSpelledAsWritten && spelled(mention) !== spelled(held)) cx.isStale = true;
    else if (held) Object.assign(held, mention);
  });
}

function create(cx: Context, template: Template, items: Argument[], scope: Scope, mention: Mention | undefined): Meaning {
  countInstance(cx);
  const declaration = template.declaration;
  switch (declaration.kind) {
    case "class":
      return bound(
        cx.resizing?.resize(template, items, mention) ??
          Object.assign(newClass(template.name, template.scope, declaration.name.span), { template, arguments: items, mention }),
      );
    case "alias": {
      scope.binding = { parameters: template.parameters, mention };
      const type = instantiating(cx, () => cx.type(declaration.type, scope), cx.strict);
      noteAlias(cx, type, { declaration, scope: template.scope, arguments: items });
      return bound(type);
    }
    case "concept":
      return bound(
        integerArgument(
          cx,
          BOOL,
          instantiating(cx, () => cx.satisfied(declaration.condition, scope)),
        ),
      );
    case "variable": {
      const chosen = instantiating(cx, () => chooseSpecialization(cx, template, items));
      return { kind: "global", declaration: chosen.declaration as typeof declaration, scope: chosen.scope };
    }
  }
}

function dependentMeaning(cx: Context, template: Template, flat: Argument[]): Meaning {
  const declaration = template.declaration;
  if (declaration.kind === "class") return bound(patternOf(cx, template, flat));
  if (declaration.kind !== "alias") throw DEPENDENT;
  const packIndex = template.parameters.findIndex((parameter) => parameter.pack);
  if (flat.some((item, index) => item.kind === "expansion" && (packIndex < 0 || index < packIndex))) return bound(OPAQUE);
  const { scope } = complete(cx, template.parameters, distribute(cx, template.parameters, flat), template.scope);
  return bound(instantiating(cx, () => cx.type(declaration.type, scope), true));
}

function instanceFor(cx: Context, template: Template, flat: Argument[], mention: Mention | undefined): TemplateInstance {
  const { arguments: items, scope } = complete(cx, template.parameters, distribute(cx, template.parameters, flat), template.scope);
  return cached(cx, template, keyOf(items), () => {
    const { kind } = template.declaration;
    const held = cx.trace && mention ? { ...mention } : mention;
    const meaning = create(cx, template, items, scope, held);
    return {
      meaning,
      held,
      mention: cx.trace && (kind === "class" || kind === "alias") ? followFirst(cx, template, items, held) : undefined,
    };
  });
}

function cached(cx: Context, { instances }: Template, key: string, work: () => TemplateInstance): TemplateInstance {
  const known = instances.get(key)?.recall(cx);
  if (known) return known;
  const memo = new Memo<TemplateInstance>();
  const instance = memo.use(cx, work);
  // An alias that gave an unknown here may fail in a substitution, so it is tried again.
  if (instance.meaning.kind !== "argument" || instance.meaning.argument.kind !== "unknown") instances.set(key, memo);
  return instance;
}

export function instantiate(cx: Context, template: Template, flat: Argument[], span: Span, mention?: Mention): Meaning {
  if (anyDependent(flat)) return dependentMeaning(cx, template, flat);
  try {
    const instance = cached(cx, template, `as written ${keyOf(flat)}`, () => instanceFor(cx, template, flat, mention));
    noteUse(cx, instance.mention, mention);
    cx.resizing?.noteSpelling(template, instance.meaning, span);
    if (instance.held && mention && maySetCapacity(template, flat)) noteMention(cx, instance.held, mention);
    return instance.meaning;
  } catch (error) {
    if (!(error instanceof Failure) || cx.strict) throw error;
    fail(cx, `${template.name}: ${error.message}`, span);
    return bound(UNKNOWN);
  }
}

export function instantiateType(cx: Context, template: Template, flat: Argument[], span: Span): CppType {
  const meaning = instantiate(cx, template, flat, span);
  return meaning.kind === "argument" ? (meaning.argument as CppType) : UNKNOWN;
}
