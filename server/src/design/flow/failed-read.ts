// Takes a non-blocking read to fail, and follows its value until that read runs again.
import type { Expression, Loop, PipeCall, Place, Statement, Variable } from "../../ir/code";
import { variablePlace } from "../../ir/fold";
import { BOOL } from "../../ir/types";
import { childrenOf, expressionsInPlace, forEachStatement, operandsOf } from "../../ir/walk";
import { Facts, keyOf, storedBy } from "./facts";
import { flagsOf, influencedBy } from "./influence";
import { loadsIn, locationOf, overlap, type LocationSet } from "./locations";
import type { Outline } from "./outline";
import { RememberedSearches } from "./remembered";
import { CLEAN, passedOn, taintedBy, Taints, trailOf, type Taint, type Trail } from "./taint";
import { Walker, type Budget, type Decision, type Domain } from "./walker";

export interface Misuse {
  kind: "decides" | "sent" | "stored" | "accumulated" | "returned";
  /** From the read to the statement where the harm is done. */
  trail: Statement[];
}

/** A branch whose outcome this path rests on: one that may stand for the flag, or (with a trail) one that the value decided. */
interface Passed {
  taken: boolean;
  trail?: Trail;
}

interface State {
  facts: Facts;
  taints: Taints;
  passed: Map<Decision, Passed>;
}

interface Candidate {
  kind: Misuse["kind"];
  trail: Trail;
  /** Of a store that the next attempt may overwrite. */
  target?: Place;
}

const INVERSES: Record<string, string> = { "+": "-", "-": "+", "^": "^" };

/** For `target = target OP operand` on integers, the same text for a store and for the one that undoes it. */
function updateOf(value: Expression | undefined, target: string, inverted: boolean): string | undefined {
  const update = value?.kind === "convert" ? value.operand : value;
  if (update?.kind !== "arithmetic" || update.type.kind !== "int" || !INVERSES[update.operator]) return undefined;
  const [left, right] = [keyOf(update.left), keyOf(update.right)];
  const operand = left === target ? right : right === target && update.operator !== "-" ? left : undefined;
  return operand && `${target} ${inverted ? INVERSES[update.operator] : update.operator} ${operand}`;
}

function isGuarded({ passed }: State): boolean {
  return [...passed.values()].some(({ trail }) => !trail);
}

function decidedBy({ passed }: State): Trail | undefined {
  return [...passed.values()].find(({ trail }) => trail)?.trail;
}

class FailedRead implements Domain<State> {
  private readonly candidates = new Map<Statement, Candidate>();
  /** Stores to running results. They do harm only if that is not undone before the next attempt. */
  private readonly accumulations = new Map<Statement, { target: Place; previous: Trail; update?: string }>();
  /** The variables that change while the read has failed. */
  private readonly changed = new Set<Variable>();
  private readonly loop: Loop | undefined;
  private influenced: LocationSet | undefined;
  /** The flag leaves the kernel too, so whoever gets the value can tell. */
  private flagTravels = false;

  constructor(
    private readonly read: PipeCall,
    private readonly outline: Outline,
    private readonly budget: Budget,
    /** Where the body leaves what it returns. */
    private readonly returned: Variable | undefined,
  ) {
    this.loop = outline.positionOf(read).loop;
  }

  /** What may remember whether the read succeeded. */
  private get outcomes(): LocationSet {
    return (this.influenced ??= influencedBy(flagsOf([this.read]), this.outline, this.budget));
  }

  find(flag: Place, result: Variable): Misuse | undefined {
    const state: State = { facts: Facts.before(this.read, this.outline), taints: new Taints(), passed: new Map() };
    state.facts.forgetStores(this.read);
    state.facts.setFlag(flag, false);
    state.taints.set(result, [], { all: { statement: this.read } });
    const ends = new Walker(this.outline, this, this.budget).walk(state, this.read) !== undefined;
    // The caller can tell from the result that the read failed.
    this.flagTravels ||= this.returned !== undefined && this.outcomes.touches(variablePlace(this.returned, this.read.span));
    const harms = ({ kind, target }: Candidate): boolean =>
      kind === "decides" || kind === "accumulated" || (!this.flagTravels && !(target && this.isOverwritten(target, ends)));
    const found = this.budget.steps < 0 ? undefined : [...this.candidates.values()].find(harms);
    if (!found) return undefined;
    const trail: Statement[] = [];
    for (let at: Trail | undefined = found.trail; at; at = at.previous) trail.unshift(at.statement);
    return { kind: found.kind, trail };
  }

  copy({ facts, taints, passed }: State): State {
    this.budget.steps -= taints.size >> 4;
    return { facts: facts.copy(), taints: taints.copy(), passed: new Map(passed) };
  }

  join(state: State, other: State): boolean {
    const { size } = state.passed;
    // A guarded path does no harm, so it must not dilute what the other one knows.
    if (isGuarded(other) !== isGuarded(state) && ![...state.passed.keys()].some((decision) => other.passed.has(decision))) {
      if (isGuarded(other)) return false;
      Object.assign(state, this.copy(other));
      return true;
    }
    for (const [decision, { taken }] of state.passed) if (other.passed.get(decision)?.taken !== taken) state.passed.delete(decision);
    return [state.facts.join(other.facts), state.taints.join(other.taints), state.passed.size < size].includes(true);
  }

