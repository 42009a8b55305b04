// The vendor's rules for pipe properties.
import type { Pipe } from "../../../design/model";
import { bitsOf, layoutOf } from "../../../ir/layout";
import type { PipeDefinition } from "../../../ir/program";
import type { Type } from "../../../ir/types";

export interface PropertyFault {
  message: string;
  /** The compiler of this pipe class is known to reject it. */
  confirmed: boolean;
  /** The headers reject it, and so for the emulator too. */
  frontEnd?: boolean;
}

const STREAMING_ONLY = ["ready_latency", "bits_per_symbol", "first_symbol_in_high_order_bits"];
const PROPERTIES = [...STREAMING_ONLY, "uses_valid", "uses_ready", "protocol"];

function isFullyKnown(type: Type): boolean {
  if (type.kind === "array") return isFullyKnown(type.element);
  return type.kind === "record" ? type.fields.every((field) => isFullyKnown(field.type)) : type.kind !== "unknown";
}

/** The data of a beat, without its sideband signals. */
function dataOf({ payload }: PipeDefinition): Type {
  if (payload.kind !== "record" || !payload.library || !payload.name.includes("StreamingBeat")) return payload;
  return payload.fields.find((field) => field.name === "data")?.type ?? payload;
}

function* headerFaults({ name: pipe, definition }: Pipe): Iterable<string> {
  const seen = new Set<string>();
  for (const { name, value } of definition.properties) {
    if (seen.has(name)) yield `${pipe} has the property ${name} twice. Keep one.`;
    seen.add(name);
    if (name === "protocol" && typeof value === "string" && value.includes("axi") && definition.pipeClass !== "altera")
      yield `${pipe} asks for an AXI protocol, which only sycl::ext::altera pipes have.`;
    if (name === "uses_ready" && definition.pipeClass === "experimental")
      yield `${pipe} has uses_ready, which only sycl::ext::altera pipes have. Choose a protocol with or without _uses_ready.`;
  }
  if (definition.hasIoId === false)
    yield `${definition.id} names the I/O pipe ${pipe}, so it needs a constant member id: the number of the board's port.`;
}

function* valueFaults({ name: pipe, definition }: Pipe): Iterable<string> {
  for (const { name, value } of definition.properties) {
    if (!PROPERTIES.includes(name)) yield `${name} is not a pipe property. Remove it from ${pipe}.`;
    if (name === "ready_latency" && typeof value === "number" && value < 0)
      yield `The ready_latency of ${pipe} is ${value}. It must be 0 or more.`;
    if (name !== "bits_per_symbol" || typeof value !== "number") continue;
    const data = dataOf(definition);
    // Whether padding counts is not documented, so either width will do.
    const widths = [bitsOf(data), layoutOf(data).bytes * 8];
    if (value <= 0) yield `The bits_per_symbol of ${pipe} is ${value}. It must be 1 or more.`;
    else if (isFullyKnown(data) && widths.every((width) => width % value !== 0)) {
      yield `The bits_per_symbol of ${pipe} is ${value}, which does not divide the ${widths[0]} bits of its data. Choose a divisor of ${widths[0]}.`;
    }
  }
}

function* combinationFaults({ name: pipe, definition: { properties, pipeClass }, readers, writers, kind }: Pipe): Iterable<string> {
  // The prototype class takes every property by position, so one that is present may not be meant.
  if (properties.length === 0 || pipeClass === "prototype") return;
  const kernelReads = readers.some((side) => side !== "host");
  const kernelWrites = writers.some((side) => side !== "host");
  if (kind === "kernel" && kernelReads && kernelWrites) {
    if (pipeClass === "altera") yield `${pipe} joins two kernels, and only a host pipe may have properties. Remove them.`;
    return;
  }
  if (!properties.some(({ name, value }) => name === "protocol" && String(value).includes("avalon_mm"))) return;
  for (const { name } of properties) {
    if (STREAMING_ONLY.includes(name)) yield `${pipe} is a register (avalon_mm), which has no ${name}. Remove that property.`;
    // Intel's compiler takes uses_valid on an output register.
    if (pipeClass !== "altera") continue;
    if (name === "uses_valid" && kernelWrites) yield `${pipe} is an output register, and uses_valid is for inputs. Remove that property.`;
    if (name === "uses_ready" && kernelReads) yield `${pipe} is an input register, and uses_ready is for outputs. Remove that property.`;
  }
}

export function* faultsOf(pipe: Pipe): Iterable<PropertyFault> {
  for (const message of headerFaults(pipe)) yield { message, confirmed: true, frontEnd: true };
  for (const message of valueFaults(pipe)) yield { message, confirmed: true };
  for (const message of combinationFaults(pipe)) yield { message, confirmed: pipe.definition.pipeClass === "altera" };
}
