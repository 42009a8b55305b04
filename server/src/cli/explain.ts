import { renderRuleList, renderRuleText } from "../render/rule-docs";
import { UsageError } from "./usage";

function mostAlike(id: string, known: readonly string[]): string[] {
  const words = id
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  const likeness = (rule: string): number => words.filter((word) => rule.includes(word.slice(0, 4))).length;
  const best = Math.max(1, ...known.map(likeness));
  return known.filter((rule) => likeness(rule) === best).slice(0, 3);
}

export async function explain(ids: string[]): Promise<string> {
  const { RULE_IDS, ruleNamed, RULES } = await import("../rules/registry");
  if (ids.length === 0) return renderRuleList(RULES);
  const entries = ids.map((id) => {
    const rule = ruleNamed(id);
    if (rule) return renderRuleText(rule);
    const alike = mostAlike(id, RULE_IDS);
    throw new UsageError(
      `There is no rule "${id}". ${alike.length > 0 ? `Did you mean ${alike.join(" or ")}?` : '"pipelens explain" lists them.'}`,
    );
  });
  return entries.join("\n");
}
