// Tells a hang in the user's names and numbers: its root first, then who waits for whom, and the cure.
import { withCommas } from "../../base/english";
import { chainNotes, userSpanOf } from "../../design/sites";
import type { HangVerdict } from "../../simulate/advice/model";
import { awaitedBy, isIdleTask, wordsFor } from "../../simulate/advice/waits";
import type { Run, Wait } from "../../simulate/run";
import { capitalized, declarationNote, listOf, nameOf } from "../connections/wording";
import type { Finding, RuleContext } from "../rule";
import { capacityFix, words } from "./room";
import { type EarlyEnd, isRead, neverEnds, type PipeWait, WaitChains } from "./wait-chain";

const MOST_STEPS = 3;

const ORDER_CURES: Partial<Record<Wait["kind"], string>> = {
  "in-order-queue": "Use an out-of-order queue, or a queue for each kernel",
  "accessor-conflict": "Give each kernel a buffer of its own, or use USM",
  "depends-on": "Drop that dependence",
  "buffer-destructor": "Keep the buffer alive until every kernel is launched",
  "host-accessor": "Make the host accessor after the last launch",
};

/** Why the other end of a pipe does no more, where it is not waiting itself. */
function silence(chains: WaitChains, wait: PipeWait, counted: boolean): string {
  const [other] = awaitedBy(wait);
  const traffic = chains.run.traffic.get(wait.pipe);
  const verb = wait.direction === "read" ? "writing" : "reading";
  if (!other) return `nothing is ${verb} it`;
  if (!chains.wasLaunched(other)) return `${nameOf(other)} has not been launched`;
  const moved = (wait.direction === "read" ? traffic?.writes : traffic?.reads) ?? 0;
  const hasEnded: boolean = chains.hasEnded(other);
  if (hasEnded && counted && moved === 0) return `${nameOf(other)} ends without ${verb} it`;
  return `${nameOf(other)} ${hasEnded ? "ends" : "stops"}${counted ? ` after ${verb} ${words(moved)}` : " too early"}`;
}

function opening(root: Wait, chains: WaitChains, certain: boolean, counted: boolean): string {
  if (isIdleTask(root)) return `${capitalized(root.side)} hangs waiting for a task's result, but no call of that task is outstanding`;
  if (root.kind !== "pipe") return `The program hangs: ${nameOf(root.side)} ${wordsFor(root)}`;
  const { side, pipe, direction, polling, wanted } = root;
  const verb = polling
    ? `polls ${pipe.name} for ever`
    : `${certain ? "hangs" : "can hang"} ${direction === "read" ? "reading" : "writing"} ${pipe.name}`;
  const traffic = chains.run.traffic.get(pipe);
  const done = (direction === "read" ? traffic?.reads : traffic?.writes) ?? 0;
  const progress = wanted === undefined ? words(done) : `${withCommas(done)} of ${words(wanted)}`;
  const room = direction === "write" ? `, with room for ${withCommas(Math.max(1, pipe.definition.capacity))}` : "";
  const mark = chains.awaitsEndMark(root) ? ", waiting for the word that ends its loop" : "";
  return `${capitalized(side)} ${verb}${counted && done > 0 ? ` after ${progress}` : ""}${room}${mark}`;
}

/** In a ring of reads that has moved words, a reply was lost: the counts show where. */
function ringCure(chain: PipeWait[], run: Run): string {
  const [reply, request] = chain;
  const [asked, answered] = [run.traffic.get(request?.pipe)?.reads ?? 0, run.traffic.get(reply.pipe)?.writes ?? 0];
  if (asked === 0) return "One of them must write before it reads";
  return (
    `${capitalized(request.side)} has read ${words(asked)} from ${request.pipe.name} and written ${withCommas(answered)} to ` +
    `${reply.pipe.name}: it must answer each one that ${nameOf(reply.side)} counts on, or ${nameOf(reply.side)} must send more before it waits`
  );
}

