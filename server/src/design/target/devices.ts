// The device families. docs/calibration.md gives the source of each figure.

export type DeviceName = "arria10" | "stratix10" | "agilex5" | "agilex7" | "cyclone5";

/** Latencies are in cycles at `defaultMHz`. */
export interface Device {
  name: DeviceName;
  title: string;
  /** The clock that the compiler schedules for without `-Xsclock`. */
  defaultMHz: number;
  /** A 32-bit add; other logic is a multiple of it. */
  add: number;
  multiply: number;
  divide: number;
  /** The latency of floating-point operations, as a share of that on Agilex 7. */
  floatScale: number;
  /** The stages that a loop has beside those of its operations. */
  loopControl: number;
  /** The compiler double-pumps a memory before it replicates it. */
  doublePumps: boolean;
  /** It gives a stream of loads a prefetching unit unasked. */
  prefetches: boolean;
  /** What the compiler schedules for a burst-coalesced load, and for a store that a load waits for, on the family's usual board. */
  burstLoad: number;
  burstStore: number;
}

const ARRIA_10: Device = {
  name: "arria10",
  title: "Arria 10",
  defaultMHz: 240,
  add: 0.89,
  multiply: 3,
  divide: 27,
  floatScale: 0.7,
  loopControl: 6,
  doublePumps: true,
  prefetches: true,
  burstLoad: 223,
  burstStore: 56,
};

const AGILEX_7: Device = {
  name: "agilex7",
  title: "Agilex 7",
  defaultMHz: 480,
  add: 1.16,
  multiply: 5,
  divide: 36,
  floatScale: 1,
  loopControl: 9,
  doublePumps: false,
  prefetches: false,
  burstLoad: 74,
  burstStore: 15,
};

export const DEVICES: Record<DeviceName, Device> = {
  arria10: ARRIA_10,
  stratix10: { ...AGILEX_7, name: "stratix10", title: "Stratix 10", add: 1.46, multiply: 7, burstLoad: 187, burstStore: 30 },
  agilex7: AGILEX_7,
  // No report for these two was seen: each has the figures of its nearest relative.
  agilex5: { ...AGILEX_7, name: "agilex5", title: "Agilex 5" },
  cyclone5: { ...ARRIA_10, name: "cyclone5", title: "Cyclone V", defaultMHz: 200, burstLoad: 74, burstStore: 15 },
};

const SPELLINGS: [DeviceName, RegExp][] = [
  ["agilex5", /agilex[ _-]?5|^a5[ed]/i],
  ["agilex7", /agilex|^ag[fim]|n6001|de10[_-]?agilex|ia-?[48][24]0/i],
  ["stratix10", /stratix[ _-]?10|s10|^1s[gxtmd]|d5005|520n/i],
  ["arria10", /arria[ _-]?10|a10|^10a[xst]/i],
  ["cyclone5", /cyclone[ _-]?(v|5)|^5c[egs]/i],
];

/** The family of a part number, a family's name or a board's name, as `-Xstarget` takes them. */
export function deviceNamed(text: string): Device | undefined {
  const name = SPELLINGS.find(([, spelling]) => spelling.test(text.trim()))?.[0];
  return name && DEVICES[name];
}
