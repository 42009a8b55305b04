// Compiles a slice into the program that the machine runs.
import type { Checkpoint } from "../base/cancellation";
import { Assembly, type Executable, type Plan } from "../execute/compile/assembly";
import { Layout } from "../execute/compile/units";
import { writeProcedure } from "../execute/compile/write-procedure";
import { Marks } from "../execute/marks";
import { repeatable } from "../execute/slice/effects";
import { GuessRules } from "../execute/slice/guess-rules";
import type { Slice } from "../execute/slice/slice";
import { Unknowns, type Tracking } from "../execute/slice/unknowns";
import type { Schedule } from "../schedule/model";
import { writeLogScans } from "./code/log-scans";
import { writeScheduler } from "./code/scheduler";
import { ProcedureTimekeeper } from "./code/timekeeper";
import { Tables } from "./tables";

export class CompiledProgram {
  readonly plan: Plan;
  readonly tables: Tables;
  readonly plain: Executable;
  private watchedCode: Executable | undefined;

  /** The schedule's stages and depths become part of the code. Its intervals can differ from run to run. */
  constructor(
    slice: Slice,
    tracking: Tracking,
    readonly schedule: Schedule,
    checkpoint: Checkpoint,
  ) {
    const rules = new GuessRules(slice);
    const unknowns = new Unknowns(slice, rules, tracking, checkpoint);
    this.plan = { slice, rules, unknowns, layout: new Layout(slice, unknowns), marks: new Marks() };
    this.tables = new Tables(this.plan);
    this.plain = this.compile(false, checkpoint);
  }

  /** The same on the same memory, but it reports what a search for repeating states needs to know. */
  watched(checkpoint: Checkpoint): Executable {
    return (this.watchedCode ??= this.compile(true, checkpoint));
  }

  detach(keepsMemory: boolean): void {
    this.plain.detach(keepsMemory);
    this.watchedCode?.detach(keepsMemory);
  }

  private compile(watching: boolean, checkpoint: Checkpoint): Executable {
    const assembly = new Assembly(this.plan, watching);
    const scheduler = writeScheduler(assembly);
    const needed = watching ? repeatable(this.plan.slice) : undefined;
    for (const unit of this.plan.layout.units) {
      checkpoint();
      if (needed?.has(unit.procedure) === false) assembly.borrowPlainCode(unit);
      else
        writeProcedure(
          assembly,
          unit,
          (writers) => new ProcedureTimekeeper({ ...writers, scheduler, tables: this.tables, schedule: this.schedule }),
        );
    }
    writeLogScans(assembly);
    return assembly.finish();
  }
}
