// Structured code that can be entered again at the point where it was suspended.
import type { Code } from "../../base/wasm/code";
import type { Local } from "../../base/wasm/function-writer";
import { block, br, brIf, brTable, i32 } from "../../base/wasm/instructions";

export interface Chunk {
  /** With `resumes`, code that first goes to the point which the procedure is resumed at, if it is. */
  code(resumes: boolean): Code;
  /** The points in it, which are numbered in the order of the code. */
  points: number[];
}

const NO_POINTS: never[] = [];

export function plain(code: Code): Chunk {
  return { code: () => code, points: NO_POINTS };
}

/** `point` is 0 while the code runs on. */
export function sequence(chunks: readonly Chunk[], point: Local): Chunk {
  const points = chunks.flatMap((chunk) => chunk.points);
  if (points.length === 0) return plain(chunks.map((chunk) => chunk.code(false)));
  const resumable = (): Code => {
    if (points.length === chunks[0].points.length) return chunks.map((chunk, index) => chunk.code(index === 0));
    const start = {};
    const labels = chunks.flatMap((chunk) => chunk.points.map(() => chunk));
    const last = labels[labels.length - 1];
    const jump = labels[0] === last ? br(last) : brTable(i32.sub(point.get, i32.const(points[0])), labels.slice(0, -1), last);
    let code: Code[] = [block(start, [brIf(i32.eqz(point.get), start), jump])];
    for (const chunk of chunks) {
      if (chunk.points.length > 0) code = [block(chunk, code)];
      code.push(chunk.code(true));
    }
    return code;
  };
  return { points, code: (resumes) => (resumes ? resumable() : chunks.map((chunk) => chunk.code(false))) };
}
