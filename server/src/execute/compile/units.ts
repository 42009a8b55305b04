// Each procedure as the machine sees it, and where its variables lie. The plain and the watched code share all of this.
import type { Variable } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { registersOf } from "../../ir/operations/registers";
import type { Type } from "../../ir/types";
import { CELL, COUNTERS, DATA, FIRST_OBJECT, MOST_DATA, RECORDS, Region, UnbackedRegion } from "../address-space";
import type { Execution } from "../execution";
import type { Guess } from "../guesses";
import type { Slice } from "../slice/slice";
import type { Unknowns } from "../slice/unknowns";
import { TRAFFIC, type Procedure, type Slot, type Step, type Storage } from "../steps/model";
import { sizeOf } from "../steps/shape";
import { forEachStep, jumpsOutOf } from "../steps/walk";

/** A frame starts with these. `RESUME_POINT` is 0 unless the procedure is suspended. */
export const RESUME_POINT = 0;
export const FRAME_UNIT = 4;
/** The frame of the call that it is suspended in, or the next free frame. */
export const NEXT_FRAME = 8;
/** Where its variables in memory start. */
export const FRAME_VARIABLES = 12;
export const FRAME_HEADER = 16;

export interface Unit {
  index: number;
  procedure: Procedure;
  /** Its loop has no way out. */
  endless: boolean;
  /** Several calls of it can be under way, so each takes a frame from a list. Any other has one frame. */
  reentrant: boolean;
  /** The address of the pointer to that frame, or to the first of that list. */
  frame: number;
  frameBytes: number;
  /** Offsets in the frame, by what they hold. */
  cells: Map<object, Map<string, number>>;
  /** The cells that may differ between two states of a run that repeats: times, and integers that count. */
  moving: Map<number, "clock" | Type>;
  /** For a reentrant one: offsets from `FRAME_VARIABLES`. */
  variables: Map<Storage, number>;
  variableBytes: number;
}

/** In the area for passing, each value has its mark and then its registers. Gives the offsets, and last the end. */
export function passingOffsets(types: readonly { type: Type }[]): number[] {
  const offsets = [0];
  for (const { type } of types) offsets.push(offsets[offsets.length - 1] + CELL * (1 + registersOf(type).length));
  return offsets;
}

export const passedBytes = (slots: readonly Slot[]): number => passingOffsets(slots)[slots.length];

function isEndless(steps: Step[]): boolean {
  return steps.some((step) => {
    if (step.kind === "block") return isEndless(step.body);
    return step.kind === "loop" && step.condition.op === "constant" && step.condition.value === 1n && !jumpsOutOf([step], step);
  });
}

function findReentrant({ procedures, lowering, resumable }: Slice): Set<Procedure> {
  const callees = new Map(procedures.map((procedure) => [procedure, [] as Procedure[]]));
  const { entries } = lowering.code;
  const concurrent = new Set(entries.length > 1 ? entries : []);
  const created = new Set<Procedure>();
  for (const [{ body }, own] of callees) {
    forEachStep(body, (step) => {
      if (step.kind === "call") own.push(...step.callees);
      if (step.kind === "launch" && !step.procedure.kernel) concurrent.add(step.procedure);
      if (step.kind === "taskCreate") (created.has(step.procedure) ? concurrent : created).add(step.procedure);
    });
  }
  for (const procedure of concurrent) for (const callee of callees.get(procedure) ?? []) concurrent.add(callee);
  // Taking away those that call nothing, again and again, leaves the recursive ones and their callers. Then the same from the top.
  const cyclic = new Set(procedures);
  for (let count = -1; count !== cyclic.size;) {
    count = cyclic.size;
    for (const procedure of [...cyclic].reverse())
      if (!callees.get(procedure)?.some((callee) => cyclic.has(callee))) cyclic.delete(procedure);
    const called = new Set([...cyclic].flatMap((procedure) => callees.get(procedure) ?? []));
    for (const procedure of cyclic) if (!called.has(procedure)) cyclic.delete(procedure);
  }
  return new Set([...cyclic, ...[...concurrent].filter((procedure) => resumable.has(procedure))]);
}

export class Layout {
  readonly units: Unit[];
  readonly counters = new Region(COUNTERS, RECORDS);
  readonly records = new Region(RECORDS, DATA);
  readonly data = new Region(FIRST_OBJECT, MOST_DATA);
  readonly unbacked = new UnbackedRegion();
  /** The variables at fixed addresses. */
  readonly addresses = new Map<Storage, number>();
  /** The variables that may be read before they are set. They then hold zero. */
  readonly unsetVariables = new Set<Variable>();
  private readonly unitsByProcedure: Map<Procedure, Unit>;
  private readonly flags = new Map<object, number>();
  private readonly guesses = new Map<object, Guess>();

