// One pass of partial evaluation: copies a body, inlining calls and following what is known.
import type { Checkpoint } from "../../base/cancellation";
import { LIMITS } from "../../base/limits";
import type { Problem } from "../../base/problem";
import type { Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { CallChain, Expression, Label, Loop, Place, Routine, Statement, Variable } from "../../ir/code";
import { address, deref, load, variablePlace } from "../../ir/fold";
import type { Type } from "../../ir/types";
import { forEachStatement, rootOf, targetOf } from "../../ir/walk";
import { joinChains, userSpan } from "../sites";
import { Frame, type Exit } from "./frame";
import { isLiteral, Knowledge } from "./knowledge";
import { isChoiceOfPlaces, isReference, withRoot } from "./places";
import { declaredBy, usageOf } from "./usage";

export interface Body {
  parameters: Variable[];
  result?: Variable;
  body: Statement[];
}

export interface Effort {
  /** Statements that may still be evaluated before inlining stops. */
  steps: number;
  /** Loops that proved too large to write out. */
  keptRolled: WeakSet<Loop>;
  problems: Problem[];
  checkpoint: Checkpoint;
}

interface Located {
  span: Span;
  via?: CallChain;
}

/** The statements that writing out one loop, with all inside it, may evaluate. */
const UNROLL_STEPS = 40_000;
const UNROLL_ROUNDS = 2_048;

/** How many rounds the loop's pragma allows to be written out. */
function unrollLimit(loop: Loop): number {
  const pragma = loop.attributes.find(({ name }) => name === "unroll" || name === "loop_unroll");
  if (!pragma) return 0;
  const [factor] = pragma.arguments;
  if (!factor) return UNROLL_ROUNDS;
  return factor.kind === "integer" && factor.value > 1 ? Math.min(factor.value, UNROLL_ROUNDS) : 0;
}

/** Removes the `break`s that only lead to where the statements end anyway. */
function dropFinalBreaks(statements: Statement[], exit: Exit): void {
  const last = statements[statements.length - 1];
  if (last?.kind === "break" && last.label === exit.label) {
    statements.pop();
    exit.breaks--;
  } else if (last?.kind === "if") {
    dropFinalBreaks(last.then, exit);
    dropFinalBreaks(last.else, exit);
  } else if (last?.kind === "block") {
    dropFinalBreaks(last.body, exit);
  }
}

export class Evaluator {
  private readonly knowledge = new Knowledge();
  private readonly active = new Set<Routine>();
  private output: Statement[] = [];
  private reachable = true;

  constructor(private readonly effort: Effort) {}

  run(source: Body, span: Span): Body {
    const frame = new Frame(this.knowledge, usageOf(source.body), undefined, undefined);
    const parameters = source.parameters.map((parameter) => frame.copyOf(parameter));
    const result = source.result && frame.copyOf(source.result);
    frame.result = result;
    this.block("return", { span }, (exit) => {
      frame.returnExit = exit;
      this.statements(source.body, frame);
    });
    return { parameters, result, body: this.output };
  }

  private statements(statements: Statement[], frame: Frame): void {
    for (let index = 0; index < statements.length && this.reachable; index++) {
      if ((--this.effort.steps & 0xfff) === 0) this.effort.checkpoint();
      this.statement(statements[index], frame);
    }
  }

  private collect(emit: () => void): Statement[] {
    const outer = this.output;
    const inner: Statement[] = (this.output = []);
    emit();
    this.output = outer;
    return inner;
  }

  private append(statements: Statement[]): void {
    for (const statement of statements) this.output.push(statement);
  }

  private statement(statement: Statement, frame: Frame): void {
    const at: Located = { span: statement.span, via: joinChains(statement.via, frame.via) };
    switch (statement.kind) {
      case "declare":
        return this.declare(statement.variable, statement.value && frame.expression(statement.value), frame, at);
      case "assign":
        return this.assign(frame.place(statement.target), frame.expression(statement.value), at);
      case "if":
        return this.branch(
          frame.expression(statement.condition),
          at,
          () => this.statements(statement.then, frame),
          () => this.statements(statement.else, frame),
        );
      case "block":
        return this.block(statement.label.purpose, at, (exit) => {
          frame.exits.set(statement.label, exit);
          this.statements(statement.body, frame);
        });
      case "break":
        return this.leave(frame.exits.get(statement.label), at);
      case "return":
        return this.return(statement.value && frame.expression(statement.value), frame, at);
      case "loop":
        return this.loop(statement, frame, at);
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

  /** A statement that is copied as it is, but for its operands. */
  private effect(statement: Statement, frame: Frame, at: Located): void {
    const copy = { ...statement, via: at.via };
    if ("arguments" in copy) copy.arguments = frame.expressions(copy.arguments);
    if ("value" in copy && copy.value) copy.value = frame.expression(copy.value);
    if ("command" in copy) copy.command = frame.expression(copy.command);
    if ("count" in copy) copy.count = frame.expression(copy.count);
    if (copy.kind === "task") copy.handle = frame.expression(copy.handle);
    if (copy.kind === "copy") copy.source = frame.expression(copy.source);
    if (copy.kind === "copy" || copy.kind === "fill" || copy.kind === "forget") copy.target = frame.expression(copy.target);
    if (copy.kind === "pipe" && copy.flag) this.knowledge.store((copy.flag = frame.place(copy.flag)));
    if ("result" in copy && copy.result) this.knowledge.store(variablePlace((copy.result = frame.copyOf(copy.result)), at.span));
    this.output.push(copy);
    if (copy.kind === "exit") this.reachable = false;
  }

  private declare(variable: Variable, given: Expression | undefined, frame: Frame, at: Located): void {
    const value = given && this.pinAddresses(given, variable.reference, at);
    const setOnce = !frame.usage.assigned.has(variable) && !frame.usage.exposed.has(variable) && variable.attributes.length === 0;
    if (value && setOnce && variable.type.kind !== "record" && variable.type.kind !== "array" && variable.type.kind !== "unknown") {
      if (variable.reference || isLiteral(value) || value.kind === "address" || isChoiceOfPlaces(value)) {
        frame.values.set(variable, value);
        return;
      }
    }
    frame.values.delete(variable);
    const copy = frame.copyOf(variable);
    this.output.push({ kind: "declare", variable: copy, value, ...at });
    this.knowledge.store(variablePlace(copy, at.span), value);
  }

  private assign(target: Place, given: Expression, at: Located): void {
    const root = rootOf(target);
    if (root.kind === "deref" && isChoiceOfPlaces(root.pointer)) {
      const { condition, whenTrue, whenFalse } = root.pointer;
      const storeTo = (pointer: Expression) => (): void => this.assign(withRoot(target, deref(pointer, root.span)), given, at);
      return this.branch(condition, at, storeTo(whenTrue), storeTo(whenFalse));
    }
    const value = this.pinAddresses(given, isReference(target), at);
    this.output.push({ kind: "assign", target, value, ...at });
    this.knowledge.store(target, value);
  }

  /** Makes the addresses in a value independent of later stores, so that they can stand for the pointers that hold them. */
  private pinAddresses(value: Expression, reference: boolean, at: Located): Expression {
    if (reference || value.kind === "address" || isChoiceOfPlaces(value)) return this.pin(value, at);
    if (value.kind !== "aggregate" || value.type.kind !== "record") return value;
    const { fields } = value.type;
    return { ...value, elements: value.elements.map((part, index) => this.pinAddresses(part, fields[index]?.reference, at)) };
  }

  private pin(value: Expression, at: Located): Expression {
    if (this.knowledge.isStable(value) && (value.type.kind === "pointer" || value.kind === "load" || isLiteral(value))) return value;
    if (value.kind === "address") return address(this.pinPlace(value.place, at));
    if (value.kind === "offset") return { ...value, pointer: this.pin(value.pointer, at), index: this.pin(value.index, at) };
    if (value.kind === "convert" && value.operand.type.kind === "pointer") return { ...value, operand: this.pin(value.operand, at) };
    if (isChoiceOfPlaces(value)) {
      return {
        ...value,
        condition: this.pin(value.condition, at),
        whenTrue: this.pin(value.whenTrue, at),
        whenFalse: this.pin(value.whenFalse, at),
      };
    }
    const place = this.temporary(value.type, false, value, at);
    return load(place);
  }

  private pinPlace(place: Place, at: Located): Place {
    if (place.kind === "variable") return place;
    if (place.kind === "deref") return { ...place, pointer: this.pin(place.pointer, at) };
    const base = this.pinPlace(place.base, at);
    return place.kind === "element" ? { ...place, base, index: this.pin(place.index, at) } : { ...place, base };
  }

  private temporary(type: Type, assigned: boolean, value: Expression | undefined, at: Located): Extract<Place, { kind: "variable" }> {
    const span = userSpan(at.span, at.via);
    const variable: Variable = { name: "", type, storage: "temporary", reference: false, attributes: [], span };
    this.knowledge.track(variable, false, assigned);
    this.output.push({ kind: "declare", variable, value, ...at });
    return { kind: "variable", variable, type, span };
  }

  private branch(condition: Expression, at: Located, emitThen: () => void, emitElse: () => void): void {
    if (condition.kind === "constant") return condition.value ? emitThen() : emitElse();
    const start = this.knowledge.mark();
    const then = this.collect(emitThen);
    const thenContinues = this.reachable;
    this.knowledge.undo(start);
    this.reachable = true;
    const otherwise = this.collect(emitElse);
    if (thenContinues) {
      this.knowledge.forgetStoresSince(start);
      this.reachable = true;
    }
    this.output.push({ kind: "if", condition, then, else: otherwise, ...at });
  }

  private block(purpose: Label["purpose"], at: Located, emit: (exit: Exit) => void): void {
    const exit: Exit = { label: { purpose }, breaks: 0 };
    const start = this.knowledge.mark();
    const body = this.collect(() => emit(exit));
    if (exit.breaks > 0) {
      const last = body[body.length - 1];
      const onePath = exit.breaks === 1 && last?.kind === "break" && last.label === exit.label;
      if (!onePath) this.knowledge.forgetStoresSince(start);
      this.reachable = true;
      dropFinalBreaks(body, exit);
    }
    if (exit.breaks > 0) this.output.push({ kind: "block", label: exit.label, body, ...at });
    else this.append(body);
  }

  private leave(exit: Exit | undefined, at: Located): void {
    if (!exit) return;
    exit.breaks++;
    this.output.push({ kind: "break", label: exit.label, ...at });
    this.reachable = false;
  }

  private return(value: Expression | undefined, frame: Frame, at: Located): void {
    if (value && frame.result) this.assign(variablePlace(frame.result, frame.userSpan(at.span)), value, at);
    else frame.returned = value;
    this.leave(frame.returnExit, at);
  }

  private call(callee: Routine, values: Expression[], result: Variable | undefined, caller: Frame, at: Located): void {
    if (this.active.has(callee))
      return this.skipCall("unsupported", `${callee.name} calls itself, which a kernel may not do`, result, caller, at);
    if (this.active.size >= LIMITS.templateDepth)
      return this.skipCall("limit", `Calls nest more than ${LIMITS.templateDepth} deep`, result, caller, at);
    if (this.effort.steps < 0) return this.skipCall("limit", "The kernel is too large once its calls are inlined", result, caller, at);

    const usage = usageOf(callee.body);
    const frame = new Frame(this.knowledge, usage, { callee, span: at.span, caller: at.via }, caller.userSpan(at.span));
    callee.parameters.forEach((parameter, index) => this.declare(parameter, values[index], frame, at));
    this.active.add(callee);
    if (usage.returnsEarly) {
      const slot = result && this.temporary(result.type, true, undefined, at);
      frame.result = slot?.variable;
      this.block("return", at, (exit) => {
        frame.returnExit = exit;
        this.statements(callee.body, frame);
      });
      frame.returned = slot && (this.knowledge.valueAt(slot) ?? load(slot));
    } else {
      this.statements(callee.body, frame);
    }
    this.active.delete(callee);
    if (result && this.reachable) this.declare(result, frame.returned, caller, at);
  }

  private skipCall(kind: Problem["kind"], why: string, result: Variable | undefined, frame: Frame, at: Located): void {
    const span = userSpan(at.span, at.via);
    const message = `${why}; the call was skipped.`;
    const { problems } = this.effort;
    if (!problems.some((problem) => problem.message === message)) problems.push({ kind, message, span, hidesDesign: true });
    this.output.push({ kind: "gap", why, ...at });
    if (result) this.declare(result, { kind: "unknown", why: "a call that was skipped", span, type: result.type }, frame, at);
  }

  private loop(loop: Loop, frame: Frame, at: Located): void {
    const runsOnce = loop.bodyFirst && loop.condition.kind === "constant" && !loop.condition.value;
    if (runsOnce) return this.statements([...loop.body, ...loop.step, ...loop.test], frame);
    if (!loop.bodyFirst && loop.test.length === 0) {
      const first = frame.expression(loop.condition);
      if (first.kind === "constant" && !first.value) return;
    }
    const limit = this.effort.keptRolled.has(loop) || this.effort.steps < 0 ? 0 : unrollLimit(loop);
    const outcome = limit > 0 ? this.unroll(loop, limit, frame) : "not-constant";
    if (outcome === "written") return;
    const copy = this.copyLoop(loop, frame, at);
    if (outcome === "too-large" || this.effort.keptRolled.has(loop)) this.effort.keptRolled.add(copy);
    this.output.push(copy);
  }

  /** Writes the loop out round by round, and takes all of it back if that does not come to an end. */
  private unroll(loop: Loop, limit: number, frame: Frame): "written" | "not-constant" | "too-large" {
    const locals: Variable[] = [];
    forEachStatement([loop], (statement) => {
      const variable = declaredBy(statement);
      if (variable) locals.push(variable);
    });
    const start = this.knowledge.mark();
    const lastStep = this.effort.steps - UNROLL_STEPS;
    const exits = [...frame.exits.values(), ...(frame.returnExit ? [frame.returnExit] : [])].map((exit) => ({ exit, breaks: exit.breaks }));
    const writeRounds = (): ReturnType<Evaluator["unroll"]> => {
      for (let round = 0; this.reachable; round++) {
        if (round > 0 || !loop.bodyFirst) {
          for (const variable of locals) frame.copies.delete(variable);
          this.statements(loop.test, frame);
          const condition = frame.expression(loop.condition);
          if (condition.kind !== "constant") return "not-constant";
          if (!condition.value) break;
        }
        if (round >= limit || this.effort.steps < lastStep) return "too-large";
        this.statements(loop.body, frame);
        this.statements(loop.step, frame);
      }
      return "written";
    };
    const length = this.output.length;
    const outcome = writeRounds();
    if (outcome !== "written") {
      this.output.length = length;
      this.knowledge.undo(start);
      this.reachable = true;
      for (const variable of locals) frame.copies.delete(variable);
      for (const { exit, breaks } of exits) exit.breaks = breaks;
    }
    return outcome;
  }

  private copyLoop(loop: Loop, frame: Frame, at: Located): Loop {
    forEachStatement([loop], (statement) => {
      const target = targetOf(statement);
      const root = target && rootOf(target);
      const copy = root?.kind === "variable" ? frame.copies.get(root.variable) : undefined;
      if (copy) this.knowledge.store(withRoot(target!, variablePlace(copy, at.span)));
    });
    const copy: Loop = { ...loop, via: at.via, attributes: renameArrays(loop.attributes, frame) };
    const copyTest = (): void => {
      copy.test = this.collect(() => this.statements(loop.test, frame));
      copy.condition = frame.expression(loop.condition);
    };
    const copyBody = (): void => {
      copy.body = this.collect(() => this.statements(loop.body, frame));
      copy.step = this.collect(() => this.statements(loop.step, frame));
    };
    if (loop.bodyFirst) {
      copyBody();
      copyTest();
    } else {
      copyTest();
      const afterTest = this.knowledge.mark();
      const tested = this.reachable;
      copyBody();
      this.knowledge.undo(afterTest);
      this.reachable = tested;
    }
    if (copy.condition.kind === "constant" && copy.condition.value) this.reachable = false;
    return copy;
  }
}

/** `ivdep(row)` keeps its meaning when `row` is replaced by the array that it points into. */
function renameArrays(attributes: Attribute[], frame: Frame): Attribute[] {
  if (!attributes.some((attribute) => attribute.arguments.some(({ kind }) => kind === "variable"))) return attributes;
  const names = new Map<string, string>();
  for (const [variable, value] of frame.values) {
    const root = value.kind === "address" ? rootOf(value.place) : undefined;
    if (root?.kind === "variable") names.set(variable.name, root.variable.name);
  }
  return attributes.map((attribute) => ({
    ...attribute,
    arguments: attribute.arguments.map((argument) =>
      argument.kind === "variable" ? { ...argument, name: names.get(argument.name) ?? argument.name } : argument,
    ),
  }));
}
