import { inLibrary } from "../../../base/span";
import type { Arbitration, Cure, Geometry } from "../../../design/memory/model";
import { defineRule, type Finding, type Fix, type RuleContext } from "../../rule";
import { removal, rewriting } from "../edits";
import { kernelExample } from "../examples";
import { oncePerPlace, spelled } from "../sites";

const ACCESSES_SHOWN = 8;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function adviceFor({ cure, replaces }: Cure): string {
  if (replaces) return cure ? `Use ${cure} in place of ${spelled(replaces)}.` : `Remove ${replaces.name}.`;
  if (cure) return `${cure} would cure it, at a cost in logic.`;
  return "No one attribute cures that: use fewer accesses in an iteration, or give each a bank of its own with a constant index.";
}

function fixesFor(context: RuleContext, { cure, replaces }: Cure): Fix[] {
  if (!replaces) return [];
  return cure ? rewriting(context, replaces, cure) : removal(context, replaces);
}

function describe(name: string, { banks, replicates, ports }: Geometry, arbitration: Arbitration): string {
  const { reads, writes, cycles } = arbitration;
  const demand = [reads > 0 && counted(reads, "read"), writes > 0 && counted(writes, "write")].filter(Boolean).join(" and ");
  const where = banks.value > 1 ? `can meet in one bank of ${name}` : `go to ${name}`;
  const effect = cycles > 1 ? `An iteration takes at least ${cycles} cycles.` : "The loop stalls whenever they do.";
  return `In one iteration, ${demand} ${where}, which has ${counted(replicates, "replicate")} with ${ports} ports. ${effect} ${adviceFor(arbitration)}`;
}

function* check(context: RuleContext): Generator<Finding> {
  for (const { name, span, geometry, arbitration } of context.design.memories) {
    const [worst] = arbitration.toSorted((a, b) => b.cycles - a.cycles);
    if (!worst || !geometry) continue;
    const related = [
      { at: worst.loop.head, message: "This loop stalls" },
      ...worst.accesses.slice(0, ACCESSES_SHOWN).map((at) => ({ at, message: "This access shares a port" })),
    ];
    yield {
      at: span,
      message: describe(name, geometry, worst),
      related: related.filter(({ at }) => !inLibrary(at)),
      fixes: fixesFor(context, worst),
    };
  }
}

function lookups(replicates: number): string {
  return kernelExample(`[[intel::singlepump, intel::max_replicates(${replicates})]] int table[256];
for (int i = 0; i < 250; i++) {
  table[i] = data[i];
  data[i] = table[data[i + 1] & 255] + table[data[i + 2] & 255];
}`);
}

export const memoryArbitration = defineRule({
  id: "memory-arbitration",
  severity: "info",
  stage: "static",
  summary: "A loop's accesses to a memory outnumber its ports.",
  why:
    "Each replicate of a bank has two ports, or four if it is double-pumped. A write takes a port on every replicate, and a read on one. " +
    "Accesses that are left without a port take turns, which stalls the loop and the pipes that it uses.",
  bad: lookups(1),
  good: lookups(2),
  check: (context) => oncePerPlace(check(context)),
});
