import { maxBy } from "../../base/collections";
import { withCommas } from "../../base/english";
import { inLibrary } from "../../base/span";
import { findAttribute } from "../../design/datapath/attributes";
import { outlineOf } from "../../design/flow/outline";
import type { Geometry, Memory } from "../../design/memory/model";
import type { Design, FlatKernel } from "../../design/model";
import type { Limit } from "../../design/timing/model";
import { forEachAccess } from "../../ir/accesses";
import type { Loop, Statement, Variable } from "../../ir/code";
import { forEachStatement, rootOf } from "../../ir/walk";
import { removal, rewriting } from "../attributes/edits";
import { kernelExample } from "../attributes/examples";
import { oncePerPlace } from "../attributes/sites";
import { defineRule, type Finding, type RuleContext } from "../rule";

const M20K_BITS = 20_480;

function countAccesses(statements: Statement[], variable: Variable): { loads: number; stores: number } {
  const count = { loads: 0, stores: 0 };
  forEachStatement(statements, (statement) =>
    forEachAccess(statement, (place, how) => {
      const root = rootOf(place);
      // Through a pointer, or as a whole, it may be used any number of times.
      if (root.kind === "variable" && root.variable === variable)
        count[how === "store" ? "stores" : "loads"] += how === "address" || place.type.kind === "array" ? Infinity : 1;
    }),
  );
  return count;
}

/** A copy for each inner loop that the array lives through and a spare; more where those loops are short beside their latency. */
function usefulCopies({ timings }: Design, flat: FlatKernel, variable: Variable): number | undefined {
  const outline = outlineOf(flat.body);
  const scope = outline.positionOf(outline.declarations.get(variable)!).loop;
  if (!scope) return 1;
  const inner = [...flat.loops.keys()].filter((loop) => outline.positionOf(loop).loop === scope);
  const uses = (loop: Loop): boolean => Object.values(countAccesses([loop], variable)).some(Boolean);
  const lived = inner.slice(inner.findIndex(uses), inner.findLastIndex(uses) + 1);
  const trips = lived.map(({ condition }) =>
    condition.kind === "compare" && condition.right.kind === "constant" ? Number(condition.right.value) : 0,
  );
  if (lived.length === 0 || trips.some((count) => count <= 0)) return undefined;
  const cycles = lived.map((loop, at) => trips[at] / Math.min(timings.get(loop)?.unroll ?? 1, trips[at]));
  const life = lived.reduce((sum, loop, at) => sum + cycles[at] + (timings.get(loop)?.latency ?? 0), 0);
  return Math.max(lived.length + 1, Math.ceil(life / Math.max(...cycles)));
}

function* checkStated(context: RuleContext, memory: Memory, geometry: Geometry): Generator<Finding> {
  const { design } = context;
  const flat = design.kernels.find(({ name }) => name === memory.kernel)?.flat;
  const variable = flat?.locals.find(({ span }) => span === memory.span);
  if (!flat || !variable || !outlineOf(flat.body).declarations.has(variable)) return;
  const cost = `${withCommas(geometry.blocks)} ${geometry.blockType.value} blocks`;
  const [copies, banks] = ["private_copies", "numbanks"].map((name) => findAttribute(memory.attributes, name));
  const useful = copies && geometry.privateCopies.value > 1 ? usefulCopies(design, flat, variable) : undefined;
  // The estimate of what is useful is rough, so only a clear excess counts.
  if (copies && useful !== undefined && geometry.privateCopies.value > (useful === 1 ? 1 : 2 * useful)) {
    const reason = useful === 1 ? "it is declared in no loop, so one is enough" : `${useful} copies already let its loop run at full rate`;
    yield {
      at: copies.span,
      message: `${memory.name} has ${geometry.privateCopies.value} private copies in ${cost}, but ${reason}.`,
      fixes: useful === 1 ? removal(context, copies) : rewriting(context, copies, `private_copies(${useful})`),
    };
  }
  const isUnrolled = [...flat.loops.keys()].some((loop) => (design.timings.get(loop)?.unroll ?? 1) > 1);
  const unbanked = Math.ceil((memory.bits * geometry.privateCopies.value) / M20K_BITS);
  const isWasted = geometry.banks.value > 1 && geometry.blockType.value === "M20K" && geometry.blocks >= 2 * unbanked + 1;
  if (!banks || isUnrolled || !isWasted || geometry.mergedWith.length > 0) return;
  const { loads, stores } = countAccesses(flat.body, variable);
  if (loads <= 1 && stores <= 1) {
    yield {
      at: banks.span,
      message: `${memory.name} has ${geometry.banks.value} banks in ${cost}, but one bank of about ${unbanked} would serve its one load and one store.`,
      fixes: removal(context, banks),
    };
  }
}

