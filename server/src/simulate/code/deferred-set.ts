// Most of a kernel is datapath that the slice drops, so the value of a `set` in it is lowered only once something looks at it.
import type { Expression } from "../../ir/code";
import { IRRELEVANT, type Origin, type Placement, type Procedure, type Relevance, type Slot, type Step, type Value } from "./model";

export type LateLowering = (expression: Expression, origin: Origin) => Value;

export class DeferredSet implements Placement {
  readonly kind = "set";
  parent: Step | undefined = undefined;
  position = 0;
  relevance: Relevance = IRRELEVANT;
  private lowered: Value | undefined = undefined;

  constructor(
    readonly register: Slot,
    readonly origin: Origin,
    readonly owner: Procedure,
    private readonly expression: Expression,
    private readonly lower: LateLowering,
  ) {}

  get value(): Value {
    return (this.lowered ??= this.lower(this.expression, this.origin));
  }
}
