// One procedure as a WebAssembly function.
import type { Code } from "../../base/wasm/code";
import { block, drop, i32, returning, unreachable, when } from "../../base/wasm/instructions";
import { NeedsTracking } from "../execution";
import type { Assembly } from "./assembly";
import { Passing } from "./passing";
import { cellAt, Scope } from "./scope";
import type { Timekeeper, Writers } from "./timekeeper";
import { RESUME_POINT, type Unit } from "./units";
import { Watches } from "./watches";
import { workOf } from "./work";
import { MemoryWriter } from "./write-memory";
import { spendAndRefuel, StepWriter } from "./write-steps";
import { ValueWriter } from "./write-values";

const CALL_WORK = 2;

function giveUp({ assembly, procedure, tracks }: Scope): Code {
  return assembly.serve(() => {
    if (tracks) throw new Error(`An unknown value in ${procedure.routine.name} has no mark.`);
    throw new NeedsTracking(procedure.kernel ? "all" : "host");
  });
}

export function writeProcedure(assembly: Assembly, unit: Unit, newTimekeeper: (writers: Writers) => Timekeeper): void {
  const scope = new Scope(assembly, unit);
  const { writer, procedure, point, reason } = scope;
  const values = new ValueWriter(scope, assembly.watching && scope.resumable ? new Watches(scope) : undefined);
  const passing = new Passing(scope, values);
  const writers = { scope, values, passing, memory: new MemoryWriter(scope, values) };
  const timekeeper = newTimekeeper(writers);

  const arrive = scope.code(() => {
    writer.emit(spendAndRefuel(scope, Math.ceil(CALL_WORK + workOf(procedure.body))));
    passing.receive(procedure.parameters);
  });
  const body = new StepWriter(writers, timekeeper).list(procedure.body).code(true);
  const depart = scope.code(() => passing.sendResults());
  const { prologue, epilogue, handover } = timekeeper.edges();
  const saved = cellAt("i32", scope.frame, RESUME_POINT);
  const whole = scope.resumable
    ? [
        when(point.tee(saved.get), scope.restore, [arrive, scope.spoiling]),
        prologue,
        block(scope.exit, [body, depart, scope.forget, point.set(i32.const(0)), reason.set(i32.const(0))]),
        epilogue,
        saved.set(point.get),
        scope.save,
        handover,
        returning(reason.get),
      ]
    : [arrive, scope.spoiling, body, depart, returning(i32.const(0))];
  writer.emit(scope.givingUp ? [block(scope.givingUp, whole), drop(giveUp(scope)), unreachable] : whole);
  assembly.module.defineFunction(assembly.functionOf(unit), writer);
}
