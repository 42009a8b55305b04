// The items of a group take turns with one set of variables, so what outlives a phase is put away and fetched again.
import type { Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { forEachStatement } from "../../ir/walk";
import { declaredBy, forEachMention } from "../flatten/usage";
import type { PhaseSplitter } from "./phases";

interface Uses {
  /** What it finds in these may be from an earlier phase. */
  inherited: Set<Variable>;
  changed: Set<Variable>;
}

function usesIn(work: Statement[]): Uses {
  const uses: Uses = { inherited: new Set(), changed: new Set() };
  const fresh = new Set<Variable>();
  forEachStatement(work, (statement) => {
    forEachMention(statement, (variable, how) => {
      if (!fresh.has(variable)) uses.inherited.add(variable);
      if (how !== "load") uses.changed.add(variable);
    });
    const declared = declaredBy(statement);
    if (!declared) return;
    uses.changed.add(declared);
    fresh.add(declared);
  });
  return uses;
}

/** `own` are the variables of a work-item. Any phase may reach the `exposed` ones through a pointer. */
export function keepPrivateState(splitter: PhaseSplitter, own: readonly Variable[], exposed: ReadonlySet<Variable>): void {
  const phases = splitter.phases.filter(({ work }) => work.length > 0).map((phase) => ({ ...phase, ...usesIn(phase.work) }));
  for (const variable of own) {
    const isExposed = exposed.has(variable);
    if (variable.type.kind === "unknown" || !(isExposed || phases.some(({ inherited }) => inherited.has(variable)))) continue;
    const kept = splitter.placeForEachItem(variable.type);
    const { span } = kept;
    const place = fold.variablePlace(variable, span);
    for (const { loop, inherited, changed } of phases) {
      // A phase that changes it only on some paths must not put away what the item before left in it.
      if (isExposed || inherited.has(variable) || changed.has(variable))
        loop.body.unshift({ kind: "assign", target: place, value: fold.load(kept), span });
      if (isExposed || changed.has(variable)) loop.body.push({ kind: "assign", target: kept, value: fold.load(place), span });
    }
  }
}
