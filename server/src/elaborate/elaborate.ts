// From the syntax of a program's units to its IR.
import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import { NOWHERE, type Span } from "../base/span";
import type { Routine } from "../ir/code";
import type { Program } from "../ir/program";
import { VOID } from "../ir/types";
import type { TranslationUnit } from "../syntax/ast";
import { invoke } from "./calls/invoke";
import { constructorFor } from "./calls/overloads";
import { noteUndefinedFunctions } from "./calls/unknown";
import { evaluateAttributes } from "./constants/attributes";
import { constantArgument, decltypeOf, satisfied } from "./constants/constants";
import { type Context, newFrame } from "./core/context";
import { newScope } from "./core/scope";
import { elaborateOperand } from "./expressions/expression";
import { resolveName } from "./names/resolve";
import { resolveArguments, resolveType } from "./names/type-nodes";
import { declareUnits } from "./names/units";
import { classBody } from "./objects/classes";
import { construct } from "./objects/construct";
import { layOut } from "./objects/layout";
import { Reach } from "./reach";
import { frameworkMain, rootsOf } from "./roots";
import { define } from "./statements/functions";
import { guarded } from "./statements/recovery";
import { blockValue } from "./statements/statement";
import { nameKernels } from "./sycl/kernels";
import { namePipes } from "./sycl/pipe-names";

export interface ElaborationInput {
  entry: string;
  units: TranslationUnit[];
  library: TranslationUnit;
  comments: DirectiveComment[];
  /** Those of earlier stages. The units' own are added here. */
  problems: Problem[];
  checkpoint: Checkpoint;
  onUnknown?: (message: string, span: Span) => void;
}

function createContext({ entry, checkpoint, onUnknown }: ElaborationInput): Context {
  const cx: Context = {
    global: newScope("namespace", undefined),
    frame: newFrame("code"),
    strict: false,
    depth: 0,
    unit: entry,
    checkpoint,
    onUnknown,
    instanceCount: 0,
    evaluationSteps: 0,
    captureCount: 0,
    unitsOfFile: new Map(),
    interned: new Map(),
    outOfLine: new Map(),
    outOfLineEntities: new Map(),
    definitions: new Map(),
    undefinedFunctions: new Map(),
    userDeclarations: [],
    pendingLayouts: [],
    startup: [],
    earlyStartup: new Set(),
    attributeSites: [],
    uncertain: new Set(),
    postponed: new Map(),
    pipes: new Map(),
    kernels: new Map(),
    problems: new Map(),
    type: (node, scope) => resolveType(cx, node, scope),
    templateArguments: (nodes, scope) => resolveArguments(cx, nodes, scope),
    meaning: (name, scope) => resolveName(cx, name, scope, "any"),
    body: (type) => classBody(cx, type),
    operand: (node, scope) => elaborateOperand(cx, node, scope),
    blockValue: (block, scope) => blockValue(cx, block, scope),
    decltype: (node, scope) => decltypeOf(cx, node, scope),
    constant: (node, scope) => constantArgument(cx, node, scope),
    satisfied: (condition, scope) => satisfied(cx, condition, scope),
    attributes: (nodes, scope, site) => evaluateAttributes(cx, nodes, scope, site),
    define: (definition) => define(cx, definition),
    constructorFor: (...parts) => constructorFor(cx, ...parts),
    construct: (...parts) => construct(cx, ...parts),
    invoke: (...parts) => invoke(cx, ...parts),
  };
  return cx;
}

export function elaborate(input: ElaborationInput): Program {
  const cx = createContext(input);
  const placed = declareUnits(cx, [input.library, ...input.units]);
  cx.userDeclarations = placed.map(({ declaration }) => declaration);
  const roots = new Set<Routine>();
  for (const item of placed) {
    cx.unit = item.unit;
    guarded(cx, item.declaration.span, () => rootsOf(cx, item).forEach((root) => roots.add(root)));
  }
  cx.unit = input.entry;
  const main =
    [...roots].find((root) => root.name === "main" && cx.definitions.get(root)?.instance.entity.scope === cx.global) ?? frameworkMain(cx);
  const reach = new Reach(cx);
  // What `main` reaches goes first, so that a limit is not used up on code that never runs.
  for (const group of [main ? [main] : [], roots]) {
    for (const root of group) reach.add(root);
    reach.run();
  }
  for (const type of cx.pendingLayouts) guarded(cx, type.span, () => layOut(cx, type));
  namePipes(cx.pipes);
  noteUndefinedFunctions(
    cx,
    input.units.map(({ path }) => path),
  );
  nameKernels([...reach.kernels]);
  const body = [...cx.earlyStartup, ...cx.startup.filter((statement) => !cx.earlyStartup.has(statement))];
  const startup: Routine = {
    name: "the initialisers of globals",
    parameters: [],
    result: VOID,
    body,
    attributes: [],
    library: false,
    span: NOWHERE,
  };
  if (main) roots.delete(main);
  return {
    entry: input.entry,
    main,
    startup,
    roots: [...roots],
    routines: [startup, ...reach.routines],
    globals: [...reach.globals],
    attributeSites: cx.attributeSites,
    comments: input.comments,
    problems: [...new Set([...input.problems, ...input.units.flatMap((unit) => unit.problems), ...cx.problems.values()])],
  };
}
