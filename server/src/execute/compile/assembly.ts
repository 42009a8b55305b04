// One WebAssembly module while it is being written, and the TypeScript that its code calls.
import { setFlagsFromString } from "node:v8";
import type { Code } from "../../base/wasm/code";
import { FunctionWriter } from "../../base/wasm/function-writer";
import { block, brIf, call, callIndirect, f64, i32, loop, when } from "../../base/wasm/instructions";
import { type FunctionType, ModuleWriter } from "../../base/wasm/module-writer";
import { CALLBACK_TYPE, OperationEmitter, serveCallback } from "../../ir/operations/emitter";
import type { TypedOperation } from "../../ir/operations/operation";
import { DOUBLE } from "../../ir/types";
import { CHANGES, DATA, FUEL, SCRATCH, UNWATCHED } from "../address-space";
import type { Execution } from "../execution";
import type { Marks } from "../marks";
import type { GuessRules } from "../slice/guess-rules";
import type { Slice } from "../slice/slice";
import type { Unknowns } from "../slice/unknowns";
import type { Layout, Unit } from "./units";
import { CALLBACK_WORK, SERIES_WORK } from "./work";

/** It takes its frame. It gives 0 if it has ended, and otherwise why it is suspended. */
export const PROCEDURE_TYPE: FunctionType = { parameters: ["i32"], results: ["i32"] };
const CALL_BY_SLOT_TYPE: FunctionType = { parameters: ["i32", "i32"], results: ["i32"] };

/** V8 takes minutes to optimise a function of several megabytes, and a process cannot exit until it is done. */
const LARGEST_OPTIMISED_BYTES = 2 ** 19;

export type Service<Run> = (run: Run, first: number, second: number, third: number) => number | void;

/** What all the code of one slice is written from. */
export interface Plan {
  slice: Slice;
  rules: GuessRules;
  unknowns: Unknowns;
  layout: Layout;
  marks: Marks;
}

/**
 * A condition under which a stretch of the run can be repeated with its counters moved on.
 * The watched value changes from one repeat to the next by the sum of each term's factor times the change of that cell of the frame.
 */
export interface Watch {
  unit: Unit;
  terms: ReadonlyMap<number, number>;
  rule: { kind: "fixed" } | { kind: "sign" } | { kind: "range"; least: number; most: number; multipleOf: number };
}

export interface Watcher {
  see(watch: Watch, value: number): void;
}

export const fuel = {
  get: i32.load(i32.const(0), FUEL),
  spend: (work: Code): Code => i32.store(i32.const(0), i32.sub(fuel.get, work), FUEL),
};

export class Assembly {
  readonly module = new ModuleWriter();
  readonly operations: OperationEmitter;
  readonly refuel: Code;
  private readonly services: Service<never>[] = [];
  private readonly watches: Watch[] = [];
  private readonly serveIndex: number;
  private readonly seeIndex: number;
  private readonly realIndex: number;
  private readonly plainIndex: number | undefined;
  private readonly realRows: TypedOperation[] = [];
  private readonly helpers = new Map<string, number>();
  private readonly firstProcedure: number;

  /** `watching` code reports what a search for repeating states needs to know. */
  constructor(
    readonly plan: Plan,
    readonly watching: boolean,
  ) {
    const { module } = this;
    this.operations = new OperationEmitter(module.importFunction("callback", CALLBACK_TYPE), SCRATCH);
    this.serveIndex = module.importFunction("serve", { parameters: ["i32", "i32", "i32", "i32"], results: ["i32"] });
    this.seeIndex = module.importFunction("see", { parameters: ["i32", "f64"], results: [] });
    this.realIndex = module.importFunction("real", { parameters: ["i32", "f64", "f64"], results: ["f64"] });
    this.refuel = call(module.importFunction("refuel", { parameters: [], results: [] }));
    this.plainIndex = watching ? module.importFunction("plain", CALL_BY_SLOT_TYPE) : undefined;
    const indices = plan.layout.units.map(() => module.declareFunction(PROCEDURE_TYPE));
    indices.forEach((index) => module.tableSlot(index));
    [this.firstProcedure] = indices;
    if (watching) return;
    const callBySlot = this.helper("callBySlot", CALL_BY_SLOT_TYPE, (writer) => {
      const [slot, frame] = writer.parameters;
      writer.emit(callIndirect(module.typeIndex(PROCEDURE_TYPE), slot.get, frame.get));
    });
    module.exportFunction("callBySlot", callBySlot);
  }

  /** In watched code: stands in for a procedure by calling its plain code, which may change anything. */
  borrowPlainCode(unit: Unit): void {
    const writer = new FunctionWriter(PROCEDURE_TYPE.parameters);
    writer.emit(i32.store(i32.const(0), i32.add(i32.load(i32.const(0), CHANGES), i32.const(1)), CHANGES));
    writer.emit(call(this.plainIndex as number, i32.const(unit.index + 1), writer.parameters[0].get));
    this.module.defineFunction(this.functionOf(unit), writer);
  }

