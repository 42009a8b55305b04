// Call expressions: works out what is being called.
import { flatMapped } from "../../base/collections";
import { inLibrary, LIBRARY_ROOT, type Span } from "../../base/span";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { asValue, condition, conversion, convert } from "../calls/conversions";
import { inline } from "../calls/inline";
import { withResult } from "../calls/invoke";
import { type CallShape, lastResort, resolveCall } from "../calls/overloads";
import { RANK } from "../calls/standard-conversions";
import { unknownCall } from "../calls/unknown";
import { askOfBody, type Context, DEPENDENT, emit, fail, skipDesign } from "../core/context";
import { spell } from "../core/describe";
import type {
  Argument,
  BuiltinMethod,
  Candidate,
  CppType,
  CppValue,
  FunctionEntity,
  FunctionInstance,
  Meaning,
  Operand,
  Overloads,
  Scope,
} from "../core/model";
import { reading } from "../core/reads";
import { lastId, qualifierOf, simpleName } from "../core/scope";
import { classOf, decayed, isType, newId, unqualified } from "../core/types";
import { emitThrowing } from "../exceptions/sites";
import { lookup, lookupByArguments, lookupMember } from "../names/lookup";
import { hasUnknownBase } from "../names/resolve";
import { isAccessible } from "../objects/access";
import { roleOf } from "../objects/classes";
import { inParentheses, operandList } from "../objects/initialization";
import { destroy, destroyWhole } from "../objects/lifetime";
import { isTrial } from "../objects/narrowing";
import { fixedAt } from "../objects/sequence";
import { destruction, USE } from "../objects/special-calls";
import { contents, glvalue, isUnknown, placeOf, unknownValue, valueOfType, voidValue } from "../objects/values";
import { noteIndirectCall } from "../refusals/conduct";
import { taskCall } from "../sycl/kernels";
import { pipeCall } from "../sycl/pipes";
import { isStatic } from "../templates/definitions";
import { scalarValue } from "./builtin-operators";
import { functionalCast } from "./casts";
import { callIntrinsic, isIntrinsic } from "./intrinsics";
import { memberMeaning, objectOf, operandFor, thisObject } from "./names";
import { callOperator, unaryOperator } from "./operators";
import { offsetOf } from "./queries";
import { functionsIn } from "../calls/forgotten-globals";
import { tryTemporary } from "./trials";

const LIBRARIES = ["std", "sycl", "cl", "oneapi", "dpct"];
const POSIX_HEADER = `${LIBRARY_ROOT}io/posix.hpp`;
const QUEUE_METHODS = ["submit", "single_task", "parallel_for"];
const BYTE_FUNCTIONS = ["memcpy", "memmove", "memset", "bzero"];

interface Site {
  name: string;
  operands: Operand[];
  scope: Scope;
  span: Span;
  /** Absent for a call with no object written; a member function then gets `this`. */
  object?: CppValue;
  /** The name has a qualifier, which turns off virtual dispatch. */
  qualified?: boolean;
  /** `object.*pointer`, which for a data member is no call in C++. */
  throughMember?: boolean;
}

function onObject({ name, operands, scope, span }: Site, object: CppValue | undefined): Site {
  return { name, operands, scope, span, object, qualified: false };
}

function callBuiltin(cx: Context, { owner, name }: BuiltinMethod, { operands, scope, span, object }: Site): CppValue {
  if (name === "read" || name === "write") return pipeCall(cx, owner, name, operands, scope, span);
  return taskCall(
    cx,
    owner,
    name as "async" | "get",
    object ?? thisObject(cx, scope, span) ?? unknownValue(cx, "a task", span),
    operands,
    span,
  );
}

function isReadOnly(entity: FunctionEntity): boolean {
  return isStatic(entity) || entity.declaration.specifiers.includes("const");
}

const DESCRIPTOR_WORDS = ["O_RDONLY", "O_WRONLY", "O_RDWR", "fileno"];

function opensDescriptor(_: Context, { body }: ast.FunctionDeclaration): boolean {
  return DESCRIPTOR_WORDS.some((word) => body?.mentions(word));
}

/** The prelude declares `open` and its kin whatever was included. They yield to the user's unless the program opens a descriptor. */
function chooseOverload(cx: Context, functions: FunctionEntity[], call: CallShape): Candidate | undefined {
  const chosen = resolveCall(cx, functions, call);
  if (chosen?.instance.entity.declaration.span.file !== POSIX_HEADER) return chosen;
  const own = functions.filter(({ declaration }) => !inLibrary(declaration.span));
  if (own.length === 0 || functionsIn(cx.userDeclarations).some((each) => askOfBody(cx, opensDescriptor, each))) return chosen;
  return resolveCall(cx, own, call) ?? chosen;
}

