import type * as model from "../design/model";
import { userSpan } from "../design/sites";
import { RunProfile } from "../simulate/advice/constraints";
import type { KernelActivity } from "../simulate/run";
import { distinctBy, groupBy } from "../base/collections";
import { withHardware } from "./hardware";
import { countLaunchSites } from "./launches";
import { describeLoops } from "./loops";
import { describeMemories } from "./memories";
import { describePipes } from "./pipes";
import { type Locator, placeKey } from "./places";
import type { Design, Fence, Kernel, Place } from "./report";
import { shortNamesOf } from "./short-names";
import { describeSimulation, type RunResults } from "./simulation";

export type DesignIdentity = Pick<Design, "entry" | "name" | "target">;

type IdlePolls = NonNullable<Kernel["activity"]>["idlePolls"];

function idlePollsOf({ empty, full }: NonNullable<IdlePolls>, { cycles, starvedCycles, blockedCycles }: KernelActivity): IdlePolls {
  const scale = Math.min(1, Math.max(0, cycles - starvedCycles - blockedCycles) / (empty + full));
  return empty + full > 0 ? { empty: Math.floor(empty * scale), full: Math.floor(full * scale) } : undefined;
}

function describeKernels(design: model.Design, locator: Locator, results: RunResults | undefined): Kernel[] {
  const run = results?.run;
  const profile = results?.run.calls.some(({ failures }) => failures > 0)
    ? new RunProfile(design, results.run, results.options)
    : undefined;
  // A run that was cut short may not have reached a launch.
  const sites = run && run.outcome !== "inconclusive" ? undefined : countLaunchSites(design);
  const shortNames = shortNamesOf(design.kernels.map(({ name }) => name));
  return design.kernels.map((kernel) => {
    const { kind, span, bodySpan } = kernel.definition;
    const activity = run?.kernels.get(kernel);
    const siteCount = sites && (kind === "task" ? 1 : sites.get(kernel.definition));
    const place = locator.userPlace(span) ?? locator.place(bodySpan);
    return {
      name: kernel.name,
      shortName: shortNames.get(kernel.name),
      kind,
      launches: activity?.launches || (siteCount ?? 0),
      place,
      body: locator.userPlace(bodySpan) ?? place,
      parent: kernel.parent?.name,
      activity: activity && {
        cycles: activity.cycles,
        starvedCycles: activity.starvedCycles,
        blockedCycles: activity.blockedCycles,
        finished: activity.finished,
        idlePolls: profile && idlePollsOf(profile.idlePollsOf(kernel), activity),
      },
    };
  });
}

function describeFences(fences: model.FenceUse[], locator: Locator): Fence[] {
  const locate = (use: model.FenceUse): Place & { kernel: string } => ({
    ...locator.place(userSpan(use.fence.span, use.via ?? use.fence.via)),
    kernel: use.kernel.name,
  });
  const keyOf = (place: Place & { kernel: string }): string => `${place.kernel} ${placeKey(place)}`;
  return [...groupBy(fences, (use) => keyOf(locate(use))).values()].map((copies) => ({
    ...locate(copies[0]),
    order: copies[0].fence.order,
    scope: copies[0].fence.scope,
    publishes: [...new Set(copies.flatMap((use) => use.publishes))],
    acquires: [...new Set(copies.flatMap((use) => use.acquires))],
    pairsWith: distinctBy(copies.flatMap((use) => use.pairsWith).map(locate), keyOf),
  }));
}

/** What is left to say of a program whose analysis failed. */
export function emptyDesign({ entry, name, target }: DesignIdentity): Design {
  return { entry, name, target, kernels: [], pipes: [], memories: [], loops: [], fences: [], missingHeaders: [] };
}

export function describeDesign(identity: DesignIdentity, design: model.Design, locator: Locator, results?: RunResults): Design {
  const run = results?.run;
  const missing = design.problems.filter(({ kind }) => kind === "missing-header").map(({ span, message }) => locator.note(span, message));
  const stop = design.problems.find(({ stopsBuild }) => stopsBuild);
  const described: Design = {
    ...emptyDesign(identity),
    buildStop: stop && locator.note(stop.span, stop.message),
    kernels: describeKernels(design, locator, results),
    pipes: describePipes(design, locator, run, results?.advice?.pipes).map((pipe, index) => ({
      ...pipe,
      capacity: results?.options.capacities?.get(design.pipes[index]) ?? pipe.capacity,
    })),
    memories: describeMemories(design.memories, locator),
    loops: describeLoops(design, locator, run, results?.options.intervals),
    fences: describeFences(design.fences, locator),
    missingHeaders: distinctBy(missing, placeKey),
    simulation: results && describeSimulation(design, results, locator),
  };
  return withHardware(described, design, locator, run);
}
