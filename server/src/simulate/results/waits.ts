// Who waits for whom when a run hangs.
import type { Side } from "../../design/model";
import type { RuntimeOperation } from "../../ir/code";
import type { StepOf } from "../code/model";
import { sideOf, type Command } from "../machine/commands";
import type { Machine } from "../machine/machine";
import { BLOCKED, ENDING } from "../machine/process";
import type { Wait } from "../run";

type RuntimeWait = Exclude<Wait, { kind: "pipe" }>;

const KINDS: Partial<Record<RuntimeOperation, RuntimeWait["kind"]>> = {
  waitQueue: "queue",
  waitBuffer: "buffer-destructor",
  hold: "host-accessor",
};

const sidesOf = (commands: Iterable<Command>): Side[] => [...new Set([...commands].map(sideOf))];

function pipeWait({ channel, call, origin, owner }: StepOf<"pipe">, polling: boolean): Wait {
  return { kind: "pipe", side: owner.kernel ?? "host", ...origin, pipe: channel.pipe, direction: call.direction, polling };
}

/** A copy or a barrier is no side of its own: to wait for it is to wait for what holds it back. */
function behind(commands: Iterable<Command>): Set<Command> {
  const found = new Set(commands);
  for (const command of found) {
    if (command.work?.unit.kernel || command.needs.size === 0) continue;
    for (const need of command.needs.keys()) found.add(need);
  }
  return new Set([...found].filter((command) => command.work?.unit.kernel || command.needs.size === 0));
}

function launchWaits({ runtime }: Machine): Wait[] {
  const waits: RuntimeWait[] = [];
  const seen = new Map<Side, Set<string>>();
  for (const command of runtime.commands.live.values()) {
    const side = sideOf(command);
    if (command.state !== "submitted" || !command.work || side === "host") continue;
    const kinds = seen.get(side) ?? new Set<string>();
    seen.set(side, kinds);
    for (const kind of command.needs.size > 0 ? new Set(command.needs.values()) : (["earlier-launch"] as const)) {
      if (kinds.has(kind)) continue;
      kinds.add(kind);
      const needs = [...command.needs].filter(([, reason]) => reason === kind).map(([need]) => need);
      waits.push({ kind, side, ...command.work.origin, on: kind === "earlier-launch" ? [side] : sidesOf(behind(needs)) });
    }
  }
  return waits;
}

/** `polls` are the non-blocking calls that keep failing. */
export function findWaits(machine: Machine, polls: StepOf<"pipe">[]): Wait[] {
  const { runtime, stops } = machine;
  const waits = polls.map((step) => pipeWait(step, true));
  for (const process of runtime.running.keys()) {
    if (process.fresh || process.state === ENDING) continue;
    const { step } = stops[process.stop];
    const awaited = runtime.awaited.get(process);
    if (step.kind === "pipe" && process.state === BLOCKED) waits.push(pipeWait(step, false));
    if (!awaited || (step.kind !== "runtime" && step.kind !== "task")) continue;
    const kind = step.kind === "task" ? "task" : (KINDS[step.operation] ?? "event");
    waits.push({ kind, side: process.side, ...step.origin, on: sidesOf(behind(awaited())) });
  }
  return [...waits, ...launchWaits(machine)];
}

/** The sides that the host waits for, directly or not. */
export function awaitedSides(waits: Wait[]): Set<Side> {
  const bySide = new Map<Side, Wait[]>();
  for (const wait of waits) bySide.set(wait.side, [...(bySide.get(wait.side) ?? []), wait]);
  const sides = new Set<Side>(["host"]);
  for (const side of sides) {
    for (const wait of bySide.get(side) ?? []) {
      for (const other of wait.kind !== "pipe" ? wait.on : wait.direction === "read" ? wait.pipe.writers : wait.pipe.readers)
        sides.add(other);
    }
  }
  return sides;
}
