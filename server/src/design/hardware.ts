// What one kernel becomes: its flat code, its memories and its timing.
import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { Loop } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { Operations } from "./datapath/latency";
import { traceDatapath } from "./datapath/trace";
import type { StepBudget } from "./flatten/effort";
import { Flattener } from "./flatten/flatten";
import { analyzeMemories } from "./memory/analyze";
import type { Memory } from "./memory/model";
import type { FlatKernel } from "./model";
import type { Hazards } from "./probe/hazards";
import type { Target } from "./target/target";
import { analyzeTiming } from "./timing/analyze";
import type { KernelTiming, LoopTiming } from "./timing/model";
import { forgetExchanges } from "./work-groups/exchanges";
import { inLockstep, itemLoopWithBarriers } from "./work-groups/lockstep";

export interface Hardware {
  flat: FlatKernel;
  memories: Memory[];
  timings: Map<Loop, LoopTiming>;
  kernelTiming: KernelTiming;
  /** Present if they were found once for several like kernels. */
  hazards?: Hazards;
}

/** Serves the kernels of one design. What it has to skip is added to `problems`. */
export class HardwareBuilder {
  private readonly flattener: Flattener;
  private readonly operations: Operations;

  constructor(
    target: Target,
    private readonly comments: DirectiveComment[],
    private readonly problems: Problem[],
    private readonly checkpoint: Checkpoint,
    budget: StepBudget,
  ) {
    this.flattener = new Flattener(problems, checkpoint, budget);
    this.operations = new Operations(target);
  }

  /** To run barriers is slow, so it is left to designs in which they can decide what goes through a pipe. */
  build(definition: KernelDefinition, runsBarriers: boolean): Hardware {
    const flat = this.flattener.flatten(definition.entry);
    const itemLoop = runsBarriers ? itemLoopWithBarriers(definition, flat) : undefined;
    if (definition.kind === "nd-range" && !itemLoop) forgetExchanges(flat);
    this.checkpoint();
    const datapath = traceDatapath(flat, this.operations);
    const memories = analyzeMemories(definition.name, datapath);
    const timing = analyzeTiming(definition, datapath, memories, this.comments);
    return { flat: itemLoop ? inLockstep(flat, itemLoop, timing.timings) : flat, memories, ...timing };
  }
}
