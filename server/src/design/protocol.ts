// What a host pipe's properties say about its signals.
import type { Pipe } from "./model";

function propertyOf({ definition }: Pipe, name: string): number | string | undefined {
  return definition.properties.find((property) => property.name === name)?.value;
}

/** It is one register, and its capacity is ignored. */
export function isRegister(pipe: Pipe): boolean {
  return String(propertyOf(pipe, "protocol")).startsWith("avalon_mm");
}

/** Without its valid or ready signal, no call on a pipe waits or fails. */
export function hasHandshake(pipe: Pipe): boolean {
  const [isRead, isWritten] = [pipe.readers, pipe.writers].map((end) => end.some((side) => side !== "host"));
  if (isRead === isWritten) return true;
  if (isRead) return propertyOf(pipe, "uses_valid") !== 0;
  // Intel's protocols name the ready signal; Altera's have a property for it.
  if (pipe.definition.pipeClass === "altera") return propertyOf(pipe, "uses_ready") !== 0;
  return String(propertyOf(pipe, "protocol") ?? "uses_ready").endsWith("uses_ready");
}
