// The attributes in code that is never elaborated: typedefs, prototypes, discarded branches, and templates that nothing instantiates.
// A compiler checks them all the same. Of their arguments, only literals are known here.
import { flatMapped } from "../../base/collections";
import { placesBesides } from "../../base/span";
import type { AttributeArgument, AttributeSite } from "../../ir/attributes";
import type * as ast from "../../syntax/ast";
import { forEachNode, type SyntaxNode } from "../../syntax/walk";
import { lastId } from "../core/scope";

type Subject = AttributeSite["subject"];

function literal(node: ast.Expression): AttributeArgument {
  const { span } = node;
  const isNegative = node.kind === "unary" && node.operator === "-";
  const number = isNegative ? node.operand : node;
  if (node.kind === "string") return { kind: "string", value: node.value, span };
  if (number.kind !== "number" || !/^(?:0|[1-9]\d*)$/.test(number.text)) return { kind: "unknown", span };
  return { kind: "integer", value: Number(isNegative ? `-${number.text}` : number.text), span };
}

/** Undefined where a named type, which may be const or a `device_global`, would decide. */
function subjectOfVariable({ type, specifiers }: ast.VariableDeclaration, parent: SyntaxNode | undefined): Subject | undefined {
  let element = type;
  while (element.kind === "array") element = element.inner;
  const isConst = (element.kind === "const" && element.volatile !== "alone") || specifiers.includes("constexpr");
  if (parent && !specifiers.includes("static") && !specifiers.includes("extern"))
    return parent.kind === "class" ? "member" : isConst ? "const-local" : "local";
  const core = element.kind === "const" ? element.inner : element;
  if (core.kind !== "builtin" && core.kind !== "pointer") return undefined;
  return specifiers.includes("static") ? "static" : isConst ? "const-global" : "global";
}

function subjectOf(node: SyntaxNode, parent: SyntaxNode | undefined): Subject | undefined {
  if (node.kind === "variable") return subjectOfVariable(node, parent);
  if (node.kind === "function") return "function";
  if (node.kind === "alias" || node.kind === "class" || node.kind === "enum") return "type";
  // `a * b;` may be a declaration, whose variables then have the attributes.
  if (node.kind === "declaration" && node.otherwise) return undefined;
  return node.kind === "for" || node.kind === "do" || node.kind === "rangeFor" ? "loop" : "statement";
}

const sitesOfBodies = new WeakMap<ast.Statement, AttributeSite[]>();

function sitesIn(root: ast.Declaration | ast.Statement, owner: string): AttributeSite[] {
  const sites: AttributeSite[] = [];
  const add = (nodes: ast.Attribute[] | undefined, subject: Subject | undefined, name: string): void => {
    if (!nodes?.length || !subject) return;
    const attributes = nodes.map((node) => ({ ...node, arguments: (node.arguments ?? []).map(literal) }));
    sites.push({ subject, name, attributes, span: nodes[0].span, owner, isUnused: true });
  };
  forEachNode(root, (node, parent) => {
    const name = "templates" in node ? lastId(node.name) : "";
    if ("attributes" in node) add(node.attributes, subjectOf(node, parent), name);
    if (node.kind !== "function") return;
    for (const parameter of node.parameters) add(parameter.attributes, "parameter", parameter.name ?? "");
    if (!node.body?.mayHaveAttributes()) return;
    const body = node.body.parse();
    if (!sitesOfBodies.has(body)) sitesOfBodies.set(body, sitesIn(body, owner || name));
    for (const site of sitesOfBodies.get(body)!) sites.push(site);
  });
  return sites;
}

export function withUnusedSites(elaborated: readonly AttributeSite[], declarations: readonly ast.Declaration[]): AttributeSite[] {
  const written = declarations.flatMap((declaration) => (declaration.kind === "namespace" ? [] : sitesIn(declaration, "")));
  const unused = placesBesides(
    written.map(({ attributes }) => attributes[0].span),
    flatMapped(elaborated, ({ attributes }) => attributes).map(({ span }) => span),
  );
  return [...elaborated, ...written.filter(({ attributes }) => unused.has(attributes[0].span))];
}
