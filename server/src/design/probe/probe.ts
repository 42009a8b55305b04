// Walks through a flat kernel with its counters and without its data, to see which elements it touches.
// Of a long loop it takes the first rounds, the last, and those between that the observer suspects.
import type { Expression, Label, Loop, Place, Statement, Variable } from "../../ir/code";
import { childrenOf, expressionsInPlace, forEachStatement, operandsOf, rootOf, targetOf } from "../../ir/walk";
import { load } from "../../ir/fold";
import { isTable } from "../../ir/tables";
import type { Type } from "../../ir/types";
import { declaredBy } from "../flatten/usage";
import { loadsIn } from "../flow/locations";
import { add, constantIn, constantSum, type Sum } from "../handover/sums";
import type { FlatKernel } from "../model";
import { Values } from "./values";

/** Called if the value of a load has an effect. Designs often make a load in every iteration, and drop what dummy iterations get. */
export type Consequence = () => void;

/** A variable, or whatever a pointer may lead to. */
export type Target = Variable | "pointee";

/** A variable that moves by `size` in every round of a loop. */
interface Counter {
  variable: Variable;
  from: Sum;
  size: number;
}

/** What a statement and those inside it store to. */
interface Changes {
  variables: Variable[];
  throughPointers: boolean;
}

export interface Observer {
  /** How many of a loop's first rounds it needs to see, even if nothing says that there are so many. */
  roundsOf(loop: Loop): number;
  /** `round` counts from 0. It is undefined once the first rounds are over. */
  enterRound(loop: Loop, round: number | undefined): void;
  /** The later rounds that its first ones cast suspicion on. */
  suspectRounds(loop: Loop): number[];
  /** Stores are left out, as in the skipped rounds of a loop. */
  skipStores(to: readonly Target[]): void;
  declare(variable: Variable): void;
  access(place: Place, stores: boolean, statement: Statement): Consequence[];
}

const FIRST_ROUNDS = 2;
const MOST_SUSPECT_ROUNDS = 3;
const SPARE_STEPS = 30_000;
const MOST_CARRIED = 8;

/** The local that a place is, or is a field of. */
function scalarHolder(place: Place): Variable | undefined {
  if (place.kind === "field") return scalarHolder(place.base);
  return place.kind === "variable" && place.variable.storage !== "global" ? place.variable : undefined;
}

function storesRange({ kind }: Statement): boolean {
  return kind === "copy" || kind === "fill" || kind === "forget";
}

/** Whether a variable of the type holds the value without wrapping. */
function fits(value: Sum, type: Type): boolean {
  if (type.kind !== "int") return true;
  const number = constantIn(value);
  if (number === undefined) return type.bits >= 32;
  return (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, BigInt(number)) === BigInt(number);
}

export class Probe {
  readonly values: Values;
  /** The unknown conditions that the current statement depends on. */
  private branches = 0;
  /** The loops that are taken to go on, though their conditions are unknown. */
  assumedLoops = 0;
  private readonly mayBeLeft = new Set<Label>();
  private readonly changes = new Map<Statement, Changes>();
  /** For the variables whose values come from loads that the observer cares about. */
  private readonly carried = new Map<Variable, Set<Consequence>>();
  /** Those of the statement that is being evaluated. */
  private readonly loaded = new Set<Consequence>();
  private steps = SPARE_STEPS;

  constructor(
    private readonly flat: FlatKernel,
    private readonly observer: Observer,
  ) {
    this.values = new Values(flat);
  }

  /** 0 where the current statement surely runs. */
  get doubts(): number {
    return this.branches + this.mayBeLeft.size;
  }

  run(): void {
    forEachStatement(this.flat.body, () => (this.steps += 2));
    this.statements(this.flat.body);
  }

  /** Gives the label of a block that is surely left. */
  private statements(statements: readonly Statement[]): Label | undefined {
    for (const statement of statements) {
      const left = --this.steps < 0 ? undefined : this.statement(statement);
      if (left || this.steps < 0) return left;
    }
    return undefined;
  }

  private statement(statement: Statement): Label | undefined {
    if (statement.kind === "loop") return this.loop(statement);
    if (statement.kind === "break") return statement.label;
    if (statement.kind === "block") {
      const left = this.statements(statement.body);
      if (left && left !== statement.label && this.mayBeLeft.has(statement.label)) this.mayBeLeft.add(left);
      if (!this.mayBeLeft.delete(statement.label)) return left === statement.label ? undefined : left;
      return this.forget(statement);
    }
    for (const operand of operandsOf(statement)) this.loads(operand, statement);
    const target = targetOf(statement);
    const declared = declaredBy(statement);
    if (target) for (const index of expressionsInPlace(target)) this.loads(index, statement);
    if (target && target.kind !== "variable") for (const each of this.observer.access(target, true, statement)) this.loaded.add(each);
    this.passOn(statement.kind === "declare" ? declared : statement.kind === "assign" ? scalarHolder(statement.target) : undefined, target);
    if (statement.kind === "if") return this.branch(statement);
    const value = statement.kind === "declare" || statement.kind === "assign" ? statement.value : undefined;
    if (declared) this.observer.declare(declared);
    if (storesRange(statement)) this.observer.skipStores(["pointee"]);
    else if (target?.kind === "variable" && target.type.kind !== "int") this.observer.skipStores([target.variable]);
    for (const variable of [declared, target?.kind === "variable" ? target.variable : undefined])
      if (variable) this.values.set(variable, value && this.values.of(value));
    return undefined;
  }

