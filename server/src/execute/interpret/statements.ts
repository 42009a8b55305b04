// Runs statements. Each process is a generator, so that it can wait in the middle of any call.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Label, Loop, PipeCall, Routine, Statement, Variable } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { storedBy } from "../../ir/outside";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import type { Outside } from "../outside/outside";
import { type Evaluator, type Frame, targetOf } from "./evaluator";
import { FAILED_READ, UNINITIALISED } from "./memory";
import { type Running, Stop, Unknown, type RunValue, waitUntil } from "./model";
import { Pipe } from "./pipes";
import type { Command, Scheduler } from "./scheduler";

type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;

interface Call {
  frame: Frame;
  depth: number;
  inKernel: boolean;
  /** The user's nearest place. */
  span: Span;
  result?: RunValue;
}

const RETURN: Label = { purpose: "return" };
const MOST_CALL_DEPTH = 600;
const ROUNDS_PER_TURN = 64;
const BYTES_PER_STEP = 64;

export class Executor {
  readonly pipes = new Map<PipeDefinition, Pipe>();
  steps = 0;
  private rounds = 0;
  private readonly tasks = new Map<number, { kernel: KernelDefinition; site: Statement; calls: Command[] }>();

  constructor(
    private readonly evaluator: Evaluator,
    private readonly scheduler: Scheduler,
    private readonly outside: Outside,
    private readonly capacityOf: (pipe: PipeDefinition) => number,
    public lastStep: number,
  ) {}

  private step(count: number): void {
    if ((this.steps += count) > this.lastStep) throw new Stop({ kind: "limit", what: "steps" });
  }

  *call(callee: Routine, values: RunValue[], caller?: Call, inKernel = caller?.inKernel ?? false): Running<RunValue | undefined> {
    const call: Call = { frame: new Map(), inKernel, depth: (caller?.depth ?? 0) + 1, span: caller?.span ?? callee.span };
    if (call.depth > MOST_CALL_DEPTH) throw new Stop({ kind: "limit", what: "call depth" });
    callee.parameters.forEach((parameter, index) => this.declare(parameter, values[index], call));
    yield* this.run(callee.body, call);
    for (const [variable, address] of call.frame) this.evaluator.memory.release(address, layoutOf(variable.type).bytes);
    return call.result;
  }

  private declare(variable: Variable | undefined, value: RunValue | undefined, { frame }: Call): void {
    if (variable) this.evaluator.memory.store(this.evaluator.addressOf(variable, frame), variable.type, value ?? UNINITIALISED);
  }

  private values(expressions: Expression[], { frame }: Call): RunValue[] {
    return expressions.map((expression) => this.evaluator.value(expression, frame));
  }

  /** Gives the label of a block that is being left. */
  private *run(statements: Statement[], call: Call): Running<Label | undefined> {
    const { evaluator } = this;
    const { frame } = call;
    for (const statement of statements) {
      this.step(1);
      if (!inLibrary(statement.span)) call.span = statement.span;
      evaluator.span = call.span;
      let left: Label | undefined;
      switch (statement.kind) {
        case "declare":
          this.declare(statement.variable, statement.value && evaluator.value(statement.value, frame), call);
          break;
        case "assign":
          evaluator.store(statement.target, evaluator.value(statement.value, frame), frame);
          break;
        case "if":
          if (statement.then.length + statement.else.length === 0) break;
          if (statement.assertion && (call.inKernel || evaluator.value(statement.condition, frame) instanceof Unknown)) break;
          left = yield* this.run(evaluator.integer(statement.condition, frame) ? statement.then : statement.else, call);
          break;
        case "loop":
          left = yield* this.loop(statement, call);
          break;
        case "block":
          left = yield* this.run(statement.body, call);
          if (left === statement.label) left = undefined;
          break;
        case "break":
          return statement.label;
        case "return":
          call.result = statement.value && evaluator.value(statement.value, frame);
          return RETURN;
        case "call":
        case "callIndirect": {
          const callee = statement.kind === "call" ? statement.callee : evaluator.functions[evaluator.integer(statement.target, frame) - 1];
          if (!callee) evaluator.fault("a pointer to no function is called");
          this.declare(statement.result, yield* this.call(callee, this.values(statement.arguments, call), call), call);
          break;
        }
        case "pipe":
          yield* this.pipeCall(statement, call);
          break;
        case "runtime": {
          const operands = statement.arguments.map((operand) => evaluator.integer(operand, frame));
          this.declare(statement.result, BigInt((yield* this.scheduler.operate(statement.operation, operands)) ?? 0), call);
          break;
        }
        case "task":
          yield* this.taskCall(statement, call);
          break;
        default:
          this.act(statement, call);
      }
      if (left) return left;
    }
    return undefined;
  }

  private *loop(loop: Loop, call: Call): Running<Label | undefined> {
    for (let isFirst = true; ; isFirst = false) {
      this.step(1);
      if (++this.rounds % ROUNDS_PER_TURN === 0) yield;
      if (!isFirst || !loop.bodyFirst) {
        const left = yield* this.run(loop.test, call);
        this.evaluator.span = inLibrary(loop.head) ? call.span : loop.head;
        if (left || !this.evaluator.integer(loop.condition, call.frame)) return left;
      }
      const left = (yield* this.run(loop.body, call)) ?? (yield* this.run(loop.step, call));
      if (left) return left;
    }
  }

