// Pipe calls as JavaScript: see `Fifo` for the log that they work on.
import type { Channel, StepOf } from "../code/model";
import { forEachStep } from "../code/steps";
import { ANCHORED_SIZE, anchorOf, canAnchor } from "../machine/arena";
import { NOBODY } from "../machine/process";
import { FAILURES, STALLED, WORDS } from "../machine/program";
import { readWord, UNREADY, writeWord } from "../machine/shared-calls";
import { isCheap } from "./effects";
import type { LoopClock } from "./loop-clock";
import { plain, type Chunk, type Scope } from "./scope";
import { ValueWriter } from "./write-values";

type Call = StepOf<"pipe">;

/** The code that names the parts of a pipe, at one end. */
interface End {
  fifo: string;
  writeTimes: string;
  readTimes: string;
  values: string;
  written: string;
  taken: string;
  capacity: string;
  full: string;
  /** What `written` and `taken` are ahead by, because they index the arena. */
  anchor: number;
  /** Run before a call, and after one that moved a word. */
  open: string;
  moved: string;
}

const MOST_LOCAL_ENDS = 6;
/** The engine is slow to optimise a long function, and past a length never does. */
const MOST_SPELLED_OUT_CALLS = 64;
const POLLS = { read: "poll-read", write: "poll-write" } as const;

export const keptFields = (channel: Channel): number[] => channel.fields.flatMap((field, index) => (field.relevance ? [index] : []));

function wake(fifo: string, reads: boolean): string {
  const waiter = `${fifo}.${reads ? "blockedWriter" : "blockedReader"}`;
  return `if(${waiter}!==${NOBODY}){M.agenda.wake(${waiter});${waiter}=${NOBODY};}`;
}

export class PipeWriter {
  private readonly localEnds = new Map<Channel, End>();
  private readonly points = new Map<Call, number>();
  /** The flag of the call that is being written. */
  private active: string | undefined;
  private readonly callCounts = new Map<string, number>();
  /** No other process runs meanwhile, so a kernel with few pipes can keep their state in variables until it stops. */
  private readonly keepsEnds: boolean;
  private readonly sharesCalls: boolean;

  constructor(private readonly scope: Scope) {
    const directions = new Map<Channel, Set<string>>();
    forEachStep(scope.procedure.body, (step) => {
      if (step.kind !== "pipe") return;
      const end = `${step.channel.index} ${step.call.direction}`;
      this.callCounts.set(end, (this.callCounts.get(end) ?? 0) + 1);
      directions.set(step.channel, (directions.get(step.channel) ?? new Set<string>()).add(step.call.direction));
    });
    const plainEnds = [...directions].every(([channel, used]) => used.size === 1 && channel.handshake);
    this.keepsEnds = scope.procedure.kernel !== undefined && directions.size <= MOST_LOCAL_ENDS && plainEnds;
    const calls = [...this.callCounts.values()].reduce((sum, count) => sum + count, 0);
    this.sharesCalls = !this.keepsEnds && calls > MOST_SPELLED_OUT_CALLS;
  }

  write(step: Call, clock: LoopClock | undefined): Chunk[] {
    const { scope } = this;
    const point = scope.newPoint();
    this.points.set(step, point);
    const code = this.writeUnder(step, clock, undefined);
    this.countWords(step);
    if (scope.procedure.kernel) return [{ code, points: [point] }];
    // The word moves in the last cycle of a host's call.
    return [plain("t+=M.hostCallCycles-1;"), { code: `${code}t+=1;`, points: [point] }];
  }

  /** The only call at an end counts its words by how far that end has moved. */
  private countWords(step: Call): void {
    if (!this.countsByIndex(step)) return;
    const { scope } = this;
    const reads = step.call.direction === "read";
    const { fifo, taken, written, anchor } = this.end(step.channel, reads);
    const words = `${reads ? `${taken}-${fifo}.taken` : `${written}-${fifo}.written`}-${anchor}|0`;
    scope.epilogue.unshift(`C[${scope.link(scope.tables.callCounters(step) + WORDS)}]+=${words};`);
  }

  /** The condition under which a blocking call has to wait for the other end. */
  private unready(step: Call): string {
    const reads = step.call.direction === "read";
    const { taken, written, full } = this.end(step.channel, reads);
    return reads ? `${taken}===${written}` : full;
  }

  canPredicate(step: Call): boolean {
    return this.keepsEnds && !step.flag && step.arguments.every((value, index) => !step.channel.fields[index].relevance || isCheap(value));
  }

