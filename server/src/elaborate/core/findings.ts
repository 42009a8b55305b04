// What elaboration finds beside the code. Each round starts with none, and adds to them only through `note`.
import type { Problem } from "../../base/problem";
import { distinctByPlace, NOWHERE, type Span } from "../../base/span";
import type { AttributeSite } from "../../ir/attributes";
import type { Routine, Statement } from "../../ir/code";
import type { PipeDefinition } from "../../ir/program";
import type { Refusal } from "../../ir/refusals";
import type * as ast from "../../syntax/ast";
import type { AliasUse, ClassType, Mention } from "./model";

/** A call that makes globals unknown: those that some functions name, those that another unit can name, those that are `thread_local`, or all. */
export interface GlobalsAtRisk {
  callee: Routine;
  code: ast.FunctionDeclaration[] | "another unit" | "per thread" | "all";
  span: Span;
}

export class Findings {
  /** Initialises the globals, in the order in which they were needed. */
  readonly startup: Statement[] = [];
  /** For those of `startup`: the definition of the global. The others run before all these. */
  readonly startupOwners = new Map<Statement, Span>();
  readonly attributeSites: AttributeSite[] = [];
  readonly refusals: Refusal[] = [];
  /** The instantiated classes that have a `static_assert`. */
  readonly assertingClasses = new Set<ClassType>();
  readonly problems: (Problem & { span: Span })[] = [];
  readonly pipes = new Map<ClassType, { pipe: PipeDefinition; firstCall: Span }>();
  /** What the user calls each class. */
  readonly aliases = new Map<ClassType, AliasUse[]>();
  /** For the first mention of an instance that may give a pipe its capacity: all of its mentions. */
  readonly mentions = new Map<Mention, Mention[]>();
  readonly undefinedFunctions = new Map<ast.FunctionDeclaration, { name: string; call: Span }>();
  readonly globalsAtRisk: GlobalsAtRisk[] = [];
  readonly pendingLayouts: ClassType[] = [];
  /** The uses of variables that made lambdas capture them. */
  readonly captures: Span[] = [];
}

type ReadonlyCollection<Collection> =
  Collection extends Map<infer Key, infer Item>
    ? ReadonlyMap<Key, Item>
    : Collection extends Set<infer Item>
      ? ReadonlySet<Item>
      : Readonly<Collection>;

export type Found = { readonly [Kind in keyof Findings]: ReadonlyCollection<Findings[Kind]> };

/** The first at each place. A limit is told once, wherever it is reached. */
export function distinctProblems({ problems }: Found): Findings["problems"] {
  return distinctByPlace(
    problems,
    ({ kind, span }) => (kind === "limit" ? NOWHERE : span),
    ({ kind, message }) => (kind === "limit" ? message : ""),
  );
}
