// Generated code has sums of thousands of terms. They are cut at their loosest operators, so that no stage recurses once per term.
import { LIMITS } from "../../base/limits";
import type { Expression, ExpressionShape } from "../ast";
import { failTooDeep } from "../failure";
import { OperatorShape } from "../shape";
import type { Range } from "../tokens/stream";
import type { Context } from "./context";

const LOOSEST_FIRST = [",", "=", "?", "||", "&&", "|", "^", "&", "==", "<=>", "<=", "<<", "+", "%"];
const MOST_OPERATORS = 96;
/** Past this many terms, or arms of an `else if`, the limit on nesting applies after all. */
export const LONGEST_CHAIN = 16 * LIMITS.nestingDepth;

/** Undefined if the expression is short enough for the grammar, or has no place to cut. */
export function lowerLongExpression(context: Context, { operators }: OperatorShape, range: Range): ExpressionShape | undefined {
  if (operators.length <= MOST_OPERATORS) return undefined;
  const levels = new Set(operators.map(({ level }) => level));
  const loosest = LOOSEST_FIRST.find((level) => levels.has(level));
  if (loosest === undefined || (levels.has("?") && (loosest !== "=" || operators[0].level !== "="))) return undefined;
  const cuts = operators.filter(({ level }) => level === loosest);
  if (cuts.length > LONGEST_CHAIN) failTooDeep();
  const text = ({ start, end }: Range): string => context.stream.texts.slice(start, end).join("");
  const part = (start: number, end: number): Expression => context.expression({ start, end });
  if (cuts.some((cut) => text(cut) === ".*" || text(cut) === "->*")) return undefined;
  const first = part(range.start, cuts[0].start);
  if (loosest === "=") return { kind: "binary", operator: text(cuts[0]), left: first, right: part(cuts[0].end, range.end) };
  return {
    kind: "chain",
    first,
    links: cuts.map((cut, index) => ({ operator: text(cut), operand: part(cut.end, cuts[index + 1]?.start ?? range.end) })),
  };
}
