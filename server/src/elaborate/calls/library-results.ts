// Where the prelude's signatures are simpler than the library's, gives a call's result the meaning that it has in C++.
import { inLibrary, type Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import type { Context } from "../core/context";
import type { CppType, CppValue, FunctionInstance, Operand } from "../core/model";
import { classOf, constOf, isConst, pointerTo, referenceTo } from "../core/types";
import { valueOfType } from "../objects/values";

/** The prelude has one accessor for the elements of these, constant or not. */
const CONTAINERS = new Set(["vector", "string", "deque", "list", "map", "unordered_map", "optional", "valarray"]);
const ITERATORS = new Set(["begin", "end", "cbegin", "cend", "data"]);

const chosenAddresses = new WeakMap<Operand, Expression>();

function addressOfChoice(value: Expression): Expression | undefined {
  if (value.kind !== "select") return value.kind === "load" ? fold.address(value.place) : undefined;
  const [first, second] = [addressOfChoice(value.whenTrue), addressOfChoice(value.whenFalse)];
  return first && second && fold.select(value.condition, first, second);
}

/** `min` and `max` give numbers by value, which is a plain selection in hardware. This notes the reference that they stand for. */
export function noteChoice({ entity }: FunctionInstance, result: CppValue): CppValue {
  const chooses = result.category === "prvalue" && entity.declaration.attributes.some(({ name }) => name === "chooses");
  const address = chooses ? addressOfChoice(result.expression) : undefined;
  if (address) chosenAddresses.set(result, address);
  return result;
}

/** For the uses that can tell a reference from a copy. */
export function asChosenReference(cx: Context, operand: Operand): Operand {
  const address = chosenAddresses.get(operand);
  return address && operand.kind === "value" ? valueOfType(referenceTo(constOf(cx, operand.type)), address, operand.span) : operand;
}

/** The result of a container's method, whose elements are constant if the container is. Its other methods rely on their not being so. */
export function withConstElements(cx: Context, instance: FunctionInstance, object: CppValue, result: CppType, span: Span): CppType {
  if (result.kind !== "reference" && result.kind !== "pointer") return result;
  const owner = classOf(object.type);
  if (!owner || !CONTAINERS.has(owner.name) || !inLibrary(owner.span)) return result;
  if (inLibrary(span) && cx.frame.definition?.instance.entity.owner) return result;
  const { id } = instance.entity.declaration.name.parts[0];
  if (!isConst(object.type) && id !== "cbegin" && id !== "cend") return result;
  const element = constOf(cx, result.target);
  if (result.kind === "reference") return referenceTo(element, result.rvalue);
  return ITERATORS.has(id) || id === "operator->" ? pointerTo(element) : result;
}
