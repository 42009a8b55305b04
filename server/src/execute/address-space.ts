// The map of WebAssembly's memory. The engine's own state lies below `DATA`, which is address 0 of the simulated program.
// Compiled code adds `DATA` to every pointer without wrapping, so no stray pointer can reach that state.
// Above the program's data lie as many bytes of marks.
import { SCRATCH_BYTES } from "../ir/operations/emitter";
import { StopRun } from "./stop-run";

/** Every number of the engine's own takes this many bytes. */
export const CELL = 8;

/** The work that may still be done before the machine looks at its cap. */
export const FUEL = 256;
/** From a byte of data to its mark. */
export const MARK_DISTANCE = 264;
/** Watched code counts the stores that change memory. */
export const CHANGES = 272;
/** Unless this is 0, watched code reports nothing, since what it is doing will not repeat. */
export const UNWATCHED = 280;
/** Cells for the scheduler. */
export const SCHEDULER = 320;
export const SCRATCH = 1024;
/** Arguments and results on their way. */
export const PASSED = SCRATCH + SCRATCH_BYTES;
export const COUNTERS = 2 ** 20;
export const RECORDS = 2 ** 22;
export const DATA = 2 ** 25;

/** No object lies this close to the null pointer. */
export const FIRST_OBJECT = 4096;
/** Where a scalar is loaded from, and stored to, in place of an element outside its array. */
export const STRAY_BYTES = 1024;
export const STRAY_LOADS = 2048;
export const STRAY_STORES = STRAY_LOADS + STRAY_BYTES;
export const MOST_DATA = 2 ** 30;
/** Objects whose bytes decide nothing get addresses from here on, where there is no memory. */
export const UNBACKED = 2 ** 31;

/** Hands out addresses in turn. */
export class Region {
  constructor(
    public next: number,
    private readonly end: number,
  ) {}

  fits(bytes: number, alignment = CELL): boolean {
    return this.next + alignment + bytes <= this.end;
  }

  take(bytes: number, alignment = CELL): number {
    if (!this.fits(bytes, alignment)) throw new StopRun("The program needs more memory than the simulator keeps.", false);
    const address = Math.ceil(this.next / alignment) * alignment;
    this.next = address + bytes;
    return address;
  }
}

/** These addresses are only compared and subtracted, so they can be given out again. */
export class UnbackedRegion {
  constructor(public next = UNBACKED) {}

  take(bytes: number, alignment: number): number {
    if (this.next + alignment + bytes >= 2 ** 32) this.next = UNBACKED;
    const address = Math.ceil(this.next / alignment) * alignment;
    this.next = address + Math.max(1, bytes);
    return address;
  }
}
