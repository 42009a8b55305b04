// What is known of the flat variables at the point that the evaluator has reached.
import type { Expression, Place, Variable } from "../../ir/code";
import { field, load, zero } from "../../ir/fold";
import { isTable } from "../../ir/tables";
import { UNKNOWN, type Type } from "../../ir/types";
import { childrenOf, rootOf } from "../../ir/walk";
import { isChoiceOfPlaces, isReference } from "./places";
import { isScaffolding } from "./usage";

/** Never changed in place, so the copy of a record shares it. */
interface Fact {
  value?: Expression;
  /** `value` reads these variables, and holds while they keep these versions. */
  needs?: Need[];
  parts?: (Fact | undefined)[];
  /** What lies beyond `parts` is zero. */
  padded?: boolean;
  /** It stands for `parts`, which are made only as they are asked for. */
  table?: Expression[];
}

interface Need {
  slot: Slot;
  version: Version;
}

/** Each store makes a new one. */
interface Version {
  fact: Fact | undefined;
}

interface Slot {
  /** Any pointer may lead to it. Its references are set once; if it is a number, it is followed until a pointer could change it. */
  exposed: boolean;
  /** It keeps the value that it was declared with. */
  fixed: boolean;
  /** Its loads may be replaced by the expression that it was set to. */
  transparent: boolean;
  version: Version;
}

export interface Mark {
  trail: number;
  stores: number;
}

/** Larger expressions stay in their temporary, so that substitution cannot blow up. */
const MAX_COPY_NODES = 16;

export function isLiteral(expression: Expression): boolean {
  return expression.kind === "constant" || expression.kind === "zero" || expression.kind === "function" || expression.kind === "string";
}

function partType(type: Type, index: number): Type | undefined {
  if (type.kind === "array") return index >= 0 && index < type.length ? type.element : undefined;
  return type.kind === "record" && !type.union ? type.fields[index]?.type : undefined;
}

function factOfNumbers(value: Expression): Fact {
  return value.kind === "aggregate" ? { table: value.elements } : { value };
}

function partOf(fact: Fact | undefined, type: Type, index: number): Fact | undefined {
  const inner = fact && partType(type, index);
  if (!fact || !inner) return undefined;
  if (fact.table) return factOfNumbers(fact.table[index] ?? zero(inner));
  const part = fact.parts?.[index];
  if (part) return part;
  if (fact.value?.kind === "zero" || (fact.padded && index >= fact.parts!.length)) return { value: zero(inner) };
  if (fact.value?.kind !== "load" || type.kind !== "record") return undefined;
  return { value: load(field(fact.value.place, index, fact.value.place.span)), needs: fact.needs };
}

/** `whole` is what is known of the variable that the place lies in. */
function factWithin(whole: Fact, place: Place): Fact | undefined {
  if (place.kind === "variable") return whole;
  if (place.kind === "field") return partOf(factWithin(whole, place.base), place.base.type, place.index);
  if (place.kind !== "element" || place.index.kind !== "constant") return undefined;
  return partOf(factWithin(whole, place.base), place.base.type, Number(place.index.value));
}

function isOutdated({ slot, version }: Need): boolean {
  return slot.version !== version;
}

function validValue(fact: Fact | undefined): Expression | undefined {
  return fact?.needs?.some(isOutdated) ? undefined : fact?.value;
}

function replacePart(fact: Fact | undefined, type: Type, path: number[], depth: number, leaf: Fact | undefined): Fact | undefined {
  if (depth === path.length) return leaf;
  if (type.kind !== "record" || type.union || (!fact && !leaf)) return undefined;
  const parts = type.fields.map((_, index) => partOf(fact, type, index));
  parts[path[depth]] = replacePart(parts[path[depth]], type.fields[path[depth]].type, path, depth + 1, leaf);
  return parts.some(Boolean) ? { parts } : undefined;
}

function onlyReferences(fact: Fact | undefined, type: Type): Fact | undefined {
  if (!fact?.parts || type.kind !== "record") return undefined;
  const parts = fact.parts.map((part, index) =>
    type.fields[index]?.reference ? part : part && onlyReferences(part, type.fields[index].type),
  );
  return parts.some(Boolean) ? { parts } : undefined;
}

function holdsLiteral(fact: Fact | undefined): boolean {
  if (fact?.parts) return fact.parts.some(holdsLiteral);
  return fact?.value ? isLiteral(fact.value) : fact?.table !== undefined;
}

