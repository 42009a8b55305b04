// Writes the statements of a flat body, and keeps what is known in step with their branches and stores.
import type { Expression, Label, Place, Statement, Variable } from "../../ir/code";
import { address, deref, load } from "../../ir/fold";
import type { Type } from "../../ir/types";
import { rootOf } from "../../ir/walk";
import { userSpan, type Site } from "../sites";
import type { Exit } from "./frame";
import { isLiteral, Knowledge } from "./knowledge";
import { isChoiceOfPlaces, isReference, withRoot } from "./places";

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

export class Emitter {
  readonly knowledge = new Knowledge();
  output: Statement[] = [];
  reachable = true;

  collect(emit: () => void): Statement[] {
    const outer = this.output;
    const inner: Statement[] = (this.output = []);
    emit();
    this.output = outer;
    return inner;
  }

  private append(statements: Statement[]): void {
    for (const statement of statements) this.output.push(statement);
  }

  assign(target: Place, given: Expression, at: Site): void {
    const root = rootOf(target);
    if (root.kind === "deref" && isChoiceOfPlaces(root.pointer)) return this.assignToChoice(root.pointer, target, given, at);
    const value = this.pinAddresses(given, isReference(target), at);
    this.output.push({ kind: "assign", target, value, span: at.span, via: at.via });
    this.knowledge.store(target, value);
  }

  private assignToChoice(choice: Extract<Expression, { kind: "select" }>, target: Place, value: Expression, at: Site): void {
    const storeTo = (pointer: Expression) => (): void => this.assign(withRoot(target, deref(pointer, rootOf(target).span)), value, at);
    this.branch(choice.condition, at, storeTo(choice.whenTrue), storeTo(choice.whenFalse));
  }

  /** Makes the addresses in a value independent of later stores, so that they can stand for the pointers that hold them. */
  pinAddresses(value: Expression, reference: boolean, at: Site): Expression {
    if (reference || value.kind === "address" || isChoiceOfPlaces(value)) return this.pin(value, at);
    if (value.kind !== "aggregate" || value.type.kind !== "record") return value;
    const { fields } = value.type;
    return { ...value, elements: value.elements.map((part, index) => this.pinAddresses(part, fields[index]?.reference, at)) };
  }

  private pin(value: Expression, at: Site): Expression {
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

  private pinPlace(place: Place, at: Site): Place {
    if (place.kind === "variable") return place;
    if (place.kind === "deref") return { ...place, pointer: this.pin(place.pointer, at) };
    const base = this.pinPlace(place.base, at);
    return place.kind === "element" ? { ...place, base, index: this.pin(place.index, at) } : { ...place, base };
  }

  temporary(type: Type, assigned: boolean, value: Expression | undefined, at: Site): Extract<Place, { kind: "variable" }> {
    const span = userSpan(at.span, at.via);
    const variable: Variable = { name: "", type, storage: "temporary", reference: false, attributes: [], span };
    this.knowledge.track(variable, false, assigned);
    this.output.push({ kind: "declare", variable, value, span: at.span, via: at.via });
    return { kind: "variable", variable, type, span };
  }

  branch(condition: Expression, at: Site, emitThen: () => void, emitElse: () => void): void {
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
    this.output.push({ kind: "if", condition, then, else: otherwise, span: at.span, via: at.via });
  }

  block(purpose: Label["purpose"], at: Site, emit: (exit: Exit) => void): void {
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
    if (exit.breaks > 0) this.output.push({ kind: "block", label: exit.label, body, span: at.span, via: at.via });
    else this.append(body);
  }

  leave(exit: Exit | undefined, at: Site): void {
    if (!exit) return;
    exit.breaks++;
    this.output.push({ kind: "break", label: exit.label, span: at.span, via: at.via });
    this.reachable = false;
  }
}
