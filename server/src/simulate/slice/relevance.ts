// Marks the steps and slots that decide traffic or timing, backwards from the pipe calls, the runtime calls and the kernels' loops.
import type { Checkpoint } from "../../base/cancellation";
import { groupBy } from "../../base/collections";
import { IRRELEVANT, TIMING, TRAFFIC, type Procedure, type Relevance, type Slot, type Step, type StepOf, type Value } from "../code/model";
import { controlsOf, listsIn } from "../code/steps";
import { literal, someValue } from "../code/values";
import { isOptional, type Check } from "./checks";
import { holds, type Flow, type Flows } from "./flows";

type Branch = StepOf<"if">;
type Store = StepOf<"store">;
type Write = StepOf<"pipe">;
type Node = Slot | Step | Procedure;
type Visit = (node: Node) => void;

/** How many steps and slots an error check may bring into the slice. */
const CHEAP_CHECK = 400;
const SEARCH_LIMIT = 20_000;
/** How many a kernel's result in memory may bring in, if it depends on input. */
const LONG_COMPUTATION = 4_000;
/** The same for a word that it writes to a pipe, in its own steps. With more, even a full run ends after a few thousand rounds. */
const LONG_WORD = 8_000;

const isStep = (node: Node): node is Step => "kind" in node;
const isProcedure = (node: Node): node is Procedure => "routine" in node;
const isSlot = (node: Node): node is Slot => "inArray" in node;
const isInput = (value: Value): boolean => value.op === "input";

function lastPosition(step: Step): number {
  const last = listsIn(step)
    .findLast((list) => list.length > 0)
    ?.at(-1);
  return last ? lastPosition(last) : step.position;
}

/** A kernel's store to memory that others can read, or a huge kernel's write to a pipe. */
function isResult(step: Step, slot: Slot): step is Store | Write {
  if (!step.owner.kernel) return false;
  if (step.kind === "pipe") return step.channel.fields.includes(slot) && lastPosition(step.owner.body.at(-1)!) > LONG_WORD;
  return step.kind === "store" && slot.storage?.space !== "local";
}

function valueOf(result: Store | Write, slot: Slot): Value {
  return result.kind === "store" ? result.value : result.arguments[result.channel.fields.indexOf(slot)];
}

function makeUnknown(result: Store | Write, slot: Slot): void {
  const unknown = literal(NaN, valueOf(result, slot).type);
  if (result.kind === "store") result.value = unknown;
  else result.arguments[result.channel.fields.indexOf(slot)] = unknown;
}

/** A slot that is forgotten gets any value. */
function gives({ step, value }: Flow, test: (part: Value) => boolean): boolean {
  return step.kind === "forget" || (value !== undefined && someValue(value, test));
}

function isInArm(step: Step, branch: Branch, arm: "then" | "else"): boolean {
  return (branch.else.length > 0 && step.position >= branch.else[0].position) === (arm === "else");
}

export class RelevanceMarker {
  private readonly procedures = new Map<Procedure, Relevance>();
  private readonly queue: Node[] = [];
  /** For each block and relevance, the breaks that have nothing of that relevance to jump over yet, last first. */
  private readonly idleBreaks = new Map<Step, Step[][]>();
  private readonly wantedChecks = new Set<Branch>();
  /** The slots that matter, with the results whose values are not marked yet. */
  private readonly wantedResults = new Map<Slot, (Store | Write)[]>();
  private readonly followed = new Map<Slot, boolean>();

  constructor(
    private readonly flows: Flows,
    private readonly checks: ReadonlyMap<Step, Check>,
    breaks: StepOf<"break">[],
    private readonly checkpoint: Checkpoint,
  ) {
    for (const jump of breaks.toReversed()) {
      let lists = this.idleBreaks.get(jump.block);
      if (!lists) this.idleBreaks.set(jump.block, (lists = [[], [], []]));
      lists[TIMING].push(jump);
      lists[TRAFFIC].push(jump);
    }
  }

