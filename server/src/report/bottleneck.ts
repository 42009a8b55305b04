// Puts the bottleneck into words: what it is, what easing it would gain, and what would limit then.
import { sumOf } from "../base/collections";
import { withCommas } from "../base/english";
import { inLibrary, type Span } from "../base/span";
import type { Design, Kernel } from "../design/model";
import { userSpan } from "../design/sites";
import { listOf, nameOf } from "../rules/connections/wording";
import { scheduleOf } from "../schedule/schedule";
import { TOLERANCE } from "../simulate/advice/capacity";
import type { Constraint } from "../simulate/advice/model";
import type { LoopActivity } from "../simulate/run";
import { sideName } from "./pipes";
import type { Locator } from "./places";
import type { Simulation } from "./report";
import type { RunResults } from "./simulation";

/** With this share of its kernel's work, a loop is as good as the only one. */
const SOLE_LOOP = 0.8;

const percent = (share: number): string => `${Math.min(99, Math.max(1, Math.round(100 * share)))}%`;

function kernelsOf({ loops }: Constraint): Kernel[] {
  return [...new Set(loops.map(({ kernel }) => kernel))];
}

function spanOf({ kind, side, loops, pipes }: Constraint): Span {
  const loop = loops.at(0)?.loop;
  if (loop) return inLibrary(loop.head) ? loops[0].kernel.definition.span : loop.head;
  const { uses, definition } = kind === "feedback" ? pipes.at(-1)! : pipes[0];
  const use = uses.find((each) => each.side === side);
  return use ? userSpan(use.call.span, use.via) : definition.span;
}

class Wording {
  constructor(
    private readonly design: Design,
    private readonly results: RunResults,
    private readonly locator: Locator,
  ) {}

  cause(constraint: Constraint): string {
    const { kind, side, loops, pipes, load } = constraint;
    const { run, options } = this.results;
    switch (kind) {
      case "loop": {
        const others = kernelsOf(constraint).slice(1);
        const equals = others.length > 0 ? ` ${listOf(others.map(nameOf))} ${others.length > 1 ? "are" : "is"} as slow.` : "";
        return `${nameOf(side)} sets the pace: ${this.loopRate(loops, load < SOLE_LOOP * (constraint.kernelLoad ?? load))}.${equals}`;
      }
      case "memory": {
        const rate = Math.round(scheduleOf(this.design).bytesPerCycle);
        return `Global memory sets the pace: its ${rate} bytes a cycle are taken for ${percent(load / run.cycles)} of the run, by ${listOf(kernelsOf(constraint).map(nameOf))}.`;
      }
      case "latency":
        return `${nameOf(side)} sets the pace: an inner loop must drain before the next run of it starts, which takes ${percent(load / run.cycles)} of the run.`;
      case "feedback":
        return `A feedback loop sets the pace: ${nameOf(side)} waits for its words to come round through ${listOf(pipes.map(({ name }) => name))}.`;
      case "host":
        return `The host sets the pace: each of its ${withCommas(Math.round(load / options.hostCallCycles))} pipe calls costs ${options.hostCallCycles} cycles.`;
      case "pipe":
        return `${pipes[0].name} sets the pace: it moves a word in nearly every cycle, so only a wider word would be faster.`;
      case "port":
        return `The port ${pipes[0].name} sets the pace, at the rate that a comment gives it.`;
    }
  }

  gain(constraint: Constraint, speedUp: number): string {
    const { next, losesWords } = this.results.bottleneck!;
    const gain = ` ${this.easing(constraint)}, the run would be ${percent(1 - 1 / speedUp)} shorter`;
    if (losesWords) return `${gain}, but fewer words would arrive.`;
    const isSame =
      next?.kind === constraint.kind && (next.kind !== "loop" || constraint.loops.some(({ loop }) => loop === next.loops[0].loop));
    const then = !next
      ? ""
      : isSame
        ? ", and this would still set the pace"
        : `, and then ${this.label(next, constraint)} would set the pace`;
    return `${gain}${then}.`;
  }

  room(): string {
    const { run, advice } = this.results;
    if (advice?.bestCycles === undefined || run.outcome !== "completed") return "";
    if (run.cycles <= TOLERANCE * advice.bestCycles) return " More room in the pipes cannot help.";
    return ` More room in the pipes would shorten the run by ${percent(1 - advice.bestCycles / run.cycles)}.`;
  }

  private easing(constraint: Constraint): string {
    const { kind, loops } = constraint;
    if (kind === "host") return "With calls that cost nothing";
    if (kind === "memory") return "With unlimited bandwidth";
    if (kind !== "loop") return "With no latency in the pipelines";
    const all = kernelsOf(constraint).length > 1;
    if (this.costOf(loops[0]) > 1) return all ? "With all of them at II 1" : "At II 1";
    return `If ${all ? "each" : "it"} did twice as much in an iteration`;
  }

  private label(next: Constraint, first: Constraint): string {
    if (next.kind === "memory") return "global memory";
    if (next.kind === "feedback") return `the feedback through ${next.pipes.at(-1)!.name}`;
    if (next.kind === "port") return `the port ${next.pipes[0].name}`;
    if (next.side !== first.side || next.side === "host") return nameOf(next.side);
    return next.kind === "latency" ? "its latency" : `its loop at line ${this.locator.place(spanOf(next)).line}`;
  }

  private costOf({ loop }: LoopActivity): number {
    const timing = this.design.timings.get(loop)!;
    return this.results.options.intervals?.get(loop) ?? timing.interleavedIi ?? timing.expectedII;
  }

  private loopRate(loops: LoopActivity[], hasOthers: boolean): string {
    const [{ kernel, loop }] = loops;
    const timing = this.design.timings.get(loop)!;
    const tried = this.results.options.intervals?.get(loop);
    const copies = loops.filter((each) => each.kernel === kernel && each.loop.head === loop.head);
    const count = withCommas(Math.ceil(sumOf(copies, ({ iterations = 0 }) => iterations) / timing.unroll));
    const cost = Math.round(timing.expectedII);
    const inRun = cost === timing.ii ? "" : `, about ${withCommas(cost)} cycles each in this run`;
    const why =
      tried !== undefined
        ? " (set for this what-if)"
        : `${inRun}${timing.ii > 1 ? ` (${timing.reason.replace(/( \(\d+ cycles\))?\.?$/, "")})` : ""}`;
    const what =
      inLibrary(loop.head) && kernel.definition.kind === "nd-range"
        ? `it runs ${count} work-items`
        : `its ${hasOthers ? "longest " : ""}loop runs ${count} iterations`;
    return `${what} at II ${withCommas(tried ?? timing.ii)}${why}`;
  }
}

export function describeBottleneck(design: Design, results: RunResults, locator: Locator): Simulation["bottleneck"] {
  const { constraint, speedUp, next } = results.bottleneck ?? {};
  if (!constraint) return undefined;
  const wording = new Wording(design, results, locator);
  const steady = results.run.capped ? " The run was cut short, but had reached a steady state." : "";
  const message = wording.cause(constraint) + (speedUp ? wording.gain(constraint, speedUp) : "") + wording.room() + steady;
  const others = constraint.kind === "loop" ? kernelsOf(constraint).slice(1) : [];
  return {
    ...locator.note(spanOf(constraint), message),
    side: sideName(constraint.side),
    kind: constraint.kind,
    equals: others.length > 0 ? others.map(sideName) : undefined,
    speedUp: speedUp && Math.round(speedUp * 100) / 100,
    next: next && { ...locator.place(spanOf(next)), side: sideName(next.side), kind: next.kind },
  };
}
