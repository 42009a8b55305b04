// One inlined call: rewrites the callee's expressions in terms of the flat kernel's variables.
import { inLibrary, type Span } from "../../base/span";
import type { CallChain, Expression, Label, Place, Variable } from "../../ir/code";
import { address, convert, deref, element, field, load, logical, math, reinterpret, select, unary, variablePlace } from "../../ir/fold";
import { isTable } from "../../ir/tables";
import { rootOf } from "../../ir/walk";
import type { Knowledge } from "./knowledge";
import { foldArithmetic, foldCompare, foldDistance, foldOffset, isChoiceOfPlaces, withRoot } from "./places";
import type { Repeats } from "./repeats";
import type { Usage } from "./usage";

/** A block of the output, and how many `break`s leave it. */
export interface Exit {
  label: Label;
  breaks: number;
}

export class Frame {
  /** Variables that need no storage: references, and what is set once to a constant or an address. */
  readonly values = new Map<Variable, Expression>();
  readonly copies = new Map<Variable, Variable>();
  /** Absent in most frames, of which there are many. */
  exits?: Map<Label, Exit>;
  returnExit?: Exit;
  /** Its code is evaluated more than once, so there may be something to share. */
  isRepeated = false;
  /** Where an early `return` leaves its value. */
  result?: Variable;
  /** The value of the last `return`, in a function that has no other. */
  returned?: Expression;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly repeats: Repeats,
    readonly usage: Usage,
    readonly via: CallChain | undefined,
    /** The nearest call in the user's code. */
    readonly callSpan: Span | undefined,
    /** Its variables belong to the kernel already, so each can be its own first copy. */
    private readonly ownsVariables: boolean,
  ) {}

  userSpan(span: Span): Span {
    return this.callSpan && inLibrary(span) ? this.callSpan : span;
  }

  /** Gives a variable a new copy. One that is declared in several branches keeps the one that it has. */
  copyOf(variable: Variable): Variable {
    let copy = this.copies.get(variable);
    if (copy) return copy;
    // Spelled out, so that all copies have one shape for V8. Only globals have further properties.
    const { name, type, storage, reference, attributes, span } = variable;
    const isSpare = this.ownsVariables && !this.knowledge.hasMet(variable);
    copy = isSpare
      ? variable
      : {
          name,
          type,
          storage: storage === "parameter" && this.via ? "local" : storage,
          reference,
          attributes,
          span,
          observed: variable.observed,
        };
    this.copies.set(variable, copy);
    this.knowledge.track(copy, this.usage.exposed.has(variable), this.usage.assigned.has(variable));
    return copy;
  }

  place(place: Place): Place {
    return this.ownsVariables && this.keepsPlace(place) ? place : this.rewritePlace(place);
  }

  expression(expression: Expression): Expression {
    return this.ownsVariables && this.keeps(expression) ? expression : this.rewrite(expression);
  }

  /** A later pass changes little. What it certainly leaves as it is needs no copy, and is folded already. */
  private keeps(expression: Expression): boolean {
    switch (expression.kind) {
      case "constant":
        return true;
      case "load":
        return this.keepsPlace(expression.place) && !this.knowledge.valueAt(expression.place);
      case "convert":
      case "unary":
        return this.keeps(expression.operand);
      case "arithmetic":
      case "compare":
      case "logical":
        return this.keeps(expression.left) && this.keeps(expression.right);
      case "select":
        return this.keeps(expression.condition) && this.keeps(expression.whenTrue) && this.keeps(expression.whenFalse);
      default:
        return false;
    }
  }

  private keepsPlace(place: Place): boolean {
    switch (place.kind) {
      case "variable":
        return place.variable.storage !== "global" && !this.values.has(place.variable) && this.copyOf(place.variable) === place.variable;
      case "element":
        return this.keepsPlace(place.base) && this.keeps(place.index);
      default:
        return place.kind === "field" && this.keepsPlace(place.base);
    }
  }

  private rewritePlace(place: Place): Place {
    const made = this.remakePlace(place);
    return this.isRepeated ? this.repeats.place(place, made) : made;
  }

  /** Only the outermost place of an access has a span that matters, so a reference's target serves as it is. */
  private rewriteBase(place: Place): Place {
    const pointer = place.kind === "deref" && place.pointer.kind === "load" ? this.boundValue(place.pointer.place) : undefined;
    return pointer?.kind === "address" && pointer.place.type === place.type ? pointer.place : this.rewritePlace(place);
  }

  private remakePlace(place: Place): Place {
    const span = this.userSpan(place.span);
    switch (place.kind) {
      case "variable":
        return variablePlace(place.variable.storage === "global" ? place.variable : this.copyOf(place.variable), span);
      case "field":
        return field(this.rewriteBase(place.base), place.index, span);
      case "element":
        return element(this.rewriteBase(place.base), this.rewrite(place.index), span);
      case "deref": {
        const pointer = this.rewrite(place.pointer);
        return pointer.kind === "address" && pointer.place.type === place.type
          ? deref(pointer, span)
          : { kind: "deref", pointer, type: place.type, span };
      }
      case "enclosing": {
        const base = this.rewritePlace(place.base);
        if (base.kind === "field" && base.index === place.index && base.base.type === place.type) return { ...base.base, span };
        return { ...place, base, span };
      }
    }
  }

  expressions(expressions: Expression[]): Expression[] {
    return expressions.map((expression) => this.rewrite(expression));
  }

  private rewrite(expression: Expression): Expression {
    switch (expression.kind) {
      case "load":
        return this.boundValue(expression.place) ?? this.shared(expression, this.load(this.rewritePlace(expression.place)));
      case "constant":
      case "zero":
      case "string":
      case "function":
        return expression;
      case "unknown":
        return { ...expression, span: this.userSpan(expression.span) };
      case "address":
        return address(this.rewritePlace(expression.place));
      case "aggregate":
        return isTable(expression) ? expression : { ...expression, elements: this.expressions(expression.elements) };
      case "unary":
        return this.shared(expression, unary(expression.operator, this.rewrite(expression.operand)));
      case "arithmetic":
        return foldArithmetic(expression.operator, this.rewrite(expression.left), this.rewrite(expression.right));
      case "compare":
        return foldCompare(expression.operator, this.rewrite(expression.left), this.rewrite(expression.right));
      case "logical":
        return logical(expression.operator, this.rewrite(expression.left), this.rewrite(expression.right));
      case "select":
        return select(this.rewrite(expression.condition), this.rewrite(expression.whenTrue), this.rewrite(expression.whenFalse));
      case "convert": {
        const operand = this.rewrite(expression.operand);
        // A pointer that went through `void *` and back is the pointer that it was.
        const pointers = operand.kind === "convert" && expression.type.kind === "pointer" && operand.operand.type.kind === "pointer";
        return this.shared(expression, convert(pointers && operand.type.kind === "pointer" ? operand.operand : operand, expression.type));
      }
      case "offset":
        return foldOffset(this.rewrite(expression.pointer), this.rewrite(expression.index));
      case "distance":
        return foldDistance(expression, this.rewrite(expression.left), this.rewrite(expression.right));
      case "math":
        return math(expression.name, this.expressions(expression.operands), expression.type);
      case "reinterpret":
        return reinterpret(this.rewrite(expression.operand), expression.type);
    }
  }

  private shared(source: Expression, made: Expression): Expression {
    return this.isRepeated ? this.repeats.expression(source, made) : made;
  }

  /** A variable without storage, or a known capture of `this`: most loads in a lambda are, and they need no new place. */
  private boundValue(place: Place): Expression | undefined {
    if (place.kind === "variable") return this.values.get(place.variable);
    if (place.kind !== "field" || place.type.kind === "record") return undefined;
    const { base } = place;
    const object = base.kind === "deref" && base.pointer.kind === "load" ? this.boundValue(base.pointer.place) : undefined;
    if (object?.kind !== "address" || object.place.kind !== "variable" || object.place.type !== base.type) return undefined;
    return this.knowledge.valueOfField(object.place.variable, place.index);
  }

  private load(place: Place): Expression {
    if (place.type.kind === "record" && place.type.fields.length === 0) return { kind: "zero", type: place.type };
    const root = rootOf(place);
    if (root.kind === "deref" && isChoiceOfPlaces(root.pointer)) {
      const { condition, whenTrue, whenFalse } = root.pointer;
      return select(condition, this.loadThrough(whenTrue, place), this.loadThrough(whenFalse, place));
    }
    return this.knowledge.valueAt(place) ?? load(place);
  }

  private loadThrough(pointer: Expression, place: Place): Expression {
    return this.load(withRoot(place, deref(pointer, rootOf(place).span)));
  }
}
