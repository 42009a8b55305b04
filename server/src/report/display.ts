// A design as the views show it. The report keeps whole names, and keeps stalls apart from polls.
import type { Design, Kernel } from "./report";
import { withShortNames } from "./short-names";

const displayed = new WeakMap<Design, Design>();

/** A kernel that polls in vain is waiting just as much as one that stalls. */
function withPollsAsWaits(kernel: Kernel): Kernel {
  const { activity } = kernel;
  if (!activity?.idlePolls) return kernel;
  const { idlePolls, starvedCycles, blockedCycles } = activity;
  return {
    ...kernel,
    activity: { ...activity, starvedCycles: starvedCycles + idlePolls.empty, blockedCycles: blockedCycles + idlePolls.full },
  };
}

export function forDisplay(design: Design): Design {
  if (!displayed.has(design)) {
    const named = withShortNames(design);
    displayed.set(design, { ...named, kernels: named.kernels.map(withPollsAsWaits) });
  }
  return displayed.get(design)!;
}
