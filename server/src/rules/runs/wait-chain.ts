// Follows the waits of a hang, failing polls included, to the first thing that went wrong.
import { groupBy, maxBy } from "../../base/collections";
import type { Design, Kernel, Pipe, Side } from "../../design/model";
import { type Decider, Steering } from "../../design/steering";
import type { PipeCall } from "../../ir/code";
import { awaitedBy, isIdleTask } from "../../simulate/advice/waits";
import type { Run, Wait } from "../../simulate/run";

export type PipeWait = Extract<Wait, { kind: "pipe" }>;

/** A kernel left its loop on a word of `stop`, and so never read the rest of `unread`. They may be one pipe. */
export interface EarlyEnd {
  kernel: Kernel;
  call: PipeCall;
  stop: Pipe;
  unread: Pipe;
  /** The words that `unread` still holds. */
  left: number;
}

export function isRead(wait: Wait): wait is PipeWait {
  return wait.kind === "pipe" && wait.direction === "read";
}

/** A loop that can be left stands in a block, not at the top of the body. */
export function neverEnds(side: Side): boolean {
  return side !== "host" && side.flat.body.some((loop) => loop.kind === "loop" && loop.condition.kind === "constant");
}

export class WaitChains {
  private readonly bySide: Map<Side, Wait[]>;
  private readonly steerings = new Map<Kernel, Steering>();

  constructor(
    private readonly design: Design,
    readonly run: Run,
    readonly waits: Wait[],
  ) {
    this.bySide = groupBy(waits, ({ side }) => side);
  }

  wasLaunched(side: Side): boolean {
    return side === "host" || (this.run.kernels.get(side)?.launches ?? 0) > 0;
  }

  hasEnded(side: Side): side is Kernel {
    return side !== "host" && (this.run.kernels.get(side)?.finished ?? false);
  }

  isAwaitedByHost(side: Side): boolean {
    return this.bySide.get("host")?.some((wait) => wait.kind !== "pipe" && wait.on.includes(side)) ?? false;
  }

  /** The other end of its pipe does no more, and is not waiting either. */
  isSilent(wait: Wait): wait is PipeWait {
    return wait.kind === "pipe" && !awaitedBy(wait).some((side) => this.bySide.get(side)?.some((other) => other !== wait));
  }

  /** Ends where a side comes round again, or where nothing more is waiting. */
  chainFrom(start: Wait): { chain: Wait[]; ring: Wait[] } {
    const chain = new Set<Wait>();
    let wait: Wait | undefined = start;
    for (; wait && !chain.has(wait); wait = this.next(wait, chain)) chain.add(wait);
    const all = [...chain];
    return { chain: all, ring: wait ? all.slice(all.indexOf(wait)) : [] };
  }

  /** The pipe call at the root of the hang. */
  root(cures: Map<Pipe, number>): Wait {
    const lacksRoom = this.waits.find((wait) => wait.kind === "pipe" && wait.direction === "write" && cures.has(wait.pipe));
    if (lacksRoom) return lacksRoom;
    const { chain, ring } = this.chainFrom(this.bySide.get("host")?.[0] ?? this.waits[0]);
    const inRing = ring.filter((wait) => wait.kind === "pipe" && wait.side !== "host");
    if (inRing.length > 0 && !ring.some(({ side }) => side === "host")) {
      // The chain runs upstream, so a ring of reads closes with the reply that did not come.
      return ring.every(isRead) ? inRing.at(-1)! : inRing[0];
    }
    const calls = chain.filter((wait) => wait.kind === "pipe" && wait.side !== "host");
    // Those that only pass words on are starved by the same lack as the one that waits for an end mark.
    const starved = calls.slice(calls.findLastIndex((wait) => !isRead(wait)) + 1);
    return (
      starved.findLast((wait) => this.awaitsEndMark(wait)) ??
      (inRing.length > 0 ? inRing.at(-1) : chain.findLast(({ kind }) => kind === "pipe")) ??
      chain.find(isIdleTask) ??
      chain[0]
    );
  }

  /** Only a word from this very read can end the loop around it. */
  awaitsEndMark(wait: Wait): boolean {
    if (!isRead(wait) || wait.side === "host") return false;
    const deciders = this.steeringOf(wait.side).ofLoopsReading(wait.pipe.definition);
    return deciders.some(({ call, byWord }) => byWord && call.pipe === wait.pipe.definition && call.span === wait.span);
  }

