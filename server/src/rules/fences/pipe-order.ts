import { spanKey } from "../../base/offsets";
import { findUnorderedPairs } from "../../design/flow/replies";
import { chainNotes, userSpanOf } from "../../design/sites";
import { defineRule } from "../rule";
import { fenceBefore } from "./insert-fence";

export const pipeOrder = defineRule({
  id: "pipe-order",
  severity: "info",
  stage: "static",
  summary: "The design ends only if two calls on different pipes keep their order, and nothing holds them in it.",
  why:
    "The compiler keeps the order of calls on one pipe, but may swap calls on different pipes unless a fence or a data dependence " +
    "stands between them. A read of a reply that moves ahead of the write of its request waits forever.",
  bad: `using Ask = sycl::ext::intel::pipe<class AskId, int, 4>;
using Answer = sycl::ext::intel::pipe<class AnswerId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Server>([] { Answer::write(Ask::read() * 2); });
  q.single_task<class Client>([] {
    Ask::write(21);
    Answer::read();
  });
  q.wait();
}`,
  good: `using Ask = sycl::ext::intel::pipe<class AskId, int, 4>;
using Answer = sycl::ext::intel::pipe<class AnswerId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Server>([] { Answer::write(Ask::read() * 2); });
  q.single_task<class Client>([] {
    Ask::write(21);
    sycl::atomic_fence(sycl::memory_order::acq_rel, sycl::memory_scope::device);
    Answer::read();
  });
  q.wait();
}`,
  *check({ design, textOf, skip }) {
    const { pairs, stoppedAt } = findUnorderedPairs(design.kernels, design.pipes);
    if (stoppedAt) {
      const unchecked = `${stoppedAt.name} and the kernels after it were not checked`;
      skip(stoppedAt.definition.span, `The search for pipe calls that must keep their order reached its work cap, so ${unchecked}.`);
    }
    const reported = new Set<string>();
    for (const { kernel, request, reply, responder } of pairs) {
      const at = userSpanOf(reply);
      if (reported.has(spanKey(at))) continue;
      reported.add(spanKey(at));
      const edits = fenceBefore(reply, [request], "acq_rel", textOf);
      yield {
        at,
        message:
          `${responder === "host" ? "The host" : responder.name} writes ${reply.pipe.name} only after ${kernel.name} has written ${request.pipe.name}. ` +
          "The compiler may move this read ahead of that write, and the design would then hang. Put an acq_rel fence between them.",
        related: [
          ...chainNotes(reply.span, reply.via),
          { at: userSpanOf(request), message: `${kernel.name} writes ${request.pipe.name} here` },
        ],
        fixes: edits && [{ title: "Insert a fence before the read", edits }],
      };
    }
  },
});
