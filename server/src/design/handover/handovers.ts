// Finds the memory that one kernel hands to another by way of pipes.
import type { Checkpoint } from "../../base/cancellation";
import { spanKey } from "../../base/offsets";
import type { PipeCall, Statement } from "../../ir/code";
import type { PipeDefinition } from "../../ir/program";
import { usageOf } from "../flatten/usage";
import { outlineOf } from "../flow/outline";
import type { Budget } from "../flow/walker";
import type { Design, Handover, HandoverEnd, Kernel, Pipe } from "../model";
import { AccessFinder, type Access } from "./accesses";
import { FencePaths } from "./fence-paths";
import { outermost, Sharing, type Shared } from "./sharing";

type Parts = Pick<Design, "program" | "hostEntries" | "kernels" | "pipes" | "problems">;

/** The ends of one way from a store to a load: the calls on its first pipe, and those on its last. */
interface Route {
  producers: HandoverEnd[];
  consumers: HandoverEnd[];
}

const MAX_STEPS = 1_500_000;

function callsOf(kernel: Kernel, direction: PipeCall["direction"]): PipeCall[] {
  return kernel.flat.pipeCalls.filter((call) => call.direction === direction);
}

function groupByPipe(ends: (HandoverEnd | undefined)[]): Map<PipeDefinition, HandoverEnd[]> {
  const groups = new Map<PipeDefinition, HandoverEnd[]>();
  for (const end of ends) if (end) groups.set(end.call.pipe, [...(groups.get(end.call.pipe) ?? []), end]);
  return groups;
}

/** A fence that is there but wrong shows which pipe the user meant, so it weighs less than none. */
function faultsOf({ producers, consumers }: Route): number {
  const weigh = (ends: HandoverEnd[]): number =>
    Math.max(...ends.map(({ flawedFences }) => (!flawedFences ? 0 : flawedFences.length > 0 ? 1 : 2)));
  return weigh(producers) + weigh(consumers);
}

class HandoverSearch {
  private readonly budget: Budget = { steps: MAX_STEPS };
  private readonly paths = new FencePaths(this.budget);
  private readonly finder: AccessFinder;
  private readonly readers = new Map<PipeDefinition, Kernel[]>();
  private readonly successors = new Map<Kernel, Set<Kernel>>();
  private readonly relays = new Map<PipeDefinition, Set<PipeDefinition>>();
  private readonly ends = new Map<Access, Map<PipeDefinition, HandoverEnd[]>>();
  private readonly found = new Map<string, Handover>();

  constructor(
    private readonly parts: Parts,
    private readonly checkpoint: Checkpoint,
  ) {
    this.finder = new AccessFinder(parts.kernels, parts.pipes);
    for (const pipe of parts.pipes) this.addPipe(pipe);
  }

  run(): Handover[] {
    const stores = this.accessesBy(this.successors.keys(), true);
    const loads = this.accessesBy(this.downstreamOf(stores.keys()), false);
    if (loads.size === 0) return [];
    const { program, hostEntries } = this.parts;
    const sharing = new Sharing(program.startup, hostEntries, [...stores.values(), ...loads.values()].flat(), this.checkpoint);
    const loadsOf = new Map<unknown, { consumer: Kernel; load: Access }[]>();
    for (const [consumer, accesses] of loads) {
      for (const load of accesses) {
        for (const memory of sharing.memoriesOf(load)) {
          if (!loadsOf.has(memory)) loadsOf.set(memory, []);
          loadsOf.get(memory)!.push({ consumer, load });
        }
      }
    }
    for (const [producer, accesses] of stores) {
      this.checkpoint();
      let downstream: Set<Kernel> | undefined;
      for (const store of accesses) {
        for (const { consumer, load } of [...sharing.memoriesOf(store)].flatMap((memory) => loadsOf.get(memory) ?? [])) {
          if (--this.budget.steps < 0) return this.giveUp(producer);
          // A kernel and its tasks are one piece of hardware, for which the vendor asks no fence.
          if (outermost(consumer) === outermost(producer) || !(downstream ??= this.downstreamOf([producer])).has(consumer)) continue;
          const shared = sharing.between(producer, store, consumer, load);
          if (shared) this.judge(this.endsOf(producer, store), this.endsOf(consumer, load), shared);
        }
      }
    }
    return [...this.found.values()];
  }

