// Times and throughputs, and the hardware that they assume.
import type { Design, Hardware } from "../report/report";
import { count } from "./format";

const CLOCK_SOURCES: Record<Hardware["clockSource"], string> = {
  given: "as given",
  reported: "the fitted clock in the vendor's report",
  target: "the target clock, not a measured one",
};

function threeDigits(value: number): string {
  return value >= 100 ? count(value) : String(Number(value.toPrecision(3)));
}

export function duration(seconds: number): string {
  if (seconds >= 1) return `${threeDigits(seconds)} s`;
  if (seconds < 1e-7) return `${threeDigits(seconds * 1e9)} ns`;
  return seconds >= 0.01 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds * 1e6)} µs`;
}

export function throughput(bytesPerSecond: number): string {
  return `${threeDigits(bytesPerSecond / 1e6)} MB/s`;
}

export function megahertz(value: number): string {
  return `${threeDigits(value)} MHz`;
}

/** Absent in a report that names no clock. */
export function timeOf(cycles: number, { hardware }: Design): string | undefined {
  return hardware && duration(cycles / (hardware.clockMHz * 1e6));
}

export function clockOf({ clockMHz, clockSource }: Hardware): string {
  return `${megahertz(clockMHz)} (${CLOCK_SOURCES[clockSource]})`;
}

export function platformOf({ device, board }: Hardware): string {
  return board ? `${device} (${board})` : device;
}

/** A sentence on how long the run takes; absent for one that hangs. */
export function runTimeOf({ simulation, hardware }: Design): string | undefined {
  if (!hardware || simulation?.seconds === undefined || simulation.outcome === "deadlock" || simulation.outcome === "livelock")
    return undefined;
  return `The run takes ${duration(simulation.seconds)} on ${platformOf(hardware)} at ${clockOf(hardware)}.`;
}
