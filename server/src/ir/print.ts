// Prints IR as C-like text, for tests and for people who debug the front end.
import type { Expression, Label, Place, Routine, Statement, Variable } from "./code";
import type { Type } from "./types";
import { operandsOf } from "./walk";

export function printType(type: Type): string {
  switch (type.kind) {
    case "int":
      return `${type.signed ? "i" : "u"}${type.bits}${type.fixed ? `.${type.fixed.fractionBits}` : ""}`;
    case "float":
      return `f${type.bits}`;
    case "pointer":
      return `${printType(type.target)}*`;
    case "array":
      return `${printType(type.element)}[${type.length}]`;
    case "record":
      return type.name;
    default:
      return type.kind;
  }
}

class Printer {
  readonly lines: string[] = [];
  private readonly numbers = new Map<Variable | Label, number>();

  private number(thing: Variable | Label): number {
    if (!this.numbers.has(thing)) this.numbers.set(thing, this.numbers.size);
    return this.numbers.get(thing) ?? 0;
  }

  variable(variable: Variable): string {
    return variable.name || `t${this.number(variable)}`;
  }

  private place(place: Place): string {
    switch (place.kind) {
      case "variable":
        return this.variable(place.variable);
      case "field":
        return `${this.place(place.base)}.${place.base.type.kind === "record" ? place.base.type.fields[place.index].name : "?"}`;
      case "element":
        return `${this.place(place.base)}[${this.expression(place.index)}]`;
      case "deref":
        return `(*${this.expression(place.pointer)})`;
      case "enclosing":
        return `enclosing(${this.place(place.base)})`;
    }
  }

  private list(expressions: readonly Expression[]): string {
    return expressions.map((expression) => this.expression(expression)).join(", ");
  }

  expression(node: Expression): string {
    switch (node.kind) {
      case "constant":
        return String(node.value);
      case "zero":
        return "zero";
      case "string":
        return JSON.stringify(node.value);
      case "unknown":
        return `unknown(${node.why})`;
      case "load":
        return this.place(node.place);
      case "address":
        return `&${this.place(node.place)}`;
      case "function":
        return `&${node.function.name}`;
      case "aggregate":
        return `{${this.list(node.elements)}}`;
      case "unary":
        return node.operator + this.expression(node.operand);
      case "select":
        return `(${this.expression(node.condition)} ? ${this.expression(node.whenTrue)} : ${this.expression(node.whenFalse)})`;
      case "convert":
        return `${printType(node.type)}(${this.expression(node.operand)})`;
      case "offset":
        return `(${this.expression(node.pointer)} + ${this.expression(node.index)})`;
      case "reinterpret":
        return `bits<${printType(node.type)}>(${this.expression(node.operand)})`;
      case "math":
        return `${node.name}(${this.list(node.operands)})`;
      default:
        return `(${this.expression(node.left)} ${node.kind === "distance" ? "-" : node.operator} ${this.expression(node.right)})`;
    }
  }

  private headline(statement: Statement): string {
    const operands = this.list(operandsOf(statement));
    const result = "result" in statement && statement.result ? `${this.variable(statement.result)} = ` : "";
    switch (statement.kind) {
      case "declare":
        return `${printType(statement.variable.type)} ${this.variable(statement.variable)}${operands && ` = ${operands}`}`;
      case "assign":
        return `${this.place(statement.target)} = ${operands}`;
      case "block":
      case "break":
        return `${statement.kind} ${statement.label.purpose}${this.number(statement.label)}`;
      case "call":
        return `${result}${statement.callee.name}(${operands})`;
      case "pipe":
        return `${result}${statement.pipe.name}.${statement.direction}(${operands})${statement.flag ? ` flag ${this.place(statement.flag)}` : ""}`;
      case "launch":
      case "taskCreate":
        return `${result}${statement.kind} ${statement.kernel.name}(${operands})`;
      case "runtime":
      case "outside":
      case "task":
        return `${result}${statement.kind}.${statement.operation}(${operands})`;
      case "gap":
        return `gap: ${statement.why}`;
      default:
        return `${result}${statement.kind}(${operands})`;
    }
  }

  statements(statements: Statement[], indent: string): void {
    const section = (title: string, body: Statement[]): void => {
      if (title && body.length > 0) this.lines.push(`${indent}${title}:`);
      this.statements(body, `${indent}  `);
    };
    for (const statement of statements) {
      this.lines.push(indent + this.headline(statement));
      if (statement.kind === "if" || statement.kind === "block") section("", statement.kind === "if" ? statement.then : statement.body);
      if (statement.kind === "if") section("else", statement.else);
      if (statement.kind === "loop") for (const part of ["test", "body", "step"] as const) section(part, statement[part]);
    }
  }
}

export function printStatements(statements: Statement[]): string {
  const printer = new Printer();
  printer.statements(statements, "");
  return printer.lines.join("\n");
}

export function printRoutine(routine: Routine): string {
  const printer = new Printer();
  const parameters = routine.parameters.map((parameter) => `${printType(parameter.type)} ${printer.variable(parameter)}`);
  printer.statements(routine.body, "  ");
  return [`${printType(routine.result)} ${routine.name}(${parameters.join(", ")})`, ...printer.lines].join("\n");
}
