// Follows dependences forwards: which steps of a slice would change with the outcome of others.
import { append } from "../../base/collections";
import type { Step, StepOf } from "../steps/model";
import { forEachStep } from "../steps/walk";
import { Dependence, isStep, type Node } from "./dependence";
import type { Slice } from "./slice";

class Influence {
  private readonly dependants = new Map<Node, Node[]>();

  constructor(slice: Slice) {
    const nodes = new Set<Node>();
    const breaks: StepOf<"break">[] = [];
    const calls: StepOf<"pipe">[] = [];
    for (const { body } of slice.procedures) {
      forEachStep(body, (step) => {
        nodes.add(step);
        if (step.kind === "break") breaks.push(step);
        if (step.kind === "pipe") calls.push(step);
      });
    }
    const dependence = new Dependence(slice.flows, slice.checks, breaks);
    for (const node of nodes) {
      dependence.forEach(node, (source) => {
        nodes.add(source);
        append(this.dependants, source, node);
      });
    }
    // Which word a read gets depends on how many the other reads took.
    for (const call of calls) for (const field of call.channel.storage?.slots ?? call.channel.fields) append(this.dependants, call, field);
  }

  /** With the nodes themselves. */
  stepsAfter(nodes: Iterable<Node>): Set<Step> {
    const reached = new Set(nodes);
    for (const node of reached) for (const next of this.dependants.get(node) ?? []) reached.add(next);
    return new Set([...reached].filter(isStep));
  }
}

const influences = new WeakMap<Slice, Influence>();

export function influenceIn(slice: Slice): Influence {
  let influence = influences.get(slice);
  if (!influence) influences.set(slice, (influence = new Influence(slice)));
  return influence;
}
