// The names in the source of one generated function. That source holds only numbers and names made here, never text of the user's.
//
//   P the process, M the machine, S the stack, fp the frame, pc the point to resume at (0 when running), t the time, H the horizon,
//   A passed values, C counters, F pipes, T intervals, G guesses, Y memory, X arithmetic, L the address of the first local,
//   W and R the arena's logs, r0.. registers, s0.. loop state, u0.. and x temporaries, k0.. links to what differs between copies of one function.
import type { Procedure, Slot, Step, Storage } from "../code/model";
import { SEGMENT } from "../machine/memory";
import { FRAME_HEADER, type Unit, type Variant, type Watch } from "../machine/program";
import type { Slice } from "../slice/slice";
import type { Registers } from "./registers";
import type { Tables } from "./tables";

/** Code that is entered from the top, or at one of its `points` when the process resumes. */
export interface Chunk {
  code: string;
  points: number[];
}

export const plain = (code: string): Chunk => ({ code, points: [] });

export function sequence(chunks: readonly Chunk[]): Chunk {
  const points: number[] = [];
  let code = "";
  // Unlike `join`, this copies nothing, however deep the lists nest.
  for (const chunk of chunks) {
    if (chunk !== chunks[0]) code += "\n";
    for (const point of chunk.points) {
      points.push(point);
      code += `case ${point}:`;
    }
    code += chunk.code;
  }
  return { code: points.length > 0 ? `switch(pc){case 0:${code}}` : code, points };
}

/** How a value changes when the cells of the frame do. */
export type Terms = ReadonlyMap<number, number>;
export const NO_TERMS: Terms = new Map();

export function combine(a: Terms, b: Terms, factor: number): Terms {
  if (b.size === 0) return a;
  const sum = new Map(a);
  for (const [cell, own] of b) {
    sum.set(cell, (sum.get(cell) ?? 0) + factor * own);
    if (sum.get(cell) === 0) sum.delete(cell);
  }
  return sum;
}

export interface FrameCell {
  name: string;
  /** Appended to a load from the stack, so that the engine keeps the value as an integer. */
  coercion: "" | "|0" | ">>>0";
}

/** A few counters and pipe ends are kept in variables while the function runs; more would make resuming it slow. */
const MOST_LOCAL_COUNTERS = 16;
const MOST_HOISTED = 4;

export class Scope {
  readonly slice: Slice;
  readonly resumable: boolean;
  readonly watching: boolean;
  readonly links: unknown[] = [];
  readonly frame: FrameCell[] = [];
  readonly transients: string[] = [];
  readonly prologue: string[] = [];
  readonly epilogue: string[] = [];
  /** The terms of the registers that are not in the frame. */
  readonly transientTerms = new Map<Slot, Terms>();
  temporaryCount = 0;
  private nextTemporary = 0;
  private pointCount = 0;
  private readonly linkNames = new Map<unknown, string>();
  private readonly names = new Map<Slot, string>();
  private readonly cells = new Map<string, number>();
  private readonly states = new Map<object, Map<string, string>>();
  private readonly labels = new Map<Step, string>();
  private readonly hoisted = new Map<string, string>();
  private readonly localCounters = new Map<number, string>();

  constructor(
    readonly tables: Tables,
    readonly procedure: Procedure,
    readonly unit: Unit,
    readonly registers: Registers,
    readonly variant: Variant,
  ) {
    this.watching = variant === "watched";
    this.slice = tables.slice;
    this.resumable = this.slice.resumable.has(procedure);
    for (const register of registers.all) {
      const name = `r${this.names.size}`;
      const { type } = register;
      this.names.set(register, name);
      if (!this.resumable || !registers.isLasting(register)) this.transients.push(name);
      else
        this.addCell(
          name,
          !registers.holdsCertain(register) ? "" : type.kind === "int" && type.bits === 32 && !type.signed ? ">>>0" : "|0",
        );
    }
  }

  /** Absent for a register that nothing needs. */
  nameOf(register: Slot | undefined): string | undefined {
    return register && this.names.get(register);
  }

  /** Where a lasting register lies in the frame. */
  cellOf(register: Slot): number | undefined {
    return this.cells.get(this.nameOf(register) ?? "");
  }

