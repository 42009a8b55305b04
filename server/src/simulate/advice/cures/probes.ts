// Adds code to a kernel that watches its memory accesses, so that a run shows whether a promise to the compiler would be true.
// The design must be a copy that is thrown away afterwards.
import { groupBy } from "../../../base/collections";
import type { Span } from "../../../base/span";
import type { Design, Kernel } from "../../../design/model";
import type { Expression, Loop, Place, Statement, Variable } from "../../../ir/code";
import * as fold from "../../../ir/fold";
import { arrayOf, LONG, pointerTo, intType, type Type } from "../../../ir/types";
import { bodiesOf, forEachExpression, forEachStatement, rootOf, targetOf } from "../../../ir/walk";
import type { Counter } from "./model";

/** Dependences that are further apart than this many iterations are taken to be at this distance. */
export const FARTHEST = 1 << 20;
/** A prime, so that strided addresses spread over the whole table. */
const TABLE_LENGTH = 65_521;
const MOST_POINTERS = 12;
const BYTES = pointerTo(intType(8, false));

interface Access {
  place: Place;
  writes: boolean;
  /** Names the array, or the pointer that the address is an offset from. Absent if that is not one plain variable or member. */
  memory?: string;
}

const number = (value: number): Expression => fold.constant(BigInt(value), LONG);

/** The pointer, and the sum of what is added to it. */
function splitPointer(pointer: Expression): { base: Expression; index: Expression } {
  if (pointer.kind !== "offset") return { base: pointer, index: number(0) };
  const { base, index } = splitPointer(pointer.pointer);
  return { base, index: fold.arithmetic("+", index, fold.convert(pointer.index, LONG)) };
}

/** A number that differs for each element of one memory. */
function positionOf(place: Place): Expression {
  if (place.kind === "variable") return number(0);
  if (place.kind === "deref") return splitPointer(place.pointer).index;
  const { type } = place.base;
  const width = type.kind === "array" ? type.length : type.kind === "record" ? type.fields.length : 1;
  const index = place.kind === "element" ? fold.convert(place.index, LONG) : number(place.index);
  return fold.arithmetic("+", fold.arithmetic("*", positionOf(place.base), number(width)), index);
}

function isIndexed(place: Place): boolean {
  if (place.kind === "variable" || place.kind === "deref") return place.kind === "deref";
  return (place.kind === "element" && place.index.kind !== "constant") || isIndexed(place.base);
}

class Instrument {
  private readonly declarations: Statement[] = [];
  private readonly ids = new Map<Variable, number>();

  constructor(
    private readonly design: Design,
    private readonly kernel: Kernel,
    private readonly span: Span,
  ) {}

  /** Of what a statement itself loads and stores, the loads first. */
  accessesOf(statement: Statement): Access[] {
    const places: Access[] = [];
    forEachExpression(statement, (part) => part.kind === "load" && places.push({ place: part.place, writes: false }));
    const target = targetOf(statement);
    if (target) places.push({ place: target, writes: true });
    return places.map((access) => ({ ...access, memory: this.memoryOf(access.place) }));
  }

  accessesIn(statements: Statement[]): Access[] {
    const accesses: Access[] = [];
    forEachStatement(statements, (statement) => accesses.push(...this.accessesOf(statement)));
    return accesses;
  }

  /** Puts what `watch` gives before each statement, and after the test of each loop for its condition. */
  insert(statements: Statement[], watch: (access: Access) => Statement[]): void {
    const watched = statements.flatMap((statement) => {
      for (const body of bodiesOf(statement)) this.insert(body, watch);
      const added = this.accessesOf(statement).flatMap(watch);
      if (statement.kind === "loop") statement.test.push(...added);
      return statement.kind === "loop" ? [statement] : [...added, statement];
    });
    statements.length = 0;
    for (const statement of watched) statements.push(statement);
  }

  local(type: Type, value: Expression = fold.zero(type)): Place {
    const variable: Variable = { name: "", type, storage: "temporary", reference: false, attributes: [], span: this.span };
    this.kernel.flat.locals.push(variable);
    this.declarations.push({ kind: "declare", variable, value, span: this.span });
    return fold.variablePlace(variable, this.span);
  }

  /** It starts at zero, and keeps its value from one launch to the next. */
  global(): Place {
    const variable: Variable = { name: "", type: LONG, storage: "global", reference: false, attributes: [], span: this.span };
    this.design.program.globals.push(variable);
    return fold.variablePlace(variable, this.span);
  }

  assign(target: Place, value: Expression): Statement {
    return { kind: "assign", target, value, span: this.span };
  }

