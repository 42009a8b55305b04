// One procedure while it is being written: where its registers are, and how it is suspended.
import type { Code, Kind, Label } from "../../base/wasm/code";
import { FunctionWriter, type Local } from "../../base/wasm/function-writer";
import { br, brIf, i32, instructions, seldom, select } from "../../base/wasm/instructions";
import { scalarOfBits } from "../../ir/operations/conversions";
import { emitConstant, registersOf } from "../../ir/operations/registers";
import type { Procedure, Slot, Storage } from "../steps/model";
import type { Assembly, Plan } from "./assembly";
import { type Chunk, plain, sequence } from "./chunks";
import { Lifetimes } from "./lifetimes";
import { FRAME_VARIABLES, type Unit } from "./units";

/** A local, or a place in memory. */
export interface Cell {
  get: Code;
  set(value: Code): Code;
}

export interface RegisterCells {
  values: Cell[];
  /** Absent if it is always known. */
  mark: Cell | undefined;
}

/** With more lasting registers than this, saving them at each suspension costs more than to leave them in the frame. */
const MOST_SAVED_REGISTERS = 40;
/** The engine's time to compile a function grows with its locals times its branches. */
const MOST_LOCAL_REGISTERS = 300;

export function cellAt(kind: Kind, base: Code, offset: number): Cell {
  const { load, store } = instructions[kind];
  return { get: load(base, offset), set: (value) => store(base, value, offset) };
}

export const fixedCell = (kind: Kind, address: number): Cell => cellAt(kind, i32.const(0), address);

export class Scope {
  readonly writer = new FunctionWriter(["i32"]);
  readonly plan: Plan;
  readonly procedure: Procedure;
  readonly resumable: boolean;
  /** Whether its registers carry marks. */
  readonly tracks: boolean;
  /** Whether its state is in locals while it runs. */
  readonly usesLocals: boolean;
  readonly lifetimes: Lifetimes;
  readonly frame: Code;
  /** The point that it is resumed at, until it gets there. */
  readonly point = this.writer.local("i32");
  /** What it returns. */
  readonly reason = this.writer.local("i32");
  /** Labels: the way out, and the way to give the run up for an unknown value, if that is needed. */
  readonly exit = {};
  givingUp: Label | undefined = undefined;
  /** Code for each resumption, and for each suspension. */
  readonly restore: Code[] = [];
  readonly save: Code[] = [];
  /** For its start: in a run that asks for it, gives another value than zero to variables that may be read before they are set. */
  readonly spoiling: Code[] = [];
  /** For its end, where the engine would otherwise keep every value alive to save it. */
  readonly forget: Code[] = [];

  private readonly registers = new Map<Slot, RegisterCells>();
  private readonly states = new Map<number, Cell>();
  private readonly idle: Record<Kind, Local[]> = { i32: [], i64: [], f32: [], f64: [] };
  /** Locals by the position after which they are free. */
  private readonly expiring = new Map<number, Local[]>();
  private expired = 0;
  private lentLocals = 0;
  private points = 0;

  constructor(
    readonly assembly: Assembly,
    readonly unit: Unit,
  ) {
    this.plan = assembly.plan;
    this.procedure = unit.procedure;
    this.resumable = this.plan.slice.resumable.has(this.procedure);
    this.tracks = this.plan.unknowns.tracks(this.procedure);
    this.lifetimes = new Lifetimes(this.procedure, this.plan.slice);
    this.usesLocals = this.lifetimes.lasting.size <= (this.resumable ? MOST_SAVED_REGISTERS : MOST_LOCAL_REGISTERS);
    this.frame = this.writer.parameters[0].get;
  }

  get untracked(): Label {
    return (this.givingUp ??= {});
  }

  /** What `write` emits, with its temporaries free again afterwards. */
  code(write: () => void): Code {
    return this.writer.withTemporaries(() => this.writer.capture(write));
  }

  chunk(write: () => void): Chunk {
    return plain(this.code(write));
  }

  /** Code that starts again from its top after a suspension. `write` is given the code that suspends it, for a reason. */
  resumeChunk(write: (suspend: (reason: Code) => Code) => void): Chunk {
    const point = ++this.points;
    const body = this.code(() => write((reason) => [this.point.set(i32.const(point)), this.reason.set(reason), br(this.exit)]));
    return { points: [point], code: (resumes) => (resumes ? [this.point.set(i32.const(0)), body] : body) };
  }

