// Calls of the host's functions, and of the world outside the program.
import type { Code } from "../../base/wasm/code";
import { call, drop, i32, when } from "../../base/wasm/instructions";
import { OUTSIDE_OPERATIONS } from "../../ir/outside";
import { ANY_CAUSE } from "../marks";
import { callOutside } from "../outside-calls";
import { memoryWritten } from "../slice/effects";
import type { Procedure, Slot, StepOf } from "../steps/model";
import { type Chunk, plain } from "./chunks";
import type { Passing } from "./passing";
import { cellAt, fixedCell, type Scope } from "./scope";
import { NEXT_FRAME, passingOffsets, type Unit } from "./units";
import type { MemoryWriter } from "./write-memory";
import type { ValueWriter, Written } from "./write-values";

type Call = StepOf<"call">;

export class CallWriter {
  constructor(
    private readonly scope: Scope,
    private readonly values: ValueWriter,
    private readonly memory: MemoryWriter,
    private readonly passing: Passing,
  ) {}

  call(step: Call): Chunk[] {
    const { scope } = this;
    if (step.target) return this.indirect(step);
    if (step.callees.length > 0) return this.direct(step, step.callees[0]);
    return [scope.chunk(() => this.spoilResults(step, i32.const(ANY_CAUSE)))];
  }

  outside(step: StepOf<"outside">): void {
    const { scope, values, passing } = this;
    if (step.operation === "isKnown") {
      const { mark } = values.fixed(step.arguments[0]);
      return values.assign(step.results[0], { registers: [mark === undefined ? i32.const(1) : i32.eqz(mark)] });
    }
    const offsets = passingOffsets(step.arguments);
    step.arguments.forEach((value, index) => passing.send(offsets[index], value, values.fixed(value), true));
    const { flows } = scope.plan.slice;
    const { parameters, files } = OUTSIDE_OPERATIONS[step.operation];
    const targets = step.arguments.map((address, index) => (parameters[index] === "writes" ? flows.regionsAt(address) : []));
    scope.writer.emit(drop(scope.assembly.serve(callOutside(step, offsets, targets, flows.readBy(step)))));
    if (files || parameters.includes("writes")) values.bytes.countChange();
    passing.receive(step.results);
  }

  private direct(step: Call, callee: Procedure): Chunk[] {
    const { scope, passing } = this;
    const { writer, assembly } = scope;
    const unit = scope.plan.layout.unitOf(callee);
    const suspends = scope.plan.slice.resumable.has(callee);
    const child = suspends || unit.reentrant ? cellAt("i32", scope.frame, NEXT_FRAME) : undefined;
    const enter = call(assembly.functionOf(unit), child?.get ?? this.takeFrame(unit));
    const before = scope.chunk(() => {
      passing.sendArguments(step.arguments, [callee]);
      if (child) writer.emit(child.set(this.takeFrame(unit)));
    });
    const inside = suspends
      ? scope.resumeChunk((suspend) => writer.emit(when(scope.reason.tee(enter), suspend(scope.reason.get))))
      : plain(drop(enter));
    const after = scope.chunk(() => {
      const free = fixedCell("i32", unit.frame);
      if (child && unit.reentrant) writer.emit(i32.store(child.get, free.get, NEXT_FRAME), free.set(child.get));
      if (child) writer.emit(child.set(i32.const(0)));
      passing.receive(step.results, (slot, written) => this.orSize(step, slot, written));
    });
    return [before, inside, after];
  }

  private takeFrame(unit: Unit): Code {
    if (!unit.reentrant) return fixedCell("i32", unit.frame).get;
    const { writer, assembly, plan } = this.scope;
    const [free, frame] = [fixedCell("i32", unit.frame), writer.temporary("i32")];
    const reuse = [free.set(i32.load(frame.get, NEXT_FRAME)), i32.store(frame.get, i32.const(0), NEXT_FRAME)];
    writer.emit(when(frame.tee(free.get), reuse, frame.set(assembly.serve((run) => plan.layout.newFrame(run, unit)))));
    return frame.get;
  }

  /** The function's number is kept, since a call that is resumed has to find its callee again. */
  private indirect(step: Call): Chunk[] {
    const { scope, values } = this;
    const { writer, assembly, plan } = scope;
    const chosen = scope.state(step, "callee", "i32");
    const idOf = ({ routine }: Procedure): number => plan.slice.lowering.functionId(routine);
    const choose = scope.chunk(() => {
      const { registers, mark } = values.fixed(step.target as NonNullable<Call["target"]>);
      const known = chosen.set(registers[0]);
      if (mark === undefined) return writer.emit(known);
      const likeliest = step.callees.find((callee) => plan.slice.resumable.has(callee));
      const unknown = writer.capture(() => {
        if (!likeliest) this.memory.spoil(memoryWritten([step], plan.slice), mark);
        const guess = plan.layout.guess(step, step, "callee");
        writer.emit(
          chosen.set(likeliest ? assembly.serve(({ guesses }, cause) => guesses.use(guess, cause, idOf(likeliest)), mark) : i32.const(0)),
        );
      });
      writer.emit(when(mark, unknown, known));
    });
    const calls = step.callees.map((callee) => scope.sequence(this.direct(step, callee)));
    const otherwise = scope.code(() => this.spoilResults(step, i32.const(ANY_CAUSE)));
    const code = (resumes: boolean): Code =>
      calls.reduceRight(
        (rest, each, index) => when(i32.eq(chosen.get, i32.const(idOf(step.callees[index]))), each.code(resumes), rest),
        otherwise,
      );
    return [choose, { code, points: calls.flatMap(({ points }) => points) }];
  }

  private spoilResults({ results }: Call, mark: Code): void {
    for (const result of results) if (result.relevance) this.values.assign(result, this.passing.missing(result, mark));
  }

  private orSize(step: Call, result: Slot, written: Written): Written {
    const { slice, layout } = this.scope.plan;
    const relevance = slice.sizes.get(result);
    return relevance ? this.values.orSize(written, result.type, layout.guess(result, step, "size", {}, relevance), false) : written;
  }
}
