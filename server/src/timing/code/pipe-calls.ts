// Pipe calls as WebAssembly. A call happens at its stage, so many cycles after the clock, and a call that has to wait moves the clock.
// Whether a word moves is a flag and no branch: what a call that moves none stores lies past the end of the log.
import type { Code } from "../../base/wasm/code";
import { drop, i32, i64, seldom, select, when } from "../../base/wasm/instructions";
import type { Chunk } from "../../execute/compile/chunks";
import { fixedCell, type Cell } from "../../execute/compile/scope";
import type { Step, StepOf } from "../../execute/steps/model";
import { enclosingLoop, forEachStep } from "../../execute/steps/walk";
import { CYCLE_PARTS, ENTRY, FAILURES, FIFO, HOST_CALL_CYCLES, PROCESS, REASON, STALLED, WORDS } from "../records";
import { count, later, type MachineServices, plus, timeOfTurn, type TimingContext, turnOf } from "./context";
import type { LoopClock } from "./loop-clock";
import { type End, PipeEnds } from "./pipe-ends";
import { isCheapWord, receiveWord, storeWord } from "./words";

type Call = StepOf<"pipe">;

interface Site {
  step: Call;
  end: End;
  /** The entry of the word that would move. */
  entry: Code;
  stage: number;
  clock: LoopClock | undefined;
  /** Absent if the call always acts. */
  guard: Code | undefined;
  suspend(reason: Code): Code;
}

const POLLS = { read: "poll-read", write: "poll-write" } as const;

const samples = ({ call, channel, owner }: Call): boolean =>
  call.direction === "read" && !channel.handshake && (owner.kernel !== undefined || channel.register);
const polls = (step: Call): boolean => step.flag !== undefined || samples(step);
const under = (guard: Code | undefined, flag: Code): Code => (guard === undefined ? flag : i32.and(guard, flag));

export class PipeCallWriter {
  private readonly ends: PipeEnds;
  /** A poll is answered at the clock's own time, so the stages of a loop are counted from that of its last polling read. */
  private readonly firstStages = new Map<Step | undefined, number>();

  constructor(private readonly context: TimingContext) {
    this.ends = new PipeEnds(context);
    forEachStep(context.scope.procedure.body, (step) => {
      if (step.kind === "pipe" && polls(step) && step.call.direction === "read")
        this.firstStages.set(enclosingLoop(step), context.schedule.stages.get(step.call) ?? 0);
    });
  }

  write(step: Call, clock: LoopClock | undefined, flag: Cell | undefined): Chunk[] {
    const { scope, tables, time, process, schedule } = this.context;
    const { direction } = step.call;
    const stop = tables.stop(step, polls(step) ? POLLS[direction] : direction);
    const ownStage = (schedule.stages.get(step.call) ?? 0) - (this.firstStages.get(enclosingLoop(step)) ?? 0);
    const stage = polls(step) ? 0 : Math.max(0, Math.round(ownStage));
    tables.callCounters(step);
    const end = this.ends.of(step);
    const call = scope.resumeChunk((leave) => {
      // Only a call that acts is suspended. Saying so frees the flag's register.
      const suspend = (reason: Code): Code => [
        flag?.set(i32.const(1)) ?? [],
        i32.store(process, i32.const(stop), PROCESS.stop),
        leave(reason),
      ];
      const site = { step, end, entry: scope.writer.hold("i32", end.cursor.get), stage, clock, guard: flag?.get, suspend };
      if (!this.ends.isOnlyCall(step) || !clock?.separates(step)) this.awaitPort(site);
      if (samples(step)) this.sample(site);
      else if (direction === "read") this[step.flag ? "pollRead" : "read"](site);
      else this[step.flag ? "pollWrite" : "send"](site);
    });
    if (scope.procedure.kernel) return [call];
    // The word moves in the last cycle of a host's call. A call on a port takes none, unless it polls: a loop of those must let time pass.
    const cycles = fixedCell("i64", HOST_CALL_CYCLES).get;
    const lastCycle = polls(step) ? i64.const(1) : select(i64.eqz(cycles), cycles, i64.const(1));
    const before = select(i64.eqz(cycles), cycles, plus(cycles, -1));
    const pass = (amount: Code): Chunk => scope.chunk(() => this.emit(time.set(i64.add(time.get, amount))));
    return [pass(before), call, pass(lastCycle)];
  }

  /** For a kernel's call on a port whose other end has a rate: when that end is ready for the next word. */
  private portReady(site: Site): Code | undefined {
    const pace = this.paceOf(site.step);
    if (!pace) return undefined;
    return i64.add(this.lastUse(site), i64.extend_i32_u(i32.div_u(pace.next, i32.const(CYCLE_PARTS))));
  }

