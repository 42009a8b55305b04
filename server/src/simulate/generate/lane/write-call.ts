// A pipe call in the lane. It does what `PipeWriter`'s code does, but gives the round up where that would suspend.
import type { StepOf, Value } from "../../code/model";
import { ANCHORED_CAPACITY, ANCHORED_SIZE } from "../../machine/arena";
import { CELL, type LaneEnd, type LanePipe } from "../../machine/lane-layout";
import { keptFields } from "../write-pipes";
import { constant, isComputable, kindOf, signOf, type IntegerWriter } from "./integers";
import { not, under, type Active, type Round } from "./round";
import { f64, i32, jump, load, op, store, when, type Code, type Local } from "./wasm";

export interface CallSite {
  step: StepOf<"pipe">;
  pipe: LanePipe;
  active: Active;
  /** The address of its count of failures. */
  failures: number;
  /** Another call of the kernel's may have used this end in the same cycle. */
  sharesPort: boolean;
  /** Tells the others that neither this call nor a later one comes before that time. */
  holdUntil(time: Code): Code;
  newCell(): number;
}

/** What the call gives: a value for each kept field, and for a non-blocking call its success. */
export interface Outcome {
  fields: Code[];
  succeeded: Active;
}

interface Readiness {
  /** The call needs one of the other end's that is not in the log yet, and that cannot help it before `earliest`. */
  awaitsOther: Code;
  earliest: Code;
  /** Otherwise: whether that call comes too late for this cycle, and from when it helps. */
  isLate: Code;
  readyAt: Code;
}

const after = (time: Code): Code => op("f64.add", time, f64(1));
const isExact = (value: Code): Code => op("f64.le", op("f64.abs", value), f64(Number.MAX_SAFE_INTEGER));

export class CallWriter {
  private readonly own: LaneEnd;
  private readonly other: LaneEnd;
  private readonly position: Local;

  constructor(
    private readonly round: Round,
    private readonly integers: IntegerWriter,
    private readonly time: Local,
    private readonly site: CallSite,
  ) {
    const { read, write } = site.pipe;
    [this.own, this.other] = site.step.call.direction === "read" ? [read, write] : [write, read];
    this.position = round.hold("i32", load("i32", this.own.position), round.prologue);
    round.epilogue.push(store("i32", this.own.position, this.position.get));
  }

  write(): Outcome {
    const { round, site, own, position, time } = this;
    if (site.sharesPort) {
      const free = round.hold("f64", after(load("f64", own.times - CELL, position.get)));
      round.steps.push(when(under(site.active, op("f64.gt", free.get, time.get)), time.set(free.get)));
    }
    const outcome = site.step.call.direction === "read" ? this.read() : this.send();
    const moves = outcome.succeeded;
    round.steps.push(store("f64", own.times, time.get, position.get));
    round.commit.push(position.set(op("i32.add", position.get, moves ? op("i32.mul", moves, i32(CELL)) : i32(CELL))));
    if (site.step.flag && moves) {
      const failures = round.hold("i32", load("i32", site.failures), round.prologue);
      round.commit.push(failures.set(op("i32.add", failures.get, under(site.active, not(moves)))));
      round.epilogue.push(store("i32", site.failures, failures.get));
    }
    return outcome;
  }

  private read(): Outcome {
    const { round, site, other, position, time } = this;
    const writtenAt = load("f64", other.times, position.get);
    const succeeded = this.settle({
      awaitsOther: op("i32.eq", position.get, load("i32", other.position)),
      earliest: after(load("f64", other.earliest)),
      isLate: op("f64.ge", writtenAt, time.get),
      readyAt: after(writtenAt),
    });
    const fields = keptFields(site.step.channel).map((field, index) => {
      const { type } = site.step.channel.fields[field];
      const word = round.hold("f64", load("f64", site.pipe.values + index * CELL, this.wordOffset()));
      round.steps.push(round.leaveIf(under(succeeded, not(isExact(word.get)))));
      const wide = op("i64.trunc_sat_f64_s", word.get);
      const value = kindOf(type) === "i32" ? op("i32.wrap_i64", wide) : wide;
      return site.step.flag && succeeded ? op("select", value, constant(type, 0), succeeded) : value;
    });
    return { fields, succeeded };
  }

