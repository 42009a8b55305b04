// Cuts a design down to what decides its pipe traffic, its launches and its timing.
import type { Checkpoint } from "../../base/cancellation";
import type { Design } from "../../design/model";
import { ProgramLowering } from "../steps/lower-program";
import { TIMING, TRAFFIC, type Procedure, type Relevance, type Slot, type Step, type StepOf, type StepValue } from "../steps/model";
import { calleesOf, forEachStep, hasLists, isTraffic, linkSteps, listsIn } from "../steps/walk";
import { Checks, type Check } from "./checks";
import type { Node } from "./dependence";
import { Flows } from "./flows";
import { Pointers } from "./pointers";
import { RelevanceMarker, type SettledChecks } from "./relevance";
import { findSizes } from "./sizes";
import { slowDownSpins } from "./spins";

export interface SliceOptions {
  /** For a program that reads back what it wrote. */
  keepsFileWrites: boolean;
  /** Whether an error check may bring the kernels' results into the slice. */
  mayCheckResults: boolean;
  /** Keeps all of every word, whether or not it decides anything. */
  keepsWords: boolean;
}

export interface Slice extends SettledChecks {
  design: Design;
  lowering: ProgramLowering;
  /** Those that are left, with only the steps that matter. */
  procedures: Procedure[];
  flows: Flows;
  checks: ReadonlyMap<Step, Check>;
  sizes: ReadonlyMap<StepValue | Slot, Relevance>;
  /** They can be suspended: they call a pipe or the runtime, or are kernels. */
  resumable: ReadonlySet<Procedure>;
  /** With a non-blocking call anywhere, timing can change what the program does. */
  polls: boolean;
  hasTraffic(steps: readonly Step[]): boolean;
}

/** In `if (fine) return; throw ...;` the rest of the list is moved into the branch, as the arm that fails. */
function findChecks(steps: Step[], recognizer: Checks, found: Map<Step, Check>): void {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    const check = step.kind === "if" ? recognizer.classify(step, () => steps.slice(index + 1)) : undefined;
    if (check && step.kind === "if") {
      found.set(step, check);
      if (check.failing === "else" && step.else.length === 0) step.else = steps.splice(index + 1);
    }
    if (hasLists(step)) for (const list of listsIn(step)) findChecks(list, recognizer, found);
  }
}

/** Drops the steps that do not matter, and the blocks that nothing jumps out of. */
function prune(steps: Step[], checks: ReadonlyMap<Step, Check>, kept: Step[] = [], targets = new Set<Step>()): Step[] {
  const inner = (list: Step[]): Step[] => prune(list, checks, [], targets);
  for (const step of steps) {
    const check = step.kind === "if" ? checks.get(step) : undefined;
    if (step.kind === "if" && check?.kind === "fatal" && !step.relevance) {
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

/** Whether a pipe call or a launch can come after a step, in the same thread. */
function trafficTest(flows: Flows, withTraffic: ReadonlySet<Procedure>): (step: Step) => boolean {
  const lastTraffic = new Map<Procedure, number>();
  for (const step of flows.actions) {
    if (isTraffic(step) || (step.kind === "call" && step.callees.some((callee) => withTraffic.has(callee))))
      lastTraffic.set(step.owner, step.position);
  }
  const precedes = (step: Step, seen: Set<Procedure>): boolean => {
    let from = step.position + 1;
    for (let outer = step.parent; outer; outer = outer.parent) if (outer.kind === "loop") from = outer.position;
    if (step.owner.kernel || (lastTraffic.get(step.owner) ?? -1) >= from) return true;
    return !seen.has(step.owner) && flows.callsOf(step.owner).some((call) => precedes(call, seen.add(step.owner)));
  };
  return (step) => precedes(step, new Set());
}

export function sliceDesign(design: Design, options: SliceOptions, checkpoint: Checkpoint): Slice {
  const lowering = new ProgramLowering(design, options.keepsFileWrites, checkpoint);
  const { code } = lowering;
  const pointers = new Pointers(lowering, checkpoint);
  slowDownSpins(code);
  const flows = new Flows(code, pointers, checkpoint);
  const withTraffic = flows.reaching(isTraffic);
  const recognizer = new Checks(design.program.main, withTraffic);
  const checks = new Map<Step, Check>();
  const trafficSeeds: Node[] = [code.start, ...code.entries];
  const timingSeeds: Node[] = options.keepsWords ? code.channels.flatMap(({ fields, storage }) => storage?.slots ?? fields) : [];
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
    if (procedure.kernel && !exiting.has(procedure)) continue;
    findChecks(procedure.body, recognizer, checks);
    linkSteps(procedure.body);
  }

  const precedesTraffic = trafficTest(flows, withTraffic);
  flows.keepFileChanges(precedesTraffic);
  const marker = new RelevanceMarker(flows, checks, breaks, checkpoint);
  marker.mark(trafficSeeds, TRAFFIC);
  marker.mark(timingSeeds, TIMING);
  // The user is told of each input file, and of each that is refused, even if only the words depend on it.
  marker.markIfCheap(flows.actions.filter((step) => step.kind === "outside" && step.operation === "open" && precedesTraffic(step)));
  const settled = marker.settleChecks(precedesTraffic, options.mayCheckResults);

  const loops: StepOf<"loop">[] = [];
  const reached = new Set([code.start, ...code.entries]);
  for (const procedure of reached) {
    checkpoint();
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
    ...settled,
    design,
    lowering,
    procedures: [...reached],
    flows,
    checks,
    sizes: findSizes(loops, flows),
    resumable,
    polls: code.channels.some(({ pipe, handshake }) => !handshake || pipe.uses.some(({ call }) => call.flag)),
    hasTraffic: (steps) => recognizer.hasTraffic(steps),
  };
}
