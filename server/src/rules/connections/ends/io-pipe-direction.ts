import { defineRule, type Finding } from "../../rule";
import { capitalized, declarationNote, oncePerPlace, pathTo, spanOf } from "../wording";

export const ioPipeDirection = defineRule({
  id: "io-pipe-direction",
  severity: "error",
  stage: "connection",
  summary: "An I/O pipe is used against its direction.",
  why: "An I/O pipe ends at a peripheral of the board, and its class fixes which way the words go.",
  bad: `struct PortId { static constexpr unsigned id = 0; };
using Port = sycl::ext::intel::kernel_readable_io_pipe<PortId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Send>([] { Port::write(1); });
  q.wait();
}`,
  good: `struct PortId { static constexpr unsigned id = 0; };
using Port = sycl::ext::intel::kernel_writeable_io_pipe<PortId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Send>([] { Port::write(1); });
  q.wait();
}`,
  check({ design }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      if (pipe.kind !== "io-in" && pipe.kind !== "io-out") continue;
      const [wrong, own, other] = pipe.kind === "io-in" ? ["write", "readable", "writeable"] : ["read", "writeable", "readable"];
      for (const use of pipe.uses.filter(({ side, call }) => side !== "host" && call.direction === wrong)) {
        findings.push({
          at: spanOf(use),
          message:
            `${capitalized(use.side)} ${wrong}s ${pipe.name}, but a kernel_${own}_io_pipe has no ${wrong}. ` +
            `Use a kernel_${other}_io_pipe for this direction.`,
          related: [...pathTo(use), declarationNote(pipe)],
          pipes: [pipe],
        });
      }
    }
    return oncePerPlace(findings);
  },
});