function withoutCopies(fact: Fact | undefined): Fact | undefined {
  if (fact?.table) return { table: fact.table };
  if (!fact?.parts) return fact?.needs ? undefined : fact;
  return { parts: fact.parts.map(withoutCopies), padded: fact.padded };
}

function initialPart(place: Place): Expression | undefined {
  if (place.kind === "variable") return place.variable.constant ? place.variable.initial : undefined;
  if (place.kind !== "field" && place.kind !== "element") return undefined;
  const index = place.kind === "field" ? place.index : place.index.kind === "constant" ? Number(place.index.value) : -1;
  const whole = partType(place.base.type, index) && initialPart(place.base);
  if (whole?.kind === "aggregate") return whole.elements[index] ?? zero(place.type);
  return whole?.kind === "zero" ? zero(place.type) : undefined;
}

function isNumber(type: Type): boolean {
  return type.kind === "int" || type.kind === "float";
}

const WHOLE = { path: [], exact: true };

/** The fields that lead to a place, up to the first step that is no field. */
function fieldPath(place: Place): { path: number[]; exact: boolean } {
  if (place.kind === "variable" || place.kind === "deref") return WHOLE;
  const path: number[] = [];
  let exact = true;
  for (let at: Place = place; at.kind !== "variable" && at.kind !== "deref"; at = at.base) {
    if (at.kind === "field") path.push(at.index);
    else if (path.length > 0) path.length = 0;
    exact &&= at.kind === "field";
  }
  return { path: path.reverse(), exact };
}

export class Knowledge {
  /** Exposed variables with constants that this pass had to ignore, and that the next could follow. */
  readonly withheld = new Set<Variable>();
  private readonly slots = new Map<Variable, Slot | undefined>();
  /** Stands for all that a pointer may lead to. */
  private readonly anywhere: Slot = { exposed: true, fixed: false, transparent: false, version: { fact: undefined } };
  /** For undoing. */
  private readonly trail: { slot: Slot; version: Version }[] = [];
  /** Every store so far, undone or not: where paths meet, what any of them stored is forgotten. */
  private readonly stores: { slot: Slot; type: Type; path: number[] }[] = [];

  /** A variable with attributes is left alone, so that all its accesses stay in sight. */
  track(variable: Variable, exposed: boolean, assigned: boolean): void {
    if (variable.attributes.length > 0) return void this.slots.set(variable, undefined);
    this.slots.set(variable, { exposed, fixed: !exposed && !assigned, transparent: isScaffolding(variable), version: { fact: undefined } });
  }

  hasMet(variable: Variable): boolean {
    return this.slots.has(variable);
  }

  /** An expression that may stand for a load of the place. */
  valueAt(place: Place): Expression | undefined {
    const root = rootOf(place);
    if (root.kind !== "variable") return undefined;
    if (root.variable.storage === "global") {
      const initial = root.variable.attributes.length === 0 ? initialPart(place) : undefined;
      return initial && (isLiteral(initial) || initial.kind === "address") ? initial : undefined;
    }
    const slot = this.slots.get(root.variable);
    const whole = slot?.version.fact;
    if (!whole) return undefined;
    const value = validValue(factWithin(whole, place));
    if (!value && slot.exposed && isNumber(root.type)) this.withheld.add(root.variable);
    return value;
  }

  /** Like `valueAt`, for a local. */
  valueOfField(variable: Variable, index: number): Expression | undefined {
    return validValue(partOf(this.slots.get(variable)?.version.fact, variable.type, index));
  }

  /** Whether an expression has the same value wherever it is evaluated from here on. */
  isStable(expression: Expression): boolean {
    if (isLiteral(expression)) return true;
    if (expression.kind === "load") return Boolean(this.plainSlot(expression.place)?.fixed);
    if (expression.kind === "unknown" || expression.kind === "aggregate") return false;
    return childrenOf(expression).every((child) => this.isStable(child));
  }

