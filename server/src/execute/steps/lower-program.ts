// Lowers what the host reaches. Each call gets its own copy of the callee, so that the analyses keep one vector, or one
// `atoi`, apart from the next; recursive calls, and calls past a budget, share a copy.
import type { Checkpoint } from "../../base/cancellation";
import { inLibrary, NOWHERE } from "../../base/span";
import { emptyUsage, usageOf } from "../../design/flatten/usage";
import type { Design, Kernel } from "../../design/model";
import type { Expression, Routine, Variable } from "../../ir/code";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import { arrayOf, INT, intType, pointerTo, VOID, type Type } from "../../ir/types";
import { isTable } from "../../ir/tables";
import { forEachStatement } from "../../ir/walk";
import { channelsOf } from "./channels";
import { writeConstant } from "./constant-bytes";
import type { LoweringContext } from "./context";
import { StatementLowering } from "./lower-statements";
import type { Channel, LoweredProgram, Origin, Procedure, Storage } from "./model";
import { Settings } from "./settings";
import { leavesOf } from "./shape";
import { addressOf, newSlot, read } from "./values";

const CHAR = intType(8, true);
const COPIES_OF_USER_FUNCTION = 8;
const COPIED_STATEMENTS = 150_000;
const COPIED_STATEMENTS_PER_KERNEL = 500;
const NO_VARIABLES = emptyUsage();

function emptyRoutine(name: string): Routine {
  return { name, parameters: [], result: VOID, body: [], attributes: [], library: true, span: NOWHERE };
}

export class ProgramLowering implements LoweringContext {
  readonly settings: Settings;
  readonly entryQueue: Storage;
  readonly code: LoweredProgram;
  /** What `argv` points at: pointers to the characters in `argumentText`. */
  readonly argumentList: Storage;
  readonly argumentText: Storage;
  /** Gives their first values to the globals that are in use. */
  readonly initializers: Procedure;

  private readonly kernels: Map<KernelDefinition, Kernel>;
  private readonly channels: Map<PipeDefinition, Channel>;
  private readonly kernelProcedures = new Map<Kernel, Procedure>();
  private readonly shared = new Map<Routine, Procedure>();
  private readonly copies = new Map<Routine, number>();
  private readonly sizes = new Map<Routine, number>();
  private readonly globals = new Map<Variable, Storage>();
  private readonly texts = new Map<string, Storage>();
  private readonly tables = new Map<Expression, Storage>();
  private readonly functionIds = new Map<Routine, number>();
  private readonly procedures: Procedure[] = [];
  private readonly storages: Storage[] = [];
  /** Work is queued, not nested: chains of calls can be very deep. */
  private readonly pending: (() => void)[] = [];
  private readonly initializer: StatementLowering;
  private allowance: number;

  constructor(
    design: Design,
    readonly keepsFileWrites: boolean,
    private readonly checkpoint: Checkpoint,
  ) {
    const { main, startup } = design.program;
    const channels = channelsOf(design, (payload) => this.newStorage("global", payload));
    this.settings = new Settings(design);
    this.kernels = new Map(design.kernels.map((kernel) => [kernel.definition, kernel]));
    this.channels = new Map(channels.map((channel) => [channel.pipe.definition, channel]));
    this.allowance = COPIED_STATEMENTS + COPIED_STATEMENTS_PER_KERNEL * design.kernels.length;
    this.argumentList = this.newStorage("heap", pointerTo(CHAR));
    this.argumentText = this.newStorage("heap", CHAR);
    this.entryQueue = this.newStorage("global", INT);

    const origin = { span: (main ?? design.hostEntries[0])?.span ?? NOWHERE };
    const start = this.newProcedure(emptyRoutine("start"), origin);
    this.initializers = this.newProcedure(emptyRoutine("globals"), origin);
    this.initializer = new StatementLowering(this, this.initializers, NO_VARIABLES);
    start.parameters.push(newSlot(INT), newSlot(pointerTo(pointerTo(CHAR))));
    const starter = new StatementLowering(this, start, NO_VARIABLES);
    for (const callee of [this.initializers, this.callee(startup, undefined, origin)]) {
      starter.emit({ kind: "call", callees: [callee], arguments: [], results: [] });
    }
    if (main)
      starter.emit({ kind: "call", callees: [this.callee(main, undefined, origin)], arguments: start.parameters.map(read), results: [] });
    else {
      const handle = newSlot(INT);
      starter.emit({ kind: "runtime", operation: "queue", arguments: [], results: [handle] });
      starter.store(addressOf(this.entryQueue), read(handle));
    }

    const entries = (main ? [] : design.hostEntries).map((routine) => {
      const entry = this.newProcedure(routine, { span: routine.span });
      new StatementLowering(this, entry, NO_VARIABLES).lowerEntry();
      return entry;
    });
    this.code = { procedures: this.procedures, storages: this.storages, channels, start, entries };
    this.finish();
  }

