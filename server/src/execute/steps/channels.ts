import type { Design, Pipe } from "../../design/model";
import { isPort } from "../../design/ports";
import { hasHandshake, isRegister } from "../../design/protocol";
import type { Type } from "../../ir/types";
import type { Channel, Storage } from "./model";
import { cellTypesOf, isWide } from "./shape";
import { newSlot } from "./values";

function endOf(pipe: Pipe, design: Design): Channel["end"] {
  if (!isPort(pipe, design) && design.complete) return "inside";
  if (pipe.writers.length === 0) return "source";
  return pipe.readers.length === 0 ? "sink" : "inside";
}

export function channelsOf(design: Design, newStorage: (payload: Type) => Storage): Channel[] {
  return design.pipes.map((pipe, index) => {
    const { payload } = pipe.definition;
    return {
      index,
      pipe,
      fields: isWide(payload) ? [] : cellTypesOf(payload).map((type) => newSlot(type)),
      storage: isWide(payload) ? newStorage(payload) : undefined,
      end: endOf(pipe, design),
      handshake: hasHandshake(pipe),
      register: isRegister(pipe),
    };
  });
}