  branch(decision: Decision, taken: boolean, state: State): boolean {
    const condition = state.facts.simplify(decision.condition);
    const trail = isGuarded(state) ? undefined : trailOf(this.taintOf(condition, state));
    state.passed.delete(decision);
    if (trail && decision.kind === "loop") this.report(decision, "decides", trail);
    else if (trail) state.passed.set(decision, { taken, trail: { statement: decision, previous: trail } });
    else if (this.hasGuard(condition, state) && !this.countsAttempts(decision)) state.passed.set(decision, { taken });
    return state.facts.assume(condition, taken);
  }

  step(statement: Statement, state: State): boolean {
    for (const [store, { target, previous }] of statement === this.read ? this.accumulations : []) {
      const { variable, path } = locationOf(target)!;
      if (trailOf(state.taints.get(variable, path))) this.report(store, "accumulated", previous);
    }
    if (this.isSpent(statement, state)) return false;
    const guarded = isGuarded(state);
    const target = storedBy(statement);
    if (statement.kind === "declare" || statement.kind === "assign") {
      this.store(statement, target!, statement.value, state, guarded);
    } else {
      if (!guarded && statement.kind !== "fence" && statement.kind !== "gap") this.act(statement, state);
      for (const place of [target, statement.kind === "pipe" ? statement.flag : undefined]) {
        const location = place && locationOf(place);
        if (location) state.taints.set(location.variable, location.path, CLEAN);
      }
    }
    state.facts.apply(statement);
    // A flag that another call has set says nothing of this read.
    if (statement.kind === "pipe" && statement.flag && locationOf(statement.flag)?.key === locationOf(this.read.flag!)?.key) {
      state.facts.setFlag(statement.flag, true);
    }
    return statement !== this.read;
  }

  /** Nothing of the value is left, and no store waits to be judged by what follows. */
  private isSpent(statement: Statement, state: State): boolean {
    if (this.outline.positionOf(statement).index === 0 || state.taints.size < 4) {
      state.taints.keepOnly((variable) => this.outline.isLive(variable, statement));
    }
    return state.taints.size === 0 && this.candidates.size === 0 && !decidedBy(state);
  }

  private report(statement: Statement, kind: Misuse["kind"], previous: Trail, target?: Place): void {
    for (let at: Trail | undefined = previous; at; at = at.previous) {
      const accumulation = this.accumulations.get(at.statement);
      if (accumulation && at.statement !== statement) return this.report(at.statement, "accumulated", accumulation.previous);
    }
    if (!this.candidates.has(statement)) this.candidates.set(statement, { kind, trail: { statement, previous }, target });
  }

  /** A statement with an effect outside the kernel. */
  private act(statement: Statement, state: State): void {
    const decided = decidedBy(state);
    if (decided) return this.report(decided.statement, "decides", decided.previous!);
    for (const operand of operandsOf(statement)) {
      this.noteExport(operand);
      const trail = trailOf(this.taintOf(state.facts.simplify(operand), state));
      if (trail) this.report(statement, statement.kind === "pipe" || statement.kind === "task" ? "sent" : "stored", trail);
    }
  }

  private store(statement: Statement, target: Place, given: Expression | undefined, state: State, guarded: boolean): void {
    const value = given && state.facts.simplify(given);
    const location = locationOf(target);
    if (value?.kind === "load" && location?.exact && locationOf(value.place)?.key === location.key) return;
    const undoing = location?.exact ? updateOf(value, location.key, true) : undefined;
    const latest = undoing && trailOf(state.taints.get(location!.variable, location!.path))?.statement;
    if (guarded || (latest && this.accumulations.get(latest)?.update === undoing)) {
      if (location?.exact) state.taints.set(location.variable, location.path, CLEAN);
      return;
    }
    if (location) this.changed.add(location.variable);
    const decided = value && decidedBy(state);
    const taint = decided ? taintedBy(decided) : value ? this.taintOf(value, state) : CLEAN;
    const indexTrail = this.firstTrail(
      expressionsInPlace(target).map((index) => state.facts.simplify(index)),
      state,
    );
    const trail = trailOf(taint) ?? indexTrail;
    const lasts = !location || this.outlivesRound(location.variable);
    if (given && (!location || (lasts && !location.exact))) this.noteExport(given);
    if (trail && location && location.variable === this.returned) {
      this.report(statement, "returned", trail);
    } else if (trail && !location) {
      if (decided) this.report(decided.statement, "decides", decided.previous!);
      else this.report(statement, "stored", trail, indexTrail ? undefined : target);
    } else if (trail && location && lasts) {
      const readsItself = loadsIn(value!).some((place) => overlap(locationOf(place)?.key ?? "-", location.key));
      const isFirst = !trailOf(state.taints.get(location.variable, location.path));
      if (readsItself && this.loop && location.exact && !decided && isFirst)
        this.accumulations.set(statement, { target, previous: trail, update: updateOf(value, location.key, false) });
      else if (readsItself && this.loop)
        this.report(decided?.statement ?? statement, decided ? "decides" : "accumulated", decided?.previous ?? trail);
      else if (!location.exact && !indexTrail) this.report(statement, "stored", trail, target);
    }
    if (location?.exact) state.taints.set(location.variable, location.path, passedOn(taint, statement));
    else if (location && trail && !lasts) state.taints.set(location.variable, location.path, { all: { statement, previous: trail } });
  }