  private send(): Outcome {
    const { round, site, other, position, time } = this;
    const capacity = load("i32", site.pipe.capacity);
    const limit = op("i32.add", load("i32", other.position), capacity);
    const lookBack = this.once(op("i32.sub", i32(ANCHORED_CAPACITY * CELL), capacity));
    const readyAt = load("f64", other.times - ANCHORED_CAPACITY * CELL, op("i32.add", position.get, lookBack));
    const logEnd = i32(ANCHORED_SIZE * CELL);
    const succeeded = this.settle({
      awaitsOther: op("i32.ge_u", position.get, this.once(op("select", limit, logEnd, op("i32.lt_u", limit, logEnd)))),
      // At the end of the log, the pipe may have room long before its reader's next call.
      earliest: op("select", load("f64", other.earliest), f64(0), op("i32.lt_u", limit, logEnd)),
      isLate: op("f64.gt", readyAt, time.get),
      readyAt,
    });
    keptFields(site.step.channel).forEach((field, index) => {
      const cell = this.cellOf(site.step.arguments[field]);
      round.steps.push(store("f64", site.pipe.values + index * CELL, cell, this.wordOffset()));
    });
    return { fields: [], succeeded };
  }

  /** Gives the flag under which a word moves. */
  private settle(readiness: Readiness): Active {
    return this.site.step.flag ? this.poll(readiness) : this.wait(readiness);
  }

  private wait({ awaitsOther, earliest, isLate, readyAt }: Readiness): Active {
    const { round, site, own, position, time } = this;
    const ifActive = (...code: Code[]): Code => (site.active ? when(site.active, code) : code);
    round.steps.push(when(awaitsOther, ifActive(site.holdUntil(op("f64.max", time.get, earliest)), jump(round.exit))));
    const entry = round.locals.add("i32");
    // A round that was given up meets the same stall again, which then replaces its own entry.
    const isNew = op("i32.ne", load("i32", own.stalledAt), position.get);
    const stall = [
      entry.set(op("i32.add", load("i32", own.stallsEnd), op("i32.mul", isNew, i32(2 * CELL)))),
      store("i32", own.stallsEnd, entry.get),
      store("i32", own.stalledAt, position.get),
      store("f64", own.stalls, time.get, entry.get),
      time.set(readyAt),
      store("f64", own.stalls + CELL, time.get, entry.get),
    ];
    round.steps.push(when(isLate, ifActive(stall)));
    return site.active;
  }

  private poll({ awaitsOther, earliest, isLate }: Readiness): Active {
    const { round, site, time } = this;
    const awaits = round.hold("i32", awaitsOther).get;
    const isUndecided = under(site.active, op("i32.and", awaits, op("f64.ge", time.get, round.hold("f64", earliest, round.prologue).get)));
    round.steps.push(when(isUndecided, site.holdUntil(time.get), jump(round.exit)));
    return round.hold("i32", under(site.active, not(op("i32.or", awaits, isLate)))).get;
  }

  private cellOf(value: Value | undefined): Code {
    if (!value || !isComputable(value)) return f64(NaN);
    const { round } = this;
    const kind = kindOf(value.type);
    const cell = round.hold("f64", op(`f64.convert_${kind}_${signOf(value.type)}`, this.integers.write(value)));
    if (kind === "i64") round.steps.push(round.leaveIf(under(this.site.active, not(isExact(cell.get)))));
    return cell.get;
  }

  private wordOffset(): Code {
    return op("i32.mul", this.position.get, i32(keptFields(this.site.step.channel).length));
  }

  /** The other end stands still during a turn. This goes through memory, or the engine would compute it anew in each round. */
  private once(value: Code): Code {
    const address = this.site.newCell();
    this.round.prologue.push(store("i32", address, value));
    return load("i32", address);
  }
}
