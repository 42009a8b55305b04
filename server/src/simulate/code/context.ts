// What the lowering of one procedure needs from that of the whole program.
import type { Routine, Variable } from "../../ir/code";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import type { Type } from "../../ir/types";
import type { Channel, Origin, Procedure, Storage } from "./model";
import type { Settings } from "./settings";
import type { WideIntegers } from "./wide-integers";

export interface LoweringContext {
  readonly settings: Settings;
  readonly integers: WideIntegers;
  newStorage(space: Storage["space"], type: Type): Storage;
  global(variable: Variable): Storage;
  text(value: string): Storage;
  functionId(routine: Routine): number;
  channel(pipe: PipeDefinition): Channel | undefined;
  /** The copy of a routine for one call. */
  callee(routine: Routine, caller: Procedure | undefined, origin: Origin): Procedure;
  kernel(definition: KernelDefinition): Procedure | undefined;
}
