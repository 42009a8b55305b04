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
}

/**
 * Builds of the same sources for the emulator, the simulator, a report and hardware are one design: this keeps the
 * one nearest to `wanted`. Builds of the same flavour that differ in their macros are designs of their own.
 */
export function chooseVariants<V extends Variant>(variants: readonly V[], wanted: Target): V[] {
  const order: Flavour[] = [wanted, "hardware", "report", "fpga", "simulator", "emulator", "other"];
  const described = variants.map((variant, index) => ({
    variant,
    index,
    rank: order.indexOf(variant.flavour),
    files: new Set(variant.units.map((unit) => unit.path)),
    macros: [...new Set(variant.units.flatMap((unit) => unit.defines.map((definition) => definition.replace(/=1$/, ""))))].sort().join(" "),
    folders: variant.units[0].includeDirectories.join(" "),
  }));
  type Described = (typeof described)[number];
  const holders = new Map<string, Described[]>();
  for (const each of described) {
    for (const file of each.files) {
      if (!holders.has(file)) holders.set(file, []);
      holders.get(file)?.push(each);
    }
  }
  const contains = (outer: Described, inner: Described): boolean => [...inner.files].every((file) => outer.files.has(file));
  const replaces = (better: Described, worse: Described): boolean => {
    if (better.variant.hasMain !== worse.variant.hasMain) return better.variant.hasMain && contains(better, worse);
    if (better.rank !== worse.rank) return better.rank < worse.rank && (contains(better, worse) || contains(worse, better));
    const isSame = better.macros === worse.macros && better.folders === worse.folders && better.files.size === worse.files.size;
    return better.index < worse.index && isSame && contains(better, worse);
  };
  return described
    .filter((each) => !holders.get(each.variant.units[0].path)?.some((other) => replaces(other, each)))
    .map(({ variant }) => variant);
}