  when(condition: Expression, ...then: Statement[]): Statement {
    return { kind: "if", condition, then, else: [], span: this.span };
  }

  /** A loop that counts `left` down to nothing. */
  counter(left: Place): Counter {
    const { span } = this;
    const condition = fold.compare(">", fold.load(left), number(0));
    const step = [this.assign(left, fold.arithmetic("-", fold.load(left), number(1)))];
    const loop: Loop = { kind: "loop", test: [], condition, body: [], step, bodyFirst: false, attributes: [], head: span, span };
    const [like] = this.design.timings.values();
    const plain = { ii: 1, expectedII: 1, interleavedIi: undefined, unroll: 1, concurrency: 1, overlapsPrevious: false };
    this.design.timings.set(loop, { ...like, ...plain, stages: new Map(), loadStoreUnits: [] });
    (this.kernel.flat.loops as Map<Loop, boolean>).set(loop, false);
    return loop;
  }

  /** Declares the locals. */
  finish(): void {
    this.kernel.flat.body.unshift(...this.declarations);
  }

  private memoryOf(place: Place): string | undefined {
    const root = rootOf(place);
    if (root.kind === "variable") return this.pathOf(root);
    const { base } = splitPointer(root.pointer);
    const pointer = base.kind === "load" ? this.pathOf(base.place) : undefined;
    return pointer && `*${pointer}`;
  }

  private pathOf(place: Place): string | undefined {
    if (place.kind === "variable") {
      if (!this.ids.has(place.variable)) this.ids.set(place.variable, this.ids.size);
      return `v${this.ids.get(place.variable)}`;
    }
    if (place.kind === "deref") return place.pointer.kind === "load" ? this.pathOf(place.pointer.place) : undefined;
    const step = place.kind !== "element" ? place.index : place.index.kind === "constant" ? place.index.value : undefined;
    const base = this.pathOf(place.base);
    return base && step !== undefined ? `${base}.${step}` : undefined;
  }
}

/**
 * Finds the least number of iterations between a store and a load of one element: `FARTHEST` less the counter.
 * With `array`, only in that one. Undefined if the loop has an access that cannot be watched.
 */
export function watchDependences(design: Design, kernel: Kernel, loop: Loop, array: string | undefined): Counter | undefined {
  const code = new Instrument(design, kernel, loop.head);
  const fresh = new Set<Variable>();
  forEachStatement([loop], (statement) => statement.kind === "declare" && fresh.add(statement.variable));
  const matters = ({ place }: Access): boolean => {
    const root = rootOf(place);
    return root.kind === "deref" ? array === undefined : !fresh.has(root.variable) && (array ?? root.variable.name) === root.variable.name;
  };
  const all = code.accessesIn([loop]).filter(matters);
  const shared = [...groupBy(all, ({ memory }) => memory)].filter(
    ([, own]) => own.some(({ writes }) => writes) && own.some(({ place }) => isIndexed(place)),
  );
  const stored = new Set(
    all
      .filter(({ writes }) => writes)
      .map(({ place }) => rootOf(place))
      .map((root) => root.kind === "variable" && root.variable),
  );
  const moves = ({ place }: Access): boolean => {
    const root = rootOf(place);
    const { base } = root.kind === "deref" ? splitPointer(root.pointer) : {};
    const holder = base?.kind === "load" ? rootOf(base.place) : undefined;
    return holder?.kind === "variable" && (stored.has(holder.variable) || fresh.has(holder.variable));
  };
  const isWhole = ({ place }: Access): boolean => place.type.kind === "array" || place.type.kind === "record";
  const hasMixedSizes = (own: Access[]): boolean => own.some(isWhole) && own.some(({ place }) => place.type !== own[0].place.type);
  if (shared.length === 0 || shared.some(([memory, own]) => !memory || own.some(moves) || hasMixedSizes(own))) return undefined;

  const [round, gain, position, slot] = Array.from({ length: 4 }, () => code.local(LONG));
  const counted = code.global();
  const nearest = fold.arithmetic("-", number(FARTHEST), fold.load(counted));
  const counter = code.counter(gain);
  const tableType = arrayOf(LONG, TABLE_LENGTH);
  const tables = new Map(shared.map(([memory]) => [memory, { rounds: code.local(tableType), positions: code.local(tableType) }]));
  const watch = (access: Access): Statement[] => {
    const table = matters(access) && tables.get(access.memory);
    if (!table) return [];
    const [lastRound, lastPosition] = [table.rounds, table.positions].map((column) => fold.element(column, fold.load(slot), loop.head));
    const remainder = fold.arithmetic("%", fold.load(position), number(TABLE_LENGTH));
    const locate = [
      code.assign(position, positionOf(access.place)),
      code.assign(slot, fold.arithmetic("%", fold.arithmetic("+", remainder, number(TABLE_LENGTH)), number(TABLE_LENGTH))),
    ];
    if (access.writes) return [...locate, code.assign(lastRound, fold.load(round)), code.assign(lastPosition, fold.load(position))];
    const distance = fold.arithmetic("-", fold.load(round), fold.load(lastRound));
    const isNearer = fold.logical("&&", fold.compare(">", distance, number(0)), fold.compare("<", distance, nearest));
    const isSame = fold.compare("==", fold.load(lastPosition), fold.load(position));
    const closer = fold.arithmetic("+", fold.load(gain), fold.arithmetic("-", nearest, distance));
    return [
      ...locate,
      code.when(
        fold.logical("&&", isSame, isNearer),
        code.assign(gain, closer),
        code.assign(counted, fold.arithmetic("-", number(FARTHEST), distance)),
      ),
    ];
  };
  code.insert([loop], watch);
  const advance = (by: number): Statement => code.assign(round, fold.arithmetic("+", fold.load(round), number(by)));
  loop.body.unshift(advance(1));
  loop.step.push(counter);
  // What an earlier run of the loop stored is no dependence of this one.
  const lists = [kernel.flat.body];
  forEachStatement(kernel.flat.body, (statement) => lists.push(...bodiesOf(statement)));
  const list = lists.find((each) => each.includes(loop))!;
  list.splice(list.indexOf(loop), 0, advance(FARTHEST));
  code.finish();
  return counter;
}

