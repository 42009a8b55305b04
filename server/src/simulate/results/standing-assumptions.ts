// What every run of a slice assumes.
import { isPort } from "../../design/ports";
import type { Node } from "../../execute/slice/dependence";
import type { Slice } from "../../execute/slice/slice";
import type { Step } from "../../execute/steps/model";
import type { Assumption } from "../run";

/** `steps` are the steps and slots that it decides; without them it may decide anything. */
export interface Premise {
  assumption: Assumption;
  steps?: Node[];
}

export function standingAssumptions({ design, lowering, assumed, flows }: Slice): Premise[] {
  const premises: Premise[] = lowering.settings.notes.map((assumption) => ({ assumption }));
  const { channels, entries } = lowering.code;
  const guess = (span: Assumption["span"], message: string, steps?: Step[]): number =>
    premises.push({ assumption: { span, message, blocksVerdicts: true }, steps });
  const calls = flows.actions.filter((step) => step.kind === "pipe");
  if (!design.program.main && entries.length > 0) {
    const names = entries.map(({ routine }) => routine.name);
    const manner = names.length > 1 ? "are taken to run side by side" : "is taken to be called";
    guess(entries[0].origin.span, `There is no main. ${names.join(", ")} ${manner}, once.`);
  }
  for (const channel of channels) {
    const { pipe, end } = channel;
    const { span, capacityKnown } = pipe.definition;
    const own = (): Step[] => calls.filter((step) => step.channel === channel);
    const [missing, supply] = end === "source" ? ["writer", "a word"] : ["reader", "room"];
    if (end !== "inside" && !isPort(pipe, design))
      guess(span, `${pipe.name} has no ${missing} here. It is taken to always have ${supply}.`, own());
    if (!capacityKnown) guess(span, `The capacity of ${pipe.name} is unknown. It is taken to be one word.`, own());
  }
  for (const parent of new Set(design.kernels.flatMap((kernel) => kernel.parent ?? []))) {
    if (design.kernelTimings.get(parent)?.launchInterval === undefined) continue;
    const message = `${parent.name} is pipelined and starts tasks. Its launches are taken not to overlap: each waits for its tasks to end.`;
    premises.push({ assumption: { span: parent.definition.span, message, blocksVerdicts: false } });
  }
  for (const { origin } of assumed) {
    const message = "This check of the kernels' results is taken to pass: to compute them would take too long.";
    premises.push({ assumption: { span: origin.span, message, blocksVerdicts: false } });
  }
  return premises;
}
