// Finds the kernels, pipes and fences of a program, and runs the static analyses on them.
import type { Checkpoint } from "../base/cancellation";
import { limitReached, LIMITS } from "../base/limits";
import type { Problem } from "../base/problem";
import type { Loop, PipeCall, Routine } from "../ir/code";
import type { KernelDefinition, PipeDefinition, Program } from "../ir/program";
import { CallGraph, type Sighting } from "./call-graph";
import { describeFences } from "./handover/fence-roles";
import { findHandovers } from "./handover/handovers";
import type { Hardware } from "./hardware";
import { type HardwareCache, ingredientsOf } from "./hardware-cache";
import { SharingBuilder } from "./likeness/sharing-builder";
import type { Memory } from "./memory/model";
import type { Design, FenceUse, Kernel, Pipe, Side } from "./model";
import { portIntervalsOf } from "./port-rates";
import { keepHazards } from "./probe/hazards";
import { DEFAULT_TARGET, targetKey, type Target } from "./target/target";
import type { KernelTiming, LoopTiming } from "./timing/model";

function kindOf({ definition, uses }: Pipe): Pipe["kind"] {
  if (definition.pipeClass === "io-read") return "io-in";
  if (definition.pipeClass === "io-write") return "io-out";
  const hostUse = uses.find((use) => use.side === "host");
  if (!hostUse) return "kernel";
  return hostUse.call.direction === "write" ? "host-to-kernel" : "kernel-to-host";
}

/** The kernels, and what each side connects to. */
class Wiring {
  readonly kernels = new Map<KernelDefinition, Kernel>();
  readonly pipes = new Map<PipeDefinition, Pipe>();
  readonly fences: FenceUse[] = [];
  readonly memories: Memory[] = [];
  readonly timings = new Map<Loop, LoopTiming>();
  readonly kernelTimings = new Map<Kernel, KernelTiming>();
  hasGap = false;
  private readonly callsInKernels = new Set<PipeCall>();
  private overLimit = false;

  constructor(
    private readonly graph: CallGraph,
    private readonly hardwareOf: (definition: KernelDefinition, sightings: Sighting[]) => Hardware,
    private readonly problems: Problem[],
    private readonly checkpoint: Checkpoint,
  ) {}

  addHost(roots: Routine[]): void {
    const sightings = this.graph.landmarks(roots);
    for (const { statement } of sightings) if (statement.kind === "launch") this.addKernel(statement.kernel);
    // The host may take the address of a kernel's helper without ever calling it.
    const belongsToKernel = ({ statement, indirect }: Sighting): boolean =>
      indirect && statement.kind === "pipe" && statement.form !== "host" && this.callsInKernels.has(statement);
    this.connect(
      "host",
      sightings.filter((sighting) => !belongsToKernel(sighting)),
    );
  }

  /** In a fragment, the kernel that holds a task may be in another file. */
  addLooseTasks(roots: Routine[]): void {
    for (const { statement } of this.graph.landmarks(roots)) if (statement.kind === "taskCreate") this.addKernel(statement.kernel);
  }

  private addKernel(definition: KernelDefinition, parent?: Kernel): void {
    if (this.kernels.has(definition) || this.overLimit) return;
    if (this.kernels.size >= LIMITS.kernels) {
      this.overLimit = true;
      const message = `${limitReached("kernels")}: ${definition.name} and the kernels after it were skipped.`;
      this.problems.push({ kind: "limit", message, span: definition.span, hidesDesign: true });
      return;
    }
    this.checkpoint();
    const sightings = this.graph.landmarks([definition.entry]);
    const { flat, memories, timings, kernelTiming, hazards } = this.hardwareOf(definition, sightings);
    if (hazards) keepHazards(flat, hazards);
    for (const memory of memories) this.memories.push(memory);
    for (const [loop, timing] of timings) this.timings.set(loop, timing);
    const kernel: Kernel = { name: definition.name, definition, parent, flat };
    this.kernels.set(definition, kernel);
    this.kernelTimings.set(kernel, kernelTiming);
    this.connect(kernel, sightings);
    for (const { statement } of sightings) if (statement.kind === "taskCreate") this.addKernel(statement.kernel, kernel);
  }

