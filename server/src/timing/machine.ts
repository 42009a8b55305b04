// The state of one run, and what its compiled code asks for.
import type { Checkpoint } from "../base/cancellation";
import type { Kernel, Pipe, Side } from "../design/model";
import { topKernelOf } from "../design/ports";
import {
  CELL,
  CHANGES,
  COUNTERS,
  DATA,
  FUEL,
  PASSED,
  RECORDS,
  Region,
  STRAY_BYTES,
  STRAY_LOADS,
  UNWATCHED,
} from "../execute/address-space";
import type { Watch } from "../execute/compile/assembly";
import { NEXT_FRAME, passedBytes, type Unit } from "../execute/compile/units";
import { Guesses } from "../execute/guesses";
import type { Marks } from "../execute/marks";
import { Memory } from "../execute/memory";
import type { Outside } from "../execute/outside/outside";
import type { Step } from "../execute/steps/model";
import { StopRun } from "../execute/stop-run";
import type { Variable } from "../ir/code";
import type { Schedule } from "../schedule/model";
import { Agenda } from "./agenda";
import { capacityOf, type Buffering } from "./capacities";
import type { MachineServices } from "./code/context";
import type { LogScans } from "./code/log-scans";
import type { SchedulerExports } from "./code/scheduler";
import { Fifo, type LogSpace } from "./fifo";
import { loopScheduleOf } from "./loop-schedules";
import type { Process } from "./process";
import type { CompiledProgram } from "./program";
import { BIAS, CYCLE_PARTS, ENDING, HORIZON, HOST_CALL_CYCLES, LATEST_CYCLE } from "./records";
import { Runtime, type RuntimeHost } from "./runtime";
import { StallTimeline } from "./stall-timeline";
import { onlyKernel, type Stop } from "./tables";

export interface MachineOptions extends Buffering {
  /** The program's own, or one with other intervals. */
  schedule: Schedule;
  hostCallCycles: number;
  /** 0 for no timeline. */
  timelineSlices: number;
  histograms: boolean;
  /** Whether to pass the checks that would end the program. */
  waivesChecks: boolean;
  /** What each byte of an element outside its array holds. */
  strayByte: number;
  /** These hold other values than zero until they are set. */
  spoilt: ReadonlySet<Variable>;
  outside: Outside;
  checkpoint: Checkpoint;
}

// Work is counted in units of roughly a nanosecond, from the code that runs and never from a clock.
const FUEL_GRANT = 1_000_000;
const LAUNCH_WORK = 1500;
const LOG_WORK = 300;
/** Logs leave this much room for frames and processes. */
const SPARE_RECORD_BYTES = 2 ** 23;

export interface Range {
  low: number;
  high: number;
}

export class Machine implements MachineServices, RuntimeHost, LogSpace {
  readonly memory: Memory;
  readonly marks: Marks;
  readonly guesses: Guesses;
  readonly outside: Outside;
  readonly outOfBounds = new Map<Step, { index: number; length: number }>();
  readonly agenda: Agenda;
  readonly runtime: Runtime;
  readonly stops: readonly Stop[];
  readonly fifos: Fifo[];
  workLimit = (): number => Infinity;
  /** The work before the first launch. */
  setupWork: number | undefined = undefined;
  watching = false;
  /** What the watches have seen since they were last collected. */
  readonly sightings = new Map<Watch, Range>();

  private spent = 0;
  private stepStart = 0;
  private readonly records: Region;
  private readonly plain: SchedulerExports & LogScans;
  private watched: SchedulerExports | undefined;
  private readonly stalls: StallTimeline | undefined;
  private readonly fifosOf = new Map<Side, Fifo[]>();
  private readonly fifosByRecord = new Map<number, Fifo>();

