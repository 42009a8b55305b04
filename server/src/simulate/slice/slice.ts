// Cuts a design down to what decides its pipe traffic, its launches and its timing.
import type { Checkpoint } from "../../base/cancellation";
import type { Design } from "../../design/model";
import { ProgramLowering } from "../code/lower-program";
import { TIMING, TRAFFIC, type Procedure, type Relevance, type Slot, type Step, type StepOf, type Value } from "../code/model";
import { calleesOf, forEachStep, hasLists, isTraffic, linkSteps, listsIn } from "../code/steps";
import { Checks, type Check } from "./checks";
import { Flows } from "./flows";
import { Pointers } from "./pointers";
import { RelevanceMarker } from "./relevance";
import { findSizes } from "./sizes";
import { slowDownSpins } from "./spins";

export interface Slice {
  design: Design;
  lowering: ProgramLowering;
  /** Those that are left, with only the steps that matter. */
  procedures: Procedure[];
  flows: Flows;
  checks: ReadonlyMap<Step, Check>;
  /** Comparisons of results that steer the run, and are taken to succeed. */
  assumedChecks: Step[];
  sizes: ReadonlyMap<Value | Slot, Relevance>;
  /** They can be suspended: they call a pipe or the runtime, or are kernels. */
  resumable: ReadonlySet<Procedure>;
  hasTraffic(steps: readonly Step[]): boolean;
  writtenBy(step: Step): Slot[];
}

function findChecks(steps: Step[], recognizer: Checks, found: Map<Step, Check>): void {
  steps.forEach((step, index) => {
    const check = step.kind === "if" ? recognizer.classify(step, () => steps.slice(index + 1)) : undefined;
    if (check) found.set(step, check);
    if (hasLists(step)) for (const list of listsIn(step)) findChecks(list, recognizer, found);
  });
}

/** Drops the steps that do not matter, and the blocks that nothing jumps out of. */
function prune(steps: Step[], checks: ReadonlyMap<Step, Check>, kept: Step[] = [], targets = new Set<Step>()): Step[] {
  const inner = (list: Step[]): Step[] => prune(list, checks, [], targets);
  for (const step of steps) {
    const check = step.kind === "if" ? checks.get(step) : undefined;
    if (step.kind === "if" && check && !step.relevance) {
      prune(check.failing === "then" ? step.else : step.then, checks, kept, targets);
    } else if (step.kind === "block") {
      step.body = inner(step.body);
      const last = step.body.at(-1);
      if (last?.kind === "break" && last.block === step) step.body.pop();
      if (targets.has(step)) kept.push(step);
      else for (const part of step.body) kept.push(part);
    } else if (step.relevance) {
      if (step.kind === "break") targets.add(step.block);
      if (step.kind === "if") [step.then, step.else] = [inner(step.then), inner(step.else)];
      if (step.kind === "loop") [step.test, step.body] = [inner(step.test), inner(step.body)];
      kept.push(step);
    }
  }
  return kept;
}

export function sliceDesign(design: Design, checkpoint: Checkpoint): Slice {
  const lowering = new ProgramLowering(design, checkpoint);
  const { code } = lowering;
  const pointers = new Pointers(lowering, checkpoint);
  slowDownSpins(code);
  const flows = new Flows(code, pointers, checkpoint);
  const recognizer = new Checks(design.program.main, flows.reaching(isTraffic));
  const checks = new Map<Step, Check>();
  const trafficSeeds: (Step | Procedure)[] = [code.start, ...code.entries];
  const timingSeeds: Step[] = [];
  const breaks: StepOf<"break">[] = [];
  for (const step of flows.actions) {
    if (isTraffic(step) || step.kind === "runtime" || step.kind === "exit" || step.kind === "gap") trafficSeeds.push(step);
    if (step.kind === "loop" && step.owner.kernel && design.timings.get(step.source)?.unroll !== Infinity) timingSeeds.push(step);
    if (step.kind === "break") breaks.push(step);
  }
  const exiting = flows.reaching((step) => step.kind === "exit");
  for (const procedure of code.procedures) {
    checkpoint();
    // A kernel's only checks are those that end the program.
    if (!procedure.kernel || exiting.has(procedure)) findChecks(procedure.body, recognizer, checks);
  }

  const marker = new RelevanceMarker(flows, checks, breaks, checkpoint);
  marker.mark(trafficSeeds, TRAFFIC);
  marker.mark(timingSeeds, TIMING);
  marker.settleResults();
  const assumedChecks = marker.settleChecks();

  const loops: StepOf<"loop">[] = [];
  const reached = new Set([code.start, ...code.entries]);
  for (const procedure of reached) {
    procedure.body = prune(procedure.body, checks);
    linkSteps(procedure.body);
    forEachStep(procedure.body, (step) => {
      if (step.kind === "loop") loops.push(step);
      for (const callee of step.kind === "taskCreate" ? [step.procedure] : step.kind === "task" ? [] : calleesOf(step)) reached.add(callee);
    });
  }
  const resumable = flows.reaching((step) => isTraffic(step) || step.kind === "runtime");
  for (const procedure of code.procedures) if (procedure.kernel) resumable.add(procedure);
  return {
    design,
    lowering,
    procedures: [...reached],
    flows,
    checks,
    assumedChecks,
    sizes: findSizes(loops, flows),
    resumable,
    hasTraffic: (steps) => recognizer.hasTraffic(steps),
    writtenBy: (step) => flows.writtenBy(step).filter((slot) => slot.relevance),
  };
}
