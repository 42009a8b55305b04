// One run, from the start of `main` to a verdict.
import { withCommas } from "../base/english";
import type { Command } from "./machine/commands";
import { Lane } from "./machine/lane";
import { Machine } from "./machine/machine";
import { WORDS, type CompiledProgram } from "./machine/program";
import { ProgramExit, StopRun } from "./machine/stop-run";
import { ActivityReader } from "./results/activity";
import { awaitedSides, findWaits } from "./results/waits";
import { addWanted } from "./results/wanted";
import type { Run, RunOptions, Wait } from "./run";
import { Probe } from "./skip/probe";
import type { Repetition } from "./skip/repetition";

/** In the machine's units of work. */
const EFFORT = { quick: 250_000_000, full: 6_000_000_000 };
const LEAST_EFFORT = EFFORT.quick / 4;
/** After this many made-up values the rates have settled, and no verdict can rest on the run, so it gets less. */
const MANY_INVENTIONS = 1_000_000;
const GUESSWORK_EFFORT = EFFORT.full / 4;
const WORK_PER_ALLOWED_CYCLE = 2000;
const LEAST_WORK_PER_CYCLE = 2;
const FIRST_PROBE = 200_000;
/** A search for a repeating state that finds none may take this share of the work so far. */
const PROBE_SHARE = 1 / 32;
const SHORTEST_PROBE = 400_000;
/** Past this, a search grows more slowly. */
const LONG_PROBE = 25_000_000;
const PROBE_PER_PROCESS = 5000;
/** How long kernels that never end may go on after the host, to finish the words that they hold. */
const GRACE_WORK = 3_000_000;
const IDLE_HOST_CYCLES = 4096;

/** Why the machine stopped: it got there, nothing can run, or it runs in circles. */
type Ending = "reached" | "stuck" | Repetition;

/** Windows grow with the run, and their ends depend on time alone. */
function windowEnd(time: number): number {
  const size = 2 ** Math.min(16, Math.max(5, Math.floor(Math.log2(Math.max(1, time))) - 6));
  return (Math.floor(Math.max(0, time) / size) + 1) * size;
}

export class Driver {
  readonly machine: Machine;
  private readonly lane: Lane;
  private steppedCycles = 0;
  private nextProbe: number;
  private probed = false;
  private hosts: Command[] = [];

  constructor(
    program: CompiledProgram,
    private readonly options: RunOptions,
    waivesChecks: boolean,
  ) {
    this.machine = new Machine(program, options, waivesChecks);
    this.lane = new Lane(this.machine);
    // A probe needs the watched variants, so it waits until the run has cost as much as they will.
    this.nextProbe = FIRST_PROBE + program.variantWork;
    const effort = Math.max(LEAST_EFFORT, EFFORT[options.effort] - program.variantWork);
    const allowance = options.maxCycles === undefined ? effort : EFFORT.quick + WORK_PER_ALLOWED_CYCLE * options.maxCycles;
    this.machine.workLimit = options.maxWork ?? allowance;
  }

  run(): Run {
    const { machine } = this;
    try {
      const ending = this.runHost();
      return ending === "reached" ? this.drain(Math.max(...this.hosts.map(({ time }) => time))) : this.hang(ending);
    } catch (error) {
      if (error instanceof ProgramExit) return this.exited(error);
      if (!(error instanceof StopRun)) throw error;
      return { ...this.result("inconclusive", this.lastClock(machine.horizon)), stopReason: error.message, capped: error.capped };
    }
  }

  private runHost(): Ending {
    const { memory, passed, runtime, program } = this.machine;
    const words = ["program", ...this.options.programArguments].map((word) => [...new Int8Array(new TextEncoder().encode(word).buffer), 0]);
    const list = memory.allocate(program.argumentList, words.length + 1, 0);
    words.forEach((word, index) => {
      const text = memory.allocate(program.argumentText, word.length, 0);
      memory.table(text, word);
      memory.store(list + index, text);
    });
    passed.set([words.length, list]);
    const origin = { span: program.design.program.startup.span };
    const hostsAreDone = (): boolean => this.hosts.every(({ state }) => state === "done");
    this.hosts = [runtime.startThread(program.start, origin, 0)];
    const ending = this.runUntil(hostsAreDone);
    if (ending !== "reached" || program.entries.length === 0) return ending;
    this.hosts = program.entries.map((entry) => runtime.startThread(entry, origin, this.hosts[0].time));
    return this.runUntil(hostsAreDone);
  }

  private runUntil(isDone: () => boolean): Ending {
    const { machine } = this;
    while (!isDone()) {
      if (machine.agenda.nextTurn === Infinity) return "stuck";
      const due = machine.work >= this.nextProbe || (!this.probed && this.steppedCycles >= (this.options.maxCycles ?? Infinity) / 2);
      const endless = due ? this.probe(isDone) : undefined;
      if (endless) return endless;
      // A probe stops anywhere, and leaves the rest of its window to do.
      const next = due ? machine.horizon - 1 : machine.agenda.nextTurn / 2;
      const allowed = Math.floor(Math.max(machine.horizon, next)) + Math.max(1, (this.options.maxCycles ?? Infinity) - this.steppedCycles);
      this.stepTo(Math.min(windowEnd(next), allowed), isDone);
    }
    return "reached";
  }

