// Lists the cures that are worth a run: those that fit a loop in which a busy kernel spends its time.
import { groupBy, sumOf } from "../../../base/collections";
import { spanKey } from "../../../base/offsets";
import { inLibrary } from "../../../base/span";
import type { Design, Kernel } from "../../../design/model";
import type { Loop, Statement } from "../../../ir/code";
import { bodiesOf } from "../../../ir/walk";
import type { RunOptions } from "../../run";
import { RunProfile } from "../constraints";
import type { Advice } from "../model";
import { bankingCure, coalesceCure, interleavingCure, privateCopiesCure, speculationCure, unrollCure } from "./attributes";
import type { Cure, CureContext, SlowLoop } from "./model";
import { ivdepCure, restrictCure } from "./promises";
import { memoryCacheCure, relaxCure } from "./rewrites";
import { capacityCure, creditsCure } from "./room";

/** Of its kernel's time: a shorter loop cannot gain enough. */
const LEAST_LOOP_SHARE = 0.05;
/** Of its own time: a kernel that works less is waiting for another, which is the one to cure. */
const LEAST_BUSY_SHARE = 0.3;
/** Of the run. */
const LEAST_KERNEL_SHARE = 0.01;
const FEWEST_CYCLES = 200;

/** Those that remove a cause come before those that buy speed with area. */
const REMEDIES = [restrictCure, ivdepCure, speculationCure, interleavingCure, privateCopiesCure, bankingCure, memoryCacheCure, relaxCure];
const BOOSTS = [coalesceCure, unrollCure];

function rolledLoopsIn(statements: Statement[], design: Design): Loop[] {
  return statements.flatMap((statement) =>
    statement.kind === "loop" && Number.isFinite(design.timings.get(statement)?.unroll)
      ? [statement]
      : bodiesOf(statement).flatMap((body) => rolledLoopsIn(body, design)),
  );
}

/** With the cycles of each, its inner loops included. One copy stands for all that the user wrote as one. */
function slowLoopsOf(kernel: Kernel, { design, run }: CureContext, profile: RunProfile): { slow: SlowLoop; load: number }[] {
  const activities = new Map(run.loops.filter((activity) => activity.kernel === kernel).map((activity) => [activity.loop, activity]));
  const found: { slow: SlowLoop; load: number }[] = [];
  const visit = (loop: Loop, entries: number): number => {
    const [timing, activity] = [design.timings.get(loop)!, activities.get(loop)];
    const iterations = activity?.iterations ?? 0;
    const inner = bodiesOf(loop).flatMap((body) => rolledLoopsIn(body, design));
    const within = sumOf(inner, (child) => visit(child, iterations));
    const load = Math.max(within, activity ? profile.loadOf(activity) : 0) + entries * timing.entryCycles;
    if (!inLibrary(loop.head)) found.push({ slow: { kernel, loop, timing, inner, iterations, entries }, load });
    return load;
  };
  const { cycles = 0, launches = 0 } = run.kernels.get(kernel) ?? {};
  if (cycles < Math.max(FEWEST_CYCLES, LEAST_KERNEL_SHARE * run.cycles)) return [];
  const work = sumOf(rolledLoopsIn(kernel.flat.body, design), (loop) => visit(loop, launches));
  if (work < LEAST_BUSY_SHARE * cycles && profile.isWaiting(kernel)) return [];
  return [...groupBy(found, ({ slow }) => spanKey(slow.loop.head)).values()]
    .map((copies) => ({ slow: copies[0].slow, load: sumOf(copies, ({ load }) => load) }))
    .filter(({ load }) => load >= LEAST_LOOP_SHARE * Math.min(work, cycles));
}

/** The most promising first. */
export function candidateCures(context: CureContext, options: RunOptions, advice: Advice | undefined): Cure[] {
  const { design, run } = context;
  if (run.outcome !== "completed" && !run.capped) return [];
  const profile = new RunProfile(design, run, options);
  const loops = design.kernels
    .flatMap((kernel) => slowLoopsOf(kernel, context, profile))
    .sort((a, b) => b.load - a.load)
    .map(({ slow }) => slow);
  const feedback = profile.constraints().find(({ kind }) => kind === "feedback");
  return [
    ...(advice ? capacityCure(context, advice) : []),
    ...(feedback ? creditsCure(context, feedback) : []),
    ...[REMEDIES, BOOSTS].flatMap((cures) => loops.flatMap((slow) => cures.flatMap((cure) => cure(slow, context)))),
  ].filter(({ changes }) => changes.length > 0);
}
