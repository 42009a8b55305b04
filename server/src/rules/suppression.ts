// How the user turns a rule down: a level for the project, or a comment for one line.
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import { type SpanOrRange, startsIn } from "../base/span";
import type { Severity } from "./rule";

export type RuleLevels = Readonly<Record<string, Severity | "off">>;

export const IGNORE_DIRECTIVE = "pipelens-ignore";

const IGNORE = new RegExp(`^${IGNORE_DIRECTIVE}(?![\\w-]):?(.*)`, "s");

/** The `// pipelens-ignore RULE, RULE reason` comments of a program. */
export class IgnoreComments {
  /** Comments that name no rule. */
  readonly problems: Problem[] = [];
  private readonly linesByRule = new Map<string, SpanOrRange[]>();

  constructor(comments: readonly DirectiveComment[], ruleIds: ReadonlySet<string>) {
    for (const comment of comments) {
      const rest = IGNORE.exec(comment.text)?.[1];
      if (rest === undefined) continue;
      const words = rest.match(/[\w-]+/g) ?? [];
      const reasonAt = words.findIndex((word) => !ruleIds.has(word));
      const named = reasonAt < 0 ? words : words.slice(0, reasonAt);
      for (const rule of named) {
        const lines = this.linesByRule.get(rule) ?? [];
        this.linesByRule.set(rule, lines);
        lines.push(comment.appliesTo);
      }
      if (named.length > 0) continue;
      const cause = words.length > 0 ? `There is no rule "${words[0]}"` : `${IGNORE_DIRECTIVE} needs the name of a rule`;
      const message = `${cause}, so this comment ignores nothing. "pipelens explain" lists the rules.`;
      this.problems.push({ kind: "unsupported", message, span: comment.span, hidesDesign: false });
    }
  }

  ignores(rule: string, at: SpanOrRange): boolean {
    return this.linesByRule.get(rule)?.some((line) => startsIn(at, line)) ?? false;
  }
}
