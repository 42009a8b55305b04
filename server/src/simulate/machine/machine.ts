// The state of one run, and the scheduler that moves it on. Processes run out of step with each other: the times on the words in
// each pipe keep them exact. Only a non-blocking call that finds no answer there waits until all that is earlier has happened.
import { topKernelOf } from "../../design/ports";
import type { Kernel, Side } from "../../design/model";
import type { Channel, Origin } from "../code/model";
import { WideIntegers } from "../code/wide-integers";
import type { RunOptions } from "../run";
import { Agenda } from "./agenda";
import { ANCHORED_CAPACITY, canAnchor } from "./arena";
import { Arithmetic } from "./arithmetic";
import { Fifo, UNBOUNDED } from "./fifo";
import { Guesses } from "./guesses";
import { Memory, SEGMENT } from "./memory";
import { BLOCKED, ENDING, Process } from "./process";
import type { CompiledProgram, Stop, Unit, Watch } from "./program";
import { Runtime, type RuntimeHost } from "./runtime";
import { ProgramExit, StopRun } from "./stop-run";

// Work is counted in units of roughly a nanosecond, from the code that runs and never from a clock.
const FUEL = 200_000;
const RESUME_WORK = 25;
const LAUNCH_WORK = 1500;
/** A shorter run is not worth writing the anchored variants for. */
const WARM_WORK = 4_000_000;
const CELL_WORK = 6;
const NEW_CELL_WORK = 20;
const BIGINT_WORK = 250;
const WORK_BETWEEN_CHECKPOINTS = 1_000_000;
/** What one pipe-free loop of the host may do before it is left, and what it may do once several have used that up. */
const HOST_LOOP_WORK = 60_000_000;
const SHORT_HOST_LOOP_WORK = 600_000;
const LONG_HOST_LOOPS = 2;
const DEEPEST_CALL = 1000;
const MOST_BUFFERED_CELLS = 2 ** 25;
/** An unbounded host pipe takes this many words from non-blocking writes, so that a kernel that runs freely cannot flood it. */
const POLLED_HOST_WORDS = 2 ** 16;

function capacityOf(channel: Channel, options: RunOptions): number {
  const { pipe } = channel;
  if (channel.end !== "inside" || !channel.handshake) return UNBOUNDED;
  if (options.hostBuffering === "unbounded" && (pipe.readers.includes("host") || pipe.writers.includes("host"))) {
    const writes = pipe.uses.filter(({ call }) => call.direction === "write");
    const polled = writes.every(({ call, side }) => call.flag && side !== "host");
    return polled ? Math.max(POLLED_HOST_WORDS, pipe.definition.capacity) : UNBOUNDED;
  }
  const words = channel.register ? 1 : (options.capacities?.get(pipe) ?? pipe.definition.capacity);
  return Math.min(UNBOUNDED, Math.max(1, Math.floor(words))) | 0;
}

export class Machine implements RuntimeHost {
  readonly agenda = new Agenda();
  readonly memory = new Memory();
  readonly integers: WideIntegers;
  readonly arithmetic: Arithmetic;
  readonly guesses: Guesses;
  readonly runtime: Runtime;
  readonly stops: readonly Stop[];
  readonly fifos: Fifo[];
  readonly passed: Float64Array;
  readonly counters: Float64Array;
  readonly intervals: Float64Array;
  readonly hostCallCycles: number;
  readonly tracing: boolean;
  // Fields that hold large numbers start as fractions, so that the engine stores them as doubles from the start.
  /** A process pauses at the end of the first round that takes it to this time. */
  horizon = 0.5;
  work = 0.5;
  workLimit = Infinity;
  /** What the pipe-free loop that the host is in may still do. */
  spare = 0;
  watching = false;
  /** The watches that have seen a value since they were last collected. */
  readonly sightings: Watch[] = [];

  private nextCheckpoint = 0.5;
  private bufferedCells = 0;
  private granted = 0;
  private longHostLoops = 0;
  private readonly fifosOf = new Map<Side, Fifo[]>();

