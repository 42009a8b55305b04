// Removes what inlining leaves dead: closures, pointers, temporaries and the counters of unrolled loops.
import { forEachAccess, type AccessVisitor } from "../../ir/accesses";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import { isTable } from "../../ir/tables";
import type { Field, Type } from "../../ir/types";
import { bodiesOf, childrenOf, forEachStatement, rootOf } from "../../ir/walk";
import { declaredBy, emptyUsage, isScaffolding, noteAccess, noteRanges, rememberUsage, type Usage } from "./usage";
import { loadStoreMemberName } from "../likeness/hidden";

interface Node {
  statement: Statement;
  parent?: Node;
  kept: boolean;
  /** The rank of the first node after all that lie inside it. */
  end: number;
}

const arrayHolders = new WeakMap<Type, boolean>();

function holdsArray(type: Type): boolean {
  if (type.kind !== "record") return type.kind === "array";
  let holds = arrayHolders.get(type);
  if (holds === undefined) arrayHolders.set(type, (holds = type.fields.some((field) => holdsArray(field.type))));
  return holds;
}

/** A pointer, or a wrapper of pointers such as `device_ptr`. */
function onlyPoints(type: Type): boolean {
  return type.kind === "record" ? type.fields.every((field) => onlyPoints(field.type)) : type.kind === "pointer";
}

function loadsAnything(expression: Expression): boolean {
  if (expression.kind === "load" || expression.kind === "constant") return expression.kind === "load";
  if (expression.kind === "convert") return loadsAnything(expression.operand);
  return !isTable(expression) && childrenOf(expression).some(loadsAnything);
}

/** The user's own storage and computations stay even if nothing reads them, since the hovers speak of them. */
function staysUnread(variable: Variable, value: Expression | undefined): boolean {
  if (variable.storage === "global" || variable.observed || variable.attributes.length > 0) return true;
  if (isScaffolding(variable) || onlyPoints(variable.type)) return false;
  return holdsArray(variable.type) || (value !== undefined && loadsAnything(value));
}

function fieldOf(place: Place): Field | undefined {
  return place.kind === "field" && place.base.type.kind === "record" ? place.base.type.fields[place.index] : undefined;
}

/** An object that outlives its reference members would keep the variables that they point at exposed. */
function clearUnreadReferences(body: Statement[]): boolean {
  const read = new Set<Field | undefined>();
  let passesObjects = false;
  const note: AccessVisitor = (place, how) => {
    if (how === "load" && place.type.kind === "pointer") read.add(fieldOf(place));
  };
  forEachStatement(body, (statement) => {
    passesObjects ||= statement.kind === "task";
    forEachAccess(statement, note);
  });
  if (passesObjects) return false;
  let changed = false;
  const cleared = (value: Expression, field: Field | undefined): Expression => {
    if (field?.reference && !read.has(field) && value.kind !== "zero") {
      changed = true;
      return { kind: "zero", type: value.type };
    }
    if (value.kind !== "aggregate" || value.type.kind !== "record") return value;
    const { fields } = value.type;
    return { ...value, elements: value.elements.map((part, index) => cleared(part, fields[index])) };
  };
  forEachStatement(body, (statement) => {
    if (statement.kind === "declare" && statement.value) statement.value = cleared(statement.value, undefined);
    if (statement.kind === "assign") statement.value = cleared(statement.value, fieldOf(statement.target));
  });
  return changed;
}

/** What the kept statements do with one variable. */
interface Life {
  /** Apart from its declaration. */
  mentions: number;
  /** Those that wait for a first mention. */
  stores: Node[];
  declarations: number;
}

class Liveness {
  /** In the order of the code. */
  readonly nodes: Node[] = [];
  readonly usage = emptyUsage();
  private readonly lives = new Map<Variable, Life>();
  private readonly pending: Node[] = [];

