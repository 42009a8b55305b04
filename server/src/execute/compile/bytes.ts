// Code for runs of bytes in memory, and for their marks.
import { type Code, constantOf } from "../../base/wasm/code";
import { drop, i32, i64, memory, select, when } from "../../base/wasm/instructions";
import { piecesOf } from "../../ir/operations/memory-access";
import { CHANGES, DATA, MARK_DISTANCE } from "../address-space";
import { fuel } from "./assembly";
import { fixedCell, type Scope } from "./scope";

/** An address of WebAssembly's: `base` is code that can be repeated. */
export interface Pointer {
  base: Code;
  offset: number;
}

/** Up to this many bytes are moved by loads and stores, which saves a call. */
const MOST_INLINE_BYTES = 64;

const loadPieces = ({ base, offset }: Pointer, bytes: number): Code[] => piecesOf(bytes).map(({ load, at }) => load(base, offset + at));
const anyBit = (limbs: Code[]): Code =>
  i64.ne(
    limbs.reduce((all, limb) => i64.or(all, limb), i64.const(0)),
    i64.const(0),
  );

export class ByteWriter {
  constructor(private readonly scope: Scope) {}

  /** Where the marks of the program's data are. */
  marksAt({ base, offset }: Pointer): Pointer {
    return { base: this.scope.writer.hold("i32", i32.add(base, fixedCell("i32", MARK_DISTANCE).get)), offset };
  }

  /** Code that tracks no unknowns needs only to know whether there is one. */
  loadMark(data: Pointer, bytes: number): Code {
    const marks = this.marksAt(data);
    if (bytes === 1) return i32.load8_u(marks.base, marks.offset);
    const isMarked = bytes === 4 ? i32.load(marks.base, marks.offset) : anyBit(loadPieces(marks, bytes));
    if (!this.scope.tracks) return isMarked;
    return when(isMarked, this.scope.assembly.firstMark(i32.add(marks.base, i32.const(marks.offset - DATA))), i32.const(0), "i32");
  }

  storeMark(data: Pointer, bytes: number, mark: Code | undefined): void {
    const { writer } = this.scope;
    const marks = this.marksAt(data);
    const all = mark === undefined ? i64.const(0) : writer.hold("i64", i64.mul(i64.extend_i32_u(mark), i64.const(0x0101010101010101n)));
    this.changing(marks, bytes, () => writer.emit(piecesOf(bytes).map(({ store, at }) => store(marks.base, all, marks.offset + at))));
  }

  /** Watched code counts a change, if `write` makes one. */
  changing(target: Pointer, bytes: number, write: () => void): void {
    const { assembly, writer } = this.scope;
    if (!assembly.watching) return write();
    const before = loadPieces(target, bytes).map((piece) => writer.hold("i64", piece));
    write();
    this.countChange(anyBit(loadPieces(target, bytes).map((piece, index) => i64.xor(piece, before[index]))));
  }

  countChange(changed: Code = i32.const(1)): void {
    const changes = fixedCell("i32", CHANGES);
    if (this.scope.assembly.watching) this.scope.writer.emit(changes.set(i32.add(changes.get, changed)));
  }

  /** The two may overlap. Watched code counts a change to the program's data only. */
  move(target: Pointer, source: Pointer, bytes: Code): void {
    const { assembly, writer } = this.scope;
    const count = Number(constantOf(bytes) ?? Infinity);
    const watched = assembly.watching && target.offset >= DATA;
    if (count >= 0 && count <= MOST_INLINE_BYTES) {
      const limbs = loadPieces(source, count).map((piece) => writer.hold("i64", piece));
      const write = (): void =>
        writer.emit(piecesOf(count).map(({ store, at }, index) => store(target.base, limbs[index], target.offset + at)));
      return watched ? this.changing(target, count, write) : write();
    }
    const [to, from] = [this.absolute(target), this.absolute(source)];
    if (watched)
      this.countChange(assembly.serve(({ memory: { bytes: all } }, a, b, length) => Number(differ(all, a, b, length)), to, from, bytes));
    writer.emit(memory.copy(to, from, bytes), this.charge(bytes));
  }

  fill(target: Pointer, byte: Code, bytes: Code): void {
    const { writer } = this.scope;
    const count = Number(constantOf(bytes) ?? Infinity);
    if (count >= 0 && count <= MOST_INLINE_BYTES && constantOf(byte) === 0) {
      const stores = piecesOf(count).map(({ store, at }) => store(target.base, i64.const(0), target.offset + at));
      return target.offset >= DATA ? this.changing(target, count, () => writer.emit(stores)) : writer.emit(stores);
    }
    if (target.offset >= DATA) this.countChange();
    writer.emit(memory.fill(this.absolute(target), byte, bytes), this.charge(bytes));
  }

  /** Copies the first `size` bytes over the rest. */
  repeat(target: Pointer, size: number, bytes: Code): void {
    const { assembly, writer } = this.scope;
    if (size === 1) return this.fill(target, i32.load8_u(target.base, target.offset), bytes);
    this.countChange();
    writer.emit(
      drop(assembly.serve((run, first, length) => repeatBytes(run.memory.bytes, first, size, length), this.absolute(target), bytes)),
    );
    writer.emit(this.charge(bytes));
  }

  /** An address that would wrap round into the engine's own state becomes one that traps. */
  private absolute({ base, offset }: Pointer): Code {
    const sum = i32.add(base, i32.const(offset));
    return this.scope.writer.hold("i32", select(i32.lt_s(base, i32.const(0)), i32.const(-1), sum));
  }

  private charge(bytes: Code): Code {
    return fuel.spend(i32.shr_u(bytes, i32.const(4)));
  }
}

function differ(bytes: Uint8Array, first: number, second: number, length: number): boolean {
  for (let index = 0; index < length; index++) if (bytes[first + index] !== bytes[second + index]) return true;
  return false;
}

function repeatBytes(bytes: Uint8Array, first: number, size: number, length: number): void {
  if (first < DATA || length < 0 || first + length > bytes.length) throw new WebAssembly.RuntimeError("memory access out of bounds");
  for (let done = size; done < length; done *= 2) bytes.copyWithin(first + done, first, first + Math.min(done, length - done));
}
