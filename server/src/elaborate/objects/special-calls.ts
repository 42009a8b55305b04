// Whether an object could be constructed, assigned or destroyed at all, and whether that is trivial. Writing the code for it
// overlooks what is deleted or private, so traits and substitutions ask here first.
import { inLibrary, NOWHERE } from "../../base/span";
import { beatsImplicitCopy, bestOf, candidateFor, constructorsOf } from "../calls/overloads";
import { baseRank, RANK } from "../calls/standard-conversions";
import type { Context } from "../core/context";
import type { ClassType, CppType, CppValue, FieldInfo, FunctionEntity, InitStyle, Operand, Scope } from "../core/model";
import { classOf, CONST, constOf, innermostElement, isConst, isVolatile, qualifiersOf, qualify, referenceTo } from "../core/types";
import { CONSTRUCTORS, DESTRUCTOR } from "../names/declare";
import { ownFunctions } from "../names/lookup";
import { mayCall } from "./access";
import { isDynamic } from "./classes";
import { layOut } from "./layout";
import { isPairOrTuple, takesOwnClass, userCopiers } from "./properties";
import { unknownValue } from "./values";

/** Of the outcomes for the parts of an object, the greatest is that of the whole. */
export const USE = { trivial: 0, runsCode: 1, refused: 2 };

type Key = typeof CONSTRUCTORS | "operator=";

function sample(cx: Context, type: CppType, rvalue: boolean): CppValue {
  return unknownValue(cx, "", NOWHERE, referenceTo(type, rvalue));
}

function takesRvalue({ declaration: { parameters } }: FunctionEntity): boolean {
  return parameters[0].type.kind === "reference" && parameters[0].type.rvalue;
}

function isDefaulted({ declaration }: FunctionEntity): boolean {
  return declaration.specifiers.includes("default");
}

/** What the compiler's own member amounts to. `judge` is told whose code uses the part. */
function byParts(cx: Context, type: ClassType, judge: (field: FieldInfo, from: Scope | undefined) => number): number {
  const body = cx.body(type);
  const uses = layOut(cx, type).fields.map((field) => (field.role === "table" ? USE.trivial : judge(field, body?.scope)));
  const worst = Math.max(USE.trivial, ...uses);
  // A union does not know which member's code to run.
  return worst === USE.runsCode && body?.declaration?.union ? USE.refused : worst;
}

function ofDeclared(cx: Context, entity: FunctionEntity, from: Scope | undefined, implicit: () => number): number {
  if (!mayCall(cx, entity, from)) return USE.refused;
  return isDefaulted(entity) ? implicit() : USE.runsCode;
}

/** Also those that are defaulted outside the class, which count as the user's own. */
function declared(cx: Context, type: ClassType, key: string): FunctionEntity[] {
  const body = cx.body(type);
  return body ? ownFunctions(cx, body.scope, key).filter(({ owner }) => owner === type || key === "operator=") : [];
}

export function destruction(cx: Context, whole: CppType, from: Scope | undefined): number {
  const type = innermostElement(whole);
  if (type.kind !== "class") return USE.trivial;
  // Where `optional` and `variant` keep their value.
  if (type.name === "__slot") return destruction(cx, type.arguments[0] as CppType, undefined);
  const implicit = (): number => byParts(cx, type, (field, inside) => destruction(cx, field.type, inside));
  const [own] = declared(cx, type, DESTRUCTOR);
  if (own)
    return Math.max(ofDeclared(cx, own, from, implicit), own.declaration.specifiers.includes("virtual") ? USE.runsCode : USE.trivial);
  // The prelude frees no memory, so it has no destructor where the library's does only that.
  return inLibrary(type.span) && userCopiers(cx, type, CONSTRUCTORS).length > 0 ? USE.runsCode : implicit();
}

function implicitDefault(cx: Context, type: ClassType): number {
  const use = byParts(cx, type, ({ type: part, declaration }, inside) => {
    const inner = innermostElement(part);
    if (declaration?.initializer) return cx.body(type)?.declaration?.union ? USE.trivial : USE.runsCode;
    if (inner.kind === "class") return construction(cx, inner, [], "direct", inside) ?? USE.refused;
    return (part.kind === "reference" || isConst(part)) && !inLibrary(type.span) ? USE.refused : USE.trivial;
  });
  const initializes = isDynamic(cx, type) || layOut(cx, type).fields.some(({ declaration }) => declaration?.initializer);
  return Math.max(use, initializes ? USE.runsCode : USE.trivial);
}

