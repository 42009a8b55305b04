// Indices outside their arrays, and dependences that `ivdep` denies.
import type { Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { CallChain, Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import { rootOf } from "../../ir/walk";
import { integersOf, vendorName } from "../datapath/attributes";
import type { Memory } from "../memory/model";
import type { Design, FlatKernel, Kernel } from "../model";
import { userSpan } from "../sites";
import { type Consequence, type Observer, Probe, type Target } from "./probe";

export interface StrayAccess {
  span: Span;
  via?: CallChain;
  name: string;
  stores: boolean;
  index: number;
  length: number;
}

export interface BrokenPromise {
  ivdep: Attribute;
  name: string;
  /** In iterations. */
  distance: number;
  store: Span;
  load: Span;
}

export interface Hazards {
  strays: StrayAccess[];
  brokenPromises: BrokenPromise[];
}

interface Promises {
  ivdeps: Attribute[];
  round: number;
  doubts: number;
  stores: Map<string, { round: number; span: Span }>;
  /** What the current round may have stored to unseen, so that a load need not get an earlier round's value. */
  covered: Set<Target>;
}

/** The indices that the first two rounds of a loop use for an element: the last of each round. */
interface Trends {
  round: number;
  indices: Map<Place, { length: number; seen: number[] }>;
}

const MOST_ROUNDS = 66;

function pointerBase(pointer: Expression): Expression {
  return pointer.kind === "offset" ? pointerBase(pointer.pointer) : pointer;
}

/** The user's names on the way to a place, the last one first. */
function namesOf(place: Place): string[] {
  if (place.kind === "variable") return place.variable.storage === "temporary" ? [] : [place.variable.name];
  if (place.kind === "deref") {
    const base = pointerBase(place.pointer);
    return base.kind === "load" ? namesOf(base.place) : [];
  }
  const holder = place.kind === "field" && place.base.type.kind === "record" && !place.base.type.library ? place.base.type : undefined;
  return [...(holder && place.kind === "field" ? [holder.fields[place.index].name] : []), ...namesOf(place.base)];
}

function safeLengthOf(ivdep: Attribute): number {
  return ivdep.arguments.some(({ kind }) => kind === "unknown" || kind === "not-constant") ? 0 : (integersOf(ivdep)[0] ?? Infinity);
}

function ivdepsOf(loop: Loop): Attribute[] {
  return loop.attributes.filter((attribute) => vendorName(attribute) === "ivdep" && safeLengthOf(attribute) > 1);
}

class HazardFinder implements Observer {
  readonly found: Hazards = { strays: [], brokenPromises: [] };
  readonly probe: Probe;
  private readonly open = new Map<Loop, Promises>();
  private readonly trends = new Map<Loop, Trends>();
  private readonly generations = new Map<Variable, number>();
  private generation = 0;
  private readonly reported = new Set<object>();

  constructor(
    flat: FlatKernel,
    private readonly isInRam: (variable: Variable) => boolean,
  ) {
    this.probe = new Probe(flat, this);
  }

  roundsOf(loop: Loop): number {
    return Math.min(MOST_ROUNDS, Math.max(0, ...ivdepsOf(loop).map((ivdep) => safeLengthOf(ivdep) + 2)));
  }

  enterRound(loop: Loop, round: number | undefined): void {
    const ivdeps = round === 0 ? ivdepsOf(loop) : [];
    if (ivdeps.length > 0) this.open.set(loop, { ivdeps, round: 0, doubts: this.probe.doubts, stores: new Map(), covered: new Set() });
    if (round === 0) this.trends.set(loop, { round, indices: new Map() });
    if (round === undefined) {
      this.open.delete(loop);
      this.trends.delete(loop);
      return;
    }
    this.trends.get(loop)!.round = round;
    const promises = this.open.get(loop);
    if (promises) promises.round = round;
    promises?.covered.clear();
  }

  /** Where each index would leave its array if it went on as it began. One that wraps, as `i % 65` does, may be back by the last round. */
  suspectRounds(loop: Loop): number[] {
    return [...(this.trends.get(loop)?.indices.values() ?? [])].flatMap(({ length, seen: [first, second] }) => {
      const slope = second - first;
      return slope ? [Math.ceil(((slope > 0 ? length : -1) - first) / slope)] : [];
    });
  }

  skipStores(to: readonly Target[]): void {
    for (const { covered } of this.open.values()) for (const target of to) covered.add(target);
  }

  declare(variable: Variable): void {
    this.generations.delete(variable);
  }

  access(place: Place, stores: boolean, statement: Statement): Consequence[] {
    const consequences: Consequence[] = [];
    if (this.probe.doubts === 0 && this.probe.assumedLoops === 0) this.checkBounds(place, stores, statement, consequences);
    if (this.open.size > 0) this.checkPromises(place, stores, statement, consequences);
    return consequences;
  }

  private once(subject: object, report: () => void): Consequence {
    return () => {
      if (this.reported.size < this.reported.add(subject).size) report();
    };
  }

  private checkBounds(place: Place, stores: boolean, { via }: Statement, into: Consequence[]): void {
    for (let at = place; "base" in at; at = at.base) {
      if (at.kind !== "element" || at.base.type.kind !== "array" || at.base.type.length === 0) continue;
      const [index, { length }] = [this.probe.values.numberOf(at.index), at.base.type];
      if (index !== undefined && at.index.kind !== "constant") this.noteIndex(at, index, length);
      const span = userSpan(place.span, via);
      if (index === undefined || (index >= 0 && index < length) || this.reported.has(span)) continue;
      into.push(this.once(span, () => this.found.strays.push({ span, via, name: namesOf(at)[0] ?? "an array", stores, index, length })));
    }
  }

  private noteIndex(element: Place, index: number, length: number): void {
    for (const { round, indices } of this.trends.values()) {
      if (round === 0) indices.set(element, { length, seen: [index] });
      else if (round === 1) indices.get(element)?.seen.splice(1, 1, index);
    }
  }

  private isCovered(place: Place, { covered }: Promises): boolean {
    const [root, { exposed }] = [rootOf(place), this.probe.values];
    if (root.kind === "variable") return covered.has(root.variable) || (covered.has("pointee") && exposed.has(root.variable));
    return [...covered].some((target) => target === "pointee" || exposed.has(target));
  }

  private checkPromises(place: Place, stores: boolean, { via }: Statement, into: Consequence[]): void {
    const address = this.probe.values.addressOf(place, (variable) => {
      if (!this.generations.has(variable)) this.generations.set(variable, this.generation++);
      return this.generations.get(variable)!;
    });
    const span = userSpan(place.span, via);
    for (const promises of this.open.values()) {
      const isSure = promises.doubts === this.probe.doubts;
      if (stores && isSure) promises.stores.set(address, { round: promises.round, span });
      else if (stores) promises.stores.delete(address);
      const store = stores || !isSure ? undefined : promises.stores.get(address);
      if (!store || store.round === promises.round || this.isCovered(place, promises)) continue;
      const [distance, names, root] = [promises.round - store.round, namesOf(place), rootOf(place)];
      const covers = ({ arguments: given }: Attribute): boolean =>
        given.every((each) => each.kind !== "variable" || names.includes(each.name));
      const ivdep = promises.ivdeps.find((each) => covers(each) && distance < safeLengthOf(each));
      if (!ivdep || this.reported.has(ivdep)) continue;
      if (root.kind === "variable" && !this.isInRam(root.variable)) continue;
      into.push(
        this.once(ivdep, () =>
          this.found.brokenPromises.push({ ivdep, name: names[0] ?? "memory", distance, store: store.span, load: span }),
        ),
      );
    }
  }
}

/** `memories` are the kernel's own. */
export function findHazards(flat: FlatKernel, memories: readonly Memory[]): Hazards {
  // `ivdep` says nothing about registers.
  const isInRam = ({ span }: Variable): boolean => memories.some((memory) => memory.span === span && memory.storage.value === "memory");
  const finder = new HazardFinder(flat, isInRam);
  finder.probe.run();
  return finder.found;
}

const known = new WeakMap<FlatKernel | Kernel, Hazards>();

export function keepHazards(flat: FlatKernel, hazards: Hazards): void {
  known.set(flat, hazards);
}

export function hazardsOf({ memories, vendorReport }: Design, kernel: Kernel): Hazards {
  // A report can move an array into RAM, so what is found with one holds for this design only.
  const key = vendorReport ? kernel : kernel.flat;
  if (!known.has(key)) {
    const own = memories.filter((memory) => memory.kernel === kernel.name);
    known.set(key, findHazards(kernel.flat, own));
  }
  return known.get(key)!;
}
