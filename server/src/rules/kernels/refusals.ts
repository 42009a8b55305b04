import { DEFAULT_STANDARD } from "../../base/release";
import type { Refusal } from "../../ir/refusals";
import type { Finding, RuleContext } from "../rule";

/** What the elaborator found for one rule. */
export function refusalsFor({ design, release = Infinity, standard = DEFAULT_STANDARD }: RuleContext, rule: Refusal["rule"]): Finding[] {
  const isWhole = design.program.main && !design.problems.some(({ kind, hidesDesign }) => hidesDesign && kind !== "unsupported");
  const hasAllFlags = !design.problems.some(({ kind, hidesDesign }) => hidesDesign && (kind === "missing-header" || kind === "project"));
  return design.program.refusals
    .filter((refusal) => refusal.rule === rule && (!refusal.needsWholeProgram || (rule === "static-assertion" ? hasAllFlags : isWhole)))
    .filter(({ allowedFrom }) => allowedFrom === undefined || (hasAllFlags && standard < allowedFrom))
    .map(({ span, message, related, passesFrontEnd, confirmedUpTo = Infinity }) => ({
      at: span,
      message,
      related,
      frontEnd: true,
      ...((passesFrontEnd || release > confirmedUpTo) && { severity: "warning" }),
    }));
}
