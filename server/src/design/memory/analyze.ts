import { groupByPlace, inLibrary } from "../../base/span";
import { bitsOf } from "../../ir/layout";
import { modulo } from "../datapath/linear";
import type { Datapath, Storage } from "../datapath/model";
import { dimensionsOf, isLargeBitset, memberAttributes, shapeOf } from "../datapath/shape";
import { statedStorage } from "../datapath/survey";
import { arbitrationOf, bankBitsOf } from "./arbitration";
import { constraintsOf, type Constraints } from "./constraints";
import { delayAccesses } from "./latency";
import { bestLayout, type Layout, replicatesAt } from "./layout";
import type { Geometry, Memory } from "./model";
import { statedPrivateCopies } from "./private-copies";
import { systemsOf, type Member, type MemorySystem } from "./system";

const PLACEMENTS_SHOWN = 8;

/** The user's arrays and attributed variables; not the library's, and not the copies that calls make. */
function isListed(storage: Storage): boolean {
  const { variable } = storage;
  if (inLibrary(storage.span) || variable.storage === "temporary") return false;
  if (variable.storage === "parameter") return variable.attributes.length > 0 && storage.attributes.length > 0;
  if (storage.attributes.length > 0) return true;
  return (
    !storage.internal && (variable.deviceGlobal === true || isLargeBitset(storage.type) || dimensionsOf(storage.type).lengths.length > 0)
  );
}

/** The first elements; or, where many in a row share a bank, the first of each such run. */
function placementOf({ storage, start, scale }: Member, layout: Layout): Geometry["placement"] {
  const { lengths, element } = dimensionsOf(storage.type);
  const count = lengths.length === 0 ? 0 : lengths.reduce((product, length) => product * length);
  const stride = shapeOf(element).stride * scale;
  const run = layout.width * 2 ** layout.lowBit;
  const step = layout.banks > 1 && run / stride > PLACEMENTS_SHOWN / 2 ? run / stride : 1;
  const placement: Geometry["placement"] = [];
  for (let index = 0; index < count && placement.length < PLACEMENTS_SHOWN; index += step) {
    let rest = index;
    let subscripts = "";
    for (const length of lengths.toReversed()) {
      subscripts = `[${rest % length}]${subscripts}`;
      rest = Math.floor(rest / length);
    }
    placement.push({ element: subscripts, bank: modulo(Math.floor((start + index * stride) / run), layout.banks) });
  }
  return placement;
}

function geometryOf(member: Member, system: MemorySystem, constraints: Constraints, layout: Layout, stallFree: boolean): Geometry {
  return {
    banks: { value: layout.banks, stated: constraints.banks !== undefined },
    bankWidth: { value: layout.width, stated: constraints.width !== undefined },
    depth: layout.depth,
    bankBits: { value: bankBitsOf(layout), stated: constraints.lowBit !== undefined },
    replicates: layout.replicates,
    privateCopies: { value: system.privateCopies, stated: statedPrivateCopies(member.storage) !== undefined },
    doublePumped: { value: layout.doublePumped, stated: constraints.doublePumped !== undefined },
    ports: layout.ports,
    ...layout.busiest,
    stallFree,
    blockType: { value: layout.blockType, stated: constraints.blockType !== undefined },
    blocks: layout.blocks,
    mergedWith: system.members.filter((other) => other !== member).map((other) => other.storage.name),
    placement: placementOf(member, layout),
  };
}

function replicatedFor({ demands }: MemorySystem, constraints: Constraints, layout: Layout): Memory["replicatedFor"] {
  if (layout.replicates === 1) return undefined;
  return demands.flatMap(({ region: { loop }, budget }, demand) => {
    const needs: number[] = [];
    do needs.push(replicatesAt(layout, constraints, demand, Math.max(budget, needs.length + 1)));
    while (needs.at(-1)! > 1);
    return loop && needs[0] > 1 ? [{ loop, needs }] : [];
  });
}

export function analyzeMemories(kernel: string, datapath: Datapath): Memory[] {
  const memories = new Map<Storage, Memory>();
  for (const storage of datapath.storages.filter(isListed)) {
    memories.set(storage, {
      name: storage.name,
      kernel,
      span: storage.span,
      bits: bitsOf(storage.type),
      storage: { value: storage.inRam ? "memory" : "register", stated: statedStorage(storage) !== undefined },
      arbitration: [],
      attributes: storage.attributes,
      overridden: storage.attributes.length > 0 ? memberAttributes(storage.type) : [],
    });
  }
  for (const system of systemsOf([...memories.keys()].filter((storage) => storage.inRam))) {
    const constraints = constraintsOf(system.attributes, datapath.operations.target.device);
    const layout = bestLayout(system, constraints);
    const arbitration = arbitrationOf(system, constraints, layout);
    delayAccesses(
      system,
      layout,
      layout.shortages.some(({ leastCycles, demand }) => leastCycles > demand.budget),
    );
    for (const member of system.members) {
      const geometry = geometryOf(member, system, constraints, layout, arbitration.length === 0);
      Object.assign(memories.get(member.storage) ?? {}, {
        geometry,
        arbitration,
        replicatedFor: replicatedFor(system, constraints, layout),
      });
    }
  }
  return withoutRepeats(memories.values());
}

/** A function that is inlined many times has as many copies of its arrays. Those that are alike are listed once. */
function withoutRepeats(memories: Iterable<Memory>): Memory[] {
  const alike = groupByPlace(
    memories,
    ({ span }) => span,
    ({ name, bits, geometry }) => `${name} ${bits} ${JSON.stringify(geometry)}`,
  );
  return alike.map((copies) => {
    const [first] = copies;
    first.arbitration = copies.flatMap(({ arbitration }) => arbitration);
    first.replicatedFor &&= copies.flatMap(({ replicatedFor }) => replicatedFor ?? []);
    return first;
  });
}