  constructor(
    readonly program: CompiledProgram,
    readonly options: RunOptions,
    waivesChecks: boolean,
  ) {
    this.integers = new WideIntegers(program.integers);
    this.arithmetic = new Arithmetic(this.integers);
    this.guesses = new Guesses(program.guesses, waivesChecks);
    this.runtime = new Runtime(this, options.timelineSlices);
    this.stops = program.stops;
    this.passed = new Float64Array(program.passedCount);
    this.counters = program.arena.counters.fill(0);
    this.intervals = Float64Array.from(program.loops, ({ loop, interval }) =>
      Math.max(1, Math.ceil(options.intervals?.get(loop) ?? interval)),
    );
    this.hostCallCycles = Math.max(1, Math.ceil(options.hostCallCycles));
    this.tracing = options.timelineSlices > 0;
    this.horizon = this.work = 0;
    this.fifos = this.connect();
    for (const storage of program.globals) this.memory.table(this.memory.allocate(storage, 1, 0), storage.initial ?? []);
  }

  /** Counts what would keep a stretch of the run from repeating, other than registers and pipes. */
  get changes(): number {
    return this.memory.changes + this.runtime.changes + this.guesses.draws;
  }

  newProcess(side: Side): Process {
    const process = new Process(this.agenda.processCount, side, this);
    this.agenda.add(process);
    process.time = 0;
    return process;
  }

  firstLaunch(kernel: Kernel): void {
    for (const fifo of this.fifos) {
      if (fifo.channel.pipe.readers.some((side) => side !== "host" && topKernelOf(side) === kernel))
        fifo.writesBeforeLaunch ??= fifo.writes;
    }
  }

  /** Runs until every process has reached the horizon, or waits for one that has. */
  advance(horizon: number): void {
    const { agenda } = this;
    this.horizon = horizon;
    for (let process; (process = agenda.take(2 * horizon)) !== undefined;) {
      if (process.state === ENDING) {
        this.runtime.end(process);
        this.work += LAUNCH_WORK;
      } else if (this.resume(process)) {
        this.finish(process);
      } else {
        this.suspend(process);
      }
      this.checkpointIfDue();
    }
  }

  /** True if the process has run to its end. */
  resume(process: Process): boolean {
    const { unit, fresh } = process;
    if (unit === undefined) return true;
    if (fresh === true) this.passed.set(process.arguments);
    process.fresh = false;
    process.fuel = FUEL;
    const entry = this.watching === true ? unit.watched : process.anchored === true && this.work > WARM_WORK ? unit.anchored : unit.plain;
    const finished = entry(process, 0, 0, fresh);
    this.work += RESUME_WORK + (unit.frameSize + FUEL - process.fuel) * unit.slowness;
    return finished === true;
  }

  makeRoom(fifo: Fifo): void {
    this.work += 2 * fifo.size;
    if (fifo.channel.end === "sink") return fifo.discard();
    const grown = fifo.compact();
    this.bufferedCells += grown;
    this.work += NEW_CELL_WORK * grown;
    if (this.bufferedCells > MOST_BUFFERED_CELLS)
      throw new StopRun(`${fifo.channel.pipe.name} holds more words than the simulator keeps.`, false);
  }

  fifosAt(side: Side): readonly Fifo[] {
    return this.fifosOf.get(side) ?? [];
  }

  checkpointIfDue(): void {
    if (this.work >= this.nextCheckpoint) this.checkpoint();
  }

  private checkpoint(): void {
    this.work += CELL_WORK * this.memory.work + BIGINT_WORK * this.arithmetic.slowOperations;
    this.memory.work = this.arithmetic.slowOperations = 0;
    this.nextCheckpoint = this.work + WORK_BETWEEN_CHECKPOINTS;
    this.options.checkpoint();
    if (this.work > this.workLimit) throw new StopRun("The run reached its work cap.", true);
  }

  // The rest of the public methods are for generated code.

  see(watch: Watch, value: number): number {
    if (!watch.seen) {
      this.sightings.push(watch);
      watch.seen = true;
      watch.low = Infinity;
      watch.high = -Infinity;
    }
    if (value < watch.low) watch.low = value;
    if (value > watch.high) watch.high = value;
    return value;
  }

  /** The address of the first variable that a unit keeps in memory; each of the others is one segment further on. */
  localsOf(process: Process, unit: Unit, depth: number): number {
    const key = depth * this.program.units.length + unit.index;
    let first = process.locals.get(key);
    if (first === undefined) {
      first = unit.storages.map((storage) => this.memory.allocate(storage, 1, NaN))[0] ?? SEGMENT;
      process.locals.set(key, first);
    }
    return first;
  }