/**
 * Some counter counts if the kernel stores through one pointer into the range that it reaches through another.
 * Without `withOffsets`, only if they start at one address.
 */
export function watchOverlaps(design: Design, kernel: Kernel, withOffsets: boolean): Counter[] | undefined {
  const { body, parameters } = kernel.flat;
  const code = new Instrument(design, kernel, kernel.definition.bodySpan);
  const pointerOf = ({ place }: Access): Expression | undefined => {
    const root = rootOf(place);
    return root.kind === "deref" ? root.pointer : undefined;
  };
  const isArgument = (pointer: Expression): boolean => {
    const root = pointer.kind === "load" ? rootOf(pointer.place) : undefined;
    return root !== undefined && (root.kind === "variable" ? parameters.includes(root.variable) : isArgument(root.pointer));
  };
  const outside = code
    .accessesIn(body)
    .filter((access) => access.memory && pointerOf(access) && isArgument(splitPointer(pointerOf(access)!).base));
  const byPointer = groupBy(outside, ({ memory }) => memory);
  if (byPointer.size > MOST_POINTERS) return undefined;
  const ranges = new Map(
    [...byPointer].map(([memory, own]) => {
      const start = fold.convert(splitPointer(pointerOf(own[0])!).base, BYTES);
      const [low, high, isUsed] = [code.local(BYTES, start), code.local(BYTES, start), code.local(LONG)];
      return [memory, { low, high, isUsed, writes: own.some(({ writes }) => writes) }];
    }),
  );
  const [address, met, pending] = [code.local(BYTES), code.local(LONG), code.local(LONG)];
  const watch = (access: Access): Statement[] => {
    const [own, pointer] = [ranges.get(access.memory), pointerOf(access)];
    if (!own || !pointer) return [];
    const at = fold.load(address);
    const isFirst = fold.compare("==", fold.load(own.isUsed), number(0));
    const clashes = [...ranges.values()]
      .filter((other) => other !== own && (other.writes || own.writes))
      .map(({ low, high, isUsed }) => {
        const isWithin = fold.logical("&&", fold.compare("<=", fold.load(low), at), fold.compare("<=", at, fold.load(high)));
        return code.when(fold.logical("&&", fold.compare("!=", fold.load(isUsed), number(0)), isWithin), code.assign(met, number(1)));
      });
    return [
      code.assign(address, fold.convert(withOffsets ? pointer : splitPointer(pointer).base, BYTES)),
      code.when(fold.logical("||", isFirst, fold.compare("<", at, fold.load(own.low))), code.assign(own.low, at)),
      code.when(fold.logical("||", isFirst, fold.compare(">", at, fold.load(own.high))), code.assign(own.high, at)),
      code.assign(own.isUsed, number(1)),
      ...clashes,
    ];
  };
  code.insert(body, watch);
  // A run may be cut short in any loop, so each of them reports.
  const counters = [body, ...[...kernel.flat.loops.keys()].map(({ step }) => step)].map((statements) => {
    const counter = code.counter(pending);
    statements.push(code.assign(pending, fold.load(met)), counter);
    return counter;
  });
  code.finish();
  return counters;
}
