// The loads and stores of a kernel that lead outside it, and where their pointers come from.
import { forEachAccess } from "../../ir/accesses";
import type { CallChain, Expression, Place, Statement, Variable } from "../../ir/code";
import { arithmetic, constant, convert, load, variablePlace } from "../../ir/fold";
import type { PipeDefinition } from "../../ir/program";
import { LONG, type Type } from "../../ir/types";
import { rootOf, targetOf } from "../../ir/walk";
import { outlineOf, type Outline } from "../flow/outline";
import type { Kernel, Pipe, SharedAccess } from "../model";
import { userSpan } from "../sites";

/** A field or constant index, an index that varies, or the step through a pointer. */
export type Step = number | "any" | "deref";

/** A pointer that the host passes to a kernel, or a `device_global` (with the steps to a pointer that it holds, if any). */
export type Source = { steps: Step[] } & (
  { kind: "argument"; kernel: Kernel; index: number; name: string } | { kind: "global"; variable: Variable }
);

export interface Access extends SharedAccess {
  statement: Statement;
  /** Absent for a range. */
  place?: Place;
  stores: boolean;
  sources: Source[];
  /** The element and fields that it touches, counted from the source. Absent for a range. */
  position?: Step[];
  /** The indices in `position` that vary, by their rank in it. */
  indices?: (Expression | undefined)[];
  /** In place of the first index, a pointer that has moved from its source. */
  walked?: Expression;
  /** What the positions count in. */
  unit: Type;
}

/** Bounds the search through pointers that point at pointers. */
const MAX_STEPS = 300;
const MAX_VISITS = 2_000;

export function stepsOf(place: Place): Step[] {
  const steps: Step[] = [];
  for (let at = place; at.kind !== "variable" && at.kind !== "deref"; at = at.base) {
    if (at.kind === "field") steps.push(at.index);
    else steps.push(at.kind === "element" && at.index.kind === "constant" ? Number(at.index.value) : "any");
  }
  return steps.reverse();
}

function indicesOf(place: Place): (Expression | undefined)[] {
  if (place.kind === "variable" || place.kind === "deref") return [];
  return [...indicesOf(place.base), place.kind === "element" ? place.index : undefined];
}

/** A pointer as a base plus an index, also through locals that are set once. */
function splitOffsets(pointer: Expression, outline: Outline): { base: Expression; index: Expression } {
  const value = pointer.kind === "load" && pointer.place.kind === "variable" ? outline.onlyValueOf(pointer.place.variable) : undefined;
  const sum = value?.kind === "offset" ? value : pointer;
  if (sum.kind !== "offset") return { base: pointer, index: constant(0n, LONG) };
  const { base, index } = splitOffsets(sum.pointer, outline);
  return { base, index: arithmetic("+", index, convert(sum.index, LONG)) };
}

/** Whether the first steps of both can lead to one place. */
function mayCoincide(a: Step[], b: Step[]): boolean {
  return a.every((step, index) => typeof step !== "number" || typeof b[index] !== "number" || step === b[index]);
}

function isAtomic(via: CallChain | undefined): boolean {
  return via !== undefined && via.callee.library && (via.callee.name.includes("atomic") || isAtomic(via.caller));
}

function startOfRange(statement: Statement, stores: boolean): Expression | undefined {
  if (statement.kind === "copy") return stores ? statement.target : statement.source;
  return statement.kind === "fill" && stores ? statement.target : undefined;
}

/** The user's name for what the steps lead to. Absent for an accessor's memory, which the runtime orders. */
function nameAlong(parameter: Variable, steps: Step[]): string | undefined {
  let { name, type } = parameter;
  for (const step of steps) {
    if (type.kind === "record") {
      if (type.library && /accessor\b/.test(type.name.split("<")[0])) return undefined;
      const field = type.fields[step as number];
      if (!field) break;
      if (!type.library && field.role !== "base") name = field.name;
      type = field.type;
    } else if (type.kind === "array" || type.kind === "pointer") {
      type = type.kind === "array" ? type.element : type.target;
    }
  }
  return name;
}

interface Origin {
  kernel: Kernel;
  steps: Step[];
  value: Expression;
}

/** Follows pointers backwards through locals, pipes and the arguments of tasks, regardless of order. */
export class AccessFinder {
  private readonly origins = new Map<Variable | PipeDefinition, Origin[]>();
  private readonly received = new Map<Variable, PipeDefinition>();
  private readonly indexed = new Set<Kernel>();
  private readonly pipes: Map<PipeDefinition, Pipe>;

  constructor(
    private readonly kernels: Kernel[],
    pipes: Pipe[],
  ) {
    this.pipes = new Map(pipes.map((pipe) => [pipe.definition, pipe]));
  }

  /** The stores, or else the loads, of some of a kernel's statements. */
  accessesIn(statements: Statement[], kernel: Kernel, stores: boolean): Access[] {
    const accesses: Access[] = [];
    for (const statement of statements) {
      const { via } = statement;
      const add = (place: Place): void => {
        const access = isAtomic(via) ? undefined : this.accessTo(place, kernel);
        if (access) accesses.push({ ...access, statement, place, stores, span: userSpan(place.span, via), via });
      };
      const target = targetOf(statement);
      if (!stores) forEachAccess(statement, (place, how) => how === "load" && add(place));
      else if (target) add(target);
      const pointer = startOfRange(statement, stores);
      if (!pointer) continue;
      const unit = pointer.type.kind === "pointer" ? pointer.type.target : pointer.type;
      const { sources } = this.sourcesOf(pointer, kernel);
      if (sources.length > 0) accesses.push({ statement, stores, sources, unit, span: userSpan(statement.span, via), via });
    }
    return accesses;
  }

