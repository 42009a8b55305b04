// A rough run of the host program, to learn which pointers each launch gets and which launches may overlap.
// It takes both arms of a branch that it cannot decide, and only the first few rounds of a loop.
import type { Checkpoint } from "../../base/cancellation";
import { inLibrary } from "../../base/span";
import type { Label, Loop, Place, Routine, Statement, Variable } from "../../ir/code";
import { variablePlace } from "../../ir/fold";
import type { KernelDefinition } from "../../ir/program";
import type { Field } from "../../ir/types";
import { storedBy } from "../../ir/outside";
import { bodiesOf } from "../../ir/walk";
import { HostExpressions, type Locals } from "./host-expressions";
import { asPointer, isScalar, Journal, moved, opaque, read, type Changes, type Pointer, type HostValue } from "./host-values";
import { Schedule, type Moment } from "./schedule";

export type LaunchListener = (kernel: KernelDefinition, command: Moment, values: HostValue[]) => void;

interface Exit {
  mark: number;
  forks: number;
  outcomes: Changes[];
  /** The only path to it has arrived, so its stores stand as they are. */
  taken: boolean;
}

interface Frame {
  locals: Locals;
  exits: Map<Label | "return", Exit>;
  result: Pointer;
}

const MAX_STEPS = 400_000;
const MAX_DEPTH = 200;
const MAX_COPIED = 64;
/** Rounds that are followed exactly: in an outermost loop and in an inner one, if it launches or allocates and if not. */
const ROUNDS = { busy: [32, 8], quiet: [8, 0] };

/** The variable or field that a place is, or is an element of. */
function holderOf(place: Place): Variable | Field | undefined {
  if (place.kind === "element") return holderOf(place.base);
  if (place.kind === "variable") return place.variable;
  return place.kind === "field" && place.base.type.kind === "record" ? place.base.type.fields[place.index] : undefined;
}

export class HostRun {
  readonly schedule = new Schedule();
  private readonly journal = new Journal();
  private readonly expressions = new HostExpressions();
  private readonly busy = new Map<Statement[], boolean>();
  private readonly active = new Set<Routine>();
  private steps = 0;
  private forks = 0;
  private loopDepth = 0;

  constructor(
    private readonly onLaunch: LaunchListener,
    private readonly checkpoint: Checkpoint,
  ) {}

  /** Answers whether it returns, and with what. */
  call(routine: Routine, values: HostValue[]): { value: HostValue } | undefined {
    if (this.active.has(routine) || this.active.size >= MAX_DEPTH) return { value: opaque() };
    const frame: Frame = {
      locals: new Map(),
      exits: new Map(),
      result: { kind: "pointer", region: { content: undefined, shareable: false }, path: [0] },
    };
    const { mark } = this.journal;
    routine.parameters.forEach((parameter, index) => this.declare(parameter, values[index], frame));
    this.active.add(routine);
    const returns = this.block("return", routine.body, frame);
    this.active.delete(routine);
    this.journal.compact(mark, [...frame.locals.values(), frame.result.region]);
    return returns ? { value: read(frame.result) } : undefined;
  }

  /** These methods answer whether execution goes on to the next statement. */
  private run(statements: Statement[], frame: Frame): boolean {
    for (const statement of statements) {
      if (++this.steps % 4096 === 0) this.checkpoint();
      if (this.steps > MAX_STEPS || !this.statement(statement, frame)) return false;
    }
    return true;
  }

  private statement(statement: Statement, frame: Frame): boolean {
    const { locals } = frame;
    const values = "arguments" in statement ? statement.arguments.map((argument) => this.expressions.evaluate(argument, locals)) : [];
    let result: HostValue = opaque();
    switch (statement.kind) {
      case "declare":
        this.declare(statement.variable, statement.value && this.expressions.evaluate(statement.value, locals), frame);
        break;
      case "assign":
        this.store(statement.target, this.expressions.evaluate(statement.value, locals) ?? opaque(), frame);
        break;
      case "if": {
        const condition = this.expressions.evaluate(statement.condition, locals);
        if (isScalar(condition)) return this.run(condition ? statement.then : statement.else, frame);
        return this.fork(
          () => this.run(statement.then, frame),
          () => this.run(statement.else, frame),
        );
      }
      case "block":
        return this.block(statement.label, statement.body, frame);
      case "break":
        return this.leave(frame.exits.get(statement.label));
      case "return":
        if (statement.value) this.journal.write(frame.result, this.expressions.evaluate(statement.value, locals));
        return this.leave(frame.exits.get("return"));
      case "loop":
        return this.loop(statement, frame);
      case "exit":
        return false;
      case "call":
      case "callIndirect": {
        const target = statement.kind === "call" ? undefined : this.expressions.evaluate(statement.target, locals);
        const callee =
          statement.kind === "call" ? statement.callee : typeof target === "object" && target.kind === "function" && target.routine;
        const returned = callee ? this.call(callee, values) : { value: result };
        if (!returned) return false;
        result = returned.value;
        break;
      }
      case "spawn":
        this.sideBySide(statement.callee, values);
        break;
      case "launch": {
        const command = this.schedule.commandOf(this.expressions.evaluate(statement.command, locals));
        if (command) this.onLaunch(statement.kernel, command, values);
        break;
      }
      case "runtime":
        result = this.schedule.perform(statement.operation, values);
        break;
      case "allocate":
        result = {
          kind: "pointer",
          region: { content: statement.zeroed ? 0n : undefined, shareable: statement.space !== "buffer" },
          path: [0],
        };
        break;
      case "copy":
      case "fill":
      case "forget":
        this.storeRange(statement, locals);
        break;
      case "outside":
        for (const target of storedBy(statement)) this.storeRange({ kind: "forget", target, why: "input", span: statement.span }, locals);
        break;
      case "pipe":
        if (statement.flag) this.store(statement.flag, opaque(), frame);
        break;
      case "gap":
        // What was skipped may have waited for anything.
        this.schedule.perform("waitQueue", [undefined]);
        break;
      default:
    }
    if ("result" in statement && statement.result) this.declare(statement.result, result, frame);
    return true;
  }