  /** The parts of a cycle add up from word to word. */
  private paceOf(step: Call): { carried: Cell; next: Code } | undefined {
    const { scope, schedule } = this.context;
    const interval = step.owner.kernel && schedule.ports.get(step.channel.pipe)?.interval;
    if (!interval) return undefined;
    const carried = scope.state(step, "parts", "i32");
    return { carried, next: i32.add(i32.rem_u(carried.get, i32.const(CYCLE_PARTS)), i32.const(Math.round(interval * CYCLE_PARTS))) };
  }

  private lastUse({ step, end, entry }: Site): Code {
    return i64.load(i32.sub(entry, i32.const(end.layout.stride)), step.call.direction === "read" ? ENTRY.readTime : ENTRY.writeTime);
  }

  /** A poll moves no word before then. */
  private ifPortIsReady(site: Site, moves: Code): Code {
    const ready = this.portReady(site);
    return ready === undefined ? moves : i32.and(moves, i64.le_s(ready, this.context.time.get));
  }

  private awaitRate(site: Site): void {
    const ready = this.portReady(site);
    if (ready !== undefined) this.stallFor(site, ready, 0);
  }

  private emit(...code: Code[]): void {
    this.context.scope.writer.emit(...code);
  }

  /** Each end moves one word a cycle. */
  private awaitPort(site: Site): void {
    this.waitFor(site, this.lastUse(site), 1);
  }

  private read(site: Site): void {
    const { step, end, entry, guard } = site;
    const reason = end.layout.record + (step.channel.end === "source" ? 1 : FIFO.blockedReader);
    this.block(site, i64.load(entry, ENTRY.writeTime), 1, i32.const(reason));
    receiveWord(this.context, step, end.layout, entry, { guard });
    this.advance(site, guard);
  }

  private send(site: Site): void {
    const { step, end, entry, guard } = site;
    const { record } = end.layout;
    this.block(site, this.roomTime(site), 0, select(this.isFull(site), i32.const(record + FIFO.blockedWriter), i32.const(record + 1)));
    storeWord(this.context, step, end.layout, entry);
    this.advance(site, guard);
  }

  /** Waits until so many cycles after an event at the other end, and is suspended until that is in the log. */
  private block(site: Site, event: Code, delay: 0 | 1, reason: Code): void {
    const { end, entry, guard } = site;
    if (!end.isFenced) this.reserve(site, guard, reason);
    this.stallFor(site, event, delay, end.isFenced ? when(i32.eq(entry, end.limit()), site.suspend(reason)) : []);
    this.awaitRate(site);
  }

  /** The word that is yet to come is given the earliest time that it can have. A poll that would get it waits for its turn. */
  private pollRead(site: Site): void {
    const { scope, time } = this.context;
    const { step, end, entry, guard } = site;
    const isSource = step.channel.end === "source";
    end.prepare(() =>
      this.emit(i64.store(end.field("write").get, isSource ? i64.const(0) : this.earliest(end.field("producer"), 0), ENTRY.writeTime)),
    );
    const moves = scope.writer.hold("i32", under(guard, this.ifPortIsReady(site, i64.lt_s(i64.load(entry, ENTRY.writeTime), time.get))));
    this.reserve(site, moves, i32.const(isSource ? end.layout.record + 1 : REASON.pollRead));
    const receive = (from: Code | undefined): Code =>
      scope.writer.capture(() => receiveWord(this.context, step, end.layout, from, { guard }));
    if (isCheapWord(end.layout)) receiveWord(this.context, step, end.layout, entry, { guard, arrives: moves });
    else this.emit(when(moves, receive(entry), receive(undefined)));
    this.conclude(site, moves);
  }

  /** The same for the read that is yet to make room. */
  private pollWrite(site: Site): void {
    const { scope, time } = this.context;
    const { step, end, entry, guard } = site;
    end.prepare(() => this.emit(i64.store(end.field("read").get, this.earliest(end.field("consumer"), 1), ENTRY.readTime)));
    const moves = scope.writer.hold("i32", under(guard, this.ifPortIsReady(site, i64.le_s(this.roomTime(site), time.get))));
    this.reserve(site, moves, select(this.isFull(site), i32.const(REASON.pollWrite), i32.const(end.layout.record + 1)));
    const store = scope.writer.capture(() => storeWord(this.context, step, end.layout, entry));
    this.emit(guard === undefined ? when(moves, store) : store);
    this.conclude(site, moves);
  }

  /** No call at the other end comes before its process's clock, nor before this one's last turn. Reads come first within a cycle. */
  private earliest(other: Cell, offset: number): Code {
    const { scope, process } = this.context;
    return later(scope, timeOfTurn(i64.load(process, PROCESS.settled), offset), i64.load(other.get, PROCESS.time));
  }

