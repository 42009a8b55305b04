// What the timing code of one procedure is written from, and what that code can ask of the machine.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { i64, select } from "../../base/wasm/instructions";
import { fixedCell, type Cell, type Scope } from "../../execute/compile/scope";
import type { Writers } from "../../execute/compile/timekeeper";
import type { Execution } from "../../execute/execution";
import type { Schedule } from "../../schedule/model";
import type { Fifo } from "../fifo";
import type { Process } from "../process";
import { BIAS_BITS } from "../records";
import type { Runtime } from "../runtime";
import { counterAddress, type Tables } from "../tables";

export interface MachineServices extends Execution {
  readonly runtime: Runtime;
  readonly fifos: readonly Fifo[];
  readonly current: Process;
  /** Sets up the current process's first frame. False if it has no code to run. */
  start(): boolean;
  finish(): void;
  end(): void;
  /** Makes room in the log of the pipe with that record, or fills it if its words come from outside. */
  attend(record: number): void;
}

export interface SchedulerCode {
  /** Makes the processes of a list ready. With `isAlone` the list has one, and no call is needed. */
  wake(first: Code, isAlone: boolean): Code;
  /** For the very end of a kernel that is suspended. */
  handOver(writer: FunctionWriter, reason: Code): Code;
}

export interface TimingParts extends Writers {
  tables: Tables;
  schedule: Schedule;
  scheduler: SchedulerCode;
}

export interface TimingContext extends TimingParts {
  /** The address of the process's record. */
  process: Code;
  /** Its clock. In a loop that is when the current iteration starts, if nothing holds it up any more. */
  time: Cell;
  prologue: Code[];
  epilogue: Code[];
}

export const plus = (time: Code, cycles: number): Code => (cycles === 0 ? time : i64.add(time, i64.const(cycles)));

/** Twice a time. */
export const turnOf = (time: Code): Code => i64.sub(i64.shl(time, i64.const(1)), i64.const(BIAS_BITS));

/** Half of a turn plus some, rounded down. */
export const timeOfTurn = (turn: Code, offset: number): Code =>
  i64.shr_u(i64.add(turn, i64.const(BIAS_BITS + BigInt(offset))), i64.const(1));

export function later({ writer }: Scope, first: Code, second: Code): Code {
  const [a, b] = [writer.hold("i64", first), writer.hold("i64", second)];
  return select(i64.gt_s(a, b), a, b);
}

export function count(counter: number, amount: Code): Code {
  const cell = fixedCell("i64", counterAddress(counter));
  return cell.set(i64.add(cell.get, amount));
}
