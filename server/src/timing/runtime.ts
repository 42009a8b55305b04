// What compiled code calls for launches, waits and tasks, and the life of the processes that these start.
import type { Kernel } from "../design/model";
import { PASSED } from "../execute/address-space";
import { passedBytes, passingOffsets, type Unit } from "../execute/compile/units";
import type { Execution } from "../execute/execution";
import { ANY_CAUSE } from "../execute/marks";
import type { Step, StepOf } from "../execute/steps/model";
import type { KernelSchedule, Schedule } from "../schedule/model";
import type { Agenda } from "./agenda";
import { Commands, type Command, type Executor } from "./commands";
import type { Process } from "./process";
import { BLOCKED, IDLE } from "./records";
import { Series } from "./series";

/** What an operation gives if the process has to wait. It is called again when the process wakes. */
export const SUSPENDED = -1;
/** In place of an argument that is not known. */
export const UNKNOWN_HANDLE = -2;

const LONG_BACKLOG = 16_384;
const YIELDS_PER_COMMAND = 8;

export interface KernelRecord {
  launches: number;
  /** Of the launches that have ended. */
  cycles: number;
  active: Series | undefined;
  firstStart?: number;
  lastEnd?: number;
}

interface Task {
  unit: Unit;
  executor: Executor;
  /** Calls whose results were not collected, oldest first. */
  calls: Set<Command>;
}

export interface RuntimeHost extends Execution {
  readonly agenda: Agenda;
  firstLaunch(kernel: Kernel): void;
}

function nth<Item>(items: Iterable<Item>, index: number): Item | undefined {
  let left = index;
  for (const item of items) if (left-- === 0) return item;
  return undefined;
}

export class Runtime {
  /** Counts the operations that changed something. */
  changes = 0;
  readonly commands = new Commands((command) => this.start(command));
  readonly kernels = new Map<Kernel, KernelRecord>();
  /** The command that each process is running. */
  readonly running = new Map<Process, Command>();
  /** What each process that is blocked here waits for. */
  readonly awaited = new Map<Process, () => Iterable<Command>>();
  lastEnd = 0;
  private readonly executors = new Map<object, Executor>();
  private readonly tasks = new Map<number, Task>();
  private readonly holds = new Map<Process, Command>();
  private readonly backlogYields = new Map<Process, number>();
  private readonly idleThreads: Process[] = [];

  constructor(
    private readonly host: RuntimeHost,
    private readonly schedule: Schedule,
    private readonly timelineSlices: number,
  ) {}

  executor(key: object, kernel: Kernel): Executor {
    let executor = this.executors.get(key);
    if (!executor) this.executors.set(key, (executor = { process: this.host.agenda.newProcess(kernel), waiting: new Set() }));
    return executor;
  }

  /** Starts a thread of the host with the values that are being passed. */
  startThread(unit: Unit, time: number): Command {
    const command = this.commands.newCommand(0);
    this.assign(command, unit, undefined, undefined);
    this.commands.submit(command, time);
    return command;
  }

  launch(handle: number, unit: Unit, step: Step): void {
    const { kernel } = unit.procedure;
    const command = this.commands.live.get(handle);
    if (command) this.assign(command, unit, step, kernel && this.executor(unit, kernel));
    else this.lostHandle(step);
  }

  operate(process: Process, step: StepOf<"runtime">, a: number, b: number, c: number): number {
    const { operation } = step;
    const { commands } = this;
    const command = commands.live.get(a);
    if (operation === "isComplete") return this.isComplete(process, command);
    if (operation === "thread") return process.record;
    this.changes++;
    if (operation === "command" && this.yieldsToBacklog(process)) return SUSPENDED;
    if (a === UNKNOWN_HANDLE || (operation !== "hold" && b === UNKNOWN_HANDLE)) this.lostHandle(step);
    switch (operation) {
      case "queue":
        return commands.newQueue(a === 1);
      case "buffer":
        return commands.newHandle();
      case "command":
        return commands.newCommand(a).id;
      case "wait":
        return this.waitFor(process, () => (command && command.state !== "done" && command.state !== "open" ? [command] : []));
      case "waitQueue":
        return this.waitFor(process, () => commands.unfinishedIn(a));
      case "waitBuffer":
        if (this.waitFor(process, () => commands.usersOf(a)) === SUSPENDED) return SUSPENDED;
        commands.forgetBuffer(a);
        return 0;
      case "hold":
        return this.hold(process, a, b !== 0);
      default:
        if (command && operation === "depend") commands.depend(command, commands.live.get(b), "depends-on");
        if (command && operation === "access") commands.access(command, b, c !== 0);
        if (command && operation === "submit") this.submit(command, process.time);
        if (command?.hold && operation === "release") commands.complete(command, process.time);
        return 0;
    }
  }

