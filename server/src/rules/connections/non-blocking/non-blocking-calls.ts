import { NEVER_CANCELLED } from "../../../base/cancellation";
import { Flattener } from "../../../design/flatten/flatten";
import { outlineOf, type Outline } from "../../../design/flow/outline";
import type { Budget } from "../../../design/flow/walker";
import type { Design, FlatKernel, Pipe, Side } from "../../../design/model";
import { locationOf } from "../../../design/flow/locations";
import { hasHandshake } from "../../../design/protocol";
import { userSpanOf } from "../../../design/sites";
import type { PipeCall, Variable } from "../../../ir/code";
import type { RuleContext } from "../../rule";

export interface NonBlockingCall {
  side: Side;
  pipe: Pipe;
  /** Of the flat body that `outline` describes. */
  call: PipeCall;
  outline: Outline;
  /** Where that body leaves what it returns. */
  result?: Variable;
}

/** The steps that one rule may spend on following flags and values through a design. */
const FLOW_STEPS = 500_000;

/** Those that can fail. On the host, each function that holds such a call is looked at by itself. */
function nonBlockingCalls(design: Design, direction: "read" | "write"): NonBlockingCall[] {
  const pipes = new Map(design.pipes.filter(hasHandshake).map((pipe) => [pipe.definition, pipe]));
  const matches = (call: PipeCall): boolean => call.direction === direction && call.flag !== undefined;
  const uses = design.pipes.flatMap((pipe) => pipe.uses).filter((use) => matches(use.call));
  const flattener = new Flattener([], NEVER_CANCELLED);
  const hostRoutines = new Set(uses.filter((use) => use.side === "host" && use.call.form === "host").map((use) => use.routine));
  const bodies: [Side, FlatKernel][] = [...hostRoutines].map((routine) => ["host", flattener.flatten(routine)]);
  for (const side of new Set(uses.map((use) => use.side))) if (side !== "host") bodies.push([side, side.flat]);
  return bodies.flatMap(([side, { body, result }]) => {
    const outline = outlineOf(body);
    // A flag that is returned is the caller's to check.
    const calls = outline.pipeCalls.filter(
      (call) => matches(call) && pipes.has(call.pipe) && (!result || locationOf(call.flag!)?.variable !== result),
    );
    return calls.map((call) => ({ side, pipe: pipes.get(call.pipe)!, call, outline, result }));
  });
}

/** Gives each call with the budget that all share. If that runs out, a note says where the checks stopped. */
export function* callsToCheck({ design, skip }: RuleContext, direction: "read" | "write"): Iterable<[NonBlockingCall, Budget]> {
  const budget: Budget = { steps: FLOW_STEPS };
  for (const call of nonBlockingCalls(design, direction)) {
    yield [call, budget];
    if (budget.steps >= 0) continue;
    const message = `The search for unchecked ${direction}s reached its work cap, so this non-blocking ${direction} and those after it were not checked.`;
    return skip(userSpanOf(call.call), message);
  }
}
