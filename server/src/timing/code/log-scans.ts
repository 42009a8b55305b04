// The two statistics that look at every word of a pipe's log, as WebAssembly.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter, Local } from "../../base/wasm/function-writer";
import { block, br, brIf, f64, i32, i64, loop, when } from "../../base/wasm/instructions";
import type { Assembly } from "../../execute/compile/assembly";
import { ENTRY } from "../records";

/** Each takes the addresses of the first entry and past the last, and the bytes of one. */
export interface LogScans {
  /** The cycles that these words spent in the pipe. */
  timeInPipe(from: number, to: number, stride: number): number;
  /** The most words in the pipe just before one of these was read, or `peak` if that is more. */
  peak(from: number, to: number, stride: number, writeEnd: number, peak: number): number;
}

const UNROLLED = 4;

function whileBelow(at: Local, end: Code, body: Code): Code {
  const [done, next] = [{}, {}];
  return block(done, loop(next, [brIf(i32.ge_s(at.get, end), done), body, br(next)]));
}

function writeTimeInPipe(writer: FunctionWriter): void {
  const [at, to, stride] = writer.parameters;
  const [sum, last] = [writer.local("i64"), writer.local("i32")];
  const stay = i64.sub(i64.load(at.get, ENTRY.readTime), i64.load(at.get, ENTRY.writeTime));
  const addOne = [sum.set(i64.add(sum.get, stay)), at.set(i32.add(at.get, stride.get))];
  writer.emit(last.set(i32.sub(to.get, i32.mul(stride.get, i32.const(UNROLLED - 1)))));
  writer.emit(whileBelow(at, last.get, new Array<Code>(UNROLLED).fill(addOne)), whileBelow(at, to.get, addOne), f64.convert_i64_s(sum.get));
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
