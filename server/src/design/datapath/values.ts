// Turns expressions into signals, and carries out loads and stores.
import { flatMapped } from "../../base/collections";
import { type Span } from "../../base/span";
import type { CallChain, Expression, Place, Variable } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { isTable } from "../../ir/tables";
import { isFixed, type Type } from "../../ir/types";
import { childrenOf } from "../../ir/walk";
import { userSpan } from "../sites";
import { factsOf } from "./conditions";
import { GlobalMemory } from "./global-memory";
import { addScaled, constantForm, constantOf, formKey, formOf, ZERO } from "./linear";
import type { Access, Linear, Point, Region, Signal, Storage } from "./model";
import { isWithin } from "./paths";
import type { Registers } from "./registers";
import { shapeOf } from "./shape";
import type { Signals } from "./signals";
import type { Location, Part } from "./storage";
import type { Survey } from "./survey";

/** One signal for each scalar, or a single one that stands for all. */
export type SignalBundle = readonly Signal[];

/** Where the trace stands. */
export interface Cursor {
  region: Region;
  point: Point;
  via: CallChain | undefined;
}

function slice(value: SignalBundle, start: number, count: number): SignalBundle {
  return value.length === 1 ? value : value.slice(start, start + count);
}

export class Values {
  /** The last store to each address of a storage. */
  private readonly stores = new Map<Storage, Map<string, Access>>();
  /** The loads of each storage that no store to it has followed, by address. */
  private readonly loads = new Map<Storage, Map<string, Access>>();
  private readonly global: GlobalMemory;
  private readonly tables = new Map<Expression, SignalBundle>();

  constructor(
    private readonly survey: Survey,
    private readonly signals: Signals,
    private readonly registers: Registers,
    private readonly cursor: Cursor,
  ) {
    this.global = new GlobalMemory(survey, signals, cursor, (expression) => this.scalar(expression));
  }

  scalar(expression: Expression): Signal {
    const { signals } = this;
    const { type } = expression;
    switch (expression.kind) {
      case "load":
        return signals.join(this.load(expression.place));
      case "constant":
        return type.kind === "int" && typeof expression.value === "bigint" ? signals.constant(expression.value, type) : signals.literal;
      case "zero":
        return type.kind === "int" ? signals.integer(0) : signals.literal;
      case "unknown":
        return signals.fresh();
      case "aggregate":
        return signals.join(this.value(expression));
      case "unary": {
        const operand = this.scalar(expression.operand);
        if (expression.operator === "!") return signals.not(operand);
        if (type.kind !== "int") return operand;
        return signals.ofForm(addScaled(constantForm(expression.operator === "~" ? -1 : 0), formOf(operand), -1));
      }
      case "arithmetic":
        return signals.arithmetic(expression.operator, this.scalar(expression.left), this.scalar(expression.right), type);
      case "compare":
        return signals.compare(
          expression.operator,
          this.scalar(expression.left),
          this.scalar(expression.right),
          expression.left.type.kind === "int",
        );
      case "logical": {
        const left = this.scalar(expression.left);
        return signals.logical(expression.operator, left, this.side(expression.right, left, expression.operator === "&&"));
      }
      case "select": {
        const condition = this.scalar(expression.condition);
        return signals.select(
          condition,
          this.side(expression.whenTrue, condition, true),
          this.side(expression.whenFalse, condition, false),
        );
      }
      case "convert":
        return this.convert(this.scalar(expression.operand), expression.operand.type, type);
      case "math":
        return this.math(
          expression.name,
          expression.operands.map((operand) => this.scalar(operand)),
          type,
        );
      case "address":
        return this.global.addressOf(expression.place);
      case "offset": {
        const stride = expression.type.kind === "pointer" ? layoutOf(expression.type.target).bytes : 1;
        return this.global.offset(this.scalar(expression.pointer), addScaled(ZERO, formOf(this.scalar(expression.index)), stride));
      }
      default:
        return signals.derive(childrenOf(expression).map((child) => this.scalar(child)));
    }
  }

