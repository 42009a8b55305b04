// The pointers that a kernel is started with, and what their types say of the memory behind them.
import type { RecordType, Type } from "../../ir/types";
import type { PointerArgument } from "./model";
import { shapeOf } from "./shape";
import type { Part } from "./storage";

const ON_CHIP = /^local_accessor<|^local_ptr</;
const UNALIASED = "__aliasing<__no_alias>";
const LOCATION = /\bbuffer_location_key, (\d+)/;

/** Each with its register cell. */
export function* pointersOf({ type, storage, members }: Part, pointer: PointerArgument): Generator<[number, PointerArgument]> {
  if (storage?.firstCell !== undefined) yield* pointersIn(type, pointer, storage.firstCell);
  if (type.kind !== "record") return;
  for (const [index, member] of members.entries()) yield* pointersOf(member, ofField(type, index, pointer));
}

function* pointersIn(type: Type, pointer: PointerArgument, leaf: number): Generator<[number, PointerArgument]> {
  if (type.kind === "pointer") yield [leaf, pointer];
  if (type.kind === "array" && type.element.kind !== "int" && type.element.kind !== "float") {
    const { leaves } = shapeOf(type.element);
    for (let at = 0; at < type.length; at++)
      yield* pointersIn(type.element, { ...pointer, name: `${pointer.name}[${at}]` }, leaf + at * leaves);
  }
  if (type.kind !== "record") return;
  for (const [index, field] of type.fields.entries())
    yield* pointersIn(field.type, ofField(type, index, pointer), leaf + shapeOf(type).fields[index].leaf);
}

function ofField(holder: RecordType, index: number, outer: PointerArgument): PointerArgument {
  const { library, fields } = holder;
  if (!library) return fields[index].role === "base" ? outer : { ...outer, name: fields[index].name };
  return {
    name: outer.name,
    onChip: outer.onChip || ON_CHIP.test(holder.name),
    unaliased: outer.unaliased || fields.some(({ type }) => type.kind === "record" && type.library && type.name === UNALIASED),
    location: LOCATION.exec(holder.name)?.[1] ?? outer.location,
  };
}
