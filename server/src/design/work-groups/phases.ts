// Splits the loop over work-items at its barriers. Each stretch between two becomes a loop over the items of one group: a phase.
// A branch or a loop around a barrier is run once for the group, and an item that leaves it sits out the phases up to its end.
import type { Span } from "../../base/span";
import type { Expression, Label, Loop, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { INT, pointerTo, type Type } from "../../ir/types";
import { bodiesOf, forEachStatement } from "../../ir/walk";

export interface Phase {
  /** Over the items of a group. */
  loop: Loop;
  /** What one item does in it. */
  work: Statement[];
  /** The loop that this work stood in. */
  source: Loop;
  /** It only tests that loop's condition, or lets items join again. */
  steers: boolean;
}

export function holdsBarrier(statement: Statement): boolean {
  return (statement.kind === "fence" && statement.barrier) || bodiesOf(statement).some((body) => body.some(holdsBarrier));
}

const PRESENT = fold.constant(0n, INT);

export class PhaseSplitter {
  readonly phases: Phase[] = [];
  /** The loops that run once for a group, each with the loop that it stands for. */
  readonly rounds = new Map<Loop, Loop>();
  /** Runs before the first group. */
  readonly setup: Statement[] = [];
  private readonly span: Span;
  private readonly first: Place;
  private readonly slot: Place;
  /** The blocks around barriers that are open, each with its number once an item may leave it early. */
  private readonly open = new Map<Label, Expression | undefined>();
  private labelCount = 0;
  /** The number of the block whose end this item waits for. */
  private absence: Place | undefined;
  private out: Statement[] = [];
  private work: Statement[] = [];
  private source: Loop;

  /** `items` counts `counter` up to `count`. */
  constructor(
    private readonly items: Loop,
    private readonly counter: Place,
    private readonly count: Expression,
    private readonly groupSize: Expression,
  ) {
    this.span = items.span;
    this.source = items;
    this.first = this.declared(fold.zero(counter.type));
    this.slot = this.declared(fold.zero(counter.type));
  }

  /** The loop over the groups, which takes the place of that over all items. */
  split(): Loop {
    const { items, first } = this;
    const body = this.collect(() => this.add(items.body));
    const step = [this.assign(first, fold.arithmetic("+", fold.load(first), this.groupSize))];
    return this.round({ test: [], condition: fold.compare("<", fold.load(first), this.count), body, step, bodyFirst: false });
  }

  /** Storage that each item of a group has to itself. */
  placeForEachItem(element: Type): Place {
    const { span } = this;
    const result = this.variable(pointerTo(element));
    this.setup.push({ kind: "allocate", element, count: this.groupSize, space: "heap", zeroed: true, result, span });
    return fold.deref(fold.offset(fold.load(fold.variablePlace(result, span)), fold.load(this.slot)), span);
  }

  private add(statements: Statement[]): void {
    for (const statement of statements) {
      if (!holdsBarrier(statement)) this.work.push(statement);
      else if (statement.kind === "block") this.block(statement.label, () => this.add(statement.body));
      else if (statement.kind === "if") this.branch(statement);
      else if (statement.kind === "loop") this.loop(statement);
      else {
        this.endPhase();
        this.out.push(statement);
      }
    }
  }

  private block(label: Label, addBody: () => void): void {
    this.open.set(label, undefined);
    addBody();
    this.endPhase();
    const number = this.open.get(label);
    this.open.delete(label);
    if (!number || !this.absence) return;
    const awaitsThis = fold.compare("==", fold.load(this.absence), number);
    this.emitPhase([], [this.when(awaitsThis, [this.assign(this.absence, PRESENT)])], true);
  }

  private branch({ condition, then, else: otherwise }: Extract<Statement, { kind: "if" }>): void {
    const [whole, taken]: Label[] = [{ purpose: "goto" }, { purpose: "goto" }];
    this.block(whole, () => {
      this.block(taken, () => {
        this.work.push(this.leaveUnless(condition, taken));
        this.add(otherwise.length > 0 ? [...then, { kind: "break", label: whole, span: this.span }] : then);
      });
      this.add(otherwise);
    });
  }

  private loop(loop: Loop): void {
    const outer = this.source;
    const exit: Label = { purpose: "break" };
    const goesOn = this.declared(fold.FALSE);
    this.endPhase();
    this.block(exit, () => {
      this.source = loop;
      const test = this.collect(() => {
        this.out.push(this.assign(goesOn, fold.FALSE));
        this.add(loop.test);
        this.work.push(this.leaveUnless(loop.condition, exit), this.assign(goesOn, fold.TRUE));
        this.endPhase(true);
      });
      const body = this.collect(() => this.add([...loop.body, ...loop.step]));
      this.out.push(this.round({ test, condition: fold.load(goesOn), body, step: [], bodyFirst: loop.bodyFirst }));
      this.source = outer;
    });
  }

  private round(parts: Pick<Loop, "test" | "condition" | "body" | "step" | "bodyFirst">): Loop {
    const loop: Loop = { kind: "loop", ...parts, attributes: [], head: this.span, span: this.span };
    this.rounds.set(loop, this.source);
    return loop;
  }

  private collect(addAll: () => void): Statement[] {
    const { out } = this;
    const collected = (this.out = []);
    addAll();
    this.endPhase();
    this.out = out;
    return collected;
  }

  private endPhase(steers = false): void {
    const { work, span } = this;
    if (work.length === 0) return;
    this.work = [];
    const label: Label = { purpose: "continue" };
    const lists = [work];
    forEachStatement(work, (statement) => lists.push(...bodiesOf(statement)));
    for (const list of lists) {
      const at = list.findIndex((statement) => statement.kind === "break" && this.open.has(statement.label));
      const jump = list[at];
      if (jump?.kind === "break") list.splice(at, Infinity, this.noteAbsence(jump.label), { ...jump, label });
    }
    this.emitPhase(work, [{ kind: "block", label, body: work, span }], steers);
  }

  private noteAbsence(label: Label): Statement {
    const number = this.open.get(label) ?? fold.constant(BigInt(++this.labelCount), INT);
    this.open.set(label, number);
    return this.assign((this.absence ??= this.placeForEachItem(INT)), number);
  }

  private emitPhase(work: Statement[], body: Statement[], steers: boolean): void {
    const { slot, span } = this;
    const loop: Loop = {
      kind: "loop",
      test: [],
      condition: fold.compare("<", fold.load(slot), this.groupSize),
      body,
      step: [this.assign(slot, fold.arithmetic("+", fold.load(slot), fold.constant(1n, slot.type)))],
      // No group is empty.
      bodyFirst: true,
      attributes: [],
      head: span,
      span,
    };
    this.out.push(this.assign(slot, fold.zero(slot.type)), loop);
    this.phases.push({ loop, work, source: this.source, steers });
  }

  /** Lets only the items that are present do a phase's work. For after `split`, since a loop brings earlier phases round again. */
  admitItems(): void {
    const { absence, counter, first, slot } = this;
    for (const { loop, work } of this.phases) {
      if (work.length === 0) continue;
      loop.body.unshift(this.assign(counter, fold.arithmetic("+", fold.load(first), fold.load(slot))));
      if (absence) loop.body = [this.when(fold.compare("==", fold.load(absence), PRESENT), loop.body)];
    }
  }

  private leaveUnless(condition: Expression, label: Label): Statement {
    return this.when(fold.unary("!", condition), [{ kind: "break", label, span: this.span }]);
  }

  private when(condition: Expression, then: Statement[]): Statement {
    return { kind: "if", condition, then, else: [], span: this.span };
  }

  private assign(target: Place, value: Expression): Statement {
    return { kind: "assign", target, value, span: this.span };
  }

  private variable(type: Type): Variable {
    return { name: "", type, storage: "temporary", reference: false, attributes: [], span: this.span };
  }

  private declared(value: Expression): Place {
    const variable = this.variable(value.type);
    this.setup.push({ kind: "declare", variable, value, span: this.span });
    return fold.variablePlace(variable, this.span);
  }
}
