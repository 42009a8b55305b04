// Whether a store in one kernel and a load in another can meet in memory while both kernels run.
import type { Checkpoint } from "../../base/cancellation";
import type { Place, Routine, Variable } from "../../ir/code";
import type { KernelDefinition } from "../../ir/program";
import { rootOf } from "../../ir/walk";
import { outlineOf } from "../flow/outline";
import type { Kernel } from "../model";
import { stepsOf, type Access, type Source, type Step } from "./accesses";
import { HostRun } from "./host-run";
import { asPointer, opaque, partOf, read, sumIn, type Pointer, type Region, type HostValue } from "./host-values";
import { type Arguments, IndexRanges } from "./index-range";
import { ANY, type IndexSet, meet, only, sum, surelyMeet } from "./index-set";
import type { Moment } from "./schedule";
import { constantSum, type Sum } from "./sums";

/** At the least: an access to global memory takes far longer than that many launches. */
const LAUNCHES_IN_FLIGHT = 5;

export interface Shared {
  memory: string;
  certain: boolean;
}

interface Launch {
  command: Moment;
  values: HostValue[];
  pointers: Map<Source, Pointer[]>;
  needs: Map<Access, Map<string, boolean> | undefined>;
}

export function outermost(kernel: Kernel): Kernel {
  return kernel.parent ? outermost(kernel.parent) : kernel;
}

/** An index that varies, as in `banks[frame & 1]`, leads to every element. */
function follow(value: HostValue, step: Step): HostValue[] {
  if (step === "deref") return [read(asPointer(value))];
  if (step === "any" && typeof value === "object" && value.kind === "compound") return value.parts;
  return [partOf(value, step === "any" ? undefined : step)];
}

function pointersAlong(start: HostValue, steps: Step[]): Pointer[] {
  const ends = steps.reduce((values, step) => values.flatMap((value) => follow(value, step)), [start]);
  return ends.flatMap((value) => asPointer(value) ?? []);
}

/** How many elements lie before a pointer in its allocation. */
function startOf({ path: [start, ...inside], shift }: Pointer): Sum | undefined {
  return inside.length > 0 ? undefined : start === undefined ? shift : constantSum(start);
}

/** The integer that a part of a kernel's parameter holds in one launch, or where a pointer starts. */
function argumentAt(place: Place, kernel: Kernel, launch: Launch): Sum | undefined {
  const root = rootOf(place);
  const start = root.kind === "variable" && !kernel.parent ? launch.values[kernel.flat.parameters.indexOf(root.variable)] : undefined;
  const value = stepsOf(place).reduce((whole: HostValue, step) => partOf(whole, typeof step === "number" ? step : undefined), start);
  if (place.type.kind !== "pointer") return sumIn(value);
  const pointer = asPointer(value);
  return pointer && startOf(pointer);
}

export class Sharing {
  private readonly launches = new Map<KernelDefinition, Launch[]>();
  private readonly run: HostRun;
  /** What the pointer parameters of uncalled functions point at. */
  private readonly parameters = new Map<Region, { parameter: Variable; entry: Routine }>();
  private readonly ranges = new Map<Kernel, IndexRanges>();
  private readonly overlaps = new Map<Kernel, Map<Kernel, [Launch, Launch][]>>();

  constructor(startup: Routine, entries: Routine[], accesses: Access[], checkpoint: Checkpoint) {
    const wanted = new Map<KernelDefinition, Extract<Source, { kind: "argument" }>[]>();
    for (const source of accesses.flatMap((access) => access.sources)) {
      if (source.kind !== "argument") continue;
      if (!wanted.has(source.kernel.definition)) wanted.set(source.kernel.definition, []);
      wanted.get(source.kernel.definition)!.push(source);
    }
    this.run = new HostRun((kernel, command, values) => {
      const pointers = new Map((wanted.get(kernel) ?? []).map((source) => [source, pointersAlong(values[source.index], source.steps)]));
      if (!this.launches.has(kernel)) this.launches.set(kernel, []);
      this.launches.get(kernel)!.push({ command, values, pointers, needs: new Map() });
    }, checkpoint);
    this.run.call(startup, []);
    for (const entry of entries) {
      const values = entry.parameters.map((parameter) => {
        const value = opaque();
        if (parameter.type.kind === "pointer" && !parameter.reference) this.parameters.set(asPointer(value)!.region, { parameter, entry });
        return value;
      });
      this.run.sideBySide(entry, values);
    }
  }

  /** Two accesses that have none of these in common cannot meet. */
  memoriesOf(access: Access): Set<unknown> {
    const memories = new Set<unknown>();
    for (const source of access.sources) {
      if (source.kind === "global") memories.add(source.variable);
      for (const { region } of this.pointersOf(source)) memories.add(this.parameters.get(region)?.parameter.name ?? region);
    }
    return memories;
  }

