// Runs a flat kernel once over signals, each loop for a single iteration, and so builds its datapath.
import type { Label, Loop, PipeCall, Statement, Variable } from "../../ir/code";
import { operandsOf } from "../../ir/walk";
import { declaredBy } from "../flatten/usage";
import type { FlatKernel } from "../model";
import { RAM_LOAD, RAM_STORE } from "../memory/latency";
import { pointersOf } from "./arguments";
import { requestedUnroll } from "./attributes";
import { factsOf } from "./conditions";
import { foldSingleTrip, noteProgression, noteTripCount } from "./induction";
import { Operations } from "./latency";
import { constantOf } from "./linear";
import type { Branch, Carried, Datapath, Point, Region, Resource, Signal, Storage } from "./model";
import { Registers, type Changes } from "./registers";
import { isLargeBitset, REGISTER_ARRAY_BYTES, shapeOf } from "./shape";
import { Signals } from "./signals";
import { statedStorage, surveyKernel, type Survey } from "./survey";
import { Values, type Cursor } from "./values";

/** One way in which control arrives at the end of an `if` or a block. */
interface Arrival {
  point: Point;
  changes: Changes;
}

interface OpenBlock {
  region: Region;
  mark: number;
  arrivals: Arrival[];
}

class Tracer {
  readonly regions: Region[] = [];
  private readonly signals: Signals;
  private readonly registers: Registers;
  private readonly values: Values;
  private readonly cursor: Cursor;
  private readonly blocks = new Map<Label, OpenBlock>();
  /** The blocks outside the current loop that it breaks out of. */
  private escapes = new Set<OpenBlock>();
  private reachable = true;
  private pointCount = 0;

  constructor(
    private readonly survey: Survey,
    operations: Operations,
  ) {
    this.signals = new Signals(operations);
    this.registers = new Registers(survey.cellCount, this.signals);
    this.cursor = { region: this.openRegion(), point: this.newPoint([]), via: undefined };
    this.values = new Values(survey, this.signals, this.registers, this.cursor);
  }

  private newPoint(sources: Point[], branch?: Branch, fork?: Point): Point {
    return { id: this.pointCount++, sources, branch, fork };
  }

  private openRegion(loop?: Loop, parent?: Region): Region {
    const depth = this.signals.open.length - 1;
    const region: Region = {
      loop,
      attributes: loop?.attributes ?? [],
      parent,
      depth,
      children: [],
      signals: this.signals.open[depth],
      carried: [],
      accesses: [],
      globalAccesses: [],
      pipeCalls: [],
      exits: [],
      counter: this.signals.fresh(),
      bounded: false,
      unroll: 1,
      reads: new Set(),
      writes: new Set(),
      communicates: false,
    };
    parent?.children.push(region);
    this.regions.push(region);
    return region;
  }

