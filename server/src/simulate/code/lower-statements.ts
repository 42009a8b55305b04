// Lowers the statements of one procedure to steps.
import { flatMapped } from "../../base/collections";
import { inLibrary } from "../../base/span";
import { usageOf } from "../../design/flatten/usage";
import type { FlatKernel } from "../../design/model";
import type { CallChain, Expression, Label, PipeCall, Place, Statement, Variable } from "../../ir/code";
import { variablePlace } from "../../ir/fold";
import { BOOL, INT, type Type } from "../../ir/types";
import { DataLowering, passingRegisters, pointee } from "./lower-data";
import type { Origin, Slot, Step, StepOf, Value } from "./model";
import { cellAddresses, literal, newSlot, read } from "./values";
import { cellListOf, cellsOf, fieldStart, isWide } from "./shape";

export class StatementLowering extends DataLowering {
  private readonly blocks = new Map<Label, Step>();
  private whole: Step | undefined;
  private callChain: CallChain | undefined;

  lowerRoutine(): void {
    const { routine } = this.procedure;
    this.procedure.results.push(...passingRegisters(routine.result));
    this.lowerBody(routine.parameters, routine.body);
  }

  lowerKernel({ parameters, body, result }: FlatKernel): void {
    // A setting looks at every value that may reach its variable.
    this.defers = !this.context.settings.hasPins;
    // It will be too late for a global's initialiser when a deferred value mentions it.
    for (const variable of usageOf(body).globals) this.context.global(variable);
    if (result) this.procedure.results.push(...passingRegisters(result.type));
    this.lowerBody(parameters, body);
    if (result) this.giveResult({ kind: "load", place: variablePlace(result, result.span), type: result.type }, result.type, true);
  }

  /** Calls the procedure's routine with unknown arguments: pointers lead to unknown memory. */
  lowerEntry(): void {
    const { routine } = this.procedure;
    const values = routine.parameters.flatMap(({ name, type, span, reference }) => {
      const unknown = (of: Type): Expression => ({ kind: "unknown", why: `the caller of ${routine.name}, as ${name}`, type: of, span });
      if (type.kind !== "pointer") return this.pass(unknown(type), type, false);
      const address = this.allocate(type.target, literal(reference ? 1 : NaN), false);
      if (reference) this.assign({ address }, type.target, unknown(type.target), true);
      return [address];
    });
    this.emit({ kind: "call", callees: [this.context.callee(routine, undefined, this.origin)], arguments: values, results: [] });
  }

  private lowerBody(parameters: Variable[], body: Statement[]): void {
    for (const parameter of parameters) this.append(this.receive(parameter, this.procedure.parameters));
    const whole = this.emit({ kind: "block", body: [] }) as StepOf<"block">;
    this.whole = whole;
    whole.body = this.list(body);
  }

  private append(steps: Step[]): void {
    for (const step of steps) this.steps.push(step);
  }

  private list(statements: Statement[]): Step[] {
    return this.collect(() => {
      for (const statement of statements) this.statement(statement);
    });
  }

  private originOf(statement: Statement): Origin {
    let { span, via } = statement;
    for (; via && inLibrary(span); via = via.caller) span = via.span;
    if (inLibrary(span)) return this.procedure.origin;
    return { span, via: this.procedure.kernel ? via : this.chain() };
  }

  private chain(): CallChain | undefined {
    const { routine, origin, caller } = this.procedure;
    if (caller && caller.routine !== routine && origin.span !== routine.span)
      this.callChain ??= { callee: routine, span: origin.span, caller: origin.via };
    return this.callChain;
  }

  private statement(statement: Statement): void {
    this.origin = this.originOf(statement);
    switch (statement.kind) {
      case "declare":
        return this.declare(statement.variable, statement.value);
      case "assign":
        if (this.defer(statement.target, statement.value)) return;
        this.assign(this.locate(statement.target), statement.target.type, statement.value, false);
        return this.forgetOtherUnionFields(statement.target);
      case "if": {
        const condition = this.scalar(statement.condition);
        if (condition.op === "constant" && !Number.isNaN(condition.value))
          return this.append(this.list(condition.value ? statement.then : statement.else));
        const probability = this.context.settings.probabilityAt(statement.span);
        return void this.emit({ kind: "if", condition, then: this.list(statement.then), else: this.list(statement.else), probability });
      }
      case "loop": {
        if (!inLibrary(statement.head)) this.origin = { span: statement.head, via: this.origin.via };
        let condition = literal(0, BOOL);
        const test = this.list(statement.test).concat(this.collect(() => (condition = this.scalar(statement.condition))));
        const body = this.list(statement.body).concat(this.list(statement.step));
        return void this.emit({ kind: "loop", test, condition, body, bodyFirst: statement.bodyFirst, source: statement });
      }
      case "block": {
        const block = this.emit({ kind: "block", body: [] }) as StepOf<"block">;
        this.blocks.set(statement.label, block);
        block.body = this.list(statement.body);
        return;
      }
      case "break": {
        const block = this.blocks.get(statement.label);
        return void (block && this.emit({ kind: "break", block }));
      }
      case "return": {
        const { value } = statement;
        if (value) this.giveResult(value, this.procedure.routine.result, false);
        const returns = value?.kind === "constant" ? Number(value.value) : undefined;
        return void (this.whole && this.emit({ kind: "break", block: this.whole, returns }));
      }
      case "pipe":
        return this.pipeCall(statement);
      case "allocate": {
        const address = this.allocate(statement.element, this.scalar(statement.count), statement.zeroed);
        return this.put(this.homeOf(statement.result), statement.result.type, [address]);
      }
      case "copy": {
        const [target, source, count] = [statement.target, statement.source, statement.count].map((part) => this.scalar(part));
        return void this.emit({ kind: "copy", target, source, count, type: pointee(statement.target) });
      }
      case "fill":
        return this.fill(statement.target, statement.value, statement.count);
      case "forget":
        return this.forget(statement.target, statement.why);
      case "outside":
        return void this.emit({ kind: "gap", why: "input" });
      case "exit":
        return void this.emit({ kind: "exit", failure: statement.failure });
      case "gap":
        return void this.emit({ kind: "gap", why: statement.why });
      case "fence":
        return;
      default:
        return this.invocation(statement);
    }
  }

