// Tells a hang in the user's names and numbers: who waits for whom, and the cure.
import { groupBy } from "../../base/collections";
import { withCommas } from "../../base/english";
import type { Pipe, Side } from "../../design/model";
import { chainNotes, userSpanOf } from "../../design/sites";
import type { HangVerdict } from "../../simulate/advice/model";
import { awaitedBy, isIdleTask, wordsFor } from "../../simulate/advice/waits";
import type { Run, Wait } from "../../simulate/run";
import { capitalized, declarationNote, listOf, nameOf } from "../connections/wording";
import type { Finding } from "../rule";
import { capacityFix, words } from "./room";

type PipeWait = Extract<Wait, { kind: "pipe" }>;

const MOST_STEPS = 3;

const ORDER_CURES: Partial<Record<Wait["kind"], string>> = {
  "in-order-queue": "Use an out-of-order queue, or a queue for each kernel",
  "accessor-conflict": "Give each kernel a buffer of its own, or use USM",
  "depends-on": "Drop that dependence",
  "buffer-destructor": "Keep the buffer alive until every kernel is launched",
  "host-accessor": "Make the host accessor after the last launch",
};

/** A loop that can be left stands in a block, not at the top of the body. */
function neverEnds(side: Side): boolean {
  return side !== "host" && side.flat.body.some((loop) => loop.kind === "loop" && loop.condition.kind === "constant");
}

class Story {
  private readonly bySide: Map<Side, Wait[]>;

  constructor(
    private readonly run: Run,
    readonly waits: Wait[],
  ) {
    this.bySide = groupBy(waits, ({ side }) => side);
  }

  private wasLaunched(side: Side): boolean {
    return side === "host" || (this.run.kernels.get(side)?.launches ?? 0) > 0;
  }

  /** The wait that holds this one up. A kernel that was never launched is held up by the host. */
  private next(wait: Wait): Wait | undefined {
    const others = awaitedBy(wait);
    const waiting = others.flatMap((side) => this.bySide.get(side) ?? []).filter((other) => other !== wait);
    return (
      waiting.find(({ kind }) => kind === "pipe") ??
      waiting[0] ??
      (others.every((side) => this.wasLaunched(side)) ? undefined : this.bySide.get("host")?.[0])
    );
  }

  /** Ends where a wait comes round again, or where nothing more is waiting. */
  chainFrom(start: Wait): { chain: Wait[]; ring: Wait[] } {
    const chain = new Set<Wait>();
    let wait: Wait | undefined = start;
    for (; wait && !chain.has(wait); wait = this.next(wait)) chain.add(wait);
    const all = [...chain];
    return { chain: all, ring: wait ? all.slice(all.indexOf(wait)) : [] };
  }

  /** The pipe call at the root of the hang. */
  anchor(cures: Map<Pipe, number>): Wait {
    const lacksRoom = this.waits.find((wait) => wait.kind === "pipe" && wait.direction === "write" && cures.has(wait.pipe));
    const { chain, ring } = this.chainFrom(this.bySide.get("host")?.[0] ?? this.waits[0]);
    const inRing = ring.filter(({ kind }) => kind === "pipe");
    return (
      lacksRoom ??
      inRing.find(({ side }) => side !== "host") ??
      inRing[0] ??
      chain.findLast(({ kind }) => kind === "pipe") ??
      chain.find(isIdleTask) ??
      chain[0]
    );
  }

  /** Why the other end of a pipe does no more, where it is not waiting itself. */
  silence(wait: PipeWait, counted: boolean): string {
    const [other] = awaitedBy(wait);
    const traffic = this.run.traffic.get(wait.pipe);
    const verb = wait.direction === "read" ? "writing" : "reading";
    if (!other) return `nothing is ${verb} it`;
    if (!this.wasLaunched(other)) return `${nameOf(other)} has not been launched`;
    const moved = (wait.direction === "read" ? traffic?.writes : traffic?.reads) ?? 0;
    const hasEnded = other !== "host" && this.run.kernels.get(other)?.finished;
    return `${nameOf(other)} ${hasEnded ? "ends" : "stops"}${counted ? ` after ${verb} ${words(moved)}` : " too early"}`;
  }

  isAwaitedByHost(side: Side): boolean {
    return this.bySide.get("host")?.some((wait) => wait.kind !== "pipe" && wait.on.includes(side)) ?? false;
  }

  isSilent(wait: Wait): wait is PipeWait {
    return wait.kind === "pipe" && !awaitedBy(wait).some((side) => this.bySide.get(side)?.some((other) => other !== wait));
  }
}

