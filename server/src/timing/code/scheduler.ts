// The scheduler, as WebAssembly. Processes run out of step with each other: the times on the words in each pipe keep them exact.
// Only a non-blocking call that finds no answer there waits for its turn, when all that is earlier has happened.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter, Local } from "../../base/wasm/function-writer";
import {
  block,
  br,
  brIf,
  call,
  callIndirect,
  drop,
  f64,
  i32,
  i64,
  loop,
  returnCallIndirect,
  returning,
  seldom,
  select,
  when,
} from "../../base/wasm/instructions";
import { CELL } from "../../execute/address-space";
import { type Assembly, fuel, PROCEDURE_TYPE } from "../../execute/compile/assembly";
import { cellAt, fixedCell, type Cell } from "../../execute/compile/scope";
import { BIAS, BLOCKED, CURRENT, ENDING, FIRST_READY, HEAP, HEAP_BYTES, HEAP_ENTRY, HORIZON, LAST_LINK } from "../records";
import { PROCESS, READY, REASON, SCHEDULED } from "../records";
import { type MachineServices, type SchedulerCode, turnOf } from "./context";

export interface SchedulerExports {
  /** Runs until every process has reached the horizon, or waits for one that has. */
  advance(): void;
  /** Runs the current process until it is suspended, and gives the reason. */
  resume(): number;
  makeReady(process: number): void;
  schedule(process: number, turn: number, state: number): void;
}

const RESUME_WORK = 10;
const TURN_WORK = 15;
const ZERO = i32.const(0);

const [firstReady, lastLink, heap, heapBytes, current] = [FIRST_READY, LAST_LINK, HEAP, HEAP_BYTES, CURRENT].map((at) =>
  fixedCell("i32", at),
);
const horizon = fixedCell("i64", HORIZON);

const word = (process: Code, field: keyof typeof PROCESS): Cell => cellAt("i32", process, PROCESS[field]);
const clock = (process: Code, field: "time" | "turn" | "settled"): Cell => cellAt("i64", process, PROCESS[field]);

function makeReady(process: Code): Code {
  return [
    word(process, "state").set(i32.const(READY)),
    word(process, "next").set(ZERO),
    i32.store(lastLink.get, process),
    lastLink.set(i32.add(process, i32.const(PROCESS.next))),
  ];
}

/** Among equal turns the older process, which has the lower address, is first. */
function precedes(turn: Code, process: Code, otherTurn: Code, other: Code): Code {
  return i32.or(i64.lt_s(turn, otherTurn), i32.and(i64.eq(turn, otherTurn), i32.lt_u(process, other)));
}

const turnAt = (entry: Code): Code => i64.load(entry);
const processAt = (entry: Code): Code => i32.load(entry, CELL);
const put = (entry: Code, turn: Code, process: Code): Code => [i64.store(entry, turn), i32.store(entry, process, CELL)];

/** The operands must be locals. */
function insert(writer: FunctionWriter, process: Code, turn: Code, state: Code): Code {
  const [at, above, base] = [writer.local("i32"), writer.local("i32"), writer.local("i32")];
  const [placed, rise] = [{}, {}];
  const entry = (offset: Code): Code => i32.add(base.get, offset);
  const step = [
    brIf(i32.eqz(at.get), placed),
    above.set(i32.and(i32.shr_u(i32.sub(at.get, i32.const(HEAP_ENTRY)), i32.const(1)), i32.const(-HEAP_ENTRY))),
    brIf(i32.eqz(precedes(turn, process, turnAt(entry(above.get)), processAt(entry(above.get)))), placed),
    put(entry(at.get), turnAt(entry(above.get)), processAt(entry(above.get))),
    at.set(above.get),
    br(rise),
  ];
  return [
    word(process, "state").set(state),
    clock(process, "turn").set(turn),
    base.set(heap.get),
    heapBytes.set(i32.add(at.tee(heapBytes.get), i32.const(HEAP_ENTRY))),
    when(at.get, block(placed, loop(rise, step))),
    put(entry(at.get), turn, process),
  ];
}

function removeFirst(writer: FunctionWriter): Code {
  const [at, child, end, base, last] = Array.from({ length: 5 }, () => writer.local("i32"));
  const turn = writer.local("i64");
  const [placed, sink] = [{}, {}];
  const sibling = i32.add(child.get, i32.const(HEAP_ENTRY));
  const siblingIsFirst = i32.and(
    i32.lt_u(sibling, end.get),
    precedes(turnAt(sibling), processAt(sibling), turnAt(child.get), processAt(child.get)),
  );
  const step = [
    child.set(i32.add(i32.sub(i32.shl(at.get, i32.const(1)), base.get), i32.const(HEAP_ENTRY))),
    brIf(i32.ge_u(child.get, end.get), placed),
    child.set(select(siblingIsFirst, sibling, child.get)),
    brIf(precedes(turn.get, last.get, turnAt(child.get), processAt(child.get)), placed),
    put(at.get, turnAt(child.get), processAt(child.get)),
    at.set(child.get),
    br(sink),
  ];
  const refill = [
    end.set(i32.add(at.tee(base.tee(heap.get)), end.get)),
    turn.set(turnAt(end.get)),
    last.set(processAt(end.get)),
    block(placed, loop(sink, step)),
    put(at.get, turn.get, last.get),
  ];
  return [heapBytes.set(end.tee(i32.sub(heapBytes.get, i32.const(HEAP_ENTRY)))), when(end.get, refill)];
}

