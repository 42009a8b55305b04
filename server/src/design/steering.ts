// Which pipe calls of a kernel decide whether it reaches a statement, or leaves a loop.
import type { Expression, Label, PipeCall, Place, Statement, Variable } from "../ir/code";
import type { PipeDefinition } from "../ir/program";
import { forEachSubexpression, rootOf } from "../ir/walk";
import type { Kernel } from "./model";

/** A call whose outcome or word a decision rests on. */
export interface Decider {
  call: PipeCall;
  /** Steps of data and control between the two. */
  distance: number;
  /** The word matters, and not only that there was one. */
  byWord: boolean;
}

/** Conditions that must allow a statement, the innermost first. */
interface Guard {
  conditions: Expression[];
  outer?: Guard;
}

interface Definition {
  value?: Expression;
  guard?: Guard;
  source?: Omit<Decider, "distance">;
}

interface OpenLoop {
  exits: Expression[];
  /** The guard of the loop itself. */
  guard?: Guard;
  outer?: OpenLoop;
}

const MOST_STEPS = 200_000;

function variableOf(place: Place): Variable | undefined {
  const root = rootOf(place);
  return root.kind === "variable" ? root.variable : undefined;
}

function conditionsSince(guard: Guard | undefined, since: Guard | undefined): Expression[] {
  const conditions: Expression[] = [];
  for (let at = guard; at && at !== since; at = at.outer) conditions.push(...at.conditions);
  return conditions;
}

/** Regardless of order, and with a variable as a whole. */
export class Steering {
  private readonly definitions = new Map<Variable, Definition[]>();
  private readonly calls = new Map<PipeCall, { guard?: Guard; loop?: OpenLoop }>();
  /** For each open block: the loop around it, and the conditions under which its rest is skipped. */
  private readonly blocks = new Map<Label, { loop?: OpenLoop; skips: Expression[] }>();
  private readonly end?: Guard;

  constructor(kernel: Kernel) {
    this.end = this.visit(kernel.flat.body, undefined, undefined);
  }

  /** What decides whether the kernel ends. */
  ofEnd(): Decider[] {
    return this.decidersOf([this.end]);
  }

  /** What decides whether it makes such a call. */
  ofCall(pipe: PipeDefinition, direction: PipeCall["direction"]): Decider[] {
    return this.decidersOf(this.placesOf(pipe, direction).map(({ guard }) => guard));
  }

  /** What decides when it leaves the loops around its reads of a pipe. */
  ofLoopsReading(pipe: PipeDefinition): Decider[] {
    const exitsOf = (loop: OpenLoop | undefined): Guard | undefined => loop && { conditions: loop.exits, outer: exitsOf(loop.outer) };
    return this.decidersOf(this.placesOf(pipe, "read").map(({ loop }) => exitsOf(loop)));
  }

  private placesOf(pipe: PipeDefinition, direction: PipeCall["direction"]): { guard?: Guard; loop?: OpenLoop }[] {
    return [...this.calls].filter(([call]) => call.pipe === pipe && call.direction === direction).map(([, place]) => place);
  }

  private define(variable: Variable | undefined, definition: Definition): void {
    if (!variable) return;
    if (!this.definitions.has(variable)) this.definitions.set(variable, []);
    this.definitions.get(variable)!.push(definition);
  }

  /** Gives the guard of what follows the statements. */
  private visit(statements: Statement[], entered: Guard | undefined, loop: OpenLoop | undefined): Guard | undefined {
    let guard = entered;
    for (const statement of statements) {
      if (statement.kind === "declare") this.define(statement.variable, { value: statement.value, guard });
      else if (statement.kind === "assign") this.define(variableOf(statement.target), { value: statement.value, guard });
      else if (statement.kind === "pipe") {
        this.calls.set(statement, { guard, loop });
        this.define(statement.result, { source: { call: statement, byWord: true } });
        this.define(statement.flag && variableOf(statement.flag), { source: { call: statement, byWord: false } });
      } else if (statement.kind === "break") this.noteBreak(statement.label, guard, loop);
      else if (statement.kind === "loop") {
        const inner: OpenLoop = { exits: [statement.condition], guard, outer: loop };
        this.visit([...statement.test, ...statement.body, ...statement.step], guard, inner);
        guard = { conditions: inner.exits, outer: guard };
      } else if (statement.kind === "block") {
        this.blocks.set(statement.label, { loop, skips: [] });
        guard = this.visit(statement.body, guard, loop);
        this.blocks.delete(statement.label);
      } else if (statement.kind === "if") {
        const branch = { conditions: [statement.condition], outer: guard };
        const held = [statement.then, statement.else].flatMap((body) => conditionsSince(this.visit(body, branch, loop), branch));
        for (const block of this.blocks.values()) if (block.loop === loop) held.push(...block.skips.splice(0));
        if (held.length > 0) guard = { conditions: held, outer: guard };
      }
    }
    return guard;
  }

  private noteBreak(label: Label, guard: Guard | undefined, loop: OpenLoop | undefined): void {
    const block = this.blocks.get(label);
    if (block && block.loop === loop) block.skips.push(...(guard?.conditions ?? []));
    for (let left = loop; left && left !== block?.loop; left = left.outer) left.exits.push(...conditionsSince(guard, left.guard));
  }

  /** The nearest first. */
  private decidersOf(guards: (Guard | undefined)[]): Decider[] {
    const found = new Map<PipeCall, Decider>();
    const seen = new Set<Guard | Variable>();
    let next: (Guard | Variable)[] = [];
    const reach = (node: Guard | Variable | undefined): void => {
      if (node && !seen.has(node) && seen.add(node)) next.push(node);
    };
    const reachLoads = (expression: Expression): void =>
      forEachSubexpression(expression, (part) => part.kind === "load" && reach(variableOf(part.place)));
    guards.forEach(reach);
    for (let distance = 0; next.length > 0 && seen.size < MOST_STEPS; distance++) {
      const level = next;
      next = [];
      for (const node of level) {
        if ("conditions" in node) {
          node.conditions.forEach(reachLoads);
          reach(node.outer);
          continue;
        }
        for (const { value, guard, source } of this.definitions.get(node) ?? []) {
          if (value) reachLoads(value);
          reach(guard);
          if (!source) continue;
          const known = found.get(source.call);
          found.set(source.call, { call: source.call, distance: known?.distance ?? distance, byWord: source.byWord || !!known?.byWord });
        }
      }
    }
    return [...found.values()];
  }
}
