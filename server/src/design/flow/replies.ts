// Finds a write and a later read in one kernel, where the read waits for a word that only the write can bring about.
import type { PipeCall, Statement } from "../../ir/code";
import type { PipeDefinition } from "../../ir/program";
import type { Kernel, Pipe, Side } from "../model";
import type { Facts } from "./facts";
import { outlineOf } from "./outline";
import { reach } from "./reach";
import type { Budget } from "./walker";

export interface UnorderedPair {
  kernel: Kernel;
  request: PipeCall;
  reply: PipeCall;
  /** Who writes the reply. */
  responder: Side;
}

const MAX_STEPS = 1_000_000;

function holdsOrder(statement: Statement): boolean {
  return statement.kind === "fence" && (statement.barrier || statement.order !== "relaxed");
}

class ReplySearch {
  readonly budget: Budget = { steps: MAX_STEPS };
  private readonly pipes: Map<PipeDefinition, Pipe>;
  private readonly dependents = new Map<Pipe, Pipe[]>();

  constructor(pipes: Pipe[]) {
    this.pipes = new Map(pipes.map((pipe) => [pipe.definition, pipe]));
  }

  *pairsIn(kernel: Kernel): Iterable<UnorderedPair> {
    const blocking = kernel.flat.pipeCalls.filter((call) => !call.flag);
    const reads = blocking.filter((call) => call.direction === "read");
    const lastRead = blocking.findLastIndex((call) => call.direction === "read");
    for (const request of blocking.filter((call, index) => call.direction === "write" && index < lastRead)) {
      const outline = outlineOf(kernel.flat.body);
      const { loop, order } = outline.positionOf(request);
      // The compiler reorders within one loop body. Separate loops at worst run side by side.
      const later = reads.filter((read) => outline.positionOf(read).loop === loop && outline.positionOf(read).order > order);
      if (later.length === 0 || this.budget.steps < 0) continue;
      const starved = this.starvedWithout(this.pipes.get(request.pipe), kernel);
      const replies = later.filter((read) => starved.has(read.pipe) && read.pipe !== request.pipe);
      if (replies.length === 0) continue;
      const writesRequest = (statement: Statement): boolean => statement.kind === "pipe" && statement.pipe === request.pipe;
      // Only the first request counts: after it, a reply may be on its way already.
      let knowing: Facts | undefined;
      const onReach = (statement: Statement, facts: Facts): void => {
        if (statement === request) knowing ??= facts.copy();
      };
      reach(outline, { stopsAt: writesRequest, loopsRun: true, onReach }, this.budget);
      if (!knowing) continue;
      const stopsAt = (statement: Statement): boolean => holdsOrder(statement) || writesRequest(statement);
      const unfenced = reach(outline, { from: request, knowing, stopsAt }, this.budget);
      const reply = replies.find((read) => unfenced.has(read));
      if (reply && this.budget.steps >= 0) yield { kernel, request, reply, responder: this.pipes.get(reply.pipe)!.writers[0] };
    }
  }

  /** The pipes that get no word while this one has none, by way of sides other than `kernel`. */
  private starvedWithout(first: Pipe | undefined, kernel: Kernel): Set<PipeDefinition> {
    const starved = new Set(first ? [first] : []);
    for (const pipe of starved) {
      if (--this.budget.steps < 0) break;
      if (!pipe.readers.includes(kernel)) for (const dependent of this.dependentsOf(pipe)) starved.add(dependent);
    }
    return new Set([...starved].map((pipe) => pipe.definition));
  }

  /** The pipes that its reader writes only after it has got a word. */
  private dependentsOf(pipe: Pipe): Pipe[] {
    let dependents = this.dependents.get(pipe);
    if (dependents) return dependents;
    const [reader] = pipe.readers;
    dependents = !reader ? [] : reader === "host" ? this.hostDependents(pipe) : this.kernelDependents(pipe, reader);
    this.dependents.set(pipe, dependents);
    return dependents;
  }

  private kernelDependents(pipe: Pipe, reader: Kernel): Pipe[] {
    const outline = outlineOf(reader.flat.body);
    const reads = (statement: Statement): statement is PipeCall => statement.kind === "pipe" && statement.pipe === pipe.definition;
    const reached = reach(
      outline,
      { stopsAt: (statement) => reads(statement) && !statement.flag, fails: reads, loopsRun: true },
      this.budget,
    );
    const writes = outline.pipeCalls.filter((call) => call.direction === "write");
    const free = new Set(writes.filter((call) => reached.has(call)).map((call) => call.pipe));
    return [...new Set(writes.map((call) => call.pipe))].flatMap((written) => (free.has(written) ? [] : (this.pipes.get(written) ?? [])));
  }

  private hostDependents(pipe: Pipe): Pipe[] {
    const read = pipe.uses.find((use) => use.side === "host");
    if (!read || read.call.flag) return [];
    this.budget.steps -= this.pipes.size;
    const followsRead = (other: Pipe): boolean => other.uses.every((use) => use.side !== "host" || use.order > read.order);
    return [...this.pipes.values()].filter((other) => other.kind === "host-to-kernel" && followsRead(other));
  }
}

/** `stoppedAt` is the kernel in which the search reached its work cap, if it did. */
export function findUnorderedPairs(kernels: Kernel[], pipes: Pipe[]): { pairs: UnorderedPair[]; stoppedAt?: Kernel } {
  const search = new ReplySearch(pipes);
  const pairs: UnorderedPair[] = [];
  for (const kernel of kernels) {
    for (const pair of search.pairsIn(kernel)) pairs.push(pair);
    if (search.budget.steps < 0) return { pairs, stoppedAt: kernel };
  }
  return { pairs };
}
