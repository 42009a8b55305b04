import type { Design } from "../design/model";
import { userSpan } from "../design/sites";
import type { Suggestions } from "../simulate/advice/cures/model";
import type { Advice, Bottleneck, HangVerdict } from "../simulate/advice/model";
import { awaitedBy, wordsFor } from "../simulate/advice/waits";
import type * as simulated from "../simulate/run";
import { distinctBy } from "../base/collections";
import { describeBottleneck } from "./bottleneck";
import { sideName } from "./pipes";
import { type Locator, placeKey } from "./places";
import type { Assumption, Simulation, Timeline } from "./report";
import { sizingNote } from "./sizing";

/** All that is known of one run. */
export interface RunResults {
  run: simulated.Run;
  options: simulated.RunOptions;
  hang?: HangVerdict;
  advice?: Advice;
  bottleneck?: Bottleneck;
  suggestions?: Suggestions;
}

type DescribedWait = NonNullable<Simulation["waits"]>[number];

function describeWait(wait: simulated.Wait, locator: Locator): DescribedWait {
  const side = sideName(wait.side);
  const note = locator.note(userSpan(wait.span, wait.via), `${wait.side === "host" ? "The host" : side} ${wordsFor(wait)}`);
  return { ...note, side, on: awaitedBy(wait).map(sideName), pipe: wait.kind === "pipe" ? wait.pipe.name : undefined };
}

/** Three decimals are more than a chart shows, and keep the report small. */
function rounded(series: number[]): number[] {
  return series.map((value) => Math.round(value * 1000) / 1000);
}

function describeTimeline(design: Design, timeline: simulated.Timeline): Timeline {
  return {
    cyclesPerSlice: timeline.cyclesPerSlice,
    pipes: design.pipes.flatMap((pipe) => {
      const series = timeline.pipes.get(pipe);
      if (!series) return [];
      const { occupancy, writerStall, readerStall } = series;
      return { name: pipe.name, occupancy: rounded(occupancy), writerStall: rounded(writerStall), readerStall: rounded(readerStall) };
    }),
    kernels: design.kernels.flatMap((kernel) => {
      const series = timeline.kernels.get(kernel);
      if (!series) return [];
      return { name: kernel.name, running: rounded(series.running), starved: rounded(series.starved), blocked: rounded(series.blocked) };
    }),
  };
}

export function describeSimulation(design: Design, results: RunResults, locator: Locator): Simulation {
  const { run, advice } = results;
  const assumptions = run.assumptions.map(({ span, message, settled, cure }): Assumption => ({
    ...locator.note(span, message),
    ...(settled && { settled }),
    ...(cure && { cure }),
  }));
  return {
    outcome: run.outcome,
    cycles: run.cycles,
    inputs: run.inputs?.length ? run.inputs : undefined,
    arguments: results.options.programArguments.length > 0 ? results.options.programArguments : undefined,
    assumptions: distinctBy(assumptions, (note) => `${placeKey(note)} ${note.message}`),
    stopReason: run.stopReason,
    guessed: !design.complete || run.assumptions.some((assumption) => assumption.blocksVerdicts),
    bestCycles: advice?.bestCycles,
    adviceCapped: advice?.capped,
    unsizedPipes: advice?.unsettled.length ? advice.unsettled.map(({ name }) => name) : undefined,
    sizingNote: sizingNote(design, results),
    bottleneck: describeBottleneck(design, results, locator),
    waits: run.waits.length > 0 ? run.waits.map((wait) => describeWait(wait, locator)) : undefined,
    timeline: run.timeline && describeTimeline(design, run.timeline),
  };
}
