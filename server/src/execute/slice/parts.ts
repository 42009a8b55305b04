// What a pointer points at, for the analyses: a field or an element of a storage, at any depth.
import type { RecordType, Type } from "../../ir/types";
import type { Slot, Storage } from "../steps/model";
import { fieldOffset, fieldStart, leavesOf, sizeOf } from "../steps/shape";

const wholes = new WeakMap<Storage, Part>();

export class Part {
  private readonly children: Part[] = [];
  private raw: Part | undefined;
  private ownSlots: readonly Slot[] | undefined;

  private constructor(
    readonly storage: Storage,
    readonly type: Type,
    private readonly firstSlot: number,
    private readonly parent: Part | undefined,
    /** It stands for every element of an array or an allocation. */
    private readonly isElement: boolean,
    /** It is reached as another type, so the pointer may be anywhere in it. */
    readonly isRaw: boolean,
  ) {}

  static whole(storage: Storage): Part {
    let part = wholes.get(storage);
    if (!part) wholes.set(storage, (part = new Part(storage, storage.type, 0, undefined, storage.space === "heap", false)));
    return part;
  }

  get slots(): readonly Slot[] {
    return (this.ownSlots ??= this.storage.slots.slice(this.firstSlot, this.firstSlot + leavesOf(this.type).length));
  }

  /** All that arithmetic on a pointer to it can reach. */
  get region(): Part {
    return this.isRaw ? this : this.isElement || this.type.kind === "array" ? this.asRaw() : this.anywhere;
  }

  get anywhere(): Part {
    return Part.whole(this.storage).asRaw();
  }

  /** The first element, if this is an array. */
  get innermost(): Part {
    return this.type.kind === "array" && !this.isRaw ? this.child(0).innermost : this;
  }

  /** The same part of another storage of the same type. */
  within(storage: Storage): Part {
    const { parent, isRaw } = this;
    const index = parent?.children.findIndex((child) => child === this || child?.raw === this) ?? 0;
    const part = parent ? parent.within(storage).child(index) : Part.whole(storage);
    return isRaw ? part.asRaw() : part;
  }

  field(record: RecordType, index: number): Part {
    const owner = this.as(record);
    return !owner ? this.covering(sizeOf(record)).asRaw() : record.union ? owner.asRaw() : owner.child(index);
  }

  enclosing(record: RecordType): Part {
    return this.type === record ? this : (this.parent?.enclosing(record) ?? this.asRaw());
  }

  element(type: Type): Part {
    if (this.isRaw || (this.type === type && this.isElement)) return this;
    return this.type.kind === "array" ? this.child(0).element(type) : this.region;
  }

  /** The object of that type which starts here. */
  as(type: Type): Part | undefined {
    return this.isRaw ? undefined : this.type === type ? this : this.first?.as(type);
  }

  /** The least part that holds so many bytes from here on. */
  covering(bytes: number): Part {
    if (this.isRaw || sizeOf(this.type) < bytes) return this.region;
    const { first } = this;
    return first && sizeOf(first.type) >= bytes ? first.covering(bytes) : this;
  }

  private get first(): Part | undefined {
    const { type } = this;
    if (type.kind === "array") return this.child(0);
    if (type.kind !== "record" || type.union) return undefined;
    const holdsData = (field: Type): boolean => field.kind !== "record" || leavesOf(field).some((leaf) => !isEmpty(leaf.type));
    const index = type.fields.findIndex((field, at) => fieldOffset(type, at) === 0 && !field.unitBytes && holdsData(field.type));
    return index < 0 ? undefined : this.child(index);
  }

  private child(index: number): Part {
    const { type, storage, firstSlot } = this;
    if (type.kind === "array") return (this.children[0] ??= new Part(storage, type.element, firstSlot, this, true, false));
    const record = type as RecordType;
    return (this.children[index] ??= new Part(
      storage,
      record.fields[index].type,
      firstSlot + fieldStart(record, index).slots,
      this,
      false,
      false,
    ));
  }

  private asRaw(): Part {
    return this.isRaw ? this : (this.raw ??= new Part(this.storage, this.type, this.firstSlot, this.parent, this.isElement, true));
  }
}

function isEmpty(type: Type): boolean {
  return type.kind === "record" && type.fields.length === 0;
}

/** `count` objects of `type` at a part: those objects, or the bytes that hold them. */
export function extentAt(part: Part, type: Type, count: number | undefined): Part {
  if (count === 1) return part.as(type) ?? part.covering(sizeOf(type));
  return count === undefined ? part.element(type) : part.covering(count * sizeOf(type));
}
