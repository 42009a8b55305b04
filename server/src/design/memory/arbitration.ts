// Decides which shortages of ports are certain enough to report, and finds the attribute that would cure them.
import { distinctByPlace } from "../../base/span";
import { findAttribute } from "../datapath/attributes";
import type { Constraints } from "./constraints";
import { bestLayout, type Layout, type Shortage } from "./layout";
import type { Arbitration, Cure } from "./model";
import type { MemorySystem } from "./system";

const LARGEST_SUGGESTED_REGISTERS = 1024;

/**
 * The compiler may see through an index that PipeLens does not. So a shortage counts only if the addresses come
 * from data, or if the user has fixed the banks and no choice of addresses would fit their ports.
 */
function isCertain({ demand, leastCycles }: Shortage, constraints: Constraints): boolean {
  const fromData = demand.requests.some(({ terms }) => terms.some(({ signal }) => signal.opaque));
  return fromData || (constraints.banks !== undefined && leastCycles > demand.budget);
}

function findCure(system: MemorySystem, constraints: Constraints): Cure {
  const changes: [name: string, change: Constraints, attribute: (layout: Layout) => string | undefined][] = [
    ["max_replicates", { maxReplicates: undefined }, (layout) => `max_replicates(${layout.replicates})`],
    ["bank_bits", { lowBit: undefined }, (layout) => `bank_bits(${bankBitsOf(layout).join(", ")})`],
    ["numbanks", { banks: undefined }, (layout) => `numbanks(${layout.banks})`],
    ["bankwidth", { width: undefined }, (layout) => `bankwidth(${layout.width})`],
    ["simple_dual_port", { simpleDualPort: false }, () => undefined],
    ["singlepump", { doublePumped: true }, () => "doublepump"],
  ];
  for (const [name, change, attribute] of changes) {
    const replaces = findAttribute(system.attributes, name);
    if (!replaces || (name === "numbanks" && constraints.lowBit !== undefined)) continue;
    const layout = bestLayout(system, { ...constraints, ...change });
    if (layout.shortages.length === 0) return { cure: attribute(layout), replaces };
  }
  return system.attributes.length === 0 && system.bytes <= LARGEST_SUGGESTED_REGISTERS ? { cure: "fpga_register" } : {};
}

/** Highest first, as the vendor writes them. */
export function bankBitsOf({ banks, lowBit }: Layout): number[] {
  return Array.from({ length: Math.log2(banks) }, (_, bit) => lowBit + bit).reverse();
}

export function arbitrationOf(system: MemorySystem, constraints: Constraints, layout: Layout): Arbitration[] {
  if (system.members.some(({ storage }) => storage.escapes)) return [];
  const shortages = layout.shortages.filter((shortage) => isCertain(shortage, constraints));
  const cure = shortages.length > 0 ? findCure(system, constraints) : {};
  return shortages.flatMap(({ demand: { region, requests }, load, leastCycles }) => {
    const accesses = distinctByPlace(requests, ({ span }) => span).map(({ span }) => span);
    return region.loop ? [{ loop: region.loop, cycles: leastCycles, ...load, accesses, ...cure }] : [];
  });
}
