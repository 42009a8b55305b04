// The steps that work on memory, call a procedure or ask the runtime, as JavaScript.
import type { Procedure, Slot, Step, StepOf, Value } from "../code/model";
import { cellListOf, isByte, isWide, strideOf } from "../code/shape";
import { calleesOf } from "../code/steps";
import { isFixedAddress } from "../code/values";
import type { Unit } from "../machine/program";
import { SUSPENDED } from "../machine/runtime";
import { canSuspend, memoryWritten } from "./effects";
import { plain, type Chunk, type Scope } from "./scope";
import { ValueWriter } from "./write-values";

type Invocation = StepOf<"call" | "launch" | "task">;

export class ActionWriter {
  private readonly values: ValueWriter;

  constructor(
    private readonly scope: Scope,
    step: Step,
  ) {
    this.values = new ValueWriter(scope, step);
  }

  memory(step: StepOf<"store" | "copy" | "fill" | "table" | "forget" | "allocate">): string {
    const { scope, values } = this;
    const targets = (): string => scope.link(scope.slice.writtenBy(step));
    const size = ({ count, type }: StepOf<"copy" | "fill">): string => `${values.fixed(count)}*${strideOf(type)}`;
    switch (step.kind) {
      case "store":
        return `Y.store(${values.fixed(step.address)},${values.fixed(step.value)}${isFixedAddress(step.address) ? "" : `,${targets()}`});`;
      case "copy":
        return `Y.copy(${values.fixed(step.target)},${values.fixed(step.source)},${size(step)},${targets()});`;
      case "fill": {
        const cells = step.values.map((value) => values.fixed(value)).join();
        return `Y.fill(${values.fixed(step.target)},[${cells}],${size(step)},${targets()});`;
      }
      case "table":
        return `Y.table(${values.fixed(step.target)},${scope.link(step.cells)});`;
      case "forget":
        return `Y.forget(${values.fixed(step.target)},${scope.link(step.type)},${targets()});`;
      case "allocate":
        return values.receive(
          step.register,
          `Y.allocate(${scope.link(step.storage)},${values.fixed(step.count)},${step.zeroed ? 0 : "NaN"})`,
        );
    }
  }

  call(step: StepOf<"call">): Chunk[] {
    const { scope } = this;
    if (step.callees.length === 0) return [plain(this.results(step.results, () => "NaN"))];
    const callee = step.target ? this.indirectCallee(step, step.target) : scope.link(this.unitOf(step.callees[0]));
    const results = this.results(step.results, (index) =>
      this.values.orSize(step.results[index], `A[${index}]`, step.callees[0].routine.name),
    );
    const missing = step.target ? `if(f===undefined)A.fill(NaN);else ` : "";
    if (!canSuspend(step, scope.slice)) {
      const time = scope.resumable ? "P.time=t;" : "";
      return [plain(`${this.pass(step)}${time}f=${callee};${missing}f.plain(P,0,depth+1,true);${this.parsedSizes(step)}${results}`)];
    }
    const point = scope.newPoint();
    const enter = `f.${scope.watching ? "watched" : "plain"}(P,fp+frameSize,depth+1,pc===0)`;
    const code = `P.time=t;P.fuel=fuel;f=${callee};x=0;${missing}x=${enter}?0:1;t=P.time;fuel=P.fuel;
      if(x!==0){pc=${point};break body;}pc=0;${results}`;
    return [plain(this.pass(step)), { code, points: [point] }];
  }

  launch(step: StepOf<"launch">): string {
    const { scope } = this;
    const unit = scope.link(this.unitOf(step.procedure));
    return `${this.pass(step)}M.runtime.launch(${this.values.fixed(step.command)},${unit},${scope.link(step.origin)});`;
  }

  createTask(step: StepOf<"taskCreate">): string {
    const create = `M.runtime.createTask(${this.scope.link(this.unitOf(step.procedure))},${this.scope.link(step.origin)})`;
    return this.values.receive(step.register, create);
  }

