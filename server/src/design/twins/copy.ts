// Makes the hardware of a kernel from that of its twin, which is much quicker than to work it out again.
import type { Attribute } from "../../ir/attributes";
import type { CallChain, Expression, Loop, PipeCall, Place, Statement, Variable } from "../../ir/code";
import { isTable } from "../../ir/tables";
import { arrayOf, pointerTo, type Type } from "../../ir/types";
import { rememberUsage, usageOf } from "../flatten/usage";
import type { Memory } from "../memory/model";
import type { FlatKernel } from "../model";
import type { LoopTiming } from "../timing/model";
import type { Entity, Renaming } from "./match";

function holdsOnlyNumbers(type: Type): boolean {
  return type.kind === "array" ? holdsOnlyNumbers(type.element) : type.kind === "int" || type.kind === "float";
}

/** Only pointers are followed from kernel to kernel, so a plain local of numbers can serve both. */
function isShared({ storage, attributes, type }: Variable): boolean {
  return storage !== "parameter" && attributes.length === 0 && holdsOnlyNumbers(type);
}

export class TwinCopier {
  private readonly variables = new Map<Variable, Variable>();
  private readonly chains = new Map<CallChain, CallChain>();
  private readonly loops = new Map<Loop, Loop>();
  private readonly pipeCalls = new Map<PipeCall, PipeCall>();
  private readonly types = new Map<Type, Type>();

  constructor(private readonly renaming: Renaming) {}

  /** Comes first, since memories and timings speak of its loops. */
  flat({ parameters, locals, result, body, pipeCalls, loops }: FlatKernel): FlatKernel {
    const copy = {
      parameters: parameters.map((parameter) => this.variable(parameter)),
      result: result && this.variable(result),
      body: this.statements(body),
      locals: locals.map((local) => this.variable(local)),
      pipeCalls: pipeCalls.map((call) => this.pipeCalls.get(call)!),
      loops: new Map([...loops].map(([loop, usesPipes]) => [this.loops.get(loop)!, usesPipes])),
    };
    const { assigned, exposed, indexed, globals, ...rest } = usageOf(body);
    const copied = (variables: Set<Variable>): Set<Variable> => new Set([...variables].map((variable) => this.variable(variable)));
    rememberUsage(copy.body, {
      assigned: copied(assigned),
      exposed: copied(exposed),
      indexed: copied(indexed),
      globals: copied(globals),
      ...rest,
    });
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
    if (isShared(variable)) return variable;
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
      case "pipe":
        return this.pipeCall(statement, via);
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

  private pipeCall(call: PipeCall, via: CallChain | undefined): PipeCall {
    const copy = { ...call, via, pipe: this.renamed(call.pipe) };
    if (copy.flag) copy.flag = this.place(copy.flag);
    this.pipeCalls.set(call, copy);
    this.effect(copy);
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
    return copy;
  }

  private place(place: Place): Place {
    const { span } = place;
    switch (place.kind) {
      case "variable": {
        const variable = this.variable(place.variable);
        return variable === place.variable ? place : { kind: "variable", variable, type: variable.type, span };
      }
      case "field": {
        const base = this.place(place.base);
        return base === place.base ? place : { kind: "field", base, index: place.index, type: this.type(place.type), span };
      }
      case "element": {
        const base = this.place(place.base);
        const index = this.expression(place.index);
        return base === place.base && index === place.index ? place : { kind: "element", base, index, type: this.type(place.type), span };
      }
      case "deref":
        return { kind: "deref", pointer: this.expression(place.pointer), type: this.type(place.type), span };
      case "enclosing":
        return { ...place, base: this.place(place.base), type: this.renamed(place.type) };
    }
  }

  private expressions(expressions: Expression[]): Expression[] {
    return expressions.map((expression) => this.expression(expression));
  }

  /** Arithmetic on shared variables, which is most of a kernel, is shared too. */
  private expression(expression: Expression): Expression {
    switch (expression.kind) {
      case "constant":
        return expression;
      case "load":
      case "address": {
        const place = this.place(expression.place);
        return place === expression.place ? expression : { kind: expression.kind, place, type: this.type(expression.type) };
      }
      case "unary":
      case "convert": {
        const operand = this.expression(expression.operand);
        const type = this.type(expression.type);
        if (operand === expression.operand && type === expression.type) return expression;
        return expression.kind === "convert" ? { kind: "convert", operand, type } : { ...expression, operand, type };
      }
      case "arithmetic":
      case "compare":
      case "logical":
      case "distance": {
        const left = this.expression(expression.left);
        const right = this.expression(expression.right);
        return left === expression.left && right === expression.right ? expression : { ...expression, left, right };
      }
      default:
        return this.rareExpression(expression, this.type(expression.type));
    }
  }

  private rareExpression(expression: Expression, type: Type): Expression {
    switch (expression.kind) {
      case "function":
        return { ...expression, function: this.renamed(expression.function) };
      case "aggregate":
        if (type === expression.type && isTable(expression)) return expression;
        return { kind: "aggregate", elements: this.expressions(expression.elements), type };
      case "select": {
        const [condition, whenTrue, whenFalse] = this.expressions([expression.condition, expression.whenTrue, expression.whenFalse]);
        return { kind: "select", condition, whenTrue, whenFalse, type };
      }
      case "offset":
        return { kind: "offset", pointer: this.expression(expression.pointer), index: this.expression(expression.index), type };
      case "math":
        return { ...expression, operands: this.expressions(expression.operands), type };
      default:
        return { ...expression, type };
    }
  }
}
