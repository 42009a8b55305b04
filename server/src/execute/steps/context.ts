// What the lowering of one procedure needs from that of the whole program.
import type { Expression, Routine, Variable } from "../../ir/code";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import type { Type } from "../../ir/types";
import type { Channel, Origin, Procedure, Storage } from "./model";
import type { Settings } from "./settings";

export interface LoweringContext {
  readonly settings: Settings;
  /** False drops what the program writes to files. */
  readonly keepsFileWrites: boolean;
  /** The handle of the queue that functions without a caller are given. */
  readonly entryQueue: Storage;
  newStorage(space: Storage["space"], type: Type): Storage;
  global(variable: Variable): Storage;
  text(value: string): Storage;
  /** Holds a table of numbers, or an array that a string fills. */
  table(value: Expression, type: Type): Storage;
  functionId(routine: Routine): number;
  channel(pipe: PipeDefinition): Channel | undefined;
  /** The copy of a routine for one call. */
  callee(routine: Routine, caller: Procedure | undefined, origin: Origin): Procedure;
  kernel(definition: KernelDefinition): Procedure | undefined;
}
