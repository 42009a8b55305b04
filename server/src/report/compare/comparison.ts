// What changed between two reports, and which changes are for the worse.
import { groupBy } from "../../base/collections";
import type { Design, Diagnostic, Kernel, Loop, Pipe, Report } from "../report";
import { busyCyclesOf, isHang, isSettled, verdictOf } from "../verdict";
import { type Key, type Pairing, pairUp, relocation, withoutFigures } from "./pairing";

/** In percent. */
export const DEFAULT_TOLERANCE = 5;
/** The depth of a pipeline moves by this much with harmless edits, which is a large share of a short kernel's time. */
const LATENCY_CYCLES = 32;

export const SEVERITY_RANK = { info: 0, warning: 1, error: 2 };

export interface KernelChange {
  before: Kernel;
  after: Kernel;
  loops: Pairing<Loop>;
  /** By more than the tolerance. `waits` means that its own work takes as long as it did. */
  change?: "slower" | "waits" | "faster";
}

export interface DesignChange {
  before: Design;
  after: Design;
  /** Whether both runs ended on no guess, so that their cycles can be compared. */
  timed: boolean;
  worse?: "hangs" | "lost-verdict" | "slower";
  kernels: Omit<Pairing<Kernel>, "pairs"> & { pairs: KernelChange[] };
  pipes: Pairing<Pipe>;
}

export interface Comparison {
  /** A finding whose level rose counts as added. Removed ones have today's paths. */
  findings: Pairing<Diagnostic>;
  designs: Omit<Pairing<Design>, "pairs"> & { pairs: DesignChange[] };
}

/** The hash of its line, without its number among those alike. */
function codeOf({ fingerprint }: Diagnostic | Loop): string | undefined {
  return fingerprint?.split(":")[0];
}

function pairFindings(earlier: Diagnostic[], later: Diagnostic[]): Pairing<Diagnostic> {
  const gist = ({ rule, message }: Diagnostic): string => `${rule} ${withoutFigures(message)}`;
  const { pairs, removed, added } = pairUp(earlier, later, [
    (finding) => codeOf(finding) && `${finding.file} ${codeOf(finding)} ${finding.message}`,
    (finding) => codeOf(finding) && `${finding.file} ${codeOf(finding)} ${gist(finding)}`,
    (finding) => `${finding.file} ${finding.rule} ${finding.message}`,
    (finding) => `${finding.file} ${gist(finding)}`,
    (finding) => codeOf(finding) && `${finding.file} ${codeOf(finding)}`,
    // The code moved to another file.
    (finding) => codeOf(finding) && `${codeOf(finding)} ${gist(finding)}`,
  ]);
  const raised = pairs.filter(({ before, after }) => SEVERITY_RANK[after.severity] > SEVERITY_RANK[before.severity]);
  const fresh = new Set([...added, ...raised.map(({ after }) => after)]);
  return { pairs: pairs.filter(({ after }) => !fresh.has(after)), removed, added: later.filter((finding) => fresh.has(finding)) };
}

