// Seeks what the compiler seeks: the smallest layout, within the attributes, in which every access has a port.
import { powerOfTwoAtLeast } from "../datapath/linear";
import type { Constraints } from "./constraints";
import { pressureOf, separatesAtCompileTime, wordsOf, type Banking, type Load, type Pressure, type Request } from "./ports";
import type { Demand, MemorySystem } from "./system";

/** A loop whose accesses may outnumber the ports. */
export interface Shortage {
  demand: Demand;
  load: Load;
  leastCycles: number;
  mostCycles: number;
}

export interface Layout extends Banking {
  doublePumped: boolean;
  ports: number;
  replicates: number;
  depth: number;
  blockType: "M20K" | "MLAB";
  blocks: number;
  busiest: Load;
  /** For each demand, what its banks may see. */
  bankLoads: Load[][];
  shortages: Shortage[];
  /** Which bank an access uses is known only at run time, so each needs a way to every bank. */
  crossed?: boolean;
}

/** The ways in which a block can be set up, as [words, bits]. */
const BLOCK_SHAPES = {
  M20K: [
    [512, 40],
    [1024, 20],
    [2048, 10],
  ],
  MLAB: [[32, 20]],
};
const DEEPEST_INFERRED_MLAB = 64;
const WIDEST_INFERRED_WORD = 512;
const MOST_INFERRED_BANKS = 1024;
const BANK_POSITIONS_TRIED = 4;

interface Ports {
  total: number;
  /** Half of them only read, and half only write. */
  dedicated: boolean;
}

/** A write takes a port of every replicate, a read a port of one. */
function replicatesFor({ reads, writes }: Load, { total, dedicated }: Ports, cycles: number): number {
  const slots = total * cycles;
  const forReads = dedicated ? slots / 2 : slots - writes;
  if (writes > (dedicated ? slots / 2 : slots)) return Infinity;
  return reads === 0 ? 1 : Math.ceil(reads / forReads);
}

function cyclesFor({ reads, writes }: Load, { total, dedicated }: Ports, replicates: number): number {
  const each = reads < 1 ? reads / replicates : Math.ceil(reads / replicates);
  return Math.ceil(dedicated ? (2 * Math.max(writes, each)) / total : (writes + each) / total);
}

function largest<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

/** The replicates that serve one demand if its iterations are so many cycles apart. */
export function replicatesAt(layout: Layout, { simpleDualPort = false }: Constraints, demand: number, cycles: number): number {
  return largest(layout.bankLoads[demand], (load) => replicatesFor(load, { total: layout.ports, dedicated: simpleDualPort }, cycles));
}

function busiestOf(loads: readonly Load[]): Load {
  return loads.reduce((most, load) => (load.reads + 2 * load.writes > most.reads + 2 * most.writes ? load : most), { reads: 0, writes: 0 });
}

function layOut(system: MemorySystem, constraints: Constraints, banking: Banking, pressures: Pressure[], doublePumped: boolean): Layout {
  const ports = { total: doublePumped ? 4 : 2, dedicated: constraints.simpleDualPort === true };
  // Loops that do not overlap share ports, so the most demanding one decides. Replicates cannot help too many writes.
  const wanted = pressures.map(({ possible }, at) => largest(possible, (load) => replicatesFor(load, ports, system.demands[at].budget)));
  // Where it is free to, the compiler leaves a port for a store of another loop, and so needs no arbiter.
  const bankLoads = pressures.map(({ possible }) =>
    possible.map(({ reads, writes }) => ({ reads, writes: writes || system.baseLoad.writes })),
  );
  const unshared = bankLoads.map((loads, at) => largest(loads, (load) => replicatesFor(load, ports, system.demands[at].budget)));
  const useful = largest(unshared, (count) => (count === Infinity ? 1 : count));
  const replicates = Math.max(1, Math.min(useful, constraints.maxReplicates ?? Infinity));
  const shortages = pressures.flatMap(({ possible, certain }, at): Shortage[] => {
    if (wanted[at] <= replicates || !system.demands[at].isInnermost) return [];
    const cycles = (load: Load): number => cyclesFor(load, ports, replicates);
    return [
      {
        demand: system.demands[at],
        load: busiestOf(possible),
        leastCycles: largest(certain, cycles),
        mostCycles: largest(possible, cycles),
      },
    ];
  });

  const words = Math.max(1, Math.ceil(system.bytes / banking.width / banking.banks));
  const depth = constraints.powerOfTwoDepth ? powerOfTwoAtLeast(words) : words;
  const allCopies = depth * system.privateCopies;
  const blockType = constraints.blockType ?? (allCopies <= DEEPEST_INFERRED_MLAB ? "MLAB" : "M20K");
  const wordBits = Math.ceil(8 * Math.min(banking.width, system.bytes || 1) * system.fill);
  const perReplicate = Math.min(...BLOCK_SHAPES[blockType].map(([deep, wide]) => Math.ceil(allCopies / deep) * Math.ceil(wordBits / wide)));
  // The reads of one loop and the writes of another are shown together, unless only sharing makes them fit.
  const loads = [system.baseLoad, ...pressures.flatMap(({ possible }) => possible)];
  const combined = { reads: largest(loads, (load) => load.reads), writes: largest(loads, (load) => load.writes) };
  const busiest = replicatesFor(combined, ports, 1) <= replicates ? combined : busiestOf(loads);
  const blocks = perReplicate * replicates * banking.banks;
  return { doublePumped, ports: ports.total, replicates, depth, blockType, blocks, busiest, bankLoads, shortages, ...banking };
}

