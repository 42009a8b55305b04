// Figures and names as every view words them.
import { withCommas } from "../base/english";
import { type Design, HOST, type Pipe, type Simulation } from "../report/report";

/** A stall below this share is not worth a mention. */
export const NOTABLE_SHARE = 0.05;

export function count(value: number): string {
  return withCommas(Math.round(value));
}

export function plural(value: number, noun: string, nouns: string = `${noun}s`): string {
  return `${count(value)} ${value === 1 ? noun : nouns}`;
}

/** Never rounds to all or nothing. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  if (share < 1 && share >= 0.995) return ">99%";
  return `${Math.round(share * 100)}%`;
}

export function decimal(value: number): string {
  return value >= 100 ? count(value) : String(Math.round(value * 10) / 10);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${[...text].slice(0, length - 1).join("")}…` : text;
}

/** Keeps a name from moving the cursor of a terminal, or from breaking a line. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, " ");
}

/** A pipe holds a word even at capacity 0. */
export function roomOf(pipe: Pipe): number {
  return Math.max(1, pipe.capacity);
}

/** A host pipe holds more than its capacity unless host buffering is `declared`. */
export function overflows(pipe: Pipe): boolean {
  return (pipe.traffic?.peakOccupancy ?? 0) > Math.max(roomOf(pipe), pipe.builtDepth ?? 0);
}

export function isHostPipe(pipe: Pipe): boolean {
  return pipe.kind === "host-to-kernel" || pipe.kind === "kernel-to-host";
}

/** Who writes and who reads. `name` dresses the name of a kernel. */
export function endsOf(pipe: Pipe, name: (kernel: string) => string = (kernel) => kernel): string {
  const outside = pipe.kind.startsWith("io-") ? "I/O" : isHostPipe(pipe) ? HOST : "?";
  const end = (sides: string[]): string => sides.map((side) => (side === HOST ? side : name(side))).join(", ") || outside;
  return `${end(pipe.writers)} → ${end(pipe.readers)}`;
}

export function hangs(simulation: Simulation | undefined): boolean {
  return simulation?.outcome === "deadlock" || simulation?.outcome === "livelock";
}

/** How the run ended, with no full stop. */
export function outcomeOf(simulation: Simulation): string {
  const cycles = plural(simulation.cycles, "cycle");
  if (simulation.outcome === "completed") return `ends after about ${cycles}`;
  if (simulation.outcome === "inconclusive") return `was simulated only for its first ${cycles}`;
  const how = simulation.outcome === "deadlock" ? "hangs" : "polls forever";
  return `${how} after about ${cycles}${simulation.guessed ? ", under the assumptions made" : ""}`;
}

/** The least capacity that serves, if it is more than the pipe has. */
export function advisedCapacity(pipe: Pipe): number | undefined {
  const advised = Math.max(pipe.advice?.fullThroughput ?? 0, pipe.advice?.deadlockFree ?? 0);
  return advised > roomOf(pipe) ? advised : undefined;
}

export function contentsOf(design: Design): string {
  return `${plural(design.kernels.length, "kernel")}, ${plural(design.pipes.length, "pipe")}`;
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.!?]$/.test(text) ? "" : "."}`;
}
