// The memory of one run: the program's objects, and which of their bytes are unknown.
import { groupBy } from "../base/collections";
import { layoutOf } from "../ir/layout";
import { writeScalar } from "../ir/operations/memory-access";
import type { Type } from "../ir/types";
import { DATA, FUEL, MARK_DISTANCE, MOST_DATA, Region, UNBACKED, UnbackedRegion } from "./address-space";
import { OUT_OF_BOUNDS, UNWRITTEN } from "./marks";
import type { Slot, Storage } from "./steps/model";
import { fieldOffset, fieldStart, leavesOf, pathToSlot, sizeOf } from "./steps/shape";
import { StopRun } from "./stop-run";

const PAGE = 65536;
const ZERO_PAGE = new Uint8Array(PAGE);
const LEAST_CAPACITY = 2 ** 18;
/** Marked bytes after each allocation, so that a read just past its end is unknown. */
const GUARD_BYTES = 32;
const BYTES_PER_WORK = 8;
/** The system has to find a page for each byte that is touched for the first time. */
const NEW_BYTES_PER_WORK = 2;
const PART_WORK = 15;
const MARKED_OBJECT_WORK = 200;

export function newMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: (DATA + 2 * LEAST_CAPACITY) / PAGE });
}

export class Memory {
  /** Views of the whole of WebAssembly's memory. They are replaced when it grows. */
  bytes!: Uint8Array;
  words!: Int32Array;
  cells!: Float64Array;
  view!: DataView;
  /** What was done here and is not yet paid for. */
  work = 0;
  private capacity = 0;
  private readonly data: Region;
  private readonly unbacked: UnbackedRegion;
  /** For each storage that may hold unknowns, where its objects start and end, in rising order. */
  private readonly objects = new Map<Storage, number[]>();

  constructor(
    readonly raw: WebAssembly.Memory,
    firstFree: { data: number; unbacked: number },
  ) {
    this.data = new Region(firstFree.data, MOST_DATA);
    this.unbacked = new UnbackedRegion(firstFree.unbacked);
    this.reserve();
  }

  /** Makes its data zero again, for another run. */
  clear(): void {
    for (const first of [DATA, DATA + this.capacity])
      this.forEachUsedPage(first, this.data.next, (page) => this.bytes.fill(0, page, page + PAGE));
  }

  /** Takes its work from the fuel. */
  charge(): void {
    this.words[FUEL / 4] = Math.max(-MOST_DATA, this.words[FUEL / 4] - this.work);
    this.work = 0;
  }

  /** Zeroed bytes. Gives the program's address, or 0 if there is no room. */
  take(bytes: number, alignment?: number): number {
    if (!this.data.fits(bytes, alignment)) return 0;
    const used = this.data.next;
    const address = this.data.take(bytes, alignment);
    this.work += bytes / NEW_BYTES_PER_WORK;
    if (this.data.next > this.capacity) this.reserve(used);
    return address;
  }

  allocate(storage: Storage, count: number, { used, marked, zeroed }: { used: boolean; marked: boolean; zeroed: boolean }): number {
    const bytes = count * sizeOf(storage.type);
    const alignment = Math.max(bytes >= 64 ? 64 : 16, storage.alignment ?? layoutOf(storage.type).alignment);
    if (!used) return bytes < UNBACKED - alignment ? this.unbacked.take(bytes, alignment) : 0;
    const address = this.take(bytes + (marked ? GUARD_BYTES : 1), alignment);
    if (address === 0 || !marked) return address;
    this.addObject(storage, address, bytes);
    this.work += MARKED_OBJECT_WORK + (zeroed ? 0 : bytes / NEW_BYTES_PER_WORK);
    if (!zeroed) this.mark(address, bytes, UNWRITTEN);
    this.mark(address + bytes, GUARD_BYTES, OUT_OF_BOUNDS);
    return address;
  }

  addObject(storage: Storage, address: number, bytes: number): void {
    const bounds = this.objects.get(storage);
    if (bounds) bounds.push(address, address + bytes);
    else this.objects.set(storage, [address, address + bytes]);
  }

  /** The data from an address on, as far as there is any. */
  slice(address: number, bytes: number): Uint8Array {
    return this.bytes.subarray(DATA + address, DATA + Math.max(address, Math.min(address + bytes, this.data.next)));
  }

  marksOf(address: number, bytes: number): Uint8Array {
    const first = DATA + this.capacity + address;
    return this.bytes.subarray(first, first + Math.max(0, Math.min(bytes, this.data.next - address)));
  }

  mark(address: number, bytes: number, mark: number): void {
    const first = DATA + this.capacity + address;
    const length = Math.max(0, Math.min(bytes, this.data.next - address));
    this.bytes.fill(mark, first, first + length);
    this.work += PART_WORK + length / BYTES_PER_WORK;
  }

