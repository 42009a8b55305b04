// Elaborates every function that the roots can reach.
import type { Expression, Routine, Statement, Variable } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { forEachExpression, forEachStatement, forEachSubexpression, rootOf, targetOf } from "../ir/walk";
import { type Context, inFrame, newFrame } from "./core/context";
import { caughtThrows, concernsDesign, forEachReached } from "./exceptions/caught";
import { type TryBlock, tryBlocks } from "./exceptions/sites";
import { Unwinding } from "./exceptions/unwinding";
import type { Definition } from "./core/model";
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

  /** A function that is not `wanted` stays as it is, which is empty unless something has needed its code. */
  constructor(
    private readonly cx: Context,
    private readonly wanted: (definition: Definition) => boolean = () => true,
  ) {}

  add(routine: Routine): void {
    if (this.routines.has(routine)) return;
    this.routines.add(routine);
    this.waiting.push(routine);
  }

  private addVariable(variable: Variable): void {
    if (variable.storage !== "global" || this.globals.has(variable)) return;
    this.globals.add(variable);
    if (variable.initial) forEachSubexpression(variable.initial, this.visitExpression);
  }

  private readonly visitExpression = (expression: Expression): void => {
    if (expression.kind === "function") {
      this.add(expression.function);
      this.addressed.add(expression.function);
    }
    const root = expression.kind === "load" || expression.kind === "address" ? rootOf(expression.place) : undefined;
    if (root?.kind === "variable") this.addVariable(root.variable);
  };

  readonly visit = (statement: Statement): void => {
    const block = statement.kind === "block" ? tryBlocks.get(statement) : undefined;
    if (block) this.tryBlocks.set(block, this.current);
    if ("callee" in statement) this.add(statement.callee);
    if ("kernel" in statement) {
      this.kernels.add(statement.kernel);
      this.add(statement.kernel.entry);
    }
    const target = targetOf(statement);
    const root = target && rootOf(target);
    if (root?.kind === "variable") this.addVariable(root.variable);
    forEachExpression(statement, this.visitExpression);
  };

  /** Goes on until nothing new is found, in the functions or in the initialisers of the globals that they name. */
  run(): void {
    const { cx } = this;
    while (this.routinesVisited < this.waiting.length || this.startupVisited < cx.found.startup.length) {
      if (this.startupVisited < cx.found.startup.length) {
        forEachStatement([cx.found.startup[this.startupVisited++]], this.visit);
        continue;
      }
      const routine = (this.current = this.waiting[this.routinesVisited++]);
      const definition = cx.definitions.get(routine);
      if (definition && this.wanted(definition)) guarded(cx, definition.origin, () => define(cx, definition));
      forEachStatement(routine.body, this.visit);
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
      forEachStatement(body, this.visit);
    this.run();
  }
}