  /** Accounts for a call of the host's. */
  enter(depth: number, work: number): void {
    if (depth > DEEPEST_CALL) throw new StopRun(`The host's calls nest more than ${DEEPEST_CALL} deep.`, false);
    this.spare -= work;
    if ((this.work += work) >= this.nextCheckpoint) this.checkpoint();
  }

  beginHostLoop(): void {
    this.spare = this.granted = this.longHostLoops < LONG_HOST_LOOPS ? HOST_LOOP_WORK : SHORT_HOST_LOOP_WORK;
  }

  /** Accounts for one round of a pipe-free loop of the host's. False means that the loop has to be left. */
  hostRound(work: number): boolean {
    const bulk = CELL_WORK * this.memory.work;
    this.memory.work = 0;
    this.enter(0, work + bulk);
    if (this.spare >= 0) return true;
    if (this.granted === HOST_LOOP_WORK) this.longHostLoops++;
    this.granted = 0;
    return false;
  }

  exit(time: number, origin: Origin): never {
    throw new ProgramExit(time, origin);
  }

  private finish(process: Process): void {
    const resultCount = process.unit?.resultCount ?? 0;
    if (resultCount > 0) process.results = this.passed.slice(0, resultCount);
    if (process.side !== "host") {
      // The cycle of its last pipe call is part of its run.
      for (const fifo of this.fifosAt(process.side)) {
        const { writers, readers } = fifo.channel.pipe;
        if (writers.length === 1 && writers[0] === process.side)
          process.time = Math.max(process.time, fifo.writeTimes[fifo.written - 1] + 1);
        if (readers.length === 1 && readers[0] === process.side) process.time = Math.max(process.time, fifo.readTimes[fifo.taken - 1] + 1);
      }
    }
    this.agenda.schedule(process, 2 * process.time - 1, ENDING);
  }

  private suspend(process: Process): void {
    const { agenda } = this;
    const { kind, channel } = this.stops[process.stop];
    if (kind === "runtime") return;
    if (kind === "round") return process.time < this.horizon ? agenda.makeReady(process) : agenda.schedule(process, 2 * process.time);
    const fifo = this.fifos[channel];
    if (kind === "read" || kind === "poll-read") {
      if (fifo.anchored === false && fifo.channel.end === "source") {
        fifo.replenish();
        return agenda.makeReady(process);
      }
      if (kind === "poll-read") return agenda.schedule(process, 2 * process.time);
      process.nextWaiter = fifo.blockedReader;
      fifo.blockedReader = process.index;
    } else if (fifo.written - fifo.taken < fifo.capacity) {
      this.makeRoom(fifo);
      return agenda.makeReady(process);
    } else {
      // A read in the same cycle makes room, so it comes first.
      if (kind === "poll-write") return agenda.schedule(process, 2 * process.time + 1);
      process.nextWaiter = fifo.blockedWriter;
      fifo.blockedWriter = process.index;
    }
    process.state = BLOCKED;
  }

  private connect(): Fifo[] {
    const { program, options } = this;
    const nobody = this.newProcess("host");
    nobody.time = -1;
    const units = new Map<Side | undefined, Unit>(program.units.map((unit) => [unit.kernel, unit]));
    const processAt = ([side, ...others]: Side[]): Process => {
      const unit = others.length === 0 && side ? units.get(side) : undefined;
      return unit?.kernel && unit.kernel.definition.kind !== "task" ? this.runtime.executor(unit, unit.kernel).process : nobody;
    };
    const fifos = program.channels.map((channel) => {
      const { writers, readers } = channel.pipe;
      const width = program.widths[channel.index];
      const fifo = new Fifo(channel, capacityOf(channel, options), width, options.timelineSlices, processAt(writers), processAt(readers));
      for (const side of new Set([...writers, ...readers])) {
        if (!this.fifosOf.get(side)?.push(fifo)) this.fifosOf.set(side, [fifo]);
      }
      if (canAnchor(channel) && fifo.capacity <= ANCHORED_CAPACITY) fifo.anchor(program.arena);
      return fifo;
    });
    for (const [side, own] of this.fifosOf) {
      const process = processAt([side]);
      process.anchored = process !== nobody && own.every((fifo) => fifo.anchored || !canAnchor(fifo.channel));
    }
    return fifos;
  }
}
