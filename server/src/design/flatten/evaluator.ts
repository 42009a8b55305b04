// One pass of partial evaluation: copies a body, inlining calls and following what is known.
import { LIMITS } from "../../base/limits";
import type { Problem } from "../../base/problem";
import type { Span } from "../../base/span";
import type { Expression, Routine, Statement, Variable } from "../../ir/code";
import { load, variablePlace } from "../../ir/fold";
import { joinChains, userSpan, type Site } from "../sites";
import type { Effort } from "./effort";
import { Emitter } from "./emitter";
import { settleFence } from "./fences";
import { Frame } from "./frame";
import { isLiteral } from "./knowledge";
import { LoopWriter } from "./loops";
import { isChoiceOfPlaces } from "./places";
import { Repeats } from "./repeats";
import { usageOf } from "./usage";

export interface Body {
  parameters: Variable[];
  result?: Variable;
  body: Statement[];
}

export class Evaluator {
  private readonly emitter = new Emitter();
  private readonly knowledge = this.emitter.knowledge;
  private readonly repeats = new Repeats();
  private readonly loops: LoopWriter;
  private readonly active = new Set<Routine>();
  private readonly inlined = new Set<Routine>();

  constructor(private readonly effort: Effort) {
    this.loops = new LoopWriter(this.emitter, effort, (statements, frame) => this.statements(statements, frame));
  }

  /** Of the last run: see `Knowledge`. */
  get withheld(): ReadonlySet<Variable> {
    return this.knowledge.withheld;
  }

  /** A source that `isFlat` is the output of an earlier pass, so its parts can be used again. */
  run(source: Body, span: Span, isFlat: boolean): Body {
    const frame = new Frame(this.knowledge, this.repeats, usageOf(source.body), undefined, undefined, isFlat);
    const parameters = source.parameters.map((parameter) => frame.copyOf(parameter));
    const result = source.result && frame.copyOf(source.result);
    frame.result = result;
    this.emitter.block("return", { span }, (exit) => {
      frame.returnExit = exit;
      this.statements(source.body, frame);
    });
    return { parameters, result, body: this.emitter.output };
  }

  private statements(statements: Statement[], frame: Frame): void {
    for (let index = 0; index < statements.length && this.emitter.reachable; index++) {
      if ((--this.effort.steps & 0xfff) === 0) this.effort.checkpoint();
      this.statement(statements[index], frame);
    }
  }

  private statement(statement: Statement, frame: Frame): void {
    const at: Site = { span: statement.span, via: joinChains(statement.via, frame.via) };
    switch (statement.kind) {
      case "declare":
        return this.declare(statement.variable, statement.value && frame.expression(statement.value), frame, at);
      case "assign":
        return this.emitter.assign(frame.place(statement.target), frame.expression(statement.value), at);
      case "if":
        return statement.assertion ? undefined : this.branch(statement, frame, at);
      case "block":
        return this.block(statement, frame, at);
      case "break":
        return this.emitter.leave(frame.exits?.get(statement.label), at);
      case "return":
        return this.return(statement.value && frame.expression(statement.value), frame, at);
      case "loop":
        return this.loops.write(statement, frame, at);
      case "call":
        return this.call(statement.callee, frame.expressions(statement.arguments), statement.result, frame, at);
      case "callIndirect": {
        const target = frame.expression(statement.target);
        if (target.kind === "function")
          return this.call(target.function, frame.expressions(statement.arguments), statement.result, frame, at);
        return this.skipCall(
          "unsupported",
          "A call through a function pointer in a kernel could not be followed",
          statement.result,
          frame,
          at,
        );
      }
      default:
        return this.effect(statement, frame, at);
    }
  }

  private branch(statement: Extract<Statement, { kind: "if" }>, frame: Frame, at: Site): void {
    this.emitter.branch(
      frame.expression(statement.condition),
      at,
      () => this.statements(statement.then, frame),
      () => this.statements(statement.else, frame),
    );
  }

  private block({ label, body }: Extract<Statement, { kind: "block" }>, frame: Frame, at: Site): void {
    this.emitter.block(label.purpose, at, (exit) => {
      (frame.exits ??= new Map()).set(label, exit);
      this.statements(body, frame);
    });
  }