  constructor(
    private readonly slice: Slice,
    private readonly unknowns: Unknowns,
  ) {
    const reentrant = findReentrant(slice);
    this.units = slice.procedures.map((procedure, index) => ({
      index,
      procedure,
      endless: isEndless(procedure.body),
      reentrant: reentrant.has(procedure),
      frame: this.records.take(CELL),
      frameBytes: FRAME_HEADER,
      cells: new Map(),
      moving: new Map(),
      variables: new Map(),
      variableBytes: 0,
    }));
    this.unitsByProcedure = new Map(this.units.map((unit) => [unit.procedure, unit]));
  }

  unitOf(procedure: Procedure): Unit {
    return this.unitsByProcedure.get(procedure) as Unit;
  }

  addressOf(storage: Storage): number {
    let address = this.addresses.get(storage);
    if (address !== undefined) return address;
    const { bytes, alignment } = layoutOf(storage.type);
    address = (this.unknowns.used.has(storage) ? this.data : this.unbacked).take(Math.max(1, bytes), Math.max(CELL, alignment));
    this.addresses.set(storage, address);
    const unset = storage.slots.find((slot) => slot.relevance)?.unsetVariable;
    if (unset) this.unsetVariables.add(unset);
    return address;
  }

  variableOffset(unit: Unit, storage: Storage): number {
    let offset = unit.variables.get(storage);
    if (offset !== undefined) return offset;
    const alignment = Math.max(CELL, layoutOf(storage.type).alignment);
    unit.variables.set(storage, (offset = Math.ceil(unit.variableBytes / alignment) * alignment));
    unit.variableBytes = offset + sizeOf(storage.type);
    return offset;
  }

  cellOffset(unit: Unit, key: object, role: string): number {
    let roles = unit.cells.get(key);
    if (!roles) unit.cells.set(key, (roles = new Map()));
    let offset = roles.get(role);
    if (offset === undefined) roles.set(role, (offset = (unit.frameBytes += CELL) - CELL));
    return offset;
  }

  /** The address of a word that is zero when a run starts. */
  flagOf(key: object): number {
    let address = this.flags.get(key);
    if (address === undefined) this.flags.set(key, (address = this.records.take(CELL)));
    return address;
  }

  /** The address of a word that is not zero if the variable is to start with another value. */
  spoilingFlagOf(variable: Variable): number {
    this.unsetVariables.add(variable);
    return this.flagOf(variable);
  }

  guess(key: object, step: Step, kind: Guess["kind"], more: Partial<Guess> = {}, relevance = step.relevance): Guess {
    let guess = this.guesses.get(key);
    if (guess) return guess;
    const blocksVerdicts = kind !== "check" && (relevance === TRAFFIC || (this.slice.polls && step.owner.kernel !== undefined));
    this.guesses.set(key, (guess = { kind, step, origin: step.origin, blocksVerdicts, ...more }));
    return guess;
  }

  /** Gives a run the variables at fixed addresses. Those that are `spoilt` start with other values than zero. */
  initialize(run: Execution, spoilt: ReadonlySet<Variable>): void {
    const { memory } = run;
    for (const variable of spoilt) if (this.flags.has(variable)) memory.words[this.flagOf(variable) / 4] = 1;
    for (const [storage, address] of this.addresses) {
      if (!this.unknowns.used.has(storage)) continue;
      storage.initialize?.(memory.view, DATA + address);
      if (storage.variable && spoilt.has(storage.variable)) memory.slice(address, sizeOf(storage.type)).fill(1);
      if (this.unknowns.hasMarks(storage.slots)) memory.addObject(storage, address, sizeOf(storage.type));
    }
    for (const unit of this.units) if (!unit.reentrant) memory.words[unit.frame / 4] = this.newFrame(run, unit);
  }

  newFrame(run: Execution, unit: Unit): number {
    const frame = run.takeRecord(unit.frameBytes);
    const variables = unit.variableBytes > 0 ? run.memory.take(unit.variableBytes, 64) : 0;
    run.memory.words[(frame + FRAME_UNIT) / 4] = unit.index;
    run.memory.words[(frame + FRAME_VARIABLES) / 4] = variables;
    for (const [storage, offset] of unit.variables) {
      if (this.unknowns.hasMarks(storage.slots)) run.memory.addObject(storage, variables + offset, sizeOf(storage.type));
    }
    return frame;
  }
}
