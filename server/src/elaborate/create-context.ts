// Ties the modules of the elaborator together: see `Recursion`.
import type { Checkpoint } from "../base/cancellation";
import { invoke } from "./calls/invoke";
import { constructorFor } from "./calls/overloads";
import { evaluateAttributes } from "./constants/attributes";
import { constantArgument, decltypeOf, satisfied } from "./constants/constants";
import { type Context, newFrame } from "./core/context";
import { Findings } from "./core/findings";
import { newScope } from "./core/scope";
import { elaborateOperand } from "./expressions/expression";
import { resolveName } from "./names/resolve";
import { resolveArguments, resolveType } from "./names/type-nodes";
import { classBody } from "./objects/classes";
import { construct } from "./objects/construct";
import { destroy } from "./objects/lifetime";
import { define } from "./statements/functions";
import { blockValue } from "./statements/statement";

export function createContext(entry: string, checkpoint: Checkpoint, onUnknown: Context["onUnknown"]): Context {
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
    userDeclarations: [],
    uncertain: new Set(),
    readOnly: new WeakSet(),
    threadLocal: new WeakSet(),
    lacksHeaders: false,
    postponed: new Map(),
    pipes: new Map(),
    kernels: new Map(),
    found: new Findings(),
    answers: new Map(),
    reads: undefined,
    resizing: undefined,
    isStale: false,
    round: 0,
    trace: undefined,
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
    define: (definition) => {
      definition.isExposed = true;
      define(cx, definition);
    },
    constructorFor: (...parts) => constructorFor(cx, ...parts),
    construct: (...parts) => construct(cx, ...parts),
    destroy: (...parts) => destroy(cx, ...parts),
    invoke: (...parts) => invoke(cx, ...parts),
  };
  return cx;
}
