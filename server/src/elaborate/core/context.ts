import type { Checkpoint } from "../../base/cancellation";
import { LIMITS, type LimitName, limitReached } from "../../base/limits";
import type { Problem } from "../../base/problem";
import { inLibrary, type Span } from "../../base/span";
import type { Attribute, AttributeSite } from "../../ir/attributes";
import type { Expression, Place, Routine, Statement, Variable } from "../../ir/code";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import type * as ast from "../../syntax/ast";
import type { Found } from "./findings";
import { type Memo, note, type Tracing } from "./memo";
import type {
  Argument,
  Candidate,
  ClassBody,
  ClassType,
  CppType,
  Definition,
  Frame,
  FunctionEntity,
  FunctionInstance,
  InitStyle,
  Meaning,
  Operand,
  Scope,
  CppValue,
} from "./model";
import type { Reads } from "./reads";
import type { Resizing } from "./resizing";

/**
 * In C++, types, names, expressions and functions each need all the others. A module reaches the ones
 * above it through these, so that imports still run one way.
 */
export interface Recursion {
  type(node: ast.TypeNode, scope: Scope): CppType;
  templateArguments(nodes: ast.TemplateArgument[], scope: Scope): Argument[];
  meaning(name: ast.Name, scope: Scope): Meaning;
  body(type: ClassType): ClassBody | undefined;
  operand(node: ast.Expression, scope: Scope): Operand;
  /** Runs a block, and gives the value of its last expression. */
  blockValue(block: ast.Statement, scope: Scope): CppValue;
  decltype(node: ast.Expression, scope: Scope): CppType;
  /** A value argument, or an unknown type. */
  constant(node: ast.Expression, scope: Scope): Argument;
  satisfied(condition: ast.Expression, scope: Scope): boolean;
  attributes(nodes: ast.Attribute[], scope: Scope, site: Omit<AttributeSite, "attributes" | "owner">): Attribute[];
  /** For a caller that needs its code. */
  define(definition: Definition): void;
  /** The constructor for these arguments. If `nested`, they may not go through further constructors. */
  constructorFor(type: ClassType, operands: Operand[], style: InitStyle, nested: boolean): Candidate | undefined;
  /** Gives the new object's value, unless it was built in `target`. */
  construct(type: CppType, operands: Operand[], style: InitStyle, span: Span, target?: () => Place): Expression | undefined;
  destroy(type: CppType, place: Place, span: Span): void;
  invoke(instance: FunctionInstance, object: CppValue | undefined, operands: Operand[], span: Span, virtual?: boolean): CppValue;
}

export interface OutOfLine {
  declaration: ast.FunctionDeclaration | ast.VariableDeclaration | ast.ClassDeclaration;
  scope: Scope;
}

export type BodyQuestion = (cx: Context, declaration: ast.FunctionDeclaration) => boolean;

export interface Context extends Recursion, Tracing {
  global: Scope;
  frame: Frame;
  /** In a substitution, where an error is an answer. Elsewhere an error gives an unknown. */
  strict: boolean;
  depth: number;
  instanceCount: number;
  evaluationSteps: number;
  captureCount: number;
  checkpoint: Checkpoint;
  /** The unit whose code is being elaborated, and the units that hold each file. */
  unit: string;
  unitsOfFile: Map<string, Set<string>>;
  interned: Map<string, Argument>;
  outOfLine: Map<string, OutOfLine[]>;
  userDeclarations: ast.Declaration[];
  designWords?: Set<string>;
  definitions: Map<Routine, Definition>;
  outOfLineEntities: Map<ast.FunctionDeclaration, Map<Scope, FunctionEntity>>;
  /** Constants whose value PipeLens could not find. */
  uncertain: Set<Variable>;
  /** Variables that no call is taken to change: constant globals and the runtime's handles, and the counters of `for` loops. */
  readOnly: WeakSet<Variable>;
  threadLocal: WeakSet<Variable>;
  /** Then a function that is not declared may be any, and not just one of the system's. */
  lacksHeaders: boolean;
  /** Constants that are evaluated only if another needs them. */
  postponed: Map<Variable, () => void>;
  pipes: Map<ClassType, Memo<PipeDefinition>>;
  kernels: Map<string, KernelDefinition>;
  found: Found;
  /** What was asked about the user's function bodies, and must still hold after an edit. */
  answers: Map<BodyQuestion, Map<ast.FunctionDeclaration, boolean>>;
  /** Only if the elaboration is to be kept. */
  reads?: Reads;
  /** Likewise. */
  resizing?: Resizing;
  /** It holds something that the next round could not take back, or that this round should have. */
  isStale: boolean;
  /** Told of everything that became unknown, harmless or not. */
  onUnknown?: (message: string, span: Span) => void;
}

