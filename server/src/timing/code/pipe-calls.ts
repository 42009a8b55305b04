// Pipe calls as WebAssembly. A call happens at its stage, so many cycles after the clock, and a call that has to wait moves the clock.
import type { Code } from "../../base/wasm/code";
import { drop, i32, i64, select, when } from "../../base/wasm/instructions";
import type { Chunk } from "../../execute/compile/chunks";
import { fixedCell } from "../../execute/compile/scope";
import type { Step, StepOf } from "../../execute/steps/model";
import { enclosingLoop, forEachStep } from "../../execute/steps/walk";
import { ENTRY, FAILURES, FIFO, HOST_CALL_CYCLES, PROCESS, REASON, STALLED, WORDS } from "../records";
import { count, later, type MachineServices, plus, type TimingContext, turnOf } from "./context";
import type { LoopClock } from "./loop-clock";
import { type End, PipeEnds } from "./pipe-ends";
import { receiveWord, storeWord } from "./words";

type Call = StepOf<"pipe">;

interface Site {
  step: Call;
  end: End;
  /** The entry of the word that would move. */
  entry: Code;
  stage: number;
  clock: LoopClock | undefined;
  suspend(reason: Code): Code;
}

const POLLS = { read: "poll-read", write: "poll-write" } as const;

const samples = ({ call, channel, owner }: Call): boolean =>
  call.direction === "read" && !channel.handshake && (owner.kernel !== undefined || channel.register);
