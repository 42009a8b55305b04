// The tables of the text output: one of kernels with their loops, and one of pipes.
import { groupBy } from "../base/collections";
import type { Design, Kernel, Loop, Pipe } from "../report/report";
import { displayWidth } from "./excerpt";
import { advisedCapacity, count, decimal, endsOf, hangs, percent, printable } from "./format";
import { throughput, timeOf } from "./units";

interface Column<Row> {
  title: string;
  numeric: boolean;
  /** A column with no value in any row is left out. */
  value(row: Row): string | undefined;
}

function table<Row>(rows: Row[], all: Column<Row>[]): string[] {
  const columns = all.flatMap(({ title, numeric, value }) => {
    const values = rows.map(value);
    if (values.every((cell) => cell === undefined)) return [];
    const cells = [title, ...values.map((cell) => printable(cell ?? ""))];
    const width = cells.reduce((widest, cell) => Math.max(widest, displayWidth(cell)), 0);
    const pad = (cell: string): string => " ".repeat(width - displayWidth(cell));
    return [cells.map((cell) => (numeric ? pad(cell) + cell : cell + pad(cell)))];
  });
  return columns[0]?.map((_, row) => `  ${columns.map((cells) => cells[row]).join("  ")}`.trimEnd()) ?? [];
}

function adviceOf(pipe: Pipe): string | undefined {
  const advised = advisedCapacity(pipe);
  if (advised === undefined) return undefined;
  const { deadlockFree = 0 } = pipe.advice!;
  if (deadlockFree === advised) return `${count(advised)} to end`;
  return `${deadlockFree > Math.max(1, pipe.capacity) ? `${count(deadlockFree)} to end, ` : ""}${count(advised)} for full speed`;
}

function wordsOf({ traffic }: Pipe): string | undefined {
  return traffic && (traffic.writes === traffic.reads ? count(traffic.writes) : `${count(traffic.writes)} in, ${count(traffic.reads)} out`);
}

const PIPE_COLUMNS: Column<Pipe>[] = [
  { title: "Pipe", numeric: false, value: (pipe) => pipe.name },
  { title: "Ends", numeric: false, value: (pipe) => endsOf(pipe) },
  { title: "Type", numeric: false, value: (pipe) => pipe.dataType },
  { title: "Capacity", numeric: true, value: (pipe) => count(pipe.capacity) },
  { title: "Words", numeric: true, value: wordsOf },
  {
    title: "Throughput",
    numeric: true,
    value: ({ traffic }) => (traffic?.bytesPerSecond ? throughput(traffic.bytesPerSecond) : undefined),
  },
  { title: "Mean", numeric: true, value: ({ traffic }) => traffic && decimal(traffic.meanOccupancy) },
  { title: "Peak", numeric: true, value: ({ traffic }) => traffic && count(traffic.peakOccupancy) },
  { title: "Writer stalls", numeric: true, value: ({ traffic }) => traffic && percent(traffic.writerStall) },
  { title: "Reader stalls", numeric: true, value: ({ traffic }) => traffic && percent(traffic.readerStall) },
  { title: "Advised capacity", numeric: false, value: adviceOf },
];

export function pipeTable({ pipes }: Design): string[] {
  return table(pipes, PIPE_COLUMNS);
}

type KernelRow = { kernel: Kernel; loop?: undefined } | { kernel?: undefined; loop: Loop };

/** Loops at II 1 beyond this many in a kernel are left to the JSON report. */
const MOST_PLAIN_LOOPS = 4;

/** Every slow loop, and the longest of the others, in the order of the code. */
function notableLoops(loops: Loop[]): Loop[] {
  const rolled = loops.filter(({ unroll }) => unroll !== undefined);
  const plain = rolled.filter(({ ii, expectedII = ii }) => Math.max(ii, expectedII) <= 1);
  const dropped = new Set(plain.sort((a, b) => (b.iterations ?? 0) - (a.iterations ?? 0)).slice(MOST_PLAIN_LOOPS));
  return rolled.filter((loop) => !dropped.has(loop));
}

function intervalOf({ ii, expectedII = ii, reported }: Loop): string {
  const remarks = [reported && "reported", decimal(expectedII) !== decimal(ii) && `runs at ${decimal(expectedII)}`].filter(Boolean);
  return remarks.length > 0 ? `${count(ii)} (${remarks.join(", ")})` : count(ii);
}

/** What its own iterations take, without stalls and inner loops. */
function cyclesOf({ iterations, unroll = 1, ii, expectedII = ii }: Loop): string | undefined {
  return iterations === undefined ? undefined : count((iterations / unroll) * expectedII);
}

export function kernelTable(design: Design): string[] {
  const loops = groupBy(design.loops, ({ kernel }) => kernel);
  const rows = design.kernels.flatMap((kernel): KernelRow[] => [
    { kernel },
    ...notableLoops(loops.get(kernel.name) ?? []).map((loop) => ({ loop })),
  ]);
  const stall =
    (cycles: "starvedCycles" | "blockedCycles") =>
    ({ kernel }: KernelRow): string | undefined => {
      // Shares of a run that never ends mean nothing.
      if (!kernel?.activity?.cycles || design.pipes.length === 0 || hangs(design.simulation)) return undefined;
      return percent(kernel.activity[cycles] / kernel.activity.cycles);
    };
  const fileOf = (loop: Loop): string => loop.file.split(/[\\/]/).at(-1)!;
  return table(rows, [
    { title: "Kernel and loops", numeric: false, value: ({ kernel, loop }) => (kernel ? kernel.name : `  ${fileOf(loop)}:${loop.line}`) },
    {
      title: "Cycles",
      numeric: true,
      value: ({ kernel, loop }) => (loop ? cyclesOf(loop) : kernel.activity && count(kernel.activity.cycles)),
    },
    {
      title: "Time",
      numeric: true,
      value: ({ kernel }) => (kernel?.activity && !hangs(design.simulation) ? timeOf(kernel.activity.cycles, design) : undefined),
    },
    { title: "Starved", numeric: true, value: stall("starvedCycles") },
    { title: "Blocked", numeric: true, value: stall("blockedCycles") },
    { title: "Iterations", numeric: true, value: ({ loop }) => (loop?.iterations === undefined ? undefined : count(loop.iterations)) },
    { title: "Unrolled", numeric: true, value: ({ loop }) => (loop && loop.unroll! > 1 ? `${count(loop.unroll!)}×` : undefined) },
    { title: "II", numeric: true, value: ({ loop }) => loop && intervalOf(loop) },
    { title: "Reason", numeric: false, value: ({ loop }) => (loop && loop.cause !== "none" ? loop.reason : undefined) },
  ]);
}
