// Inlines functions that only compute a value or a place, so that `a[i]` and `t.get<3>()` stay plain accesses.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place, Routine, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { loadPlace } from "../objects/values";

/** Stops arguments that are used twice from doubling at each level. */
const MOST_NODES = 600;

class Substitution {
  failed = false;
  private nodes = 0;

  constructor(
    private readonly values: Map<Variable, Expression>,
    private readonly span: Span,
  ) {}

  private spanFor(span: Span): Span {
    return inLibrary(span) ? this.span : span;
  }

  place(place: Place): Place {
    const span = this.spanFor(place.span);
    switch (place.kind) {
      case "variable": {
        const value = this.values.get(place.variable);
        if (!value) return { ...place, span };
        if (value.kind === "load") return value.place;
        this.failed = true;
        return place;
      }
      case "field":
        return fold.field(this.place(place.base), place.index, span);
      case "element":
        return fold.element(this.place(place.base), this.expression(place.index), span);
      case "deref":
        return fold.deref(this.expression(place.pointer), span);
      case "enclosing": {
        const base = this.place(place.base);
        return base.kind === "field" && base.base.type === place.type ? base.base : { ...place, base, span };
      }
    }
  }

  expression(node: Expression): Expression {
    if (++this.nodes > MOST_NODES) this.failed = true;
    if (this.failed) return node;
    switch (node.kind) {
      case "load":
        return (node.place.kind === "variable" ? this.values.get(node.place.variable) : undefined) ?? loadPlace(this.place(node.place));
      case "address":
        return fold.address(this.place(node.place));
      case "unknown":
        return { ...node, span: this.spanFor(node.span) };
      case "aggregate":
        return { ...node, elements: node.elements.map((element) => this.expression(element)) };
      case "unary":
        return fold.unary(node.operator, this.expression(node.operand));
      case "arithmetic":
        return fold.arithmetic(node.operator, this.expression(node.left), this.expression(node.right));
      case "compare":
        return fold.compare(node.operator, this.expression(node.left), this.expression(node.right));
      case "logical":
        return fold.logical(node.operator, this.expression(node.left), this.expression(node.right));
      case "select":
        return fold.select(this.expression(node.condition), this.expression(node.whenTrue), this.expression(node.whenFalse));
      case "reinterpret":
        return fold.reinterpret(this.expression(node.operand), node.type);
      case "convert":
        return fold.convert(this.expression(node.operand), node.type);
      case "offset":
        return fold.offset(this.expression(node.pointer), this.expression(node.index));
      case "distance":
        return { ...node, left: this.expression(node.left), right: this.expression(node.right) };
      case "math":
        return fold.math(
          node.name,
          node.operands.map((operand) => this.expression(operand)),
          node.type,
        );
      default:
        return node;
    }
  }
}

function valuesOf({ parameters }: Routine, operands: Expression[]): Map<Variable, Expression> {
  const values = new Map<Variable, Expression>();
  for (let index = 0; index < parameters.length; index++) values.set(parameters[index], operands[index]);
  return values;
}

/** Expressions of a function's body, as they are in one call. */
export function substituted(expressions: Expression[], routine: Routine, operands: Expression[], span: Span): Expression[] | undefined {
  const substitution = new Substitution(valuesOf(routine, operands), span);
  const made = expressions.map((expression) => substitution.expression(expression));
  return substitution.failed ? undefined : made;
}

export interface Inlined {
  statement?: Statement;
  value?: Expression;
}

/** `exit(1)` is a failure, which only the call shows. */
function chosenExit(routine: Routine, branch: Extract<Statement, { kind: "if" }>, operands: Expression[], span: Span): Inlined | undefined {
  if (branch.then[0]?.kind !== "exit" || branch.else[0]?.kind !== "exit") return undefined;
  const [failed] = substituted([branch.condition], routine, operands, span) ?? [];
  return failed?.kind === "constant" ? { statement: { ...(failed.value ? branch.then : branch.else)[0], span } } : undefined;
}

/** Takes a body of at most one allocation, runtime call or exit, and a `return`. */
export function inline(routine: Routine, operands: Expression[], span: Span): Inlined | undefined {
  const last = routine.body.at(-1);
  const effects = routine.body.length - Number(last?.kind === "return");
  const effect = effects > 0 ? routine.body[0] : undefined;
  if (effects > 1 || routine.attributes.length > 0) return undefined;
  if (effect?.kind === "if" && routine.library && effect === last) return chosenExit(routine, effect, operands, span);
  if (effect && (!routine.library || (effect.kind !== "allocate" && effect.kind !== "runtime"))) return undefined;
  const values = valuesOf(routine, operands);
  const substitution = new Substitution(values, span);
  let statement: Statement | undefined;
  if (effect?.kind === "allocate" || effect?.kind === "runtime") {
    const result = effect.result && { ...effect.result, span };
    if (effect.result && result) values.set(effect.result, fold.load(fold.variablePlace(result, span)));
    statement =
      effect.kind === "allocate"
        ? { ...effect, count: substitution.expression(effect.count), result: result ?? effect.result, span }
        : { ...effect, arguments: effect.arguments.map((argument) => substitution.expression(argument)), result, span };
  }
  const value = last?.kind === "return" && last.value ? substitution.expression(last.value) : undefined;
  return substitution.failed ? undefined : { statement, value };
}
