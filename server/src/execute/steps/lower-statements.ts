// Lowers the statements of one procedure to steps.
import { flatMapped } from "../../base/collections";
import { inLibrary } from "../../base/span";
import { usageOf } from "../../design/flatten/usage";
import type { FlatKernel } from "../../design/model";
import type { CallChain, Expression, Label, PipeCall, Statement, Variable } from "../../ir/code";
import { variablePlace } from "../../ir/fold";
import { OUTSIDE_OPERATIONS } from "../../ir/outside";
import { BOOL, INT, type Type } from "../../ir/types";
import { cellHomes, partOf } from "./homes";
import { AssignmentLowering, passingRegisters } from "./lower-assignments";
import { pointee } from "./lower-values";
import type { Origin, Slot, Step, StepOf, StepValue } from "./model";
import { cellsOf, cellTypesOf, isByte, partType, sizeOf } from "./shape";
import { addressOf, applied, literal, newSlot, ONE, read, zero } from "./values";

/** In a forgotten object of at most this many cells, each number can be assumed on its own. */
const ASSUMABLE_CELLS = 16;

const isQueue = (type: Type): boolean => type.kind === "record" && type.library && /(^|::)queue$/.test(type.name);

/** The library's classes may count on starting as zeros. */
function holdsLibraryObject(type: Type): boolean {
  if (type.kind === "array") return holdsLibraryObject(type.element);
  return type.kind === "record" && (type.library || type.fields.some((field) => holdsLibraryObject(field.type)));
}

export class StatementLowering extends AssignmentLowering {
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

