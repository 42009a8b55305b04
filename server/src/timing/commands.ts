// SYCL's scheduler: commands, and the events, queues and buffers that order them.
import type { Side } from "../design/model";
import type { Unit } from "../execute/compile/units";
import type { Step } from "../execute/steps/model";
import { StopRun } from "../execute/stop-run";
import type { Process } from "./process";

export type Reason = "depends-on" | "in-order-queue" | "accessor-conflict";

/** One piece of hardware: the launches of a kernel, or the calls of a task, run on it in turn. */
export interface Executor {
  process: Process;
  waiting: Set<Command>;
  /** For a task: its queue of results is full. */
  isHeldBack?(): boolean;
}

export interface Command {
  id: number;
  queue: Queue | undefined;
  /** `step` launched it. */
  work?: { unit: Unit; values: Uint8Array; step: Step | undefined; executor: Executor | undefined };
  /** A host accessor: it starts when it has the buffer, and ends when it is released. */
  hold: boolean;
  state: "open" | "submitted" | "started" | "done";
  /** The commands that have yet to end before it can start. */
  needs: Map<Command, Reason>;
  dependants: Command[];
  accesses: { buffer: Buffer; writes: boolean }[];
  waiters: Process[];
  /** When it can start at the earliest; then when it started; then when it ended. */
  time: number;
  results?: Uint8Array;
}

interface Queue {
  inOrder: boolean;
  last: Command | undefined;
  unfinished: Set<Command>;
}

interface Buffer {
  writer: Command | undefined;
  /** Those since the writer. */
  readers: Set<Command>;
}

const MOST_PENDING = 200_000;

export function sideOf(command: Command): Side {
  return command.work?.unit.procedure.kernel ?? "host";
}

export class Commands {
  /** Those that are not done. */
  readonly live = new Map<number, Command>();
  private readonly queues = new Map<number, Queue>();
  private readonly buffers = new Map<number, Buffer>();
  private lastHandle = 0;

  /** `start` is called once nothing holds a command back. */
  constructor(private readonly start: (command: Command) => void) {}

  newHandle(): number {
    return ++this.lastHandle;
  }

  newQueue(inOrder: boolean): number {
    this.queues.set(this.newHandle(), { inOrder, last: undefined, unfinished: new Set() });
    return this.lastHandle;
  }

  newCommand(queue: number, hold = false): Command {
    if (this.live.size > MOST_PENDING) throw new StopRun("The program submits more commands at once than the simulator keeps.", false);
    const id = this.newHandle();
    const command: Command = {
      id,
      hold,
      queue: this.queues.get(queue),
      state: "open",
      needs: new Map(),
      dependants: [],
      accesses: [],
      waiters: [],
      time: 0,
    };
    this.live.set(id, command);
    return command;
  }

  depend(command: Command, other: Command | undefined, reason: Reason): void {
    if (!other || other === command || other.state === "done" || command.needs.has(other) || (command.hold && other.hold)) return;
    command.needs.set(other, reason);
    other.dependants.push(command);
  }

  access(command: Command, handle: number, writes: boolean): void {
    if (!(handle > 0)) return;
    let buffer = this.buffers.get(handle);
    if (!buffer) this.buffers.set(handle, (buffer = { writer: undefined, readers: new Set() }));
    command.accesses.push({ buffer, writes });
  }

  submit(command: Command, time: number): void {
    const { queue } = command;
    if (queue?.inOrder) this.depend(command, queue.last, "in-order-queue");
    if (queue) queue.unfinished.add((queue.last = command));
    for (const { buffer, writes } of command.accesses) {
      this.depend(command, buffer.writer, "accessor-conflict");
      if (!writes) buffer.readers.add(command);
      else {
        for (const reader of buffer.readers) this.depend(command, reader, "accessor-conflict");
        buffer.readers.clear();
        buffer.writer = command;
      }
    }
    command.state = "submitted";
    command.time = Math.max(command.time, time);
    if (command.needs.size === 0) this.start(command);
  }

  complete(command: Command, time: number): void {
    command.state = "done";
    command.time = time;
    this.live.delete(command.id);
    command.queue?.unfinished.delete(command);
    for (const { buffer } of command.accesses) buffer.readers.delete(command);
    for (const dependant of command.dependants.splice(0)) {
      dependant.needs.delete(command);
      dependant.time = Math.max(dependant.time, time);
      if (dependant.needs.size === 0 && dependant.state === "submitted") this.start(dependant);
    }
  }

  unfinishedIn(queue: number): Iterable<Command> {
    return this.queues.get(queue)?.unfinished ?? [];
  }

  usersOf(handle: number): Command[] {
    const buffer = this.buffers.get(handle);
    const users = buffer ? [...(buffer.writer ? [buffer.writer] : []), ...buffer.readers] : [];
    return users.filter((command) => command.state !== "done" && !command.hold);
  }

  forgetBuffer(handle: number): void {
    this.buffers.delete(handle);
  }
}