  private invocation(
    statement: Extract<Statement, { kind: "call" | "callIndirect" | "spawn" | "launch" | "runtime" | "taskCreate" | "task" }>,
  ): void {
    const { context, procedure, origin } = this;
    const results: Slot[] = [];
    const arrival = this.receive("result" in statement ? statement.result : undefined, results);
    const pass = (values: Expression[], parameters: Variable[], outlives: boolean): Value[] =>
      flatMapped(values, (value, index) => this.pass(value, parameters[index]?.type ?? value.type, outlives));

    if (statement.kind === "call" && statement.callee.library && statement.callee.body[0]?.kind === "exit") {
      // Only the call knows the status.
      const [status] = statement.arguments;
      this.emit({ kind: "exit", failure: !(status?.kind === "constant" && status.value === 0n) });
    } else if (statement.kind === "call") {
      const { callee } = statement;
      const callees = callee.body.length === 0 ? [] : [context.callee(callee, procedure, origin)];
      if (callees.length + results.length > 0)
        this.emit({ kind: "call", callees, arguments: pass(statement.arguments, callee.parameters, false), results });
    } else if (statement.kind === "callIndirect") {
      const target = this.keep(this.scalar(statement.target));
      this.emit({ kind: "call", callees: [], target, arguments: pass(statement.arguments, [], false), results });
    } else if (statement.kind === "launch" || statement.kind === "spawn") {
      const launched = statement.kind === "launch" ? context.kernel(statement.kernel) : context.callee(statement.callee, procedure, origin);
      const command = this.scalar(statement.command);
      if (launched)
        this.emit({
          kind: "launch",
          procedure: launched,
          command,
          arguments: pass(statement.arguments, launched.routine.parameters, true),
        });
    } else if (statement.kind === "runtime") {
      this.emit({
        kind: "runtime",
        operation: statement.operation,
        arguments: statement.arguments.map((value) => this.scalar(value)),
        results,
      });
    } else if (statement.kind === "taskCreate") {
      const task = context.kernel(statement.kernel);
      if (task) this.emit({ kind: "taskCreate", procedure: task, register: results[0] ?? newSlot(INT) });
    } else {
      const { operation, callee } = statement;
      const handle = this.scalar(statement.handle);
      this.emit({
        kind: "task",
        operation,
        handle,
        callee,
        callees: [],
        arguments: pass(statement.arguments, callee.parameters, true),
        results,
      });
    }
    this.append(arrival);
  }

  private declare(variable: Variable, value: Expression | undefined): void {
    const home = this.homeOf(variable);
    if (value) return this.assign(home, variable.type, value, true);
    for (const { cell, slot, value: pinned } of this.context.settings.pinsOf(variable) ?? []) {
      const { type } = cellListOf(variable.type)[cell];
      this.put(this.within(home, cell, slot), type, [literal(pinned, type)]);
    }
  }

  private giveResult(value: Expression, type: Type, outlives: boolean): void {
    const { results } = this.procedure;
    if (results.length > 0) this.pass(value, type, outlives).forEach((cell, index) => this.set(results[index], cell));
  }

  private forgetOtherUnionFields(target: Place): void {
    for (let at = target; at.kind !== "variable" && at.kind !== "deref"; at = at.base) {
      const { type } = at.base;
      if (at.kind !== "field" || type.kind !== "record" || !type.union || isWide(type)) continue;
      const home = this.locate(at.base);
      for (const [index, field] of type.fields.entries()) {
        const { cells, slots } = fieldStart(type, index);
        if (index !== at.index) this.put(this.within(home, cells, slots), field.type, []);
      }
    }
  }

  private pipeCall(call: PipeCall): void {
    const channel = this.context.channel(call.pipe);
    if (!channel) return;
    const { payload } = call.pipe;
    const followed = channel.fields.length > 0;
    const results = call.result && followed ? channel.fields.map((field) => newSlot(field.type)) : [];
    const flag = call.flag && newSlot(BOOL);
    this.emit({ kind: "pipe", channel, call, arguments: call.value && followed ? this.cells(call.value, payload) : [], results, flag });
    if (call.flag && flag) this.put(this.locate(call.flag), BOOL, [read(flag)]);
    if (call.result && followed) this.put(this.homeOf(call.result), call.result.type, results.map(read));
  }

  private fill(pointer: Expression, value: Expression, times: Expression): void {
    const type = pointee(pointer);
    const uniform = literal(value.kind === "zero" ? 0 : NaN);
    const values = isWide(type) ? [uniform] : this.cells(value, type);
    this.emit({ kind: "fill", target: this.scalar(pointer), values, type, count: this.scalar(times) });
  }

  /** Each integer that is pointed at also becomes an input of its own, which can then be assumed. */
  private forget(pointer: Expression, why: string): void {
    const type = pointee(pointer);
    const target = this.keep(this.scalar(pointer));
    this.emit({ kind: "forget", target, type });
    if (cellsOf(type) > 16) return;
    const addresses = cellAddresses(target, type);
    cellListOf(type).forEach((cell, index) => {
      if (cell.type.kind === "int" || cell.type.kind === "float") this.store(addresses[index], this.input(why, cell.type));
    });
  }
}
