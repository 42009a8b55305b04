// Runs a design with the cheapest code that gives the right answer. A run that finds its code too cheap starts again.
import type { Checkpoint } from "../base/cancellation";
import type { Design, Kernel } from "../design/model";
import { NeedsTracking } from "../execute/execution";
import { newMemory } from "../execute/memory";
import { Outside } from "../execute/outside/outside";
import { sliceDesign, type Slice, type SliceOptions } from "../execute/slice/slice";
import type { Tracking } from "../execute/slice/unknowns";
import type { Schedule } from "../schedule/model";
import { scheduleOf } from "../schedule/schedule";
import { withoutLatency } from "../timing/loop-schedules";
import { Machine } from "../timing/machine";
import { CompiledProgram } from "../timing/program";
import { hangs } from "./advice/hang";
import { Driver, EFFORT, workLimitOf } from "./driver";
import { identify } from "./fingerprint";
import { recordWords } from "./results/words";
import type { Identity, Run, RunOptions, Simulator } from "./run";
import { intervalsUnderContention, type Lifetime } from "./shared-bandwidth";

/** A run that computes the kernels' results only to check them gets this much work. Past it, the checks are listed instead. */
const CHECKING_WORK = EFFORT.quick / 2;
const OTHER_STRAY_BYTES = [0xff, 0x55];
/** A larger memory is given back after its run. */
const MOST_KEPT_BYTES = 2 ** 26;

/** What a run takes for granted, so that a program which would give up gets as far as its kernels. */
interface Leniency {
  absentFilesOpen: boolean;
  waivesChecks: boolean;
  strayByte?: number;
}

interface Attempt {
  leniency: Leniency;
  /** It used an index outside its array. */
  strayed: boolean;
  run: Run;
  launched: boolean;
  failed: boolean;
  outside: Outside;
  schedule: Schedule;
  lifetimes: Map<Kernel, Lifetime>;
}

/** One memory serves run after run: the system is slow to hand out a new one. */
let spareMemory: WebAssembly.Memory | undefined;

class DesignSimulator implements Simulator {
  private readonly schedule: Schedule;
  private readonly firstSlice: Slice;
  private slice: Slice;
  private tracking: Tracking = "none";
  /** By whether its pipelines have their latency. */
  private readonly programs = new Map<boolean, CompiledProgram>();
  private identity: Identity | undefined;
  private last: (Pick<RunOptions, "programArguments" | "input"> & { leniency: Leniency }) | undefined;

  constructor(
    private readonly design: Design,
    private sliceOptions: SliceOptions,
    checkpoint: Checkpoint,
  ) {
    this.schedule = scheduleOf(design);
    this.slice = this.firstSlice = sliceDesign(design, sliceOptions, checkpoint);
  }

  get fingerprint(): string {
    return (this.identity ??= identify(this.firstSlice, this.schedule)).fingerprint;
  }

  get parts(): readonly object[] {
    return (this.identity ??= identify(this.firstSlice, this.schedule)).parts;
  }

  run(options: RunOptions): Run {
    const { capacities, intervals, ideal, programArguments, input } = options;
    const { last } = this;
    // A trial of other hardware has the host that the run before it had.
    const isTrial = (capacities ?? intervals ?? ideal) && last?.programArguments === programArguments && last.input === input;
    const attempt = isTrial ? this.settle(options, last.leniency) : this.reachKernels(options);
    this.last = { programArguments, input, leniency: attempt.leniency };
    const run = hangs(attempt.run) ? this.confirmed(attempt, options) : this.asBuilt(attempt, options);
    const isOtherCode = this.sliceOptions.keepsFileWrites || (this.slice !== this.firstSlice && run.waits.length > 0);
    return isOtherCode ? { ...run, unrepeatable: true } : run;
  }

  private reachKernels(options: RunOptions): Attempt {
    let attempt = this.settle(options, { absentFilesOpen: false, waivesChecks: false });
    const absentFilesOpen = attempt.outside.absent.length > 0 && (!attempt.launched || attempt.failed);
    if (absentFilesOpen) attempt = this.settle(options, { absentFilesOpen, waivesChecks: false });
    // A program that only prints its usage and leaves says nothing about its pipes.
    if (!attempt.failed || attempt.launched) return attempt;
    attempt = this.settle(options, { absentFilesOpen, waivesChecks: true });
    const needsFiles = !absentFilesOpen && attempt.outside.absent.length > 0;
    return needsFiles ? this.settle(options, { absentFilesOpen: true, waivesChecks: true }) : attempt;
  }

