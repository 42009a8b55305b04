// Makes the hardware of a kernel from that of its twin, which is much quicker than to work it out again.
import type { Attribute } from "../../ir/attributes";
import type { CallChain, Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import { isTable } from "../../ir/tables";
import { arrayOf, pointerTo, type Type } from "../../ir/types";
import { rememberUsage, usageOf } from "../flatten/usage";
import type { Memory } from "../memory/model";
import type { FlatKernel } from "../model";
import type { LoopTiming } from "../timing/model";
import type { Entity, Renaming } from "./match";

export class TwinCopier {
  private readonly variables = new Map<Variable, Variable>();
  private readonly chains = new Map<CallChain, CallChain>();
  private readonly loops = new Map<Loop, Loop>();
  private readonly types = new Map<Type, Type>();

  constructor(private readonly renaming: Renaming) {}

  /** Comes first, since memories and timings speak of its loops. */
  flat({ parameters, locals, result, body }: FlatKernel): FlatKernel {
    const copy = {
      parameters: parameters.map((parameter) => this.variable(parameter)),
      result: result && this.variable(result),
      body: this.statements(body),
      locals: locals.map((local) => this.variable(local)),
    };
    const usage = usageOf(body);
    const copied = (variables: Set<Variable>): Set<Variable> => new Set([...variables].map((variable) => this.variable(variable)));
    rememberUsage(copy.body, { ...usage, assigned: copied(usage.assigned), exposed: copied(usage.exposed) });
    return copy;
  }

  memory(memory: Memory, kernel: string): Memory {
    const arbitration = memory.arbitration.map((shortage) => ({
      ...shortage,
      loop: this.loops.get(shortage.loop)!,
      ...(shortage.replaces && { replaces: this.renamed(shortage.replaces) }),
    }));
    return {
      ...memory,
      kernel,
      arbitration,
      attributes: this.attributes(memory.attributes),
      overridden: this.attributes(memory.overridden),
    };
  }

  timings(timings: ReadonlyMap<Loop, LoopTiming>): Map<Loop, LoopTiming> {
    return new Map([...timings].map(([loop, timing]) => [this.loops.get(loop)!, timing]));
  }

  /** Labels and attributes that flattening made have no partner, and can serve both kernels. */
  private renamed<Kind extends Entity>(entity: Kind): Kind {
    return (this.renaming.get(entity) as Kind | undefined) ?? entity;
  }

  private attributes(attributes: Attribute[]): Attribute[] {
    return attributes.length === 0 ? attributes : attributes.map((attribute) => this.renamed(attribute));
  }

  private type(type: Type): Type {
    if (type.kind === "record") return this.renamed(type);
    if (type.kind !== "pointer" && type.kind !== "array") return type;
    let copy = this.types.get(type);
    if (!copy) {
      copy = type.kind === "pointer" ? pointerTo(this.type(type.target)) : arrayOf(this.type(type.element), type.length);
      this.types.set(type, copy);
    }
    return copy;
  }

  private variable(variable: Variable): Variable {
    if (variable.storage === "global") return this.renamed(variable);
    let copy = this.variables.get(variable);
    if (!copy) {
      const { name, type, storage, reference, attributes, span } = variable;
      copy = { name, type: this.type(type), storage, reference, attributes: this.attributes(attributes), span };
      this.variables.set(variable, copy);
    }
    return copy;
  }

  private chain(chain: CallChain | undefined): CallChain | undefined {
    if (!chain) return undefined;
    let copy = this.chains.get(chain);
    if (!copy) this.chains.set(chain, (copy = { callee: this.renamed(chain.callee), span: chain.span, caller: this.chain(chain.caller) }));
    return copy;
  }

  private statements(statements: Statement[]): Statement[] {
    return statements.map((statement) => this.statement(statement));
  }

  private statement(statement: Statement): Statement {
    const { span } = statement;
    const via = this.chain(statement.via);
    switch (statement.kind) {
      case "declare":
        return {
          kind: "declare",
          variable: this.variable(statement.variable),
          value: statement.value && this.expression(statement.value),
          span,
          via,
        };
      case "assign":
        return { kind: "assign", target: this.place(statement.target), value: this.expression(statement.value), span, via };
      case "if": {
        const condition = this.expression(statement.condition);
        return { kind: "if", condition, then: this.statements(statement.then), else: this.statements(statement.else), span, via };
      }
      case "block":
        return { kind: "block", label: statement.label, body: this.statements(statement.body), span, via };
      case "loop":
        return this.loop(statement, via);
      default:
        return this.effect({ ...statement, via });
    }
  }

  private loop(loop: Loop, via: CallChain | undefined): Loop {
    const copy: Loop = {
      ...loop,
      via,
      test: this.statements(loop.test),
      condition: this.expression(loop.condition),
      body: this.statements(loop.body),
      step: this.statements(loop.step),
      attributes: this.attributes(loop.attributes),
    };
    this.loops.set(loop, copy);
    return copy;
  }

  /** Renames the parts of a shallow copy. */
  private effect(copy: Statement): Statement {
    if ("arguments" in copy) copy.arguments = this.expressions(copy.arguments);
    if ("value" in copy && copy.value) copy.value = this.expression(copy.value);
    if ("command" in copy) copy.command = this.expression(copy.command);
    if ("count" in copy) copy.count = this.expression(copy.count);
    if ("result" in copy && copy.result) copy.result = this.variable(copy.result);
    if ("kernel" in copy) copy.kernel = this.renamed(copy.kernel);
    if ("callee" in copy) copy.callee = this.renamed(copy.callee);
    if (copy.kind === "task") copy.handle = this.expression(copy.handle);
    if (copy.kind === "allocate") copy.element = this.type(copy.element);
    if (copy.kind === "copy") copy.source = this.expression(copy.source);
    if (copy.kind === "copy" || copy.kind === "fill" || copy.kind === "forget") copy.target = this.expression(copy.target);
    if (copy.kind === "pipe") copy.pipe = this.renamed(copy.pipe);
    if (copy.kind === "pipe" && copy.flag) copy.flag = this.place(copy.flag);
    return copy;
  }

  private place(place: Place): Place {
    const { span } = place;
    const type = this.type(place.type);
    switch (place.kind) {
      case "variable":
        return { kind: "variable", variable: this.variable(place.variable), type, span };
      case "field":
        return { kind: "field", base: this.place(place.base), index: place.index, type, span };
      case "element":
        return { kind: "element", base: this.place(place.base), index: this.expression(place.index), type, span };
      case "deref":
        return { kind: "deref", pointer: this.expression(place.pointer), type, span };
      case "enclosing":
        return { ...place, base: this.place(place.base), type: this.renamed(place.type) };
    }
  }

  private expressions(expressions: Expression[]): Expression[] {
    return expressions.map((expression) => this.expression(expression));
  }

  private expression(expression: Expression): Expression {
    if (expression.kind === "constant") return expression;
    const type = this.type(expression.type);
    switch (expression.kind) {
      case "zero":
      case "string":
      case "unknown":
        return { ...expression, type };
      case "function":
        return { ...expression, function: this.renamed(expression.function) };
      case "load":
      case "address":
        return { kind: expression.kind, place: this.place(expression.place), type };
      case "aggregate":
        if (type === expression.type && isTable(expression)) return expression;
        return { kind: "aggregate", elements: this.expressions(expression.elements), type };
      case "unary":
        return { kind: "unary", operator: expression.operator, operand: this.expression(expression.operand), type };
      case "convert":
        return { kind: "convert", operand: this.expression(expression.operand), type };
      case "arithmetic": {
        const { operator, left, right } = expression;
        return { kind: "arithmetic", operator, left: this.expression(left), right: this.expression(right), type };
      }
      case "compare":
      case "logical":
      case "distance":
        return { ...expression, left: this.expression(expression.left), right: this.expression(expression.right), type };
      case "select": {
        const [condition, whenTrue, whenFalse] = this.expressions([expression.condition, expression.whenTrue, expression.whenFalse]);
        return { kind: "select", condition, whenTrue, whenFalse, type };
      }
      case "offset":
        return { kind: "offset", pointer: this.expression(expression.pointer), index: this.expression(expression.index), type };
      case "math":
        return { ...expression, operands: this.expressions(expression.operands), type };
    }
  }
}