  /** Lowers the bodies of the procedures that were asked for since the last call. */
  finish(): void {
    for (let next = 0; next < this.pending.length; next++) {
      this.checkpoint();
      this.pending[next]();
    }
    this.pending.length = 0;
  }

  newStorage(space: Storage["space"], type: Type): Storage {
    const storage: Storage = { id: this.storages.length, space, type, slots: [] };
    storage.slots = leavesOf(type).map((leaf, index) => newSlot(leaf.type, storage, index, leaf.inArray || space === "heap"));
    this.storages.push(storage);
    return storage;
  }

  global(variable: Variable): Storage {
    const known = this.globals.get(variable);
    if (known) return known;
    const storage = this.newStorage("global", variable.type);
    this.globals.set(variable, storage);
    const pins = this.settings.pinsOf(variable) ?? [];
    for (const { slot, value } of pins) storage.slots[slot].pinned = value;
    const initial = variable.initial ?? (pins.length > 0 ? { kind: "zero", type: variable.type } : undefined);
    storage.constant = variable.constant;
    if (!inLibrary(variable.span)) storage.variable = variable;
    if (initial && isTable(initial) && pins.length === 0)
      storage.initialize = (view, at) => writeConstant(view, at, variable.type, initial);
    else if (initial) this.pending.push(() => this.initializer.assign({ address: addressOf(storage) }, variable.type, initial, true));
    return storage;
  }

  text(value: string): Storage {
    let storage = this.texts.get(value);
    const type = arrayOf(CHAR, value.length + 1);
    if (!storage) this.texts.set(value, (storage = this.table({ kind: "string", value, type }, type)));
    return storage;
  }

  /** Inlining repeats a table many times over. */
  table(value: Expression, type: Type): Storage {
    let storage = this.tables.get(value);
    if (storage?.type === type) return storage;
    this.tables.set(value, (storage = this.newStorage("global", type)));
    storage.constant = true;
    storage.initialize = (view, address) => writeConstant(view, address, type, value);
    return storage;
  }

  functionId(routine: Routine): number {
    let id = this.functionIds.get(routine);
    if (id === undefined) this.functionIds.set(routine, (id = this.functionIds.size + 1));
    return id;
  }

  channel(pipe: PipeDefinition): Channel | undefined {
    return this.channels.get(pipe);
  }

  callee(routine: Routine, caller: Procedure | undefined, origin: Origin): Procedure {
    for (let outer = caller; outer; outer = outer.caller) if (outer.routine === routine) return outer;
    const copies = this.copies.get(routine) ?? 0;
    const exhausted = this.allowance < 0 || (!routine.library && copies >= COPIES_OF_USER_FUNCTION);
    const shared = exhausted ? this.shared.get(routine) : undefined;
    if (shared) return shared;
    this.allowance -= this.sizeOf(routine);
    this.copies.set(routine, copies + 1);
    const procedure = this.newProcedure(routine, origin, caller);
    if (exhausted) this.shared.set(routine, procedure);
    this.pending.push(() => new StatementLowering(this, procedure, usageOf(routine.body)).lowerRoutine());
    return procedure;
  }

  kernel(definition: KernelDefinition): Procedure | undefined {
    const kernel = this.kernels.get(definition);
    const known = kernel && this.kernelProcedures.get(kernel);
    if (known || !kernel) return known;
    const procedure = this.newProcedure(definition.entry, { span: definition.span });
    procedure.kernel = kernel;
    this.kernelProcedures.set(kernel, procedure);
    this.pending.push(() => new StatementLowering(this, procedure, usageOf(kernel.flat.body)).lowerKernel(kernel.flat));
    return procedure;
  }

  private newProcedure(routine: Routine, origin: Origin, caller?: Procedure): Procedure {
    const index = this.procedures.length;
    const procedure: Procedure = { index, routine, kernel: undefined, origin, caller, parameters: [], results: [], storages: [], body: [] };
    this.procedures.push(procedure);
    return procedure;
  }

  private sizeOf(routine: Routine): number {
    let size = this.sizes.get(routine) ?? 0;
    if (size === 0) {
      size = 2;
      forEachStatement(routine.body, () => size++);
      this.sizes.set(routine, size);
    }
    return size;
  }
}