  /** One side of a `?:`, whose loads happen only if it is chosen. */
  private side(expression: Expression, condition: Signal, truth: boolean): Signal {
    const { point } = this.cursor;
    const guard = point.branch ? this.signals.derive([point.branch.guard, condition]) : condition;
    this.cursor.point = { ...point, branch: { facts: factsOf(condition, truth, this.signals), guard, outer: point.branch } };
    const signal = this.scalar(expression);
    this.cursor.point = point;
    return signal;
  }

  /** An index is taken not to wrap when it is narrowed. */
  private convert(operand: Signal, from: Type, to: Type): Signal {
    if (from.kind !== to.kind || from.kind === "float" || isFixed(from) || isFixed(to))
      return this.signals.derive([operand], this.signals.operations.conversion(from, to));
    const value = constantOf(operand.linear);
    if (to.kind !== "int" || value === undefined) return operand;
    return this.signals.constant((to.signed ? BigInt.asIntN : BigInt.asUintN)(to.bits, BigInt(value)), to);
  }

  private math(name: string, operands: Signal[], type: Type): Signal {
    const { signals } = this;
    if ((name !== "fma" && name !== "mad") || operands.length !== 3) return signals.derive(operands, signals.operations.math(name, type));
    return signals.arithmetic("+", signals.arithmetic("*", operands[0], operands[1], type), operands[2], type);
  }

  value(expression: Expression): SignalBundle {
    if (expression.kind === "load") return this.load(expression.place);
    const { type } = expression;
    if (expression.kind === "select" && (type.kind === "record" || type.kind === "array")) return this.choice(expression);
    if (expression.kind !== "aggregate") return [this.scalar(expression)];
    if (!isTable(expression)) return this.aggregate(expression.elements, type);
    let table = this.tables.get(expression);
    if (!table) this.tables.set(expression, (table = this.aggregate(expression.elements, type)));
    return table;
  }

  private choice({ condition, whenTrue, whenFalse }: Extract<Expression, { kind: "select" }>): SignalBundle {
    const selector = this.scalar(condition);
    const [a, b] = [this.value(whenTrue), this.value(whenFalse)];
    return Array.from({ length: Math.max(a.length, b.length) }, (_, leaf) =>
      this.signals.select(selector, a[leaf] ?? a[0], b[leaf] ?? b[0]),
    );
  }

  private aggregate(elements: Expression[], type: Type): SignalBundle {
    const parts = elements.map((element) => ({ value: this.value(element), type: element.type }));
    return shapeOf(type).exact ? this.concatenate(parts, type) : [this.signals.join(parts.flatMap((part) => part.value))];
  }

  private concatenate(parts: { value: SignalBundle; type: Type }[], type: Type): SignalBundle {
    const leaves: Signal[] = [];
    for (const part of parts) {
      for (let leaf = 0, count = shapeOf(part.type).leaves; leaf < count; leaf++) leaves.push(part.value[leaf] ?? part.value[0]);
    }
    while (leaves.length < Math.max(1, shapeOf(type).leaves)) leaves.push(this.signals.literal);
    return leaves;
  }

  private load(place: Place): SignalBundle {
    const location = this.survey.map.locate(place);
    if (location) return this.loadPart(location.part, location, place.type, place.span);
    return [this.global.access(place)];
  }

  private loadPart(part: Part, location: Location, type: Type, span: Span): SignalBundle {
    const { storage } = part;
    if (!storage) {
      const members = part.members.map((member) => ({ value: this.loadPart(member, location, member.type, span), type: member.type }));
      return part.type.kind === "array" ? [this.signals.join(members[0].value)] : this.concatenate(members, type);
    }
    if (storage.firstCell === undefined) return [this.access(storage, location, type, span)];
    const { leaves } = shapeOf(type);
    const last = shapeOf(storage.type).leaves - leaves;
    if (leaves === 0 || location.leaf < 0 || location.leaf > last) return [this.signals.literal];
    const first = storage.firstCell;
    if (leaves === 1 && location.indices.length === 0) return [this.registers.get(first + location.leaf)];
    return this.loadCells(first, last, leaves, location);
  }

