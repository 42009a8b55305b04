import { rangeOf, spanKey, startOf } from "../../../base/offsets";
import { spelling } from "../../../base/source-text";
import { contains, inLibrary, isSameSpan, type Span, type SpanOrRange } from "../../../base/span";
import { findMisuse, isAnnounced, type Misuse } from "../../../design/flow/failed-read";
import { ignoresFlag } from "../../../design/flow/flag-use";
import { chainNotes, userSpanOf } from "../../../design/sites";
import type { PipeCall, Statement } from "../../../ir/code";
import { defineRule, type Finding, type RuleContext } from "../../rule";
import { callsToCheck, type NonBlockingCall } from "./non-blocking-calls";
import { oncePerPlace } from "../wording";

const HARMS: Record<Misuse["kind"], string> = {
  decides: "decides what runs next",
  sent: "is sent on",
  stored: "is stored",
  returned: "is returned",
  accumulated: "goes into a running result",
};

/** Of a branch or loop, only its head. */
function headOf(statement: Statement, textOf: RuleContext["textOf"]): SpanOrRange {
  const span = userSpanOf(statement.kind === "loop" ? { span: statement.head, via: statement.via } : statement);
  const lineEnd = spelling(span, { textOf }).search(/\s*\{?\s*[\r\n]/);
  return statement.kind === "if" && lineEnd > 0 ? { ...rangeOf(span), end: startOf(span) + lineEnd } : span;
}

/** For a use inside a function that the reading code calls: that call, since the guard belongs there. */
function callThatLeadsTo(use: Statement, read: PipeCall): Span | undefined {
  const aroundRead = new Set<string>();
  for (let call = read.via; call; call = call.caller) aroundRead.add(spanKey(call.span));
  let outermost: Span | undefined;
  for (let call = use.via; call && !aroundRead.has(spanKey(call.span)); call = call.caller) {
    if (!inLibrary(call.span) && !call.callee.library) outermost = call.span;
  }
  return outermost;
}

function describe({ pipe, call }: NonBlockingCall, { kind, trail }: Misuse, textOf: RuleContext["textOf"]): Finding {
  const read = userSpanOf(call);
  const spans = trail.map((statement) => headOf(statement, textOf));
  const harm = spans[spans.length - 1];
  // Storing the result in its variable, or passing it to a helper, is not yet a use.
  const isUse = (statement: Statement, index: number): boolean =>
    statement.kind !== "declare" && statement !== call && !contains(spans[index], read);
  const first = trail.findIndex(isUse);
  const use = spans[first] ?? harm;
  const at = callThatLeadsTo(trail.at(first)!, call) ?? use;
  const flag = spelling(call.flag!.span, { textOf }) || "its flag";
  return {
    at,
    message:
      `When the read of ${pipe.name} fails its value is undefined, but it ${HARMS[kind]} all the same. ` +
      `Use it only where ${flag} is true, or make the read blocking.`,
    related: [
      { at: read, message: `This read fails while ${pipe.name} is empty` },
      ...chainNotes(call.span, call.via),
      ...(isSameSpan(use, at) || isSameSpan(use, harm) ? [] : [{ at: use, message: "The value is first used here" }]),
      ...(isSameSpan(harm, at) ? [] : [{ at: harm, message: `The value ${HARMS[kind]} here` }]),
    ],
    pipes: [pipe],
  };
}

export const pipeUncheckedRead = defineRule({
  id: "pipe-unchecked-read",
  severity: "warning",
  stage: "static",
  summary: "The value of a non-blocking read is used where the read may have failed.",
  why:
    "A failed read returns whatever is on the wires. The emulator tends to give zero, so the fault shows only on a board. Use the " +
    "value only where its flag is set, or send the flag along with it. A read of a port with `uses_valid<false>` never fails.",
  bad: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  int *total = sycl::malloc_shared<int>(1, q);
  q.single_task<class Source>([] { for (int i = 0; i < 8; i++) Data::write(i); });
  q.single_task<class Sink>([=] {
    int sum = 0;
    for (int count = 0; count < 8;) {
      bool valid;
      int word = Data::read(valid);
      sum += word;
      if (valid) count++;
    }
    *total = sum;
  });
  q.wait();
}`,
  good: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  int *total = sycl::malloc_shared<int>(1, q);
  q.single_task<class Source>([] { for (int i = 0; i < 8; i++) Data::write(i); });
  q.single_task<class Sink>([=] {
    int sum = 0;
    for (int count = 0; count < 8;) {
      bool valid;
      int word = Data::read(valid);
      if (valid) sum += word;
      if (valid) count++;
    }
    *total = sum;
  });
  q.wait();
}`,
  check(context) {
    const findings = new Map<string, Finding>();
    for (const [read, budget] of callsToCheck(context, "read")) {
      const key = spanKey(userSpanOf(read.call));
      const misuse = findings.has(key) ? undefined : findMisuse(read.call, read.outline, budget, read.result);
      if (!misuse) continue;
      // The author relies on the other pipe, which may well be right.
      const deliberate = isAnnounced(read.call, read.outline) && ignoresFlag(read.call, read.outline, budget);
      findings.set(key, { ...describe(read, misuse, context.textOf), severity: deliberate ? "info" : undefined });
    }
    return oncePerPlace(findings.values());
  },
});