function resume(assembly: Assembly, process: Code): Code {
  return callIndirect(assembly.module.typeIndex(PROCEDURE_TYPE), word(process, "entry").get, word(process, "frame").get);
}

function takeReady(process: Code, second: Local): Code {
  return [
    firstReady.set(second.tee(word(process, "next").get)),
    lastLink.set(select(second.get, lastLink.get, i32.const(FIRST_READY))),
    current.set(process),
  ];
}

function wait(process: Code, waiters: Code): Code {
  return [word(process, "next").set(i32.load(waiters)), i32.store(waiters, process), word(process, "state").set(i32.const(BLOCKED))];
}

/** A kernel that has to wait goes straight on to the next process. The processor predicts that far better than one call for all. */
function handOver(assembly: Assembly, writer: FunctionWriter, reason: Code): Code {
  const [own, other, second] = [writer.local("i32"), writer.local("i32"), writer.local("i32")];
  const declines = {};
  return block(declines, [
    brIf(i32.lt_u(reason, i32.const(REASON.addresses)), declines),
    brIf(i32.and(reason, i32.const(1)), declines),
    brIf(i32.eqz(other.tee(firstReady.get)), declines),
    brIf(i32.lt_s(fuel.get, ZERO), declines),
    own.set(current.get),
    wait(own.get, reason),
    takeReady(other.get, second),
    fuel.spend(i32.const(RESUME_WORK)),
    returnCallIndirect(assembly.module.typeIndex(PROCEDURE_TYPE), word(other.get, "entry").get, word(other.get, "frame").get),
  ]);
}

function writeAdvance(assembly: Assembly, writer: FunctionWriter): void {
  const [local, reason, second, turn] = [writer.local("i32"), writer.local("i32"), writer.local("i32"), writer.local("i64")];
  const process = local.get;
  const next = {};
  const machine = (handler: (machine: MachineServices, first: number) => number | void, ...operands: Code[]): Code =>
    assembly.serve<MachineServices>(handler, ...operands);
  const finish = [drop(machine((run) => run.finish())), br(next)];

  const takeScheduled = [
    seldom(i32.eqz(heapBytes.get), returning()),
    seldom(i64.ge_s(turn.tee(turnAt(second.tee(heap.get))), turnOf(horizon.get)), returning()),
    current.set(local.tee(processAt(second.get))),
    removeFirst(writer),
    clock(process, "settled").set(turn.get),
    fuel.spend(i32.const(TURN_WORK)),
    seldom(i32.eq(word(process, "state").get, i32.const(ENDING)), [drop(machine((run) => run.end())), br(next)]),
    seldom(word(process, "fresh").get, when(i32.eqz(machine((run) => Number(run.start()))), finish)),
  ];
  const attend = [drop(machine((run, record) => run.attend(record - 1), reason.get)), makeReady(process), br(next)];
  const is = (which: number): Code => i32.eq(reason.get, i32.const(which));
  const goOn = [
    when(i32.eqz(reason.get), finish),
    brIf(is(REASON.runtime), next),
    when(i64.lt_s(clock(process, "time").get, horizon.get), [makeReady(process), br(next)]),
  ];
  writer.emit(
    loop(next, [
      seldom(i32.lt_s(fuel.get, ZERO), assembly.refuel),
      when(local.tee(firstReady.get), takeReady(process, second), takeScheduled),
      fuel.spend(i32.const(RESUME_WORK)),
      reason.set(resume(assembly, process)),
      local.set(current.get),
      when(i32.ge_u(reason.get, i32.const(REASON.addresses)), [
        seldom(i32.and(reason.get, i32.const(1)), attend),
        wait(process, reason.get),
        br(next),
      ]),
      seldom(i32.lt_u(reason.get, i32.const(REASON.pollRead)), goOn),
      // A read in the same cycle makes room, so it comes before a write.
      turn.set(i64.add(turnOf(clock(process, "time").get), i64.extend_i32_u(is(REASON.pollWrite)))),
      insert(writer, process, turn.get, i32.const(SCHEDULED)),
      br(next),
    ]),
  );
}

export function writeScheduler(assembly: Assembly): SchedulerCode {
  const wake = assembly.helper("wake", { parameters: ["i32"], results: [] }, (writer) => {
    const [[process], next, again] = [writer.parameters, writer.local("i32"), {}];
    writer.emit(loop(again, [next.set(word(process.get, "next").get), makeReady(process.get), brIf(process.tee(next.get), again)]));
  });
  const exported: Record<keyof SchedulerExports, number> = {
    advance: assembly.helper("advance", { parameters: [], results: [] }, (writer) => writeAdvance(assembly, writer)),
    resume: assembly.helper("resume", { parameters: [], results: ["i32"] }, (writer) => writer.emit(resume(assembly, current.get))),
    makeReady: assembly.helper("makeReady", { parameters: ["i32"], results: [] }, (writer) =>
      writer.emit(makeReady(writer.parameters[0].get)),
    ),
    schedule: assembly.helper("schedule", { parameters: ["i32", "f64", "i32"], results: [] }, (writer) => {
      const [process, turn, state] = writer.parameters.map((local) => local.get);
      const biased = writer.hold("i64", i64.reinterpret_f64(f64.add(turn, f64.const(BIAS))));
      writer.emit(insert(writer, process, biased, state));
    }),
  };
  for (const [name, index] of Object.entries(exported)) assembly.module.exportFunction(name, index);
  return {
    wake: (first, isAlone) => (isAlone ? makeReady(first) : call(wake, first)),
    handOver: (writer, reason) => handOver(assembly, writer, reason),
  };
}