  /** Each leaf is a choice among all the cells that the indices can reach. */
  private loadCells(first: number, last: number, leaves: number, location: Location): SignalBundle {
    let starts = [location.leaf];
    const selectors: Signal[] = [];
    for (const { index, element, length } of location.indices) {
      selectors.push(this.scalar(index));
      starts = flatMapped(starts, (start) => Array.from({ length }, (_, at) => start + at * shapeOf(element).leaves));
    }
    starts = starts.filter((start) => start <= last);
    return Array.from({ length: leaves }, (_, leaf) =>
      this.signals.join(
        [...selectors, ...starts.map((start) => this.registers.get(first + start + leaf))],
        selectors.length > 0 ? this.signals.operations.select : undefined,
      ),
    );
  }

  store(place: Place, value: SignalBundle): void {
    const location = this.survey.map.locate(place);
    if (location) return this.storePart(location.part, location, place.type, value, place.span);
    this.global.access(place, this.signals.join(value));
  }

  /** Starts a variable's life, uninitialised if there is no value. */
  declare(variable: Variable, value: SignalBundle | undefined): void {
    const location = this.survey.map.whole(variable);
    for (const storage of location.part.storages) {
      storage.scope = this.cursor.region;
      storage.via = this.cursor.via;
    }
    if (value) this.storePart(location.part, location, variable.type, value, variable.span);
  }

  private storePart(part: Part, location: Location, type: Type, value: SignalBundle, span: Span): void {
    const { storage } = part;
    if (!storage) {
      const starts = shapeOf(part.type).fields;
      part.members.forEach((member, index) => {
        const share =
          part.type.kind === "array" ? [this.signals.join(value)] : slice(value, starts[index].leaf, shapeOf(member.type).leaves);
        if (share.length > 0) this.storePart(member, location, member.type, share, span);
      });
    } else if (storage.firstCell === undefined) {
      this.access(storage, location, type, span, this.signals.join(value));
    } else if (location.leaf >= 0) {
      const count = Math.min(shapeOf(type).leaves, shapeOf(storage.type).leaves - location.leaf);
      for (let leaf = 0; leaf < count; leaf++) this.registers.set(storage.firstCell + location.leaf + leaf, value[leaf] ?? value[0]);
    }
  }

  private addressOf(storage: Storage, location: Location): Linear {
    let address = constantForm(location.byte);
    location.outer.forEach((index, at) => (address = addScaled(address, formOf(this.scalar(index)), storage.outerStrides[at])));
    for (const { index, element } of location.indices) address = addScaled(address, formOf(this.scalar(index)), shapeOf(element).stride);
    return address;
  }

  /** A load, or with `stored` a store, of a storage that is not followed register by register. */
  private access(storage: Storage, location: Location, type: Type, span: Span, stored?: Signal): Signal {
    const { region, point, via } = this.cursor;
    const address = this.addressOf(storage, location);
    const key = formKey(address);
    let stores = this.stores.get(storage);
    if (!stores) this.stores.set(storage, (stores = new Map()));
    const last = stores.get(key);
    const earlier = last?.region === region ? last : undefined;
    const forwarded = !stored && earlier !== undefined && isWithin(point.branch, earlier.point.branch);

    const bytes = location.outer.length < storage.outerStrides.length ? shapeOf(storage.type).bytes : shapeOf(type).bytes;
    const repeated = stored ? undefined : this.loads.get(storage)?.get(key);
    if (repeated?.region === region && repeated.bytes === bytes && isWithin(point.branch, repeated.point.branch)) return repeated.signal;

    const inputs = address.terms.map((term) => term.signal);
    if (stored) inputs.push(stored);
    if (stored && point.branch) inputs.push(point.branch.guard);
    if (!stored && earlier) inputs.push(earlier.signal);
    const signal = this.signals.data(inputs);

    const at = userSpan(span, via);
    const access: Access = { storage, writes: stored !== undefined, address, bytes, signal, forwarded, region, point, span: at };
    storage.accesses.push(access);
    region.accesses.push(access);
    (stored ? region.writes : region.reads).add(storage);
    if (stored) {
      stores.set(key, access);
      this.loads.delete(storage);
    } else {
      this.loads.set(storage, (this.loads.get(storage) ?? new Map()).set(key, access));
    }
    return signal;
  }
}
