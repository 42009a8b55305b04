// Sizes and offsets, as the Itanium C++ ABI has them on x86-64.
import type { Field, RecordType, Type } from "./types";

export interface Layout {
  bytes: number;
  alignment: number;
  /** What a load or a store of the whole value moves. The bytes past these may belong to a derived class. */
  dataBytes: number;
  /** Where each field of a record starts, in bits. */
  offsets?: number[];
  /** The room that a record takes as a base, which leaves out its virtual bases. */
  asBase?: { bytes: number; alignment: number };
}

const layouts = new WeakMap<Type, Layout>();

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

function scalarLayout(bits: number, mostAlignment: number = 8): Layout {
  const bytes = bits <= 64 ? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))) : roundUp(bits, 64) / 8;
  return { bytes, dataBytes: bytes, alignment: Math.min(bytes, mostAlignment) };
}

function isEmpty(type: Type): boolean {
  return type.kind === "record" && layoutOf(type).dataBytes === 0;
}

interface EmptyPart {
  type: Type;
  offset: number;
}

/** The empty objects in an object at `offset` that start before `limit`. */
function emptyParts(type: Type, offset: number, limit: number, isBase: boolean): EmptyPart[] {
  if (offset >= limit) return [];
  if (type.kind === "array") return emptyParts(type.element, offset, limit, false);
  if (type.kind !== "record") return [];
  const { offsets = [] } = layoutOf(type);
  const inner = type.fields.flatMap((field, index) =>
    isBase && field.placement === "virtual-base" ? [] : emptyParts(field.type, offset + offsets[index] / 8, limit, field.role === "base"),
  );
  return isEmpty(type) ? [{ type, offset }, ...inner] : inner;
}

class RecordLayout {
  private readonly offsets: number[];
  private dataBits = 0;
  private bytes = 0;
  private alignment: number;
  /** The parts so far that may hold an empty object: no two of one type may share an address. */
  private readonly records: { field: Field; offset: number }[] = [];

  constructor(private readonly type: RecordType) {
    this.offsets = type.fields.map(() => 0);
    this.alignment = type.alignment ?? 1;
  }

  measure(): Layout {
    const { fields, fillers, lendsPadding } = this.type;
    const addAll = (placement: Field["placement"]): void =>
      fields.forEach((field, index) => field.placement === placement && this.add(field, index));
    addAll("first");
    for (let index = 0; index <= fields.length; index++) {
      for (const { before, unitBytes, width } of fillers ?? []) if (before === index) this.addBits(unitBytes, width, this.type.packed);
      const field = fields[index];
      if (field && field.placement !== "first" && field.placement !== "virtual-base") this.add(field, index);
    }
    const asBase = { bytes: this.bytes, alignment: this.alignment };
    addAll("virtual-base");
    const { alignment, offsets } = this;
    const bytes = roundUp(Math.max(1, this.bytes), alignment);
    if (lendsPadding || this.dataBits === 0) return { bytes, alignment, dataBytes: Math.ceil(this.dataBits / 8), offsets, asBase };
    return { bytes, alignment, dataBytes: bytes, offsets, asBase: { bytes, alignment } };
  }

  private capped(alignment: number): number {
    return Math.min(alignment, this.type.packing ?? alignment);
  }

  private occupy(start: number, bits: number): number {
    this.dataBits = Math.max(this.dataBits, start + bits);
    this.bytes = Math.max(this.bytes, Math.ceil(this.dataBits / 8));
    return start;
  }

  private addBits(unitBytes: number, width: number, packed: boolean | undefined): number {
    const unit = unitBytes * 8;
    const next = this.type.union ? 0 : this.dataBits;
    const mayStraddle = packed || this.type.packing !== undefined;
    return this.occupy(width === 0 || (!mayStraddle && (next % unit) + width > unit) ? roundUp(next, unit) : next, width);
  }

  private clashes(field: Field, offset: number): boolean {
    if (this.type.union) return false;
    const limit = this.bytes;
    const parts = emptyParts(field.type, offset, limit, field.role === "base");
    return (
      parts.length > 0 &&
      this.records
        .flatMap((other) => emptyParts(other.field.type, other.offset, limit, other.field.role === "base"))
        .some((other) => parts.some((part) => part.type === other.type && part.offset === other.offset))
    );
  }

  private add(field: Field, index: number): void {
    const own = layoutOf(field.type);
    const room = (field.role === "base" && own.asBase) || own;
    let element = field.type;
    while (element.kind === "array") element = element.element;
    const resistsPacking = field.role === "base" || (element.kind === "record" && element.lendsPadding && !element.packed);
    const packed = field.packed || (this.type.packed && !resistsPacking);
    if (field.unitBytes !== undefined) {
      this.offsets[index] = this.addBits(field.unitBytes, field.width ?? bitsOf(field.type), packed);
      this.alignment = Math.max(this.alignment, packed && this.type.packing === undefined ? 1 : this.capped(field.unitBytes));
      return;
    }
    const boundary = this.capped(Math.max(packed ? 1 : (field.typeAlignment ?? room.alignment), field.alignment ?? 1));
    const overlaps = field.role === "base" || field.placement === "overlapping";
    const takesNoRoom = overlaps && isEmpty(field.type);
    let offset = this.type.union || (takesNoRoom && !this.clashes(field, 0)) ? 0 : roundUp(this.dataBits / 8, boundary);
    while (this.clashes(field, offset)) offset += boundary;
    this.offsets[index] = offset * 8;
    this.alignment = Math.max(this.alignment, takesNoRoom ? own.alignment : boundary);
    if (takesNoRoom) this.bytes = Math.max(this.bytes, offset + own.bytes);
    else this.occupy(offset * 8, (field.placement === "overlapping" ? own.dataBytes : room.bytes) * 8);
    if (element.kind === "record") this.records.push({ field, offset });
  }
}

function measure(type: Type): Layout {
  if (type.kind === "int") return scalarLayout(type.bits);
  if (type.kind === "float") return scalarLayout(type.bits, 16);
  if (type.kind === "record") return new RecordLayout(type).measure();
  if (type.kind !== "array") return scalarLayout(type.kind === "void" ? 8 : 64);
  const element = layoutOf(type.element);
  return { bytes: element.bytes * type.length, dataBytes: element.bytes * type.length, alignment: element.alignment };
}

/** `sizeof` and `alignof` on a 64-bit target. */
export function layoutOf(type: Type): Layout {
  let layout = layouts.get(type);
  // A closure gains captures for as long as its body is being instantiated.
  if (!layout || (type.kind === "record" && layout.offsets?.length !== type.fields.length)) layouts.set(type, (layout = measure(type)));
  return layout;
}

/** The bits that carry information, without padding. An unknown type counts as none. */
export function bitsOf(type: Type): number {
  switch (type.kind) {
    case "int":
    case "float":
      return type.bits;
    case "pointer":
    case "function":
      return 64;
    case "array":
      return bitsOf(type.element) * type.length;
    case "record":
      return type.fields.reduce((bits, field) => (type.union ? Math.max(bits, bitsOf(field.type)) : bits + bitsOf(field.type)), 0);
    default:
      return 0;
  }
}

/** The width of a pipe of this type. The vendor's headers give the compiler `sizeof`, so a struct's padding goes through it too. */
export function wordBitsOf(payload: Type): number {
  return payload.kind === "record" && !payload.library ? 8 * layoutOf(payload).bytes : bitsOf(payload);
}