  private connect(side: Side, sightings: Sighting[]): void {
    sightings.forEach(({ statement, routine, via }, order) => {
      if (statement.kind === "gap") this.hasGap = true;
      if (statement.kind === "fence" && side !== "host") {
        this.fences.push({ kernel: side, fence: statement, via, publishes: [], acquires: [], pairsWith: [] });
      }
      if (statement.kind !== "pipe") return;
      if (side !== "host") this.callsInKernels.add(statement);
      const pipe = this.pipeOf(statement.pipe);
      pipe.uses.push({ pipe, side, call: statement, via, routine, order });
      const end = statement.direction === "read" ? pipe.readers : pipe.writers;
      if (end[end.length - 1] !== side) end.push(side);
    });
  }

  private pipeOf(definition: PipeDefinition): Pipe {
    let pipe = this.pipes.get(definition);
    if (!pipe)
      this.pipes.set(definition, (pipe = { name: definition.name, definition, kind: "kernel", uses: [], writers: [], readers: [] }));
    return pipe;
  }
}

export function buildDesign(program: Program, checkpoint: Checkpoint, cache?: HardwareCache, target: Target = DEFAULT_TARGET): Design {
  const { main, startup, roots } = program;
  const problems = [...program.problems];
  const started = main ? [startup, main] : [startup];
  const graph = new CallGraph([...started, ...roots], checkpoint);
  const uncalled = roots.filter((root) => !started.includes(root) && !graph.isCalled(root));
  const actsAsHost = graph.reaching((statement) => statement.kind === "launch" || (statement.kind === "pipe" && statement.form === "host"));
  const uncalledHosts = uncalled.filter((root) => actsAsHost.has(root));

  const builder = new SharingBuilder(graph.kernels, target, program.comments, problems, checkpoint);
  let hasPipes: boolean | undefined;
  const hardwareOf = (definition: KernelDefinition, sightings: Sighting[]): Hardware => {
    const runsBarriers = definition.kind === "nd-range" && (hasPipes ??= graph.reaching(({ kind }) => kind === "pipe").size > 0);
    if (!cache) return builder.build(definition, runsBarriers);
    const ingredients = [targetKey(target), runsBarriers, ...ingredientsOf(definition, graph, sightings)];
    const hardware = cache.recall(definition, ingredients, program.comments) ?? builder.build(definition, runsBarriers);
    // Kernels share a work cap, so what is cut short depends on the others.
    if (problems.length === program.problems.length) cache.keep(definition, ingredients, hardware);
    return hardware;
  };
  const wiring = new Wiring(graph, hardwareOf, problems, checkpoint);
  wiring.addHost([...started, ...uncalledHosts]);
  if (!main) wiring.addLooseTasks(uncalled);
  cache?.keepOnly(wiring.kernels);
  const kernels = [...wiring.kernels.values()];
  const pipes = [...wiring.pipes.values()];
  for (const pipe of pipes) pipe.kind = kindOf(pipe);

  const { memories, timings, kernelTimings, fences } = wiring;
  const hostEntries = main ? [main] : uncalledHosts;
  const handovers = findHandovers({ program, hostEntries, kernels, pipes, problems }, checkpoint);
  describeFences(fences, handovers);
  const portIntervals = portIntervalsOf(pipes, program.comments, target.clockMHz, problems);
  const complete = main !== undefined && !wiring.hasGap && !problems.some((problem) => problem.hidesDesign);
  return {
    program,
    target,
    hostEntries,
    complete,
    kernels,
    pipes,
    fences,
    handovers,
    memories,
    timings,
    kernelTimings,
    portIntervals,
    problems,
  };
}
