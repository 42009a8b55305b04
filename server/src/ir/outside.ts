// What a program asks of the world outside it: files, the environment, and numbers as text.

/** `int` and `long` are signed. `reads` and `writes` are pointers, to bytes that the operation only reads or only stores. */
export type OutsideParameter = "int" | "long" | "double" | "reads" | "writes";

export interface OutsideSignature {
  parameters: readonly OutsideParameter[];
  result?: "int" | "long" | "double";
  /**
   * `reads`: what it gives depends on the files. `changes`: that too, and it makes, empties or removes one.
   * `fills`: it only stores content, which matters to nothing but a later read of the same file.
   * An operation without this field depends on its arguments alone, and may be dropped if nothing uses what it gives.
   */
  files?: "reads" | "changes" | "fills";
}

const SIGNATURES = {
  /** (path, mode) -> a handle, or minus `errno`. Handle 0 is standard input. */
  open: { parameters: ["reads", "int"], result: "int", files: "changes" },
  /** (handle) -> bytes */
  size: { parameters: ["int"], result: "long", files: "reads" },
  /** (handle, offset, target, count) -> bytes read */
  read: { parameters: ["int", "long", "writes", "long"], result: "long", files: "reads" },
  /**
   * (handle, offset, source, count). Only the first of a run of writes starts at `offset`, and the others follow it,
   * so that nothing in the program's memory depends on what was written.
   */
  write: { parameters: ["int", "long", "reads", "long"], files: "fills" },
  /** (handle) -> the offset after a run of writes, which this ends; or -1 if there was none */
  endWrites: { parameters: ["int"], result: "long", files: "reads" },
  /** (path) -> 0 for nothing, 1 for a file, 2 for a directory */
  status: { parameters: ["reads"], result: "int", files: "reads" },
  /** (path, target, capacity) -> the bytes of a directory's names, each with a closing zero, or minus `errno` */
  list: { parameters: ["reads", "writes", "long"], result: "long", files: "reads" },
  /** (target, capacity) -> the bytes of the working directory's absolute path, with a closing zero */
  workingDirectory: { parameters: ["writes", "long"], result: "long" },
  /** (path) -> 0, or minus `errno` */
  makeDirectory: { parameters: ["reads"], result: "int", files: "changes" },
  /** (path, new path) -> 0, or minus `errno`. An empty new path removes. */
  move: { parameters: ["reads", "reads"], result: "int", files: "changes" },
  /** (name) -> 0: the variable is not set, and the run says so. */
  environment: { parameters: ["reads"], result: "int" },
  /** (seed) -> that seed, or a fixed one if it is unknown */
  seed: { parameters: ["long"], result: "long" },
  /** (value) -> whether it is known. The answer always is, so the prelude can choose a path without a guess. */
  isKnown: { parameters: ["long"], result: "int" },
  /** (bytes, count) -> whether they all are known */
  areKnown: { parameters: ["reads", "long"], result: "int" },
  /** (block) -> the bytes from there to the end of its allocation */
  extent: { parameters: ["reads"], result: "long" },
  /** (target, count, cause): the bytes become unknown for the reason that `cause` is. */
  obscure: { parameters: ["writes", "long", "long"] },
  /** (text, length or -1, dialect, base, type, target) -> how far it got, and how it ended */
  scanNumber: { parameters: ["reads", "long", "int", "int", "int", "writes"], result: "long" },
  /** (text, length or -1, format, index of the target, bytes taken so far, target, its size or 0) -> the same */
  scanFormat: { parameters: ["reads", "long", "reads", "int", "long", "writes", "long"], result: "long" },
  /** (target, capacity, type, integer, real, a stream's flags, width, precision, fill) -> the length. It stores all or nothing. */
  printNumber: { parameters: ["writes", "long", "int", "long", "double", "int", "long", "long", "int"], result: "long" },
  /** (target, capacity or -1, length so far, format, index of the argument, integer, real, string, two arguments before) -> new length */
  printFormat: { parameters: ["writes", "long", "long", "reads", "int", "long", "double", "reads", "int", "int"], result: "long" },
} as const satisfies Record<string, OutsideSignature>;

export type OutsideOperation = keyof typeof SIGNATURES;

export const OUTSIDE_OPERATIONS: Readonly<Record<OutsideOperation, OutsideSignature>> = SIGNATURES;

/** The arguments through which a statement may store. It need not store to all that they point at. */
export function storedBy<Argument>(statement: { operation: OutsideOperation; arguments: Argument[] }): Argument[] {
  const { parameters } = OUTSIDE_OPERATIONS[statement.operation];
  return statement.arguments.filter((_, index) => parameters[index] === "writes");
}
