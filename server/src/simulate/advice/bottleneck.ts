// Names the loop that sets the pace of a run.
import { groupBy, maxBy } from "../../base/collections";
import { withCommas } from "../../base/english";
import { inLibrary } from "../../base/span";
import type { Design, Kernel } from "../../design/model";
import { userSpan } from "../../design/sites";
import type { CallActivity, LoopActivity, Run, RunOptions } from "../run";
import { TOLERANCE } from "./capacity";
import type { Advice, Bottleneck } from "./model";

/** Below this share of stalled time, nothing is worth calling a bottleneck. */
const NOTABLE_STALL = 0.05;
/** A side that works less of its time than this is not what the others wait for. */
const BUSY = 0.5;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

function cyclesIn(design: Design, { loop, iterations = 0 }: LoopActivity): number {
  const timing = design.timings.get(loop);
  return timing && !inLibrary(loop.head) ? (iterations / timing.unroll) * (timing.interleavedIi ?? timing.ii) : 0;
}

/** A kernel that polls is never stalled, but works only as often as its calls succeed. */
function usefulShare(calls: CallActivity[]): number {
  return (
    calls.reduce((share, { words, failures }) => (words + failures > 0 ? Math.max(share, words / (words + failures)) : share), 0) ||
    Number(calls.length === 0)
  );
}

function room(run: Run, advice: Advice | undefined): string {
  if (advice?.bestCycles === undefined) return "";
  if (run.cycles <= TOLERANCE * advice.bestCycles) return " More room in the pipes cannot help.";
  return ` More room in the pipes would shorten the run by ${percent(1 - advice.bestCycles / run.cycles)}.`;
}

function blameKernel(design: Design, run: Run, kernel: Kernel, share: number, advice: Advice | undefined): Bottleneck {
  const loops = run.loops.filter((activity) => activity.kernel === kernel && cyclesIn(design, activity) > 0);
  const slowest = loops.length > 0 ? maxBy(loops, (activity) => cyclesIn(design, activity)) : undefined;
  const timing = slowest && design.timings.get(slowest.loop);
  const span = slowest?.loop.head ?? kernel.definition.span;
  if (share < BUSY) {
    const message = `The kernels mostly wait for each other: the busiest, ${kernel.name}, works ${percent(share)} of its time.`;
    return { side: kernel, span, message: message + room(run, advice) };
  }
  const count = withCommas(Math.ceil((slowest?.iterations ?? 0) / (timing?.unroll ?? 1)));
  const why = timing && timing.ii > 1 ? ` (${timing.reason.replace(/\.$/, "")})` : "";
  const loop = timing ? `: its loop runs ${count} iterations at II ${timing.ii}${why}` : "";
  return { side: kernel, span, message: `${kernel.name} sets the pace${loop}.${room(run, advice)}` };
}

export function findBottleneck(design: Design, run: Run, options: RunOptions, advice?: Advice): Bottleneck | undefined {
  const stalls = [...run.traffic.values()].some(({ writerStall, readerStall }) => Math.max(writerStall, readerStall) >= NOTABLE_STALL);
  const isSlow = run.loops.some(
    (activity) => (design.timings.get(activity.loop)?.ii ?? 1) > 1 && cyclesIn(design, activity) >= BUSY * run.cycles,
  );
  if (run.waits.length > 0 || (!stalls && !isSlow)) return undefined;
  const calls = groupBy(run.calls, ({ side }) => side);
  let worst: { kernel: Kernel; busy: number; share: number } | undefined;
  for (const [kernel, { cycles, starvedCycles, blockedCycles }] of run.kernels) {
    const busy = (cycles - starvedCycles - blockedCycles) * usefulShare(calls.get(kernel) ?? []);
    if (busy > (worst?.busy ?? 0)) worst = { kernel, busy, share: busy / cycles };
  }
  const hostCalls = (calls.get("host") ?? []).toSorted((a, b) => b.words - a.words);
  const hostWords = hostCalls.reduce((sum, { words }) => sum + words, 0);
  if (stalls && hostWords * options.hostCallCycles > (worst?.busy ?? 0) && (worst?.share ?? 0) < BUSY) {
    const [{ call }] = hostCalls;
    const message = `The host sets the pace: each of its ${withCommas(hostWords)} pipe calls costs ${options.hostCallCycles} cycles.`;
    return { side: "host", span: userSpan(call.span, call.via), message: `${message} More room in the pipes cannot help.` };
  }
  return worst && blameKernel(design, run, worst.kernel, worst.share, advice);
}
