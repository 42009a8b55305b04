// Processes in turn, without time, and the order that SYCL gives to commands.
import type { RuntimeOperation } from "../../ir/code";
import type { KernelDefinition } from "../../ir/program";
import { type Running, type RunValue, type Wait, waitUntil } from "./model";

export interface Process {
  id: number;
  name: string;
  running: Running<unknown>;
  wait: Wait;
}

export interface Command {
  queue?: Queue;
  /** Launches on one piece of hardware run in turn. */
  work?: { name: string; kernel?: KernelDefinition; hardware?: object; run(): Running<RunValue | undefined> };
  needs: Command[];
  accesses: { buffer: Buffer; writes: boolean }[];
  state: "open" | "submitted" | "done";
  /** A host accessor. */
  isHold?: boolean;
  result?: RunValue;
}

interface Queue {
  inOrder: boolean;
  last?: Command;
  unfinished: Set<Command>;
}

interface Buffer {
  writer?: Command;
  readers: Command[];
}

const isDone = (command: Command): boolean => command.state === "done";

export class Scheduler {
  readonly processes = new Set<Process>();
  readonly launches: KernelDefinition[] = [];
  private readonly commands = new Map<number, Command>();
  private readonly queues = new Map<number, Queue>();
  private readonly buffers = new Map<number, Buffer>();
  private readonly busy = new Set<object>();
  private lastHandle = 0;
  private started = 0;
  private current: Process | undefined;

  newHandle(): number {
    return ++this.lastHandle;
  }

  start(name: string, running: Running<unknown>): Process {
    const process = { id: ++this.started, name, running, wait: undefined };
    this.processes.add(process);
    return process;
  }

  /** Gives each process that can go on one turn. Gives false if there was none. */
  round(): boolean {
    let moved = false;
    for (const process of [...this.processes]) {
      if (process.wait && !process.wait.isOver()) continue;
      moved = true;
      this.current = process;
      const next = process.running.next();
      if (next.done) this.processes.delete(process);
      else process.wait = next.value;
    }
    return moved;
  }

  assign(handle: number, work: Command["work"]): void {
    const command = this.commands.get(handle);
    if (command) command.work = work;
  }

  submit(command: Command): void {
    const { queue, work } = command;
    if (queue?.inOrder && queue.last) command.needs.push(queue.last);
    queue?.unfinished.add((queue.last = command));
    for (const { buffer, writes } of command.accesses) {
      command.needs.push(...(buffer.writer ? [buffer.writer] : []), ...(writes ? buffer.readers : []));
      buffer.readers = writes ? [] : [...buffer.readers.filter((reader) => !isDone(reader)), command];
      if (writes) buffer.writer = command;
    }
    command.needs = command.needs.filter((other) => other !== command && !(command.isHold && other.isHold));
    command.state = "submitted";
    if (work?.kernel) this.launches.push(work.kernel);
    if (!command.isHold) this.start(work?.name ?? "a command", this.run(command));
  }

  private *run(command: Command): Running {
    const hardware = command.work?.hardware ?? command;
    yield* waitUntil("earlier commands", () => command.needs.every(isDone) && !this.busy.has(hardware));
    this.busy.add(hardware);
    command.result = yield* command.work?.run() ?? [];
    this.busy.delete(hardware);
    command.state = "done";
    command.needs = [];
    command.queue?.unfinished.delete(command);
  }

  private newCommand(queue: number, isHold = false): [number, Command] {
    const command: Command = { queue: this.queues.get(queue), needs: [], accesses: [], state: "open", isHold };
    this.commands.set(this.newHandle(), command);
    return [this.lastHandle, command];
  }

  private access(command: Command | undefined, handle: number, writes: number): void {
    const buffer = this.buffers.get(handle);
    if (buffer) command?.accesses.push({ buffer, writes: writes !== 0 });
  }

  *operate(operation: RuntimeOperation, [first, second, third]: number[]): Running<number | void> {
    const command = this.commands.get(first);
    switch (operation) {
      case "queue":
        this.queues.set(this.newHandle(), { inOrder: first !== 0, unfinished: new Set() });
        return this.lastHandle;
      case "buffer":
        this.buffers.set(this.newHandle(), { readers: [] });
        return this.lastHandle;
      case "command":
        return this.newCommand(first)[0];
      case "depend": {
        const event = this.commands.get(second);
        return void (event && command?.needs.push(event));
      }
      case "access":
        return this.access(command, second, third);
      case "submit":
        return command && this.submit(command);
      case "wait":
        return yield* waitUntil("an event", () => command?.state !== "submitted");
      case "waitQueue":
        return yield* waitUntil("a queue", () => !this.queues.get(first)?.unfinished.size);
      case "waitBuffer": {
        const { writer, readers = [] } = this.buffers.get(first) ?? {};
        return yield* waitUntil("a buffer", () => [writer, ...readers].every((user) => !user || user.isHold || isDone(user)));
      }
      case "hold": {
        const [handle, hold] = this.newCommand(0, true);
        this.access(hold, first, second);
        this.submit(hold);
        yield* waitUntil("a buffer", () => hold.needs.every(isDone));
        return handle;
      }
      case "release":
        return void (command?.isHold && (command.state = "done"));
      case "thread":
        return this.current?.id;
      case "isComplete":
        yield;
        return Number(!command || isDone(command));
    }
  }
}