  /** Calls the procedure's routine with a queue, and otherwise with unknown arguments. */
  lowerEntry(): void {
    const { routine } = this.procedure;
    const values = routine.parameters.flatMap(({ name, type, span, reference }) => {
      const why = `the caller of ${routine.name}, as ${name}`;
      const unknown = (of: Type): Expression => ({ kind: "unknown", why, type: of, span });
      const handle: StepValue = { type: INT, operands: [addressOf(this.context.entryQueue)], op: "load", bit: undefined };
      const queue = (of: Type): StepValue[] => cellTypesOf(of).map((cell) => (cell === INT ? handle : zero(cell)));
      if (type.kind !== "pointer") return isQueue(type) ? queue(type) : this.pass(unknown(type), type, false);
      const address = this.allocate(type.target, reference || isQueue(type.target) ? ONE : this.unknown(why, ONE.type), false);
      if (isQueue(type.target)) this.put({ address }, type.target, queue(type.target));
      else if (reference) this.assign({ address }, type.target, unknown(type.target), true);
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
        return this.assign(this.locate(statement.target), statement.target.type, statement.value, false);
      case "if": {
        const condition = this.scalar(statement.condition);
        if (condition.op === "constant") return this.append(this.list(condition.value ? statement.then : statement.else));
        const probability = this.context.settings.probabilityAt(statement.span);
        return void this.emit({ kind: "if", condition, then: this.list(statement.then), else: this.list(statement.else), probability });
      }
      case "loop": {
        if (!inLibrary(statement.head)) this.origin = { span: statement.head, via: this.origin.via };
        let condition = zero(BOOL);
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
        const address = this.allocate(statement.element, this.scalar(statement.count), statement.zeroed, statement.alignment);
        return this.put(this.homeOf(statement.result), statement.result.type, [address]);
      }
      case "copy": {
        const [target, source, count] = [statement.target, statement.source, statement.count].map((part) => this.scalar(part));
        const type = pointee(statement.target);
        return void this.emit({ kind: "copy", target, source, count, type, size: sizeOf(type), repeats: false });
      }
      case "fill":
        return this.fill(statement.target, statement.value, statement.count);
      case "forget":
        return this.forget(statement.target, statement.why);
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
    statement: Extract<Statement, { kind: "call" | "callIndirect" | "spawn" | "launch" | "runtime" | "outside" | "taskCreate" | "task" }>,
  ): void {
    const { context, procedure, origin } = this;
    const results: Slot[] = [];
    const arrival = this.receive("result" in statement ? statement.result : undefined, results);
    const pass = (values: Expression[], parameters: Variable[], outlives: boolean): StepValue[] =>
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
    } else if (statement.kind === "outside") {
      const { operation } = statement;
      if (context.keepsFileWrites || OUTSIDE_OPERATIONS[operation].files !== "fills")
        this.emit({ kind: "outside", operation, arguments: statement.arguments.map((value) => this.scalar(value)), results });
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
    if (variable.storage !== "temporary" && !inLibrary(variable.span) && !holdsLibraryObject(variable.type)) {
      const slots = "registers" in home ? home.registers : home.address.op === "storage" ? home.address.storage.slots : [];
      for (const slot of slots) slot.unsetVariable = variable;
    }
    if (!this.procedure.kernel && "address" in home && home.address.op === "storage" && home.address.storage.variable)
      this.emit({ kind: "unset", storage: home.address.storage });
    for (const { path, value: pinned } of this.context.settings.pinsOf(variable) ?? []) {
      let [at, { type }] = [home, variable];
      for (const index of path) [at, type] = [partOf(at, type, index), partType(type, index) as Type];
      this.putScalar(at, literal(pinned, type));
    }
  }

  private giveResult(value: Expression, type: Type, outlives: boolean): void {
    const { results } = this.procedure;
    if (results.length > 0) this.pass(value, type, outlives).forEach((cell, index) => this.set(results[index], cell));
  }

  private pipeCall(call: PipeCall): void {
    const channel = this.context.channel(call.pipe);
    if (!channel) return;
    const { payload } = call.pipe;
    const { value, result } = call;
    const home = result && this.homeOf(result);
    const arrives = home !== undefined && channel.end !== "source";
    const results = arrives ? channel.fields.map((field) => newSlot(field.type)) : [];
    const flag = call.flag && newSlot(BOOL);
    const word = value && !channel.storage ? this.cells(value, payload) : [];
    const buffer = channel.storage && (value ? this.reusable(this.inMemory(value, payload)) : arrives ? this.addressIn(home) : undefined);
    this.emit({ kind: "pipe", channel, call, arguments: word, results, flag, buffer });
    if (call.flag && flag) this.put(this.locate(call.flag), BOOL, [read(flag)]);
    if (!result || !home || buffer) return;
    if (arrives) return this.put(home, result.type, results.map(read));
    const why = `${channel.pipe.name}, which is written outside the program`;
    this.assign(home, result.type, { kind: "unknown", why, type: result.type, span: this.origin.span }, true);
  }

  private fill(pointer: Expression, value: Expression, times: Expression): void {
    const type = pointee(pointer);
    const range = { target: this.keep(this.scalar(pointer)), type, size: sizeOf(type), count: this.keep(this.scalar(times)) };
    if (value.kind === "zero" || (value.kind === "constant" && value.value === 0n)) return void this.emit({ kind: "clear", ...range });
    const then = this.collect(() => {
      this.assign({ address: range.target }, type, value, false);
      this.emit({ kind: "copy", source: range.target, repeats: true, ...range });
    });
    this.emit({ kind: "if", condition: applied("!=", BOOL, range.count, zero(range.count.type)), then, else: [] });
  }

  private forget(pointer: Expression, why: string): void {
    const type = pointee(pointer);
    const target = this.keep(this.scalar(pointer));
    this.emit({ kind: "forget", target, type, why, spreads: true });
    if (cellsOf(type) > ASSUMABLE_CELLS || isByte(type)) return;
    const types = cellTypesOf(type);
    cellHomes({ address: target }, type).forEach((home, index) => {
      if (types[index].kind === "int" || types[index].kind === "float") this.putScalar(home, this.unknown(why, types[index]));
    });
  }
}
