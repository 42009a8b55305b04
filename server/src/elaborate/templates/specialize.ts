// Chooses the specialisation of a class or variable template that fits some arguments.
import type * as ast from "../../syntax/ast";
import { attempt, type Context } from "../core/context";
import type { Argument, Scope, Specialization, Template, TemplateDeclaration } from "../core/model";
import { flatten, placeholderFor } from "../core/types";
import { complete, conceptNamed, distribute, parameterConstraints, placeholderScope, scopeWith } from "./bind";
import { deduceList, sameArgument, type Bindings } from "./deduce";

export interface Chosen {
  declaration: TemplateDeclaration;
  /** Binds the declaration's template parameters. */
  scope: Scope;
}

function headOf({ declaration }: Specialization): ast.TemplateHead {
  return declaration.templates.at(-1) ?? { parameters: [] };
}

function writtenArguments({ declaration }: Specialization): ast.TemplateArgument[] {
  return declaration.name.parts.at(-1)?.arguments ?? [];
}

function patternsOf(cx: Context, specialization: Specialization): Argument[] | undefined {
  const parameters = headOf(specialization).parameters;
  specialization.patterns ??= attempt(cx, () =>
    cx.templateArguments(writtenArguments(specialization), placeholderScope(cx, parameters, specialization.scope)),
  );
  return specialization.patterns;
}

export function constraintsOf(cx: Context, head: ast.TemplateHead, scope: Scope): ast.Expression[] {
  return [...parameterConstraints(cx, head.parameters, scope), ...(head.requires ? [head.requires] : [])];
}

/** Stands in for subsumption: of two satisfied constraints, the one with more terms is taken as the stronger. */
export function countTerms(cx: Context, conditions: ast.Expression[], scope: Scope): number {
  const terms = (condition: ast.Expression, where: Scope): number => {
    if (condition.kind === "parenthesized") return terms(condition.inner, where);
    if (condition.kind === "binary" && condition.operator === "&&") return terms(condition.left, where) + terms(condition.right, where);
    // A choice is weaker than either of its parts.
    if (condition.kind === "binary" && condition.operator === "||")
      return 1 / (1 / terms(condition.left, where) + 1 / terms(condition.right, where));
    const concept = condition.kind === "name" ? conceptNamed(cx, condition.name, where) : undefined;
    return concept?.declaration.kind === "concept" ? terms(concept.declaration.condition, concept.scope) : 1;
  };
  return conditions.reduce((sum, condition) => sum + terms(condition, scope), 0);
}

function match(cx: Context, template: Template, specialization: Specialization, items: Argument[]): Scope | undefined {
  const patterns = patternsOf(cx, specialization);
  const bindings: Bindings = new Map();
  if (!patterns || !deduceList(cx, patterns, flatten(items), bindings)) return undefined;
  const head = headOf(specialization);
  return attempt(cx, () => {
    const deduced = head.parameters.map((parameter) => bindings.get(placeholderFor(parameter)));
    const { scope } = complete(cx, head.parameters, deduced, specialization.scope);
    const written = cx.templateArguments(writtenArguments(specialization), scope);
    const substituted = complete(cx, template.parameters, distribute(cx, template.parameters, written), template.scope).arguments;
    if (!substituted.every((item, index) => sameArgument(item, items[index]))) return undefined;
    return constraintsOf(cx, head, scope).every((condition) => cx.satisfied(condition, scope)) ? scope : undefined;
  });
}

export function chooseSpecialization(cx: Context, template: Template, items: Argument[]): Chosen {
  const covers = (general: Specialization, special: Specialization): boolean =>
    deduceList(cx, general.patterns ?? [], special.patterns ?? [], new Map());
  let best: { specialization: Specialization; scope: Scope; terms: number } | undefined;
  for (const specialization of template.specializations) {
    const scope = match(cx, template, specialization, items);
    if (!scope) continue;
    const head = headOf(specialization);
    if (head.parameters.length === 0 && (specialization.declaration.kind !== "class" || "members" in specialization.declaration)) {
      return { declaration: specialization.declaration, scope };
    }
    const terms = countTerms(cx, constraintsOf(cx, head, scope), scope);
    if (!best || (covers(best.specialization, specialization) && (!covers(specialization, best.specialization) || terms >= best.terms))) {
      best = { specialization, scope, terms };
    }
  }
  if (best) return { declaration: best.specialization.declaration, scope: best.scope };
  const scope = scopeWith(template.parameters, items, template.scope);
  scope.binding = { parameters: template.parameters };
  return { declaration: template.declaration, scope };
}
