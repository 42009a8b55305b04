// A kernel's innermost loop as a WebAssembly function. Its rounds have no branches on data: each step acts under a flag,
// as in hardware, because a branch that the processor cannot predict costs more than all the rest of such a round.
import type { IntType } from "../../../ir/types";
import type { Slot, Step, StepOf } from "../../code/model";
import { forEachStep, jumpsOutOf } from "../../code/steps";
import { canAnchor } from "../../machine/arena";
import type { Sprint } from "../../machine/lane-layout";
import { roundWork } from "../effects";
import type { LoopClock } from "../loop-clock";
import { neededPayload } from "../registers";
import type { Scope } from "../scope";
import { keptFields } from "../write-pipes";
import { fitsLane, IntegerWriter, isComputable, kindOf, signOf } from "./integers";
import type { Layout } from "./layout";
import { not, Round, under, type Active } from "./round";
import { CallWriter } from "./write-call";
import { block, i32, jump, load, loop as repeat, op, store, type Code, type Local, type WasmFunction } from "./wasm";

type Call = StepOf<"pipe">;

const NEVER = i32(0);
/** Of the work that the same round is in JavaScript. */
const SHARE_OF_WORK = 0.35;

export class SprintWriter {
  private readonly round = new Round();
  private readonly registers = new Map<Slot, Local>();
  /** For each open block, when something jumps to its end. */
  private readonly arrivals = new Map<Step, Code[]>();
  private readonly kernelCalls: Call[] = [];
  private readonly integers: IntegerWriter;
  private readonly sprint: Sprint;
  private readonly time: Local & { committed: Code };
  /** Of the round that was given up: how many of its calls it got past, and the earliest time for any other. */
  private readonly callsPassed = this.round.locals.add("i32");
  private readonly heldUntil = this.round.locals.add("f64");
  private leavesAlways = false;

  constructor(
    private readonly scope: Scope,
    private readonly layout: Layout,
    private readonly loop: StepOf<"loop">,
    private readonly clock: LoopClock,
  ) {
    const { round } = this;
    const [isMember, time, interval, rounds] = Array.from({ length: 4 }, () => layout.cells());
    const work = SHARE_OF_WORK * roundWork(loop);
    this.sprint = { isMember, time, interval, rounds, timed: clock.index, work, registers: [], calls: [] };
    this.time = round.carry("f64", load("f64", time), (value) => store("f64", time, value));
    this.integers = new IntegerWriter(round.locals, scope.slice.lowering.integers, this.localOf, (condition) => round.leaveIf(condition));
    forEachStep(scope.procedure.body, (step) => step.kind === "pipe" && this.kernelCalls.push(step));
  }

  /** Absent if no round could be done here. The function gives the rounds that it did. */
  write(): { sprint: Sprint; code: WasmFunction } | undefined {
    const { round, loop, sprint, time } = this;
    round.steps.push(round.leaveIf(op("f64.ge", time.get, round.hold("f64", load("f64", this.layout.header.horizon), round.prologue).get)));
    this.list(loop.test, undefined);
    if (!isComputable(loop.condition)) return undefined;
    round.steps.push(round.leaveIf(not(this.integers.flag(loop.condition))));
    this.list(loop.body, undefined);
    if (this.leavesAlways || sprint.calls.length === 0) return undefined;
    round.steps.push(time.set(op("f64.add", time.get, round.hold("f64", load("f64", sprint.interval), round.prologue).get)));

    const rounds = round.locals.add("i32");
    const next = Symbol();
    const body = [
      round.prologue,
      block(round.exit, repeat(next, round.steps, round.commit, rounds.set(op("i32.add", rounds.get, i32(1))), jump(next))),
      round.epilogue,
      this.scope.tables.polls ? this.publishEarliest() : [],
      store("i32", sprint.rounds, op("i32.add", load("i32", sprint.rounds), rounds.get)),
      rounds.get,
    ];
    return { sprint, code: { locals: round.locals, body } };
  }

  /** A non-blocking call elsewhere can fail only once it knows that this kernel will not act in time. */
  private publishEarliest(): Code {
    const ends = new Set(
      this.kernelCalls.filter(({ channel }) => canAnchor(channel)).map(({ channel, call }) => this.layout.pipe(channel)[call.direction]),
    );
    const { committed } = this.time;
    const held = op("f64.max", this.heldUntil.get, committed);
    return [...ends].map((end) => {
      const rank = this.sprint.calls.findIndex(({ pipe, direction }) => pipe[direction] === end);
      return store("f64", end.earliest, rank < 0 ? held : op("select", committed, held, op("i32.gt_u", this.callsPassed.get, i32(rank))));
    });
  }