  constructor(body: Statement[], pinned: Variable[]) {
    this.index(body, undefined);
    for (const variable of pinned) this.mention(variable, 2);
    for (let node = this.pending.pop(); node; node = this.pending.pop()) this.keep(node);
  }

  lifeOf(variable: Variable): Life {
    let life = this.lives.get(variable);
    if (!life) this.lives.set(variable, (life = { mentions: 0, stores: [], declarations: 0 }));
    return life;
  }

  private index(statements: Statement[], parent: Node | undefined): void {
    for (const statement of statements) {
      const node: Node = { statement, parent, kept: false, end: 0 };
      this.nodes.push(node);
      if (statement.kind === "declare" || statement.kind === "assign") {
        const root = statement.kind === "assign" ? rootOf(statement.target) : statement;
        if (root.kind === "deref" || staysUnread(root.variable, statement.value)) this.pending.push(node);
        else this.lifeOf(root.variable).stores.push(node);
      } else {
        if (statement.kind !== "if" && statement.kind !== "block") this.pending.push(node);
        for (const body of bodiesOf(statement)) this.index(body, node);
      }
      node.end = this.nodes.length;
    }
  }

  private keep(node: Node): void {
    if (node.kept) return;
    node.kept = true;
    if (node.parent?.kept === false) this.pending.push(node.parent);
    const declared = declaredBy(node.statement);
    if (declared && ++this.lifeOf(declared).declarations > 1) this.usage.assigned.add(declared);
    noteRanges(this.usage, node.statement);
    forEachAccess(node.statement, this.note);
  }

  private readonly note: AccessVisitor = (place, how) => {
    const variable = noteAccess(this.usage, place, how);
    if (variable) this.mention(variable, 1);
  };

  private mention(variable: Variable, count: number): void {
    const life = this.lifeOf(variable);
    if (life.mentions === 0) for (const node of life.stores) this.pending.push(node);
    life.mentions += count;
  }
}

/** Joins `t = value; x = t;` into one statement, if nothing else uses `t`. */
function forward(first: Statement, second: Statement, liveness: Liveness): Statement | undefined {
  const carrier = declaredBy(first);
  if (second.kind !== "declare" && second.kind !== "assign" && second.kind !== "pipe") return undefined;
  const { value } = second;
  if (!carrier || value?.kind !== "load" || value.place.kind !== "variable" || value.place.variable !== carrier) return undefined;
  if (!isScaffolding(carrier) || liveness.lifeOf(carrier).mentions !== 1) return undefined;
  // The call chain of such a load says which load-store unit was asked for.
  if (first.via && loadStoreMemberName(first.via.callee)) return undefined;
  if (first.kind === "declare") return first.value && { ...second, value: first.value };
  const takesResult = first.kind === "pipe" && second.kind === "declare" && second.variable.attributes.length === 0;
  return takesResult && second.variable.type === carrier.type ? { ...first, result: second.variable } : undefined;
}

/** `first` is the rank of the first statement's node. Gives the rank after the last. */
function sweep(statements: Statement[], liveness: Liveness, first = 0): number {
  let length = 0;
  let rank = first;
  for (const statement of statements) {
    const { kept, end } = liveness.nodes[rank++];
    if (kept && rank < end) for (const body of bodiesOf(statement)) rank = sweep(body, liveness, rank);
    rank = end;
    if (!kept) continue;
    const joined = length > 0 ? forward(statements[length - 1], statement, liveness) : undefined;
    if (joined) statements[length - 1] = joined;
    else statements[length++] = statement;
  }
  statements.length = length;
  return rank;
}

/** Changes the body in place, and gives the usage of what is left. Stores to the `pinned` variables stay. */
export function prune(body: Statement[], pinned: Variable[]): Usage {
  let liveness = new Liveness(body, pinned);
  sweep(body, liveness);
  if (liveness.usage.exposed.size > 0 && clearUnreadReferences(body)) sweep(body, (liveness = new Liveness(body, pinned)));
  return rememberUsage(body, liveness.usage);
}
