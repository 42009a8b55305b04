import type { Design } from "../design/model";
import { userSpan } from "../design/sites";
import type { Advice, Bottleneck, HangVerdict } from "../simulate/advice/model";
import type * as simulated from "../simulate/run";
import { distinctBy } from "./collections";
import { sideName } from "./pipes";
import { type Locator, placeKey } from "./places";
import type { Simulation, Timeline } from "./report";

/** All that is known of one run. */
export interface RunResults {
  run: simulated.Run;
  options: simulated.RunOptions;
  hang?: HangVerdict;
  advice?: Advice;
  bottleneck?: Bottleneck;
}

type DescribedWait = NonNullable<Simulation["waits"]>[number];

const WAIT_REASONS: Record<Exclude<simulated.Wait["kind"], "pipe">, string> = {
  event: "waits for the end of",
  queue: "waits for the queue, which still runs",
  "buffer-destructor": "waits in a buffer's destructor for",
  "host-accessor": "waits in a host accessor for",
  task: "waits for the task",
  "depends-on": "cannot start, since it depends on",
  "in-order-queue": "cannot start, since the in-order queue still runs",
  "accessor-conflict": "cannot start, since it shares a buffer with",
  "earlier-launch": "cannot start before the end of an earlier launch of",
};

function describeWait(wait: simulated.Wait, locator: Locator): DescribedWait {
  const side = sideName(wait.side);
  const subject = wait.side === "host" ? "The host" : side;
  const at = userSpan(wait.span, wait.via);
  if (wait.kind !== "pipe") {
    const on = wait.on.map(sideName);
    return { ...locator.note(at, `${subject} ${WAIT_REASONS[wait.kind]} ${on.join(", ") || "earlier work"}`), side, on };
  }
  const { pipe, direction, polling } = wait;
  const message = `${subject} ${polling ? "keeps trying" : "waits"} to ${direction} ${pipe.name}, which is ${direction === "read" ? "empty" : "full"}`;
  return { ...locator.note(at, message), side, on: (direction === "read" ? pipe.writers : pipe.readers).map(sideName), pipe: pipe.name };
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

export function describeSimulation(design: Design, { run, advice, bottleneck }: RunResults, locator: Locator): Simulation {
  const hangs = run.outcome === "deadlock" || run.outcome === "livelock";
  const assumptions = run.assumptions.map(({ span, message }) => locator.note(span, message));
  return {
    outcome: run.outcome,
    cycles: run.cycles,
    assumptions: distinctBy(assumptions, (note) => `${placeKey(note)} ${note.message}`),
    stopReason: run.stopReason,
    guessed: !design.complete || run.assumptions.some((assumption) => assumption.blocksVerdicts),
    bestCycles: advice?.bestCycles,
    adviceCapped: advice?.capped,
    bottleneck: bottleneck && { ...locator.note(bottleneck.span, bottleneck.message), side: sideName(bottleneck.side) },
    waits: hangs ? run.waits.map((wait) => describeWait(wait, locator)) : undefined,
    timeline: run.timeline && describeTimeline(design, run.timeline),
  };
}
