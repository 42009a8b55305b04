// Which locals remember the outcome of a pipe call, by copying its flag or by being set under it.
import type { Label, PipeCall, Statement } from "../../ir/code";
import { forEachStatement } from "../../ir/walk";
import { storedBy } from "./facts";
import { locationOf, LocationSet } from "./locations";
import type { Outline } from "./outline";
import type { Budget } from "./walker";

/** Regardless of order. A loop's condition is not counted, or all that a polling loop does would be. */
export function influencedBy(seeds: LocationSet, outline: Outline, budget: Budget): LocationSet {
  let grew = true;
  /** The blocks whose rest runs only for one outcome. */
  const cut = new Set<Label>();
  const visit = (statements: Statement[], controlled: boolean): void => {
    for (const statement of statements) {
      budget.steps--;
      const decided = controlled || cut.size > 0;
      if (statement.kind === "if") {
        const depends = seeds.isLoadedBy(statement.condition);
        visit(statement.then, decided || depends);
        visit(statement.else, decided || depends);
        if (depends) for (const label of labelsLeftBy(statement, outline)) cut.add(label);
      } else if (statement.kind === "loop") {
        for (const part of [statement.test, statement.body, statement.step]) visit(part, decided);
      } else if (statement.kind === "block") {
        visit(statement.body, decided);
        cut.delete(statement.label);
      } else if (
        decided ||
        ((statement.kind === "assign" || statement.kind === "declare") && statement.value && seeds.isLoadedBy(statement.value))
      ) {
        for (const place of [storedBy(statement), statement.kind === "pipe" ? statement.flag : undefined]) {
          const location = place && locationOf(place);
          if (location && seeds.add(location)) grew = true;
        }
      }
    }
  };
  while (grew && budget.steps >= 0) {
    grew = false;
    visit(outline.body, false);
  }
  return seeds;
}

function labelsLeftBy(branch: Statement, outline: Outline): Label[] {
  const labels = new Set<Label>();
  forEachStatement([branch], (statement) => {
    if (statement.kind === "break") labels.add(statement.label);
  });
  const left: Label[] = [];
  for (let at = outline.positionOf(branch).parent; at && labels.size > 0; at = outline.positionOf(at).parent) {
    if (at.kind === "block" && labels.has(at.label)) left.push(at.label);
  }
  return left;
}

export function flagsOf(calls: PipeCall[]): LocationSet {
  const flags = new LocationSet();
  for (const { flag } of calls) {
    const location = flag && locationOf(flag);
    if (location) flags.add(location);
  }
  return flags;
}
