import type { PipeDefinition } from "../../ir/program";
import { type PipeTraffic, type Running, Unknown, type RunValue, waitUntil, type Word } from "./model";

export class Pipe implements PipeTraffic {
  readonly words: Word[] = [];
  reads = 0;
  private readonly held = new Map<number, RunValue>();

  constructor(
    private readonly definition: PipeDefinition,
    private readonly capacity: number,
  ) {}

  /** Gives `undefined` if a read that does not block finds no word. The world outside always has one for an I/O pipe. */
  *read(blocks: boolean): Running<RunValue | undefined> {
    const isFed = this.definition.pipeClass === "io-read";
    const hasWord = (): boolean => isFed || this.held.size > 0;
    if (!blocks) yield;
    if (!blocks && !hasWord()) return undefined;
    yield* waitUntil(`a word in ${this.definition.name}`, hasWord);
    const value = this.held.get(this.reads) ?? new Unknown(`the I/O pipe ${this.definition.name}`);
    this.held.delete(this.reads++);
    return value;
  }

  /** Gives false if a write that does not block finds no room. */
  *write(value: RunValue, word: Word, blocks: boolean): Running<boolean> {
    const hasRoom = (): boolean => this.held.size < this.capacity;
    if (!blocks) yield;
    if (!blocks && !hasRoom()) return false;
    yield* waitUntil(`room in ${this.definition.name}`, hasRoom);
    if (this.definition.pipeClass !== "io-write") this.held.set(this.words.length, value);
    this.words.push(word);
    return true;
  }
}
