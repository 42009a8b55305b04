import type { Side } from "../design/model";
import { CELL } from "../execute/address-space";
import { NEXT_FRAME, type Unit } from "../execute/compile/units";
import type { Memory } from "../execute/memory";
import { BIAS, PROCESS } from "./records";

const NO_VALUES = new Uint8Array(0);

/** A kernel, a task or a thread of the host. Each has its own clock, and runs ahead until it needs another. */
export class Process {
  unit: Unit | undefined = undefined;
  /** As they lie in the area for passing. */
  arguments: Uint8Array = NO_VALUES;
  results: Uint8Array = NO_VALUES;

  constructor(
    private readonly memory: Memory,
    readonly record: number,
    readonly side: Side,
  ) {
    this.time = 0;
    memory.cells[(record + PROCESS.settled) / CELL] = BIAS - 2;
  }

  get time(): number {
    return this.memory.cells[(this.record + PROCESS.time) / CELL] - BIAS;
  }

  set time(time: number) {
    this.memory.cells[(this.record + PROCESS.time) / CELL] = BIAS + time;
  }

  get turn(): number {
    return this.memory.cells[(this.record + PROCESS.turn) / CELL] - BIAS;
  }

  set turn(turn: number) {
    this.memory.cells[(this.record + PROCESS.turn) / CELL] = BIAS + turn;
  }

  get settled(): number {
    return this.memory.cells[(this.record + PROCESS.settled) / CELL] - BIAS;
  }

  get state(): number {
    return this.word("state");
  }

  set state(state: number) {
    this.setWord("state", state);
  }

  get stop(): number {
    return this.word("stop");
  }

  /** Its code has yet to start. */
  get fresh(): boolean {
    return this.word("fresh") !== 0;
  }

  set fresh(fresh: boolean) {
    this.setWord("fresh", Number(fresh));
  }

  /** The addresses of its frames, outermost first. */
  get frames(): number[] {
    const frames: number[] = [];
    for (let frame = this.word("frame"); frame !== 0; frame = this.memory.words[(frame + NEXT_FRAME) / 4]) frames.push(frame);
    return frames;
  }

  word(field: "state" | "stop" | "entry" | "frame" | "fresh"): number {
    return this.memory.words[(this.record + PROCESS[field]) / 4];
  }

  setWord(field: "state" | "entry" | "frame" | "fresh", value: number): void {
    this.memory.words[(this.record + PROCESS[field]) / 4] = value;
  }
}
