import type { Problem } from "../../base/problem";
import type { UnitFlags } from "../../preprocess/unit";
import type { BuildProblem } from "./skips";

/** Something that a build file compiles, with the units of the libraries that it links. */
export interface BuildTarget {
  name: string;
  units: UnitFlags[];
  /** Compile and link options, which tell what kind of FPGA build this is. */
  options: string[];
  /** False where the build file does not say what these units are linked with. */
  linked: boolean;
  problems?: BuildProblem[];
}

export interface Build {
  kind: "database" | "cmake" | "make";
  file: string;
  targets: BuildTarget[];
  problems: Problem[];
  /** The variables that it reads where it has not set them, which the user can therefore give. */
  openVariables?: ReadonlySet<string>;
  /** The texts of the headers that it would write, by path. */
  generatedFiles?: ReadonlyMap<string, string>;
}

/** As given on the command line of CMake or Make. */
export type BuildVariables = Readonly<Record<string, string>>;

export function readsAny(build: Build, variables: BuildVariables): boolean {
  return Object.keys(variables).some((name) => build.openVariables?.has(name));
}
