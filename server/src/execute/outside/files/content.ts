import { LIMITS, limitReached } from "../../../base/limits";
import { INHERITED, type OutsideMemory, type UnknownInput } from "../model";

const TOO_LARGE: UnknownInput = { why: "a file that the program wrote", remedy: `${limitReached("inputBytes")}.` };

/** The bytes of one file during a run. A file on disk is loaded when it is first read, and copied when it is first written. */
export class Content {
  /** Set if neither the bytes nor their number are known. */
  unknown?: UnknownInput;
  /** The file on disk that it started as, until it is emptied. */
  path?: string;
  /** The program has opened it for writing. */
  writable = false;
  private bytes: Uint8Array = new Uint8Array(0);
  private owned = false;
  /** 1 for each byte that the program wrote without its value being known. */
  private unknownBytes?: Uint8Array;

  constructor(
    public size = 0,
    private load?: () => Uint8Array | UnknownInput,
  ) {}

  static ofUnknown(unknown: UnknownInput): Content {
    const content = new Content();
    content.unknown = unknown;
    return content;
  }

  truncate(): void {
    this.size = 0;
    this.bytes = new Uint8Array(0);
    this.path = this.load = this.unknown = this.unknownBytes = undefined;
  }

  /** Brings in what is on disk. After this, `size` and `unknown` are final. */
  fetch(): void {
    const loaded = this.load?.();
    this.load = undefined;
    if (loaded instanceof Uint8Array) this.size = (this.bytes = loaded).length;
    else if (loaded) this.unknown = loaded;
  }

  copyTo(memory: OutsideMemory, address: number, offset: number, count: number): void {
    memory.write(address, this.bytes.subarray(offset, offset + count));
    const marks = this.unknownBytes?.subarray(offset, offset + count);
    for (let start = marks?.indexOf(1) ?? -1; marks && start >= 0;) {
      const next = marks.indexOf(0, start);
      const end = next < 0 ? count : next;
      memory.forget(address + start, end - start, { why: "an unknown value that the program wrote to a file" });
      start = marks.indexOf(1, end);
    }
  }

  /** Without an address, the bytes are unknown. */
  copyFrom(memory: OutsideMemory, address: number | undefined, start: number | undefined, count: number | undefined): void {
    this.fetch();
    if (start === undefined || count === undefined) this.unknown ??= { ...INHERITED, why: "a file that the program wrote" };
    if (this.unknown || start === undefined || count === undefined || count <= 0) return;
    if (start + count > LIMITS.inputBytes) return void (this.unknown = TOO_LARGE);
    this.grow(start + count);
    this.unknownBytes?.fill(0, start, start + count);
    for (let done = 0; done < count; done++) {
      const known = address === undefined ? undefined : memory.read(address + done, count - done);
      if (known) this.bytes.set(known, start + done);
      done += known?.length ?? 0;
      if (done < count) (this.unknownBytes ??= new Uint8Array(this.bytes.length))[start + done] = 1;
    }
  }

  private grow(size: number): void {
    this.size = Math.max(this.size, size);
    if (this.owned && this.size <= this.bytes.length) return;
    const enlarged = (old: Uint8Array): Uint8Array => {
      const room = new Uint8Array(Math.min(2 * this.size, LIMITS.inputBytes));
      room.set(old);
      return room;
    };
    this.bytes = enlarged(this.bytes);
    this.unknownBytes &&= enlarged(this.unknownBytes);
    this.owned = true;
  }
}
