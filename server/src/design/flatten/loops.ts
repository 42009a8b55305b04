// Writes a loop out round by round where its pragma asks for that, and copies it otherwise.
import type { Attribute } from "../../ir/attributes";
import type { Loop, Statement, Variable } from "../../ir/code";
import { variablePlace } from "../../ir/fold";
import { forEachStatement, rootOf, targetOf } from "../../ir/walk";
import type { Site } from "../sites";
import type { Effort } from "./effort";
import type { Emitter } from "./emitter";
import type { Frame } from "./frame";
import { withRoot } from "./places";
import { declaredBy } from "./usage";

type Outcome = "written" | "not-constant" | "too-large";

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

export class LoopWriter {
  constructor(
    private readonly emitter: Emitter,
    private readonly effort: Effort,
    private readonly statements: (statements: Statement[], frame: Frame) => void,
  ) {}

  write(loop: Loop, frame: Frame, at: Site): void {
    const runsOnce = loop.bodyFirst && loop.condition.kind === "constant" && !loop.condition.value;
    if (runsOnce) return this.statements([...loop.body, ...loop.step, ...loop.test], frame);
    if (!loop.bodyFirst && loop.test.length === 0) {
      const first = frame.expression(loop.condition);
      if (first.kind === "constant" && !first.value) return;
    }
    const limit = this.effort.keptRolled.has(loop) || this.effort.steps < 0 ? 0 : unrollLimit(loop);
    const outcome = limit > 0 ? this.unroll(loop, limit, frame) : "not-constant";
    if (outcome === "written") return;
    if (limit > 0 && outcome === "not-constant") this.effort.lacksTripCount = true;
    const copy = this.copyLoop(loop, frame, at);
    if (outcome === "too-large" || this.effort.keptRolled.has(loop)) this.effort.keptRolled.add(copy);
    this.emitter.output.push(copy);
  }

  /** Writes the loop out round by round, and takes all of it back if that does not come to an end. */
  private unroll(loop: Loop, limit: number, frame: Frame): Outcome {
    const locals: Variable[] = [];
    forEachStatement([loop], (statement) => {
      const variable = declaredBy(statement);
      if (variable) locals.push(variable);
    });
    frame.isRepeated = true;
    const start = this.emitter.knowledge.mark();
    const lastStep = this.effort.steps - UNROLL_STEPS;
    const exits = [...(frame.exits?.values() ?? []), ...(frame.returnExit ? [frame.returnExit] : [])].map((exit) => ({
      exit,
      breaks: exit.breaks,
    }));
    const writeRounds = (): Outcome => {
      for (let round = 0; this.emitter.reachable; round++) {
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
    const length = this.emitter.output.length;
    const outcome = writeRounds();
    if (outcome !== "written") {
      this.emitter.output.length = length;
      this.emitter.knowledge.undo(start);
      this.emitter.reachable = true;
      for (const variable of locals) frame.copies.delete(variable);
      for (const { exit, breaks } of exits) exit.breaks = breaks;
    }
    return outcome;
  }

  private copyLoop(loop: Loop, frame: Frame, at: Site): Loop {
    forEachStatement([loop], (statement) => {
      const target = targetOf(statement);
      const root = target && rootOf(target);
      if (!target || root?.kind !== "variable") return;
      const copy = frame.copies.get(root.variable);
      if (copy) this.emitter.knowledge.store(copy === root.variable ? target : withRoot(target, variablePlace(copy, at.span)));
    });
    // What its calls store through references is not known yet.
    this.emitter.knowledge.storeAnywhere();
    const copy: Loop = { ...loop, via: at.via, attributes: renameArrays(loop.attributes, frame) };
    const copyTest = (): void => {
      copy.test = this.emitter.collect(() => this.statements(loop.test, frame));
      copy.condition = frame.expression(loop.condition);
    };
    const copyBody = (): void => {
      copy.body = this.emitter.collect(() => this.statements(loop.body, frame));
      copy.step = this.emitter.collect(() => this.statements(loop.step, frame));
    };
    if (loop.bodyFirst) {
      copyBody();
      copyTest();
    } else {
      copyTest();
      const afterTest = this.emitter.knowledge.mark();
      const tested = this.emitter.reachable;
      copyBody();
      this.emitter.knowledge.undo(afterTest);
      this.emitter.reachable = tested;
    }
    if (copy.condition.kind === "constant" && copy.condition.value) this.emitter.reachable = false;
    return copy;
  }
}
