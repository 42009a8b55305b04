// Performs the `outside` statements of one run. It does no I/O of its own.
import { NO_INPUT_FILES, type Probe } from "../../base/input-files";
import type { Span } from "../../base/span";
import { OUTSIDE_OPERATIONS, type OutsideOperation } from "../../ir/outside";
import type { Content } from "./files/content";
import { FileSystem } from "./files/file-system";
import { INHERITED, numberOf, type OutsideArgument, type OutsideMemory, type OutsideNote, type OutsideOptions } from "./model";
import type { OutsideResult, UnknownInput } from "./model";
import { NumberOperations } from "./numbers/operations";
import { bytesOf, quoted, readCString } from "./text";

const FIXED_SEED = 1n;
const MOST_NOTES = 50;

const WRITTEN: UnknownInput = { why: "a file that the program wrote" };

export class Outside {
  readonly notes: OutsideNote[] = [];
  /** The program read a file that it had written while `writesDropped` was set. A run that keeps the writes would know the content. */
  needsWrites = false;
  private readonly files: FileSystem;
  private readonly numbers = new NumberOperations();
  private readonly noted = new Set<string>();
  private span?: Span;
  private work = 0;

  constructor(private readonly options: OutsideOptions = {}) {
    this.files = new FileSystem(options.files ?? NO_INPUT_FILES, options.absentFilesOpen ?? false, this.note.bind(this));
  }

  /** The absolute paths of the files that were read. */
  get inputs(): string[] {
    return [...this.files.inputs];
  }

  get probes(): Probe[] {
    return [...this.files.probes].map(([path, entry]) => ({ path, entry }));
  }

  /** The paths that the program looked for in vain, as it spells them. */
  get absent(): string[] {
    return [...this.files.absent];
  }

  /** `span` is the user's place. What an unknown `writes` pointer may point at is for the engine to forget. */
  call(operation: OutsideOperation, given: readonly OutsideArgument[], memory: OutsideMemory, span: Span): OutsideResult {
    this.span = span;
    this.work = 0;
    const diskWork = this.files.work;
    const answer = this.perform(operation, given, memory);
    const work = this.work + this.files.work - diskWork;
    const { result } = OUTSIDE_OPERATIONS[operation];
    if (!result || answer === undefined) return { work };
    if (typeof answer === "object") return { unknown: answer, work };
    return { value: result === "long" ? BigInt(answer) : Number(answer), work };
  }

  private perform(
    operation: OutsideOperation,
    given: readonly OutsideArgument[],
    memory: OutsideMemory,
  ): bigint | number | UnknownInput | undefined {
    if (operation === "scanNumber" || operation === "scanFormat" || operation === "printNumber" || operation === "printFormat") {
      const answer = this.numbers[operation](given, memory);
      this.work = this.numbers.work;
      return answer;
    }
    const [first, second, third, fourth] = given.map(numberOf);
    const withPath = <T>(action: (path: string) => T): T | UnknownInput => {
      const path = readCString(memory, first);
      return path === undefined ? INHERITED : action(path);
    };
    switch (operation) {
      case "open":
        return second === undefined ? INHERITED : this.files.open(readCString(memory, first), second);
      case "size": {
        const content = this.readable(first);
        return "size" in content ? content.size : content;
      }
      case "read":
        return this.read(first, second, third, fourth, memory);
      case "write":
        return this.write(first, second, third, fourth, memory);
      case "endWrites":
        return this.endWrites(first);
      case "status":
        return withPath((path) => this.files.status(path));
      case "list":
        return this.list(
          withPath((path) => this.files.list(path)),
          second,
          third,
          memory,
        );
      case "workingDirectory":
        return this.list([this.files.workingDirectory()], first, second, memory);
      case "makeDirectory":
        return withPath((path) => this.files.makeDirectory(path));
      case "move": {
        const target = readCString(memory, second);
        return target === undefined ? INHERITED : withPath((path) => this.files.move(path, target));
      }
      case "environment": {
        const name = readCString(memory, first);
        this.note(`The environment variable ${name === undefined ? "that is read here" : quoted(name)} is taken to be unset.`);
        return 0;
      }
      case "seed":
        if (first === undefined) this.note(`This seed is not known before the program runs, so it is taken to be ${FIXED_SEED}.`);
        return given[0] ?? FIXED_SEED;
      case "isKnown":
        return Number(first !== undefined);
      case "areKnown":
        if (first === undefined || second === undefined) return 0;
        return Number(second <= 0 || (this.work = memory.read(first, second).length) === second);
      case "extent":
        return first === undefined ? INHERITED : memory.extent(first);
      case "obscure":
        this.work = Math.max(0, second ?? 0);
        return void (first !== undefined && memory.forget(first, second === undefined || second < 0 ? undefined : second, INHERITED));
    }
  }