  mark(seeds: readonly Node[], relevance: Relevance): void {
    const visit: Visit = (node) => {
      if (this.relevanceOf(node) >= relevance) return;
      if (isProcedure(node)) this.procedures.set(node, relevance);
      else node.relevance = relevance;
      this.queue.push(node);
    };
    seeds.forEach(visit);
    for (let count = 0, node; (node = this.queue.pop()); count++) {
      if (count % 1024 === 0) this.checkpoint();
      this.dependencies(node, visit, true);
      if (isStep(node)) this.jumpsOver(node, relevance, visit);
    }
  }

  /**
   * A result that a long datapath computes from input would be made of guesses, and can cost far more than the rest of the run.
   * Unless that datapath is needed anyway, the kernel gives an unknown instead.
   */
  settleResults(): void {
    for (const [slot, results] of this.wantedResults) {
      this.wantedResults.delete(slot);
      for (const [owner, own] of groupBy(results, (result) => result.owner)) {
        const values = own.map((result) => valueOf(result, slot));
        const isLong = own[0].kind === "store" ? this.isLongResult(values) : this.isLongWord(values, slot, owner);
        if (isLong) for (const result of own) makeUnknown(result, slot);
        else this.mark(this.sourcesOf(values, true), slot.relevance);
      }
    }
  }

  /**
   * A check is evaluated only if that is cheap: to follow every result into the test bench would cost more than the design itself.
   * Gives the comparisons of results that steer the run and are taken to succeed.
   */
  settleChecks(): Branch[] {
    const assumed: Branch[] = [];
    for (const branch of this.wantedChecks) {
      const fromKernel = (node: Node): boolean => isStep(node) && (node.owner.kernel !== undefined || node.kind === "pipe");
      const isNew = (node: Node): boolean => this.relevanceOf(node) === IRRELEVANT;
      const isCostly = (node: Node): boolean => {
        if (isStep(node)) return node.kind === "loop" || fromKernel(node);
        return !isProcedure(node) && this.flows.into(node).some((flow) => fromKernel(flow.step));
      };
      if (this.checks.get(branch)?.kind === "fatal") {
        if (this.search(branch, isNew, isCostly, CHEAP_CHECK) === "absent") this.mark([branch], TIMING);
      } else if (this.search(branch, isNew, (node) => !isStep(node) && isCostly(node), SEARCH_LIMIT) === "found") {
        assumed.push(branch);
      } else {
        this.mark([branch], TRAFFIC);
      }
      this.settleResults();
    }
    return assumed;
  }

  private relevanceOf(node: Node): Relevance {
    return isProcedure(node) ? (this.procedures.get(node) ?? IRRELEVANT) : node.relevance;
  }

  private sourcesOf(values: Value[], marking: boolean): Node[] {
    const sources: Node[] = [];
    for (const value of values) this.operands(value, (node) => sources.push(node), marking);
    return sources;
  }

  private isLongResult(values: Value[]): boolean {
    return this.bringsMoreThan(LONG_COMPUTATION, values, () => true, isInput);
  }

  /** The data may have come through kernels that are needed anyway, where its loads have become unknowns by now. */
  private isLongWord(values: Value[], field: Slot, writer: Procedure): boolean {
    const isUnknown = (value: Value): boolean => isInput(value) || (value.op === "constant" && Number.isNaN(value.value));
    return (
      this.bringsMoreThan(LONG_WORD, values, (node) => isStep(node) && node.owner === writer) &&
      this.search(field, isSlot, (node) => this.getsValue(node, isUnknown), Infinity) === "found"
    );
  }

  /**
   * Whether the values would bring more nodes that count into the slice, and a value that is sought, if one is.
   * A slot may have thousands of flows. Their steps count at once, but each is lowered only when its turn comes.
   */
  private bringsMoreThan(most: number, values: Value[], counts: (node: Node) => boolean, sought?: (part: Value) => boolean): boolean {
    this.checkpoint();
    const seen = new Set<Node>();
    // Depth first, since the input lies at the far end of a datapath.
    const pending: (Step | Procedure | Flow)[] = [];
    let length = 0;
    let isFound = !sought;
    const visit: Visit = (node) => {
      if (this.relevanceOf(node) !== IRRELEVANT || seen.has(node)) return;
      seen.add(node);
      if (counts(node)) length++;
      if (!isSlot(node)) return void pending.push(node);
      for (const flow of this.flows.into(node)) {
        visit(flow.step);
        pending.push(flow);
      }
    };
    this.sourcesOf(values, false).forEach(visit);
    for (let next; !(isFound && length > most) && (next = pending.pop());) {
      if (!("step" in next)) {
        this.dependencies(next, visit, false);
        continue;
      }
      isFound ||= gives(next, sought!);
      if (next.value) this.operands(next.value, visit, false);
      if (next.source) visit(next.source);
    }
    return isFound && length > most;
  }

