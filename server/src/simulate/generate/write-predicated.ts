// A small round without branches: each step acts under a flag, as in hardware. A branch on data that the processor
// cannot predict costs more than all the rest of such a round.
import type { Step, StepOf, Value } from "../code/model";
import { jumpsOutOf, listsIn } from "../code/steps";
import { isCheap } from "./effects";
import type { LoopClock } from "./loop-clock";
import type { Scope } from "./scope";
import type { PipeWriter } from "./write-pipes";
import { ValueWriter } from "./write-values";

const ALWAYS = "1";
const NEVER = "0";

export class PredicatedWriter {
  private code = "";
  private flagCount = 0;
  /** For each open block, when something jumps to its end. */
  private readonly arrivals = new Map<Step, string>();

  constructor(
    private readonly scope: Scope,
    private readonly pipes: PipeWriter,
    private readonly clock: LoopClock,
  ) {}

  /** Absent if a step of the body needs a branch. */
  write(loop: StepOf<"loop">): string | undefined {
    if (jumpsOutOf(loop.body, loop) || !this.allows(loop.body, false)) return undefined;
    this.list(loop.body, ALWAYS);
    return this.code;
  }

  private allows(steps: Step[], conditional: boolean): boolean {
    const { registers } = this.scope;
    return steps.every((step) => {
      if (step.kind === "pipe")
        return this.pipes.canPredicate(step) && !(conditional && step.results.some((result) => registers.isLasting(result)));
      if (step.kind === "set") {
        const isPlain = !registers.decides(step) && (!conditional || (isCheap(step.value) && !registers.isLasting(step.register)));
        return isPlain || (registers.isCertain(step.value) && registers.holdsCertain(step.register));
      }
      if (step.kind === "if" && (!registers.isCertain(step.condition) || this.scope.slice.checks.has(step))) return false;
      return (
        (step.kind === "if" || step.kind === "block" || step.kind === "break") && listsIn(step).every((list) => this.allows(list, true))
      );
    });
  }

  /** Gives the flag under which the end of the list is reached. */
  private list(steps: Step[], entered: string): string {
    return steps.reduce((active, step) => (active === NEVER ? active : this.step(step, active)), entered);
  }

  private step(step: Step, active: string): string {
    const { scope } = this;
    const values = new ValueWriter(scope, step);
    scope.releaseTemporaries();
    switch (step.kind) {
      case "set": {
        const [name, value] = [scope.nameOf(step.register), values.fixed(step.value)];
        const unsigned = step.register.type.kind === "int" && !step.register.type.signed ? ">>>0" : "";
        this.code +=
          active === ALWAYS || !scope.registers.isLasting(step.register)
            ? `${name}=${value};`
            : `${name}=(${name}^(${name}^${value})&(0-${active}|0))${unsigned};`;
        return active;
      }
      case "pipe":
        this.code += this.pipes.writeUnder(step, this.clock, active === ALWAYS ? undefined : active);
        return active;
      case "if": {
        const holds = this.flag(this.bit(values, step.condition));
        const [first, second] = [this.flag(`${active}&${holds}`), this.flag(`${active}&(${holds}^1)`)];
        const ends = [this.list(step.then, first), this.list(step.else, second)];
        return jumpsOutOf([step], step) ? this.flag(ends.join("|")) : active;
      }
      case "block": {
        const end = this.list(step.body, active);
        return jumpsOutOf(step.body, step) ? this.flag(`${end}|${this.arrivals.get(step) ?? NEVER}`) : active;
      }
      default:
        if (step.kind === "break") this.arrivals.set(step.block, `${this.arrivals.get(step.block) ?? NEVER}|${active}`);
        return NEVER;
    }
  }

  private bit(values: ValueWriter, flag: Value): string {
    const [first, second] = flag.operands;
    if (flag.op === "not") return `(${this.bit(values, first)}^1)`;
    if (flag.op === "and" || flag.op === "or")
      return `(${this.bit(values, first)}${flag.op === "and" ? "&" : "|"}${this.bit(values, second)})`;
    return `(${values.test(flag)}|0)`;
  }

  private flag(code: string): string {
    this.code += `const p${this.flagCount}=${code};`;
    return `p${this.flagCount++}`;
  }
}
