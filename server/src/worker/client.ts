import path from "node:path";
import { Worker } from "node:worker_threads";
import { Cancelled } from "../base/cancellation";
import { RefusedInput } from "../project/model";
import { CANCELLED_REQUEST, HEARTBEAT, type Method, SIGNAL_COUNT } from "./protocol";
import type { WorkerApi, WorkerReply, WorkerRequest, WorkerSetup, WorkspaceUpdate } from "./protocol";

const HEAP_MB = 768;
/** Template recursion in the user's code is recursion in ours. */
const STACK_MB = 64;

const WATCH_INTERVAL_MS = 250;
/** How long the worker may go without reaching a checkpoint. */
const SILENCE_MS = 30_000;
/** The same, once its request is cancelled and newer work waits for it. */
const CANCELLED_SILENCE_MS = 5_000;

/** The message completes "The analysis stopped, since ...". */
export class WorkerFailure extends Error {}

interface Pending {
  id: number;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** The main thread's handle on the worker. It takes one request at a time, and replaces a worker that dies or hangs. */
export class WorkerClient {
  /** Counts the workers that were lost. A new one knows nothing of earlier updates. */
  generation = 0;
  private readonly signals = new Int32Array(new SharedArrayBuffer(SIGNAL_COUNT * Int32Array.BYTES_PER_ELEMENT));
  private worker?: Worker;
  private pending?: Pending;
  private watchdog?: NodeJS.Timeout;
  private lastId = 0;

  constructor(private readonly serves: "command" | "editor") {}

  /** Lets the worker load before the first request. */
  start(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(path.join(__dirname, "worker.js"), {
      workerData: { signals: this.signals, endsSoon: this.serves === "command" } satisfies WorkerSetup,
      resourceLimits: { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: HEAP_MB },
      // Standard output carries the report or the protocol, and nothing else.
      stdout: true,
    });
    worker.on("message", (reply: WorkerReply) => worker === this.worker && this.receive(reply));
    worker.on("exit", (code) => this.lose(worker, `its thread ended with status ${code}`));
    worker.on("error", (error: NodeJS.ErrnoException) => {
      const outOfMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
      this.lose(
        worker,
        outOfMemory ? `it reached the memory limit (${HEAP_MB} MB)` : `its thread crashed (${error.message.split("\n")[0]})`,
      );
    });
    return (this.worker = worker);
  }

  /** Rejects with `Cancelled`, `RefusedInput` or `WorkerFailure`. */
  request<Name extends Method>(
    method: Name,
    argument: Parameters<WorkerApi[Name]>[0],
    update?: WorkspaceUpdate,
  ): Promise<ReturnType<WorkerApi[Name]>> {
    if (this.pending) throw new Error("The worker takes one request at a time.");
    const worker = this.start();
    const request: WorkerRequest = { id: ++this.lastId, method, argument, update };
    worker.postMessage(request);
    this.watch(worker, request.id);
    return new Promise((resolve, reject) => (this.pending = { id: request.id, resolve, reject }));
  }

  /** The request under way ends at its next checkpoint, unless it finishes first. */
  cancel(): void {
    if (this.pending) Atomics.store(this.signals, CANCELLED_REQUEST, this.pending.id);
  }

  stop(): void {
    const { worker } = this;
    this.worker = undefined;
    this.settle()?.reject(new Cancelled());
    void worker?.terminate();
  }

  private watch(worker: Worker, id: number): void {
    let lastBeat = this.signals[HEARTBEAT];
    // Ticks are counted, not the clock, so a machine that wakes from sleep loses no worker.
    let silentMs = 0;
    this.watchdog = setInterval(() => {
      const beat = Atomics.load(this.signals, HEARTBEAT);
      silentMs = beat === lastBeat ? silentMs + WATCH_INTERVAL_MS : 0;
      lastBeat = beat;
      const limit = this.signals[CANCELLED_REQUEST] === id ? CANCELLED_SILENCE_MS : SILENCE_MS;
      if (silentMs >= limit) this.lose(worker, `it made no progress within the time limit (${limit / 1000} s)`);
    }, WATCH_INTERVAL_MS);
  }

  private receive(reply: WorkerReply): void {
    const pending = this.settle();
    if (reply.kind === "result") pending?.resolve(reply.result);
    else if (reply.kind === "cancelled") pending?.reject(new Cancelled());
    else pending?.reject(reply.kind === "refused" ? new RefusedInput(reply.message) : new WorkerFailure(reply.message));
  }

  private lose(worker: Worker, cause: string): void {
    if (worker !== this.worker) return;
    this.worker = undefined;
    this.generation++;
    void worker.terminate();
    this.settle()?.reject(new WorkerFailure(cause));
  }

  private settle(): Pending | undefined {
    const { pending } = this;
    this.pending = undefined;
    clearInterval(this.watchdog);
    return pending;
  }
}
