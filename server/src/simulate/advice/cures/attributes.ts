// The cures that one attribute or pragma brings. They change the hardware, and never what it computes.
import type { TextEdit } from "../../../base/source-text";
import { contains } from "../../../base/span";
import { setLoopAttribute, setUnroll, setVariableAttribute } from "../../../design/attribute-edits";
import { findAttribute, integersOf, requestedUnroll, statedInteger } from "../../../design/datapath/attributes";
import type { Memory } from "../../../design/memory/model";
import { sizeOf } from "../size";
import type { Change, Cure, CureContext, SlowLoop } from "./model";

/** The width of the bus to global memory: a wider access is split. */
const WIDEST_ACCESS = 512;
const MOST_UNROLLED = 16;
/** In statements. A larger body would cost much of the device. */
const LARGEST_UNROLLED_BODY = 1000;
const MOST_BANKS = 64;

function changeOf(text: string, edit: TextEdit | undefined, advice: string): Change[] {
  return edit ? [{ what: `\`[[intel::${text}]]\``, advice, edits: [edit] }] : [];
}

function memoriesOf({ kernel }: SlowLoop, { design }: CureContext): Memory[] {
  return design.memories.filter((memory) => memory.kernel === kernel.name && memory.geometry);
}

export function privateCopiesCure(slow: SlowLoop, context: CureContext): Cure[] {
  const { kernel, loop, timing, inner } = slow;
  if (inner.length < 2 || timing.concurrency > inner.length) return [];
  const own = memoriesOf(slow, context).filter(
    ({ span, geometry }) => contains(loop.span, span) && geometry!.privateCopies.value <= timing.concurrency,
  );
  if (own.length === 0) return [];
  const changes = Array.from({ length: inner.length + 1 - timing.concurrency }, (_, index) => timing.concurrency + 1 + index).flatMap(
    (copies): Change[] => {
      const text = `private_copies(${copies})`;
      const edits = own.map(({ span, attributes }) =>
        setVariableAttribute(span, text, findAttribute(attributes, "private_copies"), context.sources),
      );
      const names = own.map(({ name }) => name).join(" and ");
      const advice = `Its inner loops can then work on ${copies} outer iterations at once. Each copy of ${names} costs memory.`;
      return edits.every((edit) => edit !== undefined) ? [{ what: `\`[[intel::${text}]]\` on ${names}`, advice, edits }] : [];
    },
  );
  return [{ kind: "private-copies", kernel, at: own[0].span, changes }];
}

export function speculationCure({ kernel, loop, timing, entries, iterations }: SlowLoop, { sources }: CureContext): Cure[] {
  const stated = statedInteger(loop.attributes, "speculated_iterations", 0);
  const change = (count: number, advice: string): Change[] => {
    const text = `speculated_iterations(${count})`;
    return changeOf(text, setLoopAttribute(loop, text, findAttribute(loop.attributes, "speculated_iterations"), sources), advice);
  };
  const exit = timing.limits.find(({ cause }) => cause === "exit-condition");
  if (exit) {
    const enough = exit.ii * Math.max(1, stated ?? 0);
    const counts = Array.from({ length: Math.max(1, stated ?? 0) }, (_, index) => enough - index).filter(
      (_, index, all) => index === 0 || index === all.length >> 1,
    );
    const advice = "More iterations then start while the exit test of an earlier one is under way.";
    return [{ kind: "speculation", kernel, at: loop.head, changes: counts.reverse().flatMap((count) => change(count, advice)) }];
  }
  if (!stated || entries * timing.entryCycles * 20 < iterations * timing.expectedII) return [];
  const advice = "The loop is short, and each exit throws its speculated iterations away.";
  return [
    {
      kind: "speculation",
      kernel,
      at: loop.head,
      changes: [...new Set([stated >> 1, Math.min(1, stated - 1)])].flatMap((count) => change(count, advice)),
    },
  ];
}

