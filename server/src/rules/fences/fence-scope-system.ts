import { spanKey } from "../../base/span";
import { chainNotes, userSpan } from "../../design/sites";
import { defineRule } from "../rule";
import { notesOn } from "./faults";
import { setArguments } from "./fence-arguments";

export const fenceScopeSystem = defineRule({
  id: "fence-scope-system",
  severity: "error",
  stage: "static",
  summary: "A kernel has a fence with memory_scope::system.",
  why: "An FPGA supports no scope wider than device.",
  bad: `using Ready = sycl::ext::intel::pipe<class ReadyId, bool, 1>;

int main() {
  sycl::queue q;
  int *table = sycl::malloc_device<int>(64, q);
  int *out = sycl::malloc_shared<int>(64, q);
  q.single_task<class Fill>([=] {
    for (int i = 0; i < 64; i++) table[i] = i;
    sycl::atomic_fence(sycl::memory_order::release, sycl::memory_scope::system);
    Ready::write(true);
  });
  q.single_task<class Use>([=] {
    Ready::read();
    sycl::atomic_fence(sycl::memory_order::acquire, sycl::memory_scope::device);
    for (int i = 0; i < 64; i++) out[i] = table[i];
  });
  q.wait();
}`,
  good: `using Ready = sycl::ext::intel::pipe<class ReadyId, bool, 1>;

int main() {
  sycl::queue q;
  int *table = sycl::malloc_device<int>(64, q);
  int *out = sycl::malloc_shared<int>(64, q);
  q.single_task<class Fill>([=] {
    for (int i = 0; i < 64; i++) table[i] = i;
    sycl::atomic_fence(sycl::memory_order::release, sycl::memory_scope::device);
    Ready::write(true);
  });
  q.single_task<class Use>([=] {
    Ready::read();
    sycl::atomic_fence(sycl::memory_order::acquire, sycl::memory_scope::device);
    for (int i = 0; i < 64; i++) out[i] = table[i];
  });
  q.wait();
}`,
  *check({ design, textOf }) {
    const reported = new Set<string>();
    for (const { fence, via, kernel } of design.fences) {
      const at = userSpan(fence.span, via);
      if (fence.scope !== "system" || fence.barrier || reported.has(spanKey(at))) continue;
      reported.add(spanKey(at));
      const handover = design.handovers.find(({ producer, consumer }) =>
        [...producer.fences, ...consumer.fences].some(({ span }) => spanKey(span) === spanKey(fence.span)),
      );
      const edits = setArguments(fence, { scope: "device" }, textOf);
      yield {
        at,
        message: `${kernel.name} has a fence with the scope system, which FPGAs do not support. Use memory_scope::device, which reaches every kernel.`,
        related: [...chainNotes(fence.span, via), ...(handover ? notesOn(handover) : [])],
        fixes: edits && [{ title: "Use memory_scope::device", edits }],
      };
    }
  },
});