function implicitCopy(cx: Context, type: ClassType, key: Key, moves: boolean): number {
  const use = byParts(cx, type, ({ type: part, declaration }, inside) => {
    const inner = innermostElement(part);
    if (part.kind === "reference") {
      if (key === CONSTRUCTORS) return part.rvalue && !moves ? USE.refused : USE.trivial;
      return inLibrary(type.span) ? USE.trivial : USE.refused;
    }
    if (inner.kind !== "class") return key === "operator=" && isConst(part) ? USE.refused : USE.trivial;
    const target = qualify(cx, inner, qualifiersOf(part));
    const source = sample(cx, moves || declaration?.specifiers.includes("mutable") ? target : constOf(cx, target), moves);
    const found =
      key === CONSTRUCTORS
        ? construction(cx, inner, [source], "direct", inside)
        : assignment(cx, sample(cx, target, false), source, inside);
    return found ?? USE.refused;
  });
  // libstdc++ writes these out, where the prelude leaves them to the compiler.
  const isWrittenOut = isPairOrTuple(type) && (key === "operator=" || (moves && type.name === "tuple"));
  return Math.max(use, isWrittenOut || isDynamic(cx, type) ? USE.runsCode : USE.trivial);
}

/** Overload resolution among all that the class declares and all that the compiler adds. Absent if none fits without a conversion to the class. */
function resolved(
  cx: Context,
  type: ClassType,
  key: Key,
  functions: FunctionEntity[],
  call: { object?: CppValue; operands: Operand[]; nested?: boolean },
  from: Scope | undefined,
): number | undefined {
  const [first] = call.operands;
  const isCopy = call.operands.length === 1 && first.kind === "value" && baseRank(cx, classOf(first.type), type) !== undefined;
  const source = isCopy ? first : undefined;
  const copiers = (name: Key): FunctionEntity[] =>
    declared(cx, type, name).filter((entity) => entity.owner === type && takesOwnClass(cx, entity));
  const takesPart = (entity: FunctionEntity): boolean =>
    takesOwnClass(cx, entity)
      ? // A defaulted move that turns out deleted leaves the work to the copy.
        source !== undefined && !(isDefaulted(entity) && takesRvalue(entity) && implicitCopy(cx, type, key, true) === USE.refused)
      : !source || !inLibrary(type.span);
  const best = bestOf(
    cx,
    functions.filter(takesPart).map((entity) => candidateFor(cx, entity, call)),
  );
  const chosen = best?.instance.entity;
  // The code for a default constructor leaves it out if it is empty.
  if (best && !first && !isDefaulted(best.instance.entity) && !inLibrary(type.span)) cx.frame.invoked?.push(best.instance);
  const takesCopy = source && best?.instance.parameters[0]?.type === type && source.category !== "prvalue";
  if (takesCopy && key === "operator=" && construction(cx, type, [source], "copy", from) === USE.refused) return USE.refused;
  const ofChosen = (): number | undefined =>
    chosen && ofDeclared(cx, chosen, from, () => (first ? implicitCopy(cx, type, key, takesRvalue(chosen)) : implicitDefault(cx, type)));
  if (!source) return ofChosen();
  const hasImplicitCopy = copiers(key).every(takesRvalue);
  const isBound = !isVolatile(source.type) && qualifiersOf(call.object?.type ?? type) === 0;
  if (!hasImplicitCopy || !isBound) return ofChosen() ?? USE.refused;
  const all = [...copiers(CONSTRUCTORS), ...copiers("operator=")];
  const isRvalue = source.category !== "lvalue" && !(qualifiersOf(source.type) & CONST);
  const move =
    isRvalue && all.length === 0 && declared(cx, type, DESTRUCTOR).length === 0 ? implicitCopy(cx, type, key, true) : USE.refused;
  const rival: CppValue = move === USE.refused ? sample(cx, source.type, false) : source;
  const rank = best?.ranks.at(-1);
  if (chosen && rank && ((isRvalue && move === USE.refused && rank.rank < RANK.user) || beatsImplicitCopy(cx, type, rival, rank)))
    return ofChosen();
  if (move !== USE.refused) return move;
  return all.some(takesRvalue) ? USE.refused : implicitCopy(cx, type, key, false);
}

/** Absent if no constructor fits, though the object may still be made as an aggregate or by a conversion function. */
export function construction(
  cx: Context,
  type: ClassType,
  operands: Operand[],
  style: InitStyle,
  from: Scope | undefined,
): number | undefined {
  const own = declared(cx, type, CONSTRUCTORS);
  if (operands.length === 0 && own.length === 0) return type.closure?.captures.length ? USE.refused : implicitDefault(cx, type);
  const all = [...own, ...constructorsOf(cx, type).filter(({ owner }) => owner !== type)];
  const usable = all.filter(({ declaration }) => style === "direct" || !declaration.specifiers.includes("explicit"));
  const use = resolved(cx, type, CONSTRUCTORS, usable, { operands, nested: style === "copy" }, from);
  return use ?? (operands.length === 0 ? USE.refused : undefined);
}

export function assignment(cx: Context, object: CppValue, source: Operand, from: Scope | undefined): number | undefined {
  const type = classOf(object.type);
  if (!type) return undefined;
  if (type.closure && (type.closure.captures.length > 0 || type.closure.captureDefault)) return USE.refused;
  const functions = declared(cx, type, "operator=");
  const use = resolved(cx, type, "operator=", functions, { object, operands: [source] }, from);
  // Any other source is converted to the class first.
  return (
    use ??
    Math.max(USE.runsCode, resolved(cx, type, "operator=", functions, { object, operands: [sample(cx, type, true)] }, from) ?? USE.refused)
  );
}
