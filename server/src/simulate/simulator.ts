import type { Checkpoint } from "../base/cancellation";
import type { Design } from "../design/model";
import { Driver } from "./driver";
import { compile } from "./generate/compile";
import type { Simulator } from "./run";
import { sliceDesign } from "./slice/slice";

/** Slices and compiles a design. */
export function createSimulator(design: Design, checkpoint: Checkpoint): Simulator {
  const { program } = compile(sliceDesign(design, checkpoint), checkpoint);
  return {
    run(options) {
      const driver = new Driver(program, options, false);
      const run = driver.run();
      // A program that only prints its usage and leaves says nothing about its pipes.
      const { guesses, runtime } = driver.machine;
      return guesses.checkFailed && runtime.kernels.size === 0 ? new Driver(program, options, true).run() : run;
    },
  };
}