const polls = (step: Call): boolean => step.flag !== undefined || samples(step);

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

  write(step: Call, clock: LoopClock | undefined): Chunk[] {
    const { scope, tables, time, process, schedule } = this.context;
    const { direction } = step.call;
    const stop = tables.stop(step, polls(step) ? POLLS[direction] : direction);
    const stage = polls(step)
      ? 0
      : Math.max(0, Math.round((schedule.stages.get(step.call) ?? 0) - (this.firstStages.get(enclosingLoop(step)) ?? 0)));
    tables.callCounters(step);
    const end = this.ends.of(step);
    const call = scope.resumeChunk((leave) => {
      const suspend = (reason: Code): Code => [i32.store(process, i32.const(stop), PROCESS.stop), leave(reason)];
      const site = { step, end, entry: scope.writer.hold("i32", end.cursor.get), stage, clock, suspend };
      if (!this.ends.isOnlyCall(step) || !clock?.separates(step)) this.awaitPort(site);
      if (samples(step)) this.sample(site);
      else if (direction === "read") this[step.flag ? "pollRead" : "read"](site);
      else this[step.flag ? "pollWrite" : "send"](site);
    });
    if (scope.procedure.kernel) return [call];
    // The word moves in the last cycle of a host's call.
    const lastCycle = i64.add(time.get, plus(fixedCell("i64", HOST_CALL_CYCLES).get, -1));
    return [scope.chunk(() => this.emit(time.set(lastCycle))), call, scope.chunk(() => this.emit(time.set(plus(time.get, 1))))];
  }

  private emit(...code: Code[]): void {
    this.context.scope.writer.emit(...code);
  }

  /** Each end moves one word a cycle. */
  private awaitPort({ step, end, entry, stage }: Site): void {
    const { scope, time } = this.context;
    const last = i64.load(i32.sub(entry, i32.const(end.layout.stride)), step.call.direction === "read" ? ENTRY.readTime : ENTRY.writeTime);
    this.emit(time.set(later(scope, plus(last, 1 - stage), time.get)));
  }

  private read(site: Site): void {
    const { step, end, entry, suspend } = site;
    const { record } = end.layout;
    this.emit(when(i32.eq(entry, end.limit()), suspend(i32.const(record + (step.channel.end === "source" ? 1 : FIFO.blockedReader)))));
    this.stallUntil(site, plus(i64.load(entry, ENTRY.writeTime), 1 - site.stage));
    this.take(site);
  }

  private send(site: Site): void {
    const { end, entry, suspend } = site;
    const { record } = end.layout;
    const reason = select(this.isFull(site), i32.const(record + FIFO.blockedWriter), i32.const(record + 1));
    this.emit(when(i32.ge_u(entry, end.limit()), suspend(reason)));
    this.stallUntil(site, plus(this.roomTime(site), -site.stage));
    this.put(site);
  }

  private pollRead(site: Site): void {
    const { scope, time } = this.context;
    const { step, end, entry, suspend } = site;
    const isEmpty = scope.writer.hold("i32", i32.eq(entry, end.limit()));
    const mayCome = i32.and(this.isUnsettled(0), i64.gt_s(time.get, i64.load(end.field("producer").get, PROCESS.time)));
    this.emit(
      when(
        isEmpty,
        step.channel.end === "source" ? suspend(i32.const(end.layout.record + 1)) : when(mayCome, suspend(i32.const(REASON.pollRead))),
      ),
    );
    const succeeds = i32.and(i32.eqz(isEmpty), i64.lt_s(i64.load(entry, ENTRY.writeTime), time.get));
    this.branchOn(
      site,
      succeeds,
      () => this.take(site),
      () => receiveWord(this.context, step, end.layout, undefined),
    );
  }

  private pollWrite(site: Site): void {
    const { scope, time } = this.context;
    const { end, entry, suspend } = site;
    const atLimit = scope.writer.hold("i32", i32.ge_u(entry, end.limit()));
    const mayEmpty = i32.and(this.isUnsettled(1), i64.ge_s(time.get, i64.load(end.field("consumer").get, PROCESS.time)));
    this.emit(
      when(
        atLimit,
        when(this.isFull(site), when(mayEmpty, suspend(i32.const(REASON.pollWrite))), suspend(i32.const(end.layout.record + 1))),
      ),
    );
    this.branchOn(
      site,
      i32.and(i32.eqz(atLimit), i64.le_s(this.roomTime(site), time.get)),
      () => this.put(site),
      () => undefined,
    );
  }

  /** Without a handshake, a read that finds no new word gives the last one again. */
  private sample(site: Site): void {
    const { scope, time, values } = this.context;
    const { step, end, suspend } = site;
    const { index } = step.channel;
    if (step.channel.end !== "source") this.emit(when(this.isUnsettled(0), suspend(i32.const(REASON.pollRead))));
    else this.emit(when(i32.eq(site.entry, end.limit()), suspend(i32.const(end.layout.record + 1))));
    if (step.channel.register && step.channel.end === "inside") {
      this.emit(i64.store(this.context.process, time.get, PROCESS.time));
      this.emit(drop(scope.assembly.serve<MachineServices>(({ fifos, current }) => fifos[index].overwrite(current.time))));
    }
    const entry = scope.writer.hold("i32", end.cursor.get);
    const isNew = i32.and(i32.ne(entry, end.limit()), i64.lt_s(i64.load(entry, ENTRY.writeTime), time.get));
    this.emit(
      when(
        isNew,
        scope.writer.capture(() => this.advance({ ...site, entry }, ENTRY.readTime)),
      ),
    );
    receiveWord(this.context, step, end.layout, scope.writer.hold("i32", i32.sub(end.cursor.get, i32.const(end.layout.stride))));
    values.assign(step.flag, { registers: [i32.const(1)] });
  }

  private branchOn({ step }: Site, succeeds: Code, succeed: () => void, fail: () => void): void {
    const { scope, values, tables } = this.context;
    const arm = (flag: number, write: () => void): Code =>
      scope.writer.capture(() => {
        write();
        values.assign(step.flag, { registers: [i32.const(flag)] });
      });
    this.emit(when(succeeds, arm(1, succeed), [arm(0, fail), count(tables.callCounters(step) + FAILURES, i64.const(1))]));
  }

  /** Whether something earlier than this call may not have happened yet. */
  private isUnsettled(offset: number): Code {
    const { time, process } = this.context;
    return i64.gt_s(turnOf(time.get, offset), i64.load(process, PROCESS.settled));
  }

  private isFull({ end, entry }: Site): Code {
    return i32.ge_u(i32.sub(entry, end.field("read").get), end.field("capacity").get);
  }

  /** When the word that made room for this one was read. */
  private roomTime({ end, entry }: Site): Code {
    const { writer } = this.context.scope;
    const [earlier, first] = [writer.hold("i32", i32.sub(entry, end.field("capacity").get)), writer.hold("i32", end.field("logStart").get)];
    return i64.load(select(i32.gt_s(earlier, first), earlier, first), ENTRY.readTime);
  }

  private stallUntil({ step, clock }: Site, moment: Code): void {
    const { scope, time, tables } = this.context;
    const end = scope.writer.hold("i64", later(scope, moment, time.get));
    this.emit(count(tables.callCounters(step) + STALLED, i64.sub(end, time.get)));
    clock?.stallUntil(end);
    this.emit(time.set(end));
  }

  private take(site: Site): void {
    receiveWord(this.context, site.step, site.end.layout, site.entry);
    this.advance(site, ENTRY.readTime);
  }

  private put(site: Site): void {
    storeWord(this.context, site.step, site.end.layout, site.entry);
    this.advance(site, ENTRY.writeTime);
  }

  private advance({ step, end, entry, stage }: Site, timeField: number): void {
    const { time, tables } = this.context;
    this.emit(i64.store(entry, plus(time.get, stage), timeField), end.cursor.set(i32.add(entry, i32.const(end.layout.stride))), end.moved);
    if (!end.countsWords) this.emit(count(tables.callCounters(step) + WORDS, i64.const(1)));
  }
}
