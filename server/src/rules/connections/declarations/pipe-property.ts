import { refusalsFor } from "../../kernels/refusals";
import { defineRule } from "../../rule";
import { faultsOf } from "./property-faults";
import { oncePerPlace } from "../wording";

export const pipeProperty = defineRule({
  id: "pipe-property",
  severity: "error",
  stage: "static",
  backEndOnly: true,
  summary: "A pipe has an illegal property, value or combination of properties.",
  why:
    "Properties shape the hardware interface of a host pipe. The symbol width must divide the payload, a latency cannot be " +
    "negative, and a register (Avalon memory-mapped) pipe has no streaming signals. Combinations that only the Altera compiler is " +
    "known to reject are warnings on the Intel pipe classes.",
  bad: `namespace intel = sycl::ext::intel::experimental;
using Properties = decltype(sycl::ext::oneapi::experimental::properties(intel::bits_per_symbol<12>));
using In = intel::pipe<class InId, int, 8, Properties>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  q.single_task<class Sink>([] { In::read(); });
  q.wait();
}`,
  good: `namespace intel = sycl::ext::intel::experimental;
using Properties = decltype(sycl::ext::oneapi::experimental::properties(intel::bits_per_symbol<8>));
using In = intel::pipe<class InId, int, 8, Properties>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  q.single_task<class Sink>([] { In::read(); });
  q.wait();
}`,
  check(context) {
    const { design } = context;
    const findings = refusalsFor(context, "pipe-property");
    for (const pipe of design.pipes) {
      const faults = [...faultsOf(pipe)];
      if (faults.length === 0) continue;
      const severity = faults.some((fault) => fault.confirmed) ? "error" : "warning";
      const message = faults.map((fault) => fault.message).join(" ");
      findings.push({ at: pipe.definition.span, message, severity, pipes: [pipe], frontEnd: faults.some((fault) => fault.frontEnd) });
    }
    return oncePerPlace(findings);
  },
});
