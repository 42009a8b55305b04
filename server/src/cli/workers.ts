import { availableParallelism, totalmem } from "node:os";
import { WorkerClient } from "../worker/client";

const MOST_DEFAULT_JOBS = 8;
/** A worker's heap at its limit, with its code and the memory of a run. */
const BYTES_PER_WORKER = 1.5 * 2 ** 30;

function defaultJobs(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), MOST_DEFAULT_JOBS, Math.floor(memory / BYTES_PER_WORKER)));
}

/** The analysis threads of one command. None starts before it has work. */
export class Workers {
  readonly first = new WorkerClient("command");
  private readonly all = [this.first];

  constructor(private readonly jobs: number = defaultJobs()) {}

  /** The results are in the order of the items, whichever worker took each. So is the failure, if several fail. */
  async map<Item, Result>(items: readonly Item[], work: (worker: WorkerClient, item: Item) => Promise<Result>): Promise<Result[]> {
    while (this.all.length < Math.min(this.jobs, items.length)) this.all.push(new WorkerClient("command"));
    const results: Promise<Result>[] = [];
    let hasFailed = false;
    const serve = async (worker: WorkerClient): Promise<void> => {
      while (results.length < items.length && !hasFailed) {
        const result = work(worker, items[results.length]);
        results.push(result);
        await result.catch(() => (hasFailed = true));
      }
    };
    await Promise.all(this.all.map(serve));
    return Promise.all(results);
  }

  stop(): void {
    for (const worker of this.all) worker.stop();
  }
}
