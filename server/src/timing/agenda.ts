// The scheduler's lists, for TypeScript: the processes that can run now, and those that wait for their turn.
import type { Side } from "../design/model";
import { CELL, DATA } from "../execute/address-space";
import type { Execution } from "../execute/execution";
import { StopRun } from "../execute/stop-run";
import type { SchedulerExports } from "./code/scheduler";
import { Process } from "./process";
import { BIAS, CURRENT, FIRST_READY, HEAP, HEAP_BYTES, HEAP_ENTRY, LAST_LINK, PROCESS, SCHEDULED } from "./records";

const MOST_PROCESSES = 2 ** 15;

export class Agenda {
  private readonly processes = new Map<number, Process>();
  /** Only the entries in use are ever read, so the heap needs no clearing. */
  readonly heap = DATA - (MOST_PROCESSES + 1) * HEAP_ENTRY;

  constructor(
    private readonly run: Execution,
    private readonly scheduler: () => SchedulerExports,
  ) {
    run.memory.words[HEAP / 4] = this.heap;
    run.memory.words[LAST_LINK / 4] = FIRST_READY;
  }

  /** `Infinity` if nothing can ever run. */
  get nextTurn(): number {
    const { words, cells } = this.run.memory;
    return words[HEAP_BYTES / 4] > 0 ? cells[this.heap / CELL] - BIAS : Infinity;
  }

  get current(): Process {
    return this.processes.get(this.run.memory.words[CURRENT / 4]) as Process;
  }

  set current({ record }: Process) {
    this.run.memory.words[CURRENT / 4] = record;
  }

  newProcess(side: Side): Process {
    if (this.processes.size >= MOST_PROCESSES) throw new StopRun("The program runs more threads at once than the simulator keeps.", false);
    const process = new Process(this.run.memory, this.run.takeRecord(PROCESS.bytes), side);
    this.processes.set(process.record, process);
    return process;
  }

  makeReady({ record }: Process): void {
    this.scheduler().makeReady(record);
  }

  schedule({ record }: Process, turn: number, state: number = SCHEDULED): void {
    this.scheduler().schedule(record, turn, state);
  }

  /** Call it after turns have been changed. */
  reorder(): void {
    const { words } = this.run.memory;
    const length = words[HEAP_BYTES / 4] / HEAP_ENTRY;
    const waiting = Array.from({ length }, (_, index) => this.processes.get(words[(this.heap + index * HEAP_ENTRY + CELL) / 4]) as Process);
    words[HEAP_BYTES / 4] = 0;
    for (const process of waiting) this.schedule(process, process.turn, process.state);
  }
}
