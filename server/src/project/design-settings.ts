// The settings that the command line, the editor and the project file all give, each checked in one place.
import { listed } from "../base/english";
import { BOARDS, type DesignSettings, DEVICES, type GivenPath } from "./model";

/** Who gave a setting. */
export interface Origin {
  /** Makes a path absolute. */
  resolve(given: string): string;
  fromUser: boolean;
}

interface Setting<Value> {
  /** Completes "must be ...". */
  expected: string;
  /** Undefined if the value is not valid. */
  read(value: unknown, origin: Origin): Value | undefined;
}

const SLOWEST_MHZ = 1;
const FASTEST_MHZ = 2000;

function pathOf(value: unknown, origin: Origin): string | undefined {
  return typeof value === "string" && value !== "" && !value.includes("\0") ? origin.resolve(value) : undefined;
}

function inputPathOf(value: unknown, origin: Origin): GivenPath | undefined {
  const path = pathOf(value, origin);
  return path === undefined ? undefined : { path, fromUser: origin.fromUser };
}

const FREQUENCY: Setting<number> = {
  expected: `a frequency in MHz from ${SLOWEST_MHZ} to ${FASTEST_MHZ}`,
  read(value) {
    const mhz = typeof value === "string" && /^\d+(\.\d+)?(MHz)?$/i.test(value) ? parseFloat(value) : value;
    return typeof mhz === "number" && mhz >= SLOWEST_MHZ && mhz <= FASTEST_MHZ ? mhz : undefined;
  },
};

const SETTINGS: { [Name in keyof Required<DesignSettings>]: Setting<NonNullable<DesignSettings[Name]>> } = {
  workingDirectory: { expected: "the path of a folder", read: inputPathOf },
  stdin: { expected: "the path of a file", read: inputPathOf },
  device: { expected: listed(DEVICES, "or"), read: (value) => DEVICES.find((device) => device === value) },
  board: {
    expected: listed([...BOARDS, "the path of a board_spec.xml"], "or"),
    read: (value, origin) => BOARDS.find((board) => board === value) ?? (/[./\\]/.test(String(value)) ? pathOf(value, origin) : undefined),
  },
  targetMhz: FREQUENCY,
  clock: FREQUENCY,
  vendorReport: { expected: "the path of a NAME.prj folder, or of its reports folder", read: pathOf },
  compilerVersion: {
    expected: 'a release as YEAR.N, such as "2025.0"',
    read: (value) => (typeof value === "string" ? /^(20[2-9]\d\.\d\d?)(?:\.\d+)?$/.exec(value)?.[1] : undefined),
  },
};

export type DesignSettingName = keyof DesignSettings;

export const DESIGN_SETTING_NAMES = Object.keys(SETTINGS) as DesignSettingName[];

/** The setting alone in an object; or, for a value that is not valid, what it must be. */
export function readDesignSetting(name: DesignSettingName, value: unknown, origin: Origin): DesignSettings | string {
  const read = SETTINGS[name].read(value, origin);
  return read === undefined ? SETTINGS[name].expected : { [name]: read };
}

export const MACRO_NAME = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
export const VARIABLE_NAME = /^[A-Za-z_][\w.+-]*$/;
