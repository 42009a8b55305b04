// What one kernel becomes: its flat code, its memories and the timing of its loops.
import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { Span } from "../base/span";
import type { Loop, Routine } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { Flattener, type Cost } from "./flatten/flatten";
import { analyzeMemories } from "./memory/analyze";
import type { Memory } from "./memory/model";
import type { FlatKernel } from "./model";
import { analyzeTiming } from "./timing/analyze";
import type { LoopTiming } from "./timing/model";
import { TwinCopier } from "./twins/copy";
import { findRenaming } from "./twins/match";

export interface Hardware {
  flat: FlatKernel;
  memories: Memory[];
  timings: Map<Loop, LoopTiming>;
}

/** A kernel that later ones may be copied from. */
interface Original {
  entry: Routine;
  hardware: Hardware;
  cost: Cost;
}

/** In statements evaluated. A smaller kernel is as quick to build as to compare. */
const SMALLEST_ORIGINAL = 500;
/** Bounds the comparisons where the instances of a template all differ. */
const ORIGINALS_TRIED = 4;

/** Serves the kernels of one design. What it has to skip is added to `problems`. */
export class HardwareBuilder {
  private readonly flattener: Flattener;
  /** By the kernel's body in the source, the latest first. */
  private readonly originals = new Map<Span, Original[]>();

  constructor(
    private readonly comments: DirectiveComment[],
    problems: Problem[],
    private readonly checkpoint: Checkpoint,
  ) {
    this.flattener = new Flattener(problems, checkpoint);
  }

  build(definition: KernelDefinition): Hardware {
    const { entry, bodySpan } = definition;
    const originals = this.originals.get(bodySpan) ?? [];
    for (const original of originals) {
      const renaming = findRenaming(original.entry, entry);
      if (renaming && this.flattener.charge(original.cost)) return this.copy(original.hardware, new TwinCopier(renaming), definition);
    }
    const { flat, cost } = this.flattener.flattenWithCost(entry);
    const hardware = this.analyze(flat, definition);
    if (cost && cost.first >= SMALLEST_ORIGINAL)
      this.originals.set(bodySpan, [{ entry, hardware, cost }, ...originals].slice(0, ORIGINALS_TRIED));
    return hardware;
  }

  private copy(original: Hardware, copier: TwinCopier, definition: KernelDefinition): Hardware {
    const flat = copier.flat(original.flat);
    // The reason for such an II names the pipe.
    if ([...original.timings.values()].some(({ cause }) => cause === "pipe-calls")) return this.analyze(flat, definition);
    return {
      flat,
      memories: original.memories.map((memory) => copier.memory(memory, definition.name)),
      timings: copier.timings(original.timings),
    };
  }

  private analyze(flat: FlatKernel, definition: KernelDefinition): Hardware {
    this.checkpoint();
    const kernel = { name: definition.name, definition, flat };
    const memories = analyzeMemories(kernel);
    return { flat, memories, timings: analyzeTiming(kernel, memories, this.comments) };
  }
}
