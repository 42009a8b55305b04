// Finds what sets the pace of a run, and confirms it: with that eased, the run must be shorter.
import type { Design } from "../../design/model";
import type { Loop } from "../../ir/code";
import type { Run, RunOptions, Simulator } from "../run";
import { RunProfile, weightOf } from "./constraints";
import type { Bottleneck, Constraint } from "./model";
import { affordableBaseline, speedUpOf } from "./pace";
import { keepsWordsOf } from "./words";

/** In the unit of `Run.work`. */
export const CONFIRMATION_BUDGET = 3_000_000_000;
/** The budget must cover this many runs, or else only the start of each is run. */
const FEWEST_TRIALS = 4;
const LEAST_TRIAL_WORK = 100_000_000;
const MOST_SUSPECTS = 6;
const LEAST_SPEED_UP = 1.02;
/** Loads that differ by less are equal. */
const TIE = 0.95;
/** One that takes this much of a run leaves no room for a rival. */
const DOMINANT = 0.8;
/** With every loop at half its speed, a run that loops pace takes twice as long. One that grows by less is paced by something else. */
const LEAST_DILATION = 1.5;

/** From the chain of waits alone. A run that does not end names none. */
export function suspectBottleneck(design: Design, run: Run, options: RunOptions): Bottleneck {
  if (run.outcome !== "completed") return {};
  const profile = new RunProfile(design, run, options);
  return profile.isHeldBack ? { constraint: profile.constraints().at(0) } : {};
}

class Trials {
  /** A trial was cut short, or not made. */
  capped = false;
  private dilated?: { options: RunOptions; run: Run | undefined };

  constructor(
    private readonly design: Design,
    private readonly simulator: Simulator,
    private readonly base: Run,
    private readonly options: RunOptions,
    private readonly profile: RunProfile,
    private budget: number,
  ) {}

  /** Undefined unless easing it shortens the run. */
  confirm(constraint: Constraint): Bottleneck | undefined {
    const { before, options } = this.ease(constraint);
    const run = before && this.run(options);
    const speedUp = before && run && speedUpOf(before, run);
    if (!run || !speedUp || speedUp < LEAST_SPEED_UP) return undefined;
    const losesWords = !before.capped && !keepsWordsOf(before)(run);
    // The schedule of an ideal run still has the costs that the run was spared.
    const isGone = ({ kind }: Constraint): boolean =>
      options.ideal?.memory ? kind === "memory" : !!options.ideal?.latency && kind === "latency";
    const next = new RunProfile(this.design, run, options).constraints().find((each) => !isGone(each));
    return { constraint, speedUp, losesWords, next };
  }

  private ease({ kind, loops }: Constraint): { before: Run | undefined; options: RunOptions } {
    const { base: before, options, profile } = this;
    if (kind === "host") return { before, options: { ...options, hostCallCycles: 1 } };
    if (kind === "memory") return { before, options: { ...options, ideal: { memory: true } } };
    if (kind !== "loop") return { before, options: { ...options, ideal: { latency: true } } };
    const withLoopsAt = (from: RunOptions, interval: (index: number) => number): RunOptions => ({
      ...from,
      intervals: new Map([...(from.intervals ?? []), ...loops.map(({ loop }, index): [Loop, number] => [loop, interval(index)])]),
    });
    if (profile.intervalOf(loops[0]) > 1) return { before, options: withLoopsAt(options, () => 1) };
    // No loop is faster than II 1, so everything else is slowed down instead.
    const dilated = this.dilate();
    return { before: dilated.run, options: withLoopsAt(dilated.options, (index) => profile.intervalOf(loops[index])) };
  }

  private dilate(): { options: RunOptions; run: Run | undefined } {
    if (this.dilated) return this.dilated;
    const intervals = new Map([...this.profile.schedule.loops].map(([loop, { interval }]) => [loop, 2 * interval]));
    const options = { ...this.options, intervals, hostCallCycles: 2 * this.options.hostCallCycles };
    const run = this.run(options);
    const isFaithful = run && (speedUpOf(this.base, run) ?? 1) <= 1 / LEAST_DILATION;
    return (this.dilated = { options, run: isFaithful ? run : undefined });
  }

  private run(options: RunOptions): Run | undefined {
    const { base } = this;
    const maxWork = Math.min(this.budget, Math.max(LEAST_TRIAL_WORK, 8 * base.work));
    const run =
      this.budget > base.work ? this.simulator.run(base.capped ? options : { ...options, maxWork, maxCycles: undefined }) : undefined;
    this.budget -= run?.work ?? 0;
    const isUsable = run && (base.capped || !run.capped);
    this.capped ||= !isUsable;
    return isUsable ? run : undefined;
  }
}

/** The loops that are as slow as the first, as one constraint: easing one of them alone gains nothing. */
function jointOf(first: Constraint, all: Constraint[]): Constraint | undefined {
  const equals = all.filter(
    (other) => other.kind === "loop" && weightOf(other) >= TIE * weightOf(first) && TIE * weightOf(other) <= weightOf(first),
  );
  return first.kind === "loop" && equals.length > 1
    ? { ...first, loops: [...new Set([first, ...equals])].flatMap(({ loops }) => loops) }
    : undefined;
}

function bestOf(suspects: Constraint[], trials: Trials, cycles: number): Bottleneck | undefined {
  let best: Bottleneck | undefined;
  const tried = new Set<object>();
  for (const suspect of suspects.slice(0, MOST_SUSPECTS)) {
    if (best && weightOf(best.constraint!) >= DOMINANT * cycles) break;
    // Easing a constraint gains no more than its load.
    if (best && suspect.load < cycles * (1 - 1 / best.speedUp!)) continue;
    if (suspect.kind === "port") return best ?? { constraint: suspect };
    if (suspect.kind === "loop" && tried.has(suspect.loops[0])) continue;
    const joint = jointOf(suspect, suspects);
    const alone = trials.confirm(suspect);
    const together = !alone && joint ? trials.confirm(joint) : undefined;
    if (together) for (const loop of joint!.loops) tried.add(loop);
    const found = alone ?? together;
    if (found && found.speedUp! > LEAST_SPEED_UP * (best?.speedUp ?? 0)) best = found;
  }
  return best;
}

function saturatedPipe(run: Run): Constraint | undefined {
  const [pipe, traffic] = [...run.traffic].find(([{ writers }, { writes }]) => writers.length > 0 && writes >= TIE * run.cycles) ?? [];
  return pipe && traffic && { kind: "pipe", side: pipe.writers[0], load: traffic.writes, loops: [], pipes: [pipe] };
}

/** A run that was cut short names one only if it had reached a steady state. */
export function findBottleneck(design: Design, simulator: Simulator, run: Run, settings: RunOptions, budget: number): Bottleneck {
  if (run.outcome !== "completed" && !run.capped) return {};
  const profile = new RunProfile(design, run, settings);
  const suspects = profile.isHeldBack ? profile.constraints() : [];
  if (suspects.length === 0) return {};
  const baseline = affordableBaseline(design, simulator, run, settings, budget / FEWEST_TRIALS);
  if (!baseline) return run.capped ? {} : { constraint: suspects[0] };
  const trials = new Trials(design, simulator, baseline.run, baseline.options, profile, budget);
  const confirmed = bestOf(suspects, trials, run.cycles);
  if (confirmed || trials.capped) return confirmed ?? { constraint: suspects[0] };
  // No run can ease these: a word takes a cycle for each pipe of a ring, and a pipe moves one word in a cycle.
  return { constraint: suspects.find(({ kind }) => kind === "feedback") ?? saturatedPipe(run) };
}
