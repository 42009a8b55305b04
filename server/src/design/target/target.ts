// What a design is built for.
import type { Board } from "./boards";
import { DEVICES, type Device } from "./devices";

export interface Target {
  device: Device;
  /** Absent in the IP flow, where the design is a component with ports. */
  board?: Board;
  /** The build, the report or the user names a device and no board. */
  isKnownIpFlow?: boolean;
  /** The clock that the compiler schedules for. */
  targetMHz: number;
  /** The clock that the design runs at. */
  clockMHz: number;
  clockSource: "given" | "reported" | "target";
}

export const DEFAULT_TARGET: Target = {
  device: DEVICES.agilex7,
  targetMHz: DEVICES.agilex7.defaultMHz,
  clockMHz: DEVICES.agilex7.defaultMHz,
  clockSource: "target",
};

/** Equal for targets that give the same hardware. */
export function targetKey(target: Target): string {
  return JSON.stringify(target);
}
