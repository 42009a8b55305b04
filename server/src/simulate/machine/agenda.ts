import { ENDING, NOBODY, READY, SCHEDULED, type Process } from "./process";

const precedes = (a: Process, b: Process): boolean => a.turn < b.turn || (a.turn === b.turn && a.index < b.index);

/** The processes that can run now, and a heap of those that wait for their turn. */
export class Agenda {
  private readonly processes: Process[] = [];
  /** A ring of the indices of those that are ready. */
  private ready = new Int32Array(16);
  private head = 0;
  private tail = 0;
  private readonly heap: Process[] = [];

  /** `Infinity` if nothing can ever run. */
  get nextTurn(): number {
    return this.heap.length > 0 ? this.heap[0].turn : Infinity;
  }

  get processCount(): number {
    return this.processes.length;
  }

  add(process: Process): void {
    if (this.processes.push(process) < this.ready.length) return;
    const ring = new Int32Array(2 * this.ready.length);
    const count = (this.tail - this.head) & (this.ready.length - 1);
    for (let index = 0; index < count; index++) ring[index] = this.ready[(this.head + index) & (this.ready.length - 1)];
    [this.ready, this.head, this.tail] = [ring, 0, count];
  }

  makeReady(process: Process): void {
    process.state = READY;
    this.ready[this.tail] = process.index;
    this.tail = (this.tail + 1) & (this.ready.length - 1);
  }

  /** Takes the index of the first in a list that is linked through `nextWaiter`. */
  wake(first: number): void {
    for (let index = first; index !== NOBODY; index = this.processes[index].nextWaiter) this.makeReady(this.processes[index]);
  }

  schedule(process: Process, turn: number, state: typeof SCHEDULED | typeof ENDING = SCHEDULED): void {
    const { heap } = this;
    process.state = state;
    process.turn = turn;
    let index = heap.length;
    for (; index > 0 && precedes(process, heap[(index - 1) >> 1]); index = (index - 1) >> 1) heap[index] = heap[(index - 1) >> 1];
    heap[index] = process;
  }

  /** A process that is ready, else the one whose turn is next, if that comes before `limit`. */
  take(limit: number): Process | undefined {
    const { head } = this;
    if (head === this.tail) return this.takeScheduled(limit);
    this.head = (head + 1) & (this.ready.length - 1);
    return this.processes[this.ready[head]];
  }

  private takeScheduled(limit: number): Process | undefined {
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
