import { endOf, rangeOf, startOf } from "../../base/offsets";
import { spelling } from "../../base/source-text";
import { contains } from "../../base/span";
import type { Fence } from "../../ir/code";
import type { Edit, RuleContext } from "../rule";

/** Keeps the user's way of qualifying a name. Absent if an argument is not spelled out at the fence. */
export function setArguments(fence: Fence, wanted: { order?: string; scope?: string }, textOf: RuleContext["textOf"]): Edit[] | undefined {
  // A helper that is told the order or the scope serves other callers too.
  if (fence.arguments.length > 0) return undefined;
  const edits: Edit[] = [];
  for (const [index, kind] of (["order", "scope"] as const).entries()) {
    const [value, old, span] = [wanted[kind], fence[kind], fence.argumentSpans[index]];
    if (!value) continue;
    if (!span || !old || !contains(fence.span, span) || startOf(span) === startOf(fence.span)) return undefined;
    const text = spelling(span, { textOf });
    if (text === "") return undefined;
    const spelledOut = new RegExp(`memory_${kind}(_|\\s*::\\s*)${old}$`).test(text);
    edits.push(
      spelledOut
        ? { span: { ...rangeOf(span), start: endOf(span) - old.length }, text: value }
        : { span, text: `sycl::memory_${kind}::${value}` },
    );
  }
  return edits;
}