  /** Its slot in the table is its own index plus one. */
  functionOf(unit: Unit): number {
    return this.firstProcedure + unit.index;
  }

  /** Code that calls the handler with up to three `i32`s, and gives one. */
  serve<Run extends Execution = Execution>(handler: Service<Run>, ...operands: Code[]): Code {
    const padded = [0, 1, 2].map((index) => operands[index] ?? i32.const(0));
    return call(this.serveIndex, i32.const(this.services.push(handler) - 1), ...padded);
  }

  see(watch: Watch, value: Code): Code {
    return when(i32.eqz(i32.load(i32.const(0), UNWATCHED)), call(this.seeIndex, i32.const(this.watches.push(watch) - 1), value));
  }

  /** Calls a row's `value` with one or two doubles, which is far quicker than through memory. */
  real(row: TypedOperation, [first, second = f64.const(0)]: Code[]): Code {
    return call(this.realIndex, i32.const(this.realRows.push(row) - 1), first, second);
  }

  /** The index of a function that is written on first use. */
  helper(name: string, type: FunctionType, write: (writer: FunctionWriter) => void): number {
    let index = this.helpers.get(name);
    if (index !== undefined) return index;
    this.helpers.set(name, (index = this.module.declareFunction(type)));
    const writer = new FunctionWriter(type.parameters);
    write(writer);
    this.module.defineFunction(index, writer);
    return index;
  }

  /** The first mark that is not zero, from a place in the marks on. */
  firstMark(address: Code): Code {
    const index = this.helper("firstMark", PROCEDURE_TYPE, (writer) => {
      const [at] = writer.parameters;
      const [found, next] = [{}, {}];
      const step = [brIf(i32.load8_u(at.get, DATA), found), at.set(i32.add(at.get, i32.const(1))), brIf(i32.const(1), next)];
      writer.emit(block(found, loop(next, step)), i32.load8_u(at.get, DATA));
    });
    return call(index, address);
  }

  finish(): Executable {
    const bytes = this.module.encode();
    // The parser's module turns this off for the whole process. Without it, hot loops are never optimised.
    setFlagsFromString(this.module.largestFunctionBytes > LARGEST_OPTIMISED_BYTES ? "--no-wasm-dynamic-tiering" : "--wasm-dynamic-tiering");
    if (/^1[12]\./.test(process.versions.v8)) setFlagsFromString("--experimental-wasm-branch-hinting");
    return new Executable(new WebAssembly.Module(bytes), bytes.length, this.services, this.watches, this.operations, this.realRows);
  }
}

/** A slow one keeps its last result, since programs take the same logarithm again and again. */
function realFunctionOf({ operation, signature }: TypedOperation, charge: () => void): (first: number, second: number) => unknown {
  if (!operation.isSlowInDouble || signature.result !== DOUBLE) return (first, second) => operation.value([first, second], signature);
  let last = { first: NaN, second: NaN, result: NaN as unknown };
  return (first, second) => {
    charge();
    if (!Object.is(first, last.first) || !Object.is(second, last.second))
      last = { first, second, result: operation.value([first, second], signature) };
    return last.result;
  };
}

export class Executable {
  private instance: { memory: WebAssembly.Memory; exports: unknown } | undefined;
  private run: (Execution & Watcher) | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    readonly bytes: number,
    private readonly services: Service<never>[],
    private readonly watches: Watch[],
    private readonly operations: OperationEmitter,
    private readonly realRows: TypedOperation[],
  ) {}

  /** Gives the module's exports. Its code then works for this run, until it is given another. Watched code needs the plain code's. */
  attach(run: Execution & Watcher, plain?: object): unknown {
    this.run = run;
    if (this.instance?.memory === run.memory.raw) return this.instance.exports;
    const { services, watches, operations, realRows } = this;
    const current = (): Execution & Watcher => this.run as Execution & Watcher;
    const realFunctions = realRows.map((row) => realFunctionOf(row, () => (current().memory.words[FUEL / 4] -= SERIES_WORK)));
    const env = {
      memory: run.memory.raw,
      serve: (service: number, first: number, second: number, third: number) => services[service](this.run as never, first, second, third),
      see: (watch: number, value: number) => current().see(watches[watch], value),
      real: (index: number, first: number, second: number) => realFunctions[index](first, second),
      plain: (plain as { callBySlot?: unknown } | undefined)?.callBySlot,
      refuel: () => current().refuel(),
      callback: (index: number) => {
        const { memory } = current();
        memory.words[FUEL / 4] -= CALLBACK_WORK;
        return serveCallback(operations.callbacks[index], memory.view, SCRATCH);
      },
    };
    this.instance = { memory: run.memory.raw, exports: new WebAssembly.Instance(this.module, { env }).exports };
    return this.instance.exports;
  }

  /** Lets go of the run, and of its memory unless the next run will use that. */
  detach(keepsMemory: boolean): void {
    this.run = undefined;
    if (!keepsMemory) this.instance = undefined;
  }
}
