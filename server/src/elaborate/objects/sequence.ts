// An expression of the IR is evaluated where it is used, which may be after the effects of a later operand. This keeps C++'s order.
import type { Expression, Place, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import { bodiesOf, forEachSubexpression, rootOf } from "../../ir/walk";
import { type Context, emitInto } from "../core/context";
import type { Operand, CppValue } from "../core/model";
import { noteWaiting } from "./unfinished";
import { snapshot } from "./values";

/** For an element of a braced list: the first statement of the elements after it. */
const deadlines = new WeakMap<Operand, Statement>();

function isPrivate(place: Place): boolean {
  const root = rootOf(place);
  return root.kind === "variable" && root.variable.storage === "temporary";
}

function hasEffect(statement: Statement): boolean {
  switch (statement.kind) {
    case "assign":
      return !isPrivate(statement.target);
    case "pipe":
      return statement.flag !== undefined;
    case "if":
    case "loop":
    case "block":
      return bodiesOf(statement).some((body) => body.some(hasEffect));
    default:
      return statement.kind !== "declare" && statement.kind !== "allocate";
  }
}

function mayChange(expression: Expression): boolean {
  let found = false;
  forEachSubexpression(expression, (part) => {
    if (part.kind !== "load" || isPrivate(part.place)) return;
    found ||= part.place.kind !== "variable" || !(part.place.variable.reference || part.place.variable.constant);
  });
  return found;
}

function hasEffectFrom(statements: Statement[], start: number): boolean {
  for (let index = start; index < statements.length; index++) if (hasEffect(statements[index])) return true;
  return false;
}

/** Runs `action` with its statements going before the one at `position`. */
function inserting<T>(cx: Context, position: number, action: () => T): T {
  const added: Statement[] = [];
  const result = emitInto(cx, added, action);
  cx.frame.out.splice(position, 0, ...added);
  return result;
}

/** The operand as it was when the current list of statements had `position` of them. */
export function fixedAt<Given extends Operand>(cx: Context, operand: Given, position: number): Given | CppValue {
  if (position === cx.frame.out.length || operand.kind !== "value" || !hasEffectFrom(cx.frame.out, position)) return operand;
  const { span } = operand;
  const fixed = (expression: Expression): Expression => inserting(cx, position, () => snapshot(cx, expression, span));
  if (operand.category === "prvalue")
    return mayChange(operand.expression) ? { ...operand, expression: fixed(operand.expression) } : operand;
  const address = fold.address(operand.place);
  return mayChange(address) && !isBitField(operand.place) ? { ...operand, place: fold.deref(fixed(address), operand.place.span) } : operand;
}

function isBitField(place: Place): boolean {
  return place.kind === "field" && place.base.type.kind === "record" && place.base.type.fields[place.index].unitBytes !== undefined;
}

/** Elaborates operands from left to right. In braces, each must also have initialised its target before the next begins. */
export function inSequence<Item>(cx: Context, items: Item[], elaborate: (item: Item) => Operand, braced: boolean): Operand[] {
  const { out } = cx.frame;
  const start = out.length;
  const ends: number[] = [];
  const operands = items.map((item) => {
    const operand = elaborate(item);
    ends.push(out.length);
    return operand;
  });
  operands.forEach((operand, index) => {
    if (operand.kind === "value" && operand.category === "prvalue" && ends[index] > (ends[index - 1] ?? start))
      noteWaiting(cx, operand.type, operand.expression, ends[index] - 1);
  });
  let lastEffect = out.length - 1;
  while (lastEffect >= (ends[0] ?? out.length) && !hasEffect(out[lastEffect])) lastEffect--;
  for (let index = operands.length - 2; index >= 0; index--) {
    if (ends[index] > lastEffect) continue;
    if (braced) deadlines.set(operands[index], out[ends[index]]);
    else operands[index] = fixedAt(cx, operands[index], ends[index]);
  }
  return operands;
}

/** Reads or converts an operand. If it is an element of a braced list, that happens before the later elements have their effects. */
export function inItsTurn(cx: Context, operand: Operand | undefined, use: () => Expression): Expression {
  const deadline = operand && deadlines.get(operand);
  const position = deadline ? cx.frame.out.lastIndexOf(deadline) : -1;
  if (!operand || position < 0) return use();
  deadlines.delete(operand);
  return inserting(cx, position, () => {
    const value = use();
    return mayChange(value) ? snapshot(cx, value, operand.span) : value;
  });
}
