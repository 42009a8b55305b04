// Which results of a run depend on a guess, by data or by control. Any other holds whatever the unknown values are.
import { distinctBy } from "../../base/collections";
import { spanKey } from "../../base/offsets";
import type { Kernel, Pipe, Side } from "../../design/model";
import { distinctAssumptions } from "../../execute/guesses";
import { influenceIn } from "../../execute/slice/influence";
import type { Step } from "../../execute/steps/model";
import { forEachStep } from "../../execute/steps/walk";
import type { Machine } from "../../timing/machine";
import { awaitedBy } from "../advice/waits";
import type { Assumption, Guessed, Wait } from "../run";
import { standingAssumptions, type Premise } from "./standing-assumptions";
import type { StepWait } from "./waits";

/** So many guesses are traced one by one, to name those that a standstill rests on. */
const MOST_TRACED = 24;
const ORDERING = new Set(["depend", "access", "submit", "hold", "release"]);

const sidesOf = (pipe: Pipe): Side[] => [...pipe.writers, ...pipe.readers];
const sideOf = ({ owner }: Step): Side => owner.kernel ?? "host";

/** The sides that pipes join to these, at any distance. */
function connectedTo(sides: Iterable<Side>, machine: Machine): Set<Side> {
  const found = new Set(sides);
  for (const side of found) for (const { channel } of machine.fifosAt(side)) for (const other of sidesOf(channel.pipe)) found.add(other);
  return found;
}

function strayAccesses({ outOfBounds }: Machine): Assumption[] {
  const accesses = distinctBy([...outOfBounds], ([{ origin }]) => spanKey(origin.span));
  return accesses.map(([{ origin }, { index, length }]) => ({
    span: origin.span,
    message: `Index ${index} lies outside this array of ${length}. A read there is taken to give zero, and a write to do nothing.`,
    blocksVerdicts: false,
  }));
}

export class Guesswork {
  readonly assumptions: Assumption[];
  private readonly guesses: Premise[];
  private readonly steps: Set<Step>;

  constructor(private readonly machine: Machine) {
    const made = machine.guesses
      .assumptions()
      .map(({ step, keptIn = [], assumption }) => ({ assumption, steps: step.kind === "gap" ? undefined : [step, ...keptIn] }));
    const notes = machine.outside.notes.map(({ span, message, cure }) => ({
      span,
      message,
      blocksVerdicts: false,
      cure: cure && { kind: cure },
    }));
    const premises: Premise[] = [...standingAssumptions(machine.program.plan.slice), ...made];
    this.assumptions = distinctAssumptions([...notes, ...strayAccesses(machine), ...premises.map(({ assumption }) => assumption)]);
    this.guesses = premises.filter(({ assumption }) => assumption.blocksVerdicts);
    this.steps = this.stepsAfter(this.guesses);
  }

  guessed(): Guessed {
    const { machine } = this;
    const pipes = this.pipesAmong(this.steps);
    const touched = this.sidesAmong(this.steps);
    const connected = connectedTo(touched, machine);
    const { design } = machine.program.plan.slice;
    // A side that has not ended may be held up by a guess on another of its pipes.
    const unfinished = new Set([...machine.runtime.running.keys()].map(({ side }) => side).filter((side) => connected.has(side)));
    for (const pipe of design.pipes) if (sidesOf(pipe).some((side) => unfinished.has(side))) pipes.add(pipe);
    return {
      pipes,
      rates: new Set(design.pipes.filter((pipe) => sidesOf(pipe).some((side) => connected.has(side)))),
      kernels: new Set([...touched].filter((side): side is Kernel => side !== "host")),
    };
  }

  /**
   * The waits that hold whatever was guessed, if the host's are among them. Another guess could only stop a side sooner:
   * each of these needs a word, room or an end that only sides which are stuck too, or have ended, could give.
   */
  sureWaits(found: StepWait[]): Wait[] | undefined {
    const { steps } = this;
    if (steps.size === 0) return found.map(({ wait }) => wait);
    const pipes = this.pipesAmong(steps);
    const isOrderGuessed = [...steps].some((step) => step.kind === "runtime" && ORDERING.has(step.operation));
    const areTasksGuessed = [...steps].some((step) => step.kind === "task");
    const waiting = new Set(found.map(({ wait }) => wait.side));
    const stuck = new Set(waiting);
    const holds = ({ wait, step }: StepWait): boolean => {
      if (steps.has(step)) return false;
      if (wait.kind === "pipe") return !pipes.has(wait.pipe) && awaitedBy(wait).every((side) => stuck.has(side) || !waiting.has(side));
      if (wait.kind === "task" ? areTasksGuessed : isOrderGuessed && wait.kind !== "queue" && wait.kind !== "event") return false;
      return wait.on.length === 0 || wait.on.some((side) => stuck.has(side));
    };
    for (let count = -1; count !== stuck.size;) {
      count = stuck.size;
      for (const each of found) if (!holds(each)) stuck.delete(each.wait.side);
    }
    if (!stuck.has("host")) return undefined;
    const sure = found.map(({ wait }) => wait).filter(({ side }) => stuck.has(side));
    return sure.map((wait) => (wait.kind === "pipe" ? wait : { ...wait, on: wait.on.filter((side) => stuck.has(side)) }));
  }

  /** The assumptions that the waits depend on. */
  behind(found: StepWait[]): Assumption[] {
    const causes = this.guesses.slice(0, MOST_TRACED).filter((guess) => {
      const steps = this.stepsAfter([guess]);
      const pipes = this.pipesAmong(steps);
      return found.some(({ wait, step }) => steps.has(step) || (wait.kind === "pipe" && pipes.has(wait.pipe)));
    });
    return distinctAssumptions((causes.length > 0 ? causes : this.guesses).map(({ assumption }) => assumption));
  }

  private pipesAmong(steps: Set<Step>): Set<Pipe> {
    return new Set([...steps].flatMap((step) => (step.kind === "pipe" ? step.channel.pipe : [])));
  }

  /** The sides whose calls or timing are among the steps. */
  private sidesAmong(steps: Set<Step>): Set<Side> {
    return new Set([...steps].filter((step) => step.kind === "pipe" || (step.owner.kernel && step.kind === "loop")).map(sideOf));
  }

  private stepsAfter(guesses: Premise[]): Set<Step> {
    const { slice } = this.machine.program.plan;
    const everything = (): Set<Step> => {
      const all = new Set<Step>();
      for (const { body } of slice.procedures) forEachStep(body, (step) => all.add(step));
      return all;
    };
    if (guesses.length === 0) return new Set();
    if (guesses.some(({ steps }) => !steps)) return everything();
    const influence = influenceIn(slice);
    const seeds = guesses.flatMap(({ steps = [] }) => steps);
    let steps = influence.stepsAfter(seeds);
    // What a poll finds depends on the timing of all that is connected to it.
    for (let count = -1; slice.polls && count !== steps.size;) {
      count = steps.size;
      const connected = connectedTo(this.sidesAmong(steps), this.machine);
      const polls = this.machine.program.tables.calls.items.filter(
        ({ side, step }) => connected.has(side) && (step.flag || !step.channel.handshake),
      );
      steps = influence.stepsAfter([...seeds, ...polls.map(({ step }) => step)]);
    }
    return [...steps].some((step) => step.kind === "exit" && !step.failure) ? everything() : steps;
  }
}
