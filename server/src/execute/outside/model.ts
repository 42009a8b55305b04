// What an engine gives to `Outside`, and what it gets back.
import type { InputFiles } from "../../base/input-files";
import type { Span } from "../../base/span";

/** An integer or an address may be either kind of number. Undefined is an unknown argument. */
export type OutsideArgument = bigint | number | undefined;

export function numberOf(argument: OutsideArgument): number | undefined {
  return argument === undefined ? undefined : Number(argument);
}

export interface UnknownInput {
  /** Completes "It comes from ...". */
  why: string;
  /** A sentence that says how to settle it. */
  remedy?: string;
  /** What the user could give to settle it. */
  cure?: "stdin" | "file" | "arguments";
  /** It stems from an unknown argument, or from unknown bytes that the call read: their origin is the better one to name. */
  inherited?: boolean;
}

export interface OutsideMemory {
  /** At most `bytes` bytes: fewer where an unknown byte or the end of memory comes first. It may be a view, valid until the next store. */
  read(address: number, bytes: number): Uint8Array;
  /** The bytes from the address to the end of its array or allocation. */
  extent(address: number): number;
  write(address: number, bytes: Uint8Array): void;
  /** Without a count, all from the address to the end of its array or allocation. */
  forget(address: number, bytes: number | undefined, unknown: UnknownInput): void;
}

export interface OutsideResult {
  /** A `bigint` for a `long`; a `number` for an `int` or a `double`. Absent if there is no result, or it is unknown. */
  value?: bigint | number;
  unknown?: UnknownInput;
  /** The bytes that the call moved or looked at. */
  work: number;
}

export interface OutsideOptions {
  files?: InputFiles;
  /** A file that is absent opens, with unknown content: for a program that gives up without it. */
  absentFilesOpen?: boolean;
  /** The engine leaves out the operations that fill files. See `Outside.needsWrites`. */
  writesDropped?: boolean;
}

/** What the run took for granted. None of it is a guess, so none blocks a verdict. */
export interface OutsideNote {
  span: Span;
  message: string;
  cure?: UnknownInput["cure"];
}

export const INHERITED: UnknownInput = { why: "a value that is not known", inherited: true };
