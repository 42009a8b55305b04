import path from "node:path";
import type { UnitFlags } from "../preprocess/unit";
import { macroName } from "./build/command-line";
import { TARGET_MACROS, targetOfDefines, targetOfMacro } from "./build/variants";
import type { BuildOptions, Target } from "./model";

/** The target that the user asks for, if any. `layers` has the weakest first. */
export function requestedTarget(layers: readonly BuildOptions[]): Target | undefined {
  return layers.map((layer) => targetOfDefines(layer.defines) ?? layer.target).findLast((target) => target !== undefined);
}

/** A unit's flags with the user's laid over them, and the macro of exactly one target. */
export function applyOptions(unit: UnitFlags, layers: readonly BuildOptions[], target: Target): UnitFlags {
  const folders = layers
    .toReversed()
    .flatMap((layer) => layer.includePaths ?? [])
    .map((folder) => path.resolve(folder));
  const survives = (definition: string, laterLayers: readonly BuildOptions[]): boolean =>
    !laterLayers.some((layer) => layer.undefines?.includes(macroName(definition)));
  const discovered = unit.defines.filter((definition) => (targetOfMacro(definition) ?? target) === target && survives(definition, layers));
  const given = layers.flatMap(
    (layer, index) => layer.defines?.filter((definition) => survives(definition, layers.slice(index + 1))) ?? [],
  );
  const defines = [...discovered, ...given.filter((definition) => (targetOfDefines([definition]) ?? target) === target)];
  // `-DFPGA_EMULATOR=0` too replaces the default.
  const namesTarget = given.some((definition) => targetOfMacro(definition) !== undefined) && requestedTarget(layers) === undefined;
  if (
    !namesTarget &&
    survives(TARGET_MACROS[target], layers) &&
    !defines.some((definition) => macroName(definition) === TARGET_MACROS[target])
  )
    defines.unshift(`${TARGET_MACROS[target]}=1`);
  return { ...unit, includeDirectories: [...new Set([...folders, ...unit.includeDirectories])], defines };
}
