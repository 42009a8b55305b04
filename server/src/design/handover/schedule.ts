// What SYCL's runtime orders: waits, events, in-order queues and accessors. In doubt, it orders.
import type { RuntimeOperation } from "../../ir/code";
import { isScalar, opaque, type HostValue } from "./host-values";

/** A command, or a moment at which the host has waited. */
export interface Moment {
  after: Moment[];
  queue?: HostValue;
}

interface BufferUses {
  writer?: Moment;
  readers: Moment[];
}

export class Schedule {
  /** All that the host has waited for so far. */
  now: Moment = { after: [] };
  private handles = 0n;
  private readonly commands = new Map<HostValue, Moment>();
  private readonly inOrder = new Set<HostValue>();
  /** Per queue, a moment after all of its commands. */
  private readonly drained = new Map<HostValue, Moment>();
  private readonly buffers = new Map<HostValue, BufferUses>();
  private everything: Moment = { after: [] };
  private readonly predecessors = new Map<Moment, Set<Moment>>();

  commandOf(handle: HostValue): Moment | undefined {
    return this.commands.get(handle);
  }

  perform(operation: RuntimeOperation, [subject, second, third]: HostValue[]): HostValue {
    const command = this.commands.get(subject);
    switch (operation) {
      case "queue":
        if (subject !== 0n) this.inOrder.add(this.handles + 1n);
        return ++this.handles;
      case "buffer":
        return ++this.handles;
      case "command":
        this.commands.set(++this.handles, { after: [this.now], queue: subject });
        return this.handles;
      case "depend":
        command?.after.push(...this.eventsOf(second));
        return undefined;
      case "access":
        if (command) this.access(command, second, third !== 0n);
        return undefined;
      case "submit":
        if (command) this.submit(command);
        return undefined;
      case "wait":
      case "isComplete":
        this.waitFor(this.eventsOf(subject));
        return opaque();
      case "thread":
        return opaque();
      case "waitQueue":
        this.waitFor([isScalar(subject) ? (this.drained.get(subject) ?? this.now) : this.everything]);
        return undefined;
      case "waitBuffer":
      case "hold":
        this.waitFor(this.conflicts(subject, operation === "waitBuffer" || second !== 0n));
        return ++this.handles;
      case "release":
        return undefined;
    }
  }

  /** Whether one of the two has ended before the other starts. */
  areOrdered(a: Moment, b: Moment): boolean {
    return this.before(a).has(b) || this.before(b).has(a);
  }

  private before(moment: Moment): Set<Moment> {
    let found = this.predecessors.get(moment);
    if (found) return found;
    this.predecessors.set(moment, (found = new Set(moment.after)));
    for (const earlier of found) for (const next of earlier.after) found.add(next);
    return found;
  }

  private eventsOf(handle: HostValue): Moment[] {
    return handle === 0n ? [] : [this.commands.get(handle) ?? this.everything];
  }

  private waitFor(moments: Moment[]): void {
    if (moments.length > 0) this.now = { after: [this.now, ...moments] };
  }

  private conflicts(buffer: HostValue, writes: boolean): Moment[] {
    const uses = this.buffers.get(buffer);
    return [...(uses?.writer ? [uses.writer] : []), ...(uses && writes ? uses.readers : [])];
  }

  private access(command: Moment, buffer: HostValue, writes: boolean): void {
    command.after.push(...this.conflicts(buffer, writes).filter((other) => other !== command));
    if (writes || !this.buffers.has(buffer)) this.buffers.set(buffer, { writer: writes ? command : undefined, readers: [] });
    if (!writes) this.buffers.get(buffer)!.readers.push(command);
  }

  private submit(command: Moment): void {
    const earlier = this.drained.get(command.queue);
    command.after.push(this.now);
    if (earlier && this.inOrder.has(command.queue)) command.after.push(earlier);
    this.drained.set(command.queue, { after: earlier ? [earlier, command] : [command] });
    this.everything = { after: [this.everything, command] };
  }
}
