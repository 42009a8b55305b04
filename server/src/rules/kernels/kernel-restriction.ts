import { kernelExample } from "../attributes/examples";
import { defineRule } from "../rule";
import { refusalsFor } from "./refusals";

export const kernelRestriction = defineRule({
  id: "kernel-restriction",
  severity: "error",
  stage: "static",
  restsOnNesting: true,
  summary: "A kernel does or captures something that SYCL forbids.",
  why:
    "A kernel and all that it calls become hardware, which has no stack, no heap and no view of the host's variables. So it may not " +
    "recurse, throw, allocate, print through the C library, use a global or static that is not constant, or call a virtual, variadic " +
    "or undefined function or one through a pointer. It reaches the device as a constant copy of its bytes: it may not be `mutable`, " +
    "nor hold a reference, an implicit `this`, or an object that is not device copyable. The message lists the calls that lead from " +
    "the kernel to the fault.",
  bad: kernelExample("data[0] = Scaled(data[1]);", "int gain = 3;\nint Scaled(int sample) { return gain * sample; }"),
  good: kernelExample("data[0] = Scaled(data[1]);", "constexpr int gain = 3;\nint Scaled(int sample) { return gain * sample; }"),
  check(context) {
    // `host-pipe-queue-in-kernel` says why such a kernel captures a queue.
    const passingQueues = context.design.pipes
      .flatMap(({ uses }) => uses)
      .flatMap(({ side, call }) => (side !== "host" && call.form === "host" ? [side.definition.span] : []));
    return refusalsFor(context, "kernel-restriction").filter(
      ({ related = [] }) => !related.some(({ at }) => passingQueues.some((span) => span === at)),
    );
  },
});
