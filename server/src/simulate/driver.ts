// One run, from the start of `main` to a verdict.
import { listed, withCommas } from "../base/english";
import { CELL, DATA, PASSED } from "../execute/address-space";
import { passingOffsets } from "../execute/compile/units";
import type { Cause } from "../execute/marks";
import { asStop, ProgramExit, StopRun } from "../execute/stop-run";
import type { Command } from "../timing/commands";
import type { Machine } from "../timing/machine";
import { BLOCKED, WORDS } from "../timing/records";
import { Probe } from "../timing/skip/probe";
import type { Repetition } from "../timing/skip/repetition";
import { awaitedSides } from "./advice/waits";
import { ActivityReader } from "./results/activity";
import { Guesswork } from "./results/guesswork";
import { findWaits } from "./results/waits";
import { addWanted } from "./results/wanted";
import { type Run, type RunOptions, STUCK_ON_GUESSES, type Wait } from "./run";

/** In the machine's units of work. */
export const EFFORT = { quick: 250_000_000, full: 6_000_000_000 };
/** After this many made-up values the rates have settled, and no count can rest on the run, so it gets less. */
const MANY_INVENTIONS = 1_000_000;
const GUESSWORK_EFFORT = EFFORT.full / 4;
/** Any other run on made-up values gets half. */
const GUESSED_EFFORT = EFFORT.full / 2;
const WORK_PER_ALLOWED_CYCLE = 2000;
const LEAST_WORK_PER_CYCLE = 2;
/** A search for a repeating state needs the watched code, so it waits until the run has cost about as much as that will. */
const FIRST_PROBE = 500_000;
const WORK_PER_BYTE_OF_CODE = 800;
/** A search that finds nothing may take this share of the work so far. */
const PROBE_SHARE = 1 / 32;
const SHORTEST_PROBE = 800_000;
/** Past this, a search grows more slowly. */
const LONG_PROBE = 10_000_000;
const PROBE_PER_PROCESS = 10_000;
/** How long kernels that never end may go on after the host, to finish the words that they hold. */
const GRACE_WORK = 3_000_000;
const SMALLEST_WINDOW = 32;
const IDLE_HOST_CYCLES = 4096;
/** A program that is run past its usage message finds this many more arguments, all unknown. */
const MISSING_ARGUMENTS = 64;
const ARGUMENTS: Cause = { why: "an argument of the program", remedy: "Give the program's arguments.", cure: "arguments" };

/** Why the machine stopped: it got there, nothing can run, or it runs in circles. */
type Ending = "reached" | "stuck" | Repetition;

export function workLimitOf({ maxWork, maxCycles, effort }: RunOptions): number {
  return maxWork ?? (maxCycles === undefined ? EFFORT[effort] : EFFORT.quick + WORK_PER_ALLOWED_CYCLE * maxCycles);
}

/** Windows grow with the run, and their ends depend on time alone. A timeline needs finer ones. */
function windowEnd(time: number, isFine: boolean): number {
  const power = Math.floor(Math.log2(Math.max(1, time)));
  const size = 2 ** Math.min(16, isFine ? Math.max(0, power - 7) : Math.max(Math.log2(SMALLEST_WINDOW), power - 6));
  return (Math.floor(Math.max(0, time) / size) + 1) * size;
}

export class Driver {
  /** The program ended with a failure. */
  failed = false;
  private steppedCycles = 0;
  private nextProbe: number;
  private probed = false;
  private hosts: Command[] = [];

  constructor(
    readonly machine: Machine,
    private readonly options: RunOptions & { absentFilesOpen: boolean },
  ) {
    this.nextProbe = FIRST_PROBE + (options.probesEarly ? 0 : WORK_PER_BYTE_OF_CODE * machine.program.plain.bytes);
    machine.workLimit = () => Math.min(workLimitOf(options), this.effortDeserved());
  }

