// Runs a design with the cheapest code that gives the right answer. A run that finds its code too cheap starts again.
import type { Checkpoint } from "../base/cancellation";
import type { Design, Kernel } from "../design/model";
import { NeedsTracking } from "../execute/execution";
import { Outside } from "../execute/outside/outside";
import { sliceDesign, type Slice, type SliceOptions } from "../execute/slice/slice";
import type { Tracking } from "../execute/slice/unknowns";
import type { Variable } from "../ir/code";
import type { Schedule } from "../schedule/model";
import { scheduleOf } from "../schedule/schedule";
import { withoutLatency } from "../timing/loop-schedules";
import { Machine } from "../timing/machine";
import { CompiledProgram } from "../timing/program";
import { hangs } from "./advice/hang";
import { Driver, EFFORT, workLimitOf } from "./driver";
import { identify } from "./fingerprint";
import { recordWords } from "./results/words";
import type { Identity, Leniency, Run, RunOptions, Simulator } from "./run";
import { intervalsUnderContention, type Lifetime } from "./shared-bandwidth";
import { giveBack, takeMemory } from "./spare-memory";
import { allowingForUnset } from "./unset-variables";

/** A run that computes the kernels' results only to check them gets this much work. Past it, the checks are listed instead. */
const CHECKING_WORK = EFFORT.quick / 2;
const OTHER_STRAY_BYTES = [0xff, 0x55];
/** A host this large nearly always meets an unknown value, and costs more to compile twice than to run with marks. */
const MANY_PROCEDURES = 1000;
/** Code this large is not written a third time. */
const LARGE_CODE_BYTES = 2 ** 20;

/** Other values than zero for what the program never set. */
interface Garbage {
  strayByte?: number;
  spoilt?: Variable[];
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

class DesignSimulator implements Simulator {
  private readonly schedule: Schedule;
  private readonly firstSlice: Slice;
  private slice: Slice;
  private tracking: Tracking = "none";
  /** By whether its pipelines have their latency. */
  private readonly programs = new Map<boolean, CompiledProgram>();
  private identity: Identity | undefined;

  constructor(
    private readonly design: Design,
    private sliceOptions: SliceOptions,
    checkpoint: Checkpoint,
  ) {
    this.schedule = scheduleOf(design);
    this.slice = this.firstSlice = sliceDesign(design, sliceOptions, checkpoint);
  }

  identify(checkpoint: Checkpoint): Identity {
    return (this.identity ??= identify(this.firstSlice, this.schedule, checkpoint));
  }

  run(options: RunOptions): Run {
    const attempt = options.start ? this.settle(options, options.start) : this.reachKernels(options);
    const usual = hangs(attempt.run) ? this.confirmed(attempt, options) : this.asBuilt(attempt, options);
    const suspects = options.start ? [] : [...this.programFor(options).plan.layout.unsetVariables];
    const runSpoilt = (spoilt: Variable[], maxWork: number): Run =>
      this.settle({ ...options, start: attempt.run.start, maxWork, timelineSlices: 0 }, attempt.leniency, { spoilt }).run;
    const run = allowingForUnset(usual, attempt.run, suspects, runSpoilt);
    const isOtherCode = this.sliceOptions.keepsFileWrites || (this.slice !== this.firstSlice && run.waits.length > 0);
    return isOtherCode ? { ...run, unrepeatable: true } : run;
  }

  private reachKernels(options: RunOptions): Attempt {
    let attempt = this.settle(options, { absentFilesOpen: false, waivesChecks: false });
    const absentFilesOpen = attempt.outside.absent.length > 0 && (!attempt.launched || attempt.failed);
    if (absentFilesOpen) attempt = this.settle(options, { absentFilesOpen, waivesChecks: false });
    // A program that only prints its usage and leaves says nothing about its pipes.
    return attempt.failed && !attempt.launched ? this.settle(options, { absentFilesOpen: true, waivesChecks: true }) : attempt;
  }

