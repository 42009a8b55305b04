import type { Pipe, PipeUse } from "../../../design/model";
import { defineRule, type Finding } from "../../rule";
import { hostUsesOf } from "./host-interface";
import { capitalized, firstUsePerKernel, nameOf, notesOn, oncePerPlace, pathTo, spanOf } from "../wording";

/** For a side that goes both ways, the call that does what the other side does, or else the later one. */
function twoWayFinding(own: PipeUse[], opposite: PipeUse[]): Finding | undefined {
  const turn = own.find((use) => use.call.direction !== own[0].call.direction);
  if (!turn) return undefined;
  const oneWay = opposite.length > 0 && opposite.every((use) => use.call.direction === own[0].call.direction);
  const [wrong, right] = oneWay ? [own[0], turn] : [turn, own[0]];
  return {
    at: spanOf(wrong),
    message: `${capitalized(wrong.side)} both reads and writes ${wrong.pipe.name}, but a host pipe runs one way. Use a second pipe for the other direction.`,
    related: [...pathTo(wrong), ...notesOn(right), ...opposite.slice(0, 1).flatMap(notesOn)],
    pipes: [wrong.pipe],
  };
}

function findingFor(pipe: Pipe): Finding | undefined {
  const hostUses = hostUsesOf(pipe);
  if (hostUses.length === 0) return undefined;
  const kernelUses = pipe.uses.filter((use) => use.side !== "host");
  const onHost = twoWayFinding(hostUses, kernelUses);
  if (onHost || firstUsePerKernel(kernelUses).length !== 1) return onHost;
  const inKernel = twoWayFinding(kernelUses, hostUses);
  const [use] = kernelUses;
  const { direction } = use.call;
  if (inKernel || direction !== hostUses[0].call.direction) return inKernel;
  return {
    at: spanOf(use),
    message:
      `The host and ${nameOf(use.side)} both ${direction} ${pipe.name}, so it has no ${direction === "read" ? "writer" : "reader"}. ` +
      "One side of a host pipe must write and the other read.",
    related: [...pathTo(use), ...notesOn(hostUses[0])],
    pipes: [pipe],
  };
}

export const hostPipeDirection = defineRule({
  id: "host-pipe-direction",
  severity: "error",
  stage: "connection",
  backEndOnly: true,
  summary: "The host or the kernel both reads and writes a host pipe, or both of them read it, or both write it.",
  why: "A host pipe runs one way: the host only writes and the kernel only reads, or the reverse. A reply needs a second pipe.",
  bad: `using Link = sycl::ext::intel::experimental::pipe<class LinkId, int, 8>;

int main() {
  sycl::queue q;
  Link::write(q, 1);
  q.single_task<class Echo>([] { Link::read(); });
  Link::read(q);
  q.wait();
}`,
  good: `using In = sycl::ext::intel::experimental::pipe<class InId, int, 8>;
using Out = sycl::ext::intel::experimental::pipe<class OutId, int, 8>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  q.single_task<class Echo>([] { Out::write(In::read()); });
  Out::read(q);
  q.wait();
}`,
  check: ({ design }) => oncePerPlace(design.pipes.flatMap((pipe) => findingFor(pipe) ?? [])),
});
