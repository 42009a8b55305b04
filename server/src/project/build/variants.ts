import type { UnitFlags } from "../../preprocess/unit";
import type { Target } from "../model";
import { macroName } from "./command-line";
import type { BuildTarget } from "./model";

export const TARGET_MACROS: Record<Target, string> = { hardware: "FPGA_HARDWARE", emulator: "FPGA_EMULATOR", simulator: "FPGA_SIMULATOR" };

/** `report` stops before the hardware build; `fpga` is for an FPGA without saying how; `other` is for a CPU or a GPU, or says nothing. */
export type Flavour = Target | "report" | "fpga" | "other";

export function targetOfMacro(definition: string): Target | undefined {
  const name = macroName(definition);
  return (Object.keys(TARGET_MACROS) as Target[]).find((target) => TARGET_MACROS[target] === name);
}

/** The target that these definitions choose: the last one that is not set to 0. */
export function targetOfDefines(defines: readonly string[] = []): Target | undefined {
  return defines
    .filter((definition) => !definition.endsWith("=0"))
    .map(targetOfMacro)
    .findLast((target) => target !== undefined);
}

export function flavourOf({ name, units, options }: BuildTarget): Flavour {
  const text = options.join(" ");
  const isForFpga = /fintelfpga|-Xs|[-/]D\w*FPGA/.test(text);
  let target = targetOfDefines(units.flatMap((unit) => unit.defines));
  if (text.includes("-Xssimulation")) target ??= "simulator";
  if (text.includes("-Xshardware")) target ??= "hardware";
  if (isForFpga && /(?:^|[._-])emu/i.test(name)) target ??= "emulator";
  if (isForFpga && /(?:^|[._-])sim/i.test(name)) target ??= "simulator";
  if (target === "hardware" && /-fsycl-link(?!=image)/.test(text)) return "report";
  if ((target === "hardware" || (isForFpga && !target)) && /report|ip_export/.test(name)) return "report";
  return target ?? (isForFpga ? "fpga" : "other");
}

export interface Variant {
  name: string;
  /** The unit with `main` comes first. */
  units: UnitFlags[];
  hasMain: boolean;
  flavour: Flavour;
  /** No other variant of these sources goes through the hardware back end. */
  emulatorOnly?: boolean;
}

/**
 * Builds of the same sources for the emulator, the simulator, a report and hardware are one design: this keeps the
 * one nearest to `wanted`. Builds of the same flavour that differ in their macros are designs of their own.
 */
export function chooseVariants<V extends Variant>(variants: readonly V[], wanted: Target): V[] {
  const order: Flavour[] = [wanted, "hardware", "report", "fpga", "simulator", "emulator", "other"];
  const groups = new Map<string, Group<V>>();
  for (const variant of variants) {
    const files = variant.units.map((unit) => unit.path).sort();
    const rank = order.indexOf(variant.flavour);
    const key = JSON.stringify([files, rank, variant.hasMain]);
    const group = groups.get(key) ?? {
      files: new Set(files),
      first: variant.units[0].path,
      rank,
      hasMain: variant.hasMain,
      byFlags: new Map<string, V>(),
    };
    const macros = new Set(variant.units.flatMap((unit) => unit.defines.map((definition) => definition.replace(/=1$/, ""))));
    const flags = JSON.stringify([[...macros].sort(), variant.units[0].includeDirectories]);
    if (!group.byFlags.has(flags)) group.byFlags.set(flags, variant);
    groups.set(key, group);
  }
  const holders = new Map<string, Group<V>[]>();
  for (const group of groups.values()) {
    for (const file of group.files) {
      if (!holders.has(file)) holders.set(file, []);
      holders.get(file)?.push(group);
    }
  }
  const kept = [...groups.values()].filter((group) => !holders.get(group.first)?.some((other) => replaces(other, group)));
  const isHardware = ({ rank }: Group<V>): boolean => order[rank] !== "emulator" && order[rank] !== "other";
  return kept.flatMap((group) => {
    const emulatorOnly =
      order[group.rank] === "emulator" && !holders.get(group.first)?.some((other) => isHardware(other) && areAlike(other, group));
    return [...group.byFlags.values()].map((variant) => (emulatorOnly ? { ...variant, emulatorOnly } : variant));
  });
}

/** Variants of one flavour with the same sources. */
interface Group<V> {
  files: Set<string>;
  first: string;
  rank: number;
  hasMain: boolean;
  byFlags: Map<string, V>;
}

function contains<V>(outer: Group<V>, inner: Group<V>): boolean {
  return [...inner.files].every((file) => outer.files.has(file));
}

/** One flavour may have a source that another lacks, such as the emulator's model of a hardware library. */
function areAlike<V>(a: Group<V>, b: Group<V>): boolean {
  return contains(a, b) || contains(b, a);
}

function replaces<V>(better: Group<V>, worse: Group<V>): boolean {
  if (better.hasMain !== worse.hasMain) return better.hasMain && contains(better, worse);
  return better.rank < worse.rank && areAlike(better, worse);
}
