import type { Design, Pipe } from "../../design/model";
import type { Channel } from "./model";
import { cellListOf, cellsOf } from "./shape";
import { newSlot } from "./values";

/** The values in a wider word are not followed. */
const WIDEST_WORD = 4096;

/** Whether the end that no code holds is a port by design, and not a mistake or a part of the program that is out of sight. */
export function isPort({ definition }: Pipe): boolean {
  return definition.pipeClass !== "intel";
}

function endOf(pipe: Pipe, design: Design): Channel["end"] {
  if (!isPort(pipe) && design.complete) return "inside";
  if (pipe.writers.length === 0) return "source";
  return pipe.readers.length === 0 ? "sink" : "inside";
}

function hasHandshake({ kind, definition }: Pipe, protocol: string): boolean {
  const isOff = (name: string): boolean => definition.properties.some((property) => property.name === name && property.value === 0);
  if (kind === "host-to-kernel") return !isOff("uses_valid");
  if (kind !== "kernel-to-host") return true;
  // Intel's protocols name the ready signal; Altera's have a property for it.
  return definition.pipeClass === "altera" ? !isOff("uses_ready") : protocol === "" || protocol.endsWith("uses_ready");
}

export function channelsOf(design: Design): Channel[] {
  return design.pipes.map((pipe, index) => {
    const { payload, properties } = pipe.definition;
    const protocol = String(properties.find((property) => property.name === "protocol")?.value ?? "").toLowerCase();
    return {
      index,
      pipe,
      fields: cellsOf(payload) > WIDEST_WORD ? [] : cellListOf(payload).map((cell) => newSlot(cell.type)),
      end: endOf(pipe, design),
      handshake: hasHandshake(pipe, protocol),
      register: protocol.startsWith("avalon_mm"),
    };
  });
}
