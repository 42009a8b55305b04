// The simulated program's memory: one double for each scalar, `NaN` where it is unknown.
// An address is a segment's number times 2^32, plus a cell. A segment's pages come into being when they are first written.
import type { Type } from "../../ir/types";
import type { Slot, Storage } from "../code/model";
import { cellsOf, fieldAt, fieldStart, isByte, slotAt, strideOf } from "../code/shape";
import { StopRun } from "./stop-run";

export const SEGMENT = 2 ** 32;

const PAGE_BITS = 10;
const PAGE = 2 ** PAGE_BITS;
const LARGEST_SEGMENT = 2 ** 31 - 1;
const MOST_SEGMENTS = 2 ** 20;
/** A larger copy or fill makes its target unknown instead, and so does a store to a new page once this many cells are in use. */
const MOST_CELLS = 2 ** 23;

/** Pages are cut from this one, so that the engine keeps them all as packed doubles. */
const UNKNOWN_PAGE: number[] = [];
while (UNKNOWN_PAGE.length < PAGE) UNKNOWN_PAGE.push(NaN);

interface Segment {
  storage: Storage | undefined;
  size: number;
  /** What a cell without a page holds. */
  blank: number;
  pages: (number[] | undefined)[];
}

const same = (a: number, b: number): boolean => a === b || (a !== a && b !== b);

/** The cells of the outermost array that has an object of type `wanted` at `cell`, else of that object alone. */
function extent(type: Type, cell: number, wanted: Type): [start: number, length: number] {
  if (type === wanted || (type.kind !== "array" && type.kind !== "record")) return [0, cellsOf(type)];
  let element: Type = type;
  while (element.kind === "array" && element !== wanted) element = element.element;
  if (element === wanted || element.kind !== "record" || element.fields.length === 0) return [0, cellsOf(type)];
  const inner = cell % strideOf(element);
  // A pointer to bytes may stand for the whole of a record that starts there.
  if (isByte(wanted) && inner === 0 && !isByte(element.fields[0].type)) return [0, cellsOf(type)];
  const index = fieldAt(element, inner);
  const start = fieldStart(element, index).cells;
  const [offset, length] = extent(element.fields[index].type, inner - start, wanted);
  return [cell - inner + start + offset, length];
}

export class Memory {
  /** Counts the writes that changed something. */
  changes = 0;
  /** The cells that bulk operations have touched since the machine last took them into account. */
  work = 0;
  private readonly segments: Segment[] = [{ storage: undefined, size: 0, blank: NaN, pages: [] }];
  /** For each storage, the segments that may hold something known. */
  private readonly known = new Map<Storage | undefined, Set<Segment>>();
  private cells = 0;

  allocate(storage: Storage, count: number, blank: number): number {
    if (this.segments.length === MOST_SEGMENTS) throw new StopRun("The program makes more allocations than the simulator keeps.", false);
    const size = count >= 0 ? Math.min(count * strideOf(storage.type), LARGEST_SEGMENT) : LARGEST_SEGMENT;
    const segment: Segment = { storage, size, blank, pages: [] };
    if (blank === blank) this.remember(segment);
    this.changes++;
    return (this.segments.push(segment) - 1) * SEGMENT;
  }

  load(address: number): number {
    const segment = this.segmentAt(address);
    const cell = address >>> 0;
    if (cell >= segment.size) return NaN;
    const page = segment.pages[cell >>> PAGE_BITS];
    return page === undefined ? segment.blank : page[cell & (PAGE - 1)];
  }

  /** `targets` is what becomes unknown if the address is. */
  store(address: number, value: number, targets?: readonly Slot[]): void {
    if (address !== address) return targets && this.forgetSlots(targets);
    const segment = this.segmentAt(address);
    const cell = address >>> 0;
    if (cell >= segment.size) return;
    const page = segment.pages[cell >>> PAGE_BITS];
    if (same(page === undefined ? segment.blank : page[cell & (PAGE - 1)], value)) return;
    this.changes++;
    const target = page ?? this.newPage(segment, cell >>> PAGE_BITS);
    if (target) target[cell & (PAGE - 1)] = value;
  }

  table(address: number, cells: readonly number[]): void {
    cells.forEach((value, index) => this.store(address + index, value));
    this.work += cells.length;
  }

  fill(address: number, values: readonly number[], cells: number, targets: readonly Slot[]): void {
    if (address !== address) return this.forgetSlots(targets);
    const segment = this.segmentAt(address);
    const room = segment.size - (address >>> 0);
    const uniform = values.every((value) => same(value, values[0]));
    if (uniform && room === segment.size && (cells !== cells ? room === LARGEST_SEGMENT : cells >= room) && room > 64)
      return this.clear(segment, values[0]);
    if (!(Math.min(cells, room) <= MOST_CELLS)) return this.forgetIn(segment, targets);
    if (uniform && segment.pages.length === 0 && same(segment.blank, values[0])) return;
    const count = Math.min(cells, room);
    if (uniform) this.fillPages(segment, address >>> 0, count, values[0]);
    else for (let cell = 0; cell < count; cell++) this.store(address + cell, values[cell % values.length]);
    this.work += Math.max(0, count);
  }