  private giveUp({ name, definition }: Kernel): Handover[] {
    const message = `The search for hand-overs reached its work cap, so the fences of ${name} and of the kernels after it were not checked.`;
    this.parts.problems.push({ kind: "limit", message, span: definition.span, hidesDesign: false });
    return [...this.found.values()];
  }

  private addPipe({ definition, readers, writers }: Pipe): void {
    const kernels = readers.filter((reader) => reader !== "host");
    this.readers.set(definition, kernels);
    for (const writer of writers) {
      if (writer === "host" || kernels.length === 0) continue;
      if (!this.successors.has(writer)) this.successors.set(writer, new Set());
      for (const kernel of kernels) this.successors.get(writer)!.add(kernel);
    }
  }

  private accessesBy(kernels: Iterable<Kernel>, stores: boolean): Map<Kernel, Access[]> {
    const entries = [...kernels].map((kernel): [Kernel, Access[]] => {
      const call = stores ? callsOf(kernel, "write").at(-1) : callsOf(kernel, "read")[0];
      if (!call || !usageOf(kernel.flat.body).outside.has(stores ? "store" : "load")) return [kernel, []];
      const outline = outlineOf(kernel.flat.body);
      const mayTakePart = (statement: Statement): boolean =>
        stores ? outline.mayPrecede(statement, call) : outline.mayPrecede(call, statement);
      return [kernel, this.finder.accessesIn(outline.statements.filter(mayTakePart), kernel, stores)];
    });
    return new Map(entries.filter(([, accesses]) => accesses.length > 0));
  }

  private downstreamOf(kernels: Iterable<Kernel>): Set<Kernel> {
    const reached = new Set([...kernels].flatMap((kernel) => [...(this.successors.get(kernel) ?? [])]));
    for (const next of reached) for (const successor of this.successors.get(next) ?? []) reached.add(successor);
    this.budget.steps -= reached.size >> 2;
    return reached;
  }

  private endsOf(kernel: Kernel, access: Access): Map<PipeDefinition, HandoverEnd[]> {
    if (!this.ends.has(access)) {
      this.ends.set(
        access,
        groupByPipe(callsOf(kernel, access.stores ? "write" : "read").map((call) => this.paths.end(kernel, access, call))),
      );
    }
    return this.ends.get(access)!;
  }

  /** The pipes that a pipe's reader writes after reading it. */
  private relaysOf(pipe: PipeDefinition): Set<PipeDefinition> {
    let relays = this.relays.get(pipe);
    if (relays) return relays;
    this.relays.set(pipe, (relays = new Set()));
    for (const kernel of this.readers.get(pipe) ?? []) {
      for (const read of callsOf(kernel, "read").filter((call) => call.pipe === pipe)) {
        for (const write of callsOf(kernel, "write")) if (this.paths.after(kernel, read).has(write)) relays.add(write.pipe);
      }
    }
    return relays;
  }

  /** One route that is fenced at both ends is enough. Failing that, the one that is nearest to it is reported. */
  private judge(writes: Map<PipeDefinition, HandoverEnd[]>, reads: Map<PipeDefinition, HandoverEnd[]>, shared: Shared): void {
    let best: Route | undefined;
    for (const [first, producers] of reads.size > 0 ? writes : []) {
      const chain = new Set([first]);
      for (const pipe of chain) {
        this.budget.steps--;
        const consumers = reads.get(pipe);
        if (!consumers) for (const relay of this.relaysOf(pipe)) chain.add(relay);
        else if (!best || faultsOf({ producers, consumers }) <= faultsOf(best)) best = { producers, consumers };
      }
    }
    // A search that was cut short may have missed the route that is sound.
    if (!best || this.budget.steps < 0) return;
    for (const producer of best.producers) this.record({ ...shared, producer, consumer: best.consumers[0] });
    for (const consumer of best.consumers) this.record({ ...shared, producer: best.producers[0], consumer });
  }

  private record(handover: Handover): void {
    const describe = ({ kernel, call, fences, flawedFences }: HandoverEnd): string =>
      [kernel.name, call.pipe.name, ...[call, ...fences, ...(flawedFences ?? [])].map(({ span }) => spanKey(span)), !flawedFences].join();
    const key = [handover.memory, describe(handover.producer), describe(handover.consumer)].join("\n");
    if (!this.found.has(key)) this.found.set(key, handover);
  }
}

export function findHandovers(parts: Parts, checkpoint: Checkpoint): Handover[] {
  return new HandoverSearch(parts, checkpoint).run();
}