  /** A hang is judged at the declared capacities. The times of a run without one allow for the depths as built, and for shared bandwidth. */
  private asBuilt({ run, leniency, schedule, lifetimes }: Attempt, options: RunOptions): Run {
    const deeper = [...schedule.builtDepths].filter(
      ([pipe, depth]) => !options.capacities?.has(pipe) && depth > Math.max(1, pipe.definition.capacity),
    );
    const slowed = options.ideal?.memory ? new Map() : intervalsUnderContention(run, lifetimes, schedule);
    if (deeper.length === 0 && slowed.size === 0) return run;
    const capacities = new Map([...deeper, ...(options.capacities ?? [])]);
    const again = this.settle({ ...options, capacities, intervals: new Map([...(options.intervals ?? []), ...slowed]) }, leniency).run;
    return again.outcome === run.outcome ? again : run;
  }

  /** What lies outside an array is taken to be zero. A hang must not depend on that. */
  private confirmed({ run, strayed, leniency }: Attempt, options: RunOptions): Run {
    if (!strayed) return run;
    const others = OTHER_STRAY_BYTES.map((strayByte) => this.settle(options, { ...leniency, strayByte }).run);
    const stopReason = "The run stands still if what lies outside an array is zero, but not with other values there.";
    return others.every(hangs) ? run : { ...run, outcome: "inconclusive", stopReason };
  }

  private settle(options: RunOptions, leniency: Leniency): Attempt {
    for (;;) {
      const isChecking = this.slice.checksResults && workLimitOf(options) > CHECKING_WORK;
      try {
        const attempt = this.attempt(isChecking ? { ...options, maxWork: CHECKING_WORK } : options, leniency);
        if (attempt.outside.needsWrites && !this.sliceOptions.keepsFileWrites) this.reslice({ keepsFileWrites: true }, options.checkpoint);
        else if (isChecking && attempt.run.capped) this.reslice({ mayCheckResults: false }, options.checkpoint);
        else return attempt;
      } catch (error) {
        if (!(error instanceof NeedsTracking)) throw error;
        this.tracking = error.tracking;
        this.programs.clear();
      }
    }
  }

  private reslice(change: Partial<SliceOptions>, checkpoint: Checkpoint): void {
    const options = { ...this.sliceOptions, ...change };
    this.slice = sliceDesign(this.design, options, checkpoint);
    this.sliceOptions = options;
    this.tracking = "none";
    this.programs.clear();
  }

  private programFor({ ideal, checkpoint }: RunOptions): CompiledProgram {
    const hasLatency = !ideal?.latency;
    let program = this.programs.get(hasLatency);
    if (program) return program;
    program = new CompiledProgram(this.slice, this.tracking, hasLatency ? this.schedule : withoutLatency(this.schedule), checkpoint);
    this.programs.set(hasLatency, program);
    return program;
  }

  private attempt(options: RunOptions, leniency: Leniency): Attempt {
    const { absentFilesOpen, waivesChecks, strayByte = 0 } = leniency;
    const { intervals, ideal } = options;
    const program = this.programFor(options);
    const design = ideal?.memory ? { ...this.design, target: { ...this.design.target, board: undefined } } : this.design;
    const schedule = intervals || ideal?.memory ? { ...program.schedule, loops: scheduleOf(design, intervals).loops } : program.schedule;
    const outside = new Outside({ files: options.input, absentFilesOpen, writesDropped: !this.sliceOptions.keepsFileWrites });
    const memory = spareMemory ?? newMemory();
    spareMemory = undefined;
    const machine = new Machine(program, memory, { ...options, schedule, outside, waivesChecks, strayByte });
    try {
      const words = options.recordsWords ? recordWords(machine) : undefined;
      const driver = new Driver(machine, { ...options, absentFilesOpen });
      const run = driver.run();
      if (words) run.words = words();
      return {
        run,
        outside,
        leniency,
        schedule,
        lifetimes: machine.runtime.lifetimes(run.cycles),
        strayed: machine.outOfBounds.size > 0,
        launched: machine.runtime.kernels.size > 0,
        failed: driver.failed || machine.guesses.checkFailed,
      };
    } finally {
      const keepsMemory = memory.buffer.byteLength <= MOST_KEPT_BYTES;
      if (keepsMemory) machine.clear();
      if (keepsMemory) spareMemory = memory;
      program.detach(keepsMemory);
    }
  }
}

/** Slices a design. `keepsWords` computes every word that a pipe carries, whether or not it decides anything. */
export function createSimulator(design: Design, checkpoint: Checkpoint, { keepsWords = false } = {}): Simulator {
  return new DesignSimulator(design, { keepsFileWrites: false, mayCheckResults: true, keepsWords }, checkpoint);
}