/** In a substitution, the function must be accessible and its parameters must be able to be made. */
function tryCall(cx: Context, { entity, parameters }: FunctionInstance, { object, operands, scope, span }: Site): void {
  const { owner, declaration } = entity;
  const named = owner && ((object && classOf(object.type)) ?? owner);
  if (named && !isAccessible(cx, named, lastId(declaration.name), scope, entity)) fail(cx, "This member is not accessible.", span);
  // The prelude takes by value some things that the library does not.
  if (!isTrial(cx) || inLibrary(declaration.span)) return;
  parameters.slice(0, operands.length).forEach(({ type }, index) => {
    const operand = operands[index];
    if (operand.kind === "braces") convert(cx, operand, type);
    else tryTemporary(cx, type, [operand], "copy", span);
  });
}

export function callOverloads(cx: Context, { functions, explicit, builtin }: Overloads, site: Site): CppValue {
  const { operands, span, scope } = site;
  const object = site.object ?? (functions.every(isStatic) ? undefined : thisObject(cx, scope, span));
  const library = functions.every(({ declaration }) => inLibrary(declaration.span));
  const [first] = operands;
  // An algorithm gives the same result under any execution policy.
  if (library && first?.kind === "value" && classOf(first.type)?.name === "__execution_policy")
    return callOverloads(cx, { kind: "functions", functions, explicit }, { ...site, operands: operands.slice(1) });
  const call = { explicit, object, operands };
  const chosen = chooseOverload(cx, functions, call);
  if (builtin && (!chosen || chosen.ranks.some(({ rank }) => rank >= RANK.user))) return callBuiltin(cx, builtin, site);
  const instance = chosen?.instance ?? (library ? undefined : lastResort(cx, functions, call));
  if (instance && cx.strict) tryCall(cx, instance, site);
  if (instance) return cx.invoke(instance, object, operands, span, !site.qualified);
  return unknownCall(cx, {
    name: site.name,
    operands,
    span,
    explicit,
    functions,
    library,
    object: functions.every(isReadOnly) ? undefined : object,
  });
}

/** As in `std::invoke`, the object of a pointer to a member may be given as itself or by a smart pointer. */
function receiver(cx: Context, parameter: CppType, { operands: [first], scope, span }: Site): Operand {
  if (first.kind !== "value" || !classOf(first.type) || parameter.kind !== "pointer" || conversion(cx, first, parameter)) return first;
  return callOperator(cx, "->", [first], scope, span) ?? unaryOperator(cx, "&", glvalue(cx, first), scope, span);
}

function callValue(cx: Context, callee: Operand, site: Site): CppValue {
  if (callee.kind === "functions") return callOverloads(cx, callee, site);
  const { operands, span } = site;
  const value = asValue(cx, callee);
  const type = classOf(value.type);
  const functions = type ? lookupMember(cx, type, "operator()").filter((entity) => entity.kind === "function") : [];
  if (functions.length > 0) return callOverloads(cx, { kind: "functions", functions }, onObject(site, value));
  const pointer = scalarValue(cx, value);
  const signature = pointer?.type.kind === "pointer" ? pointer.type.target : undefined;
  if (
    !pointer ||
    signature?.kind !== "function" ||
    operands.length < signature.parameters.length ||
    (cx.strict && operands.length > signature.parameters.length)
  ) {
    return unknownCall(cx, {
      name: site.name,
      operands,
      span,
      functions: isUnknown(value) ? undefined : [],
      library: inLibrary(span),
      object: value,
    });
  }
  const target = contents(cx, pointer);
  const known = target.kind === "function" ? cx.definitions.get(target.function)?.instance : undefined;
  if (known && isStatic(known.entity)) return cx.invoke(known, undefined, operands, span);
  if (target.kind !== "function" && !site.throughMember) noteIndirectCall(cx, span);
  const passed = signature.parameters.map((parameter, index) =>
    convert(cx, index === 0 ? receiver(cx, parameter, site) : operands[index], parameter),
  );
  // `noexcept(...)` takes any call through a pointer that it finds to be one that may throw.
  if (cx.frame.invoked && (signature.noexcept || signature.member === "data")) return unknownValue(cx, "", span, signature.result);
  const inlined = target.kind === "function" && !known ? inline(target.function, passed, span)?.value : undefined;
  if (inlined) return valueOfType(signature.result, inlined, span);
  return withResult(cx, signature.result, span, (result) =>
    emitThrowing(cx, { kind: "callIndirect", target, arguments: passed, result, span }),
  );
}