function opening(anchor: Wait, run: Run, certain: boolean, counted: boolean): string {
  if (isIdleTask(anchor)) return `${capitalized(anchor.side)} hangs waiting for a task's result, but no call of that task is outstanding`;
  if (anchor.kind !== "pipe") return `The program hangs: ${nameOf(anchor.side)} ${wordsFor(anchor)}`;
  const { side, pipe, direction, polling, wanted } = anchor;
  const verb = polling
    ? `polls ${pipe.name} for ever`
    : `${certain ? "hangs" : "can hang"} ${direction === "read" ? "reading" : "writing"} ${pipe.name}`;
  const traffic = run.traffic.get(pipe);
  const done = (direction === "read" ? traffic?.reads : traffic?.writes) ?? 0;
  const progress = wanted === undefined ? words(done) : `${withCommas(done)} of ${words(wanted)}`;
  const room = direction === "write" ? `, with room for ${withCommas(Math.max(1, pipe.definition.capacity))}` : "";
  return `${capitalized(side)} ${verb}${counted && done > 0 ? ` after ${progress}` : ""}${room}`;
}

function structuralCure(story: Story, chain: Wait[], run: Run): string | undefined {
  const ordering = chain.map(({ kind }) => ORDER_CURES[kind]).find((cure) => cure);
  const silent = chain.find((wait) => story.isSilent(wait));
  const [other] = silent ? awaitedBy(silent) : [];
  if (ordering) return ordering;
  if (chain.some(isIdleTask)) return "Call async once for each get";
  if (other && other !== "host" && !run.kernels.get(other)?.launches) {
    return other.parent ? `Start ${other.name} before ${other.parent.name} waits` : `Launch ${other.name} before the host waits`;
  }
  const endless = chain.find(({ side }) => neverEnds(side) && story.isAwaitedByHost(side));
  if (endless && chain.every(({ side }) => side === "host" || neverEnds(side)))
    return `${nameOf(endless.side)} never ends, so wait only for the events of the other kernels`;
  if (silent) return "Make the two counts agree";
  const forHost = chain.find((wait): wait is PipeWait => wait.kind === "pipe" && awaitedBy(wait).includes("host"));
  if (forHost && chain.some(({ side, kind }) => side === "host" && kind !== "pipe")) {
    const { direction, pipe, side } = forHost;
    return `Let the host ${direction === "read" ? "write" : "read"} all that ${nameOf(side)} ${direction === "read" ? "needs from" : "sends to"} ${pipe.name} before it waits`;
  }
  if (chain.every((wait) => wait.kind === "pipe" && wait.direction === "read")) return "One of them must write before it reads";
  return chain.some(({ side }) => side === "host") ? "Let the host keep up with the kernels before it waits" : undefined;
}

function roomCure({ cures, curable, capped }: HangVerdict): string | undefined {
  if (curable === undefined) return "more room may help, but the search for it reached its work cap";
  const raises = [...cures].map(([pipe, capacity]) => `${pipe.name} to ${withCommas(capacity)}`);
  return raises.length > 0 ? `raise the capacity of ${listOf(raises)}${capped ? " (less may do)" : ""}` : undefined;
}

export function tellHang(run: Run, hang: HangVerdict): Finding {
  const story = new Story(run, hang.finalWaits ?? run.waits);
  const counted = !hang.finalWaits;
  const anchor = story.anchor(hang.cures);
  const { chain } = story.chainFrom(anchor);
  const steps = chain.flatMap((wait) => [
    ...(wait === anchor ? [] : [`${nameOf(wait.side)} ${wordsFor(wait)}`]),
    ...(story.isSilent(wait) ? [story.silence(wait, counted)] : []),
  ]);
  const shown = steps.length > MOST_STEPS ? [...steps.slice(0, MOST_STEPS - 1), `and so on, until ${steps.at(-1)}`] : steps;
  const [structural, room] = [structuralCure(story, chain, run), roomCure(hang)];
  const cure =
    structural && room
      ? `${structural}${hang.curable === undefined ? ";" : ", or"} ${room}`
      : (structural ?? room?.replace(/^./, (first) => first.toUpperCase()) ?? "Change the order of these calls");
  const pipes = anchor.kind === "pipe" ? [anchor.pipe] : [];
  const others = [...new Set([...chain, ...story.waits])].filter((wait) => wait !== anchor);
  const fix = capacityFix(hang.cures);
  return {
    at: userSpanOf(anchor),
    message:
      `${opening(anchor, run, hang.curable === false, counted)}${shown.length > 0 ? ": " : ""}${shown.join("; ")}. ${cure}.` +
      (hang.curable === false && !counted ? " More room only puts the hang off." : ""),
    related: [
      ...others.map((wait) => ({ at: userSpanOf(wait), message: `${capitalized(wait.side)} ${wordsFor(wait)}` })),
      ...chainNotes(anchor.span, anchor.via),
      ...[...hang.cures.keys()].map(declarationNote),
    ],
    fixes: fix && [fix],
    pipes,
  };
}
