// Removes what inlining leaves dead: closures, pointers, temporaries and the counters of unrolled loops.
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import type { Field, Type } from "../../ir/types";
import { bodiesOf, childrenOf, forEachExpression, forEachStatement, rootOf } from "../../ir/walk";
import { declaredBy, forEachMention, isScaffolding } from "./usage";

interface Node {
  statement: Statement;
  parent?: Node;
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
  return expression.kind === "load" || childrenOf(expression).some(loadsAnything);
}

/** The user's own storage and computations stay even if nothing reads them, since the hovers speak of them. */
function staysUnread(variable: Variable, value: Expression | undefined): boolean {
  if (variable.storage === "global" || variable.attributes.length > 0) return true;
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
  forEachStatement(body, (statement) => {
    passesObjects ||= statement.kind === "task";
    forEachExpression(statement, (expression) => {
      if (expression.kind === "load" && expression.type.kind === "pointer") read.add(fieldOf(expression.place));
    });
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

class Liveness {
  readonly kept = new Set<Statement>();
  /** How often the kept statements mention each live variable, apart from declaring it. */
  readonly mentions = new Map<Variable, number>();
  takesAddresses = false;
  private readonly stores = new Map<Variable, Node[]>();
  private readonly pending: Node[] = [];

  constructor(body: Statement[], pinned: Variable[]) {
    this.index(body, undefined);
    for (const variable of pinned) this.mention(variable, 2);
    for (let node = this.pending.pop(); node; node = this.pending.pop()) this.keep(node);
  }

  private index(statements: Statement[], parent: Node | undefined): void {
    for (const statement of statements) {
      const node = { statement, parent };
      if (statement.kind === "declare" || statement.kind === "assign") {
        const root = statement.kind === "assign" ? rootOf(statement.target) : statement;
        if (root.kind === "deref" || staysUnread(root.variable, statement.value)) this.pending.push(node);
        else if (this.stores.has(root.variable)) this.stores.get(root.variable)!.push(node);
        else this.stores.set(root.variable, [node]);
      } else if (statement.kind !== "if" && statement.kind !== "block") {
        this.pending.push(node);
      }
      for (const body of bodiesOf(statement)) this.index(body, node);
    }
  }

  private keep({ statement, parent }: Node): void {
    if (this.kept.has(statement)) return;
    this.kept.add(statement);
    if (parent) this.pending.push(parent);
    forEachMention(statement, (variable, how) => {
      this.takesAddresses ||= how === "address" && variable.storage !== "global";
      this.mention(variable, 1);
    });
  }

  private mention(variable: Variable, count: number): void {
    const before = this.mentions.get(variable) ?? 0;
    this.mentions.set(variable, before + count);
    if (before === 0) for (const node of this.stores.get(variable) ?? []) this.pending.push(node);
  }
}

/** Joins `t = value; x = t;` into one statement, if nothing else uses `t`. */
function forward(first: Statement, second: Statement, liveness: Liveness): Statement | undefined {
  const carrier = declaredBy(first);
  if (second.kind !== "declare" && second.kind !== "assign" && second.kind !== "pipe") return undefined;
  const { value } = second;
  if (!carrier || value?.kind !== "load" || value.place.kind !== "variable" || value.place.variable !== carrier) return undefined;
  if (!isScaffolding(carrier) || liveness.mentions.get(carrier) !== 1) return undefined;
  if (first.kind === "declare") return first.value && { ...second, value: first.value };
  const takesResult = first.kind === "pipe" && second.kind === "declare" && second.variable.attributes.length === 0;
  return takesResult && second.variable.type === carrier.type ? { ...first, result: second.variable } : undefined;
}

function sweep(statements: Statement[], liveness: Liveness): void {
  let length = 0;
  for (const statement of statements) {
    if (!liveness.kept.has(statement)) continue;
    for (const body of bodiesOf(statement)) sweep(body, liveness);
    const joined = length > 0 ? forward(statements[length - 1], statement, liveness) : undefined;
    if (joined) statements[length - 1] = joined;
    else statements[length++] = statement;
  }
  statements.length = length;
}

/** Changes the body in place. Stores to the `pinned` variables stay. */
export function prune(body: Statement[], pinned: Variable[]): void {
  const liveness = new Liveness(body, pinned);
  sweep(body, liveness);
  if (liveness.takesAddresses && clearUnreadReferences(body)) sweep(body, new Liveness(body, pinned));
}
