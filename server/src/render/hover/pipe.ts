import { type Call, type Design, HOST, type Pipe, type Simulation } from "../../report/report";
import {
  advisedCapacity,
  count,
  decimal,
  endsOf,
  hangs,
  NOTABLE_SHARE,
  outcomeOf,
  overflows,
  percent,
  plural,
  roomOf,
  sentence,
} from "../format";
import { wholeNames } from "./kernel";
import { runTimeOf, throughput } from "../units";
import { code, instanceTable, list, paragraphs, prose } from "./markdown";

/** A pipe, and the call of it that is hovered, if any. */
export interface PipeInstance {
  pipe: Pipe;
  call?: Call;
}

const BARS = "▁▂▃▄▅▆▇█";
const MOST_BARS = 24;
const MOST_ASSUMPTIONS = 4;

const KINDS: Record<Pipe["kind"], string> = {
  kernel: "pipe",
  "host-to-kernel": "host pipe",
  "kernel-to-host": "host pipe",
  "io-in": "I/O pipe",
  "io-out": "I/O pipe",
};

/** How badly it fares, to choose among the instances of a template. A full pipe counts for more than an empty one. */
export function troubleOf({ pipe, call }: PipeInstance): number {
  if (call) return call.stall ?? call.failures ?? 0;
  const { writerStall = 0, readerStall = 0 } = pipe.traffic ?? {};
  return writerStall >= NOTABLE_SHARE ? 1 + writerStall : Math.max(writerStall, readerStall);
}

function sparkline(histogram: number[]): string {
  const binsPerBar = Math.ceil(histogram.length / MOST_BARS);
  const shares = new Array<number>(Math.ceil(histogram.length / binsPerBar)).fill(0);
  histogram.forEach((share, bin) => (shares[Math.floor(bin / binsPerBar)] += share));
  const highest = Math.max(...shares) || 1;
  return shares.map((share) => BARS[Math.round((share / highest) * (BARS.length - 1))]).join("");
}

function trafficLines(pipe: Pipe, traffic: NonNullable<Pipe["traffic"]>): string[] {
  const { writes, reads, meanOccupancy, peakOccupancy } = traffic;
  const top = count(Math.max(roomOf(pipe), peakOccupancy));
  const histogram = traffic.histogram.length > 1 ? ` · ${code(`0 ${sparkline(traffic.histogram)} ${top}`)}` : "";
  const room = overflows(pipe) ? " (the host buffers without bound)" : ` of ${count(roomOf(pipe))}`;
  return [
    `Words: ${count(writes)} written, ${count(reads)} read${traffic.bytesPerSecond ? ` · ${throughput(traffic.bytesPerSecond)}` : ""}`,
    `Occupancy: mean ${decimal(meanOccupancy)}, peak ${count(peakOccupancy)}${room}${histogram}`,
  ];
}

function stallLine({ traffic }: Pipe): string | undefined {
  return traffic && `Writer stalls ${percent(traffic.writerStall)} (full) · reader stalls ${percent(traffic.readerStall)} (empty)`;
}

function callLine({ side, direction, words, stall, failures }: Call): string | undefined {
  if (words === undefined) return undefined;
  const delay = failures === undefined ? `stalls ${percent(stall ?? 0)} of the time` : `fails ${percent(failures)} of its tries`;
  return `This ${direction}, ${side === HOST ? "on the host" : `in ${code(side)}`}: ${plural(words, "word")}, ${delay}`;
}