  private note(message: string, cure?: OutsideNote["cure"]): void {
    if (!this.span || this.noted.has(message) || this.notes.length > MOST_NOTES) return;
    this.noted.add(message);
    const last = this.notes.length === MOST_NOTES;
    this.notes.push({ span: this.span, message: last ? `Only the first ${MOST_NOTES} notes on input are listed.` : message, cure });
  }

  private readable(handle: number | undefined): Content | UnknownInput {
    const content = handle === undefined ? undefined : this.files.fileOf(handle)?.content;
    if (!content) return handle === undefined ? INHERITED : { why: "a file that is not open" };
    if (content.writable && this.options.writesDropped) {
      this.needsWrites = true;
      return WRITTEN;
    }
    content.fetch();
    return content.unknown ?? content;
  }

  private read(
    handle: number | undefined,
    offset: number | undefined,
    target: number | undefined,
    count: number | undefined,
    memory: OutsideMemory,
  ): number | UnknownInput {
    const content = this.readable(handle);
    if (!("size" in content) || offset === undefined || count === undefined) {
      const unknown = "size" in content ? INHERITED : content;
      this.work = Math.max(0, count ?? 0);
      if (target !== undefined) memory.forget(target, count, unknown);
      return unknown;
    }
    this.work = offset < 0 ? 0 : Math.max(0, Math.min(count, content.size - offset));
    if (target !== undefined && this.work > 0) content.copyTo(memory, target, offset, this.work);
    return this.work;
  }

  private write(
    handle: number | undefined,
    offset: number | undefined,
    source: number | undefined,
    count: number | undefined,
    memory: OutsideMemory,
  ): undefined {
    const file = handle === undefined ? undefined : this.files.fileOf(handle);
    if (!file?.content.writable) return;
    file.content.fetch();
    const start = file.appends ? file.content.size : (file.writing ?? { offset }).offset;
    file.content.copyFrom(memory, source, start, count);
    file.writing = { offset: start === undefined || count === undefined ? undefined : start + count };
    this.work = file.content.unknown ? 0 : Math.max(0, count ?? 0);
  }

  private endWrites(handle: number | undefined): number | UnknownInput {
    const file = handle === undefined ? undefined : this.files.fileOf(handle);
    if (file?.content.writable && this.options.writesDropped) {
      this.needsWrites = true;
      return WRITTEN;
    }
    if (!file?.writing) return -1;
    const { offset } = file.writing;
    file.writing = undefined;
    return offset ?? WRITTEN;
  }

  private list(
    names: string[] | number | UnknownInput,
    target: number | undefined,
    capacity: number | undefined,
    memory: OutsideMemory,
  ): number | UnknownInput {
    if (typeof names === "number") return names;
    if (!Array.isArray(names) || capacity === undefined) {
      const unknown = Array.isArray(names) ? INHERITED : names;
      if (target) memory.forget(target, capacity, unknown);
      return unknown;
    }
    const bytes = bytesOf(names.map((name) => `${name}\0`).join(""));
    if (target && capacity > 0) memory.write(target, bytes.subarray(0, capacity));
    this.work = bytes.length;
    return bytes.length;
  }
}
