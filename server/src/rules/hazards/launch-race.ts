import { oncePerPlace } from "../attributes/sites";
import { findLaunchRaces } from "../../design/handover/launch-races";
import { chainNotes } from "../../design/sites";
import { defineRule } from "../rule";

function example(wait: string): string {
  return `namespace intel = sycl::ext::intel::experimental;
namespace oneapi = sycl::ext::oneapi::experimental;

struct Count {
  int *total;
  auto get(oneapi::properties_tag) { return oneapi::properties{intel::streaming_interface<>, intel::pipelined<>}; }
  void operator()() const { *total += 1; }
};

int main() {
  sycl::queue q;
  int *total = sycl::malloc_shared<int>(1, q);
  *total = 0;
  for (int i = 0; i < 8; i++) q.single_task(Count{total})${wait};
  q.wait();
}`;
}

export const launchRace = defineRule({
  id: "launch-race",
  severity: "warning",
  stage: "static",
  summary: "Launches of a pipelined kernel overlap, and one loads what another stores.",
  why:
    "With the property `pipelined`, a launch starts before the one before it has ended, and nothing orders their accesses to memory. " +
    "The emulator runs them in turn. Launches that a wait, an event, an in-order queue or an accessor orders do not overlap.",
  bad: example(""),
  good: example(".wait()"),
  check: ({ design }) =>
    oncePerPlace(
      findLaunchRaces(design).map(({ kernel, memory, store, load }) => ({
        at: store.span,
        message:
          `Launches of the pipelined kernel ${kernel.name} overlap, so one may load ${memory} before the one before it has stored there. ` +
          "Wait for each launch, give each its own element, or pass the value through a pipe.",
        related: [
          { at: load.span, message: `${kernel.name} loads ${memory} here` },
          ...chainNotes(store.span, store.via),
          { at: kernel.definition.span, message: `${kernel.name} is launched here` },
        ],
      })),
    ),
});