  copy(target: number, source: number, cells: number, targets: readonly Slot[]): void {
    if (cells === 0) return;
    const from = this.segmentAt(source);
    if (from.pages.length === 0) return this.fill(target, [from.blank], cells, targets);
    if (target !== target) return this.forgetSlots(targets);
    const segment = this.segmentAt(target);
    const count = Math.min(cells, segment.size - (target >>> 0));
    if (!(count <= MOST_CELLS)) return this.forgetIn(segment, targets);
    if (target < source) for (let cell = 0; cell < count; cell++) this.store(target + cell, this.load(source + cell));
    else for (let cell = count - 1; cell >= 0; cell--) this.store(target + cell, this.load(source + cell));
    this.work += Math.max(0, count);
  }

  /** The object at an address becomes unknown, with all of its array if it is an element. */
  forget(address: number, type: Type, targets: readonly Slot[]): void {
    if (address !== address) return this.forgetSlots(targets);
    const segment = this.segmentAt(address);
    if (!segment.storage) return;
    const element = segment.storage.type;
    const inner = (address >>> 0) % strideOf(element);
    const [start, length] = extent(element, inner, type);
    if (length === cellsOf(element)) this.clear(segment, NaN);
    else this.fill(address - inner + start, [NaN], length, targets);
  }

  /** These slots become unknown in every object that has them. */
  forgetSlots(slots: readonly Slot[]): void {
    for (const storage of new Set(slots.map((slot) => slot.storage))) {
      for (const segment of this.known.get(storage) ?? []) this.forgetIn(segment, slots);
    }
  }

  private fillPages(segment: Segment, first: number, count: number, value: number): void {
    for (let cell = first; cell < first + count;) {
      const index = cell >>> PAGE_BITS;
      const end = Math.min(first + count, (index + 1) * PAGE);
      if (!segment.pages[index] && !same(segment.blank, value)) {
        this.changes++;
        this.newPage(segment, index);
      }
      const page = segment.pages[index];
      for (; page && cell < end; cell++) {
        if (!same(page[cell & (PAGE - 1)], value)) this.changes++;
        page[cell & (PAGE - 1)] = value;
      }
      cell = end;
    }
  }

  private forgetIn(segment: Segment, slots: readonly Slot[]): void {
    const { storage } = segment;
    if (!storage) return;
    const lost = storage.slots.map((slot) => !slot.relevance || slots.includes(slot));
    if (lost.every(Boolean) || segment.size > MOST_CELLS) return this.clear(segment, NaN);
    const stride = strideOf(storage.type);
    for (let cell = 0; cell < segment.size; cell++) {
      if (!lost[slotAt(storage.type, cell % stride)]) continue;
      const page = segment.pages[cell >>> PAGE_BITS] ?? this.newPage(segment, cell >>> PAGE_BITS);
      if (!page) return;
      if (!Number.isNaN(page[cell & (PAGE - 1)])) this.changes++;
      page[cell & (PAGE - 1)] = NaN;
    }
    this.work += 4 * segment.size;
  }

  private segmentAt(address: number): Segment {
    const index = Math.floor(address / SEGMENT);
    return this.segments[index > 0 && index < this.segments.length ? index : 0];
  }

  private clear(segment: Segment, blank: number): void {
    if (segment.pages.length === 0 && same(segment.blank, blank)) return;
    segment.pages.forEach((page) => (this.cells -= page?.length ?? 0));
    segment.pages = [];
    segment.blank = blank;
    this.changes++;
    if (blank === blank) this.remember(segment);
    else this.known.get(segment.storage)?.delete(segment);
  }

  private remember(segment: Segment): void {
    const known = this.known.get(segment.storage);
    if (known) known.add(segment);
    else this.known.set(segment.storage, new Set([segment]));
  }

  private newPage(segment: Segment, index: number): number[] | undefined {
    const length = Math.min(PAGE, segment.size - index * PAGE);
    // Small objects hold the handles and sizes that a run cannot do without.
    if (this.cells > MOST_CELLS && segment.size > 64) return void this.clear(segment, NaN);
    if (this.cells > 2 * MOST_CELLS) throw new StopRun("The program uses more memory than the simulator keeps.", false);
    const page = UNKNOWN_PAGE.slice(0, length);
    if (!Number.isNaN(segment.blank)) page.fill(segment.blank);
    this.cells += length;
    this.work += length >> 2;
    this.remember(segment);
    return (segment.pages[index] = page);
  }
}
