import type { Checkpoint } from "../base/cancellation";
import type { Design } from "../design/model";
import { Driver } from "./driver";
import { compile } from "./generate/compile";
import { identify } from "./generate/fingerprint";
import type { Identity, Simulator } from "./run";
import { sliceDesign } from "./slice/slice";

/** Slices and compiles a design. */
export function createSimulator(design: Design, checkpoint: Checkpoint): Simulator {
  const compilation = compile(sliceDesign(design, checkpoint), checkpoint);
  const { program } = compilation;
  let identity: Identity | undefined;
  return {
    get fingerprint() {
      return (identity ??= identify(compilation)).fingerprint;
    },
    get parts() {
      return (identity ??= identify(compilation)).parts;
    },
    run(options) {
      const driver = new Driver(program, options, false);
      const run = driver.run();
      // A program that only prints its usage and leaves says nothing about its pipes.
      const { guesses, runtime } = driver.machine;
      return guesses.checkFailed && runtime.kernels.size === 0 ? new Driver(program, options, true).run() : run;
    },
  };
}
