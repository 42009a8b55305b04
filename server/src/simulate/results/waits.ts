// Who waits for whom when a run hangs.
import type { Side } from "../../design/model";
import type { RuntimeOperation } from "../../ir/code";
import type { Step, StepOf } from "../../execute/steps/model";
import { sideOf, type Command } from "../../timing/commands";
import type { Machine } from "../../timing/machine";
import { BLOCKED, ENDING } from "../../timing/records";
import type { Wait } from "../run";

export interface StepWait {
  wait: Wait;
  step: Step;
}

type RuntimeWait = Exclude<Wait, { kind: "pipe" }>;

const KINDS: Partial<Record<RuntimeOperation, RuntimeWait["kind"]>> = {
  waitQueue: "queue",
  waitBuffer: "buffer-destructor",
  hold: "host-accessor",
};

const sidesOf = (commands: Iterable<Command>): Side[] => [...new Set([...commands].map(sideOf))];

function pipeWait(step: StepOf<"pipe">, polling: boolean): StepWait {
  const { channel, call, origin, owner } = step;
  return { step, wait: { kind: "pipe", side: owner.kernel ?? "host", ...origin, pipe: channel.pipe, direction: call.direction, polling } };
}

/** A copy or a barrier is no side of its own: to wait for it is to wait for what holds it back. */
function behind(commands: Iterable<Command>): Set<Command> {
  const found = new Set(commands);
  for (const command of found) {
    if (sideOf(command) !== "host" || command.needs.size === 0) continue;
    for (const need of command.needs.keys()) found.add(need);
  }
  return new Set([...found].filter((command) => sideOf(command) !== "host" || command.needs.size === 0));
}

function launchWaits({ runtime }: Machine): StepWait[] {
  const waits: StepWait[] = [];
  const seen = new Map<Side, Set<string>>();
  for (const command of runtime.commands.live.values()) {
    const side = sideOf(command);
    const step = command.work?.step;
    if (command.state !== "submitted" || !step || side === "host") continue;
    const kinds = seen.get(side) ?? new Set<string>();
    seen.set(side, kinds);
    for (const kind of command.needs.size > 0 ? new Set(command.needs.values()) : (["earlier-launch"] as const)) {
      if (kinds.has(kind)) continue;
      kinds.add(kind);
      const needs = [...command.needs].filter(([, reason]) => reason === kind).map(([need]) => need);
      waits.push({ step, wait: { kind, side, ...step.origin, on: kind === "earlier-launch" ? [side] : sidesOf(behind(needs)) } });
    }
  }
  return waits;
}

/** `polls` are the non-blocking calls that keep failing. */
export function findWaits(machine: Machine, polls: StepOf<"pipe">[]): StepWait[] {
  const { runtime, stops } = machine;
  const waits = polls.map((step) => pipeWait(step, true));
  for (const process of runtime.running.keys()) {
    if (process.fresh || process.state === ENDING) continue;
    const { step } = stops[process.stop];
    const awaited = runtime.awaited.get(process);
    if (step.kind === "pipe" && process.state === BLOCKED) waits.push(pipeWait(step, false));
    if (!awaited || (step.kind !== "runtime" && step.kind !== "task")) continue;
    const kind = step.kind === "task" ? "task" : (KINDS[step.operation] ?? "event");
    waits.push({ step, wait: { kind, side: process.side, ...step.origin, on: sidesOf(behind(awaited())) } });
  }
  return [...waits, ...launchWaits(machine)];
}