  /** What the statement has loaded goes into `holder`, or else has its effect. */
  private passOn(holder: Variable | undefined, target: Place | undefined): void {
    const earlier = holder && (target?.kind === "field" || this.doubts > 0) ? (this.carried.get(holder) ?? []) : [];
    if (holder && this.loaded.size > 0) this.carried.set(holder, new Set([...earlier, ...this.loaded].slice(0, MOST_CARRIED)));
    else if (holder && earlier !== this.carried.get(holder)) this.carried.delete(holder);
    else if (!holder) for (const consequence of this.loaded) consequence();
    this.loaded.clear();
  }

  private loads(expression: Expression, at: Statement): void {
    if (expression.kind === "constant" || isTable(expression)) return;
    const parts = childrenOf(expression);
    const chooses = expression.kind === "select" || expression.kind === "logical";
    const condition = chooses ? this.values.numberOf(parts[0]) : undefined;
    parts.forEach((part, index) => {
      if (!chooses || index === 0) return this.loads(part, at);
      const needed = expression.kind === "select" ? index === 1 : expression.operator === "&&";
      if (condition !== undefined && Boolean(condition) !== needed) return;
      this.branches += Number(condition === undefined);
      this.loads(part, at);
      this.branches -= Number(condition === undefined);
    });
    if (expression.kind !== "load") return;
    const holder = this.carried.size > 0 ? scalarHolder(expression.place) : undefined;
    for (const each of (holder && this.carried.get(holder)) ?? []) this.loaded.add(each);
    if (expression.place.kind !== "variable") for (const each of this.observer.access(expression.place, false, at)) this.loaded.add(each);
  }

  private branch(statement: Extract<Statement, { kind: "if" }>): Label | undefined {
    const condition = this.values.numberOf(statement.condition);
    if (condition !== undefined) return this.statements(condition ? statement.then : statement.else);
    this.branches++;
    for (const arm of [statement.then, statement.else]) {
      const left = this.statements(arm);
      if (left) this.mayBeLeft.add(left);
      this.forget(statement);
    }
    this.branches--;
    return undefined;
  }

  private loop(loop: Loop): Label | undefined {
    const { observer, values } = this;
    const wanted = observer.roundsOf(loop);
    const { assumedLoops } = this;
    const finish = (left?: Label): Label | undefined => {
      this.assumedLoops = assumedLoops;
      observer.enterRound(loop, undefined);
      return left;
    };
    const round = (): Label | undefined => this.statements(loop.body) ?? this.statements(loop.step) ?? this.statements(loop.test);
    let left = loop.bodyFirst ? undefined : this.statements(loop.test);
    let count = 0;
    for (; count < Math.max(wanted, FIRST_ROUNDS) && !left && this.steps >= 0; count++) {
      const holds = count === 0 && loop.bodyFirst ? 1 : values.numberOf(loop.condition);
      if (holds === 0 && this.assumedLoops === assumedLoops) return finish();
      if (holds === 0 || (holds === undefined && count >= Math.max(wanted, 1))) break;
      if (holds === undefined && count > 0) this.assumedLoops = assumedLoops + 1;
      observer.enterRound(loop, count);
      left = round();
    }
    const isSure = this.assumedLoops === assumedLoops;
    const suspects = observer.suspectRounds(loop);
    finish();
    if (left && isSure) return left;
    if (left) this.mayBeLeft.add(left);
    const { variables, throughPointers } = this.changesOf(loop);
    const rest = isSure && !left ? this.restOf(loop) : undefined;
    const skip = (): undefined => {
      observer.skipStores(throughPointers ? [...variables, "pointee"] : variables);
      return this.forget(loop);
    };
    if (!rest) return skip();
    const between = [...new Set(suspects.map((suspect) => suspect - count))].filter((ahead) => ahead >= 0 && ahead < rest.last);
    let next = 0;
    for (const ahead of [...between.sort((a, b) => a - b).slice(0, MOST_SUSPECT_ROUNDS), rest.last]) {
      skip();
      if (ahead > next) this.dropOverwritten(loop);
      for (const { variable, from, size } of rest.counters) {
        const value = add(from, constantSum(size), ahead);
        values.set(variable, value && fits(value, variable.type) ? value : undefined);
      }
      left = round();
      next = ahead + 1;
    }
    return left;
  }

