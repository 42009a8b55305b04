// One stay in the lane: the members and their pipes move to its memory, race there, and move back.
import type { Fifo } from "./fifo";
import { CELL, FREE_PASSES, WORST_YIELD, type LaneCode, type LaneEnd, type LanePipe, type Sprint } from "./lane-layout";
import type { Machine } from "./machine";
import type { Process } from "./process";
import { FAILURES, STALLED, WORDS } from "./program";

export interface Member {
  process: Process;
  sprint: Sprint;
}

/** A pipe whose log is in the lane's memory, with the arrays that it had before. */
interface Loan {
  fifo: Fifo;
  pipe: LanePipe;
  home: Pick<Fifo, "writeTimes" | "readTimes" | "values">;
}

const TURN_WORK = 4;
const NO_STALL = -1;

export class Stint {
  private readonly ints: Int32Array;
  private readonly doubles: Float64Array;
  private readonly longs: BigInt64Array;
  private readonly loans: Loan[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly code: LaneCode,
    private readonly members: Member[],
  ) {
    this.ints = new Int32Array(code.memory);
    this.doubles = new Float64Array(code.memory);
    this.longs = new BigInt64Array(code.memory);
  }

  run(): void {
    const { machine, loans } = this;
    this.enter();
    try {
      while (this.race() && loans.some(({ fifo }) => fifo.written === fifo.size)) {
        // All at once, or each would end the race by itself.
        for (const { fifo } of loans) if (fifo.written > fifo.size / 2) machine.makeRoom(fifo);
        machine.checkpointIfDue();
      }
    } finally {
      this.leave();
    }
  }

  private enter(): void {
    const { machine, code, members, ints, doubles } = this;
    doubles[code.header.horizon / CELL] = machine.horizon;
    ints[code.header.memberCount / 4] = members.length;
    for (const { process, sprint } of members) {
      ints[sprint.isMember / 4] = 1;
      doubles[sprint.time / CELL] = process.time;
      doubles[sprint.interval / CELL] = machine.intervals[sprint.timed];
      for (const { address, cell } of sprint.registers) this.longs[address / CELL] = machine.integers.decode(process.stack[cell]) ?? 0n;
    }
    for (const pipe of new Set(members.flatMap(({ sprint }) => sprint.calls.map((call) => call.pipe)))) this.borrow(pipe);
  }

  private borrow(pipe: LanePipe): void {
    const { code, ints, doubles } = this;
    const fifo = this.machine.fifos[pipe.channel.index];
    const { writeTimes, readTimes, values } = fifo;
    const view = (address: number, { length }: Float64Array): Float64Array => doubles.subarray(address / CELL, address / CELL + length);
    this.loans.push({ fifo, pipe, home: { writeTimes, readTimes, values } });
    fifo.moveLog({
      writeTimes: view(pipe.write.times, writeTimes),
      readTimes: view(pipe.read.times, readTimes),
      values: view(pipe.values, values),
    });
    fifo.timeInPipe = (from, to): number => {
      const at = code.header.sum / 4;
      ints[at] = pipe.write.times + from * CELL;
      ints[at + 1] = pipe.read.times + from * CELL;
      ints[at + 2] = (to - from) * CELL;
      code.timeInPipe();
      return doubles[code.header.sum / CELL];
    };
    ints[pipe.capacity / 4] = fifo.capacity * CELL;
    doubles[pipe.write.earliest / CELL] = fifo.producer.time;
    doubles[pipe.read.earliest / CELL] = fifo.consumer.time;
  }

  /** False if it got nowhere, or was not worth it. */
  private race(): boolean {
    const { machine, code, members, ints } = this;
    for (const { fifo, pipe } of this.loans) {
      this.open(pipe.write, fifo.written);
      this.open(pipe.read, fifo.taken);
    }
    const passes = code.race();
    for (const { sprint } of members) this.collect(sprint);
    machine.work += passes * (TURN_WORK * members.length + code.sprints.size);
    const useful = ints[code.header.usefulTurns / 4];
    return useful > 0 && (passes - FREE_PASSES) * members.length <= WORST_YIELD * useful;
  }

  private open({ position, stallsEnd, stalledAt }: LaneEnd, index: number): void {
    const { ints } = this;
    ints[position / 4] = index * CELL;
    ints[stallsEnd / 4] = 0;
    ints[stalledAt / 4] = NO_STALL;
  }

  private collect(sprint: Sprint): void {
    const { machine, ints, doubles } = this;
    const rounds = this.take(sprint.rounds);
    machine.counters[machine.program.loops[sprint.timed].counter] += rounds;
    machine.work += Math.ceil(rounds * sprint.work);
    for (const { pipe, direction, counters, failures } of sprint.calls) {
      const fifo = machine.fifos[pipe.channel.index];
      const end = pipe[direction];
      const position = ints[end.position / 4];
      machine.counters[counters + WORDS] += this.moveEnd(fifo, direction, position / CELL);
      machine.counters[counters + FAILURES] += this.take(failures);
      // The last stall may belong to a round that was given up.
      const last = (end.stalls + ints[end.stallsEnd / 4]) / CELL - (ints[end.stalledAt / 4] === position ? 2 : 0);
      const series = direction === "read" ? fifo.readerStalls : fifo.writerStalls;
      let stalled = 0;
      for (let entry = end.stalls / CELL + 2; entry <= last; entry += 2) {
        stalled += doubles[entry + 1] - doubles[entry];
        if (series !== undefined) series.add(doubles[entry], doubles[entry + 1], 1);
      }
      machine.counters[counters + STALLED] += stalled;
    }
  }

  /** Gives the words that the end has moved, and wakes a kernel outside the lane that waited for them. */
  private moveEnd(fifo: Fifo, direction: "read" | "write", index: number): number {
    const reads = direction === "read";
    const words = index - (reads ? fifo.taken : fifo.written);
    if (words === 0) return 0;
    if (reads) {
      fifo.taken = index;
      fifo.wakeWriters(this.machine.agenda);
    } else {
      fifo.written = index;
      fifo.wakeReaders(this.machine.agenda);
    }
    return words;
  }

  private take(counter: number): number {
    const count = this.ints[counter / 4];
    this.ints[counter / 4] = 0;
    return count;
  }

  private leave(): void {
    const { machine, doubles, longs } = this;
    for (const { fifo, home } of this.loans) {
      fifo.moveLog(home);
      fifo.timeInPipe = undefined;
    }
    for (const { process, sprint } of this.members) {
      this.ints[sprint.isMember / 4] = 0;
      process.time = doubles[sprint.time / CELL];
      process.turn = 2 * process.time;
      for (const { address, cell, type } of sprint.registers) {
        process.stack[cell] = machine.integers.encode(type.signed ? longs[address / CELL] : BigInt.asUintN(64, longs[address / CELL]));
      }
    }
    machine.agenda.reorder();
  }
}
