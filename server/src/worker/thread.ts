// The worker thread. It has a large stack and a capped heap, and the main thread replaces it if it fails.
import { parentPort, workerData } from "node:worker_threads";
import { causeOf } from "../analysis/faults";
import { FrontEnd } from "../analysis/front-end";
import { Cancelled } from "../base/cancellation";
import { RefusedInput } from "../project/model";
import { tuneEngine, watchHeap } from "./engine-flags";
import { openBundled, readBundled } from "./installation";
import { CANCELLED_REQUEST, HEARTBEAT, type WorkerReply, type WorkerRequest, type WorkerSetup } from "./protocol";
import { WorkerService } from "./service";

const CHECKPOINTS_PER_HEAP_WATCH = 16;

const { signals, endsSoon } = workerData as WorkerSetup;
let currentRequest = 0;

function checkpoint(): void {
  if (++signals[HEARTBEAT] % CHECKPOINTS_PER_HEAP_WATCH === 0) watchHeap();
  if (Atomics.load(signals, CANCELLED_REQUEST) === currentRequest) throw new Cancelled();
}

function logFault(error: unknown): void {
  if (process.env.PIPELENS_DEBUG) console.error(error);
}

function answer(service: WorkerService, { id, method, argument, update }: WorkerRequest): WorkerReply {
  currentRequest = id;
  try {
    if (update) service.update(update);
    return { kind: "result", result: service[method](argument as never) };
  } catch (error) {
    if (error instanceof Cancelled) return { kind: "cancelled" };
    if (error instanceof RefusedInput) return { kind: "refused", message: error.message };
    logFault(error);
    return { kind: "failed", message: causeOf(error) };
  }
}

async function serve(): Promise<void> {
  tuneEngine(endsSoon);
  const binaries = { runtime: readBundled("web-tree-sitter.wasm"), grammar: readBundled("tree-sitter-cpp.wasm") };
  const service = new WorkerService(await FrontEnd.load(binaries, openBundled("prelude.bin")), checkpoint, logFault);
  parentPort!.on("message", (request: WorkerRequest) => parentPort!.postMessage(answer(service, request)));
}

void serve();
