// A design with the figures of the vendor's report, wherever they still apply.
import { groupBy } from "../../base/collections";
import { listed } from "../../base/english";
import { startOf } from "../../base/offsets";
import type { Problem } from "../../base/problem";
import { inLibrary } from "../../base/span";
import type { ReportedMemory } from "../../base/vendor-report";
import { wordBitsOf } from "../../ir/layout";
import type { Geometry, Memory } from "../memory/model";
import type { Design, Kernel, Pipe, Side } from "../model";
import { isNameOf } from "./kernels";
import { indexLoops, matchLoops, reportedTiming, reportedUnits } from "./loops";
import type { ReportedSources } from "./sources";
import { editsIn } from "./staleness";

const LINES_NAMED = 4;

function reportedGeometry({ geometry }: Memory, row: ReportedMemory): Geometry {
  const figure = <Value>(value: Value, estimate?: { stated: boolean }): { value: Value; stated: boolean } => ({
    value,
    stated: estimate?.stated ?? false,
  });
  const same = geometry?.banks.value === row.banks && geometry.bankWidth.value === row.bankWidth ? geometry : undefined;
  return {
    ...{ reads: 0, writes: 0, stallFree: true, mergedWith: [] },
    ...geometry,
    banks: figure(row.banks, geometry?.banks),
    bankWidth: figure(row.bankWidth, geometry?.bankWidth),
    depth: row.depth,
    bankBits: same?.bankBits ?? figure([]),
    replicates: row.replicates,
    privateCopies: figure(row.privateCopies, geometry?.privateCopies),
    doublePumped: figure(row.doublePumped, geometry?.doublePumped),
    ports: row.doublePumped ? 4 : 2,
    blockType: figure(row.blocks?.type ?? geometry?.blockType.value ?? "M20K", geometry?.blockType),
    blocks: row.blocks?.count ?? geometry?.blocks ?? 0,
    placement: same?.placement ?? [],
  };
}

function reportedMemory(memory: Memory, kernel: Kernel, sources: ReportedSources): Memory {
  const named = sources.report.memories.filter(
    ({ name }) => name === memory.name || name.startsWith(`${memory.name} `) || name.startsWith(`${memory.name}.`),
  );
  const row =
    named.find((each) => isNameOf(kernel, each.kernel)) ?? (named.length === 1 && /lambda/.test(named[0].kernel) ? named[0] : undefined);
  if (!row || sources.isEdited(memory.span)) return memory;
  return { ...memory, storage: { ...memory.storage, value: "memory" }, geometry: reportedGeometry(memory, row), reported: true };
}

/** The report cuts a pipe's name short, so pipes are paired by their ends and width, and then in the order of their depths. */
function builtDepthsOf(pipes: Pipe[], sources: ReportedSources): Map<Pipe, number> {
  const depths = new Map<Pipe, number>();
  const bytesOf = (pipe: Pipe): number => Math.ceil(wordBitsOf(pipe.definition.payload) / 8);
  const nameOf = ([side]: Side[]): string => (side && side !== "host" ? side.name : "");
  const rowsByWidth = groupBy(sources.report.pipes, ({ bits }) => Math.ceil(bits / 8));
  const inner = pipes.filter((pipe) => nameOf(pipe.writers) && nameOf(pipe.readers));
  for (const alike of groupBy(inner, (pipe) => `${nameOf(pipe.writers)} ${nameOf(pipe.readers)} ${bytesOf(pipe)}`).values()) {
    const [writer, reader] = [alike[0].writers[0], alike[0].readers[0]] as Kernel[];
    const rows = rowsByWidth.get(bytesOf(alike[0]))?.filter((row) => isNameOf(writer, row.writer) && isNameOf(reader, row.reader)) ?? [];
    if (rows.length !== alike.length || alike.some(({ definition }) => sources.isEdited(definition.declarationSpan))) continue;
    rows.sort((a, b) => a.depth - b.depth);
    alike.sort((a, b) => a.definition.capacity - b.definition.capacity);
    alike.forEach((pipe, at) => rows[at].depth >= pipe.definition.capacity && depths.set(pipe, rows[at].depth));
  }
  return depths;
}

function staleNote(kernel: Kernel, lines: number[], hasMemories: boolean): Problem[] {
  const shown = [...new Set(lines)].sort((a, b) => a - b).map(String);
  const named = shown.length > LINES_NAMED ? [...shown.slice(0, LINES_NAMED), `${shown.length - LINES_NAMED} more`] : shown;
  const stale = [
    ...(hasMemories ? ["its memories"] : []),
    ...(shown.length > 0 ? [`its ${shown.length > 1 ? "loops at lines" : "loop at line"} ${listed(named)}`] : []),
  ];
  const message = `${kernel.name} has changed since the vendor's report was made, so PipeLens estimates ${listed(stale)}. Build the report again to renew it.`;
  return stale.length > 0 ? [{ kind: "project", message, span: kernel.definition.span, hidesDesign: false }] : [];
}

export function withVendorReport(design: Design, sources: ReportedSources): Design {
  const { report } = sources;
  const index = indexLoops(sources);
  const timings = new Map(design.timings);
  const kernelTimings = new Map(design.kernelTimings);
  const problems = [...design.problems];
  const unchanged = new Map<string, Kernel>();
  for (const kernel of design.kernels) {
    const edits = editsIn(kernel, sources);
    const loops = [...kernel.flat.loops.keys()].filter((loop) => (timings.get(loop)?.unroll ?? Infinity) !== Infinity);
    const named = report.accesses.filter((access) => isNameOf(kernel, access.kernel));
    const accesses = named.length > 0 ? named : report.accesses;
    for (const [loop, row] of matchLoops(kernel, loops, index, sources)) {
      if (edits.loops.has(loop)) continue;
      const estimate = timings.get(loop)!;
      timings.set(
        loop,
        reportedTiming(estimate, row, reportedUnits(estimate.loadStoreUnits, accesses, sources), kernel.definition.kind === "nd-range"),
      );
    }
    if (edits.any) {
      const lines = [...edits.loops].filter(({ head }) => !inLibrary(head)).map(({ head }) => sources.lineOf(head.file, startOf(head)));
      problems.push(
        ...staleNote(
          kernel,
          lines,
          design.memories.some((memory) => memory.kernel === kernel.name && memory.geometry),
        ),
      );
      continue;
    }
    unchanged.set(kernel.name, kernel);
    const own = kernelTimings.get(kernel)!;
    kernelTimings.set(kernel, { ...own, loadStoreUnits: reportedUnits(own.loadStoreUnits, accesses, sources) });
  }
  const memories = design.memories.map((memory) =>
    unchanged.has(memory.kernel) ? reportedMemory(memory, unchanged.get(memory.kernel)!, sources) : memory,
  );
  const vendorReport = { folder: report.folder, compiler: report.compiler, builtDepths: builtDepthsOf(design.pipes, sources) };
  return { ...design, timings, kernelTimings, memories, problems, vendorReport };
}