/** Unnamed kernels are numbered in order, so a new one renames the later ones. Their pipes and loops tell them apart. */
function pairKernels(before: Design, after: Design): Pairing<Kernel> {
  const traits = new Map<Kernel, string>();
  for (const { kernels, pipes, loops } of [before, after]) {
    const loopsOf = groupBy(loops, ({ kernel }) => kernel);
    const ends = pipes.flatMap(({ name, writers, readers }) => [
      ...writers.map((side) => ({ side, end: `>${name}` })),
      ...readers.map((side) => ({ side, end: `<${name}` })),
    ]);
    const endsOf = groupBy(ends, ({ side }) => side);
    for (const kernel of kernels) {
      const heads = loopsOf.get(kernel.name)?.map(codeOf);
      traits.set(kernel, JSON.stringify([endsOf.get(kernel.name)?.map(({ end }) => end), heads]));
    }
  }
  const stem = ({ name }: Kernel): string => name.replace(/ #\d+$/, "");
  const keys: Key<Kernel>[] = [
    (kernel) => kernel.name + traits.get(kernel),
    (kernel) => stem(kernel) + traits.get(kernel),
    ({ name }) => name,
    (kernel) => withoutFigures(stem(kernel)),
  ];
  return pairUp(before.kernels, after.kernels, keys, true);
}

function pairLoops(earlier: Loop[], later: Loop[]): Pairing<Loop> {
  // Loops with equal heads are told apart by their II first, so that one put between them shifts nothing.
  const sameCount = earlier.length === later.length;
  return pairUp(earlier, later, [(loop) => codeOf(loop) && (sameCount ? codeOf(loop) : `${codeOf(loop)} ${loop.ii}`), codeOf], true);
}

class DesignComparer {
  private readonly timed: boolean;

  constructor(
    private readonly before: Design,
    private readonly after: Design,
    private readonly tolerance: number,
  ) {
    this.timed = verdictOf(before) === "completed" && verdictOf(after) === "completed";
  }

  compare(): DesignChange {
    const { before, after, timed } = this;
    const paired = pairKernels(before, after);
    const kernels = { ...paired, pairs: paired.pairs.map((pair) => this.kernel(pair.before, pair.after)) };
    const pipes = pairUp(before.pipes, after.pipes, [({ name }) => name, ({ id }) => id]);
    return { before, after, timed, worse: this.worse(kernels.pairs), kernels, pipes };
  }

  private worse(kernels: KernelChange[]): DesignChange["worse"] {
    const [was, is] = [verdictOf(this.before), verdictOf(this.after)];
    if (isHang(is) && !isHang(was)) return "hangs";
    if (isSettled(was) && !isSettled(is)) return "lost-verdict";
    const takesLonger = this.timed && this.exceeds(this.after.simulation!.cycles, this.before.simulation!.cycles);
    return takesLonger || kernels.some(({ change }) => change === "slower" || change === "waits") ? "slower" : undefined;
  }

  private kernel(before: Kernel, after: Kernel): KernelChange {
    const loopsOf = (design: Design, { name }: Kernel): Loop[] => design.loops.filter(({ kernel }) => kernel === name);
    const loops = pairLoops(loopsOf(this.before, before), loopsOf(this.after, after));
    const rose = loops.pairs.some((loop) => this.exceeds(loop.after.ii, loop.before.ii, 0));
    const fell = loops.pairs.some((loop) => this.exceeds(loop.before.ii, loop.after.ii, 0));
    // Without two runs to compare, the intervals are all that is known of speed.
    if (!this.timed) return { before, after, loops, change: rose ? "slower" : fell ? "faster" : undefined };
    const [was, is] = [before, after].map(({ activity }) => activity?.cycles ?? 0);
    const slack = rose ? 0 : LATENCY_CYCLES;
    if (this.exceeds(busyCyclesOf(after), busyCyclesOf(before), slack) && (rose || this.exceeds(is, was, slack)))
      return { before, after, loops, change: "slower" };
    return { before, after, loops, change: this.exceeds(is, was) ? "waits" : this.exceeds(was, is) ? "faster" : undefined };
  }

  private exceeds(value: number, reference: number, slack = LATENCY_CYCLES): boolean {
    return value > reference * (1 + this.tolerance / 100) && (this.tolerance === 0 || value - reference > slack);
  }
}

/** `tolerance` is in percent. */
export function compareReports(earlier: Report, later: Report, tolerance: number): Comparison {
  const relocate = relocation(earlier.designs, later.designs);
  const findings = pairFindings(
    earlier.diagnostics.map((finding) => ({ ...finding, file: relocate(finding.file) })),
    later.diagnostics,
  );
  const designs = pairUp(
    earlier.designs.map((design) => ({ ...design, entry: relocate(design.entry) })),
    later.designs,
    [
      ({ entry, name }) => `${entry} ${name}`,
      // A name depends on which other designs were found, but for the build target in brackets.
      ({ entry, name }) => `${entry} ${/\(.*\)/.exec(name)?.[0]}`,
      ({ kernels }) => (kernels.length > 0 ? `${kernels.map(({ name }) => name)}` : undefined),
    ],
  );
  return {
    findings,
    designs: { ...designs, pairs: designs.pairs.map(({ before, after }) => new DesignComparer(before, after, tolerance).compare()) },
  };
}