/** `(object.*pointer)(...)`, or with no operands also `object.*pointer`. */
export function callThroughMember(
  cx: Context,
  callee: Extract<ast.Expression, { kind: "binary" }>,
  operands: Operand[],
  scope: Scope,
): CppValue {
  const { span } = callee;
  const object = cx.operand(callee.left, scope);
  const pointer = asValue(cx, cx.operand(callee.right, scope));
  const type = decayed(pointer.type);
  if (type.kind === "pointer" && type.target.kind === "function" && type.target.parameters.length === operands.length + 1) {
    return callValue(cx, pointer, { name: "This function", operands: [object, ...operands], scope, span, throughMember: true });
  }
  skipDesign(
    cx,
    "unsupported",
    "This call through a pointer to a member is not followed, so any kernel that it launches or pipe that it calls is left out.",
    span,
  );
  return unknownValue(cx, "a call through a pointer to a member", span);
}

function explicitArguments(cx: Context, name: ast.Name, scope: Scope): Argument[] | undefined {
  const written = name.parts.at(-1)?.arguments;
  return written && cx.templateArguments(written, scope);
}

/** A name that is not declared may be a member of a base that is not known. */
function inheritingObject(cx: Context, name: ast.Name, { scope, span }: Site): CppValue | undefined {
  const [self] = name.global ? [] : lookup(cx, scope, "this");
  const type = self?.kind === "local" && self.declaredType.kind === "pointer" ? classOf(self.declaredType.target) : undefined;
  return type && hasUnknownBase(cx, type) && !LIBRARIES.includes(name.parts[0].id) ? thisObject(cx, scope, span) : undefined;
}

function callUnknownName(cx: Context, name: ast.Name, site: Site): CppValue {
  const { operands, span, scope } = site;
  const qualifier = name.parts.length > 1 && !site.object ? cx.meaning(qualifierOf(name), scope) : undefined;
  const owner = qualifier?.kind === "argument" && isType(qualifier.argument) ? qualifier.argument : undefined;
  if (owner && (roleOf(cx, owner) === "pipe" || ["read", "write"].includes(lastId(name)))) {
    skipDesign(cx, "unsupported", `${spell(name)} is not known. If it is a pipe call, it is left out.`, span);
    return unknownValue(cx, `${spell(name)}()`, span);
  }
  const objectType = site.object && classOf(site.object.type);
  const library = inLibrary(span) || LIBRARIES.includes(name.parts[0].id) || (objectType !== undefined && inLibrary(objectType.span));
  return unknownCall(cx, {
    name: spell(name),
    operands,
    span,
    explicit: explicitArguments(cx, name, scope),
    library,
    object: site.object ?? inheritingObject(cx, name, site),
  });
}

function callMeaning(cx: Context, meaning: Meaning, name: ast.Name, site: Site): CppValue {
  const { operands, scope, span, object } = site;
  if (meaning.kind === "builtinMethod") return callBuiltin(cx, meaning, site);
  if (meaning.kind === "argument") {
    const { argument } = meaning;
    if (argument.dependent) throw DEPENDENT;
    if (argument.kind === "unknown") return callUnknownName(cx, name, site);
    if (argument.kind === "template")
      return functionalCast(cx, { id: newId(), dependent: false, kind: "deduced", template: argument }, inParentheses(operands), span);
    if (isType(argument)) return functionalCast(cx, argument, inParentheses(operands), span);
  }
  const callee = operandFor(cx, meaning, name, () => object ?? thisObject(cx, scope, span), name.span);
  return callValue(cx, callee, callee.kind === "functions" ? site : onObject(site, undefined));
}

function withArgumentLookup(cx: Context, meaning: Meaning, name: ast.Name, site: Site): Meaning {
  const ordinary = meaning.kind === "functions" ? meaning.functions : [];
  const isOpen = meaning.kind === "functions" ? !ordinary[0].owner : meaning.kind === "argument" && meaning.argument.kind === "unknown";
  if (!isOpen || name.parts.length > 1 || name.global) return meaning;
  const types = flatMapped(site.operands, (operand) => (operand.kind === "value" ? [decayed(operand.type)] : []));
  const functions: FunctionEntity[] = [...new Set([...ordinary, ...reading(cx, name, () => lookupByArguments(cx, lastId(name), types))])];
  // The prelude's iterators are pointers, which would not lead to `std` as real ones do.
  const algorithms =
    functions.length === 0 && types[0]?.kind === "pointer" ? cx.meaning(simpleName(name.span, "std", lastId(name)), cx.global) : undefined;
  if (algorithms?.kind === "functions") functions.push(...algorithms.functions);
  if (functions.length === ordinary.length) return meaning;
  return {
    kind: "functions",
    functions,
    explicit: meaning.kind === "functions" ? meaning.explicit : explicitArguments(cx, name, site.scope),
  };
}