  private getsValue(node: Node, test: (part: Value) => boolean): boolean {
    return isSlot(node) && this.flows.into(node).some((flow) => gives(flow, test));
  }

  /** Looks for a node among those that `start` depends on. */
  private search(
    start: Node,
    enters: (node: Node) => boolean,
    test: (node: Node) => boolean,
    limit: number,
  ): "found" | "absent" | "too far" {
    const seen = new Set([start]);
    for (const node of seen) {
      if (test(node)) return "found";
      if (seen.size > limit) return "too far";
      this.dependencies(node, (next) => enters(next) && seen.add(next), false);
    }
    return "absent";
  }

  private dependencies(node: Node, visit: Visit, marking: boolean): void {
    if (isProcedure(node)) return this.flows.callsOf(node).forEach(visit);
    if (!isStep(node)) {
      let results: (Store | Write)[] | undefined;
      for (const { step, value, source } of this.flows.into(node)) {
        visit(step);
        if (marking && isResult(step, node)) (results ??= []).push(step);
        else if (value) this.operands(value, visit, marking);
        if (source) visit(source);
      }
      if (results) this.wantedResults.set(node, results);
      return;
    }
    for (const value of controlsOf(node)) this.operands(value, visit, marking);
    if (node.kind === "taskCreate" || node.kind === "launch") visit(node.procedure);
    // What follows a check that passes does not depend on it, and what follows one that fails does not bring it in.
    let outer = node.parent;
    for (; outer?.kind === "if" && isOptional(this.checks.get(outer)); outer = outer.parent) {
      if (!this.inFailingArm(node, outer)) continue;
      if (marking) this.wantedChecks.add(outer);
      return;
    }
    visit(outer ?? node.owner);
  }

  private inFailingArm(step: Step, branch: Branch): boolean {
    const check = this.checks.get(branch);
    return isOptional(check) && isInArm(step, branch, check.failing);
  }

  private operands(value: Value, visit: Visit, marking: boolean): void {
    if (value.op === "register") return visit(value.register);
    if (value.op === "load") {
      const slots = this.flows.pointers.slotsAt(value.operands[0]);
      const readable = slots.filter((slot) => holds(slot, value.type) && (!marking || this.isFollowed(slot)));
      if (readable.length === 0) return void (marking && Object.assign(value, literal(NaN, value.type)));
      slots.forEach(visit);
    }
    for (const operand of value.operands) this.operands(operand, visit, marking);
  }

  /** Arrays of floating-point data are the bulk of most designs' work. They count as unknown unless they are simple to compute. */
  private isFollowed(slot: Slot): boolean {
    if (slot.type.kind !== "float" || !slot.inArray) return true;
    let followed = this.followed.get(slot);
    if (followed === undefined) {
      followed =
        this.search(
          slot,
          (node) => isSlot(node) && node.type.kind === "float",
          (node) => this.getsValue(node, isInput),
          CHEAP_CHECK,
        ) === "absent";
      this.followed.set(slot, followed);
    }
    return followed;
  }

  /** A break matters if it can skip a step that does: one further on in its block, or a later round of a loop. */
  private jumpsOver(step: Step, relevance: Relevance, visit: Visit): void {
    let reach = step.position;
    for (let outer: Step | undefined = step; outer; outer = outer.parent) {
      if (outer.kind === "loop") reach = lastPosition(outer) + 1;
      if (outer !== step && outer.kind === "if" && this.inFailingArm(step, outer)) return;
      const idle = outer.kind === "block" ? this.idleBreaks.get(outer)?.[relevance] : undefined;
      while (idle?.length && idle[idle.length - 1].position < reach) visit(idle.pop() as Step);
    }
  }
}