  between(producer: Kernel, store: Access, consumer: Kernel, load: Access): Shared | undefined {
    for (const [producing, consuming] of this.overlapping(outermost(producer), outermost(consumer))) {
      const [storing, loading] = [this.needsOf(store, producer, producing), this.needsOf(load, consumer, consuming)];
      if (!storing || !loading || [...storing].some(([unknown, isSet]) => loading.get(unknown) === !isSet)) continue;
      const areApart = (stored?: Pointer, loaded?: Pointer): boolean => {
        if (store.unit !== load.unit) return false;
        const [a, b] = [this.extentOf(store, producer, producing, stored), this.extentOf(load, consumer, consuming, loaded)];
        return a.some((range, rank) => !meet(range, b[rank] ?? ANY));
      };
      for (const from of store.sources) {
        for (const to of load.sources) {
          if (from.kind === "global") {
            const same = to.kind === "global" && from.variable === to.variable && from.steps.join() === to.steps.join();
            if (same && !areApart()) return { memory: from.variable.name, certain: true };
            continue;
          }
          for (const stored of this.pointersOf(from, producing)) {
            for (const loaded of this.pointersOf(to, consuming)) {
              const certain = stored.region === loaded.region;
              if (!stored.region.shareable || !(certain || this.areNamesakes(stored.region, loaded.region)) || areApart(stored, loaded))
                continue;
              return { memory: stored.region.name ?? from.name, certain };
            }
          }
        }
      }
    }
    return undefined;
  }

  /** The memory in which a store of one launch surely meets a load of one soon after, while both run. */
  betweenLaunches(kernel: Kernel, store: Access, load: Access): string | undefined {
    const launches = this.launches.get(kernel.definition) ?? [];
    const pairs = launches.flatMap((earlier, rank) => launches.slice(rank + 1, rank + LAUNCHES_IN_FLIGHT).map((later) => [earlier, later]));
    for (const [earlier, later] of pairs) {
      const areMade = this.needsOf(store, kernel, earlier) && this.needsOf(load, kernel, later);
      if (!areMade || store.unit !== load.unit || this.run.schedule.areOrdered(earlier.command, later.command)) continue;
      const overlap = (stored?: Pointer, loaded?: Pointer): boolean => {
        const [a, b] = [this.extentOf(store, kernel, earlier, stored), this.extentOf(load, kernel, later, loaded)];
        return a.length > 0 && b.length > 0 && a.every((values, step) => step >= b.length || surelyMeet(values, b[step]));
      };
      for (const from of store.sources) {
        for (const to of load.sources) {
          if (from.kind === "global" && to.kind === "global" && from.variable === to.variable && overlap()) return from.variable.name;
          for (const stored of this.pointersOf(from, earlier))
            if (
              from.kind === "argument" &&
              this.pointersOf(to, later).some((loaded) => stored.region === loaded.region && overlap(stored, loaded))
            )
              return stored.region.name ?? from.name;
        }
      }
    }
    return undefined;
  }

  private rangesOf(kernel: Kernel): IndexRanges {
    if (!this.ranges.has(kernel)) this.ranges.set(kernel, new IndexRanges(outlineOf(kernel.flat.body)));
    return this.ranges.get(kernel)!;
  }

  private needsOf(access: Access, kernel: Kernel, launch: Launch): Map<string, boolean> | undefined {
    if (!launch.needs.has(access))
      launch.needs.set(
        access,
        this.rangesOf(kernel).needsOf(access.statement, access.place, (place) => argumentAt(place, kernel, launch)),
      );
    return launch.needs.get(access);
  }

  /** For each step from the start of the memory, the values that it can take. Empty if that cannot be told. */
  private extentOf({ position = [], indices, walked, statement }: Access, kernel: Kernel, launch: Launch, pointer?: Pointer): IndexSet[] {
    const given: Arguments = (place) => argumentAt(place, kernel, launch);
    return position.map((step, rank) => {
      if (rank === 0 && walked) return this.rangesOf(kernel).of(walked, statement, given);
      const index = indices?.[rank];
      let values = typeof step === "number" ? only(constantSum(step)) : ANY;
      if (step === "any" && index) values = this.rangesOf(kernel).of(index, statement, given);
      return rank > 0 || !pointer ? values : sum(values, only(startOf(pointer)));
    });
  }

  /** A pointer that came through a pipe may be from any launch of the kernel that sent it. */
  private pointersOf(source: Source, launch?: Launch): Pointer[] {
    if (source.kind === "global") return [];
    const launches = launch?.pointers.has(source) ? [launch] : (this.launches.get(source.kernel.definition) ?? []);
    return launches.flatMap(({ pointers }) => pointers.get(source) ?? []);
  }

  private areNamesakes(a: Region, b: Region): boolean {
    const [first, second] = [this.parameters.get(a), this.parameters.get(b)];
    if (!first || !second || first.entry === second.entry) return false;
    return first.parameter.name === second.parameter.name && first.parameter.type === second.parameter.type;
  }

  /** Where both are launched several times, the words of each launch go to the launch of the same rank. */
  private overlapping(producer: Kernel, consumer: Kernel): [Launch, Launch][] {
    if (!this.overlaps.has(producer)) this.overlaps.set(producer, new Map());
    let pairs = this.overlaps.get(producer)!.get(consumer);
    if (pairs) return pairs;
    const [first, second] = [producer, consumer].map((kernel) => this.launches.get(kernel.definition) ?? []);
    pairs = first.flatMap((a, rank) =>
      (first.length > 1 && second.length > 1 ? second.slice(rank, rank + 1) : second)
        .filter((b) => !this.run.schedule.areOrdered(a.command, b.command))
        .map((b): [Launch, Launch] => [a, b]),
    );
    this.overlaps.get(producer)!.set(consumer, pairs);
    return pairs;
  }
}
