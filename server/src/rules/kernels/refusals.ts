import type { Refusal } from "../../ir/refusals";
import type { Finding, RuleContext } from "../rule";

/** What the elaborator found for one rule. */
export function refusalsFor({ design }: RuleContext, rule: Refusal["rule"]): Finding[] {
  const isWhole = design.program.main && !design.problems.some(({ kind, hidesDesign }) => hidesDesign && kind !== "unsupported");
  const hasAllFlags = !design.problems.some(({ kind, hidesDesign }) => hidesDesign && (kind === "missing-header" || kind === "project"));
  return design.program.refusals
    .filter((refusal) => refusal.rule === rule && (!refusal.needsWholeProgram || (rule === "static-assertion" ? hasAllFlags : isWhole)))
    .map(({ span, message, related, passesFrontEnd }) => ({
      at: span,
      message,
      related,
      frontEnd: true,
      ...(passesFrontEnd && { severity: "warning" }),
    }));
}