  private readonly localOf = (register: Slot): Local => {
    let local = this.registers.get(register);
    if (local) return local;
    const kind = kindOf(register.type);
    const cell = this.scope.cellOf(register);
    if (cell === undefined) {
      local = this.round.locals.add(kind);
    } else {
      const address = this.layout.cells();
      const widened = (value: Code): Code => (kind === "i32" ? op(`i64.extend_i32_${signOf(register.type)}`, value) : value);
      local = this.round.carry(kind, load(kind, address), (value) => store("i64", address, widened(value)));
      this.sprint.registers.push({ address, cell, type: register.type as IntType });
    }
    this.registers.set(register, local);
    return local;
  };

  /** Gives the flag under which the end of the list is reached. */
  private list(steps: Step[], entered: Active): Active {
    return steps.reduce((active, step) => (active === NEVER ? active : this.step(step, active)), entered);
  }

  private step(step: Step, active: Active): Active {
    if (step.kind === "set" && isComputable(step.value) && fitsLane(step.register.type)) {
      this.assign(step.register, this.integers.as(kindOf(step.register.type), step.value), active);
      return active;
    }
    if (step.kind === "pipe" && this.allows(step)) {
      this.call(step, active);
      return active;
    }
    if (step.kind === "if" && isComputable(step.condition) && !this.scope.slice.checks.has(step)) {
      const holds = this.flag(this.integers.flag(step.condition));
      const [first, second] = [this.flag(under(active, holds)), this.flag(under(active, not(holds)))];
      const ends = [this.list(step.then, first), this.list(step.else, second)];
      return jumpsOutOf([step], step) ? this.either(ends) : active;
    }
    if (step.kind === "block") {
      this.arrivals.set(step, []);
      const end = this.list(step.body, active);
      return jumpsOutOf(step.body, step) ? this.either([end, ...(this.arrivals.get(step) ?? [])]) : active;
    }
    const arrivals = step.kind === "break" ? this.arrivals.get(step.block) : undefined;
    // Leaving the loop, and whatever else the lane cannot do, is for the general code.
    if (arrivals) arrivals.push(active ?? i32(1));
    else if (active) this.round.steps.push(this.round.leaveIf(active));
    else this.leavesAlways = true;
    return NEVER;
  }

  private allows(call: Call): boolean {
    const { channel, results } = call;
    const { readers, writers } = channel.pipe;
    return (
      canAnchor(channel) &&
      readers.length === 1 &&
      writers.length === 1 &&
      readers[0] !== writers[0] &&
      this.clock.separates(call) &&
      keptFields(channel).every(
        (field) => fitsLane(channel.fields[field].type) && fitsLane((results[field] ?? channel.fields[field]).type),
      ) &&
      neededPayload(call).every((value) => isComputable(value) || (value.op === "constant" && Number.isNaN(value.value)))
    );
  }

  private call(step: Call, active: Active): void {
    const { round, layout, scope } = this;
    const pipe = layout.pipe(step.channel);
    const failures = layout.cells();
    this.sprint.calls.push({ pipe, direction: step.call.direction, counters: scope.tables.callCounters(step), failures });
    const passed = i32(this.sprint.calls.length - 1);
    const holdUntil = (time: Code): Code => (scope.tables.polls ? [this.callsPassed.set(passed), this.heldUntil.set(time)] : []);
    const sharesPort = this.kernelCalls.some(
      (other) => other !== step && other.channel === step.channel && other.call.direction === step.call.direction,
    );
    const { fields, succeeded } = new CallWriter(round, this.integers, this.time, {
      step,
      pipe,
      active,
      failures,
      sharesPort,
      holdUntil,
      newCell: () => layout.cells(),
    }).write();
    fields.forEach((value, index) => this.assign(step.results[keptFields(step.channel)[index]], value, active));
    if (succeeded) this.assign(step.flag, succeeded, active);
  }

  private assign(register: Slot | undefined, value: Code, active: Active): void {
    if (!register || !this.scope.nameOf(register)) return;
    const local = this.localOf(register);
    this.round.steps.push(local.set(active && this.scope.registers.isLasting(register) ? op("select", value, local.get, active) : value));
  }

  private either(flags: Active[]): Active {
    return flags.includes(undefined) ? undefined : this.flag((flags as Code[]).reduce((a, b) => op("i32.or", a, b)));
  }

  private flag(code: Code): Code {
    return this.round.hold("i32", code).get;
  }
}
