// What one kernel becomes: its flat code, its memories and the timing of its loops.
import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { Loop } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { Flattener } from "./flatten/flatten";
import { analyzeMemories } from "./memory/analyze";
import type { Memory } from "./memory/model";
import type { FlatKernel } from "./model";
import { analyzeTiming } from "./timing/analyze";
import type { LoopTiming } from "./timing/model";

export interface Hardware {
  flat: FlatKernel;
  memories: Memory[];
  timings: Map<Loop, LoopTiming>;
}

/** Serves the kernels of one design. What it has to skip is added to `problems`. */
export class HardwareBuilder {
  private readonly flattener: Flattener;

  constructor(
    private readonly comments: DirectiveComment[],
    problems: Problem[],
    private readonly checkpoint: Checkpoint,
  ) {
    this.flattener = new Flattener(problems, checkpoint);
  }

  build(definition: KernelDefinition): Hardware {
    const flat = this.flattener.flatten(definition.entry);
    this.checkpoint();
    const kernel = { name: definition.name, definition, flat };
    const memories = analyzeMemories(kernel);
    return { flat, memories, timings: analyzeTiming(kernel, memories, this.comments) };
  }
}