  /** The kernel at `from`, or one upstream of it, that ended on a word before it had read all its input. The furthest upstream. */
  earlyEnd(from: Side): EarlyEnd | undefined {
    const upstream = new Set([from]);
    let found: EarlyEnd | undefined;
    for (const kernel of upstream) {
      if (!this.hasEnded(kernel)) continue;
      const inputs = this.design.pipes.filter(({ readers }) => readers.includes(kernel));
      found = inputs.map((unread) => this.earlyEndOn(kernel, unread, inputs)).find((end) => end) ?? found;
      for (const { writers } of inputs) for (const writer of writers) upstream.add(writer);
    }
    return found;
  }

  private earlyEndOn(kernel: Kernel, unread: Pipe, inputs: Pipe[]): EarlyEnd | undefined {
    const { writes = 0, reads = 0 } = this.run.traffic.get(unread) ?? {};
    if (writes <= reads || this.carriesReplies(unread, kernel)) return undefined;
    const pipeOf = ({ call }: Decider): Pipe | undefined => inputs.find(({ definition }) => definition === call.pipe);
    const wordsOf = ({ call }: Decider): number => this.run.calls.find((activity) => activity.call === call)?.words ?? 0;
    const deciders = this.steeringOf(kernel).ofLoopsReading(unread.definition);
    // A count that was read before the loop is no stop token, and nor is a flag that only counts words.
    const polled = deciders.filter((each) => each.call.flag && pipeOf(each) !== unread && wordsOf(each) > 0);
    const stop = polled.find((each) => each.byWord || wordsOf(each) === 1);
    const decider = stop ?? deciders.find((each) => each.byWord && pipeOf(each) === unread && wordsOf(each) === reads);
    return decider && { kernel, call: decider.call, stop: pipeOf(decider)!, unread, left: writes - reads };
  }

  /** Credits and acknowledgements that are left over are no lost data. */
  private carriesReplies(pipe: Pipe, reader: Kernel): boolean {
    const downstream = new Set<Side>([reader]);
    for (const side of downstream) {
      const outputs = this.design.pipes.filter(({ writers }) => writers.includes(side));
      for (const next of outputs.flatMap(({ readers }) => readers)) if (next !== "host") downstream.add(next);
    }
    return pipe.writers.some((writer) => downstream.has(writer));
  }

  private steeringOf(kernel: Kernel): Steering {
    if (!this.steerings.has(kernel)) this.steerings.set(kernel, new Steering(kernel));
    return this.steerings.get(kernel)!;
  }

  /** The wait that holds this one up. A kernel that was never launched is held up by the host. */
  private next(wait: Wait, chain: ReadonlySet<Wait>): Wait | undefined {
    const others = awaitedBy(wait);
    const waiting = others.flatMap((side) => this.bySide.get(side) ?? []).filter((other) => other !== wait);
    const calls = waiting.filter((other): other is PipeWait => other.kind === "pipe");
    const { side } = calls.find((call) => !neverEnds(call.side)) ?? calls.at(0) ?? {};
    if (!side) return waiting[0] ?? (others.every((other) => this.wasLaunched(other)) ? undefined : this.bySide.get("host")?.[0]);
    const own = calls.filter((call) => call.side === side);
    return own.find((call) => chain.has(call)) ?? this.decisive(own, wait);
  }

  /** Of the polls that one side keeps making, the one that keeps it from doing what `waiter` needs. */
  private decisive(polls: PipeWait[], waiter: Wait): PipeWait {
    const [{ side }] = polls;
    if (polls.length === 1 || side === "host") return polls[0];
    const steering = this.steeringOf(side);
    const needed = waiter.kind === "pipe" && (waiter.direction === "read" ? "write" : "read");
    const deciders = needed && waiter.kind === "pipe" ? steering.ofCall(waiter.pipe.definition, needed) : steering.ofEnd();
    const weigh = ({ pipe, direction }: PipeWait): number => {
      const decider = deciders.find(({ call }) => call.pipe === pipe.definition && call.direction === direction);
      const isSilent = direction === "read" && this.run.traffic.get(pipe)?.writes === 0;
      const isStop = decider && !needed && (isSilent || decider.byWord);
      // A refused write is a word in hand, so the kernel does not lack input.
      return (
        4 * Number(direction === "write") + 2 * Number(!!isStop) + Number(!!isStop && isSilent) + (decider ? 1 / (1 + decider.distance) : 0)
      );
    };
    return maxBy(polls, weigh);
  }
}
