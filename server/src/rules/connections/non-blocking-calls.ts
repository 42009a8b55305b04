import { NEVER_CANCELLED } from "../../base/cancellation";
import { Flattener } from "../../design/flatten/flatten";
import { outlineOf, type Outline } from "../../design/flow/outline";
import type { Design, FlatKernel, Pipe, Side } from "../../design/model";
import { locationOf } from "../../design/flow/locations";
import type { PipeCall } from "../../ir/code";

export interface NonBlockingCall {
  side: Side;
  pipe: Pipe;
  /** Of the flat body that `outline` describes. */
  call: PipeCall;
  outline: Outline;
}

/** The steps that one rule may spend on following flags and values through a design. */
export const FLOW_STEPS = 1_500_000;

/** On the host, each function that holds such a call is looked at by itself. */
export function nonBlockingCalls(design: Design, direction: "read" | "write"): NonBlockingCall[] {
  const pipes = new Map(design.pipes.map((pipe) => [pipe.definition, pipe]));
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
    return calls.map((call) => ({ side, pipe: pipes.get(call.pipe)!, call, outline }));
  });
}
