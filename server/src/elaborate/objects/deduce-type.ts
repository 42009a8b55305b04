// Completes a declared type from its initialiser: `auto`, class template arguments, and array lengths.
import type * as ast from "../../syntax/ast";
import { asValue, listElement } from "../calls/conversions";
import { bestOf, candidateFor } from "../calls/overloads";
import { type Context, fail } from "../core/context";
import type { Candidate, CppType, FunctionEntity, Operand, Template } from "../core/model";
import { simpleName } from "../core/scope";
import { arrayOf, AUTO, classOf, decayed, DECLTYPE_AUTO, referenceTo, replaceCore, UNKNOWN } from "../core/types";
import { CONSTRUCTORS, functionEntity } from "../names/declare";
import { membersOf } from "../names/members";
import { type Bindings, deduceFromValue } from "../templates/deduce";
import { instantiateType } from "../templates/instantiate";
import { lengthFrom } from "./aggregates";
import type { Initialization } from "./initialization";

const MOST_ALIAS_STEPS = 8;

const implicitGuides = new WeakMap<Template, FunctionEntity[]>();

/** One guide for each constructor, or one for the fields of an aggregate. */
function guidesFromConstructors(template: Template): FunctionEntity[] {
  const known = implicitGuides.get(template);
  if (known || template.declaration.kind !== "class") return known ?? [];
  const { span } = template.declaration;
  const members = membersOf(template.declaration);
  const own = template.parameters.map((parameter, index) => (parameter.name ? parameter : { ...parameter, name: `(parameter ${index})` }));
  const written = own.map(({ name = "", pack }): ast.TemplateArgument => ({
    expression: { kind: "name", name: simpleName(span, name), span },
    expand: pack,
    span,
  }));
  const result: ast.TypeNode = {
    kind: "named",
    name: { global: false, parts: [{ id: template.name, arguments: written }], span },
    elaborated: false,
  };
  const byFields: ast.FunctionDeclaration = {
    kind: "function",
    name: template.declaration.name,
    templates: [],
    attributes: [],
    span,
    variadic: false,
    specifiers: [],
    memberInitializers: [],
    parameters: members.fields.map(({ type }) => ({ type, pack: false, attributes: [], span })),
  };
  const constructors = members.byName.get(CONSTRUCTORS)?.filter((member) => member.kind === "function") ?? [byFields];
  const namesItself = ({ type }: ast.Parameter): boolean => {
    let core = type;
    while ("inner" in core) core = core.inner;
    return core.kind === "named" && core.name.parts[0].id === template.name && !core.name.parts[0].arguments;
  };
  const withAliases = (node: ast.TypeNode, depth = 0): ast.TypeNode => {
    if ("inner" in node) return { ...node, inner: withAliases(node.inner, depth) };
    const [member] = (node.kind === "named" && node.name.parts.length === 1 && members.byName.get(node.name.parts[0].id)) || [];
    return member?.kind === "alias" && member.templates.length === 0 && depth < MOST_ALIAS_STEPS
      ? withAliases(member.type, depth + 1)
      : node;
  };
  const guides = constructors
    .filter(({ parameters }) => !parameters.some(namesItself))
    .map((declaration) => {
      const templates = [
        { parameters: [...own, ...(declaration.templates.at(-1)?.parameters ?? [])], requires: declaration.templates.at(-1)?.requires },
      ];
      const parameters = declaration.parameters.map((parameter) => ({ ...parameter, type: withAliases(parameter.type) }));
      return functionEntity({ ...declaration, templates, parameters, result }, template.scope);
    });
  implicitGuides.set(
    template,
    guides.map((guide) => ({ ...guide, owner: undefined })),
  );
  return guidesFromConstructors(template);
}

function deduceClass(cx: Context, template: Template, { operands: given, span }: Initialization): CppType {
  const [first] = given;
  const braces = given.length === 1 && first.kind === "braces" ? first : undefined;
  const operands = braces?.elements ?? given;
  const [only] = operands;
  const copied = operands.length === 1 && only.kind === "value" ? classOf(only.type) : undefined;
  if (copied?.template === template) return copied;
  const choose = (guides: FunctionEntity[], list: Operand[]): Candidate | undefined =>
    bestOf(
      cx,
      guides.map((guide) => candidateFor(cx, guide, { operands: list })),
    );
  const listed = braces && choose(guidesFromConstructors(template), [braces]);
  const takesList = listed && listElement(decayed(listed.instance.parameters[0].type)) !== undefined;
  const chosen =
    (takesList ? listed : undefined) ?? choose(template.guides, operands) ?? listed ?? choose(guidesFromConstructors(template), operands);
  if (chosen) return chosen.instance.result;
  fail(cx, `The template arguments of ${template.name} cannot be deduced.`, span);
  return UNKNOWN;
}

function coreOf(type: CppType): CppType {
  return "target" in type ? coreOf(type.target) : type;
}

export function deduceAuto(cx: Context, type: CppType, operand: Operand): CppType {
  const value = asValue(cx, operand);
  if (type === DECLTYPE_AUTO) return value.category === "prvalue" ? value.type : referenceTo(value.type, value.category === "xvalue");
  const bindings: Bindings = new Map();
  const found = deduceFromValue(cx, type, value, bindings) ? bindings.get(AUTO) : undefined;
  return found ? replaceCore(cx, type, found as CppType) : UNKNOWN;
}

export function completeType(cx: Context, type: CppType, initialization: Initialization): CppType {
  const core = coreOf(type);
  const [first] = initialization.operands;
  if (core.kind === "deduced") return replaceCore(cx, type, deduceClass(cx, core.template, initialization));
  if (type.kind === "array" && type.length === undefined)
    return arrayOf(cx, type.element, lengthFrom(cx, type.element, initialization.operands));
  if (!type.dependent) return type;
  if (first?.kind !== "braces" || (first.elements.length === 1 && initialization.style === "direct"))
    return first ? deduceAuto(cx, type, first) : UNKNOWN;
  const list = cx.meaning(simpleName(initialization.span, "std", "initializer_list"), cx.global);
  const element = first.elements[0] && deduceAuto(cx, AUTO, first.elements[0]);
  if (list.kind !== "argument" || list.argument.kind !== "template" || !element) return UNKNOWN;
  return replaceCore(cx, type, instantiateType(cx, list.argument, [element], initialization.span));
}