  /** Records a store; without a value, of something unknown. */
  store(place: Place, value?: Expression): void {
    const root = rootOf(place);
    if (root.kind === "deref") return this.storeAnywhere();
    const slot = this.slots.get(root.variable);
    if (!slot) return;
    if (slot.exposed && isNumber(root.type)) return this.storeExposedNumber(root.variable, slot, value);
    if (slot.exposed && root.type.kind !== "record" && !slot.version.fact) return;
    const { path, exact } = fieldPath(place);
    let fact = value && exact ? this.factOf(value, isReference(place), slot.exposed || slot.transparent) : undefined;
    if (slot.exposed) {
      if (holdsLiteral(fact)) this.withheld.add(root.variable);
      if (place.kind === "variable" || !isReference(place)) fact = onlyReferences(fact, place.type);
      if (!fact && !this.factAt(place)) return;
    } else if (!slot.transparent) {
      fact = withoutCopies(fact);
    }
    this.stores.push({ slot, type: root.type, path });
    this.update(slot, replacePart(slot.version.fact, root.type, path, 0, fact));
  }

  /** Records what may be a store to any exposed variable. */
  storeAnywhere(): void {
    this.stores.push({ slot: this.anywhere, type: UNKNOWN, path: WHOLE.path });
    this.update(this.anywhere, undefined);
  }

  mark(): Mark {
    return { trail: this.trail.length, stores: this.stores.length };
  }

  undo(mark: Mark): void {
    while (this.trail.length > mark.trail) {
      const { slot, version } = this.trail.pop()!;
      slot.version = version;
    }
  }

  forgetStoresSince(mark: Mark): void {
    const renewed = new Set<Slot>();
    for (let index = mark.stores; index < this.stores.length; index++) {
      const { slot, type, path } = this.stores[index];
      if (!slot.version.fact && renewed.has(slot)) continue;
      renewed.add(slot);
      this.update(slot, replacePart(slot.version.fact, type, path, 0, undefined));
    }
  }

  /** A lambda's captures by reference expose the counters of the lambdas around it. */
  private storeExposedNumber(variable: Variable, slot: Slot, value: Expression | undefined): void {
    const { anywhere } = this;
    const fact = value?.kind === "constant" ? { value, needs: [{ slot: anywhere, version: anywhere.version }] } : undefined;
    if (!fact && !slot.version.fact) return;
    this.withheld.delete(variable);
    this.stores.push({ slot, type: variable.type, path: WHOLE.path });
    this.update(slot, fact);
  }

  private update(slot: Slot, fact: Fact | undefined): void {
    this.trail.push({ slot, version: slot.version });
    slot.version = { fact };
  }

  private factAt(place: Place): Fact | undefined {
    const root = rootOf(place);
    const whole = root.kind === "variable" ? this.slots.get(root.variable)?.version.fact : undefined;
    return whole && factWithin(whole, place);
  }

  /** The slot of a variable, or of a field of one, that only direct stores can change. */
  private plainSlot(place: Place): Slot | undefined {
    let at = place;
    while (at.kind === "field") at = at.base;
    const slot = at.kind === "variable" ? this.slots.get(at.variable) : undefined;
    return slot?.exposed ? undefined : slot;
  }

  /** Without `copies`, it does not matter whether the fact can stand for a load of other variables. */
  private factOf(value: Expression, reference: boolean, copies: boolean): Fact | undefined {
    if (isLiteral(value)) return { value };
    if ((reference || value.kind === "address" || isChoiceOfPlaces(value)) && this.isStable(value)) return { value };
    if (value.type.kind === "array" && isTable(value)) return factOfNumbers(value);
    if (value.kind === "aggregate") {
      const { type } = value;
      const parts = value.elements.map((part, index) => this.factOf(part, type.kind === "record" && type.fields[index]?.reference, copies));
      return { parts, padded: true };
    }
    const needs = copies ? this.needsOf(value) : undefined;
    const source = value.kind === "load" ? this.factAt(value.place) : undefined;
    if (source?.parts || source?.table)
      return { parts: source.parts, padded: source.padded, table: source.table, value: needs && value, needs };
    return needs && { value, needs };
  }

  /** The variables that a small expression reads, if repeating it costs no hardware worth counting. */
  private needsOf(value: Expression): Need[] | undefined {
    const needs: Need[] = [];
    let nodes = 0;
    const visit = (expression: Expression): boolean => {
      if (++nodes > MAX_COPY_NODES || expression.kind === "unknown" || expression.kind === "math") return false;
      if (expression.kind !== "load") {
        return isLiteral(expression) || (expression.type.kind !== "float" && childrenOf(expression).every(visit));
      }
      const slot = this.plainSlot(expression.place);
      if (slot) needs.push({ slot, version: slot.version });
      return slot !== undefined;
    };
    return visit(value) ? needs : undefined;
  }
}
