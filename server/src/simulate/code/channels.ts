import type { Design, Pipe } from "../../design/model";
import { isPort } from "../../design/ports";
import { hasHandshake, isRegister } from "../../design/protocol";
import type { Channel } from "./model";
import { cellListOf, cellsOf } from "./shape";
import { newSlot } from "./values";

/** The values in a wider word are not followed. */
const WIDEST_WORD = 4096;

function endOf(pipe: Pipe, design: Design): Channel["end"] {
  if (!isPort(pipe, design) && design.complete) return "inside";
  if (pipe.writers.length === 0) return "source";
  return pipe.readers.length === 0 ? "sink" : "inside";
}

export function channelsOf(design: Design): Channel[] {
  return design.pipes.map((pipe, index) => {
    const { payload } = pipe.definition;
    return {
      index,
      pipe,
      fields: cellsOf(payload) > WIDEST_WORD ? [] : cellListOf(payload).map((cell) => newSlot(cell.type)),
      end: endOf(pipe, design),
      handshake: hasHandshake(pipe),
      register: isRegister(pipe),
    };
  });
}
