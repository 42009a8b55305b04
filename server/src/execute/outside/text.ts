// Text in the simulated program's memory.
import type { OutsideArgument, OutsideMemory } from "./model";

const CHUNK_BYTES = 256;
const decoder = new TextDecoder();
const encoder = new TextEncoder();

/** The bytes before a closing zero, or the first `limit`, unless any of them is unknown. */
function readTerminated(memory: OutsideMemory, address: OutsideArgument, limit: number): Uint8Array | undefined {
  if (address === undefined) return undefined;
  for (let wanted = CHUNK_BYTES; ; wanted *= 4) {
    const bytes = memory.read(Number(address), Math.min(wanted, limit));
    const end = bytes.indexOf(0);
    if (end >= 0) return bytes.subarray(0, end);
    if (bytes.length < wanted) return bytes.length === limit ? bytes : undefined;
  }
}

/** A name or a path, in UTF-8. */
export function readCString(memory: OutsideMemory, address: OutsideArgument): string | undefined {
  const bytes = readTerminated(memory, address, Infinity);
  return bytes && decoder.decode(bytes);
}

/** Text of which each byte is one character. */
export function readLatin1(memory: OutsideMemory, address: OutsideArgument, limit: number): string | undefined {
  const bytes = readTerminated(memory, address, limit);
  return bytes && Buffer.from(bytes).toString("latin1");
}

export function bytesOfLatin1(text: string): Uint8Array {
  return Buffer.from(text, "latin1");
}

export function bytesOf(text: string): Uint8Array {
  return encoder.encode(text);
}

/** The program's text as code in a message, on one line. */
export function quoted(text: string): string {
  const plain = text.replace(/[\p{Cc}`]/gu, "?");
  return `\`${plain.length > 200 ? `${plain.slice(0, 200)}...` : plain}\``;
}
