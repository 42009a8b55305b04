import type { Pipe } from "../../../design/model";
import type { PipeDefinition } from "../../../ir/program";
import { defineRule, type Finding, type Fix, type RuleContext } from "../../rule";
import { capacityFix } from "../../runs/room";
import { notesOn, oncePerPlace } from "../wording";

interface Difference {
  what: "payload" | "capacity" | "class" | "properties";
  here: string;
  there: string;
}

function propertiesOf({ properties }: PipeDefinition): string {
  return (
    properties
      .map(({ name, value }) => `${name}<${value}>`)
      .sort()
      .join(", ") || "none"
  );
}

/** Only what is certain: a part that could not be evaluated may well be equal. */
function differenceOf(here: PipeDefinition, there: PipeDefinition): Difference | undefined {
  const both = [here, there];
  if (both.every(({ payload }) => payload.kind !== "unknown") && here.dataType !== there.dataType) {
    return { what: "payload", here: here.dataType, there: there.dataType };
  }
  // Two classes of one name. Instances of a template are left out, as an argument may be unknown.
  if (here.payload !== there.payload && both.every(({ payload, dataType }) => payload.kind === "record" && !dataType.includes("<"))) {
    return { what: "payload", here: here.dataType, there: `another ${there.dataType}` };
  }
  if (both.every(({ capacityKnown }) => capacityKnown) && here.capacity !== there.capacity) {
    return { what: "capacity", here: String(here.capacity), there: String(there.capacity) };
  }
  // A readable and a writeable I/O pipe of one name are the two directions of one port.
  if (both.some(({ pipeClass }) => pipeClass.startsWith("io-"))) return undefined;
  if (here.pipeClass !== there.pipeClass) return { what: "class", here: here.pipeClass, there: there.pipeClass };
  const known = both.every(({ properties }) => properties.every(({ value }) => value !== undefined));
  const [own, other] = both.map(propertiesOf);
  return known && own !== other ? { what: "properties", here: own, there: other } : undefined;
}

function lacksEnd(pipe: Pipe): boolean {
  return !pipe.kind.startsWith("io-") && (pipe.readers.length === 0 || pipe.writers.length === 0);
}

function joinAtLarger(a: Pipe, b: Pipe, context: RuleContext): Fix[] | undefined {
  const [smaller, larger] = a.definition.capacity < b.definition.capacity ? [a, b] : [b, a];
  const fix = capacityFix(new Map([[smaller, larger.definition.capacity]]), context);
  const joinsCleanly = a.readers.length + b.readers.length === 1 && a.writers.length + b.writers.length === 1;
  return fix && joinsCleanly ? [{ title: `Give both the capacity ${larger.definition.capacity}`, edits: fix.edits }] : undefined;
}

function findingFor(pipes: Pipe[], context: RuleContext): Finding | undefined {
  const [first, ...others] = [...pipes.filter(lacksEnd), ...pipes.filter((pipe) => !lacksEnd(pipe))];
  for (const pipe of others) {
    const difference = differenceOf(pipe.definition, first.definition);
    if (!difference) continue;
    const { what, here, there } = difference;
    const broken = lacksEnd(first);
    const cure = broken ? "Declare the pipe once, and use that alias at both ends." : "Give each a name type of its own.";
    return {
      at: pipe.definition.span,
      message: `${pipe.definition.id} names a pipe with the ${what} ${here} here and one with ${there} elsewhere. They are two pipes, and no word passes between them. ${cure}`,
      related: [
        { at: first.definition.span, message: `The ${what} is ${there} here` },
        ...notesOn(first.uses[0]),
        ...notesOn(pipe.uses[0]),
      ],
      fixes: what === "capacity" && pipes.length === 2 ? joinAtLarger(first, pipe, context) : undefined,
      severity: broken ? undefined : "info",
      pipes,
    };
  }
  return undefined;
}

export const pipeIdentityMismatch = defineRule({
  id: "pipe-identity-mismatch",
  severity: "warning",
  stage: "connection",
  summary: "One name type is used with two payloads or capacities, which makes two unconnected pipes.",
  why:
    "A pipe is its whole type, not its name type alone. Two ends that spell out different payloads, capacities or classes never " +
    "meet. Where each of the pipes has both its ends, this is only a note.",
  bad: `class SamplesId;
using Out = sycl::ext::intel::pipe<SamplesId, int, 8>;
using In = sycl::ext::intel::pipe<SamplesId, int, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Out::write(1); });
  q.single_task<class Sink>([] { In::read(); });
  q.wait();
}`,
  good: `using Samples = sycl::ext::intel::pipe<class SamplesId, int, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Samples::write(1); });
  q.single_task<class Sink>([] { Samples::read(); });
  q.wait();
}`,
  check(context) {
    const namesakes = new Map<number, Pipe[]>();
    for (const pipe of context.design.pipes) {
      const { identity } = pipe.definition;
      if (!namesakes.has(identity)) namesakes.set(identity, []);
      namesakes.get(identity)!.push(pipe);
    }
    return oncePerPlace([...namesakes.values()].flatMap((pipes) => findingFor(pipes, context) ?? []));
  },
});