  run(): Run {
    const { machine } = this;
    try {
      const ending = this.runHost();
      return ending === "reached" ? this.drain(Math.max(...this.hosts.map(({ time }) => time))) : this.hang(ending);
    } catch (error) {
      if (error instanceof ProgramExit) return this.exited(error);
      const stop = asStop(error);
      return { ...this.result("inconclusive", this.lastClock(machine.horizon)), stopReason: stop.message, capped: stop.capped };
    }
  }

  private effortDeserved(): number {
    const { guesses, runtime, options } = this.machine;
    // On made-up input, a host that has yet to launch a kernel may well never do so.
    if (runtime.kernels.size === 0 && (options.waivesChecks || this.options.absentFilesOpen)) return EFFORT.quick;
    if (!guesses.isGuessed || this.options.maxCycles !== undefined || this.options.maxWork !== undefined) return Infinity;
    return guesses.inventions > MANY_INVENTIONS ? GUESSWORK_EFFORT : GUESSED_EFFORT;
  }

  private passArguments(): void {
    const { memory, program } = this.machine;
    const { code, argumentList, argumentText } = program.plan.slice.lowering;
    const how = { used: true, marked: true, zeroed: true };
    const words = ["program", ...this.options.programArguments].map((word) => new TextEncoder().encode(word));
    const list = memory.allocate(argumentList, words.length + MISSING_ARGUMENTS, how);
    if (this.machine.options.waivesChecks)
      memory.mark(list + CELL * words.length, CELL * MISSING_ARGUMENTS, this.machine.marks.markOf(ARGUMENTS));
    words.forEach((word, index) => {
      const text = memory.allocate(argumentText, word.length + 1, how);
      memory.bytes.set(word, DATA + text);
      memory.view.setUint32(DATA + list + CELL * index, text, true);
    });
    const offsets = passingOffsets(code.start.parameters);
    [words.length, list].forEach((value, index) => {
      memory.words[(PASSED + offsets[index]) / 4] = 0;
      memory.words[(PASSED + offsets[index] + CELL) / 4] = value;
    });
  }

