// All the loops of a design that can run in the lane, as one WebAssembly module.
import { setFlagsFromString } from "node:v8";
import type { StepOf } from "../../code/model";
import { forEachStep, someStep } from "../../code/steps";
import type { LaneCode } from "../../machine/lane-layout";
import { workOf } from "../effects";
import { LoopClock } from "../loop-clock";
import { Registers } from "../registers";
import { Scope } from "../scope";
import type { Tables } from "../tables";
import { Layout } from "./layout";
import { encodeModule, type WasmFunction } from "./wasm";
import { writeRace, writeTimeInPipe } from "./write-race";
import { SprintWriter } from "./write-sprint";

/** In a heavier round, the scheduler's share is small, and doing both arms of each branch is a loss. */
const HEAVIEST_ROUND = 120;
const PAGE = 65_536;

export function assembleLane(tables: Tables): LaneCode | undefined {
  const layout = new Layout();
  const functions: WasmFunction[] = [];
  const sprints: LaneCode["sprints"] = new Map();
  for (const [procedure, unit] of tables.units) {
    if (!procedure.kernel || procedure.kernel.definition.kind === "task") continue;
    const loops: StepOf<"loop">[] = [];
    forEachStep(procedure.body, (step) => {
      if (step.kind !== "loop" || someStep(step.body, ({ kind }) => kind === "loop")) return;
      if (workOf(step.body) <= HEAVIEST_ROUND && someStep(step.body, ({ kind }) => kind === "pipe")) loops.push(step);
    });
    if (loops.length === 0) continue;
    const scope = new Scope(tables, procedure, unit, new Registers(procedure, tables.slice), "anchored");
    const clocks = LoopClock.plan(scope, procedure.body);
    for (const step of loops) {
      const clock = clocks.get(step);
      const written = clock?.stepsEachRound ? new SprintWriter(scope, layout, step, clock).write() : undefined;
      if (!written) continue;
      sprints.set(step, written.sprint);
      functions.push(written.code);
    }
  }
  if (sprints.size < 2) return undefined;
  // The parser turns V8's optimiser off for its own module, and the flag is the whole process's.
  setFlagsFromString("--wasm-dynamic-tiering");
  const module = new WebAssembly.Module(
    encodeModule([...functions, writeRace(layout.header, [...sprints.values()]), writeTimeInPipe(layout.header)]),
  );
  const memory = new WebAssembly.Memory({ initial: Math.ceil(layout.size / PAGE) });
  const exports = new WebAssembly.Instance(module, { lane: { memory } }).exports as Pick<LaneCode, "race" | "timeInPipe">;
  return { header: layout.header, sprints, memory: memory.buffer, race: exports.race, timeInPipe: exports.timeInPipe };
}