/** Thrown without a stack, because substitutions fail all the time. */
export class Failure {
  constructor(readonly message: string) {}
}

/** Thrown when an expression needs the value of a placeholder. */
export const DEPENDENT = new Failure("It depends on a template parameter.");

/** Also without a stack: once a limit is used up, every later statement may throw it. */
export class LimitExceeded {
  readonly message: string;

  constructor(readonly limit: LimitName) {
    this.message = limitReached(limit);
  }
}

/** Ends a substitution. Elsewhere it returns, and the caller goes on with an unknown. */
export function fail(cx: Context, message: string, span: Span): void {
  if (cx.strict) throw new Failure(message);
  cx.onUnknown?.(message, span);
}

/** Runs a substitution; `undefined` if it fails. */
export function attempt<T>(cx: Context, action: () => T): T | undefined {
  const strict = cx.strict;
  cx.strict = true;
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  } finally {
    cx.strict = strict;
  }
}

/** Runs an instantiation, whose errors are no concern of a substitution around it. */
export function instantiating<T>(cx: Context, action: () => T, strict = false): T {
  if (cx.depth >= LIMITS.templateDepth) throw new LimitExceeded("templateDepth");
  const outer = cx.strict;
  cx.strict = strict;
  cx.depth++;
  try {
    return action();
  } finally {
    cx.strict = outer;
    cx.depth--;
  }
}

export function countInstance(cx: Context): void {
  if (++cx.instanceCount > LIMITS.templateInstances) throw new LimitExceeded("templateInstances");
  if (cx.instanceCount % 32 === 0) cx.checkpoint();
}

/** Instantiates what is declared at `span`. */
export function instantiatingAt<T>(cx: Context, span: Span, action: () => T, strict = false): T {
  const units = cx.unitsOfFile.get(span.file);
  if (!units || units.has(cx.unit)) return instantiating(cx, action, strict);
  // Its names are looked up as in a unit that holds it.
  const { unit } = cx;
  [cx.unit] = units;
  try {
    return instantiating(cx, action, strict);
  } finally {
    cx.unit = unit;
  }
}

export function newFrame(mode: Frame["mode"], definition?: Definition, scope?: Scope): Frame {
  return { mode, out: [], definition, scope, self: undefined, cleanups: [], temporaries: [], targets: new Map() };
}

export function inFrame<T>(cx: Context, frame: Frame, action: () => T): T {
  const outer = cx.frame;
  cx.frame = frame;
  try {
    return action();
  } finally {
    cx.frame = outer;
  }
}

export function emit(cx: Context, statement: Statement): void {
  cx.frame.out.push(statement);
}

/** Runs `action` with its statements going to `out`. */
export function emitInto<T>(cx: Context, out: Statement[], action: () => T): T {
  const frame = cx.frame;
  const outer = frame.out;
  frame.out = out;
  try {
    return action();
  } finally {
    frame.out = outer;
  }
}

export function userSpan(cx: Context, span: Span): Span {
  return inLibrary(span) ? (cx.frame.definition?.origin ?? span) : span;
}

export function report(cx: Context, problem: Problem & { span: Span }): void {
  // Work that a limit cut short is in the caches as if it were whole.
  if (problem.kind === "limit") cx.isStale = true;
  note(cx, (found) => found.problems.push(problem));
}

/** The only way for one function to depend on the text of another's body. */
export function askOfBody(cx: Context, question: BodyQuestion, declaration: ast.FunctionDeclaration): boolean {
  const answer = question(cx, declaration);
  if (cx.trace && !inLibrary(declaration.span)) cx.answers.set(question, (cx.answers.get(question) ?? new Map()).set(declaration, answer));
  return answer;
}

/** Marks code that was skipped and may have launched a kernel or called a pipe. */
export function skipDesign(cx: Context, kind: Problem["kind"], message: string, span: Span): void {
  fail(cx, message, span);
  if (cx.frame.mode !== "code") return;
  report(cx, { kind, message, span: userSpan(cx, span), hidesDesign: true });
  emit(cx, { kind: "gap", why: message, span });
}