  /** Names the pointers in a parameter. */
  receive(parameter: Variable): void {
    for (const [cell, argument] of pointersOf(this.survey.map.partOf(parameter), { name: parameter.name }))
      this.registers.get(cell).notes = { argument };
  }

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      this.cursor.via = statement.via;
      this.statement(statement);
    }
  }

  private statement(statement: Statement): void {
    const { values } = this;
    switch (statement.kind) {
      case "declare":
        return values.declare(statement.variable, statement.value && values.value(statement.value));
      case "assign":
        return values.store(statement.target, values.value(statement.value));
      case "if":
        return this.fork(values.scalar(statement.condition), statement.then, statement.else);
      case "block":
        return this.block(statement.label, statement.body);
      case "break":
        this.leave(this.blocks.get(statement.label));
        this.reachable = false;
        return;
      case "loop":
        return this.loop(statement);
      case "pipe":
        return this.pipeCall(statement);
      default: {
        const effect = this.signals.fresh(operandsOf(statement).map((operand) => values.scalar(operand)));
        const result = declaredBy(statement);
        if (result) values.declare(result, [effect]);
        if (statement.kind === "task") this.communicate(statement.callee);
        if (statement.kind === "fence") this.cursor.region.communicates = true;
      }
    }
  }

  private communicate(channel: Resource): void {
    const { region } = this.cursor;
    region.reads.add(channel);
    region.writes.add(channel);
    region.communicates = true;
  }

  private pipeCall(call: PipeCall): void {
    const { signals, values, cursor } = this;
    const guards = cursor.point.branch ? [cursor.point.branch.guard] : [];
    const signal = signals.data(call.value ? [values.scalar(call.value), ...guards] : guards);
    if (call.result) values.declare(call.result, [signal]);
    if (call.flag) values.store(call.flag, [call.value ? signals.data(guards) : signal]);
    cursor.region.pipeCalls.push({ call, signal, point: cursor.point });
    this.communicate(call.pipe);
  }

  private fork(condition: Signal, whenTrue: Statement[], whenFalse: Statement[]): void {
    const { cursor, registers, signals, reachable } = this;
    const entry = cursor.point;
    const known = constantOf(condition.linear);
    const guard = entry.branch ? signals.derive([entry.branch.guard, condition]) : condition;
    const arrivals: Arrival[] = [];
    for (const truth of [true, false]) {
      const mark = registers.mark();
      cursor.point = this.newPoint([entry], { facts: factsOf(condition, truth, signals), guard, outer: entry.branch });
      this.reachable = reachable && (known === undefined || Boolean(known) === truth);
      this.statements(truth ? whenTrue : whenFalse);
      if (this.reachable) arrivals.push({ point: cursor.point, changes: registers.changesSince(mark) });
      registers.rollBack(mark);
    }
    this.join(entry, arrivals, [condition]);
  }

  private join(entry: Point, arrivals: Arrival[], conditions: Signal[]): void {
    this.registers.merge(
      arrivals.map((arrival) => arrival.changes),
      (values) => this.signals.derive([...conditions, ...values], this.signals.operations.select),
    );
    this.cursor.point = this.newPoint(
      arrivals.map((arrival) => arrival.point),
      entry.branch,
      entry,
    );
    this.reachable = arrivals.length > 0;
  }

  private block(label: Label, body: Statement[]): void {
    const { cursor, registers } = this;
    const entry = cursor.point;
    const block: OpenBlock = { region: cursor.region, mark: registers.mark(), arrivals: [] };
    this.blocks.set(label, block);
    this.statements(body);
    this.blocks.delete(label);
    if (block.arrivals.length === 0) return;
    if (this.reachable) block.arrivals.push({ point: cursor.point, changes: registers.changesSince(block.mark) });
    registers.rollBack(block.mark);
    const guards = block.arrivals.flatMap(({ point }) => (point.branch && point.branch !== entry.branch ? [point.branch.guard] : []));
    this.join(entry, block.arrivals, [this.signals.join(guards)]);
  }

  private leave(block: OpenBlock | undefined): void {
    if (!block || !this.reachable) return;
    const { region, point } = this.cursor;
    if (block.region === region) {
      block.arrivals.push({ point, changes: this.registers.snapshot(block.mark) });
    } else {
      region.exits.push(point.branch?.guard ?? this.signals.literal);
      this.escapes.add(block);
    }
  }

  private loop(loop: Loop): void {
    const { cursor, registers, signals, reachable, escapes } = this;
    const { region: parent, point: entry } = cursor;
    const mark = registers.mark();
    signals.open.push([]);
    const region = (cursor.region = this.openRegion(loop, parent));
    const unroll = requestedUnroll(region.attributes);
    region.entry = entry;
    cursor.point = this.newPoint([]);
    this.escapes = new Set();
    this.reachable = true;
    const initials = this.startCarrying(region, this.survey.changedBy.get(loop) ?? [], unroll === Infinity);

    const condition = this.iteration(loop, region);
    region.carried.forEach((carried, at) => {
      carried.next = registers.get(cellOf(carried));
      if (carried.next !== carried.start) carried.next.used = true;
      noteProgression(carried, initials[at], region);
    });
    noteTripCount(region, condition);
    const trips = constantOf(region.trips) ?? Infinity;
    if (trips === 1) foldSingleTrip(region, initials);
    if (unroll === Infinity) region.unroll = condition.fixed && !condition.linear ? Infinity : 1;
    else region.unroll = unroll >= trips && trips > 1 ? Infinity : unroll;

    signals.open.pop();
    registers.rollBack(mark);
    cursor.region = parent;
    cursor.point = entry;
    this.closeRegion(region, parent, initials);
    const left = this.escapes;
    this.escapes = escapes;
    this.reachable = reachable;
    for (const block of left) this.leave(block);
  }

  /** Gives each register that the loop changes a signal for its value at the start of an iteration; returns the values on entry. */
  private startCarrying(region: Region, changed: Iterable<Storage>, unrolled: boolean): Signal[] {
    const initials: Signal[] = [];
    for (const storage of changed) {
      if (storage.firstCell === undefined) continue;
      for (let leaf = 0, count = shapeOf(storage.type).leaves; leaf < count; leaf++) {
        const initial = this.registers.get(storage.firstCell + leaf);
        const start = this.signals.fresh();
        start.fixed = unrolled && initial.fixed;
        if (storage.type.kind === "pointer") start.notes = { base: initial.notes?.base ?? initial };
        this.registers.set(storage.firstCell + leaf, start);
        region.carried.push({ start, next: start, storage, leaf });
        initials.push(initial);
      }
    }
    return initials;
  }

  private iteration(loop: Loop, region: Region): Signal {
    const runBody = (): void => {
      this.statements(loop.body);
      this.reachable = true;
      this.statements(loop.step);
    };
    if (loop.bodyFirst) runBody();
    this.statements(loop.test);
    const condition = this.values.scalar(loop.condition);
    condition.used = true;
    region.exits.push(condition);
    if (!loop.bodyFirst) runBody();
    return condition;
  }

  /** In its parent, a loop is one signal: it takes all that the loop uses, and gives all that it changes. */
  private closeRegion(region: Region, parent: Region, initials: Signal[]): void {
    const inputs = new Set(initials.filter((_, at) => region.carried[at].start.used));
    for (const signal of region.signals) for (const input of signal.inputs) if (input.depth < region.depth) inputs.add(input);
    for (const { next } of region.carried) if (next.depth < region.depth) inputs.add(next);
    const whole = (region.signal = this.signals.fresh([...inputs]));
    for (const carried of region.carried) {
      if (carried.next !== carried.start) this.registers.set(cellOf(carried), this.signals.fresh([whole]));
    }
    for (const resource of region.reads) parent.reads.add(resource);
    for (const resource of region.writes) parent.writes.add(resource);
    parent.communicates ||= region.communicates;
  }
}