  /** Runs a function whose waits do not hold up the code after it. */
  sideBySide(routine: Routine, values: HostValue[]): void {
    const { now } = this.schedule;
    this.call(routine, values);
    this.schedule.now = now;
  }

  private declare(variable: Variable, value: HostValue, frame: Frame): void {
    this.store(variablePlace(variable, variable.span), value, frame);
  }

  private store(place: Place, value: HostValue, frame: Frame): void {
    this.journal.write(this.expressions.locate(place, frame.locals), value);
    if (place.type.kind !== "pointer" || typeof value !== "object" || value.kind !== "pointer" || value.region.name) return;
    const holder = holderOf(place);
    if (holder && !inLibrary(holder.span) && !("storage" in holder && holder.storage === "temporary")) value.region.name = holder.name;
  }

  private storeRange(statement: Extract<Statement, { kind: "copy" | "fill" | "forget" }>, locals: Locals): void {
    const target = asPointer(this.expressions.evaluate(statement.target, locals));
    if (!target) return;
    const count = statement.kind === "forget" ? undefined : this.expressions.evaluate(statement.count, locals);
    if (statement.kind === "forget" || !isScalar(count) || count > MAX_COPIED) {
      const isElement =
        statement.kind !== "forget" ||
        target.path.length === 1 ||
        (statement.target.kind === "address" && statement.target.place.kind === "element");
      return this.journal.write(isElement ? moved(target, undefined) : target, opaque());
    }
    const given = this.expressions.evaluate(statement.kind === "copy" ? statement.source : statement.value, locals);
    const source = statement.kind === "copy" ? asPointer(given) : undefined;
    const elements = Array.from({ length: Number(count) }, (_, index) =>
      statement.kind === "copy" ? read(source && moved(source, index)) : given,
    );
    elements.forEach((value, index) => this.journal.write(moved(target, index), value));
  }

  private changesSince(mark: number): Changes {
    this.steps += (this.journal.mark - mark) >> 3;
    return this.journal.changesSince(mark);
  }

  private fork(...arms: (() => boolean)[]): boolean {
    const { mark } = this.journal;
    const outcomes: Changes[] = [];
    this.forks++;
    for (const arm of arms) {
      if (arm()) outcomes.push(this.changesSince(mark));
      this.journal.undo(mark);
    }
    this.forks--;
    this.journal.merge(mark, outcomes);
    return outcomes.length > 0;
  }

  private block(label: Label | "return", body: Statement[], frame: Frame): boolean {
    const exit: Exit = { mark: this.journal.mark, forks: this.forks, outcomes: [], taken: false };
    frame.exits.set(label, exit);
    if (this.run(body, frame)) this.leave(exit);
    if (exit.outcomes.length > 0) this.journal.merge(exit.mark, exit.outcomes);
    return exit.taken || exit.outcomes.length > 0;
  }

  private leave(exit: Exit | undefined): false {
    if (exit?.forks === this.forks && exit.outcomes.length === 0) exit.taken = true;
    else exit?.outcomes.push(this.changesSince(exit.mark));
    return false;
  }

  private loop(loop: Loop, frame: Frame): boolean {
    const exact = ROUNDS[this.isBusy([loop.test, loop.body, loop.step]) ? "busy" : "quiet"][Math.min(this.loopDepth, 1)];
    const round = (): boolean => this.run(loop.body, frame) && this.run(loop.step, frame) && this.run(loop.test, frame);
    const iterate = (): boolean => {
      if (!(loop.bodyFirst ? round() : this.run(loop.test, frame))) return false;
      for (let count = 0; ; count++) {
        const condition = this.expressions.evaluate(loop.condition, frame.locals);
        if (isScalar(condition) && !condition) return true;
        if (!isScalar(condition) || count >= exact) break;
        if (!round()) return false;
      }
      // Two more rounds that may or may not run make unknown whatever the loop changes.
      for (let count = 0; count < 2; count++) this.fork(round, () => true);
      return loop.condition.kind !== "constant";
    };
    this.loopDepth++;
    const goesOn = iterate();
    this.loopDepth--;
    return goesOn;
  }

  private isBusy(bodies: Statement[][]): boolean {
    return bodies.some((body) => {
      if (!this.busy.has(body)) {
        this.busy.set(body, false);
        const acts = (statement: Statement): boolean =>
          ["launch", "runtime", "allocate"].includes(statement.kind) ||
          this.isBusy(statement.kind === "call" ? [statement.callee.body] : bodiesOf(statement));
        this.busy.set(body, body.some(acts));
      }
      return this.busy.get(body);
    });
  }
}