  /** The memory must be all zero. */
  constructor(
    readonly program: CompiledProgram,
    raw: WebAssembly.Memory,
    readonly options: MachineOptions,
  ) {
    const { plan, tables } = program;
    const { layout } = plan;
    this.memory = new Memory(raw, { data: layout.data.next, unbacked: layout.unbacked.next });
    this.memory.words[FUEL / 4] = FUEL_GRANT;
    this.marks = plan.marks;
    this.guesses = new Guesses(plan.marks, options.waivesChecks);
    this.outside = options.outside;
    this.stops = tables.stops.items;
    this.plain = program.plain.attach(this) as SchedulerExports & LogScans;
    this.agenda = new Agenda(this, () => this.plain);
    this.records = new Region(layout.records.next, this.agenda.heap);
    this.runtime = new Runtime(this, options.schedule, options.timelineSlices);
    layout.initialize(this, options.spoilt);
    this.memory.slice(STRAY_LOADS, STRAY_BYTES).fill(options.strayByte);
    this.counters.fill(BIAS);
    this.horizon = 0;
    this.memory.view.setBigInt64(HOST_CALL_CYCLES, BigInt(Math.ceil(options.hostCallCycles)), true);
    for (const { loop, interval } of tables.loops.items) this.setInterval(interval, loopScheduleOf(options.schedule, loop).interval);
    this.fifos = this.connect();
    this.stalls = options.timelineSlices > 0 ? new StallTimeline(tables.calls.items, this.fifos) : undefined;
  }

  get current(): Process {
    return this.agenda.current;
  }

  get scans(): LogScans {
    return this.plain;
  }

  get work(): number {
    return this.spent + FUEL_GRANT - this.memory.words[FUEL / 4];
  }

  get horizon(): number {
    return this.memory.cells[HORIZON / CELL] - BIAS;
  }

  set horizon(time: number) {
    this.memory.cells[HORIZON / CELL] = BIAS + time;
  }

  /** Each has `BIAS` added. The view lasts until the run goes on. */
  get counters(): Float64Array {
    return this.memory.cells.subarray(COUNTERS / CELL, COUNTERS / CELL + this.program.tables.counterCount);
  }

  /** Counts what would keep a stretch of the run from repeating, other than frames and pipes. */
  get changes(): number {
    return this.memory.words[CHANGES / 4] + this.runtime.changes + this.guesses.draws;
  }

  /** Runs until every process has reached the horizon, or waits for one that has. */
  advance(horizon: number): void {
    if (horizon > LATEST_CYCLE) throw new StopRun("The run is longer than the simulator can count.", false);
    const window = horizon - this.horizon;
    this.horizon = horizon;
    this.stepStart = this.work;
    this.memory.words[UNWATCHED / 4] = 0;
    if (this.watching) this.watched ??= this.program.watched(this.options.checkpoint).attach(this, this.plain) as SchedulerExports;
    try {
      (this.watching && this.watched ? this.watched : this.plain).advance();
    } catch (error) {
      for (const fifo of this.fifos) fifo.reveal();
      throw error;
    }
    this.sampleStalls(window);
  }

  sampleStalls(window: number): void {
    this.stalls?.sample(this.counters, Math.max(1, window));
  }

  /** Runs one process alone until it is suspended. True if it has run to its end. */
  resume(process: Process): boolean {
    this.agenda.current = process;
    const reason = this.plain.resume();
    if (this.memory.words[FUEL / 4] < 0) this.refuel();
    return reason === 0;
  }

  spend(work: number): void {
    this.memory.work += work;
    this.memory.charge();
  }

  fifosAt(side: Side): readonly Fifo[] {
    return this.fifosOf.get(side) ?? [];
  }

  /** Leaves the memory all zero, for another run. */
  clear(): void {
    const { bytes } = this.memory;
    this.memory.clear();
    bytes.fill(0, 0, PASSED);
    bytes.fill(0, RECORDS, this.records.next);
  }

  // The rest of the public methods are for compiled code and the runtime.

  refuel(): void {
    this.spent = this.work;
    this.memory.words[FUEL / 4] = FUEL_GRANT;
    if (this.watching && this.spent - this.stepStart > FUEL_GRANT) {
      this.memory.words[UNWATCHED / 4] = 1;
      this.memory.words[CHANGES / 4]++;
    }
    this.options.checkpoint();
    if (this.spent > this.workLimit()) throw new StopRun("The run reached its work cap.", true);
  }

  takeRecord(bytes: number): number {
    return this.records.take(bytes);
  }

  takeLog(bytes: number): number {
    if (this.records.fits(bytes + SPARE_RECORD_BYTES)) return this.records.take(bytes);
    const address = this.memory.take(bytes);
    return address && DATA + address;
  }