/** The words that each loop uses, for one width. */
interface Wording {
  width: number;
  loops: Request[][];
}

/** Doubles the width while that lets neighbours move together. A width is skipped if the next one halves every loop's accesses. */
function widthsToTry(system: MemorySystem, constraints: Constraints): Wording[] {
  const first = constraints.width ?? system.naturalWidth;
  let current: Wording = { width: first, loops: system.demands.map(({ requests }) => wordsOf(requests, first)) };
  const tried = [current];
  const widest =
    constraints.width ?? Math.min(WIDEST_INFERRED_WORD, constraints.banks ? system.rowBytes / constraints.banks : system.bytes);
  for (let width = first * 2; width <= widest && current.loops.some((words) => words.length > 1); width *= 2) {
    const { loops } = current;
    current = { width, loops: loops.map((words) => wordsOf(words, width)) };
    if (current.loops.every((words, at) => words.length === loops[at].length)) continue;
    const halves = current.loops.every((words, at) => words.length <= Math.ceil(loops[at].length / 2));
    if (halves && (tried.length > 1 || constraints.banks === undefined)) tried.pop();
    tried.push(current);
  }
  return tried;
}

/** The lowest bit, and the start of each run of bits in which the words of one loop differ. */
function lowBitsToTry(loops: Request[][], width: number): number[] {
  let starts = 0;
  for (const words of loops) {
    let differing = 0;
    for (const { constant } of words) differing |= Math.floor(constant / width) ^ Math.floor(words[0].constant / width);
    starts |= differing & ~(differing << 1);
  }
  const bits = Array.from({ length: 30 }, (_, bit) => bit).filter((bit) => bit === 0 || starts & (1 << bit));
  return bits.slice(0, BANK_POSITIONS_TRIED);
}

function bankCountsToTry(loops: Request[][], wordCount: number): number[] {
  const most = Math.min(MOST_INFERRED_BANKS, powerOfTwoAtLeast(wordCount), powerOfTwoAtLeast(largest(loops, (words) => words.length)));
  return Array.from({ length: Math.log2(most) + 1 }, (_, bits) => 2 ** bits);
}

/** Lower is better. Double pumping costs fMAX, so on the faster devices it is used only against stalls. */
function rank(layout: Layout, { prefersDoublePumping }: Constraints): number[] {
  const cycles = largest(layout.shortages, (shortage) => shortage.mostCycles);
  const storedBytes = layout.replicates * layout.banks * layout.depth * layout.width;
  const [pumped, crossed] = [Number(layout.doublePumped), Number(layout.crossed)];
  return [
    cycles,
    ...(prefersDoublePumping ? [crossed, layout.replicates, pumped] : [pumped, crossed, layout.replicates]),
    layout.banks,
    layout.busiest.reads + layout.busiest.writes,
    storedBytes,
  ];
}

function isBetter(a: Layout, b: Layout, constraints: Constraints): boolean {
  const other = rank(b, constraints);
  return (
    (rank(a, constraints)
      .map((value, at) => value - other[at])
      .find((difference) => difference !== 0) ?? 0) < 0
  );
}

function* candidates(system: MemorySystem, constraints: Constraints): Generator<Layout> {
  const pumps = constraints.doublePumped === undefined ? [false, true] : [constraints.doublePumped];
  for (const { width, loops } of widthsToTry(system, constraints)) {
    const lowBits = constraints.lowBit === undefined ? lowBitsToTry(loops, width) : [constraints.lowBit];
    for (const banks of constraints.banks ? [constraints.banks] : bankCountsToTry(loops, system.bytes / width)) {
      let ideal = false;
      for (const lowBit of banks === 1 ? [0] : lowBits) {
        const banking = { width, banks, lowBit };
        const crossed = !constraints.banks && !loops.every((words) => separatesAtCompileTime(words, banking));
        const pressures = loops.map((words) => pressureOf(words, banking));
        for (const doublePumped of pumps) {
          const layout = { ...layOut(system, constraints, banking, pressures, doublePumped), crossed };
          ideal ||= !crossed && layout.shortages.length === 0 && layout.replicates === 1 && doublePumped === pumps[0];
          yield layout;
        }
      }
      if (ideal) break;
    }
  }
}

export function bestLayout(system: MemorySystem, constraints: Constraints): Layout {
  return [...candidates(system, constraints)].reduce((best, layout) => (isBetter(layout, best, constraints) ? layout : best));
}