function structuralCure(chains: WaitChains, chain: Wait[]): string | undefined {
  const { run } = chains;
  const [root] = chain;
  const ordering = chain.map(({ kind }) => ORDER_CURES[kind]).find((cure) => cure);
  const silent = chain.find((wait) => chains.isSilent(wait));
  const [other] = silent ? awaitedBy(silent) : [];
  const forHost = chain.find((wait): wait is PipeWait => wait.kind === "pipe" && awaitedBy(wait).includes("host"));
  if (ordering) return ordering;
  if (chain.some(isIdleTask)) return "Call async once for each get";
  if (other && other !== "host" && !run.kernels.get(other)?.launches) {
    return other.parent ? `Start ${other.name} before ${other.parent.name} waits` : `Launch ${other.name} before the host waits`;
  }
  const endless = chain.find(({ side }) => neverEnds(side) && chains.isAwaitedByHost(side));
  if (endless && chain.every(({ side }) => side === "host" || neverEnds(side)))
    return `${nameOf(endless.side)} never ends, so wait only for the events of the other kernels`;
  if (silent && (!other || (isRead(silent) && run.traffic.get(silent.pipe)?.writes === 0)))
    return `Add the ${silent.direction === "read" ? "write to" : "read of"} ${silent.pipe.name}`;
  if (isRead(root) && (silent || forHost) && run.traffic.get(root.pipe)?.reads && chains.awaitsEndMark(root))
    return `No word of ${root.pipe.name} marks the end: mark the last one, or send the rest`;
  if (silent) return "Make the two counts agree";
  if (forHost && chain.some(({ side }) => side === "host") && (isRead(forHost) || chain.some(({ kind }) => kind !== "pipe"))) {
    const { direction, pipe, side } = forHost;
    return `Let the host ${direction === "read" ? "write" : "read"} all that ${nameOf(side)} ${direction === "read" ? "needs from" : "sends to"} ${pipe.name} before it waits`;
  }
  if (chain.every(isRead)) return ringCure(chain, run);
  return chain.some(({ side }) => side === "host") ? "Let the host keep up with the kernels before it waits" : undefined;
}

function roomCure({ cures, curable, capped }: HangVerdict): string | undefined {
  if (curable === undefined) return "more room may help, but the search for it reached its work cap";
  const raises = [...cures].map(([pipe, capacity]) => `${pipe.name} to ${withCommas(capacity)}`);
  return raises.length > 0 ? `raise the capacity of ${listOf(raises)}${capped ? " (less may do)" : ""}` : undefined;
}

export function tellEarlyEnd({ kernel, stop, unread, left }: EarlyEnd): { cause: string; cure: string } {
  return stop === unread
    ? {
        cause: `${kernel.name} ends on a word of ${stop.name} that has ${words(left)} behind it`,
        cure: `Send the end mark of ${stop.name} last`,
      }
    : {
        cause: `${kernel.name} reads ${stop.name} and ends while ${unread.name} still holds ${words(left)}`,
        cure: `Let ${kernel.name} empty ${unread.name} before it heeds ${stop.name}, or send the stop through ${unread.name}, behind the data`,
      };
}

export function tellHang(context: RuleContext, run: Run, hang: HangVerdict): Finding {
  const chains = new WaitChains(context.design, run, hang.finalWaits ?? run.waits);
  const counted = !hang.finalWaits;
  const root = chains.root(hang.cures);
  const { chain } = chains.chainFrom(root);
  const [last] = awaitedBy(chain.at(-1)!);
  const earlyEnd = last && chains.earlyEnd(last);
  const early = earlyEnd && tellEarlyEnd(earlyEnd);
  const steps = chain.flatMap((wait) => [
    ...(wait === root ? [] : [`${nameOf(wait.side)} ${wordsFor(wait)}`]),
    ...(chains.isSilent(wait) && !early ? [silence(chains, wait, counted)] : []),
  ]);
  const shown = steps.length > MOST_STEPS ? [...steps.slice(0, MOST_STEPS - 1), `and so on, until ${steps.at(-1)}`] : steps;
  const [structural, room] = [early ? early.cure : structuralCure(chains, chain), roomCure(hang)];
  const cure =
    structural && room
      ? `${structural}${hang.curable === undefined ? ";" : ", or"} ${room}`
      : (structural ?? room?.replace(/^./, (first) => first.toUpperCase()) ?? "Change the order of these calls");
  const effect = `${opening(root, chains, hang.curable === false, counted)}${shown.length > 0 ? ": " : ""}${shown.join("; ")}`;
  const others = [...new Set([...chain, ...chains.waits])].filter((wait) => wait !== root);
  const fix = capacityFix(hang.cures, context);
  return {
    at: userSpanOf(root),
    message:
      `${early ? `${early.cause}, so ${effect.replace(/^The /, "the ")}` : effect}. ${cure}.` +
      (hang.curable === false && !counted ? " More room only puts the hang off." : ""),
    related: [
      ...(earlyEnd ? [{ at: userSpanOf(earlyEnd.call), message: `${earlyEnd.kernel.name} reads the word that ends it here` }] : []),
      ...others.map((wait) => ({ at: userSpanOf(wait), message: `${capitalized(wait.side)} ${wordsFor(wait)}` })),
      ...chainNotes(root.span, root.via),
      ...[...hang.cures.keys()].map(declarationNote),
    ],
    fixes: fix && [fix],
    pipes: root.kind === "pipe" ? [root.pipe] : [],
  };
}
