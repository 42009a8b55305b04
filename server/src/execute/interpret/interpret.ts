// The reference for what a program computes. It is slow and untimed, and guesses nothing: an unknown that matters ends the run.
import type { PipeDefinition, Program } from "../../ir/program";
import { pointerTo, VOID } from "../../ir/types";
import { Outside } from "../outside/outside";
import { Evaluator } from "./evaluator";
import { Memory } from "./memory";
import { type Ending, type Interpretation, type Running, Stop, type RunValue } from "./model";
import { Scheduler } from "./scheduler";
import { Executor } from "./statements";

export interface InterpreterOptions {
  /** Without the program's name. */
  arguments?: string[];
  outside?: Outside;
  /** Without it, a pipe holds any number of words. */
  capacityOf?(pipe: PipeDefinition): number;
  mostSteps?: number;
  /** The byte in memory that was never written, and in the word of a failed read. Without it, those are unknown. */
  garbage?: number;
}

/** Kernels that never end get this much work after `main` has returned. */
const STEPS_AFTER_MAIN = 1_000_000;
const POINTER_BYTES = 8;

/** `argc` and `argv`. */
function commandLine(evaluator: Evaluator, words: string[]): RunValue[] {
  const addresses = words.map((word) => evaluator.stringAddress(Buffer.from(word).toString("latin1")));
  const argv = evaluator.memory.allocate(POINTER_BYTES * (words.length + 1));
  [...addresses, 0n].forEach((address, index) => evaluator.memory.store(argv + POINTER_BYTES * index, pointerTo(VOID), address));
  return [BigInt(words.length), BigInt(argv)];
}

export function interpret(program: Program, options: InterpreterOptions = {}): Interpretation {
  const { outside = new Outside(), capacityOf = () => Infinity, mostSteps = 50_000_000 } = options;
  const evaluator = new Evaluator(new Memory(options.garbage));
  const scheduler = new Scheduler();
  const executor = new Executor(evaluator, scheduler, outside, capacityOf, mostSteps);
  let returned: Ending | undefined;

  function* host(): Running {
    yield* executor.call(program.startup, []);
    const status = program.main && (yield* executor.call(program.main, commandLine(evaluator, ["program", ...(options.arguments ?? [])])));
    returned = { kind: "returned", status: typeof status === "object" ? undefined : Number(status ?? 0) };
    executor.lastStep = Math.min(mostSteps, executor.steps + STEPS_AFTER_MAIN);
  }

  function run(): Ending {
    try {
      while (scheduler.round());
      return returned ?? { kind: "stuck" };
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
      return returned && error.ending.kind === "limit" ? returned : error.ending;
    }
  }

  scheduler.start("host", host());
  const ending = run();
  const waits = [...scheduler.processes].flatMap(({ name, wait }) => (wait && !wait.isOver() ? [`${name} waits for ${wait.what}`] : []));
  return { ending, pipes: executor.pipes, launches: scheduler.launches, waits, steps: executor.steps };
}