  private accessTo(place: Place, kernel: Kernel): Pick<Access, "sources" | "position" | "indices" | "walked" | "unit"> | undefined {
    const root = rootOf(place);
    if (root.kind === "variable" && !root.variable.deviceGlobal) return undefined;
    const at = (sources: Source[], first: Expression | undefined): NonNullable<ReturnType<AccessFinder["accessTo"]>> => ({
      sources,
      position: ["any", ...stepsOf(place)],
      indices: [first, ...indicesOf(place)],
      unit: root.type,
    });
    if (root.kind === "variable") return at([{ kind: "global", variable: root.variable, steps: [] }], constant(0n, LONG));
    const { base, index } = splitOffsets(root.pointer, outlineOf(kernel.flat.body));
    const { sources, moved } = this.sourcesOf(base, kernel);
    if (sources.length === 0) return undefined;
    return moved ? { ...at(sources, undefined), walked: root.pointer } : at(sources, index);
  }

  private sourcesOf(pointer: Expression, owner: Kernel): { sources: Source[]; moved: boolean } {
    const sources: Source[] = [];
    const visited = new Map<object, Set<string>>();
    let moved = false;
    let visits = 0;
    const followOrigins = (holder: Variable | PipeDefinition, steps: Step[]): void => {
      for (const origin of this.origins.get(holder) ?? []) {
        if (origin.steps.length <= steps.length && mayCoincide(origin.steps, steps))
          follow(origin.value, steps.slice(origin.steps.length), origin.kernel);
      }
    };
    const followVariable = (variable: Variable, steps: Step[], kernel: Kernel): void => {
      if (!visited.has(variable)) visited.set(variable, new Set());
      const seen = visited.get(variable)!;
      if (seen.size === seen.add(steps.join()).size) return;
      if (variable.deviceGlobal) sources.push({ kind: "global", variable, steps: [...steps, "deref"] });
      const index = kernel.flat.parameters.indexOf(variable);
      const name = index >= 0 && kernel.definition.kind !== "task" ? nameAlong(variable, steps) : undefined;
      if (name !== undefined) sources.push({ kind: "argument", kernel, index, name, steps });
      this.index(kernel);
      if (kernel.parent) this.index(kernel.parent);
      followOrigins(variable, steps);
      const pipe = this.received.get(variable);
      if (!pipe) return;
      for (const writer of this.pipes.get(pipe)?.writers ?? []) if (writer !== "host") this.index(writer);
      followOrigins(pipe, steps);
    };
    const follow = (value: Expression, steps: Step[], kernel: Kernel): void => {
      if (steps.length > MAX_STEPS || ++visits > MAX_VISITS) return;
      if (value.kind === "offset" || value.kind === "convert") {
        moved = true;
        follow(value.kind === "offset" ? value.pointer : value.operand, steps, kernel);
      } else if (value.kind === "select") {
        follow(value.whenTrue, steps, kernel);
        follow(value.whenFalse, steps, kernel);
      } else if (value.kind === "aggregate") {
        const [step, ...rest] = steps;
        value.elements.forEach((part, index) => (step === index || step === "any") && follow(part, rest, kernel));
      } else if (value.kind === "address" && steps[0] === "deref") {
        follow(load(value.place), steps.slice(1), kernel);
      } else if (value.kind === "address") {
        const root = rootOf(value.place);
        moved = true;
        if (root.kind === "deref") follow(root.pointer, steps, kernel);
        else if (root.variable.deviceGlobal) sources.push({ kind: "global", variable: root.variable, steps: [] });
      } else if (value.kind === "load") {
        const root = rootOf(value.place);
        const inner = [...stepsOf(value.place), ...steps];
        if (root.kind === "variable") followVariable(root.variable, inner, kernel);
        // Which element of a table of pointers is meant cannot be told.
        else if (root.pointer.kind !== "offset") follow(root.pointer, ["deref", ...inner], kernel);
      }
    };
    follow(pointer, [], owner);
    return { sources, moved };
  }

  private index(kernel: Kernel): void {
    if (this.indexed.has(kernel)) return;
    this.indexed.add(kernel);
    const add = (holder: Variable | PipeDefinition, steps: Step[], value: Expression | undefined): void => {
      if (!value || value.type.kind === "int" || value.type.kind === "float") return;
      if (!this.origins.has(holder)) this.origins.set(holder, []);
      this.origins.get(holder)!.push({ kernel, steps, value });
    };
    for (const statement of outlineOf(kernel.flat.body).statements) {
      if (statement.kind === "declare" || statement.kind === "assign") {
        const target = statement.kind === "declare" ? variablePlace(statement.variable, statement.span) : statement.target;
        const root = rootOf(target);
        if (root.kind === "variable") add(root.variable, stepsOf(target), statement.value);
      } else if (statement.kind === "pipe") {
        add(statement.pipe, [], statement.value);
        if (statement.result) this.received.set(statement.result, statement.pipe);
      } else if (statement.kind === "task" && statement.operation === "async") {
        const tasks = this.kernels.filter((task) => task.parent === kernel && task.definition.entry === statement.callee);
        // Several objects of one function cannot be told apart here.
        if (tasks.length === 1) tasks[0].flat.parameters.forEach((parameter, index) => add(parameter, [], statement.arguments[index]));
      }
    }
  }
}