  private runHost(): Ending {
    const { runtime, program } = this.machine;
    const { layout, slice } = program.plan;
    const { start, entries } = slice.lowering.code;
    this.passArguments();
    const hostsAreDone = (): boolean => this.hosts.every(({ state }) => state === "done");
    this.hosts = [runtime.startThread(layout.unitOf(start), 0)];
    const ending = this.runUntil(hostsAreDone);
    if (ending !== "reached" || entries.length === 0) return ending;
    this.hosts = entries.map((entry) => runtime.startThread(layout.unitOf(entry), this.hosts[0].time));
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
      this.stepTo(Math.min(windowEnd(next, this.options.timelineSlices > 0), allowed), isDone);
    }
    return "reached";
  }

  private stepTo(end: number, isDone: () => boolean): void {
    const { machine, options } = this;
    const { horizon, work } = machine;
    const from = Math.max(horizon, Math.floor(machine.agenda.nextTurn / 2));
    machine.advance(end);
    // A host that computes for long within one window is no sign of a long run of kernels.
    if (machine.work - work > LONG_PROBE && end - from <= SMALLEST_WINDOW) this.nextProbe += machine.work - work;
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
    this.nextProbe = probe.saved > limit ? machine.work : 4 * machine.work;
    return endless;
  }

  /** The host is done. Kernels that can finish do so; those that never end get a short while to empty their pipes. */
  private drain(hostEnd: number): Run {
    const { machine } = this;
    const { runtime } = machine;
    const end = (): number => Math.max(hostEnd, runtime.lastEnd);
    const onlyEndlessLeft = (): boolean => [...runtime.running.keys()].every(({ unit }) => unit?.endless);
    if (this.runUntil(onlyEndlessLeft) !== "reached" || machine.agenda.nextTurn === Infinity) return this.ended(end() || this.lastWord());
    if (end() === 0) {
      machine.advance(Math.max(machine.horizon, IDLE_HOST_CYCLES));
      return this.ended(this.lastWord());
    }
    const atEnd = this.ended(end());
    try {
      const limit = machine.work + GRACE_WORK;
      const ending = this.runUntil(() => machine.work > limit);
      return ending === "stuck" || (ending !== "reached" && ending.counted(WORDS).length === 0) ? this.ended(end()) : atEnd;
    } catch (error) {
      if (!(error instanceof ProgramExit)) asStop(error);
      return atEnd;
    }
  }

  /** Only a run in which kernels were launched, and none that should end is stuck, is completed. */
  private ended(cycles: number): Run {
    const { machine } = this;
    const { kernels, running } = machine.runtime;
    if (kernels.size === 0) return { ...this.result("inconclusive", cycles), stopReason: "The program ends before it launches a kernel." };
    const stuck = [...running.keys()].flatMap(({ side, state, unit }) =>
      side !== "host" && state === BLOCKED && !unit?.endless ? side : [],
    );
    if (stuck.length === 0) return this.result("completed", cycles);
    const names = listed([...new Set(stuck)].slice(0, 4).map(({ name }) => name));
    const stopReason = `The host ends without waiting for ${names}, which can never finish.`;
    return { ...this.result("inconclusive", cycles), stopReason, waits: findWaits(machine, []).map(({ wait }) => wait) };
  }

  /** Kernels are cut off where they stand, so what is in the pipes says nothing. */
  private exited({ time, origin, failure }: ProgramExit): Run {
    const { kernels, running } = this.machine.runtime;
    this.failed = failure;
    const run = kernels.size === 0 ? this.ended(time) : this.result("completed", time);
    if (running.size > 1) for (const traffic of run.traffic.values()) traffic.leftover = 0;
    if (kernels.size === 0)
      run.assumptions.push({ span: origin.span, message: "The program ends here, before it launches a kernel.", blocksVerdicts: true });
    else if (failure) run.assumptions.push({ span: origin.span, message: "The program ends here with a failure.", blocksVerdicts: false });
    return run;
  }

  private hang(ending: Exclude<Ending, "reached">): Run {
    const { machine, options } = this;
    const repetition = ending === "stuck" ? undefined : ending;
    const found = findWaits(machine, repetition?.polls.map(({ step }) => step) ?? []);
    const waits = found.map(({ wait }) => wait);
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
    const guesswork = new Guesswork(machine);
    const sure = guesswork.sureWaits(found);
    const cycles = repetition ? this.lastWord() : this.lastClock(Infinity);
    if (!sure) {
      return { ...this.result("inconclusive", cycles, guesswork), stopReason: STUCK_ON_GUESSES, waits, restsOn: guesswork.behind(found) };
    }
    const spins = sure.some((wait) => wait.kind === "pipe" && wait.polling && running.includes(wait.side));
    const run = { ...this.result(spins ? "livelock" : "deadlock", cycles, guesswork), waits: sure };
    if (!options.capacities) addWanted(machine, sure);
    return run;
  }

  /** The cycle after the last word moved. */
  private lastWord(): number {
    return this.machine.fifos.reduce(
      (last, fifo) => Math.max(last, fifo.writeTime(fifo.written - 1) + 1, fifo.readTime(fifo.taken - 1) + 1),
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

  private result(outcome: Run["outcome"], cycles: number, guesswork = new Guesswork(this.machine)): Run {
    const { machine, steppedCycles } = this;
    const { outside, outOfBounds } = machine;
    return {
      outcome,
      capped: false,
      cycles,
      steppedCycles,
      work: machine.work,
      setupWork: machine.setupWork ?? machine.work,
      assumptions: guesswork.assumptions,
      guessed: guesswork.guessed(),
      waits: [],
      inputs: outside.inputs,
      probes: outside.probes,
      outOfBounds: [...outOfBounds].flatMap(([{ owner, origin }, access]) =>
        owner.kernel ? { kernel: owner.kernel, ...origin, ...access } : [],
      ),
      ...new ActivityReader(machine, cycles).read(),
    };
  }
}