  private outlivesRound(variable: Variable): boolean {
    const declaration = this.outline.declarations.get(variable);
    return this.loop !== undefined && (!declaration || !this.outline.isInside(declaration, this.loop));
  }

  /** `out[n] = read(ok); if (ok) n++;` does no harm: the next attempt stores to the same place. */
  private isOverwritten(target: Place, ends: boolean): boolean {
    if (!this.loop) return false;
    const variables = new Set<Variable>();
    const addVariables = (expression: Expression): void => {
      for (const place of loadsIn(expression)) {
        const variable = locationOf(place)?.variable;
        if (!variable || variables.has(variable)) continue;
        variables.add(variable);
        const declaration = this.outline.declarations.get(variable);
        if (!this.outlivesRound(variable) && declaration?.kind === "declare" && declaration.value) addVariables(declaration.value);
      }
    };
    expressionsInPlace(target).forEach(addVariables);
    const cursors = [...variables].filter((variable) => this.outlivesRound(variable));
    // One that the flag moves too, as in `if (!ok) n--`, may end where it was.
    const runsOn = (cursor: Variable): boolean => this.changed.has(cursor) && !this.outcomes.touches(variablePlace(cursor, target.span));
    if (cursors.some(runsOn)) return false;
    let advances = false;
    forEachStatement([this.loop], (statement) => {
      advances ||= statement.kind === "assign" && cursors.includes(locationOf(statement.target)?.variable as Variable);
    });
    return advances || !ends || locationOf(target) !== undefined;
  }

  private noteExport(value: Expression): void {
    this.flagTravels ||= loadsIn(value).some(
      (place) => (place.type === BOOL || place.type.kind === "record") && this.outcomes.touches(place),
    );
  }

  /** A loop that ends after so many failures has not seen a success. */
  private countsAttempts(decision: Decision): boolean {
    return (
      decision.kind === "loop" && loadsIn(decision.condition).some((place) => this.changed.has(locationOf(place)?.variable as Variable))
    );
  }

  /** Whether a part of a condition that is still open may stand for the flag. */
  private hasGuard(condition: Expression, state: State): boolean {
    if (condition.kind === "logical" || condition.kind === "unary") return childrenOf(condition).some((part) => this.hasGuard(part, state));
    return condition.kind !== "constant" && this.outcomes.isLoadedBy(condition) && !trailOf(this.taintOf(condition, state));
  }

  private firstTrail(expressions: readonly Expression[], state: State): Trail | undefined {
    for (const expression of expressions) {
      const trail = trailOf(this.taintOf(expression, state));
      if (trail) return trail;
    }
    return undefined;
  }

  private taintOf(expression: Expression, state: State): Taint {
    if (expression.kind === "aggregate") {
      const parts = expression.elements
        .map((part, index) => [index, this.taintOf(part, state)] as const)
        .filter(([, taint]) => taint !== CLEAN);
      return parts.length > 0 ? { parts: new Map(parts) } : CLEAN;
    }
    const location = expression.kind === "load" ? locationOf(expression.place) : undefined;
    const own = location ? state.taints.get(location.variable, location.path) : CLEAN;
    if (location?.exact) return own;
    const trail = trailOf(own) ?? this.firstTrail(childrenOf(expression), state);
    const condition = expression.kind === "select" ? expression.condition : expression.kind === "logical" ? expression : undefined;
    return trail && condition && this.hasGuard(condition, state) ? CLEAN : taintedBy(trail);
  }
}

const misuses = new RememberedSearches<Misuse | undefined>();

/** The first harm that the value of a failed read can do. Silent if the flag is stored where it cannot be followed. */
export function findMisuse(read: PipeCall, outline: Outline, budget: Budget, returned?: Variable): Misuse | undefined {
  const flag = read.flag && locationOf(read.flag);
  if (!read.flag || !read.result || !flag?.exact || outline.exposed.has(flag.variable)) return undefined;
  const { flag: place, result } = read;
  return misuses.outcomeOf(read, outline, budget, () => new FailedRead(read, outline, budget, returned).find(place, result));
}

/** Whether a read runs only once another pipe has brought word, as when that pipe announces the data. */
export function isAnnounced(read: PipeCall, outline: Outline): boolean {
  const signals = flagsOf(outline.pipeCalls.filter((call) => call.direction === "read" && call.pipe !== read.pipe));
  for (let at: Statement | undefined = read; at; at = outline.positionOf(at).parent) {
    if (at.kind === "if" && signals.isLoadedBy(at.condition)) return true;
  }
  return false;
}
