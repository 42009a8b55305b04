// Chooses among overloaded functions. Where C++ would call a choice ambiguous, the first one wins.
import { inLibrary } from "../../base/span";
import type { Context } from "../core/context";
import type {
  Argument,
  Candidate,
  ClassType,
  CppType,
  FunctionEntity,
  FunctionInstance,
  InitStyle,
  Operand,
  CppValue,
} from "../core/model";
import { constOf, expansionOf, isConst, isVolatile, referenceTo, unqualified, unreferenced, withoutConst } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { inheritedFrom, isUserProvided, specialMembers, takesOwnClass } from "../objects/properties";
import { deduceList } from "../templates/deduce";
import { isStatic } from "../templates/definitions";
import { instanceForCall, isTemplate, patternsOf, shapeOf } from "../templates/functions";
import { constraintsOf, countTerms } from "../templates/specialize";
import { conversion, listElement } from "./conversions";
import { addedQualifiers, RANK } from "./standard-conversions";

export interface CallShape {
  explicit?: Argument[];
  object?: CppValue;
  operands: Operand[];
  /** The arguments may not go through constructors or conversion functions. */
  nested?: boolean;
}

type Rank = Candidate["ranks"][number];

function objectRank(cx: Context, entity: FunctionEntity, object: CppValue): Rank | undefined {
  if (isStatic(entity)) return { rank: RANK.exact };
  const constMember = entity.declaration.specifiers.includes("const");
  const { objectCategory } = entity.declaration;
  const isLvalue = object.category === "lvalue";
  const isOtherCategory = objectCategory !== undefined && isLvalue !== (objectCategory === "&");
  if ((isConst(object.type) && !constMember) || (isOtherCategory && (isLvalue || !constMember))) return undefined;
  const { volatile = false, span } = entity.declaration;
  // The prelude leaves out the overloads for `volatile` objects.
  const losesVolatile = isVolatile(object.type) && !volatile && !inLibrary(span);
  if (losesVolatile && cx.strict) return undefined;
  const added = Number(constMember !== isConst(object.type)) + Number(volatile && !isVolatile(object.type));
  return { rank: losesVolatile ? RANK.unknown : RANK.exact, binding: added / 2 + 2 * Number(isOtherCategory) };
}

export function candidateFor(
  cx: Context,
  entity: FunctionEntity,
  { explicit, object, operands, nested }: CallShape,
): Candidate | undefined {
  const ranks: Rank[] = [];
  if (object) {
    const rank = objectRank(cx, entity, object);
    if (rank === undefined) return undefined;
    ranks.push(rank);
  }
  const instance = instanceForCall(cx, entity, explicit, operands);
  if (!instance || instance.parameters.some(({ declaration }, index) => index >= operands.length && !declaration.defaultValue))
    return undefined;
  for (let index = 0; index < operands.length; index++) {
    const parameter = instance.parameters[index];
    const rank = parameter
      ? conversion(cx, operands[index], parameter.type, nested)
      : entity.declaration.variadic
        ? { rank: RANK.ellipsis }
        : undefined;
    if (rank === undefined) return undefined;
    ranks.push(rank);
  }
  return { instance, ranks };
}

function orderingPatterns(cx: Context, entity: FunctionEntity, count: number): Argument[] {
  const strip = (pattern: Argument): Argument =>
    pattern.kind === "expansion" ? expansionOf(strip(pattern.pattern)) : withoutConst(cx, unqualified(unreferenced(pattern as CppType)));
  const patterns = patternsOf(cx, entity).map(strip);
  return patterns.filter((pattern, index) => index < count || pattern.kind === "expansion");
}

/** Between two references to the same pattern, an lvalue reference is the more specialised, and then a constant one. */
function compareReferences(cx: Context, a: FunctionEntity, b: FunctionEntity): number {
  const others = patternsOf(cx, b);
  const orders = patternsOf(cx, a).map((pattern, index) => {
    const other = others[index];
    if (pattern.kind !== "reference" || other?.kind !== "reference") return 0;
    return (
      Number(other.rvalue) - Number(pattern.rvalue) ||
      addedQualifiers(other.target, pattern.target) - addedQualifiers(pattern.target, other.target)
    );
  });
  return orders.find((order) => order !== 0) ?? 0;
}

