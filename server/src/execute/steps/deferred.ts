// Most of a kernel is datapath that the slice drops, so the operands of its assignments are lowered only once something looks at them.
import type { Expression, Place } from "../../ir/code";
import { IRRELEVANT, type Origin, type Placement, type Procedure, type Relevance, type Slot, type Step, type StepValue } from "./model";

export interface LateLowering {
  value(expression: Expression, origin: Origin): StepValue;
  address(place: Place, origin: Origin): StepValue;
}

/** Gives a number to one slot, which is known beforehand. */
export abstract class Deferred implements Placement {
  parent: Step | undefined = undefined;
  position = 0;
  relevance: Relevance = IRRELEVANT;
  private lowered: StepValue | undefined = undefined;

  constructor(
    readonly slot: Slot,
    readonly origin: Origin,
    readonly owner: Procedure,
    private readonly expression: Expression,
    protected readonly lower: LateLowering,
  ) {}

  get value(): StepValue {
    return (this.lowered ??= this.lower.value(this.expression, this.origin));
  }
}

export class DeferredSet extends Deferred {
  readonly kind = "set";

  get register(): Slot {
    return this.slot;
  }
}

/** To a local of the kernel's. */
export class DeferredStore extends Deferred {
  readonly kind = "store";
  readonly bit = undefined;
  private loweredAddress: StepValue | undefined = undefined;

  constructor(
    slot: Slot,
    origin: Origin,
    owner: Procedure,
    expression: Expression,
    lower: LateLowering,
    private readonly target: Place,
  ) {
    super(slot, origin, owner, expression, lower);
  }

  get address(): StepValue {
    return (this.loweredAddress ??= this.lower.address(this.target, this.origin));
  }
}