  /** `site` tells apart the task objects that share a function. */
  createTask(unit: Unit, site: object): number {
    const handle = this.commands.newHandle();
    this.changes++;
    const { kernel } = unit.procedure;
    if (!kernel) return handle;
    const task: Task = { unit, executor: this.executor(site, kernel), calls: new Set() };
    const room = kernel.definition.entry.result.kind === "void" ? undefined : this.schedule.kernels.get(kernel)?.responseCapacity;
    // One more result can wait at the task's output.
    if (room !== undefined) task.executor.isHeldBack = () => nth(task.calls, Math.max(1, room))?.state === "done";
    this.tasks.set(handle, task);
    return handle;
  }

  operateTask(process: Process, step: StepOf<"task">, handle: number): number {
    const task = this.tasks.get(handle);
    const { operation } = step;
    this.changes++;
    if (!task) {
      if (handle === UNKNOWN_HANDLE) this.lostHandle(step);
      for (const offset of passingOffsets(step.results)) this.host.memory.words[(PASSED + offset) / 4] = ANY_CAUSE;
      return 0;
    }
    if (operation === "async") {
      const { waiting } = task.executor;
      const room = Math.max(1, this.scheduleOf(task.executor.process)?.invocationCapacity ?? Infinity);
      // Its waiters are woken when it starts.
      if (waiting.size >= room) return this.waitFor(process, () => waiting);
      const command = this.commands.newCommand(0);
      this.assign(command, task.unit, step, task.executor);
      task.calls.add(command);
      this.submit(command, process.time);
      return 0;
    }
    for (const call of task.calls) {
      if (this.waitFor(process, () => (call.state === "done" ? [] : [call])) === SUSPENDED) return SUSPENDED;
      process.time = Math.max(process.time, call.time);
      task.calls.delete(call);
      if (task.executor.process.state === IDLE) this.runNext(task.executor, process.time);
      if (operation === "finish") continue;
      this.host.memory.bytes.set(call.results ?? [], PASSED);
      return 0;
    }
    if (operation === "finish") return Number(this.tasks.delete(handle));
    // No call was started, so no result will come.
    this.awaited.set(process, () => []);
    process.state = BLOCKED;
    return SUSPENDED;
  }

  /** Everything before the end of this process has happened. */
  end(process: Process): void {
    const command = this.running.get(process) as Command;
    const executor = command.work?.executor;
    const record = process.side === "host" ? undefined : this.kernels.get(process.side);
    if (record) record.cycles += process.time - command.time;
    if (record) record.lastEnd = process.time;
    record?.active?.add(command.time, process.time, 1);
    this.running.delete(process);
    this.changes++;
    this.lastEnd = Math.max(this.lastEnd, process.time);
    process.state = IDLE;
    command.results = process.results;
    if (!executor) this.idleThreads.push(process);
    const { time } = process;
    // Whether a task is held back depends on this call being done.
    command.state = "done";
    if (executor) this.runNext(executor, time);
    this.wakeWaiters(command, time);
    this.commands.complete(command, time);
  }

  /** For a pipelined kernel whose next launch is waiting: when that may start, though this one has yet to leave the pipeline. */
  nextStartOf(process: Process): number | undefined {
    const interval = this.scheduleOf(process)?.launchInterval;
    const command = this.running.get(process);
    const [next] = command?.work?.executor?.waiting ?? [];
    if (interval === undefined || !command || !next) return undefined;
    const start = Math.max(process.time, command.time + interval);
    return next.time <= start ? start : undefined;
  }

  scheduleOf({ side }: Process): KernelSchedule | undefined {
    return side === "host" ? undefined : this.schedule.kernels.get(side);
  }

  /** A kernel that is still running lives until `now`. */
  lifetimes(now: number): Map<Kernel, { start: number; end: number }> {
    const running = new Set([...this.running.keys()].map(({ side }) => side));
    const entries = [...this.kernels].map(
      ([kernel, { firstStart = now, lastEnd = now }]) => [kernel, { start: firstStart, end: running.has(kernel) ? now : lastEnd }] as const,
    );
    return new Map(entries);
  }