  /** The start and the end of the object of that storage in which an address lies. */
  objectAt(storage: Storage, address: number): [number, number] | undefined {
    const bounds = this.objects.get(storage) ?? [];
    let [low, high] = [0, bounds.length / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (bounds[2 * middle] <= address) low = middle + 1;
      else high = middle;
    }
    return low > 0 && address < bounds[2 * low - 1] ? [bounds[2 * low - 2], bounds[2 * low - 1]] : undefined;
  }

  /** Makes the slots unknown: in the object in which an address lies, or without one in every object. */
  forget(slots: SlotSet, mark: number, address?: number): void {
    for (const [storage, indices] of slots) {
      const bounds = address === undefined ? this.objects.get(storage) : this.objectAt(storage, address);
      for (let index = 0; bounds && index < bounds.length; index += 2) {
        const count = (bounds[index + 1] - bounds[index]) / Math.max(1, sizeOf(storage.type));
        this.markSlots(storage.type, count, bounds[index], 0, indices, mark);
      }
    }
  }

  /** Gives a slot the value of its `pipelens: assume` comment, in every object. */
  settle({ storage, index, type, pinned }: Slot): void {
    if (!storage || pinned === undefined) return;
    const { offset } = pathToSlot(storage.type, index);
    for (const [at, start] of (this.objects.get(storage) ?? []).entries()) {
      if (at % 2 === 1) continue;
      writeScalar(this.view, DATA + start + (offset >> 3), type, pinned);
      this.mark(start + (offset >> 3), sizeOf(type), 0);
    }
  }

  private markSlots(type: Type, count: number, address: number, firstSlot: number, indices: readonly number[], mark: number): void {
    const { length } = leavesOf(type);
    const own = indices.filter((index) => index >= firstSlot && index < firstSlot + length);
    this.work += PART_WORK;
    if (own.length === length) return this.mark(address, count * sizeOf(type), mark);
    for (let element = 0; own.length > 0 && element < count; element++, address += sizeOf(type)) {
      if (type.kind === "array") this.markSlots(type.element, type.length, address, firstSlot, own, mark);
      if (type.kind !== "record") continue;
      for (const [index, field] of type.fields.entries()) {
        // An empty base lies on top of other fields.
        if (field.type.kind === "record" && field.type.fields.length === 0) continue;
        const at = address + Math.floor(fieldOffset(type, index) / 8);
        this.markSlots(field.type, 1, at, firstSlot + fieldStart(type, index).slots, own, mark);
      }
    }
  }

  /** The marks move up when the data outgrow their room. */
  private reserve(used = 0): void {
    const old = this.capacity;
    const needed = Math.max(LEAST_CAPACITY, 2 ** Math.ceil(Math.log2(this.data.next)));
    if (!this.growTo(needed)) throw new StopRun("The system has no more memory for the run.", false);
    const { buffer } = this.raw;
    [this.bytes, this.words, this.cells, this.view] = [
      new Uint8Array(buffer),
      new Int32Array(buffer),
      new Float64Array(buffer),
      new DataView(buffer),
    ];
    this.words[MARK_DISTANCE / 4] = this.capacity;
    if (this.objects.size === 0) return;
    this.forEachUsedPage(DATA + old, used, (page) => {
      this.bytes.copyWithin(page + this.capacity - old, page, page + PAGE);
      this.bytes.fill(0, page, page + PAGE);
    });
  }

  /** Pages that are all zero are left untouched, so the system need not find room for them. */
  private forEachUsedPage(first: number, bytes: number, visit: (page: number) => void): void {
    for (let page = first; page < first + bytes; page += PAGE) {
      if (Buffer.compare(this.bytes.subarray(page, page + PAGE), ZERO_PAGE) !== 0) visit(page);
    }
  }

  private growTo(capacity: number): boolean {
    const pages = (DATA + 2 * capacity - this.raw.buffer.byteLength) / PAGE;
    try {
      // Even growth by nothing counts the whole memory as new, which sets off a full garbage collection.
      if (pages > 0) this.raw.grow(pages);
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
    this.capacity = capacity;
    return true;
  }
}

/** The indices of some slots, by their storage. */
export type SlotSet = ReadonlyMap<Storage, readonly number[]>;

export function slotSet(slots: readonly Slot[]): SlotSet {
  const stored = [...new Set(slots)].filter((slot): slot is Slot & { storage: Storage } => slot.storage !== undefined);
  return new Map([...groupBy(stored, (slot) => slot.storage)].map(([storage, own]) => [storage, own.map((slot) => slot.index)]));
}