  task(step: StepOf<"task">): Chunk[] {
    const request = `M.runtime.operateTask(P,"${step.operation}",${this.values.fixed(step.handle)})`;
    return [
      plain(this.pass(step)),
      this.request(
        step,
        request,
        this.results(step.results, (index) => `A[${index}]`),
      ),
    ];
  }

  runtime(step: StepOf<"runtime">): Chunk[] {
    const operands = [0, 1, 2].map((index) => (step.arguments[index] ? this.values.fixed(step.arguments[index]) : "0"));
    // Asking takes time, or a loop that polls would never see the answer change.
    const cost = step.operation === "isComplete" ? "t+=M.hostCallCycles;" : "";
    return [
      plain(cost),
      this.request(
        step,
        `M.runtime.operate(P,"${step.operation}",${operands.join()})`,
        this.results(step.results, () => "x"),
      ),
    ];
  }

  /** Assumes the sizes that a library function has written through its arguments, if they are unknown. */
  private parsedSizes(step: StepOf<"call">): string {
    const { slice, procedure } = this.scope;
    const [callee] = step.callees;
    if (procedure.routine.library || !callee.routine.library) return "";
    const parsed = step.arguments.flatMap((address, index) => {
      const { type, relevance } = callee.parameters[index] ?? {};
      if (!relevance || type?.kind !== "pointer" || type.target.kind !== "int") return [];
      const [first, ...others] = slice.flows.pointers.slotsAt(address);
      if (!first?.storage || others.length > 0) return [];
      // A pointer to bytes may stand for a whole header that is read from a file.
      const { slots, type: whole } = first.storage;
      const isHeader = isByte(type.target) && first.index === 0 && !isWide(whole);
      const cells = isHeader ? cellListOf(whole).map(({ slot }) => slots[slot]) : [first];
      return cells.map((slot, cell) => {
        if (!slice.sizes.has(slot) || !memoryWritten([step], slice).includes(slot)) return "";
        const at = `${this.values.fixed(address)}+${cell}`;
        return `Y.store(${at},${this.values.orSize(slot, `Y.load(${at})`, callee.routine.name, isHeader ? slot : address)});`;
      });
    });
    return parsed.join("");
  }

  private request(step: Step, request: string, results: string): Chunk {
    const { scope } = this;
    const point = scope.newPoint();
    const stop = scope.link(scope.tables.stop(step, "runtime"));
    return {
      code: `P.time=t;P.stop=${stop};x=${request};if(x===${SUSPENDED})${scope.suspend(point, stop)}pc=0;t=P.time;${results}`,
      points: [point],
    };
  }

  private unitOf(procedure: Procedure): Unit | undefined {
    return this.scope.tables.units.get(procedure);
  }

  private indirectCallee(step: StepOf<"call">, target: Value): string {
    const { scope } = this;
    const callees = new Map(step.callees.map((callee) => [scope.slice.lowering.functionId(callee.routine), this.unitOf(callee)]));
    const likeliest = step.callees.find((callee) => scope.slice.resumable.has(callee));
    const id = this.values.fixed(target);
    if (!likeliest) return `${scope.link(callees)}.get(${id})`;
    const fallback = scope.link(scope.slice.lowering.functionId(likeliest.routine));
    const guess = `G.use(${scope.link(scope.tables.guess(step, step, "callee"))},${fallback})`;
    return `${scope.link(callees)}.get(${this.values.orElse(id, guess)})`;
  }

  private pass(step: Invocation): string {
    const { tables } = this.scope;
    const callees = calleesOf(step);
    const count = Math.max(0, ...callees.map((callee) => callee.parameters.length));
    tables.passedCount = Math.max(tables.passedCount, count);
    let code = "";
    for (let index = 0; index < count && (step.kind !== "task" || step.operation === "async"); index++) {
      if (!callees.some((callee) => callee.parameters[index]?.relevance)) continue;
      code += `A[${index}]=${step.arguments[index] ? this.values.fixed(step.arguments[index]) : "NaN"};`;
    }
    return code;
  }

  private results(results: Slot[], source: (index: number) => string): string {
    const { tables } = this.scope;
    tables.passedCount = Math.max(tables.passedCount, results.length);
    return results.map((result, index) => this.values.receive(result, source(index))).join("");
  }
}