function adviceLine(pipe: Pipe): string | undefined {
  const { deadlockFree, fullThroughput } = pipe.advice ?? {};
  const sized = (capacity: number): string => `${count(capacity)}${pipe.bits > 0 ? ` (${plural(capacity * pipe.bits, "bit")})` : ""}`;
  if (advisedCapacity(pipe) !== undefined) {
    const toEnd = deadlockFree !== undefined && deadlockFree > roomOf(pipe) && `${sized(deadlockFree)} to avoid the hang`;
    const forSpeed = fullThroughput !== undefined && `${sized(fullThroughput)} for full throughput`;
    return `**Advised capacity:** ${[toEnd, forSpeed].filter(Boolean).join(", ")}.`;
  }
  if (pipe.advice?.guessed) return "**Advised capacity:** none smaller, since its traffic rests on a guess.";
  if (fullThroughput === undefined) return undefined;
  return `**Advised capacity:** ${sized(fullThroughput)} gives full throughput; more room would not help.`;
}

function runParagraphs(pipe: Pipe, simulation: Simulation, time: string | undefined): string {
  const { waits = [], bottleneck, assumptions, stopReason } = simulation;
  const unlisted = assumptions.length - MOST_ASSUMPTIONS;
  const hang = hangs(simulation) ? "Hang" : "Possible hang";
  return paragraphs(
    ...waits.filter((wait) => wait.pipe === pipe.name).map((wait) => `**${hang}:** ${prose(sentence(wait.message))}`),
    bottleneck && !hangs(simulation) && `**Bottleneck:** ${prose(bottleneck.message)}`,
    adviceLine(pipe),
    simulation.unsizedPipes?.includes(pipe.name) && "The search for capacities reached its work cap before it had sized this pipe.",
    assumptions.length > 0 && "**Assumptions:**",
    list([...assumptions.slice(0, MOST_ASSUMPTIONS).map(({ message }) => prose(message)), unlisted > 0 && `and ${unlisted} more`]),
    `The design ${outcomeOf(simulation)}. ${time ? `${prose(time)} ` : ""}${stopReason ? `${prose(sentence(stopReason))} ` : ""}Cycles and stalls are estimates.`,
  );
}

function instancesParagraph(instances: PipeInstance[]): string {
  const simulated = instances.some(({ pipe }) => pipe.traffic);
  const rows = instances.map(({ pipe, call }) => {
    const { writes = 0, meanOccupancy = 0, writerStall = 0, readerStall = 0 } = pipe.traffic ?? {};
    const figures = [count(call?.words ?? writes), decimal(meanOccupancy), percent(writerStall), percent(readerStall)];
    return [code(pipe.name), endsOf(pipe, code), ...(simulated ? figures : [])];
  });
  return paragraphs(
    `**${count(instances.length)} instances**${simulated ? ", the worst first:" : ":"}`,
    instanceTable(["Pipe", "Ends", ...(simulated ? ["Words", "Mean", "Writer stalls", "Reader stalls"] : [])], rows),
  );
}

/** `status` says what is still being worked out, or why there are no figures. */
export function pipeHover(design: Design, instances: PipeInstance[], status: string | undefined): string {
  const worstFirst = instances.toSorted((a, b) => troubleOf(b) - troubleOf(a) || (b.call?.words ?? 0) - (a.call?.words ?? 0));
  const { pipe, call } = worstFirst[0];
  const width = pipe.bits > 0 ? ` (${plural(pipe.bits, "bit")})` : "";
  return paragraphs(
    `**${code(pipe.name)}** · ${KINDS[pipe.kind]} · ${endsOf(pipe, code)}`,
    list([
      `Payload: ${code(pipe.dataType)}${width}, capacity ${count(pipe.capacity)}${pipe.builtDepth === undefined ? "" : `, built ${count(pipe.builtDepth)} deep (reported)`}`,
      ...(pipe.traffic ? trafficLines(pipe, pipe.traffic) : []),
      // Shares of a run that never ends mean nothing.
      ...(hangs(design.simulation) ? [] : [stallLine(pipe), call && callLine(call)]),
    ]),
    instances.length > 1 && instancesParagraph(worstFirst),
    design.simulation && runParagraphs(pipe, design.simulation, runTimeOf(design)),
    wholeNames(design.kernels, [...pipe.writers, ...pipe.readers]),
    status && `*${prose(status)}*`,
  );
}
