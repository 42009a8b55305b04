// What a condition says about integers. Few conditions are ever asked, so nothing is worked out before.
import type { ComparisonOperator } from "../../ir/code";
import { addScaled, formOf, ZERO } from "./linear";
import type { Fact, Linear, Signal } from "./model";
import type { Signals } from "./signals";

export interface Bound {
  difference: Linear;
  inclusive: boolean;
}

/** Of a long conjunction, only the last terms count. */
const MOST_FACTS = 9;
const MOST_BOUNDS = 8;
const MOST_TERMS_SEARCHED = 1000;

/** The larger side less the smaller. */
function differenceOf({ inputs: [left, right] }: Signal, operator: ComparisonOperator): Linear {
  return operator[0] === ">" ? addScaled(formOf(left), formOf(right), -1) : addScaled(formOf(right), formOf(left), -1);
}

/** Comparisons of the same terms share a subject, whichever side the terms stand on. */
function factOfComparison(condition: Signal, operator: ComparisonOperator, truth: boolean, signals: Signals): Fact | undefined {
  const difference = differenceOf(condition, operator);
  if (difference.terms.length === 0) return undefined;
  const sign = Math.sign(difference.terms[0].factor);
  const subject = signals.ofForm({ terms: addScaled(ZERO, difference, sign).terms, constant: 0 });
  const between = (least: number, most: number, holds: boolean): Fact => {
    const [first, second] = [sign * (least - difference.constant), sign * (most - difference.constant)];
    return { subject, low: Math.min(first, second), high: Math.max(first, second), holds };
  };
  if (operator === "==" || operator === "!=") return between(0, 0, truth === (operator === "=="));
  const least = operator.endsWith("=") ? 0 : 1;
  return truth ? between(least, Infinity, true) : between(-Infinity, least - 1, true);
}

function addFacts(facts: Fact[], given: Signal, givenTruth: boolean, signals: Signals): void {
  if (facts.length === MOST_FACTS) return;
  let condition = given;
  let truth = givenTruth;
  for (; condition.test === "!"; condition = condition.inputs[0]) truth = !truth;
  const { test, inputs } = condition;
  const compared = test && test !== "&&" && test !== "||" ? factOfComparison(condition, test, truth, signals) : undefined;
  facts.push(compared ?? { subject: condition, low: 0, high: 0, holds: !truth });
  if (test !== (truth ? "&&" : "||")) return;
  addFacts(facts, inputs[1], truth, signals);
  addFacts(facts, inputs[0], truth, signals);
}

/** What holds if the condition has this truth. */
export function factsOf(condition: Signal, truth: boolean, signals: Signals): Fact[] {
  const facts: Fact[] = [];
  addFacts(facts, condition, truth, signals);
  return facts;
}

/** The condition is true only while each of these differences keeps its sign. */
export function boundsOf(condition: Signal): Bound[] {
  const bounds: Bound[] = [];
  const pending = [condition];
  for (let searched = 0; searched < MOST_TERMS_SEARCHED && bounds.length < MOST_BOUNDS; searched++) {
    const term = pending.pop();
    if (!term) break;
    const { test } = term;
    if (test === "&&") pending.push(...term.inputs);
    else if (test && test !== "||" && test !== "!" && test !== "==")
      bounds.push({ difference: differenceOf(term, test), inclusive: test === "<=" || test === ">=" });
  }
  return bounds;
}
