import { analysisIncomplete } from "./analysis-incomplete";
import { ATTRIBUTE_RULES } from "./attributes";
import { budgetExceeded } from "./budget-exceeded";
import { CONNECTION_RULES } from "./connections";
import { FENCE_RULES } from "./fences";
import { HAZARD_RULES } from "./hazards";
import { KERNEL_RULES } from "./kernels";
import type { Rule } from "./rule";
import { RUN_RULES } from "./runs";

/** In the order of the rule reference. */
export const RULE_GROUPS: readonly { title: string; rules: readonly Rule[] }[] = [
  { title: "Connections", rules: CONNECTION_RULES },
  { title: "Hangs and capacities", rules: RUN_RULES },
  { title: "Fences", rules: FENCE_RULES },
  { title: "Attributes", rules: ATTRIBUTE_RULES },
  { title: "Kernels", rules: KERNEL_RULES },
  { title: "What compiles, but goes wrong in hardware", rules: HAZARD_RULES },
  { title: "Budgets", rules: [budgetExceeded] },
  { title: "The analysis", rules: [analysisIncomplete] },
];

export const RULES: readonly Rule[] = RULE_GROUPS.flatMap((group) => group.rules);

/** Their findings rest on one kernel's code alone, so they stand whatever the rest of the design is. */
export const LOCAL_RULES: readonly Rule[] = ATTRIBUTE_RULES;

export const RULE_IDS: string[] = RULES.map((rule) => rule.id);

export function ruleNamed(id: string): Rule | undefined {
  return RULES.find((rule) => rule.id === id);
}