  /** A statement that is copied as it is, but for its operands. */
  private effect(statement: Statement, frame: Frame, at: Site): void {
    const copy = { ...statement, via: at.via };
    if ("arguments" in copy) copy.arguments = frame.expressions(copy.arguments);
    if ("value" in copy && copy.value) copy.value = frame.expression(copy.value);
    if ("command" in copy) copy.command = frame.expression(copy.command);
    if ("count" in copy) copy.count = frame.expression(copy.count);
    if (copy.kind === "fence") settleFence(copy);
    if (copy.kind === "task") copy.handle = frame.expression(copy.handle);
    if (copy.kind === "copy") copy.source = frame.expression(copy.source);
    if (copy.kind === "copy" || copy.kind === "fill" || copy.kind === "forget") copy.target = frame.expression(copy.target);
    if (copy.kind === "pipe" && copy.flag) this.knowledge.store((copy.flag = frame.place(copy.flag)));
    if (copy.kind !== "pipe" && copy.kind !== "fence") this.knowledge.storeAnywhere();
    if ("result" in copy && copy.result) this.knowledge.store(variablePlace((copy.result = frame.copyOf(copy.result)), at.span));
    this.emitter.output.push(copy);
    if (copy.kind === "exit") this.emitter.reachable = false;
  }

  private declare(variable: Variable, given: Expression | undefined, frame: Frame, at: Site): void {
    const value = given && this.emitter.pinAddresses(given, variable.reference, at);
    const setOnce = !frame.usage.assigned.has(variable) && !frame.usage.exposed.has(variable) && variable.attributes.length === 0;
    if (value && setOnce && variable.type.kind !== "record" && variable.type.kind !== "array" && variable.type.kind !== "unknown") {
      if (variable.reference || isLiteral(value) || value.kind === "address" || isChoiceOfPlaces(value)) {
        frame.values.set(variable, value);
        return;
      }
    }
    frame.values.delete(variable);
    const copy = frame.copyOf(variable);
    this.emitter.output.push({ kind: "declare", variable: copy, value, span: at.span, via: at.via });
    this.knowledge.store(variablePlace(copy, at.span), value);
  }

  private return(value: Expression | undefined, frame: Frame, at: Site): void {
    if (value && frame.result) this.emitter.assign(variablePlace(frame.result, frame.userSpan(at.span)), value, at);
    else frame.returned = value;
    this.emitter.leave(frame.returnExit, at);
  }

  private call(callee: Routine, values: Expression[], result: Variable | undefined, caller: Frame, at: Site): void {
    if (this.active.has(callee))
      return this.skipCall("unsupported", `${callee.name} calls itself, which a kernel may not do`, result, caller, at);
    if (this.active.size >= LIMITS.templateDepth)
      return this.skipCall("limit", `Calls nest more than ${LIMITS.templateDepth} deep`, result, caller, at);
    if (this.effort.steps < 0) return this.skipCall("limit", "The kernel is too large once its calls are inlined", result, caller, at);

    const usage = usageOf(callee.body);
    const frame = new Frame(
      this.knowledge,
      this.repeats,
      usage,
      { callee, span: at.span, caller: at.via },
      caller.userSpan(at.span),
      false,
    );
    frame.isRepeated = this.inlined.has(callee);
    this.inlined.add(callee);
    callee.parameters.forEach((parameter, index) => this.declare(parameter, values[index], frame, at));
    this.active.add(callee);
    if (usage.returnsEarly) {
      const slot = result && this.emitter.temporary(result.type, true, undefined, at);
      frame.result = slot?.variable;
      this.emitter.block("return", at, (exit) => {
        frame.returnExit = exit;
        this.statements(callee.body, frame);
      });
      frame.returned = slot && (this.knowledge.valueAt(slot) ?? load(slot));
    } else {
      this.statements(callee.body, frame);
    }
    this.active.delete(callee);
    if (result && this.emitter.reachable) this.declare(result, frame.returned, caller, at);
  }

  private skipCall(kind: Problem["kind"], why: string, result: Variable | undefined, frame: Frame, at: Site): void {
    const span = userSpan(at.span, at.via);
    const message = `${why}; the call was skipped.`;
    const { problems } = this.effort;
    if (!problems.some((problem) => problem.message === message)) problems.push({ kind, message, span, hidesDesign: true });
    this.knowledge.storeAnywhere();
    this.emitter.output.push({ kind: "gap", why, span: at.span, via: at.via });
    if (result) this.declare(result, { kind: "unknown", why: "a call that was skipped", span, type: result.type }, frame, at);
  }
}