  see(watch: Watch, value: number): void {
    const range = this.sightings.get(watch);
    if (!range) this.sightings.set(watch, { low: value, high: value });
    else if (value < range.low) range.low = value;
    else if (value > range.high) range.high = value;
  }

  firstLaunch(kernel: Kernel): void {
    this.setupWork ??= this.work;
    const isRead = ({ readers }: Pipe): boolean => readers.some((side) => side !== "host" && topKernelOf(side) === kernel);
    for (const fifo of this.fifosAt("host")) if (isRead(fifo.channel.pipe)) fifo.writesBeforeLaunch ??= fifo.writes;
  }

  start(): boolean {
    const { current } = this;
    const { unit } = current;
    current.fresh = false;
    if (!unit) return false;
    this.memory.bytes.set(current.arguments, PASSED);
    current.setWord("entry", unit.index + 1);
    current.setWord("frame", this.takeFrame(unit));
    return true;
  }

  finish(): void {
    const { current, memory } = this;
    const { unit } = current;
    if (unit?.procedure.results.length) current.results = memory.bytes.slice(PASSED, PASSED + passedBytes(unit.procedure.results));
    if (unit?.reentrant) {
      memory.words[(current.word("frame") + NEXT_FRAME) / 4] = memory.words[unit.frame / 4];
      memory.words[unit.frame / 4] = current.word("frame");
    }
    current.setWord("frame", 0);
    current.time = this.runtime.nextStartOf(current) ?? this.drainedAt(current);
    this.agenda.schedule(current, 2 * current.time - 1, ENDING);
  }

  end(): void {
    this.runtime.end(this.current);
    this.spend(LAUNCH_WORK);
  }

  attend(record: number): void {
    const fifo = this.fifosByRecord.get(record) as Fifo;
    const { end } = fifo.channel;
    this.spend(LOG_WORK + (end === "source" ? fifo.replenish() : end === "sink" ? fifo.discard() : fifo.compact()));
  }

  /** When the last of a process's work has left its pipeline. The cycle of its last pipe call is part of its run. */
  private drainedAt(process: Process): number {
    const { side } = process;
    let time = process.time + (this.runtime.scheduleOf(process)?.latency ?? 0);
    for (const fifo of side === "host" ? [] : this.fifosAt(side)) {
      const { writers, readers } = fifo.channel.pipe;
      if (writers.length === 1 && writers[0] === side) time = Math.max(time, fifo.writeTime(fifo.written - 1) + 1);
      if (readers.length === 1 && readers[0] === side) time = Math.max(time, fifo.readTime(fifo.taken - 1) + 1);
    }
    return time;
  }

  private takeFrame(unit: Unit): number {
    const { words } = this.memory;
    const frame = words[unit.frame / 4];
    if (!unit.reentrant) return frame;
    if (frame === 0) return this.program.plan.layout.newFrame(this, unit);
    words[unit.frame / 4] = words[(frame + NEXT_FRAME) / 4];
    words[(frame + NEXT_FRAME) / 4] = 0;
    return frame;
  }

  private setInterval(address: number, interval: number): void {
    const parts = Math.round(Math.max(1, interval) * CYCLE_PARTS);
    this.memory.view.setBigInt64(address, BigInt(Math.floor(parts / CYCLE_PARTS)), true);
    this.memory.words[(address + CELL) / 4] = parts % CYCLE_PARTS;
  }

  private connect(): Fifo[] {
    const { program, options } = this;
    const nobody = this.agenda.newProcess("host");
    nobody.time = -1;
    const units = new Map<Side | undefined, Unit>(program.plan.layout.units.map((unit) => [unit.procedure.kernel, unit]));
    const processAt = (sides: Side[]): Process => {
      const kernel = onlyKernel(sides);
      const unit = kernel && units.get(kernel);
      return kernel && unit ? this.runtime.executor(unit, kernel).process : nobody;
    };
    return program.tables.fifos.map((layout) => {
      const { writers, readers } = layout.channel.pipe;
      const ends = { producer: processAt(writers), consumer: processAt(readers) };
      const fifo = new Fifo(this, layout, capacityOf(layout.channel, options), options, ends);
      for (const side of new Set([...writers, ...readers])) if (!this.fifosOf.get(side)?.push(fifo)) this.fifosOf.set(side, [fifo]);
      this.fifosByRecord.set(layout.record, fifo);
      return fifo;
    });
  }
}
