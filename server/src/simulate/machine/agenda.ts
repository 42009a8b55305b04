import type { Process } from "./process";

const precedes = (a: Process, b: Process): boolean => a.turn < b.turn || (a.turn === b.turn && a.index < b.index);

/** The processes that can run now, and a heap of those that wait for their turn. */
export class Agenda {
  private firstReady: Process | undefined = undefined;
  private lastReady: Process | undefined = undefined;
  private readonly heap: Process[] = [];

  /** `Infinity` if nothing can ever run. */
  get nextTurn(): number {
    return this.heap.length > 0 ? this.heap[0].turn : Infinity;
  }

  makeReady(process: Process): void {
    process.state = "ready";
    process.nextWaiter = undefined;
    if (this.firstReady && this.lastReady) this.lastReady.nextWaiter = process;
    else this.firstReady = process;
    this.lastReady = process;
  }

  /** Takes a list that is linked through `nextWaiter`. */
  wake(first: Process | undefined): void {
    for (let process = first; process; ) {
      const next: Process | undefined = process.nextWaiter;
      this.makeReady(process);
      process = next;
    }
  }

  schedule(process: Process, turn: number, state: "scheduled" | "ending" = "scheduled"): void {
    const { heap } = this;
    process.state = state;
    process.turn = turn;
    let index = heap.length;
    for (; index > 0 && precedes(process, heap[(index - 1) >> 1]); index = (index - 1) >> 1) heap[index] = heap[(index - 1) >> 1];
    heap[index] = process;
  }

  /** A process that is ready, else the one whose turn is next, if that comes before `limit`. */
  take(limit: number): Process | undefined {
    const ready = this.firstReady;
    if (ready) {
      this.firstReady = ready.nextWaiter;
      return ready;
    }
    const { heap } = this;
    if (heap.length === 0 || heap[0].turn >= limit) return undefined;
    const first = heap[0];
    const last = heap.pop() as Process;
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    if (heap.length > 0) heap[index] = last;
    first.settled = first.turn;
    return first;
  }

  /** Call it after turns have been changed. */
  reorder(): void {
    this.heap.sort((a, b) => (precedes(a, b) ? -1 : 1));
  }
}
