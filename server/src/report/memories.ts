import { inLibrary } from "../base/span";
import type * as model from "../design/memory/model";
import { maxBy } from "../base/collections";
import type { Locator } from "./places";
import type { Memory } from "./report";

function cureText({ cure, replaces }: model.Cure): string | undefined {
  const change = !replaces ? cure : cure ? `${cure} in place of ${replaces.name}` : `Removing ${replaces.name}`;
  return change && `${change} would give every access a port.`;
}

function describeMemory(memory: model.Memory, locator: Locator): Memory {
  const { name, kernel, bits, storage, geometry } = memory;
  const common = { name, kernel, place: locator.place(memory.span), bits, storage: storage.value };
  if (!geometry) return { ...common, stated: storage.stated ? ["storage"] : [] };

  const { banks, bankWidth, bankBits, privateCopies, doublePumped, blockType, ...plain } = geometry;
  const figures = { storage, banks, bankWidth, bankBits, privateCopies, doublePumped, blockType };
  const worst = memory.arbitration.length > 0 ? maxBy(memory.arbitration, ({ cycles }) => cycles) : undefined;
  return {
    ...common,
    banks: banks.value,
    bankWidth: bankWidth.value,
    bankBits: bankBits.value,
    privateCopies: privateCopies.value,
    doublePumped: doublePumped.value,
    blockType: blockType.value,
    ...plain,
    reported: memory.reported,
    arbitration: worst && { cycles: worst.cycles, cure: cureText(worst) },
    stated: Object.entries(figures).flatMap(([field, figure]) => (figure.stated ? [field] : [])),
  };
}

export function describeMemories(memories: readonly model.Memory[], locator: Locator): Memory[] {
  return memories.filter((memory) => !inLibrary(memory.span)).map((memory) => describeMemory(memory, locator));
}
