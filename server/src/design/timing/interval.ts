// The bounds on a loop's II, each with its reason.
import type { DirectiveComment } from "../../base/comment";
import { startsIn } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { Loop } from "../../ir/code";
import { findAttribute, statedInteger } from "../datapath/attributes";
import { FEEDBACK_CYCLES } from "../datapath/latency";
import type { Region } from "../datapath/model";
import { mostOnOnePath } from "../datapath/paths";
import { userSpan } from "../sites";
import type { Memory } from "../memory/model";
import { groupBy } from "../../base/collections";
import type { Limit } from "./model";

export const FULL_RATE: Limit = { ii: 1, cause: "none", reason: "Nothing keeps an iteration from starting in every cycle" };

/** Entering and leaving a body that is not pipelined: an estimate. */
const LOOP_CONTROL_CYCLES = 2;
const ASSUMED_II = /^pipelens\s*:\s*assume\s+ii\s*=\s*([1-9]\d{0,8})\b/i;

/** The comment may stand at the loop's head, or at an attribute above it. */
export function assumedBound(loop: Loop, comments: readonly DirectiveComment[]): Limit | undefined {
  const heads = [loop.head, ...loop.attributes.map((attribute) => attribute.span)];
  for (const { text, span, appliesTo } of comments) {
    const digits = heads.some((head) => startsIn(head, appliesTo)) ? ASSUMED_II.exec(text)?.[1] : undefined;
    if (digits) return { ii: Number(digits), cause: "assumed", reason: `A comment assumes II ${digits}`, causeSpan: span };
  }
  return undefined;
}

export function statedBound(attributes: readonly Attribute[]): Limit | undefined {
  const ii = statedInteger(attributes, "initiation_interval", 1);
  if (ii === undefined) return undefined;
  return {
    ii,
    cause: "attribute",
    reason: `initiation_interval(${ii}) sets it`,
    causeSpan: findAttribute(attributes, "initiation_interval")?.span,
  };
}

export function* pipeBounds(region: Region): Generator<Limit> {
  for (const [pipe, calls] of groupBy(region.pipeCalls, ({ call }) => call.pipe)) {
    for (const [direction, own] of groupBy(calls, ({ call }) => call.direction)) {
      const ii = mostOnOnePath(own) * region.unroll;
      const { span, via } = own[own.length - 1].call;
      const reason = `Each iteration ${direction}s ${pipe.name} ${ii} times${region.unroll > 1 ? " once unrolled" : ""}, and a pipe moves one word in a cycle`;
      yield { ii, cause: "pipe-calls", reason, causeSpan: userSpan(span, via) };
    }
  }
}

export function portBounds(memories: readonly Memory[]): Map<Loop, Limit> {
  const bounds = new Map<Loop, Limit>();
  for (const { name, span, arbitration } of memories) {
    for (const { loop, cycles, reads, writes } of arbitration) {
      if (cycles <= (bounds.get(loop)?.ii ?? 1)) continue;
      const reason = `${reads + writes} accesses to ${name} in each iteration share its ports (${cycles} cycles)`;
      bounds.set(loop, { ii: cycles, cause: "memory-ports", reason, causeSpan: span, memory: name });
    }
  }
  return bounds;
}

/** Without the attribute, the compiler speculates as many iterations as hide the test. */
export function exitBound(attributes: readonly Attribute[], scheduled: number, expected: number): Limit | undefined {
  const speculated = statedInteger(attributes, "speculated_iterations", 0);
  if (speculated === undefined) return undefined;
  const intervalFor = (latency: number): number => Math.ceil((latency + FEEDBACK_CYCLES) / Math.max(speculated, 1));
  const count = speculated === 1 ? "1 iteration is" : `${speculated} iterations are`;
  return {
    ii: intervalFor(scheduled),
    expectedII: intervalFor(expected),
    cause: "exit-condition",
    reason: `The exit test takes ${scheduled + FEEDBACK_CYCLES} cycles, and ${count} speculated`,
    causeSpan: findAttribute(attributes, "speculated_iterations")?.span,
    estimated: true,
  };
}

/** `obstacle` is what keeps the compiler from pipelining the loop, if anything does. */
export function pipeliningBound(
  attributes: readonly Attribute[],
  scheduled: number,
  expected: number,
  innermost: boolean,
  obstacle: string | undefined,
): Limit | undefined {
  const [cycles, expectedII] = [scheduled, expected].map((depth) => depth + FEEDBACK_CYCLES + LOOP_CONTROL_CYCLES);
  const disabled = findAttribute(attributes, "disable_loop_pipelining");
  if (disabled || obstacle) {
    const cost = `about ${cycles} cycles${innermost ? "" : ", and its inner loops"}`;
    const reason = `${disabled ? "disable_loop_pipelining" : obstacle} makes each iteration wait for the last (${cost})`;
    return { ii: cycles, expectedII, cause: "not-pipelined", reason, causeSpan: disabled?.span, estimated: !disabled };
  }
  const inFlight = statedInteger(attributes, "max_concurrency", 1);
  if (inFlight === undefined || !innermost) return undefined;
  return {
    ii: Math.ceil(cycles / inFlight),
    expectedII: Math.ceil(expectedII / inFlight),
    cause: "not-pipelined",
    reason: `An iteration takes about ${cycles} cycles, and max_concurrency allows ${inFlight} at a time`,
    causeSpan: findAttribute(attributes, "max_concurrency")?.span,
    estimated: true,
  };
}
