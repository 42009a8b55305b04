// Where each statement of a flat body stands.
import type { Expression, Loop, PipeCall, Statement, Variable } from "../../ir/code";
import { bodiesOf } from "../../ir/walk";
import { declaredBy, forEachMention, usageOf } from "../flatten/usage";

export interface Position {
  list: Statement[];
  index: number;
  parent?: Statement;
  /** The innermost loop around it. */
  loop?: Loop;
  /** Its rank in the order of the code. */
  order: number;
  /** That of the last statement inside it, or its own. */
  lastOrder: number;
}

export class Outline {
  /** In the order of the code. */
  readonly statements: Statement[] = [];
  readonly pipeCalls: PipeCall[] = [];
  readonly declarations = new Map<Variable, Statement>();
  readonly exposed: ReadonlySet<Variable>;
  private readonly positions = new Map<Statement, Position>();
  private readonly redeclared = new Set<Variable>();
  private lifeEnds: Map<Variable, number> | undefined;

  constructor(readonly body: Statement[]) {
    this.exposed = usageOf(body).exposed;
    this.add(body, undefined, undefined);
  }

  positionOf(statement: Statement): Position {
    return this.positions.get(statement)!;
  }

  /** Whether several branches declare it, of which `declarations` has the last. */
  redeclares(variable: Variable): boolean {
    return this.redeclared.has(variable);
  }

  /** The value that a variable is declared with, if nothing can change it. */
  onlyValueOf(variable: Variable): Expression | undefined {
    const declaration = this.declarations.get(variable);
    const isFixed = !this.exposed.has(variable) && !usageOf(this.body).assigned.has(variable);
    return isFixed && declaration?.kind === "declare" ? declaration.value : undefined;
  }

  isInside(statement: Statement, outer: Statement): boolean {
    const [{ order }, around] = [this.positionOf(statement), this.positionOf(outer)];
    return order > around.order && order <= around.lastOrder;
  }

  /** Whether a path from the statement may still load what the variable holds. */
  isLive(variable: Variable, at: Statement): boolean {
    const declaration = this.declarations.get(variable);
    if (!declaration) return true;
    const { order } = this.positionOf(at);
    this.lifeEnds ??= this.findLifeEnds();
    return order >= this.positionOf(declaration).order && order <= (this.lifeEnds.get(variable) ?? -1);
  }

  /** Whether the order of the code and its loops allow `later` to run after `earlier`. */
  mayPrecede(earlier: Statement, later: Statement): boolean {
    const { order } = this.positionOf(later);
    let start = this.positionOf(earlier);
    while (start.loop) start = this.positionOf(start.loop);
    return start.order < order;
  }

  /** A mention in a loop keeps a variable from outside that loop alive to the loop's end. */
  private findLifeEnds(): Map<Variable, number> {
    const ends = new Map<Variable, number>();
    for (const statement of this.statements) {
      forEachMention(statement, (variable) => {
        const declaration = this.declarations.get(variable);
        if (!declaration) return;
        const born = this.positionOf(declaration).order;
        let last = this.positionOf(statement);
        while (last.loop && this.positionOf(last.loop).order > born) last = this.positionOf(last.loop);
        ends.set(variable, Math.max(ends.get(variable) ?? 0, last.lastOrder));
      });
    }
    return ends;
  }

  private add(list: Statement[], parent: Statement | undefined, loop: Loop | undefined): void {
    list.forEach((statement, index) => {
      const position = { list, index, parent, loop, order: this.statements.length, lastOrder: 0 };
      this.positions.set(statement, position);
      this.statements.push(statement);
      if (statement.kind === "pipe") this.pipeCalls.push(statement);
      const variable = declaredBy(statement);
      if (variable && this.declarations.has(variable)) this.redeclared.add(variable);
      if (variable) this.declarations.set(variable, statement);
      for (const body of bodiesOf(statement)) this.add(body, statement, statement.kind === "loop" ? statement : loop);
      position.lastOrder = this.statements.length - 1;
    });
  }
}

const outlines = new WeakMap<Statement[], Outline>();

export function outlineOf(body: Statement[]): Outline {
  let outline = outlines.get(body);
  if (!outline) outlines.set(body, (outline = new Outline(body)));
  return outline;
}
