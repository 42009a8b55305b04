// Tables and strings as the bytes that they are in memory.
import type { Expression } from "../../ir/code";
import { writeScalar } from "../../ir/operations/memory-access";
import type { Type } from "../../ir/types";
import { fieldOffset, partType, sizeOf } from "./shape";

/** The memory must be zero, and the expression hold nothing but numbers or be a string. */
export function writeConstant(view: DataView, address: number, type: Type, value: Expression, bit?: number): void {
  if (value.kind === "constant") return writeScalar(view, address, type, value.value, bit);
  if (value.kind === "string") {
    const length = Math.min(value.value.length, sizeOf(type));
    for (let index = 0; index < length; index++) view.setUint8(address + index, value.value.charCodeAt(index));
  }
  if (value.kind !== "aggregate") return;
  value.elements.forEach((element, index) => {
    const part = partType(type, index);
    if (!part) return;
    if (type.kind !== "record") return writeConstant(view, address + index * sizeOf(part), part, element);
    const offset = fieldOffset(type, index);
    writeConstant(
      view,
      address + Math.floor(offset / 8),
      part,
      element,
      type.fields[index].unitBytes === undefined ? undefined : offset % 8,
    );
  });
}