export function interleavingCure({ kernel, loop, timing }: SlowLoop, { sources }: CureContext): Cure[] {
  if (statedInteger(loop.attributes, "max_interleaving", 1) === undefined || timing.cause !== "dependence") return [];
  const edit = setLoopAttribute(loop, "max_interleaving(0)", findAttribute(loop.attributes, "max_interleaving"), sources);
  const advice = "Other iterations of the outer loop can then fill this loop's idle cycles, for a little more area.";
  return [{ kind: "interleaving", kernel, at: loop.head, changes: changeOf("max_interleaving(0)", edit, advice) }];
}

export function coalesceCure({ kernel, loop, inner }: SlowLoop, { design, run, sources }: CureContext): Cure[] {
  const child = inner.length === 1 ? design.timings.get(inner[0])! : undefined;
  if (!child || child.entryCycles === 0 || findAttribute(loop.attributes, "loop_coalesce")) return [];
  const [outer, within] = [loop, inner[0]].map((each) => run.loops.find((activity) => activity.loop === each)?.iterations ?? 0);
  if (outer * child.entryCycles * 20 < (within / child.unroll) * child.expectedII) return [];
  const advice = "The two loops then run as one, so no cycles are lost each time that the short inner loop starts.";
  return [
    {
      kind: "coalesce",
      kernel,
      at: loop.head,
      changes: changeOf("loop_coalesce(2)", setLoopAttribute(loop, "loop_coalesce(2)", undefined, sources), advice),
    },
  ];
}

export function bankingCure(slow: SlowLoop, context: CureContext): Cure[] {
  const { kernel, loop, timing } = slow;
  const name = timing.limits.find(({ cause }) => cause === "memory-ports")?.memory;
  const memory = memoriesOf(slow, context).find((each) => each.name === name);
  if (!memory) return [];
  const { span, attributes, geometry, arbitration } = memory;
  const { cure, replaces } = arbitration.find((each) => each.loop === loop) ?? {};
  const advice = `Fewer accesses to ${memory.name} then share a port.`;
  const change = (text: string, old = findAttribute(attributes, text.split("(")[0])): Change[] =>
    changeOf(text, setVariableAttribute(span, text, old, context.sources), advice).map((each) => ({
      ...each,
      what: `${each.what} on ${memory.name}`,
    }));
  const banks = Math.min(MOST_BANKS, geometry!.banks.value * 2 ** Math.ceil(Math.log2(timing.ii)));
  const changes = cure ? change(cure, replaces) : change(`numbanks(${banks})`);
  return [{ kind: "banking", kernel, at: span, changes }];
}

export function unrollCure({ kernel, loop, timing, inner, iterations, entries }: SlowLoop, { sources }: CureContext): Cure[] {
  // Copies of a pipe call would take turns, and so would the steps of a dependence.
  if (inner.length > 0 || timing.ii > 1 || kernel.flat.loops.get(loop) || loop.step.length === 0) return [];
  // A loop that is tuned to a distance or an II would have to be tuned again.
  if (findAttribute(loop.attributes, "initiation_interval") || integersOf(findAttribute(loop.attributes, "ivdep")).length > 0) return [];
  const now = requestedUnroll(loop.attributes);
  const widest = timing.loadStoreUnits.reduce((most, { bits, pattern }) => (pattern === "invariant" ? most : Math.max(most, bits)), 1);
  const most = Math.min(
    MOST_UNROLLED,
    LARGEST_UNROLLED_BODY / sizeOf(loop.body),
    iterations / Math.max(1, entries),
    (now * WIDEST_ACCESS) / widest,
  );
  const changes: Change[] = [];
  for (let factor = 2; factor <= most; factor *= 2) {
    const edit = factor > now && setUnroll(loop, factor, sources);
    const advice = `Each iteration then does ${factor} rounds, with that many copies of the body's hardware.`;
    if (edit) changes.push({ what: `\`#pragma unroll ${factor}\``, advice, edits: [edit] });
  }
  return [{ kind: "unroll", kernel, at: loop.head, changes }];
}