  /** Suspends if the call would take the cursor past its limit. */
  private reserve(site: Site, moves: Code | undefined, reason: Code): void {
    this.emit(seldom(i32.gt_u(this.nextEntry(site, moves), site.end.limit()), site.suspend(reason)));
  }

  private nextEntry({ end, entry }: Site, moves: Code | undefined): Code {
    const stride = i32.const(end.layout.stride);
    return i32.add(entry, moves === undefined ? stride : i32.mul(moves, stride));
  }

  /** Without a handshake, a read that finds no new word gives the last one again. */
  private sample(site: Site): void {
    const { scope, time, values } = this.context;
    const { step, end, suspend } = site;
    const { index } = step.channel;
    if (step.channel.end !== "source") this.emit(when(this.isUnsettled(), suspend(i32.const(REASON.pollRead))));
    else this.emit(when(i32.eq(site.entry, end.limit()), suspend(i32.const(end.layout.record + 1))));
    if (step.channel.register && step.channel.end === "inside") {
      this.emit(i64.store(this.context.process, time.get, PROCESS.time));
      this.emit(drop(scope.assembly.serve<MachineServices>(({ fifos, current }) => fifos[index].overwrite(current.time))));
    }
    const entry = scope.writer.hold("i32", end.cursor.get);
    const isNew = i32.and(i32.ne(entry, end.limit()), i64.lt_s(i64.load(entry, ENTRY.writeTime), time.get));
    this.advance({ ...site, entry }, scope.writer.hold("i32", isNew));
    receiveWord(this.context, step, end.layout, scope.writer.hold("i32", i32.sub(end.cursor.get, i32.const(end.layout.stride))), {});
    values.assign(step.flag, { registers: [i32.const(1)] });
  }

  private conclude(site: Site, moves: Code): void {
    const { values, tables } = this.context;
    const { step, guard } = site;
    this.advance(site, moves);
    this.emit(count(tables.callCounters(step) + FAILURES, i64.extend_i32_u(i32.xor(moves, guard ?? i32.const(1)))));
    values.assign(step.flag, { registers: [moves] }, guard);
  }

  /** Whether something earlier than this call may not have happened yet. */
  private isUnsettled(): Code {
    const { time, process } = this.context;
    return i64.gt_s(turnOf(time.get), i64.load(process, PROCESS.settled));
  }

  private isFull({ end, entry }: Site): Code {
    return i32.ge_u(i32.sub(entry, end.field("read").get), end.field("capacity").get);
  }

  /** When the word that made room for this one was read. */
  private roomTime({ end, entry }: Site): Code {
    return i64.load(i32.add(entry, end.field("lookBack").get), ENTRY.readTime);
  }

  /** Holds the call until so many cycles after an event. It mostly waits either seldom or always, so a branch is cheaper than a flag. */
  private waitFor({ guard, stage }: Site, event: Code, delay: 0 | 1, note?: (cycles: Code) => void): void {
    const { scope, time } = this.context;
    // A call that does not act sees time zero, so that the branch does not depend on the flag as well.
    const moment = scope.writer.hold("i64", guard === undefined ? event : i64.and(event, i64.sub(i64.const(0), i64.extend_i32_u(guard))));
    const wait = scope.writer.capture(() => {
      const cycles = scope.writer.hold("i64", plus(i64.sub(moment, time.get), delay - stage));
      note?.(cycles);
      this.emit(time.set(i64.add(time.get, cycles)));
    });
    this.emit(seldom((delay ? i64.ge_s : i64.gt_s)(moment, plus(time.get, stage)), wait));
  }

  private stallFor(site: Site, event: Code, delay: 0 | 1, first: Code = []): void {
    this.waitFor(site, event, delay, (cycles) => {
      this.emit(first, count(this.context.tables.callCounters(site.step) + STALLED, cycles));
      site.clock?.stall(cycles);
    });
  }

  /** `moves` is absent if a word surely does. */
  private advance(site: Site, moves: Code | undefined): void {
    const { step, end, entry, stage } = site;
    const { time, tables } = this.context;
    const pace = this.paceOf(step);
    const carry = pace?.carried.set(i32.rem_u(pace.next, i32.const(CYCLE_PARTS)));
    if (carry) this.emit(moves === undefined ? carry : when(moves, carry));
    this.emit(i64.store(entry, plus(time.get, stage), step.call.direction === "read" ? ENTRY.readTime : ENTRY.writeTime));
    this.emit(end.cursor.set(this.nextEntry(site, moves)), end.moved(moves));
    if (!end.countsWords) this.emit(count(tables.callCounters(step) + WORDS, moves === undefined ? i64.const(1) : i64.extend_i32_u(moves)));
  }
}
