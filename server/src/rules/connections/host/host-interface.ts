// Which pipes the host may call, and the edits between the host form and the kernel form of a call.
import { endOf, startOf } from "../../../base/offsets";
import { spelling } from "../../../base/source-text";
import type { Span } from "../../../base/span";
import type { Pipe, PipeUse } from "../../../design/model";
import type { PipeCall } from "../../../ir/code";
import type { Edit, RuleContext } from "../../rule";

export function hasHostInterface({ definition: { pipeClass } }: Pipe): boolean {
  return pipeClass === "experimental" || pipeClass === "prototype" || pipeClass === "altera";
}

/** The host's calls that make a pipe a host pipe. Any other call of the host's has a rule of its own. */
export function hostUsesOf(pipe: Pipe): PipeUse[] {
  return hasHostInterface(pipe) ? pipe.uses.filter((use) => use.side === "host" && use.call.form !== "kernel") : [];
}

/** Whether the call is spelled out where it stands, and is not the work of a macro. */
function isSpelledOut(call: PipeCall, textOf: RuleContext["textOf"]): boolean {
  const inside = (argument: Span): boolean =>
    argument.file === call.span.file && startOf(argument) > startOf(call.span) && endOf(argument) < endOf(call.span);
  return new RegExp(`\\b${call.direction}\\s*\\([^]*\\)$`).test(spelling(call.span, { textOf })) && call.argumentSpans.every(inside);
}

export function addQueue(call: PipeCall, textOf: RuleContext["textOf"]): Edit | undefined {
  if (!call.queueInScope || !isSpelledOut(call, textOf)) return undefined;
  const [first] = call.argumentSpans;
  const start = first ? startOf(first) : endOf(call.span) - 1;
  return { span: { file: call.span.file, start, end: start }, text: first ? `${call.queueInScope}, ` : call.queueInScope };
}

/** Also drops the memory order that only the host form takes. */
export function dropQueue(call: PipeCall, textOf: RuleContext["textOf"]): Edit | undefined {
  const spans = call.argumentSpans;
  if (spans.length === 0 || !isSpelledOut(call, textOf)) return undefined;
  const kept = spans.slice(1, 1 + Number(call.direction === "write") + Number(call.flag !== undefined));
  const { file } = call.span;
  const text = kept.length === 0 ? "" : spelling({ file, start: startOf(kept[0]), end: endOf(kept[kept.length - 1]) }, { textOf });
  return { span: { file, start: startOf(spans[0]), end: endOf(spans[spans.length - 1]) }, text };
}
