// The pointers that a kernel is started with, and what their types say of the memory behind them.
import type { Type } from "../../ir/types";
import type { PointerArgument } from "./model";
import { shapeOf } from "./shape";

const ON_CHIP = /^local_accessor<|^local_ptr</;
const UNALIASED = /^accessor<.*\b__no_alias\b/;
const LOCATION = /\bbuffer_location_key, (\d+)/;

/** Each with the number of its scalar in the type. */
export function* pointersIn(type: Type, pointer: PointerArgument, leaf = 0): Generator<[number, PointerArgument]> {
  if (type.kind === "pointer") yield [leaf, pointer];
  if (type.kind === "array" && type.element.kind !== "int" && type.element.kind !== "float") {
    const { leaves } = shapeOf(type.element);
    for (let at = 0; at < type.length; at++)
      yield* pointersIn(type.element, { ...pointer, name: `${pointer.name}[${at}]` }, leaf + at * leaves);
  }
  if (type.kind !== "record") return;
  const known = type.library ? describedBy(type.name, pointer) : pointer;
  for (const [index, field] of type.fields.entries()) {
    const name = type.library || field.role === "base" ? pointer.name : field.name;
    yield* pointersIn(field.type, { ...known, name }, leaf + shapeOf(type).fields[index].leaf);
  }
}

function describedBy(libraryClass: string, pointer: PointerArgument): PointerArgument {
  return {
    name: pointer.name,
    onChip: pointer.onChip || ON_CHIP.test(libraryClass),
    unaliased: pointer.unaliased || UNALIASED.test(libraryClass),
    location: LOCATION.exec(libraryClass)?.[1] ?? pointer.location,
  };
}