  /** With a flag, the call has no effect unless that is 1: what it stores then lies past the end of the log. */
  writeUnder(step: Call, clock: LoopClock | undefined, flag: string | undefined): string {
    const { scope } = this;
    const reads = step.call.direction === "read";
    const end = this.end(step.channel, reads);
    const samples = reads && !step.channel.handshake && (scope.procedure.kernel !== undefined || step.channel.register);
    const stop = scope.tables.stop(step, step.flag || samples ? POLLS[step.call.direction] : step.call.direction);
    const suspend = scope.suspend(this.points.get(step) ?? 0, scope.link(stop));
    this.active = flag;
    // Each end moves one word a cycle.
    const last = reads ? `${end.readTimes}[${end.taken}-1]` : `${end.writeTimes}[${end.written}-1]`;
    const port = this.isOnlyCall(step) && clock?.separates(step) ? "" : `x=${last}+1;${this.when("x>t")}t=x;`;
    if (samples) return end.open + port + this.sample(step, end, suspend);
    if (this.sharesCalls && !step.flag) return end.open + port + this.sharedCall(step, end, suspend, clock);
    return end.open + port + (reads ? this.read(step, end, suspend, clock) : this.send(step, end, suspend, clock));
  }

  private sharedCall(step: Call, end: End, suspend: string, clock: LoopClock | undefined): string {
    const { scope } = this;
    const reads = step.call.direction === "read";
    const call = `${scope.link(reads ? readWord : writeWord)}(M,${end.fifo},${scope.link(scope.tables.callCounters(step))},t)`;
    const word = reads ? this.receive(step, end, `(${end.taken}-1)`) : this.store(step, end, `(${end.written}-1)`);
    const stall = clock?.stall("x-t");
    return `x=${call};if(x===${UNREADY})${suspend}pc=0;${stall ? `if(x>t){${stall}}` : ""}t=x;${word}`;
  }

  private awaitOtherEnd(step: Call, suspend: string): string {
    return `${this.when(this.unready(step))}${suspend}pc=0;`;
  }

  private when(condition: string): string {
    return this.active ? `if(${condition}&&${this.active}!==0)` : `if(${condition})`;
  }

  private countsByIndex(step: Call): boolean {
    return this.keepsEnds && this.isOnlyCall(step);
  }

  private isOnlyCall({ channel, call }: Call): boolean {
    const sides = call.direction === "read" ? channel.pipe.readers : channel.pipe.writers;
    return (
      sides.length === 1 &&
      this.callCounts.get(`${channel.index} ${call.direction}`) === 1 &&
      this.scope.procedure.kernel?.definition.kind !== "task"
    );
  }

  private read(step: Call, end: End, suspend: string, clock: LoopClock | undefined): string {
    const { fifo, taken, written, writeTimes } = end;
    const take = `${this.receive(step, end, taken)}${this.advance(step, end, true)}`;
    if (!step.flag)
      return `${this.awaitOtherEnd(step, suspend)}x=${writeTimes}[${taken}]+1;${this.stall(step, `${fifo}.readerStalls`, clock)}${take}`;
    const undecided = step.channel.end === "source" ? "" : `&&2*t>P.settled&&t>${fifo}.producer.time`;
    const values = new ValueWriter(this.scope, step);
    const nothing = step.results.map((result) => values.receive(result, "0")).join("");
    return `if(${taken}===${written}${undecided})${suspend}pc=0;
      if(${taken}!==${written}&&${writeTimes}[${taken}]<t){${take}${this.outcome(step, true)}}else{${nothing}${this.outcome(step, false)}}`;
  }

  /** Without a handshake, a read that finds no new word gives the last one again. */
  private sample(step: Call, end: End, suspend: string): string {
    const { fifo, taken, written, writeTimes } = end;
    return `if(2*t>P.settled)${suspend}pc=0;${step.channel.register ? `${fifo}.overwrite(t);` : ""}
      if(${taken}!==${written}&&${writeTimes}[${taken}]<t){${this.advance(step, end, true)}}
      ${this.receive(step, end, `(${taken}-1)`)}${this.outcome(step, true)}`;
  }

  private send(step: Call, end: End, suspend: string, clock: LoopClock | undefined): string {
    const { fifo, taken, written, capacity, readTimes, full } = end;
    const put = this.store(step, end, written) + this.advance(step, end, false);
    const roomAt = `${readTimes}[${written}-${capacity}|0]`;
    const looksBack = end.anchor ? "true" : `${written}>=${capacity}`;
    if (!step.flag)
      return `${this.awaitOtherEnd(step, suspend)}if(${looksBack}){x=${roomAt};${this.stall(step, `${fifo}.writerStalls`, clock)}}${put}`;
    return `if(${full}&&(${written}-${taken}<${capacity}||2*t+1>P.settled&&t>=${fifo}.consumer.time))${suspend}pc=0;
      if(!(${full})&&(!(${looksBack})||${roomAt}<=t)){${put}${this.outcome(step, true)}}else{${this.outcome(step, false)}}`;
  }