/** The cycles over which a loop could spread its reads at no cost: half of an II that memory has no part in, as that is an estimate. */
function spareCycles({ timings }: Design, loop: Loop): number {
  const limits = timings.get(loop)?.limits ?? [];
  const isApart = ({ cause, carrier, path }: Limit): boolean =>
    cause === "pipe-calls" || (carrier?.kind === "register" && !path?.some(({ operation }) => operation.includes("load")));
  return Math.max(1, ...limits.filter(isApart).map(({ ii, cause }) => (cause === "pipe-calls" ? ii : Math.floor(ii / 2))));
}

function* checkReplicates(context: RuleContext, memory: Memory, { replicates, blocks, blockType }: Geometry): Generator<Finding> {
  const { design } = context;
  const cap = findAttribute(memory.attributes, "max_replicates");
  // A stated II is allowed for already, and an interleaved loop has no idle cycles.
  const isSlow = (loop: Loop): boolean =>
    !findAttribute(loop.attributes, "initiation_interval") && !design.timings.get(loop)?.interleavedIi;
  const users = (memory.replicatedFor ?? []).map(({ loop, needs }) => ({
    loop,
    need: needs[isSlow(loop) ? spareCycles(design, loop) - 1 : 0] ?? 1,
  }));
  if (users.length === 0 || memory.reported || (!cap && blockType.value !== "M20K")) return;
  const { loop, need } = maxBy(users, (user) => user.need);
  if (need >= replicates) return;
  const { ii } = design.timings.get(loop)!;
  yield {
    at: cap?.span ?? memory.span,
    message:
      `${memory.name} has ${replicates} replicates in ${withCommas(blocks)} ${blockType.value} blocks, but its loop runs at II ${ii}, so ${need} would serve its reads. ` +
      `Use max_replicates(${need}), with initiation_interval(${ii}) on the loop.`,
    related: inLibrary(loop.head) ? [] : [{ at: loop.head, message: `This loop has II ${ii} for another reason` }],
  };
}

function example(copies: number): string {
  return kernelExample(`for (int round = 0; round < 100; round++) {
  [[intel::private_copies(${copies})]] int block[256];
  for (int i = 0; i < 256; i++) block[i] = i * round;
  for (int i = 0; i < 256; i++) data[i] = block[255 - i];
}`);
}

export const memoryOversized = defineRule({
  id: "memory-oversized",
  severity: "info",
  stage: "static",
  summary: "A memory has copies, replicates or banks that make it no faster.",
  why:
    "The compiler builds what an attribute asks for, and each copy and bank takes RAM blocks of its own. Copies help only while the " +
    "loops that use the array can work on different ones, and banks and replicates only where several accesses must fall in one cycle.",
  bad: example(64),
  good: example(3),
  check: (context) =>
    oncePerPlace(
      context.design.memories.flatMap((memory) => {
        const { geometry } = memory;
        if (!geometry) return [];
        const isStated = geometry.privateCopies.stated || geometry.banks.stated;
        return [...(isStated ? checkStated(context, memory, geometry) : []), ...checkReplicates(context, memory, geometry)];
      }),
    ),
});
