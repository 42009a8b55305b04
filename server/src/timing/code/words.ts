// Moves a word between a procedure and an entry of a pipe's log.
import type { Code } from "../../base/wasm/code";
import { i32, select, when } from "../../base/wasm/instructions";
import type { Writers } from "../../execute/compile/timekeeper";
import { zeroOf } from "../../execute/compile/write-values";
import type { StepOf } from "../../execute/steps/model";
import { emitLoad, emitStore } from "../../ir/operations/memory-access";
import { ENTRY } from "../records";
import type { FifoLayout } from "../tables";

type Call = StepOf<"pipe">;

export function storeWord({ scope, values, passing }: Writers, step: Call, { fields, wide }: FifoLayout, entry: Code): void {
  const { writer } = scope;
  for (const { index, slot, offset, mark } of fields) {
    writer.withTemporaries(() => {
      const written = step.arguments[index] ? values.fixed(step.arguments[index]) : passing.missing(slot);
      if (mark === undefined) scope.requireKnown(written.mark);
      else writer.emit(i32.store8(entry, written.mark ?? i32.const(0), mark));
      emitStore(writer, slot.type, entry, written.registers, offset);
    });
  }
  if (!wide || !step.buffer) return;
  const [source, bytes] = [values.pointer(step.buffer), i32.const(wide.bytes)];
  values.bytes.move({ base: entry, offset: ENTRY.word }, source, bytes);
  if (wide.marks === undefined) return scope.requireKnown(source.mark);
  const marks = { base: entry, offset: wide.marks };
  values.bytes.move(marks, values.bytes.marksAt(source), bytes);
  if (source.mark !== undefined)
    writer.emit(
      when(
        source.mark,
        writer.capture(() => values.bytes.fill(marks, source.mark as Code, bytes)),
      ),
    );
}

export const isCheapWord = ({ fields, wide }: FifoLayout): boolean => !wide && fields.every(({ mark }) => mark === undefined);

/** Without an entry, or unless it `arrives`, the word is zero. The registers change only under the `guard`. */
export function receiveWord(
  { scope, values }: Writers,
  step: Call,
  { fields, wide }: FifoLayout,
  entry: Code | undefined,
  { guard, arrives }: { guard?: Code; arrives?: Code },
): void {
  const { writer } = scope;
  for (const { index, slot, offset, mark } of fields) {
    if (!step.results[index]?.relevance) continue;
    writer.withTemporaries(() => {
      const own = entry !== undefined && mark !== undefined ? scope.admit(i32.load8_u(entry, mark)) : undefined;
      const zero = zeroOf(slot.type);
      const word = entry === undefined ? zero : emitLoad(writer, slot.type, entry, offset);
      const registers = arrives === undefined ? word : word.map((register, limb) => select(arrives, register, zero[limb]));
      values.assign(step.results[index], { registers, mark: own }, guard);
    });
  }
  if (!wide || !step.buffer) return;
  const [target, bytes] = [values.pointer(step.buffer), i32.const(wide.bytes)];
  if (entry === undefined) values.bytes.fill(target, i32.const(0), bytes);
  else values.bytes.move(target, { base: entry, offset: ENTRY.word }, bytes);
  if (!scope.plan.unknowns.hasMarks(scope.plan.slice.flows.writtenBy(step))) return;
  if (entry === undefined || wide.marks === undefined) values.bytes.fill(values.bytes.marksAt(target), i32.const(0), bytes);
  else values.bytes.move(values.bytes.marksAt(target), { base: entry, offset: wide.marks }, bytes);
}
