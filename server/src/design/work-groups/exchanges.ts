// Where work-items run one after another, one that has passed a barrier does not see what the later ones store before it.
// What rests on that is made unknown.
import { forEachAccess } from "../../ir/accesses";
import type { Expression, Fence, Statement } from "../../ir/code";
import { rootOf } from "../../ir/walk";
import { keyOf } from "../flow/facts";
import { Outline } from "../flow/outline";
import type { FlatKernel } from "../model";

interface SharedUse {
  statement: Statement;
  stores: boolean;
  base: Expression;
  /** The same for equal indices. */
  index?: string;
}

const WHY = "what other work-items store before a barrier";

function sharedUses({ statements }: Outline): SharedUse[] {
  const uses: SharedUse[] = [];
  for (const statement of statements) {
    forEachAccess(statement, (place, how) => {
      const root = rootOf(place);
      if (root.kind !== "deref" || how === "address") return;
      let base = root.pointer;
      while (base.kind === "offset") base = base.pointer;
      const index = root.pointer.kind === "offset" && root.pointer.pointer === base ? keyOf(root.pointer.index) : undefined;
      if (keyOf(base) !== undefined) uses.push({ statement, stores: how === "store", base, index });
    });
  }
  return uses;
}

/** Changes the body in place. */
export function forgetExchanges({ body }: FlatKernel): void {
  const outline = new Outline(body);
  const barriers = outline.statements.filter((statement): statement is Fence => statement.kind === "fence" && statement.barrier);
  if (barriers.length === 0) return;
  // The outermost loop is that over the work-items, so it brings no statement of one work-item round again.
  const precedes = (earlier: Statement, later: Statement): boolean => {
    let start = outline.positionOf(earlier);
    while (start.loop && outline.positionOf(start.loop).loop) start = outline.positionOf(start.loop);
    return start.order < outline.positionOf(later).order;
  };
  const uses = sharedUses(outline);
  const exchanged = barriers.map((barrier) => {
    const before = uses.filter(({ statement }) => precedes(statement, barrier));
    const meets = (use: SharedUse): boolean =>
      before.some(
        (other) => other.stores !== use.stores && keyOf(other.base) === keyOf(use.base) && (!use.index || use.index !== other.index),
      );
    return new Map(uses.filter((use) => precedes(barrier, use.statement) && meets(use)).map(({ base }) => [keyOf(base), base]));
  });
  barriers.forEach((barrier, at) => {
    const { list } = outline.positionOf(barrier);
    const { span, via } = barrier;
    for (const target of exchanged[at].values()) list.splice(list.indexOf(barrier) + 1, 0, { kind: "forget", target, why: WHY, span, via });
  });
}
