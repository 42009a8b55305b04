import { rangeOf, spanKey, startOf } from "../base/offsets";
import { inLibrary } from "../base/span";
import type { Design, Kernel } from "../design/model";
import type * as code from "../ir/code";
import type { Run } from "../simulate/run";
import { groupBy, maxBy, sumOf } from "../base/collections";
import type { Locator } from "./places";
import type { Loop, Place } from "./report";

const MOST_PATH_STEPS = 64;

/** One loop that the user wrote, in one kernel. Inlining and unrolling may have copied it. */
export interface SourceLoop {
  id: string;
  kernel: Kernel;
  copies: code.Loop[];
  usesPipes: boolean;
}

export function sourceLoopsOf(design: Design): SourceLoop[] {
  return design.kernels.flatMap((kernel) => {
    const { loops } = kernel.flat;
    const written = [...loops.keys()].filter((loop) => !inLibrary(loop.head) && design.timings.has(loop));
    // An id holds no line, so it outlives edits elsewhere.
    return [...groupBy(written, (loop) => spanKey(loop.head)).values()].map((copies, index) => ({
      id: `${kernel.name}#${index + 1}`,
      kernel,
      copies,
      usesPipes: copies.some((loop) => loops.get(loop)),
    }));
  });
}

function attributePlaceOf({ span }: code.Loop, locator: Locator): Place | undefined {
  const opening = locator.textOf(span.file).slice(startOf(span), startOf(span) + 6);
  return /^((for|while|do)\b|\[\[)/.test(opening) ? locator.userPlace({ ...rangeOf(span), end: startOf(span) }) : undefined;
}

/** `intervals` are those of a what-if run. */
export function describeLoops(design: Design, locator: Locator, run?: Run, intervals?: ReadonlyMap<code.Loop, number>): Loop[] {
  const iterations = new Map(run?.loops.map((activity) => [activity.loop, activity.iterations]));
  return sourceLoopsOf(design).map(({ id, kernel, copies, usesPipes }) => {
    const slowest = maxBy(copies, (loop) => design.timings.get(loop)!.ii);
    const { ii, expectedII, latency, path, reported, cause, reason, unroll } = design.timings.get(slowest)!;
    const tried = intervals?.get(slowest);
    const counts = copies.flatMap((loop) => iterations.get(loop) ?? []);
    const interval = slowest.attributes.find(({ name }) => name === "initiation_interval" || name === "ii");
    return {
      id,
      kernel: kernel.name,
      ...locator.place(slowest.head),
      ...(tried === undefined
        ? { ii, cause, reason, expectedII: expectedII === ii ? undefined : expectedII, criticalPath: path?.slice(0, MOST_PATH_STEPS) }
        : { ii: tried, cause: "assumed", reason: "set for this what-if run" }),
      unroll: Number.isFinite(unroll) ? unroll : undefined,
      iterations: counts.length > 0 ? sumOf(counts, (count) => count) : undefined,
      latency: Number.isFinite(unroll) ? latency : undefined,
      reported,
      usesPipes,
      intervalPlace: locator.userPlace(interval?.arguments.at(0)?.span),
      attributePlace: attributePlaceOf(slowest, locator),
    };
  });
}
