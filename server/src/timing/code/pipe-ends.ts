// How a procedure reaches the ends of its pipes: see `Fifo` for the log that they work on.
import type { Code } from "../../base/wasm/code";
import { i32, i64, seldom, select, when } from "../../base/wasm/instructions";
import { cellAt, fixedCell, type Cell, type Scope } from "../../execute/compile/scope";
import type { Channel, StepOf } from "../../execute/steps/model";
import { forEachStep } from "../../execute/steps/walk";
import { ENTRY, FIFO, NEVER, WORDS } from "../records";
import { type FifoLayout, onlyKernel } from "../tables";
import { count, type TimingContext } from "./context";

type Call = StepOf<"pipe">;

export interface End {
  layout: FifoLayout;
  field(name: keyof typeof FIFO): Cell;
  /** The entry of its next word. */
  cursor: Cell;
  /** The cursor cannot pass this until the other end, or the machine, has acted. */
  limit(): Code;
  /** For after a word has moved, or may have. */
  moved(moves: Code | undefined): Code;
  /** Emits code that need only run again once another process has. An end has one such piece of code. */
  prepare(write: () => void): void;
  /** The words of its only call are counted by how far the cursor has moved. */
  countsWords: boolean;
  /** A call at the limit finds `NEVER` for the time that it waits for, so it need not look at the limit unless it stalls. */
  isFenced: boolean;
}

const MOST_LOCAL_ENDS = 8;

const keyOf = ({ channel, call }: Call): string => `${channel.index} ${call.direction}`;

function lesser({ writer }: Scope, first: Code, second: Code): Code {
  const [a, b] = [writer.hold("i32", first), writer.hold("i32", second)];
  return select(i32.lt_u(a, b), a, b);
}

export class PipeEnds {
  private readonly polled = new Set<string>();
  private readonly ends = new Map<string, End>();
  private readonly callCounts = new Map<string, number>();
  /** No other process runs meanwhile, so a kernel with few pipes can keep their state in locals until it is suspended. */
  private readonly keepsEnds: boolean;

  constructor(private readonly context: TimingContext) {
    const { procedure } = context.scope;
    const directions = new Map<Channel, Set<string>>();
    let hasTasks = false;
    forEachStep(procedure.body, (step) => {
      hasTasks ||= step.kind === "task";
      if (step.kind !== "pipe") return;
      if (step.flag) this.polled.add(keyOf(step));
      this.callCounts.set(keyOf(step), (this.callCounts.get(keyOf(step)) ?? 0) + 1);
      directions.set(step.channel, (directions.get(step.channel) ?? new Set<string>()).add(step.call.direction));
    });
    const plainEnds = [...directions].every(([channel, used]) => used.size === 1 && channel.handshake);
    this.keepsEnds =
      procedure.kernel !== undefined && context.scope.usesLocals && directions.size <= MOST_LOCAL_ENDS && plainEnds && !hasTasks;
  }

  /** No other call, of any process, uses its end of the pipe. */
  isOnlyCall(step: Call): boolean {
    const { readers, writers } = step.channel.pipe;
    const sides = step.call.direction === "read" ? readers : writers;
    return (
      sides.length === 1 && this.callCounts.get(keyOf(step)) === 1 && step.owner.kernel !== undefined && !this.context.scope.unit.reentrant
    );
  }

  of(step: Call): End {
    let end = this.ends.get(keyOf(step));
    if (!end) this.ends.set(keyOf(step), (end = this.newEnd(step)));
    return end;
  }

  private newEnd(step: Call): End {
    const { scope, tables, scheduler, prologue, epilogue } = this.context;
    const layout = tables.fifos[step.channel.index];
    const field = (name: keyof typeof FIFO): Cell => fixedCell("i32", layout.record + FIFO[name]);
    const reads = step.call.direction === "read";
    const [home, waiters] = reads ? [field("read"), field("blockedWriter")] : [field("write"), field("blockedReader")];
    const isAlone = onlyKernel(reads ? step.channel.pipe.writers : step.channel.pipe.readers) !== undefined;
    const wake = scope.code(() => {
      const first = scope.writer.hold("i32", waiters.get);
      scope.writer.emit(when(first, [scheduler.wake(first, this.keepsEnds && isAlone), waiters.set(i32.const(0))]));
    });
    const full = i32.add(field("read").get, field("capacity").get);
    if (!this.keepsEnds) {
      const limit = (): Code => (reads ? field("write").get : lesser(scope, full, field("logEnd").get));
      const moved = (moves: Code | undefined): Code => (moves === undefined ? wake : when(waiters.get, when(moves, wake)));
      return { layout, field, cursor: home, limit, moved, prepare: (write) => write(), countsWords: false, isFenced: false };
    }

    let isPrepared = false;
    const prepare = (write: () => void): void => {
      if (!isPrepared) prologue.push(scope.code(write));
      isPrepared = true;
    };
    // The limit stays in memory: the processor has too few registers for it.
    const [cursor, last] = [scope.writer.local("i32"), field(reads ? "write" : "writeLimit")];
    const isFenced = !this.polled.has(keyOf(step));
    prologue.push(cursor.set(home.get));
    if (reads) prologue.push(isFenced ? i64.store(last.get, i64.const(NEVER), ENTRY.writeTime) : []);
    else if (isFenced) this.fenceWrites(layout, field);
    else prologue.push(scope.code(() => scope.writer.emit(last.set(lesser(scope, full, field("logEnd").get)))));

    const countsWords = this.isOnlyCall(step);
    const words = i64.extend_i32_u(i32.div_u(i32.sub(cursor.get, home.get), i32.const(layout.stride)));
    const publish = [countsWords ? count(tables.callCounters(step) + WORDS, words) : [], home.set(cursor.get), wake];
    epilogue.push(when(i32.ne(cursor.get, home.get), publish));
    return { layout, field, cursor, limit: () => last.get, moved: () => [], prepare, countsWords, isFenced };
  }

  /** The read that would make room has mostly yet to happen. At the end of the log it has, and its time is put aside meanwhile. */
  private fenceWrites({ record }: FifoLayout, field: End["field"]): void {
    const { scope, prologue, epilogue } = this.context;
    const [hiddenAt, hiddenTime] = [field("hiddenAt"), fixedCell("i64", record + FIFO.hiddenTime)];
    const hidden = cellAt("i64", hiddenAt.get, ENTRY.readTime);
    const hide = [
      field("writeLimit").set(field("logEnd").get),
      hiddenAt.set(i32.add(field("logEnd").get, field("lookBack").get)),
      hiddenTime.set(hidden.get),
      hidden.set(i64.const(NEVER)),
    ];
    prologue.push(
      scope.code(() => {
        const read = scope.writer.hold("i32", field("read").get);
        const full = scope.writer.hold("i32", i32.add(read, field("capacity").get));
        scope.writer.emit(field("writeLimit").set(full), i64.store(read, i64.const(NEVER), ENTRY.readTime));
        scope.writer.emit(seldom(i32.lt_u(field("logEnd").get, full), hide));
      }),
    );
    epilogue.push(seldom(hiddenAt.get, [hidden.set(hiddenTime.get), hiddenAt.set(i32.const(0))]));
  }
}
