// The two statistics that look at every word of a pipe's log, as WebAssembly.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter, Local } from "../../base/wasm/function-writer";
import { block, br, brIf, f64, i32, i64, i64x2, loop, when } from "../../base/wasm/instructions";
import { SCRATCH } from "../../execute/address-space";
import type { Assembly } from "../../execute/compile/assembly";
import { ENTRY } from "../records";

/** Each takes the addresses of the first entry and past the last, and the bytes of one. */
export interface LogScans {
  /** The cycles that these words spent in the pipe. */
  timeInPipe(from: number, to: number, stride: number): number;
  /** The most words in the pipe just before one of these was read, or `peak` if that is more. */
  peak(from: number, to: number, stride: number, writeEnd: number, peak: number): number;
}

const UNROLLED = 16;

function whileBelow(at: Local, end: Code, body: Code): Code {
  const [done, next] = [{}, {}];
  return block(done, loop(next, [brIf(i32.ge_s(at.get, end), done), body, br(next)]));
}

/** An entry starts with its two times, so one instruction adds both. The sums may wrap: their difference does not. */
function writeTimeInPipe(writer: FunctionWriter): void {
  const [at, to, stride] = writer.parameters;
  const last = writer.local("i32");
  const sums = i32.const(SCRATCH);
  const add = (count: number): Code => {
    const entries = Array.from({ length: count }, (): Code => [i64x2.load(at.get), at.set(i32.add(at.get, stride.get))]);
    return i64x2.store(sums, i64x2.add(entries.reduce(i64x2.add), i64x2.load(sums)));
  };
  writer.emit(i64.store(sums, i64.const(0), ENTRY.writeTime), i64.store(sums, i64.const(0), ENTRY.readTime));
  writer.emit(last.set(i32.sub(to.get, i32.mul(stride.get, i32.const(UNROLLED - 1)))));
  writer.emit(whileBelow(at, last.get, add(UNROLLED)), whileBelow(at, to.get, add(1)));
  writer.emit(f64.convert_i64_s(i64.sub(i64.load(sums, ENTRY.readTime), i64.load(sums, ENTRY.writeTime))));
}

function writePeak(writer: FunctionWriter): void {
  const [at, to, stride, writeEnd, peak] = writer.parameters;
  const [ahead, higher] = [writer.local("i32"), {}];
  const isInPipe = i64.lt_s(i64.load(ahead.get, ENTRY.writeTime), i64.load(at.get, ENTRY.readTime));
  const advance = (address: Local): Code => address.set(i32.add(address.get, stride.get));
  const raise = loop(higher, when(i32.lt_s(ahead.get, writeEnd.get), when(isInPipe, [advance(ahead), br(higher)])));
  writer.emit(ahead.set(i32.add(at.get, i32.mul(peak.get, stride.get))), whileBelow(at, to.get, [raise, advance(at), advance(ahead)]));
  writer.emit(i32.div_u(i32.sub(ahead.get, at.get), stride.get));
}

export function writeLogScans(assembly: Assembly): void {
  const { module } = assembly;
  module.exportFunction(
    "timeInPipe",
    assembly.helper("timeInPipe", { parameters: ["i32", "i32", "i32"], results: ["f64"] }, writeTimeInPipe),
  );
  module.exportFunction("peak", assembly.helper("peak", { parameters: ["i32", "i32", "i32", "i32", "i32"], results: ["i32"] }, writePeak));
}