/** A queue from a header that is missing still launches kernels. */
function assumeQueue(cx: Context, object: CppValue, name: ast.Name): CppValue {
  if (!isUnknown(object) || !QUEUE_METHODS.includes(lastId(name))) return object;
  const queue = cx.type({ kind: "named", name: simpleName(object.span, "sycl", "queue"), elaborated: false }, cx.global);
  return functionalCast(cx, queue, [], object.span);
}

/** `memcpy((char *)to, ...)`: without the cast, the prelude sees what is being copied. */
function argumentsOf(cx: Context, name: ast.Name, nodes: ast.Expression[], scope: Scope): Operand[] {
  const uncast = (node: ast.Expression): ast.Expression => {
    const target = node.kind === "cast" && node.type.kind === "pointer" ? cx.type(node.type.inner, scope) : undefined;
    const element = target && unqualified(target);
    return node.kind === "cast" && (element?.kind === "void" || (element?.kind === "int" && element.bits === 8))
      ? uncast(node.operand)
      : node;
  };
  return operandList(cx, BYTE_FUNCTIONS.includes(lastId(name)) ? nodes.map(uncast) : nodes, scope);
}

/** The first argument is what the macro NDEBUG expands to. */
function assertion(cx: Context, [macro, test]: ast.Expression[], scope: Scope, span: Span): CppValue {
  if (macro?.kind !== "string" || macro.value !== "NDEBUG" || !test) return voidValue(span);
  const fails = fold.unary("!", condition(cx, cx.operand(test, scope)));
  if (fails.kind !== "constant" || fails.value)
    emit(cx, { kind: "if", condition: fails, then: [{ kind: "exit", failure: true, span }], else: [], assertion: true, span });
  return voidValue(span);
}

export function callExpression(cx: Context, node: Extract<ast.Expression, { kind: "call" }>, scope: Scope): CppValue {
  const { span } = node;
  let callee = node.callee;
  while (callee.kind === "parenthesized") callee = callee.inner;
  if (callee.kind === "name") {
    const { name } = callee;
    if (name.parts[0].id === "__assertion") return assertion(cx, node.arguments, scope, span);
    if (name.parts[0].id === "__offset_of" && node.arguments.length === 1) return offsetOf(cx, node.arguments[0], scope);
    const operands = argumentsOf(cx, name, node.arguments, scope);
    if (isIntrinsic(name.parts[0].id) && inLibrary(span))
      return callIntrinsic(cx, name.parts[0].id, explicitArguments(cx, name, scope) ?? [], operands, span);
    const site: Site = { name: spell(name), operands, scope, span, qualified: name.parts.length > 1 };
    return callMeaning(cx, withArgumentLookup(cx, cx.meaning(name, scope), name, site), name, site);
  }
  if (callee.kind === "binary" && [".*", "->*"].includes(callee.operator)) {
    return callThroughMember(cx, callee, operandList(cx, node.arguments, scope), scope);
  }
  if (callee.kind !== "member") {
    const value = cx.operand(callee, scope);
    return callValue(cx, value, { name: "This function", operands: operandList(cx, node.arguments, scope), scope, span });
  }
  const { name } = callee;
  const written = assumeQueue(cx, objectOf(cx, callee, scope), name);
  const position = cx.frame.out.length;
  const operands = argumentsOf(cx, name, node.arguments, scope);
  const object = fixedAt(cx, written, position);
  if (lastId(name).startsWith("~")) {
    if (cx.strict && destruction(cx, object.type, scope) === USE.refused) fail(cx, "This object cannot be destroyed.", span);
    (name.parts.length > 1 ? destroy : destroyWhole)(cx, object.type, placeOf(cx, object), span);
    return voidValue(span);
  }
  const site: Site = {
    name: spell(name),
    operands,
    scope,
    span,
    object,
    qualified: name.parts.length > 1,
  };
  return callMeaning(cx, memberMeaning(cx, object, name, scope), name, site);
}
