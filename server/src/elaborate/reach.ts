// Elaborates every function that the roots can reach.
import type { Routine, Variable } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { type Context, inFrame, newFrame } from "./core/context";
import { caughtThrows, concernsDesign, forEachReached } from "./exceptions/caught";
import type { TryBlock } from "./exceptions/sites";
import { Unwinding } from "./exceptions/unwinding";
import type { Definition } from "./core/model";
import { keptReferencesIn, type Reference, referencesIn } from "./references";
import { define } from "./statements/functions";
import { guarded } from "./statements/recovery";
import { callBeforeEnds, handlerRunner } from "./statements/exit-handlers";

export class Reach {
  readonly routines = new Set<Routine>();
  readonly globals = new Set<Variable>();
  readonly kernels = new Set<KernelDefinition>();
  /** The functions whose address is taken. */
  readonly addressed = new Set<Routine>();
  readonly tryBlocks = new Map<TryBlock, Routine | undefined>();
  private current: Routine | undefined;
  private readonly waiting: Routine[] = [];
  private routinesVisited = 0;
  private startupVisited = 0;
  private readonly referencesIn: typeof referencesIn;

  /** A function that is not `wanted` stays as it is, which is empty unless something has needed its code. */
  constructor(
    private readonly cx: Context,
    private readonly wanted: (definition: Definition) => boolean = () => true,
  ) {
    this.referencesIn = cx.trace ? keptReferencesIn : referencesIn;
  }

  add(routine: Routine): void {
    if (this.routines.has(routine)) return;
    this.routines.add(routine);
    this.waiting.push(routine);
  }

  private follow(references: readonly Reference[]): void {
    for (const reference of references) {
      switch (reference.kind) {
        case "address":
          this.addressed.add(reference.routine);
          this.add(reference.routine);
          break;
        case "call":
          this.add(reference.routine);
          break;
        case "kernel":
          this.kernels.add(reference.kernel);
          this.add(reference.kernel.entry);
          break;
        case "global":
          this.addGlobal(reference.variable);
          break;
        case "try":
          this.tryBlocks.set(reference.block, this.current);
      }
    }
  }

  private addGlobal(variable: Variable): void {
    if (this.globals.has(variable)) return;
    this.globals.add(variable);
    if (variable.initial) this.follow(this.referencesIn(variable.initial));
  }

  /** Goes on until nothing new is found, in the functions or in the initialisers of the globals that they name. */
  run(): void {
    const { cx } = this;
    while (this.routinesVisited < this.waiting.length || this.startupVisited < cx.found.startup.length) {
      if (this.startupVisited < cx.found.startup.length) {
        this.follow(referencesIn([cx.found.startup[this.startupVisited++]]));
        continue;
      }
      const routine = (this.current = this.waiting[this.routinesVisited++]);
      const definition = cx.definitions.get(routine);
      if (definition && this.wanted(definition)) guarded(cx, definition.origin, () => define(cx, definition));
      this.follow(this.referencesIn(routine.body));
    }
  }

  addExitHandlers(main: Routine | undefined): void {
    const runner = main && handlerRunner(this.cx, this.routines);
    if (!runner) return;
    this.add(runner);
    this.run();
    let matters = false;
    forEachReached(runner.body, this, (statement) => (matters ||= concernsDesign(statement)));
    if (!matters) return;
    // As with exceptions, the functions that change cannot be kept for the next edit.
    this.cx.isStale = true;
    callBeforeEnds(runner, this.routines, main);
  }

  /** Lets the exceptions that are caught travel to their handlers, and elaborates what that takes. */
  addUnwinding(main: Routine | undefined): void {
    const { cx } = this;
    const caught = inFrame(cx, newFrame("unevaluated"), () => caughtThrows(cx, this.tryBlocks, main, this));
    if (caught.size === 0) return;
    // Which functions are rewritten depends on the whole program, so none of them can be kept for the next edit.
    cx.isStale = true;
    for (const { body } of new Unwinding(cx, caught, this).rewriteAll([...this.routines], this.tryBlocks.keys()))
      this.follow(referencesIn(body));
    this.run();
  }
}
