// The cures that change the code's shape. No edit makes them, so the run is given the II that the rewritten loop would have.
import { sumOf } from "../../../base/collections";
import { isSameSpan } from "../../../base/span";
import type { Limit } from "../../../design/timing/model";
import type { Loop } from "../../../ir/code";
import type { Cure, SlowLoop } from "./model";

const MEMORY_STEP = /\b(load|store|read|write)$/;
const ASSOCIATIVE_STEP = /\b(add|multiply)$/;

/** For every copy of the loop: the slowest of the limits that stay, and of `least`. */
function intervalsWithout({ kernel, loop, timing }: SlowLoop, lifted: (limit: Limit) => boolean, least: number): Map<Loop, number> {
  const left = timing.limits.filter((limit) => !lifted(limit)).map(({ ii, expectedII = ii }) => expectedII);
  const interval = Math.min(timing.interleavedIi ?? timing.expectedII, Math.max(least, ...left));
  const copies = [...kernel.flat.loops.keys()].filter(({ head }) => isSameSpan(head, loop.head));
  return new Map(copies.map((copy) => [copy, interval]));
}

function plainName(name: string): string {
  return /[A-Za-z_]\w*/.exec(name)?.[0] ?? "value";
}

export function memoryCacheCure(slow: SlowLoop): Cure[] {
  const { kernel, loop, timing } = slow;
  const limit = timing.limits.find(({ carrier }) => carrier?.kind === "on-chip" && carrier.basis === "unpredictable");
  if (!limit?.path) return [];
  const { name } = limit.carrier!;
  // The arithmetic still goes round in a register.
  const arithmetic = limit.path.filter(({ operation, cycles }) => !MEMORY_STEP.test(operation) && cycles >= 1);
  const intervals = intervalsWithout(
    slow,
    ({ carrier }) => carrier?.name === name,
    Math.max(1, Math.round(sumOf(arithmetic, ({ cycles }) => cycles))),
  );
  const [depth, array] = [limit.ii * limit.carrier!.distance, plainName(name)];
  const example = `constexpr int kDepth = ${depth};  // then the loop can have [[intel::ivdep(${array}, kDepth)]]
T value = ${array}[index];
#pragma unroll
for (int k = 0; k < kDepth; k++)
  if (last_index[k] == index) value = last_value[k];  // the newest wins
value = Update(value);
${array}[index] = value;
#pragma unroll
for (int k = 0; k + 1 < kDepth; k++) { last_index[k] = last_index[k + 1]; last_value[k] = last_value[k + 1]; }
last_index[kDepth - 1] = index;
last_value[kDepth - 1] = value;`;
  const advice = `An iteration waits for the last one's store to ${name}. Keep the last ${depth} stores in registers, and look there first.`;
  return [
    { kind: "memory-cache", kernel, at: loop.head, changes: [{ what: `a cache of recent stores to ${name}`, advice, intervals, example }] },
  ];
}

export function relaxCure(slow: SlowLoop): Cure[] {
  const { kernel, loop, timing } = slow;
  const isReduction = ({ carrier, path = [] }: Limit): boolean =>
    carrier?.kind === "register" &&
    path.length > 0 &&
    path.every(({ operation }) => operation === path[0].operation && ASSOCIATIVE_STEP.test(operation));
  const limit = timing.limits.find(isReduction);
  if (!limit || slow.inner.length > 0) return [];
  const { name, distance } = limit.carrier!;
  const { operation } = limit.path![0];
  const [operator, neutral] = operation.endsWith("add") ? ["+", 0] : ["*", 1];
  const [depth, total] = [limit.ii * distance, plainName(name)];
  const example = `constexpr int kDepth = ${depth};
T partial[kDepth + 1];  // each starts at ${neutral}
for (...) {
  partial[kDepth] = partial[0] ${operator} term;
  #pragma unroll
  for (int k = 0; k < kDepth; k++) partial[k] = partial[k + 1];
}
#pragma unroll
for (int k = 0; k < kDepth; k++) ${total} ${operator}= partial[k];`;
  const nested = slow.entries > 1 ? ", or give each outer iteration a partial result of its own so that they can interleave" : "";
  const rounding = /float|double/.test(operation) ? " The order of the operations changes, and with it the rounding." : "";
  const advice = `Each iteration waits for the ${operation} of the last. Spread ${name} over ${depth} partial results${nested}.${rounding}`;
  const intervals = intervalsWithout(slow, isReduction, 1);
  return [
    {
      kind: "relax-dependence",
      kernel,
      at: loop.head,
      changes: [{ what: `the dependence on ${name} relaxed`, advice, intervals, example }],
    },
  ];
}