  private stepTo(end: number, isDone: () => boolean): void {
    const { machine, options } = this;
    const { horizon, work } = machine;
    const from = Math.max(horizon, Math.floor(machine.agenda.nextTurn / 2));
    this.lane.run(end);
    machine.advance(end);
    if (machine.guesses.inventions > MANY_INVENTIONS && options.maxCycles === undefined && options.maxWork === undefined) {
      machine.workLimit = Math.min(machine.workLimit, GUESSWORK_EFFORT);
    }
    this.steppedCycles += Math.max(0, Math.min(machine.horizon - from, Math.ceil((machine.work - work) / LEAST_WORK_PER_CYCLE)));
    if (this.steppedCycles >= (options.maxCycles ?? Infinity) && !isDone() && machine.agenda.nextTurn !== Infinity) {
      throw new StopRun(`The run reached its cap of ${withCommas(options.maxCycles ?? 0)} stepped cycles.`, true);
    }
  }

  /** Goes on for as long as its skips pay for it. */
  private probe(isDone: () => boolean): Repetition | undefined {
    const { machine, options } = this;
    const probe = new Probe(machine, options.skipAhead);
    const share = Math.min(machine.work * PROBE_SHARE, LONG_PROBE + machine.work * PROBE_SHARE ** 2);
    const limit = machine.work + Math.max(SHORTEST_PROBE + PROBE_PER_PROCESS * machine.runtime.running.size, share);
    const lastCycle = options.maxCycles ?? Infinity;
    this.probed = true;
    let endless: Repetition | undefined;
    while (!endless && machine.work < limit + Math.min(probe.saved, 8 * limit) && machine.agenda.nextTurn !== Infinity && !isDone()) {
      if (++this.steppedCycles >= lastCycle) break;
      endless = probe.step();
    }
    this.nextProbe = probe.saved > limit ? machine.work : 3 * machine.work;
    return endless;
  }

  /** The host is done. Kernels that can finish do so; those that never end get a short while to empty their pipes. */
  private drain(hostEnd: number): Run {
    const { machine } = this;
    const { runtime } = machine;
    const end = (): number => Math.max(hostEnd, runtime.lastEnd);
    const onlyEndlessLeft = (): boolean => [...runtime.running.keys()].every(({ unit }) => unit?.endless);
    if (this.runUntil(onlyEndlessLeft) !== "reached" || machine.agenda.nextTurn === Infinity)
      return this.result("completed", end() || this.lastWord());
    if (end() === 0) {
      machine.advance(Math.max(machine.horizon, IDLE_HOST_CYCLES));
      return this.result("completed", this.lastWord());
    }
    const atEnd = this.result("completed", end());
    try {
      const limit = machine.work + GRACE_WORK;
      const ending = this.runUntil(() => machine.work > limit);
      return ending === "stuck" || (ending !== "reached" && ending.counted(WORDS).length === 0) ? this.result("completed", end()) : atEnd;
    } catch (error) {
      if (error instanceof StopRun || error instanceof ProgramExit) return atEnd;
      throw error;
    }
  }

  /** Kernels are cut off where they stand, so what is in the pipes says nothing. */
  private exited({ time, origin }: ProgramExit): Run {
    const run = this.result("completed", time);
    if (this.machine.runtime.running.size > 1) for (const traffic of run.traffic.values()) traffic.leftover = 0;
    if (this.machine.runtime.kernels.size === 0) {
      run.assumptions.push({ span: origin.span, message: "The program ends here, before it launches a kernel.", blocksVerdicts: true });
    }
    return run;
  }

  private hang(ending: Exclude<Ending, "reached">): Run {
    const { machine, options } = this;
    const repetition = ending === "stuck" ? undefined : ending;
    const waits = findWaits(machine, repetition?.polls.map(({ step }) => step) ?? []);
    const awaited = awaitedSides(waits);
    const polls = (side: Wait["side"]): boolean =>
      waits.some((wait) => wait.side === side && (wait.kind === "pipe" ? wait.polling : wait.kind === "event"));
    const movers = new Set(repetition?.counted(WORDS).map(({ side }) => side));
    const running = (repetition?.moved ?? []).map(({ process }) => process.side).filter((side) => awaited.has(side));
    const busy = running.find((side) => movers.has(side) || !polls(side));
    if (busy) {
      const stopReason = `The program never ends: ${busy === "host" ? "the host" : `the host waits for ${busy.name}, which`} goes on for ever.`;
      return { ...this.result("inconclusive", machine.horizon), stopReason };
    }
    const spins = running.some((side) => waits.some((wait) => wait.side === side && wait.kind === "pipe" && wait.polling));
    const run = { ...this.result(spins ? "livelock" : "deadlock", repetition ? this.lastWord() : this.lastClock(Infinity)), waits };
    if (run.assumptions.some((assumption) => assumption.blocksVerdicts)) {
      return { ...run, outcome: "inconclusive", stopReason: "With the values that were assumed, the run cannot go on." };
    }
    if (!options.capacities) addWanted(machine, waits);
    return run;
  }

  /** The cycle after the last word moved. */
  private lastWord(): number {
    return this.machine.fifos.reduce(
      (last, fifo) => Math.max(last, fifo.writeTimes[fifo.written - 1] + 1, fifo.readTimes[fifo.taken - 1] + 1),
      0,
    );
  }

  private lastClock(limit: number): number {
    const { runtime } = this.machine;
    return Math.min(
      limit,
      [...runtime.running.keys()].reduce((last, { time }) => Math.max(last, time), Math.max(runtime.lastEnd, this.lastWord())),
    );
  }

  private result(outcome: Run["outcome"], cycles: number): Run {
    const { machine, steppedCycles } = this;
    const assumptions = machine.guesses.assumptions(machine.program.assumptions);
    return {
      outcome,
      capped: false,
      cycles,
      steppedCycles,
      work: machine.work,
      laneWork: this.lane.work,
      assumptions,
      waits: [],
      ...new ActivityReader(machine, cycles).read(),
    };
  }
}
