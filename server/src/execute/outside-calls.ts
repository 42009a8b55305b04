// Joins an `outside` step of compiled code to the run's files and memory.
import { registersOf } from "../ir/operations/registers";
import { CELL, PASSED } from "./address-space";
import type { Execution } from "./execution";
import { slotSet, type Memory } from "./memory";
import type { OutsideArgument, OutsideMemory, UnknownInput } from "./outside/model";
import type { Slot, StepOf, StepValue } from "./steps/model";
import { StopRun } from "./stop-run";

const WORK_PER_BYTE = 1;

function readerOf({ type }: StepValue, address: number): (memory: Memory) => OutsideArgument {
  const [kind] = registersOf(type);
  if (kind === "i32") return type.kind === "int" ? ({ view }) => view.getInt32(address, true) : ({ view }) => view.getUint32(address, true);
  return kind === "i64" ? ({ view }) => view.getBigInt64(address, true) : ({ view }) => view.getFloat64(address, true);
}

function knownLength(marks: Uint8Array): number {
  let length = 0;
  while (length < marks.length && marks[length] === 0) length++;
  return length;
}

/** `offsets` are those of the arguments in the area for passing. `targets` are the slots that each may store to. */
export function callOutside(step: StepOf<"outside">, offsets: number[], targets: Slot[][], read: Slot[]): (run: Execution) => void {
  const sources = new Set(read.flatMap(({ storage }) => storage ?? []));
  const pinned = targets.flat().filter((slot) => slot.pinned !== undefined);
  const storages = new Set(targets.flatMap((slots) => slots.flatMap(({ storage }) => storage ?? [])));
  const readers = step.arguments.map((value, index) => readerOf(value, PASSED + offsets[index] + CELL));
  const kind = step.results[0] && registersOf(step.results[0].type)[0];
  return ({ memory, marks, outside }) => {
    let inherited = 0;
    const markOf = (unknown: UnknownInput): number => (unknown.inherited && inherited) || marks.markOf(unknown);
    const given = readers.map((argumentIn, index) => {
      const mark = memory.words[(PASSED + offsets[index]) / 4];
      inherited ||= mark;
      if (mark && targets[index].length > 0) memory.forget(slotSet(targets[index]), mark);
      return mark ? undefined : argumentIn(memory);
    });
    const access: OutsideMemory = {
      read(address, bytes) {
        const own = memory.marksOf(address, bytes);
        const length = knownLength(own);
        if (length < own.length) inherited ||= own[length];
        return memory.slice(address, length);
      },
      write(address, bytes) {
        const target = memory.slice(address, bytes.length);
        target.set(bytes.subarray(0, target.length));
        memory.mark(address, bytes.length, 0);
      },
      extent(address) {
        const ends = [...sources].flatMap((storage) => memory.objectAt(storage, address)?.[1] ?? []);
        return ends.length > 0 ? ends[0] - address : memory.slice(address, Infinity).length;
      },
      forget(address, bytes, unknown) {
        for (const storage of storages) {
          const [, end] = memory.objectAt(storage, address) ?? [];
          if (end !== undefined) memory.mark(address, Math.min(bytes ?? Infinity, end - address), markOf(unknown));
        }
      },
    };
    const { value = 0, unknown, work } = outside.call(step.operation, given, access, step.origin.span);
    for (const slot of pinned) memory.settle(slot);
    if (outside.needsWrites) throw new StopRun("The program reads a file whose writes were left out.", false);
    memory.words[PASSED / 4] = unknown ? markOf(unknown) : 0;
    if (kind === "i64") memory.view.setBigInt64(PASSED + CELL, BigInt(value), true);
    else if (kind) memory.view[kind === "i32" ? "setInt32" : "setFloat64"](PASSED + CELL, Number(value), true);
    memory.work += WORK_PER_BYTE * work;
    memory.charge();
  };
}
