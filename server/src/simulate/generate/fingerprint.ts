// Everything that decides a run, without the places in the source, so that an edit which changes none of it needs no new run.
import { createHash } from "node:crypto";
import type { Side } from "../../design/model";
import type { CallChain } from "../../ir/code";
import type { Type } from "../../ir/types";
import type { Origin, Slot, Storage } from "../code/model";
import type { Unit } from "../machine/program";
import type { Identity } from "../run";
import type { Compilation } from "./compile";

type Link = number | Link[] | Map<number, Unit> | Unit | Storage | Slot | Origin | Type | ((...operands: number[]) => number);

class Description {
  readonly parts: object[] = [];
  private readonly hash = createHash("sha256");
  private readonly storages = new Map<Storage, number>();
  private readonly types = new Map<Type, number>();

  add(...facts: unknown[]): void {
    this.hash.update(`${facts.map(String).join(" ")}\n`);
  }

  origin({ span, via }: Origin): void {
    this.parts.push(span);
    for (let call: CallChain | undefined = via; call; call = call.caller) this.parts.push(call, call.span);
    this.add(this.parts.length);
  }

  link(link: Link): void {
    if (typeof link === "number" || typeof link === "function") this.add(link);
    else if (Array.isArray(link)) [link.length, ...link].forEach((item) => this.link(item));
    else if (link instanceof Map) this.link([...link]);
    else if ("frameSize" in link) this.add("unit", link.index);
    else if ("relevance" in link) this.add("slot", link.index, link.storage && this.storage(link.storage));
    else if ("slots" in link) this.add("storage", this.storage(link));
    else if ("span" in link) this.origin(link);
    else this.add("type", this.type(link));
  }

  digest(): string {
    return this.hash.digest("hex");
  }

  private storage(storage: Storage): number {
    if (!this.storages.has(storage)) {
      this.storages.set(storage, this.storages.size);
      this.add(
        this.type(storage.type),
        storage.initial,
        storage.slots.map((slot) => slot.relevance),
      );
    }
    return this.storages.get(storage) as number;
  }

  private type(type: Type): number {
    if (!this.types.has(type)) {
      if (type.kind === "array") this.add(type.length, this.type(type.element));
      else if (type.kind === "record") this.add(type.fields.map((field) => this.type(field.type)));
      else this.add(type.kind === "pointer" ? type.kind : JSON.stringify(type));
      this.types.set(type, this.types.size);
    }
    return this.types.get(type) as number;
  }
}

export function identify({ program, sources }: Compilation): Identity {
  const description = new Description();
  const { parts } = description;
  const { kernels } = program.design;
  const indices = new Map<Side | undefined, number>(kernels.map((kernel, index) => [kernel, index]));
  const sides = (list: (Side | undefined)[]): unknown => list.map((side) => indices.get(side) ?? "host");

  description.add(
    program.integers,
    program.start.index,
    program.entries.map(({ index }) => index),
  );
  description.link(program.globals);
  for (const kernel of kernels) description.add(parts.push(kernel), kernel.name, kernel.definition.kind);
  for (const { pipe, end, handshake, register } of program.channels) {
    const polls = pipe.uses.map(({ call }) => `${call.direction} ${call.flag !== undefined}`);
    description.add(
      parts.push(pipe),
      pipe.name,
      pipe.definition.capacity,
      end,
      handshake,
      register,
      sides(pipe.writers),
      sides(pipe.readers),
      polls,
    );
  }
  program.units.forEach((unit, index) => {
    description.add(sides([unit.kernel]), unit.endless, unit.parameterCount, unit.resultCount, sources[index].text);
    description.link([unit.storages, sources[index].links as Link[]]);
  });
  for (const { kind, step, channel } of program.stops) {
    description.add(kind, channel);
    description.origin(step.origin);
  }
  for (const { step } of program.calls) parts.push(step.call);
  for (const { loop, interval } of program.loops) description.add(parts.push(loop), interval);
  for (const { kind, origin, blocksVerdicts, why, probability } of program.guesses) {
    description.add(kind, blocksVerdicts, why, probability);
    description.origin(origin);
  }
  for (const { span, message, blocksVerdicts } of program.assumptions) description.add(parts.push(span), message, blocksVerdicts);
  return { fingerprint: description.digest(), parts };
}
