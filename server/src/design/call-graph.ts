// Which statements are present in the code that a function reaches, whether or not they ever run.
import type { Checkpoint } from "../base/cancellation";
import type { Span } from "../base/span";
import type { CallChain, Expression, Routine, Statement, Variable } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { forEachExpression, forEachStatement, forEachSubexpression, rootOf } from "../ir/walk";
import { joinChains } from "./sites";

/** The statements that make up a design. */
export type Landmark = Extract<Statement, { kind: "pipe" | "fence" | "launch" | "taskCreate" | "gap" }>;

interface Edge {
  kind: "edge";
  callee: Routine;
  span: Span;
  via?: CallChain;
  /** Only its address is taken here. */
  indirect: boolean;
}

export interface Sighting {
  statement: Landmark;
  routine: Routine;
  via?: CallChain;
  /** It is reached only through a function's address. */
  indirect: boolean;
}

function isLandmark(statement: Statement): statement is Landmark {
  return ["pipe", "fence", "launch", "taskCreate", "gap"].includes(statement.kind);
}

/** Most bodies outlive an edit. */
const scans = new WeakMap<Statement[], (Edge | Landmark)[]>();

export class CallGraph {
  readonly kernels = new Set<KernelDefinition>();
  private readonly contents = new Map<Routine, (Edge | Landmark)[]>();
  private readonly callers = new Map<Routine, Routine[]>();
  private readonly kernelEntries = new Set<Routine>();
  private readonly functionsInGlobals = new Map<Variable, Routine[]>();
  private readonly leadsToLandmark: Set<Routine>;

  constructor(roots: Routine[], checkpoint: Checkpoint) {
    const pending = [...roots];
    for (let routine = pending.pop(); routine; routine = pending.pop()) {
      if (this.contents.has(routine)) continue;
      if (this.contents.size % 256 === 0) checkpoint();
      const items = scans.get(routine.body) ?? this.scan(routine);
      scans.set(routine.body, items);
      this.contents.set(routine, items);
      for (const item of items) {
        if (item.kind === "edge") {
          if (!this.callers.has(item.callee)) this.callers.set(item.callee, []);
          this.callers.get(item.callee)!.push(routine);
          pending.push(item.callee);
        } else if (item.kind === "launch" || item.kind === "taskCreate") {
          this.kernels.add(item.kernel);
          this.kernelEntries.add(item.kernel.entry);
          pending.push(item.kernel.entry);
        }
      }
    }
    this.leadsToLandmark = this.reaching(() => true);
  }

  isCalled(routine: Routine): boolean {
    return this.kernelEntries.has(routine) || (this.callers.get(routine) ?? []).some((caller) => caller !== routine);
  }

  /** The functions that hold such a statement, or call one that does. */
  reaching(matches: (statement: Landmark) => boolean): Set<Routine> {
    const found = new Set<Routine>();
    for (const [routine, items] of this.contents) if (items.some((item) => item.kind !== "edge" && matches(item))) found.add(routine);
    for (const routine of found) for (const caller of this.callers.get(routine) ?? []) found.add(caller);
    return found;
  }

  /** The function, and all that it calls or names. It does not enter kernels. */
  reachedFrom(root: Routine): Routine[] {
    const reached = new Set([root]);
    for (const routine of reached) for (const item of this.contents.get(routine) ?? []) if (item.kind === "edge") reached.add(item.callee);
    return [...reached];
  }

  /** Each landmark once, in the order of the code, with the first chain of calls that leads to it. It does not enter kernels. */
  landmarks(roots: Routine[]): Sighting[] {
    const sightings: Sighting[] = [];
    const visited = new Set<Routine>();
    const starts = roots.map((routine) => ({ routine, via: undefined as CallChain | undefined, indirect: false }));
    // Addresses join the end of `starts`, so a direct call is preferred.
    for (const { routine, via, indirect } of starts) {
      if (visited.has(routine)) continue;
      visited.add(routine);
      const stack = [{ routine, via, next: 0 }];
      while (stack.length > 0) {
        const top = stack[stack.length - 1];
        const item = this.contents.get(top.routine)?.[top.next++];
        if (!item) {
          stack.pop();
        } else if (item.kind !== "edge") {
          sightings.push({ statement: item, routine: top.routine, via: joinChains(item.via, top.via), indirect });
        } else if (this.leadsToLandmark.has(item.callee) && !visited.has(item.callee)) {
          const chain = { callee: item.callee, span: item.span, caller: joinChains(item.via, top.via) };
          if (item.indirect) {
            starts.push({ routine: item.callee, via: chain, indirect: true });
          } else {
            visited.add(item.callee);
            stack.push({ routine: item.callee, via: chain, next: 0 });
          }
        }
      }
    }
    return sightings;
  }

  private scan(routine: Routine): (Edge | Landmark)[] {
    const items: (Edge | Landmark)[] = [];
    forEachStatement(routine.body, (statement) => {
      const { span, via } = statement;
      forEachExpression(statement, (expression) => {
        for (const callee of this.functionsNamedBy(expression)) items.push({ kind: "edge", callee, span, via, indirect: true });
      });
      if (statement.kind === "call" || statement.kind === "spawn")
        items.push({ kind: "edge", callee: statement.callee, span, via, indirect: false });
      else if (isLandmark(statement)) items.push(statement);
    });
    return items;
  }

  private functionsNamedBy(expression: Expression): readonly Routine[] {
    if (expression.kind === "function") return [expression.function];
    const root = expression.kind === "load" || expression.kind === "address" ? rootOf(expression.place) : undefined;
    if (root?.kind !== "variable" || !root.variable.initial) return NO_ROUTINES;
    const known = this.functionsInGlobals.get(root.variable);
    if (known) return known;
    const found = new Set<Routine>();
    this.functionsInGlobals.set(root.variable, []);
    forEachSubexpression(root.variable.initial, (part) => this.functionsNamedBy(part).forEach((routine) => found.add(routine)));
    this.functionsInGlobals.set(root.variable, [...found]);
    return [...found];
  }
}

const NO_ROUTINES: readonly Routine[] = [];
