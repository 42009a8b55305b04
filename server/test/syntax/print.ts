// Prints the syntax tree as a compact notation in which every grouping is explicit. Types read from the outside in: `[4]*int`.
const list = (items, print, separator = ", ") => items.map(print).join(separator);
const maybe = (value, print, before = "", after = "") => (value === undefined ? "" : before + print(value) + after);
const words = (...parts) => parts.flat().filter(Boolean).join(" ");
const dots = (expand) => (expand ? "..." : "");

export function printName(name) {
  const part = ({ id, decltype, arguments: values }) =>
    id + maybe(decltype, printExpression, "decltype(", ")") + maybe(values, (all) => list(all, printArgument), "<", ">");
  return (name.global ? "::" : "") + list(name.parts, part, "::").replace(/^\(unnamed.*/, "(unnamed)");
}

const printArgument = ({ type, expression, expand }) => (expression ? printExpression(expression) : printType(type)) + dots(expand);

export function printType(type) {
  switch (type.kind) {
    case "builtin":
      return type.name;
    case "named":
      return (type.elaborated ? "class " : "") + printName(type.name);
    case "auto":
      return maybe(type.constraint, printName, "", " ") + (type.decltype ? "decltype(auto)" : "auto");
    case "decltype":
      return `decltype(${printExpression(type.expression)})`;
    case "const":
      return `const ${printType(type.inner)}`;
    case "memberPointer":
      return `${printName(type.owner)}::*${printType(type.inner)}`;
    case "pointer":
      return `*${printType(type.inner)}`;
    case "reference":
      return (type.rvalue ? "&&" : "&") + printType(type.inner);
    case "array":
      return `[${maybe(type.length, printExpression)}]${printType(type.inner)}`;
    case "function":
      return `fn${printParameters(type)} -> ${printType(type.result)}`;
    default:
      return "?";
  }
}

function printParameter({ name, type, pack, defaultValue, attributes }) {
  const declared = `${maybe(name, String, "", ": ")}${printType(type)}${dots(pack)}${maybe(defaultValue, printExpression, " = ")}`;
  return words(printAttributes(attributes), declared);
}

const printParameters = ({ parameters, variadic }) => `(${[...parameters.map(printParameter), ...(variadic ? ["..."] : [])].join(", ")})`;
const printExpressions = (expressions) => list(expressions, printExpression);

function printAttributes(attributes = []) {
  const sigil = { standard: "@", gnu: "@gnu:", pragma: "#" };
  return attributes.map(
    ({ syntax, namespace, name, arguments: values }) =>
      sigil[syntax] + (namespace ? `${namespace}::` : "") + name + maybe(values, printExpressions, "(", ")"),
  );
}

function printInitializer({ style, arguments: values }) {
  return style === "equals"
    ? ` = ${printExpressions(values)}`
    : style === "braces"
      ? `{${printExpressions(values)}}`
      : `(${printExpressions(values)})`;
}

function printRequirement(requirement) {
  if (requirement.kind === "type") return `type ${printType(requirement.type)}`;
  if (requirement.kind === "nested") return `requires ${printExpression(requirement.condition)}`;
  return printExpression(requirement.expression) + maybe(requirement.constraint, printName, " -> ");
}

const printCapture = ({ name, byReference, initializer }) => (byReference ? "&" : "") + name + maybe(initializer, printExpression, " = ");

export function printExpression(node) {
  const print = printExpression;
  switch (node.kind) {
    case "number":
      return node.text;
    case "character":
      return `char(${node.value})`;
    case "string":
    case "boolean":
      return JSON.stringify(node.value);
    case "name":
      return printName(node.name);
    case "parenthesized":
      return `paren(${print(node.inner)})`;
    case "unary":
      return `(${node.operator}${print(node.operand)})`;
    case "postfix":
      return `(${print(node.operand)}${node.operator})`;
    case "binary":
      return `(${print(node.left)} ${node.operator} ${print(node.right)})`;
    case "conditional":
      return `(${print(node.condition)} ? ${print(node.whenTrue)} : ${print(node.whenFalse)})`;
    case "call":
      return `${print(node.callee)}(${printExpressions(node.arguments)})`;
    case "member":
      return print(node.object) + (node.arrow ? "->" : ".") + printName(node.name);
    case "subscript":
      return `${print(node.object)}[${print(node.index)}]`;
    case "cast":
      return `${node.style}_cast<${printType(node.type)}>(${print(node.operand)})`;
    case "construct":
      return `construct<${printType(node.type)}>${printInitializer({ ...node, style: node.braced ? "braces" : "parentheses" })}`;
    case "braces":
      return `{${printExpressions(node.elements)}}`;
    case "designated":
      return `.${node.field} = ${print(node.value)}`;
    case "expansion":
      return `${print(node.pattern)}...`;
    case "fold":
      return `fold(${maybe(node.left, print, "", ` ${node.operator} `)}...${maybe(node.right, print, ` ${node.operator} `)})`;
    case "sizeof":
    case "alignof":
    case "typeid":
      return `${node.kind}(${printArgument(node.operand)})`;
    case "sizeofPack":
      return `sizeof...(${node.name})`;
    case "new":
      return `new${maybe(node.placement, print, "(", ")")} ${printType(node.type)}${maybe(node.count, print, "[", "]")}${maybe(node.initializer, printInitializer)}`;
    case "delete":
      return `(delete${node.array ? "[]" : ""} ${print(node.operand)})`;
    case "throw":
      return `(throw${maybe(node.operand, print, " ")})`;
    case "lambda":
      return `[${[...(node.captureDefault ?? []), ...node.captures.map(printCapture)].join(", ")}] ${printDeclaration(node.function)}`;
    case "requires":
      return `requires${printParameters(node)} {${list(node.requirements, printRequirement, "; ")}}`;
    default:
      return node.kind;
  }
}

const printCondition = (condition) => (condition.kind === "variable" ? printDeclaration(condition) : printExpression(condition));
const printStatements = (statements) => list(statements, printStatement, " ");
const printInit = (node) => maybe(node.init, printStatement, "", " ");

export const printStatement = (node) => words(printAttributes(node.attributes), printStatementShape(node));

function printStatementShape(node) {
  switch (node.kind) {
    case "block":
      return words("{", printStatements(node.statements), "}");
    case "expression":
      return `${printExpression(node.expression)};`;
    case "declaration":
      return `${printDeclarations(node.declarations)}${maybe(node.otherwise, printExpression, " or ")};`;
    case "if": {
      const branches = printStatement(node.then) + maybe(node.else, printStatement, " else ");
      return `if ${node.constexpr ? "constexpr " : ""}(${printInit(node)}${printCondition(node.condition)}) ${branches}`;
    }
    case "for": {
      const init = node.init ? printStatement(node.init) : ";";
      return `for (${init}${maybe(node.condition, printCondition, " ")};${maybe(node.step, printExpression, " ")}) ${printStatement(node.body)}`;
    }
    case "do":
      return `do ${printStatement(node.body)} while (${printExpression(node.condition)});`;
    case "rangeFor":
      return `for (${printInit(node)}${printDeclaration(node.variable)} in ${printExpression(node.range)}) ${printStatement(node.body)}`;
    case "switch": {
      const cases = node.cases.map(({ value, statements }) =>
        words(value ? `case ${printExpression(value)}:` : "default:", printStatements(statements)),
      );
      return words(`switch (${printInit(node)}${printCondition(node.condition)}) {`, cases, "}");
    }
    case "return":
      return `return${maybe(node.value, printExpression, " ")};`;
    case "goto":
      return `goto ${node.label};`;
    case "label":
      return `${node.label}:`;
    case "try": {
      const handlers = node.handlers.map(
        ({ parameter, body }) => `catch (${parameter ? printParameter(parameter) : "..."}) ${printStatement(body)}`,
      );
      return words("try", printStatement(node.body), handlers);
    }
    default:
      return `${node.kind};`;
  }
}

function printTemplateHead({ parameters, requires }) {
  const parameter = ({ kind, name, type, pack, defaultValue }) =>
    `${maybe(name, String, "", ": ")}${type ? printType(type) : kind}${dots(pack)}${maybe(defaultValue, printArgument, " = ")}`;
  return `template<${list(parameters, parameter)}>${maybe(requires, printExpression, " requires ")}`;
}

export const printDeclarations = (declarations) => list(declarations, printDeclaration, "; ");

export function printDeclaration(node) {
  return words((node.templates ?? []).map(printTemplateHead), printAttributes(node.attributes), node.specifiers ?? [], printDeclared(node));
}

function printDeclared(node) {
  const name = node.name?.parts ? printName(node.name) : node.name;
  switch (node.kind) {
    case "assertion":
      return `assert ${printExpression(node.condition)} "${node.message}"`;
    case "function":
      return words(
        `fn ${name}${printParameters(node)}`,
        maybe(node.result, printType, "-> "),
        maybe(node.requires, printExpression, "requires "),
        node.memberInitializers.map((member) => `: ${printName(member.name)}${printInitializer(member.initializer)}${dots(member.expand)}`),
        maybe(node.body?.parse(), printStatement),
        maybe(node.otherwise, printDeclaration, "or "),
      );
    case "variable": {
      const rest = maybe(node.bitWidth, printExpression, " : ") + maybe(node.initializer, printInitializer);
      return `var ${node.bindings ? `[${node.bindings.join(", ")}]` : name}: ${printType(node.type)}${rest}`;
    }
    case "class":
      return words(
        node.anonymous && "anonymous",
        node.mixedAccess && "mixed",
        node.union ? "union" : "class",
        name,
        node.bases.map(({ type, expand, virtual }) => words(":", virtual && "virtual", printType(type) + dots(expand))),
        "members" in node && words("{", printDeclarations(node.members), "}"),
      );
    case "enum": {
      const enumerators = list(node.enumerators, (each) => each.name + maybe(each.value, printExpression, " = "));
      return words("enum", node.scoped && "class", name, maybe(node.underlying, printType, ": "), `{${enumerators}}`);
    }
    case "alias":
      return `alias ${name} = ${printType(node.type)}`;
    case "concept":
      return `concept ${name} = ${printExpression(node.condition)}`;
    case "namespace":
      return words(node.inline && "inline", "namespace", name, "{", printDeclarations(node.declarations), "}");
    case "deductionGuide":
      return `guide ${printDeclaration(node.function)}`;
    case "instantiation":
      return `instantiate ${printDeclaration(node.declaration)}`;
    default:
      return words(node.kind, name, printName(node.target));
  }
}

/** Every object in the tree, function bodies included. */
export function allNodes(root) {
  const seen = new Set();
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop();
    if (typeof node !== "object" || node === null || seen.has(node)) continue;
    seen.add(node);
    for (const value of typeof node.parse === "function" ? [node.parse()] : Object.values(node).reverse()) pending.push(value);
  }
  return [...seen];
}
