import type { Problem } from "../../base/problem";
import type { UnitFlags } from "../../preprocess/unit";

/** Something that a build file compiles, with the units of the libraries that it links. */
export interface BuildTarget {
  name: string;
  units: UnitFlags[];
  /** Compile and link options, which tell what kind of FPGA build this is. */
  options: string[];
  /** False where the build file does not say what these units are linked with. */
  linked: boolean;
  problems?: Problem[];
}

export interface Build {
  kind: "database" | "cmake" | "make";
  file: string;
  targets: BuildTarget[];
  problems: Problem[];
}
