// The boards, with their global memory. docs/calibration.md gives the source of each figure.
import type { DeviceName } from "./devices";

export interface Board {
  name: string;
  device?: DeviceName;
  /** Of all channels together. */
  peakMBps: number;
  /** What the compiler schedules for a burst-coalesced load and a store that it waits for; absent where the device's figures hold. */
  burstLoad?: number;
  burstStore?: number;
  /** What a load and then a store to one word took on the board, where that was measured. */
  readModifyWriteNanoseconds?: number;
  /** From the start of a kernel's command to its first cycle. */
  launchMicroseconds: number;
}

/** Half of the one round trip that is published. */
export const LAUNCH_MICROSECONDS = 6;

export const BOARDS: Board[] = [
  { name: "pac-a10", device: "arria10", peakMBps: 34_133, readModifyWriteNanoseconds: 360, launchMicroseconds: LAUNCH_MICROSECONDS },
  { name: "pac-d5005", device: "stratix10", peakMBps: 76_800, launchMicroseconds: LAUNCH_MICROSECONDS },
  {
    name: "n6001",
    device: "agilex7",
    peakMBps: 38_400,
    burstLoad: 815,
    burstStore: 38,
    readModifyWriteNanoseconds: 710,
    launchMicroseconds: LAUNCH_MICROSECONDS,
  },
];

const SPELLINGS = [/pac[_-]a10/i, /pac[_-]s10|d5005/i, /n6001/i];

/** By its name here, or as `-Xsboard` spells it. */
export function boardNamed(text: string): Board | undefined {
  return BOARDS.find((_, at) => SPELLINGS[at].test(text));
}
