// The words that a run writes, to hold the compiled code against the interpreter and against g++.
import type { Pipe } from "../../design/model";
import { fieldOffset, isScalar, partType, sizeOf } from "../../execute/steps/shape";
import { readScalar } from "../../ir/operations/memory-access";
import type { Scalar } from "../../ir/operations/operation";
import type { Type } from "../../ir/types";
import type { Fifo } from "../../timing/fifo";
import type { Machine } from "../../timing/machine";
import { ENTRY } from "../../timing/records";

type Word = (Scalar | undefined)[];

/** A union gives its first member. */
function scalarsAt(view: DataView, address: number, markDistance: number | undefined, type: Type, bit?: number): Word {
  if (isScalar(type)) return [markDistance && view.getUint8(address + markDistance) ? undefined : readScalar(view, address, type, bit)];
  const word: Word = [];
  for (let index = 0, part; (part = partType(type, index)) && !(type.kind === "record" && type.union && index > 0); index++) {
    const bits = type.kind === "record" ? fieldOffset(type, index) : 8 * index * sizeOf(part);
    const isBitField = type.kind === "record" && type.fields[index].unitBytes !== undefined;
    word.push(...scalarsAt(view, address + Math.floor(bits / 8), markDistance, part, isBitField ? bits % 8 : undefined));
  }
  return word;
}

function wordAt(view: DataView, entry: number, { layout: { fields, wide }, channel }: Fifo): Word {
  if (wide) return scalarsAt(view, entry + ENTRY.word, wide.marks && wide.marks - ENTRY.word, channel.pipe.definition.payload);
  return fields.flatMap(({ slot, offset, mark }) => scalarsAt(view, entry + offset, mark && mark - offset, slot.type));
}

/** Call it before the run, and what it gives after. */
export function recordWords(machine: Machine): () => Map<Pipe, Word[]> {
  const words = new Map<Pipe, Word[]>();
  for (const fifo of machine.fifos) {
    const own: Word[] = [];
    words.set(fifo.channel.pipe, own);
    fifo.onWords = (from, to) => {
      for (let index = from; index < to; index++) own.push(wordAt(machine.memory.view, fifo.addressOf(index), fifo));
    };
  }
  return () => {
    for (const fifo of machine.fifos) if (fifo.channel.end !== "source") fifo.reportWords();
    return words;
  };
}