  private *pipeCall({ pipe: definition, value, result, flag }: PipeCall, call: Call): Running {
    let pipe = this.pipes.get(definition);
    if (!pipe) this.pipes.set(definition, (pipe = new Pipe(definition, this.capacityOf(definition))));
    let succeeded: boolean;
    if (value) {
      const written = this.evaluator.value(value, call.frame);
      succeeded = yield* pipe.write(written, this.evaluator.wordOf(written, definition.payload), !flag);
    } else {
      const word = yield* pipe.read(!flag);
      succeeded = word !== undefined;
      this.declare(result, word ?? FAILED_READ, call);
    }
    if (flag) this.evaluator.store(flag, BigInt(succeeded), call.frame);
  }

  private *taskCall(statement: StatementOf<"task">, call: Call): Running {
    const task =
      this.tasks.get(this.evaluator.integer(statement.handle, call.frame)) ?? this.evaluator.fault("a task is used before it is made");
    const { kernel, site, calls } = task;
    if (statement.operation === "async") {
      const values = this.values(statement.arguments, call);
      const work = { name: kernel.name, kernel, hardware: site, run: () => this.call(statement.callee, values, undefined, true) };
      const command: Command = { work, needs: calls.slice(-1), accesses: [], state: "open" };
      calls.push(command);
      this.scheduler.submit(command);
    } else if (statement.operation === "get") {
      yield* waitUntil(`a result of ${kernel.name}`, () => calls[0]?.state === "done");
      this.declare(statement.result, calls.shift()?.result, call);
    } else {
      yield* waitUntil(`the end of ${kernel.name}`, () => calls.every(({ state }) => state === "done"));
    }
  }

  /** The statements that never wait. */
  private act(
    statement: StatementOf<
      "launch" | "spawn" | "taskCreate" | "fence" | "allocate" | "copy" | "fill" | "forget" | "outside" | "exit" | "gap"
    >,
    call: Call,
  ): void {
    const { evaluator, scheduler } = this;
    switch (statement.kind) {
      case "launch":
      case "spawn": {
        const values = this.values(statement.arguments, call);
        const [kernel, routine] = statement.kind === "launch" ? [statement.kernel, statement.kernel.entry] : [undefined, statement.callee];
        const work = {
          name: kernel?.name ?? "host",
          kernel,
          hardware: kernel,
          run: () => this.call(routine, values, undefined, kernel !== undefined),
        };
        return scheduler.assign(evaluator.integer(statement.command, call.frame), work);
      }
      case "taskCreate": {
        const handle = scheduler.newHandle();
        this.tasks.set(handle, { kernel: statement.kernel, site: statement, calls: [] });
        return this.declare(statement.result, BigInt(handle), call);
      }
      case "fence":
        return;
      case "outside":
        return this.callOutside(statement, call);
      case "exit":
        throw new Stop({ kind: "exited", failure: statement.failure });
      case "gap":
        throw new Stop({ kind: "unknown", why: statement.why, span: call.span });
      case "forget":
        return this.forget(statement, call);
      default:
        return this.moveBytes(statement, call);
    }
  }

  private moveBytes(statement: StatementOf<"allocate" | "copy" | "fill">, call: Call): void {
    const { evaluator } = this;
    const { memory } = evaluator;
    const element = statement.kind === "allocate" ? statement.element : targetOf(statement.target);
    const stride = layoutOf(element).bytes;
    const bytes = stride * evaluator.integer(statement.count, call.frame);
    this.step(Math.ceil(bytes / BYTES_PER_STEP));
    if (statement.kind === "allocate") {
      const address = memory.allocate(bytes, statement.alignment);
      if (statement.zeroed) memory.clear(address, bytes);
      return this.declare(statement.result, BigInt(address), call);
    }
    if (bytes === 0) return;
    const target = evaluator.checked(evaluator.integer(statement.target, call.frame), bytes);
    const value = evaluator.value(statement.kind === "copy" ? statement.source : statement.value, call.frame);
    if (value instanceof Unknown) return memory.blur(target, bytes, value);
    if (statement.kind === "copy") return memory.copy(target, evaluator.checked(Number(value), bytes), bytes);
    memory.store(target, element, value);
    for (let filled = stride; filled < bytes; filled *= 2) memory.copy(target + filled, target, Math.min(filled, bytes - filled));
  }

  /** A pointer does not say whether it points into an array, so the whole object is forgotten unless the place is in sight. */
  private forget({ target, why }: StatementOf<"forget">, { frame }: Call): void {
    const { evaluator } = this;
    const address = evaluator.integer(target, frame);
    const object = evaluator.memory.objectAt(address);
    if (!object) return;
    const isSingle = target.kind === "address" && (target.place.kind === "field" || target.place.kind === "variable");
    const [start, bytes] = isSingle ? [address, layoutOf(target.place.type).dataBytes] : [object.start, object.end - object.start];
    this.step(Math.ceil(bytes / BYTES_PER_STEP));
    evaluator.memory.blur(start, bytes, new Unknown(why));
  }

  private callOutside(statement: StatementOf<"outside">, call: Call): void {
    const values = this.values(statement.arguments, call);
    for (const pointer of storedBy({ operation: statement.operation, arguments: values })) this.evaluator.decided(pointer);
    const given = values.map((value) => (typeof value === "object" ? undefined : value));
    const { value, unknown, work } = this.outside.call(statement.operation, given, this.evaluator.memory, call.span);
    this.step(Math.ceil(work / BYTES_PER_STEP));
    const inherited = unknown?.inherited ? values.find((operand) => operand instanceof Unknown) : undefined;
    const known = value !== undefined && statement.result?.type.kind === "int" ? BigInt(value) : value;
    this.declare(statement.result, known ?? inherited ?? (unknown && new Unknown(unknown.why)), call);
  }
}
