// Builds each kernel's hardware, or copies that of the kernels that it is like.
import type { Checkpoint } from "../../base/cancellation";
import type { DirectiveComment } from "../../base/comment";
import type { Problem } from "../../base/problem";
import type { KernelDefinition } from "../../ir/program";
import { StepBudget } from "../flatten/effort";
import { type Hardware, HardwareBuilder } from "../hardware";
import { findHazards } from "../probe/hazards";
import type { Target } from "../target/target";
import { NotShareable } from "./hidden";
import { LikeKernels } from "./like-kernels";

interface Shared {
  hardware: Hardware;
  steps: StepBudget["latest"];
}

/** A copy costs the design's budget as much as the work would have, so sharing changes no result. */
export class SharingBuilder {
  private readonly budget = new StepBudget();
  private readonly builder: HardwareBuilder;
  private readonly likeKernels: LikeKernels<Shared>;

  constructor(
    definitions: Iterable<KernelDefinition>,
    private readonly target: Target,
    private readonly comments: DirectiveComment[],
    problems: Problem[],
    private readonly checkpoint: Checkpoint,
  ) {
    this.builder = new HardwareBuilder(target, comments, problems, checkpoint, this.budget);
    this.likeKernels = new LikeKernels(definitions, checkpoint);
  }

  build(definition: KernelDefinition, runsBarriers: boolean): Hardware {
    const shared = this.likeKernels.workFor(definition, {
      workOn: (standIn) => this.share((builder) => builder.build(standIn, runsBarriers)),
      serves: ({ steps }) => steps.largestPass <= this.budget.allowance,
    });
    if (!shared) return this.builder.build(definition, runsBarriers);
    this.budget.charge(shared.steps);
    return shared.hardware;
  }

  private share(build: (builder: HardwareBuilder) => Hardware): Shared {
    const problems: Problem[] = [];
    const budget = new StepBudget(this.budget.remaining);
    const hardware = build(new HardwareBuilder(this.target, this.comments, problems, this.checkpoint, budget));
    if (problems.length > 0 || budget.latest.largestPass > this.budget.allowance) throw new NotShareable("Some of the code was skipped.");
    return { hardware: { ...hardware, hazards: findHazards(hardware.flat, hardware.memories) }, steps: budget.latest };
  }
}
