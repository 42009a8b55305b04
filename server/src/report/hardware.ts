// What the design is built for, its load-store units, and figures in the user's units.
import { distinctBy } from "../base/collections";
import { inLibrary } from "../base/span";
import type * as model from "../design/model";
import { bitsOf } from "../ir/layout";
import type { Run } from "../simulate/run";
import { type Locator, placeKey } from "./places";
import type { Design, LoadStoreUnit } from "./report";

function describeUnits(design: model.Design, locator: Locator): LoadStoreUnit[] {
  const units = design.kernels.flatMap((kernel) =>
    [design.kernelTimings.get(kernel), ...[...kernel.flat.loops.keys()].map((loop) => design.timings.get(loop))]
      .flatMap((timing) => timing?.loadStoreUnits ?? [])
      .filter(({ span }) => !inLibrary(span))
      .map(({ span, direction, style, modifiers, bits, latency, pattern, reported }) => ({
        ...locator.place(span),
        ...{ kernel: kernel.name, direction, style, modifiers, bits, latency, pattern, reported },
      })),
  );
  return distinctBy(units, (unit) => `${placeKey(unit)} ${unit.kernel} ${unit.direction} ${unit.bits}`);
}

/** `described` must list the pipes in the design's order. */
export function withHardware(described: Design, design: model.Design, locator: Locator, run: Run | undefined): Design {
  const { device, board, targetMHz, clockMHz, clockSource } = design.target;
  const seconds = run && run.cycles / (clockMHz * 1e6);
  const { vendorReport } = design;
  return {
    ...described,
    device: device.name,
    hardware: {
      device: device.title,
      board: board?.name,
      targetMHz,
      clockMHz,
      clockSource,
      vendorReport: vendorReport && { folder: vendorReport.folder, compiler: vendorReport.compiler },
    },
    loadStoreUnits: describeUnits(design, locator),
    pipes: described.pipes.map(({ traffic, ...pipe }, index) => {
      const bytes = Math.ceil(bitsOf(design.pipes[index].definition.payload) / 8);
      const bytesPerSecond = traffic && seconds ? Math.round((Math.max(traffic.reads, traffic.writes) * bytes) / seconds) : undefined;
      return {
        ...pipe,
        builtDepth: vendorReport?.builtDepths.get(design.pipes[index]),
        traffic: traffic && { ...traffic, bytesPerSecond },
      };
    }),
    simulation: described.simulation && { ...described.simulation, clockMHz, seconds },
  };
}