/** Positive if `a` is the more specialised, negative if `b` is. */
function compareTemplates(cx: Context, a: FunctionInstance, b: FunctionInstance, count: number): number {
  const templates = Number(isTemplate(b.entity)) - Number(isTemplate(a.entity));
  if (templates !== 0) return templates;
  if (isTemplate(a.entity)) {
    const [patternsA, patternsB] = [orderingPatterns(cx, a.entity, count), orderingPatterns(cx, b.entity, count)];
    const [aFitsB, bFitsA] = [deduceList(cx, patternsB, patternsA, new Map()), deduceList(cx, patternsA, patternsB, new Map())];
    const order = aFitsB && bFitsA ? compareReferences(cx, a.entity, b.entity) : Number(aFitsB) - Number(bFitsA);
    if (order !== 0) return order;
  }
  // The prelude declares all of `std` whatever was included, and its constraints are its own.
  const library = Number(inLibrary(b.entity.declaration.span)) - Number(inLibrary(a.entity.declaration.span));
  if (library !== 0) return library;
  const terms = ({ entity, scope }: FunctionInstance): number => {
    const shape = shapeOf(entity.declaration);
    return countTerms(cx, [...constraintsOf(cx, shape.head, scope), ...shape.constraints], scope);
  };
  return terms(a) - terms(b);
}

function beats(x: Rank, y: Rank): boolean {
  return x.rank < y.rank || (x.rank === y.rank && (x.binding ?? NaN) < (y.binding ?? NaN));
}

function isBetter(cx: Context, a: Candidate, b: Candidate): boolean {
  const better = a.ranks.some((rank, index) => beats(rank, b.ranks[index]));
  const worse = a.ranks.some((rank, index) => beats(b.ranks[index], rank));
  if (better !== worse) return better;
  const total = ({ ranks }: Candidate): number => ranks.reduce((sum, { rank }) => sum + rank, 0);
  return better ? total(a) < total(b) : compareTemplates(cx, a.instance, b.instance, a.ranks.length) > 0;
}

export function bestOf(cx: Context, candidates: (Candidate | undefined)[]): Candidate | undefined {
  return candidates.reduce((best, next) => (next && (!best || isBetter(cx, next, best)) ? next : best), undefined);
}

/** Whether the user's constructor or assignment beats the compiler's own copy, which takes a `const T&` or a `T&&`. */
export function beatsImplicitCopy(cx: Context, type: ClassType, source: CppValue, rank: Rank): boolean {
  const implicit = conversion(cx, source, source.category === "lvalue" ? referenceTo(constOf(cx, type)) : referenceTo(type, true));
  return implicit !== undefined && beats(rank, implicit);
}

export function resolveCall(cx: Context, functions: FunctionEntity[], call: CallShape): Candidate | undefined {
  const best = bestOf(
    cx,
    functions.map((entity) => candidateFor(cx, entity, call)),
  );
  return best?.instance.entity.declaration.specifiers.includes("delete") ? undefined : best;
}

/** The function that must be meant although it does not fit: the user's code compiles, so the fault is likely ours. */
export function lastResort(cx: Context, functions: FunctionEntity[], { explicit, operands }: CallShape): FunctionInstance | undefined {
  if (cx.strict) return undefined;
  const fitting = functions.filter(({ declaration }) => {
    const { fewest, most } = shapeOf(declaration);
    return operands.length >= fewest && operands.length <= most && !declaration.specifiers.includes("delete");
  });
  const defined = fitting.filter(({ declaration }) => declaration.body);
  const [only, other] = defined.length > 0 ? defined : fitting;
  return only && !other ? instanceForCall(cx, only, explicit, operands, true) : undefined;
}

/** Those that run code of their own: a defaulted or deleted constructor is left to the implicit one. */
export function constructorsOf(cx: Context, type: ClassType): FunctionEntity[] {
  const own = specialMembers(cx, type, CONSTRUCTORS).filter(isUserProvided);
  return [
    ...own,
    ...inheritedFrom(cx, type)
      .flatMap((base) => constructorsOf(cx, base))
      .filter((entity) => !takesOwnClass(cx, entity)),
  ];
}

export function constructorFor(
  cx: Context,
  type: ClassType,
  operands: Operand[],
  style: InitStyle,
  nested: boolean,
): Candidate | undefined {
  const usable = constructorsOf(cx, type).filter(({ declaration }) => style === "direct" || !declaration.specifiers.includes("explicit"));
  return resolveCall(cx, usable, { operands, nested });
}

/** Braces go to a constructor from an `initializer_list` if any fits, however well another would. */
export function listConstructorFor(cx: Context, type: ClassType, braces: Operand): Candidate | undefined {
  const candidates = constructorsOf(cx, type).map((entity) => candidateFor(cx, entity, { operands: [braces], nested: true }));
  const takesList = ([first]: FunctionInstance["parameters"]): boolean =>
    first && listElement(unqualified(unreferenced(first.type))) !== undefined;
  return bestOf(
    cx,
    candidates.filter((candidate) => candidate && takesList(candidate.instance.parameters)),
  );
}
