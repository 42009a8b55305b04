// Evaluates the arguments of attributes, and records where they stand.
import { inLibrary } from "../../base/span";
import type { Attribute, AttributeArgument, AttributeSite } from "../../ir/attributes";
import type * as ast from "../../syntax/ast";
import { instantiating, type Context } from "../core/context";
import { describe, namedFunction } from "../core/describe";
import { note } from "../core/memo";
import type { Scope } from "../core/model";
import { lastId } from "../core/scope";
import { decayed, numberIn } from "../core/types";
import { isNumeric } from "../objects/numbers";
import { isSurelyNotConstant } from "../refusals/conduct";
import { constantOrReason, unevaluated } from "./constants";
import { NotConstant } from "./memory";

const NONE: Attribute[] = [];

function evaluateArgument(cx: Context, node: ast.Expression, scope: Scope): AttributeArgument {
  const { span } = node;
  if (node.kind === "string") return { kind: "string", value: node.value, span };
  const result = constantOrReason(cx, node, scope);
  const isInteger = !(result instanceof NotConstant) && result.kind === "value" && result.value.type.kind === "int";
  if (isInteger) return { kind: "integer", value: numberIn(result) ?? 0, span };
  if (!(result instanceof NotConstant) && result.kind === "value" && result.value.kind === "string")
    return { kind: "string", value: result.value.value, span };
  const type = decayed(unevaluated(cx, node, scope).type);
  const mayBeArray = type.kind === "pointer" || (type.kind === "class" && inLibrary(type.span) && !isNumeric(cx, type));
  if ((node.kind === "name" || node.kind === "member") && mayBeArray) return { kind: "variable", name: lastId(node.name), span };
  const isCertain = result instanceof NotConstant ? !result.uncertain || isSurelyNotConstant(cx, node, scope) : result.kind === "value";
  return { kind: isCertain && type.kind !== "unknown" ? "not-constant" : "unknown", span };
}

export function evaluateAttributes(
  cx: Context,
  nodes: ast.Attribute[],
  scope: Scope,
  site: Omit<AttributeSite, "attributes" | "owner">,
): Attribute[] {
  if (nodes.length === 0) return NONE;
  const attributes = instantiating(cx, () =>
    nodes
      .filter(({ namespace }) => namespace !== "pipelens")
      .map((node): Attribute => {
        return { ...node, arguments: (node.arguments ?? []).map((argument) => evaluateArgument(cx, argument, scope)) };
      }),
  );
  if (inLibrary(site.span)) return attributes;
  const { definition } = cx.frame;
  const found = {
    ...site,
    attributes,
    get owner() {
      return site.subject === "member" && scope.class ? describe(scope.class) : (namedFunction(definition) ?? "");
    },
  };
  note(cx, (findings) => findings.attributeSites.push(found));
  return attributes;
}
