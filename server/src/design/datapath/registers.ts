// The signal in each register cell, with a trail so that a branch can be traced and then taken back.
import type { Signal } from "./model";
import type { Signals } from "./signals";

/** The cells that one path has changed. */
export type Changes = Map<number, Signal | undefined>;

/** Bounds the work on code with very many early exits. Past it, such exits change no register. */
const MOST_COPIED_CELLS = 5_000_000;

export class Registers {
  private readonly cells: (Signal | undefined)[];
  private readonly trailCells: number[] = [];
  private readonly trailValues: (Signal | undefined)[] = [];
  private copied = 0;

  constructor(
    count: number,
    private readonly signals: Signals,
  ) {
    this.cells = new Array<Signal | undefined>(count).fill(undefined);
  }

  get(cell: number): Signal {
    return (this.cells[cell] ??= this.signals.given());
  }

  set(cell: number, value: Signal | undefined): void {
    if (this.cells[cell] === value) return;
    this.trailCells.push(cell);
    this.trailValues.push(this.cells[cell]);
    this.cells[cell] = value;
  }

  mark(): number {
    return this.trailCells.length;
  }

  changesSince(mark: number): Changes {
    const changes: Changes = new Map();
    for (let at = mark; at < this.trailCells.length; at++) changes.set(this.trailCells[at], this.cells[this.trailCells[at]]);
    return changes;
  }

  /** Like `changesSince`, for a path that leaves while the trace goes on. */
  snapshot(mark: number): Changes {
    this.copied += this.trailCells.length - mark;
    return this.copied > MOST_COPIED_CELLS ? new Map() : this.changesSince(mark);
  }

  rollBack(mark: number): void {
    for (let at = this.trailCells.length - 1; at >= mark; at--) this.cells[this.trailCells[at]] = this.trailValues[at];
    this.trailCells.length = this.trailValues.length = mark;
  }

  /** Joins paths that all started from the present state. `choose` gets the values that a cell has on them. */
  merge(paths: readonly Changes[], choose: (values: Signal[]) => Signal): void {
    const merged: Changes = new Map();
    for (const path of paths) {
      for (const cell of path.keys()) {
        if (merged.has(cell)) continue;
        const values: Signal[] = [];
        for (const other of paths) {
          const value = other.get(cell) ?? this.cells[cell];
          if (value && value !== values[values.length - 1]) values.push(value);
        }
        merged.set(cell, values.length > 1 ? choose(values) : values[0]);
      }
    }
    for (const [cell, value] of merged) this.set(cell, value);
  }
}