  /** A test that may suspend the code, which then goes on after it. */
  pauseChunks(write: (suspend: (reason: Code) => Code) => void): Chunk[] {
    const test = this.resumeChunk(write);
    return [plain(test.code(false)), { points: test.points, code: (resumes) => (resumes ? this.point.set(i32.const(0)) : []) }];
  }

  sequence(chunks: readonly Chunk[]): Chunk {
    return sequence(chunks, this.point);
  }

  /** State that outlives a suspension. It starts with any value. */
  state(key: object, role: string, kind: Kind, moves?: "clock"): Cell {
    const offset = this.plan.layout.cellOffset(this.unit, key, role);
    if (moves) this.unit.moving.set(offset, moves);
    let cell = this.states.get(offset);
    if (cell) return cell;
    const home = cellAt(kind, this.frame, offset);
    this.states.set(offset, (cell = this.usesLocals ? this.writer.local(kind) : home));
    if (this.usesLocals && this.resumable) {
      this.restore.push(cell.set(home.get));
      this.save.push(home.set(cell.get));
      if (this.procedure.kernel) this.forget.push(cell.set(instructions[kind].const(0)));
    }
    return cell;
  }

  cellsOf(register: Slot): RegisterCells {
    let cells = this.registers.get(register);
    if (cells) return cells;
    const isLasting = this.lifetimes.lasting.has(register);
    const cell = (kind: Kind, role: string): Cell => (isLasting ? this.state(register, role, kind) : this.lend(register, role, kind));
    const values = registersOf(register.type).map((kind, index) => cell(kind, `${index}`));
    cells = { values, mark: this.tracks && this.plan.unknowns.mayHold(register) ? cell("i32", "mark") : undefined };
    this.registers.set(register, cells);
    const { unsetVariable, type } = register;
    if (unsetVariable && !this.lifetimes.births.has(register) && type.kind !== "pointer") {
      const other = emitConstant(scalarOfBits(1n, type), type);
      const isSpoilt = fixedCell("i32", this.plan.layout.spoilingFlagOf(unsetVariable)).get;
      this.spoiling.push(
        seldom(
          isSpoilt,
          values.map((each, limb) => each.set(other[limb])),
        ),
      );
    }
    return cells;
  }

  /** Frees the locals of the registers that no step from this position on reads. */
  reach(position: number): void {
    for (; this.expired < position; this.expired++) {
      for (const local of this.expiring.get(this.expired) ?? []) this.idle[local.kind].push(local);
    }
  }

  /** The program's address of a variable. */
  addressOf(storage: Storage): { base: Code | undefined; offset: number } {
    const { layout, unknowns } = this.plan;
    if (storage.space !== "local" || !this.unit.reentrant || !unknowns.used.has(storage))
      return { base: undefined, offset: layout.addressOf(storage) };
    return { base: i32.load(this.frame, FRAME_VARIABLES), offset: layout.variableOffset(this.unit, storage) };
  }

  /** The first of two marks that is not zero. */
  either(first: Code | undefined, second: Code | undefined): Code | undefined {
    return first === undefined || second === undefined ? (first ?? second) : this.writer.hold("i32", select(first, first, second));
  }

  /** Code that tracks unknowns gets the mark back. Other code gives the run up unless it is zero. */
  admit(mark: Code | undefined): Code | undefined {
    return mark !== undefined && this.tracks ? this.writer.hold("i32", mark) : void this.requireKnown(mark);
  }

  requireKnown(mark: Code | undefined): void {
    if (mark !== undefined) this.writer.emit(brIf(mark, this.untracked));
  }

  private lend(register: Slot, role: string, kind: Kind): Cell {
    let local = this.idle[kind].pop();
    if (!local && this.lentLocals >= MOST_LOCAL_REGISTERS) {
      const offset = this.plan.layout.cellOffset(this.unit, register, role);
      return cellAt(kind, this.frame, offset);
    }
    if (!local) this.lentLocals++;
    local ??= this.writer.local(kind);
    const last = this.lifetimes.lastUse.get(register) ?? 0;
    if (!this.expiring.get(last)?.push(local)) this.expiring.set(last, [local]);
    return local;
  }
}