  private runNext(executor: Executor, time: number): void {
    const [next] = executor.waiting;
    if (!next || executor.isHeldBack?.()) return;
    executor.waiting.delete(next);
    next.time = Math.max(next.time, time);
    this.run(next, executor.process);
    if (this.scheduleOf(executor.process)?.invocationCapacity !== undefined) this.wakeWaiters(next, next.time);
  }

  private assign(command: Command, unit: Unit, step: Step | undefined, executor: Executor | undefined): void {
    command.work = { unit, step, executor, values: this.host.memory.bytes.slice(PASSED, PASSED + passedBytes(unit.procedure.parameters)) };
  }

  private submit(command: Command, time: number): void {
    const kernel = command.work?.unit.procedure.kernel;
    const record = kernel && this.kernels.get(kernel);
    if (record) record.launches++;
    else if (kernel) {
      this.kernels.set(kernel, { launches: 1, cycles: 0, active: this.timelineSlices > 0 ? new Series(this.timelineSlices) : undefined });
      this.host.firstLaunch(kernel);
    }
    this.commands.submit(command, time);
  }

  private start(command: Command): void {
    const executor = command.work?.executor;
    if (command.hold) {
      command.state = "started";
      this.wakeWaiters(command, command.time);
    } else if (!executor) {
      const thread = this.idleThreads.pop() ?? this.host.agenda.newProcess("host");
      thread.time = command.time;
      this.run(command, thread);
    } else {
      command.time += this.scheduleOf(executor.process)?.launchCycles ?? 0;
      executor.waiting.add(command);
      if (executor.process.state === IDLE) this.runNext(executor, command.time);
    }
  }

  private run(command: Command, process: Process): void {
    command.state = "started";
    process.time = command.time = Math.max(command.time, process.time);
    const record = process.side === "host" ? undefined : this.kernels.get(process.side);
    if (record) record.firstStart ??= process.time;
    process.unit = command.work?.unit;
    process.fresh = true;
    if (command.work) process.arguments = command.work.values;
    this.running.set(process, command);
    this.host.agenda.schedule(process, 2 * process.time - 1);
  }

  private wakeWaiters(command: Command, time: number): void {
    for (const waiter of command.waiters.splice(0)) {
      waiter.time = Math.max(waiter.time, time);
      this.awaited.delete(waiter);
      this.host.agenda.makeReady(waiter);
    }
  }

  private waitFor(process: Process, commands: () => Iterable<Command>, wakeOn?: Command): number {
    const [first] = commands();
    if (!first) return 0;
    (wakeOn ?? first).waiters.push(process);
    this.awaited.set(process, commands);
    process.state = BLOCKED;
    return SUSPENDED;
  }

  private hold(process: Process, buffer: number, writes: boolean): number {
    const hold = this.holds.get(process) ?? this.commands.newCommand(0, true);
    if (hold.state === "open") {
      this.holds.set(process, hold);
      this.commands.access(hold, buffer, writes);
      this.commands.submit(hold, process.time);
    }
    if (this.waitFor(process, () => hold.needs.keys(), hold) === SUSPENDED) return SUSPENDED;
    this.holds.delete(process);
    return hold.id;
  }

  private isComplete(process: Process, command: Command | undefined): number {
    this.awaited.delete(process);
    if (!command) return 1;
    if (process.settled > 2 * process.time) return 0;
    this.awaited.set(process, () => [command]);
    this.host.agenda.schedule(process, 2 * process.time + 1);
    return SUSPENDED;
  }

  /** A host that submits without ever waiting lets time pass now and then, so that its backlog stays bounded. */
  private yieldsToBacklog(process: Process): boolean {
    const { agenda } = this.host;
    const yields = this.backlogYields.get(process) ?? 0;
    if (yields > 0) process.time = Math.max(process.time, Math.ceil(process.turn / 2));
    const waits = this.commands.live.size > LONG_BACKLOG && yields < YIELDS_PER_COMMAND && agenda.nextTurn !== Infinity;
    if (waits) agenda.schedule(process, Math.max(2 * process.time, agenda.nextTurn + 1));
    this.backlogYields.set(process, waits ? yields + 1 : 0);
    return waits;
  }

  private lostHandle(step: Step): void {
    this.host.guesses.note(step, "The queue, event or buffer that is used here is unknown. It is taken to order nothing.");
  }
}