  /** Rounds that are left out replace what was loaded into a variable, unless they only add to it. */
  private dropOverwritten(loop: Loop): void {
    if (this.carried.size === 0) return;
    forEachStatement([loop], (each) => {
      const holder = each.kind === "assign" ? scalarHolder(each.target) : undefined;
      if (each.kind !== "assign" || !holder || !this.carried.has(holder)) return;
      if (!loadsIn(each.value).some((place) => scalarHolder(place) === holder)) this.carried.delete(holder);
    });
  }

  /**
   * The counters, and how many rounds are still to come before the last, for `for (...; i < n; i += step)` with a known `n` that
   * nothing else ends.
   */
  private restOf(loop: Loop): { counters: Counter[]; last: number } | undefined {
    const { condition, step, body, test } = loop;
    let subject = condition.kind === "compare" ? condition.left : undefined;
    while (subject?.kind === "convert") subject = subject.operand;
    if (condition.kind !== "compare" || subject?.kind !== "load" || subject.place.kind !== "variable" || test.length > 0) return undefined;
    const counter = subject.place.variable;
    const inner = new Set<Label>();
    const stores = new Map<Variable, number>();
    const assigned: Extract<Place, { kind: "variable" }>[] = [];
    let escapes = false;
    forEachStatement([loop], (each) => {
      this.steps--;
      if (each.kind === "block") inner.add(each.label);
      escapes ||= each.kind === "break" && !inner.has(each.label);
      const target = targetOf(each);
      if (target?.kind === "variable" && (target.type.kind === "int" || target.type.kind === "pointer")) assigned.push(target);
      const variable = target?.kind === "variable" ? target.variable : declaredBy(each);
      if (variable) stores.set(variable, (stores.get(variable) ?? 0) + 1);
    });
    if (escapes) return undefined;
    const starts = new Map<Variable, Sum>();
    for (const target of assigned) if (stores.get(target.variable) === 1) starts.set(target.variable, this.values.of(load(target)));
    const counters: Counter[] = [];
    const count = (variable: Variable, size: number | undefined): void => {
      if (size && starts.has(variable)) counters.push({ variable, from: starts.get(variable)!, size });
    };
    // With all that the loop changes unknown, only a fixed bound and a fixed step are still known.
    this.forget(loop);
    [...body, ...step].forEach((each, index, all) => {
      if (each.kind === "assign" && each.target.kind === "variable" && starts.has(each.target.variable))
        count(each.target.variable, constantIn(add(this.values.of(each.value), this.values.of(load(each.target)), -1)));
      const before = all[index - 1];
      if (each.kind !== "loop" || each.bodyFirst || before?.kind !== "declare" || !before.value) return;
      if (!this.changesOf(each).variables.some((variable) => starts.has(variable))) return;
      // An inner loop of a fixed length moves its counters equally far each time.
      this.values.set(before.variable, this.values.of(before.value));
      const rest = this.restOf(each);
      this.values.set(before.variable);
      if (rest) for (const { variable, size } of rest.counters) count(variable, size * (rest.last + 1));
    });
    const tested = counters.find(({ variable }) => variable === counter);
    const [from, size, bound] = [constantIn(tested?.from), tested?.size, this.values.numberOf(condition.right)];
    if (from === undefined || !size || bound === undefined || condition.operator === "==") return undefined;
    if (condition.operator === "!=" ? (bound - from) % size !== 0 : (condition.operator[0] === "<") !== size > 0) return undefined;
    const end = condition.operator === "<=" || condition.operator === ">=" ? bound : bound - Math.sign(size);
    const last = Math.floor((end - from) / size);
    return last >= 0 ? { counters, last } : undefined;
  }

  private changesOf(statement: Statement): Changes {
    if (!this.changes.has(statement)) {
      const changed = new Set<Variable>();
      let throughPointers = false;
      forEachStatement([statement], (each) => {
        const target = targetOf(each);
        const root = target && rootOf(target);
        if (root?.kind === "variable") changed.add(root.variable);
        throughPointers ||= root?.kind === "deref" || storesRange(each);
        const declared = declaredBy(each);
        if (declared) changed.add(declared);
      });
      this.changes.set(statement, { variables: [...changed], throughPointers });
    }
    return this.changes.get(statement)!;
  }

  /** Makes unknown the variables that a statement may store to. */
  private forget(statement: Statement): undefined {
    const { variables } = this.changesOf(statement);
    this.steps -= variables.length >> 3;
    for (const variable of variables) this.values.set(variable);
    return undefined;
  }
}
