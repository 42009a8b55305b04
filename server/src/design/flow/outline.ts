// Where each statement of a flat body stands.
import type { Loop, PipeCall, Statement, Variable } from "../../ir/code";
import { bodiesOf } from "../../ir/walk";
import { declaredBy, usageOf } from "../flatten/usage";

export interface Position {
  list: Statement[];
  index: number;
  parent?: Statement;
  /** The innermost loop around it. */
  loop?: Loop;
  /** Its rank in the order of the code. */
  order: number;
}

export class Outline {
  /** In the order of the code. */
  readonly statements: Statement[] = [];
  readonly pipeCalls: PipeCall[] = [];
  readonly declarations = new Map<Variable, Statement>();
  readonly exposed: ReadonlySet<Variable>;
  private readonly positions = new Map<Statement, Position>();

  constructor(readonly body: Statement[]) {
    this.exposed = usageOf(body).exposed;
    this.add(body, undefined, undefined);
  }

  positionOf(statement: Statement): Position {
    return this.positions.get(statement)!;
  }

  isInside(statement: Statement, outer: Statement): boolean {
    for (let at = this.positionOf(statement).parent; at; at = this.positionOf(at).parent) if (at === outer) return true;
    return false;
  }

  private add(list: Statement[], parent: Statement | undefined, loop: Loop | undefined): void {
    list.forEach((statement, index) => {
      this.positions.set(statement, { list, index, parent, loop, order: this.statements.length });
      this.statements.push(statement);
      if (statement.kind === "pipe") this.pipeCalls.push(statement);
      const variable = declaredBy(statement);
      if (variable) this.declarations.set(variable, statement);
      for (const body of bodiesOf(statement)) this.add(body, statement, statement.kind === "loop" ? statement : loop);
    });
  }
}

const outlines = new WeakMap<Statement[], Outline>();

export function outlineOf(body: Statement[]): Outline {
  let outline = outlines.get(body);
  if (!outline) outlines.set(body, (outline = new Outline(body)));
  return outline;
}