  /** A hang is judged at the declared capacities. The times of a run without one allow for the depths as built, and for shared bandwidth. */
  private asBuilt({ run, leniency, schedule, lifetimes }: Attempt, options: RunOptions): Run {
    const deeper = [...schedule.builtDepths].filter(
      ([pipe, depth]) => !options.capacities?.has(pipe) && depth > Math.max(1, pipe.definition.capacity),
    );
    const slowed = options.ideal?.memory ? new Map() : intervalsUnderContention(run, lifetimes, schedule);
    if (deeper.length === 0 && slowed.size === 0) return run;
    const capacities = new Map([...deeper, ...(options.capacities ?? [])]);
    const intervals = new Map([...(options.intervals ?? []), ...slowed]);
    // A run that is known not to end in time gives only rates, and those need less.
    const isEndless = run.capped && workLimitOf(options) === EFFORT.full && options.maxWork === undefined;
    const maxWork = isEndless ? run.setupWork + (run.work - run.setupWork) / 3 : options.maxWork;
    const again = this.settle({ ...options, capacities, intervals, maxWork }, leniency).run;
    return again.outcome === run.outcome ? { ...again, work: Math.max(run.work, again.work) } : run;
  }

  /** What lies outside an array is taken to be zero. A hang must not depend on that. */
  private confirmed({ run, strayed, leniency }: Attempt, options: RunOptions): Run {
    if (!strayed) return run;
    const others = OTHER_STRAY_BYTES.map((strayByte) => this.settle(options, leniency, { strayByte }).run);
    const stopReason = "The run stands still if what lies outside an array is zero, but not with other values there.";
    return others.every(hangs) ? run : { ...run, outcome: "inconclusive", stopReason };
  }

  private settle(options: RunOptions, leniency: Leniency, garbage: Garbage = {}): Attempt {
    for (;;) {
      const isChecking = this.slice.checksResults && workLimitOf(options) > CHECKING_WORK;
      try {
        const attempt = this.attempt(isChecking ? { ...options, maxWork: CHECKING_WORK } : options, leniency, garbage);
        if (attempt.outside.needsWrites && !this.sliceOptions.keepsFileWrites) this.reslice({ keepsFileWrites: true }, options.checkpoint);
        else if (isChecking && attempt.run.capped) this.reslice({ mayCheckResults: false }, options.checkpoint);
        else return attempt;
      } catch (error) {
        if (!(error instanceof NeedsTracking)) throw error;
        const isCostly = this.programFor(options).plain.bytes > LARGE_CODE_BYTES;
        this.tracking = isCostly ? "all" : error.tracking;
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

  private programFor({ ideal, start, checkpoint }: RunOptions): CompiledProgram {
    if (this.programs.size === 0 && this.tracking === "none") {
      this.tracking = start?.tracking ?? (this.slice.procedures.length > MANY_PROCEDURES ? "host" : "none");
    }
    const hasLatency = !ideal?.latency;
    let program = this.programs.get(hasLatency);
    if (program) return program;
    program = new CompiledProgram(this.slice, this.tracking, hasLatency ? this.schedule : withoutLatency(this.schedule), checkpoint);
    this.programs.set(hasLatency, program);
    return program;
  }

  private attempt(options: RunOptions, leniency: Leniency, { strayByte = 0, spoilt }: Garbage): Attempt {
    const { absentFilesOpen, waivesChecks } = leniency;
    const { intervals, ideal } = options;
    const program = this.programFor(options);
    const design = ideal?.memory ? { ...this.design, target: { ...this.design.target, board: undefined } } : this.design;
    const schedule = intervals || ideal?.memory ? { ...program.schedule, loops: scheduleOf(design, intervals).loops } : program.schedule;
    const outside = new Outside({ files: options.input, absentFilesOpen, writesDropped: !this.sliceOptions.keepsFileWrites });
    const histograms = !options.start || options.timelineSlices > 0;
    const machine = new Machine(program, takeMemory(), {
      ...options,
      histograms,
      schedule,
      outside,
      waivesChecks,
      strayByte,
      spoilt: new Set(spoilt),
    });
    try {
      const words = options.recordsWords ? recordWords(machine) : undefined;
      const driver = new Driver(machine, { ...options, absentFilesOpen });
      const run = driver.run();
      run.start = { absentFilesOpen, waivesChecks, tracking: this.tracking };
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
      program.detach(giveBack(machine));
    }
  }
}

/** Slices a design. `keepsWords` computes every word that a pipe carries, whether or not it decides anything. */
export function createSimulator(design: Design, checkpoint: Checkpoint, { keepsWords = false } = {}): Simulator {
  return new DesignSimulator(design, { keepsFileWrites: false, mayCheckResults: true, keepsWords }, checkpoint);
}
