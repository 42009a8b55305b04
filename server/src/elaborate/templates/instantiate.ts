// Gives a template-id its meaning: a class, the type behind an alias, a variable, or the truth of a concept.
import { inLibrary, type Span } from "../../base/span";
import { countInstance, DEPENDENT, fail, Failure, instantiating, type Context } from "../core/context";
import type { AliasUse, Argument, CppType, Meaning, Mention, Scope, Template } from "../core/model";
import { bound } from "../core/scope";
import { anyDependent, BOOL, integerArgument, keyOf, newClass, OPAQUE, patternOf, UNKNOWN } from "../core/types";
import { complete, distribute } from "./bind";
import { chooseSpecialization } from "./specialize";

const MOST_ALIASES = 16;

/** Remembers what the user calls a class, so that reports can use the same name. */
export function noteAlias(type: CppType, use: AliasUse): void {
  if (type.kind !== "class" || inLibrary(use.declaration.span)) return;
  type.aliases ??= [];
  if (type.aliases.length < MOST_ALIASES) type.aliases.push(use);
}

function create(cx: Context, template: Template, items: Argument[], scope: Scope, mention: Mention | undefined): Meaning {
  countInstance(cx);
  const declaration = template.declaration;
  switch (declaration.kind) {
    case "class":
      return bound(Object.assign(newClass(template.name, template.scope, declaration.name.span), { template, arguments: items, mention }));
    case "alias": {
      scope.binding = { parameters: template.parameters, mention };
      const type = instantiating(cx, () => cx.type(declaration.type, scope), cx.strict);
      noteAlias(type, { declaration, scope: template.scope, arguments: items });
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

export function instantiate(cx: Context, template: Template, flat: Argument[], span: Span, mention?: Mention): Meaning {
  if (anyDependent(flat)) return dependentMeaning(cx, template, flat);
  const writtenKey = `as written ${keyOf(flat)}`;
  let meaning = template.instances.get(writtenKey);
  if (meaning) return meaning;
  try {
    const { arguments: items, scope } = complete(cx, template.parameters, distribute(cx, template.parameters, flat), template.scope);
    const key = keyOf(items);
    meaning = template.instances.get(key) ?? create(cx, template, items, scope, mention);
    // An alias that gave an unknown here may fail in a substitution, so it is tried again.
    if (meaning.kind !== "argument" || meaning.argument.kind !== "unknown") template.instances.set(key, meaning).set(writtenKey, meaning);
    return meaning;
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
