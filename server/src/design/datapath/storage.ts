// Splits variables into the pieces that the compiler places one by one, and finds the piece that a place lies in.
import { flatMapped } from "../../base/collections";
import { NOWHERE, type Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { Expression, Place, Variable } from "../../ir/code";
import { arithmetic, element } from "../../ir/fold";
import { arrayOf, type Type } from "../../ir/types";
import { isMemoryAttribute, vendorName } from "./attributes";
import type { Storage } from "./model";
import { shapeOf } from "./shape";

/** One storage; or a struct, or an array of structs, that is split into its members. */
export interface Part {
  type: Type;
  storage?: Storage;
  members: Part[];
  /** All that lie in it. */
  storages: Storage[];
}

export interface Location {
  part: Part;
  /** Indices into arrays of split structs. */
  outer: readonly Expression[];
  /** The constant share of the position in the part. */
  byte: number;
  leaf: number;
  indices: readonly { index: Expression; element: Type; length: number }[];
}

interface Naming {
  name: string;
  span: Span;
  attributes: Attribute[];
  internal: boolean;
  outerLengths: number[];
}

const NONE: never[] = [];
const CONTAINERS = /\b(array|device_global|fpga_mem|fpga_datapath)\b/;

/** The attributes that two of the library's classes stand for. */
const IMPLIED = new Map([
  ["fpga_mem", libraryAttribute("fpga_memory")],
  ["fpga_datapath", libraryAttribute("fpga_register")],
]);

function libraryAttribute(name: string): Attribute {
  return { syntax: "standard", namespace: "intel", name, arguments: [], span: NOWHERE, nameSpan: NOWHERE, listSpan: NOWHERE };
}

function impliedBy(type: Type): Attribute | undefined {
  return type.kind === "record" && type.library && !shapeOf(type).attributed ? IMPLIED.get(type.name.split("<")[0]) : undefined;
}

export function isIgnoredOnMember(attribute: Attribute, object: Variable): boolean {
  return object.deviceGlobal === true && vendorName(attribute) === "fpga_register";
}

function splitPart(type: Type, members: Part[]): Part {
  return { type, storage: undefined, members, storages: flatMapped(members, (member) => member.storages) };
}

/** The place that a pointer certainly points at. */
function pointee(pointer: Expression): Place | undefined {
  if (pointer.kind === "address") return pointer.place;
  if (pointer.kind !== "offset") return undefined;
  const first = pointee(pointer.pointer);
  return first?.kind === "element" ? element(first.base, arithmetic("+", first.index, pointer.index), first.span) : undefined;
}

export class StorageMap {
  readonly storages: Storage[] = [];
  private readonly parts = new Map<Variable, Part>();

  partOf(variable: Variable): Part {
    let part = this.parts.get(variable);
    if (!part) {
      const attributes = variable.attributes.length === 0 ? NONE : variable.attributes.filter(isMemoryAttribute);
      part = this.split(variable, variable.type, {
        name: variable.name,
        span: variable.span,
        attributes,
        internal: false,
        outerLengths: NONE,
      });
      this.parts.set(variable, part);
    }
    return part;
  }

  /** An attribute on an object keeps it whole. */
  private split(variable: Variable, type: Type, naming: Naming): Part {
    const shape = shapeOf(type);
    const whole = naming.attributes.length > 0;
    const implied = whole ? undefined : impliedBy(type);
    if (implied) return this.split(variable, type, { ...naming, attributes: [implied] });
    if (!whole && type.kind === "array" && shape.attributed) {
      return splitPart(type, [this.split(variable, type.element, { ...naming, outerLengths: [...naming.outerLengths, type.length] })]);
    }
    if (!whole && type.kind === "record" && !type.union && (shape.holdsArray || shape.attributed)) {
      const internal = naming.internal || (type.library && !CONTAINERS.test(type.name));
      const members = type.fields.map((field) => {
        const named = !type.library && field.role !== "base";
        const attributes = field.attributes.filter((attribute) => isMemoryAttribute(attribute) && !isIgnoredOnMember(attribute, variable));
        const name = named ? `${naming.name}.${field.name}` : naming.name;
        return this.split(variable, field.type, { ...naming, name, attributes, internal });
      });
      return splitPart(type, members);
    }
    const { name, span, attributes, internal, outerLengths } = naming;
    let outerStrides: number[] = NONE;
    let stored = type;
    for (const length of outerLengths.toReversed()) {
      outerStrides = [shapeOf(stored).stride, ...outerStrides];
      stored = arrayOf(stored, length);
    }
    const storage: Storage = {
      name,
      variable,
      type: stored,
      span,
      attributes,
      internal,
      outerStrides,
      firstCell: undefined,
      escapes: false,
      inRam: false,
      scope: undefined,
      via: undefined,
      accesses: [],
    };
    this.storages.push(storage);
    return { type, storage, members: NONE, storages: [storage] };
  }

  whole(variable: Variable): Location {
    return { part: this.partOf(variable), outer: NONE, byte: 0, leaf: 0, indices: NONE };
  }

  /** Gives `undefined` for a place behind a pointer that varies or leads outside the kernel. */
  locate(place: Place): Location | undefined {
    if (place.kind === "variable") return this.whole(place.variable);
    if (place.kind === "deref") {
      const target = pointee(place.pointer);
      return target?.type === place.type ? this.locate(target) : undefined;
    }
    if (place.kind === "enclosing") return place.base.kind === "field" ? this.locate(place.base.base) : undefined;
    const location = this.locate(place.base);
    const container = place.base.type;
    if (!location) return undefined;
    if (!location.part.storage) {
      if (container.kind !== location.part.type.kind) return undefined;
      if (place.kind === "element") location.outer = [...location.outer, place.index];
      location.part = location.part.members[place.kind === "field" ? place.index : 0];
      return location.part && location;
    }
    if (place.kind === "field") {
      const start = shapeOf(container).fields[place.index];
      location.byte += start?.byte ?? 0;
      location.leaf += start?.leaf ?? 0;
    } else if (place.index.kind === "constant") {
      const shape = shapeOf(place.type);
      const index = Number(place.index.value);
      location.byte += index * shape.stride;
      location.leaf += index * shape.leaves;
    } else {
      const length = container.kind === "array" ? container.length : 1;
      location.indices = [...location.indices, { index: place.index, element: place.type, length }];
    }
    return location;
  }
}
