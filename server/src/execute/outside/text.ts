// Text in the simulated program's memory.
import type { OutsideArgument, OutsideMemory } from "./model";

const CHUNK_BYTES = 256;
const decoder = new TextDecoder();
const encoder = new TextEncoder();

/** The UTF-8 text before a closing zero, unless any of it is unknown. */
export function readCString(memory: OutsideMemory, address: OutsideArgument): string | undefined {
  if (address === undefined) return undefined;
  for (let wanted = CHUNK_BYTES; ; wanted *= 4) {
    const bytes = memory.read(Number(address), wanted);
    const end = bytes.indexOf(0);
    if (end >= 0) return decoder.decode(bytes.subarray(0, end));
    if (bytes.length < wanted) return undefined;
  }
}

export function bytesOf(text: string): Uint8Array {
  return encoder.encode(text);
}

/** The program's text as code in a message, on one line. */
export function quoted(text: string): string {
  const plain = text.replace(/[\p{Cc}`]/gu, "?");
  return `\`${plain.length > 200 ? `${plain.slice(0, 200)}...` : plain}\``;
}
