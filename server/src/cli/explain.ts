import { renderRuleList, renderRuleText } from "../render/rule-docs";
import { RULE_IDS, ruleNamed, RULES } from "../rules/registry";
import { UsageError } from "./usage";

function mostAlike(id: string): string[] {
  const words = id
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  const likeness = (rule: string): number => words.filter((word) => rule.includes(word.slice(0, 4))).length;
  const best = Math.max(1, ...RULE_IDS.map(likeness));
  return RULE_IDS.filter((rule) => likeness(rule) === best).slice(0, 3);
}

export function explain(ids: string[]): string {
  if (ids.length === 0) return renderRuleList(RULES);
  const entries = ids.map((id) => {
    const rule = ruleNamed(id);
    if (rule) return renderRuleText(rule);
    const alike = mostAlike(id);
    throw new UsageError(
      `There is no rule "${id}". ${alike.length > 0 ? `Did you mean ${alike.join(" or ")}?` : '"pipelens explain" lists them.'}`,
    );
  });
  return entries.join("\n");
}
