// A first pass over a kernel: what each loop changes, and which storages can be followed register by register.
import type { AccessKind } from "../../ir/accesses";
import type { CallChain, Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import { isTable } from "../../ir/tables";
import { bodiesOf, childrenOf, expressionsInPlace, operandsOf, targetOf } from "../../ir/walk";
import { declaredBy } from "../flatten/usage";
import type { FlatKernel } from "../model";
import { findAttribute, statedInteger } from "./attributes";
import type { Storage } from "./model";
import { REGISTER_ARRAY_BYTES, shapeOf } from "./shape";
import { StorageMap, type Location } from "./storage";

/** The cells that following one storage may touch in all. */
const MOST_CELL_VISITS = 300_000;

export interface Survey {
  map: StorageMap;
  /** The storages that a loop stores to, and that were declared before it. */
  changedBy: Map<Loop, Set<Storage>>;
  cellCount: number;
  /** The kernel promises that its pointers never overlap. */
  restricted: boolean;
  /** From `scheduler_target_fmax_mhz`. */
  targetMHz?: number;
}

export function statedStorage(storage: Storage): "register" | "memory" | undefined {
  if (storage.attributes.length === 0) return undefined;
  return findAttribute(storage.attributes, "fpga_register") ? "register" : "memory";
}

/** The variable, if the place is one scalar at a constant position in it. */
function holderOfCell(place: Place): Variable | undefined {
  if (place.type.kind === "array" || place.type.kind === "record") return undefined;
  let at = place;
  while (at.kind === "field" || (at.kind === "element" && at.index.kind === "constant")) at = at.base;
  return at.kind === "variable" ? at.variable : undefined;
}

class Surveyor {
  readonly map = new StorageMap();
  readonly changedBy = new Map<Loop, Set<Storage>>();
  restricted = false;
  targetMHz?: number;
  private readonly open: Set<Storage>[] = [];
  private readonly declaredAt = new Map<Storage, number>();
  private readonly visits = new Map<Storage, number>();

  isFollowed(storage: Storage): boolean {
    const simple = shapeOf(storage.type).exact && storage.outerStrides.length === 0 && !storage.escapes;
    return simple && statedStorage(storage) !== "memory" && (this.visits.get(storage) ?? 0) <= MOST_CELL_VISITS;
  }

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === "loop") {
        this.noteCalls(statement.via);
        this.open.push(new Set());
        this.changedBy.set(statement, this.open[this.open.length - 1]);
      }
      if (statement.kind === "assign") {
        this.expression(statement.value);
        this.place(statement.target, "store");
        continue;
      }
      for (const operand of operandsOf(statement)) this.expression(operand);
      const target = targetOf(statement);
      if (target) this.place(target, "store");
      const declared = declaredBy(statement);
      if (declared) this.declare(declared);
      for (const body of bodiesOf(statement)) this.statements(body);
      if (statement.kind === "loop") this.open.pop();
    }
  }

  private noteCalls(via: CallChain | undefined): void {
    for (let call = via; call; call = call.caller) {
      this.targetMHz ??= statedInteger(call.callee.attributes, "scheduler_target_fmax_mhz", 1);
      this.restricted ||= findAttribute(call.callee.attributes, "kernel_args_restrict") !== undefined;
    }
  }

  private declare(variable: Variable): void {
    for (const storage of this.map.partOf(variable).storages) this.declaredAt.set(storage, this.open.length);
  }

  private expression(expression: Expression): void {
    switch (expression.kind) {
      case "load":
      case "address":
        return this.place(expression.place, expression.kind);
      case "constant":
        return;
      case "convert":
        return this.expression(expression.operand);
      case "arithmetic":
      case "compare":
      case "logical":
        this.expression(expression.left);
        return this.expression(expression.right);
      default:
        if (!isTable(expression)) for (const child of childrenOf(expression)) this.expression(child);
    }
  }

  private place(place: Place, use: AccessKind): void {
    // Most loads are of one cell, and say no more than that its variable exists.
    const holder = use === "load" ? holderOfCell(place) : undefined;
    if (holder) return void this.map.partOf(holder);
    const location = this.map.locate(place);
    if (!location) {
      for (const part of expressionsInPlace(place)) this.expression(part);
      return;
    }
    for (const index of location.outer) this.expression(index);
    for (const { index } of location.indices) this.expression(index);
    if (use === "load" && location.indices.length === 0 && place.type.kind !== "array" && place.type.kind !== "record") return;
    for (const storage of location.part.storages) {
      if (use === "address") storage.escapes = true;
      if (use === "store") this.change(storage);
      this.visit(storage, this.cellsTouched(storage, location, place, use === "store"));
    }
  }

  private cellsTouched(storage: Storage, location: Location, place: Place, stores: boolean): number {
    const shape = shapeOf(storage.type);
    if (location.indices.length === 0) return Math.min(shape.leaves, shapeOf(place.type).leaves) - 1;
    const inRegisters = shape.bytes <= REGISTER_ARRAY_BYTES || statedStorage(storage) === "register";
    return inRegisters && !stores ? shape.leaves : Infinity;
  }

  private visit(storage: Storage, cells: number): void {
    if (cells > 0) this.visits.set(storage, (this.visits.get(storage) ?? 0) + cells);
  }

  private change(storage: Storage): void {
    for (let depth = this.open.length - 1; depth >= (this.declaredAt.get(storage) ?? 0) && !this.open[depth].has(storage); depth--) {
      this.open[depth].add(storage);
      this.visit(storage, shapeOf(storage.type).leaves - 1);
    }
  }
}

export function surveyKernel(flat: FlatKernel): Survey {
  const surveyor = new Surveyor();
  for (const local of flat.locals) surveyor.map.partOf(local);
  surveyor.statements(flat.body);
  let cellCount = 0;
  for (const storage of surveyor.map.storages) {
    if (!surveyor.isFollowed(storage)) continue;
    storage.firstCell = cellCount;
    cellCount += shapeOf(storage.type).leaves;
  }
  return { map: surveyor.map, changedBy: surveyor.changedBy, cellCount, restricted: surveyor.restricted, targetMHz: surveyor.targetMHz };
}