  /** Equal numbers get separate links, so that the source does not depend on which happen to be equal. */
  link(value: unknown): string {
    // The engine specialises a function only if no other shares its source.
    if (typeof value === "number" && this.variant === "anchored") return String(value);
    const known = this.linkNames.get(value);
    if (known) return known;
    const name = `k${this.links.push(value) - 1}`;
    if (typeof value !== "number") this.linkNames.set(value, name);
    return name;
  }

  temporary(): string {
    this.temporaryCount = Math.max(this.temporaryCount, this.nextTemporary + 1);
    return `u${this.nextTemporary++}`;
  }

  releaseTemporaries(): void {
    this.nextTemporary = 0;
  }

  /** A variable of the generated code's own that outlives a suspension. */
  state(owner: object, role: string, kind: "clock" | "number" = "number"): string {
    let roles = this.states.get(owner);
    if (!roles) this.states.set(owner, (roles = new Map()));
    let name = roles.get(role);
    if (!name) {
      roles.set(role, (name = `s${this.frame.length}`));
      if (kind === "clock") this.unit.clocks.add(FRAME_HEADER + this.frame.length);
      this.addCell(name, "");
    }
    return name;
  }

  hasState(owner: object, role: string): boolean {
    return this.states.get(owner)?.has(role) ?? false;
  }

  /** Sets a state variable. A stretch of the run repeats only if a clock moves with it, and any other state does not move. */
  setState(name: string, code: string): string {
    const cell = this.cells.get(name) ?? 0;
    return `${name}=${this.watch(code, this.termsOf(name), { kind: this.unit.clocks.has(cell) ? "clock" : "fixed" })};`;
  }

  termsOf(name: string): Terms {
    const cell = this.watching ? this.cells.get(name) : undefined;
    return cell === undefined ? NO_TERMS : new Map([[cell, 1]]);
  }

  watch(code: string, terms: Terms, rule: Watch["rule"]): string {
    if (terms.size === 0) return code;
    const watch: Watch = { unit: this.unit, terms: [...terms], rule, low: Infinity, high: -Infinity, seen: false };
    return `M.see(${this.link(watch)},${code})`;
  }

  label(step: Step): string {
    let label = this.labels.get(step);
    if (!label) this.labels.set(step, (label = `b${this.labels.size}`));
    return label;
  }

  newPoint(): number {
    return ++this.pointCount;
  }

  suspend(point: number, stop: string): string {
    return `{P.stop=${stop};P.top=fp;pc=${point};break body;}`;
  }

  /** Reads something once for each resume, while there are few such things. */
  hoist(code: string): string {
    let name = this.hoisted.get(code);
    if (!name && this.hoisted.size < MOST_HOISTED) {
      this.hoisted.set(code, (name = `h${this.hoisted.size}`));
      this.prologue.push(`const ${name}=${code};`);
    }
    return name ?? code;
  }

  /** The variable that holds what a counter has gained in this resume, if it has one. */
  localCounter(counter: number): string | undefined {
    return this.localCounters.get(counter);
  }

  count(counter: number, amount: string): string {
    let name = this.localCounters.get(counter);
    if (!name && this.procedure.kernel && this.localCounters.size < MOST_LOCAL_COUNTERS) {
      this.localCounters.set(counter, (name = `n${this.localCounters.size}`));
      this.prologue.push(`let ${name}=0;`);
      this.epilogue.push(`C[${this.link(counter)}]+=${name};`);
    }
    return name && amount === "1" ? `${name}=${name}+1|0;` : `${name ?? `C[${this.link(counter)}]`}+=${amount};`;
  }

  addressOf(storage: Storage, cell = 0): string {
    if (storage.space === "global") return this.link(this.tables.addressOf(storage) + cell);
    const { storages } = this.unit;
    const index = storages.includes(storage) ? storages.indexOf(storage) : storages.push(storage) - 1;
    const offset = index * SEGMENT + cell;
    return offset === 0 ? "L" : `(L+${offset})`;
  }

  private addCell(name: string, coercion: FrameCell["coercion"]): void {
    this.cells.set(name, FRAME_HEADER + this.frame.length);
    this.frame.push({ name, coercion });
  }
}
