import { startOf } from "../../../base/offsets";
import { spelling } from "../../../base/source-text";
import type { Pipe, PipeUse } from "../../../design/model";
import { defineRule, type Finding, type Fix, type RuleContext } from "../../rule";
import { addQueue, hasHostInterface } from "./host-interface";
import { declarationNote, notesOn, oncePerPlace, pathTo, spanOf } from "../wording";

const HOST_PIPE = "sycl::ext::intel::experimental::pipe";

/** Offered only where the result is a legal host pipe. */
function makeHostPipe(pipe: Pipe, hostUses: PipeUse[], textOf: RuleContext["textOf"]): Fix[] | undefined {
  const { declarationSpan, aliasSpans } = pipe.definition;
  const className = /(?:::\s*)?(?:\w+\s*::\s*)*\bpipe(?=\s*<)/.exec(spelling(declarationSpan, { textOf }));
  const queues = hostUses.filter((use) => use.call.form === "kernel").map((use) => addQueue(use.call, textOf));
  const legal = pipe.readers.length === 1 && pipe.writers.length === 1 && pipe.readers[0] !== pipe.writers[0];
  if (!className || aliasSpans.length === 0 || !legal || queues.includes(undefined)) return undefined;
  const start = startOf(declarationSpan) + className.index;
  const rename = { span: { file: declarationSpan.file, start, end: start + className[0].length }, text: HOST_PIPE };
  return [{ title: `Make ${pipe.name} a host pipe`, edits: [rename, ...queues.filter((edit) => edit !== undefined)] }];
}

export const hostPipeUnsupported = defineRule({
  id: "host-pipe-unsupported",
  severity: "error",
  stage: "connection",
  summary: "The host calls a pipe whose class has no host interface.",
  why:
    "Only the experimental pipe classes can be called from the host. A plain pipe joins two kernels, and an I/O pipe a kernel and " +
    "a peripheral.",
  bad: `using In = sycl::ext::intel::pipe<class InId, int, 4>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  q.single_task<class Sink>([] { In::read(); });
  q.wait();
}`,
  good: `using In = sycl::ext::intel::experimental::pipe<class InId, int, 4>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  q.single_task<class Sink>([] { In::read(); });
  q.wait();
}`,
  check({ design, textOf }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes.filter((candidate) => !hasHostInterface(candidate))) {
      const uses = pipe.uses.filter((use) => use.side === "host");
      if (uses.length === 0) continue;
      const [use, ...others] = uses;
      const plain = pipe.definition.pipeClass === "intel";
      const cure = plain ? `Declare it as ${HOST_PIPE}, or move the call into a kernel.` : "Move the call into a kernel.";
      findings.push({
        at: spanOf(use),
        message: `The host ${use.call.direction}s ${pipe.name}, but ${plain ? "this pipe class" : "an I/O pipe"} has no host interface. ${cure}`,
        related: [...pathTo(use), declarationNote(pipe), ...others.flatMap(notesOn)],
        fixes: plain ? makeHostPipe(pipe, uses, textOf) : undefined,
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