function cellOf({ storage, leaf }: Carried): number {
  return (storage.firstCell ?? 0) + leaf;
}

/** Without an attribute, the compiler uses RAM for an array that is not small and has an index that varies. */
function place(storage: Storage): void {
  const varies =
    storage.escapes ||
    isLargeBitset(storage.type) ||
    storage.accesses.some(({ address }) => address.terms.some(({ signal }) => !signal.fixed));
  const stated = statedStorage(storage);
  storage.inRam = stated ? stated === "memory" : varies && shapeOf(storage.type).bytes > REGISTER_ARRAY_BYTES;
  if (!storage.inRam) return;
  const isTable = storage.accesses.every(
    ({ writes, region, signal }) => !writes || region.depth === 0 || signal.inputs.every(({ fixed }) => fixed),
  );
  for (const { writes, forwarded, address, region, signal } of storage.accesses) {
    // A word whose address does not change is kept in a register while the loop runs, and a small row of a table becomes logic.
    const moves = address.terms.some((term) => term.signal.depth === region.depth);
    const reach = address.terms.reduce((bytes, term) => bytes + Math.abs(term.factor) * term.signal.most, 0);
    if (moves && !forwarded && !(isTable && reach < REGISTER_ARRAY_BYTES)) signal.operation = writes ? RAM_STORE : RAM_LOAD;
  }
}

export function traceDatapath(flat: FlatKernel, usual: Operations): Datapath {
  const survey = surveyKernel(flat);
  const operations = survey.targetMHz ? new Operations({ ...usual.target, targetMHz: survey.targetMHz }, true) : usual;
  const tracer = new Tracer(survey, operations);
  for (const parameter of flat.parameters) tracer.receive(parameter);
  tracer.statements(flat.body);
  survey.map.storages.forEach(place);
  return { operations, storages: survey.map.storages, regions: tracer.regions };
}
