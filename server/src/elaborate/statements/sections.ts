// OpenMP's sections, which hosts use to wait for several kernels side by side.
import type * as ast from "../../syntax/ast";
import { lastId, simpleName } from "../core/scope";

function isSection({ syntax, name, arguments: [first] = [] }: ast.Attribute): boolean {
  return syntax === "pragma" && name === "omp" && first?.kind === "name" && lastId(first.name) === "section";
}

/** A statement after `#pragma omp section`, as a thread that its block joins at the end. */
export function asThread(node: ast.Statement): ast.VariableDeclaration | undefined {
  if (!node.attributes?.some(isSection)) return undefined;
  const { span } = node;
  const declared = { specifiers: [], templates: [], attributes: [], span };
  const block: ast.Statement = {
    kind: "block",
    statements: [{ ...node, attributes: node.attributes.filter((each) => !isSection(each)) }],
    span,
  };
  const body: ast.FunctionBody = { identifiers: () => new Set(), mentions: () => true, mayHaveAttributes: () => true, parse: () => block };
  const call: ast.FunctionDeclaration = {
    ...declared,
    kind: "function",
    name: simpleName(span, "operator()"),
    result: { kind: "builtin", name: "void" },
    parameters: [],
    variadic: false,
    memberInitializers: [],
    body,
  };
  return {
    ...declared,
    kind: "variable",
    name: simpleName(span, "(section)"),
    type: { kind: "named", name: simpleName(span, "std", "jthread"), elaborated: false },
    initializer: { style: "parentheses", arguments: [{ kind: "lambda", captureDefault: "&", captures: [], function: call, span }] },
  };
}
