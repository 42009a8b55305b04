// The timing code of one procedure: its clock, its pauses, and its requests to SYCL's runtime.
import type { Code } from "../../base/wasm/code";
import { drop, i32, i64, seldom, select, when } from "../../base/wasm/instructions";
import { fuel, type Service } from "../../execute/compile/assembly";
import type { Chunk } from "../../execute/compile/chunks";
import { cellAt, fixedCell, type Cell } from "../../execute/compile/scope";
import type { Edges, TimedStep, Timekeeper } from "../../execute/compile/timekeeper";
import type { Step, StepOf, StepValue } from "../../execute/steps/model";
import { ProgramExit } from "../../execute/stop-run";
import { integerOf, resized } from "../../ir/operations/registers";
import { INT } from "../../ir/types";
import { CURRENT, HORIZON, HOST_CALL_CYCLES, PROCESS, REASON } from "../records";
import { SUSPENDED, UNKNOWN_HANDLE } from "../runtime";
import type { MachineServices, TimingContext, TimingParts } from "./context";
import { LoopClock } from "./loop-clock";
import { PipeCallWriter } from "./pipe-calls";

/** A window's worth of rounds with no more work than this is short enough to run without a look at the fuel. */
const LIGHT_ROUND = 200;
/** What asking for an event's status takes where pipe calls take no time. */
const QUERY_CYCLES = 100;

export class ProcedureTimekeeper implements Timekeeper {
  private readonly context: TimingContext;
  private readonly clocks: Map<Step, LoopClock>;
  private readonly pipes: PipeCallWriter;
  /** The clock in the process's record. A kernel calls no function, so it works on a copy. */
  private readonly home: Cell;

  constructor(parts: TimingParts) {
    const { writer, procedure } = parts.scope;
    const process = fixedCell("i32", CURRENT).get;
    this.home = cellAt("i64", process, PROCESS.time);
    const time = procedure.kernel ? writer.local("i64") : this.home;
    const [prologue, epilogue] = procedure.kernel ? [[time.set(this.home.get)], [this.home.set(time.get)]] : [[], []];
    this.context = { ...parts, process, time, prologue, epilogue };
    this.clocks = procedure.kernel ? LoopClock.plan(this.context, procedure.body) : new Map();
    this.pipes = new PipeCallWriter(this.context);
  }

  timerOf(loop: Step): LoopClock | undefined {
    return this.clocks.get(loop);
  }

  edges(): Edges {
    const { prologue, epilogue, scheduler, scope } = this.context;
    const mayWait = scope.procedure.kernel?.flat.pipeCalls.length;
    return { prologue, epilogue, handover: mayWait ? scheduler.handOver(scope.writer, scope.reason.get) : [] };
  }

  pause(loop: StepOf<"loop">, work: number): Chunk[] {
    const { scope, time } = this.context;
    const isDue = i64.ge_s(time.get, fixedCell("i64", HORIZON).get);
    return scope.pauseChunks((suspend) => {
      const leave = [this.markStop(loop, "round"), suspend(i32.const(REASON.round))];
      if (work <= LIGHT_ROUND && this.clocks.get(loop)?.defersWork(work)) return scope.writer.emit(seldom(isDue, leave));
      scope.writer.emit(fuel.spend(i32.const(work)), seldom(i32.or(isDue, i32.lt_s(fuel.get, i32.const(0))), leave));
    });
  }

  write(step: TimedStep, guard?: Cell): Chunk[] {
    const { scope, values, passing, time } = this.context;
    const { writer, plan } = scope;
    switch (step.kind) {
      case "pipe":
        return this.pipes.write(step, this.clockAround(step), guard);
      case "exit": {
        const exit = this.ask(({ current }) => {
          throw new ProgramExit(current.time, step.failure, step.origin);
        });
        return [scope.chunk(() => writer.emit(this.home.set(time.get), drop(exit)))];
      }
      case "launch": {
        const unit = plan.layout.unitOf(step.procedure);
        const launch = (): void => {
          const command = writer.hold("i32", this.handle(step.command));
          passing.sendArguments(step.arguments, [step.procedure]);
          writer.emit(drop(this.ask(({ runtime }, handle) => runtime.launch(handle, unit, step), command)));
        };
        return [scope.chunk(launch)];
      }
      case "taskCreate": {
        const unit = plan.layout.unitOf(step.procedure);
        const create = this.ask(({ runtime }) => runtime.createTask(unit, step));
        return [scope.chunk(() => values.assign(step.register, { registers: [writer.hold("i32", create)] }))];
      }
      case "task": {
        const request = (): Code => {
          const task = writer.hold("i32", this.handle(step.handle));
          if (step.operation === "async") passing.sendArguments(step.arguments, step.callees);
          return this.ask(({ runtime, current }, handle) => runtime.operateTask(current, step, handle), task);
        };
        return [this.request(step, request, () => passing.receive(step.results))];
      }
      case "runtime": {
        const operate: Service<MachineServices> = ({ runtime, current }, first, second, third) =>
          runtime.operate(current, step, first, second, third);
        const request = (): Code => this.ask(operate, ...step.arguments.map((value) => this.handle(value)));
        const asking = this.request(step, request, (answer) => values.assign(step.results[0], { registers: [answer] }));
        // Asking takes time, or a loop that polls would never see the answer change.
        const call = fixedCell("i64", HOST_CALL_CYCLES).get;
        const cost = time.set(i64.add(time.get, select(i64.eqz(call), i64.const(QUERY_CYCLES), call)));
        return step.operation === "isComplete" ? [scope.chunk(() => writer.emit(cost)), asking] : [asking];
      }
    }
  }

  private clockAround(step: Step): LoopClock | undefined {
    return step.parent && (this.clocks.get(step.parent) ?? this.clockAround(step.parent));
  }

  private ask(handler: Service<MachineServices>, ...operands: Code[]): Code {
    return this.context.scope.assembly.serve(handler, ...operands);
  }

  private handle(value: StepValue): Code {
    const { registers, mark } = this.context.values.fixed(value);
    const [handle] = resized(this.context.scope.writer, registers, integerOf(value.type), INT);
    return mark === undefined ? handle : select(mark, i32.const(UNKNOWN_HANDLE), handle);
  }

  private markStop(step: Step, kind: "round" | "runtime"): Code {
    return i32.store(this.context.process, i32.const(this.context.tables.stop(step, kind)), PROCESS.stop);
  }

  /** A request that has to wait is made again when the process wakes. */
  private request(step: Step, request: () => Code, receive: (answer: Code) => void): Chunk {
    const { scope, time } = this.context;
    const { writer } = scope;
    return scope.resumeChunk((suspend) => {
      writer.emit(this.home.set(time.get), this.markStop(step, "runtime"));
      const answer = writer.hold("i32", request());
      writer.emit(time.set(this.home.get), when(i32.eq(answer, i32.const(SUSPENDED)), suspend(i32.const(REASON.runtime))));
      receive(answer);
    });
  }
}