  private store(step: Call, end: End, word: string): string {
    const values = new ValueWriter(this.scope, step);
    const fields = keptFields(step.channel);
    const cell = (field: number): string => (step.arguments[field] ? values.fixed(step.arguments[field]) : "NaN");
    return fields.map((field, index) => `${end.values}[(${word}-${end.anchor})*${fields.length}+${index}]=${cell(field)};`).join("");
  }

  private receive(step: Call, end: End, word: string): string {
    const values = new ValueWriter(this.scope, step);
    const fields = keptFields(step.channel);
    return fields
      .map((field, index) => values.receive(step.results[field], `${end.values}[(${word}-${end.anchor})*${fields.length}+${index}]`))
      .join("");
  }

  private advance(step: Call, end: End, reads: boolean): string {
    const [times, index] = reads ? [end.readTimes, end.taken] : [end.writeTimes, end.written];
    const words = this.active ?? "1";
    return `${times}[${index}]=t;${index}=${index}+${words}|0;${end.moved}${this.countsByIndex(step) ? "" : this.count(step, WORDS, words)}`;
  }

  /** Waits until time `x`. */
  private stall(step: Call, series: string, clock: LoopClock | undefined): string {
    return `${this.when("x>t")}{${this.count(step, STALLED, "x-t")}${clock?.stall("x-t") ?? ""}if(tracing===true)${series}.add(t,x,1);t=x;}`;
  }

  private outcome(step: Call, succeeded: boolean): string {
    return new ValueWriter(this.scope, step).receive(step.flag, succeeded ? "1" : "0") + (succeeded ? "" : this.count(step, FAILURES, "1"));
  }

  private count(step: Call, which: number, amount: string): string {
    return this.scope.count(this.scope.tables.callCounters(step) + which, amount);
  }

  private end(channel: Channel, reads: boolean): End {
    if (this.keepsEnds) return this.localEnds.get(channel) ?? this.newLocalEnd(channel, reads);
    const [writeTimes, readTimes, values, written, taken, capacity] = [
      "f.writeTimes",
      "f.readTimes",
      "f.values",
      "f.written",
      "f.taken",
      "f.capacity",
    ];
    const full = `(${written}-${taken}>=${capacity}||${written}===f.size)`;
    const open = `f=F[${this.scope.link(channel.index)}];`;
    return { fifo: "f", writeTimes, readTimes, values, written, taken, capacity, full, anchor: 0, open, moved: wake("f", reads) };
  }

  private newLocalEnd(channel: Channel, reads: boolean): End {
    const { scope } = this;
    const anchor = scope.variant === "anchored" && canAnchor(channel) ? anchorOf(channel) : 0;
    const [fifo, ownWrites, ownReads, values, written, taken, capacity, limit] = [..."fWRVwacm"].map(
      (letter) => `${letter}${this.localEnds.size}`,
    );
    scope.prologue.push(`const ${fifo}=F[${scope.link(channel.index)}]${reads ? "" : `,${capacity}=${fifo}.capacity|0`};`);
    if (keptFields(channel).length > 0) scope.prologue.push(`const ${values}=${fifo}.values;`);
    scope.prologue.push(
      anchor ? "" : `const ${ownWrites}=${fifo}.writeTimes,${ownReads}=${fifo}.readTimes;`,
      `let ${written}=${fifo}.written+${anchor}|0,${taken}=${fifo}.taken+${anchor}|0;`,
      reads ? "" : `const ${limit}=Math.min(${taken}+${capacity}|0,${anchor ? anchor + ANCHORED_SIZE : `${fifo}.size|0`});`,
    );
    const [field, index] = reads ? [`${fifo}.taken`, taken] : [`${fifo}.written`, written];
    scope.epilogue.push(`if(${field}!==(${index}-${anchor}|0)){${field}=${index}-${anchor}|0;${wake(fifo, reads)}}`);
    const [writeTimes, readTimes] = anchor ? ["W", "R"] : [ownWrites, ownReads];
    const end = {
      fifo,
      writeTimes,
      readTimes,
      values,
      written,
      taken,
      capacity,
      full: `${written}>=${limit}`,
      anchor,
      open: "",
      moved: "",
    };
    this.localEnds.set(channel, end);
    return end;
  }
}
