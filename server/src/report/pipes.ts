import { spanKey } from "../base/offsets";
import { inLibrary, type Span } from "../base/span";
import type * as model from "../design/model";
import { userSpan } from "../design/sites";
import type { CallChain, PipeCall } from "../ir/code";
import { wordBitsOf } from "../ir/layout";
import type { PipeAdvice } from "../simulate/advice/model";
import type { CallActivity, Run } from "../simulate/run";
import { distinctBy, groupBy, sumOf } from "../base/collections";
import type { Locator } from "./places";
import { type Call, HOST, type Pipe } from "./report";

/** The name of a function that users take for a pipe call. */
const WRAPPER_NAME = /(^|::)(read|write)(<.*>)?$/;

export function sideName(side: model.Side): string {
  return side === "host" ? HOST : side.name;
}

function callKey(side: model.Side, call: PipeCall, via: CallChain | undefined): string {
  return `${sideName(side)} ${call.direction} ${spanKey(userSpan(call.span, via))}`;
}

function wrapperSpans(via: CallChain | undefined): Span[] {
  const spans: Span[] = [];
  for (let call = via; call; call = call.caller) {
    if (!call.callee.library && !inLibrary(call.span) && WRAPPER_NAME.test(call.callee.name)) spans.push(call.span);
  }
  return spans;
}

function describeActivity(use: model.PipeUse, activity: CallActivity[], run: Run): Pick<Call, "words" | "stall" | "failures"> {
  const words = sumOf(activity, (call) => call.words);
  if (use.call.flag) {
    const failures = sumOf(activity, (call) => call.failures);
    return { words, failures: failures > 0 ? failures / (failures + words) : 0 };
  }
  const cycles = use.side === "host" ? run.cycles : (run.kernels.get(use.side)?.cycles ?? 0);
  return { words, stall: cycles > 0 ? Math.min(1, sumOf(activity, (call) => call.stalledCycles) / cycles) : 0 };
}

function describeCalls(pipe: model.Pipe, locator: Locator, run: Run | undefined, activity: CallActivity[]): Call[] {
  const activityByKey = groupBy(activity, ({ side, call }) => callKey(side, call, call.via));
  const usesByKey = groupBy(pipe.uses, ({ side, call, via }) => callKey(side, call, via ?? call.via));
  return [...usesByKey].map(([key, uses]) => {
    const { side, call, via = call.via } = uses[0];
    const wrappers = distinctBy(
      uses.flatMap((use) => wrapperSpans(use.via ?? use.call.via)),
      spanKey,
    );
    return {
      ...locator.place(userSpan(call.span, via)),
      side: sideName(side),
      direction: call.direction,
      blocking: !call.flag,
      ...(wrappers.length > 0 && { wrappers: wrappers.map((span) => locator.place(span)) }),
      ...(run && describeActivity(uses[0], activityByKey.get(key) ?? [], run)),
    };
  });
}

function describeAdvice({ deadlockFree, fullThroughput, guessed }: PipeAdvice, bits: number): Pipe["advice"] {
  return {
    ...(deadlockFree !== undefined && { deadlockFree, deadlockFreeBits: deadlockFree * bits }),
    ...(fullThroughput !== undefined && { fullThroughput, fullThroughputBits: fullThroughput * bits }),
    ...(guessed && { guessed }),
  };
}

export function describePipes(design: model.Design, locator: Locator, run?: Run, advice?: ReadonlyMap<model.Pipe, PipeAdvice>): Pipe[] {
  const activity = groupBy(run?.calls ?? [], ({ call }) => call.pipe);
  return design.pipes.map((pipe) => {
    const { definition } = pipe;
    const bits = wordBitsOf(definition.payload);
    const calls = describeCalls(pipe, locator, run, activity.get(definition) ?? []);
    const firstUse = pipe.uses.at(0);
    const traffic = run?.traffic.get(pipe);
    const pipeAdvice = advice?.get(pipe);
    return {
      name: pipe.name,
      id: definition.id,
      dataType: definition.dataType,
      bits,
      capacity: definition.capacity,
      kind: pipe.kind,
      writers: pipe.writers.map(sideName),
      readers: pipe.readers.map(sideName),
      place: locator.place(inLibrary(definition.span) && firstUse ? userSpan(firstUse.call.span, firstUse.via) : definition.span),
      aliases: definition.aliasSpans.flatMap((span) => locator.userPlace(span) ?? []),
      declaration: locator.userPlace(definition.declarationSpan),
      capacityPlace: locator.userPlace(definition.capacitySpans.at(0)),
      calls,
      traffic: traffic && {
        writes: traffic.writes,
        reads: traffic.reads,
        peakOccupancy: traffic.peakOccupancy,
        meanOccupancy: traffic.meanOccupancy,
        writerStall: traffic.writerStall,
        readerStall: traffic.readerStall,
        histogram: traffic.histogram,
      },
      advice: pipeAdvice && describeAdvice(pipeAdvice, bits),
    };
  });
}
