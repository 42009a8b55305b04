import { inLibrary } from "../../../base/span";
import { refusalsFor } from "../../kernels/refusals";
import { defineRule } from "../../rule";
import { onlyCopies } from "./plain-copy";
import { oncePerPlace } from "../wording";

export const pipeDataType = defineRule({
  id: "pipe-data-type",
  severity: "error",
  stage: "static",
  backEndOnly: true,
  summary: "A pipe's payload is not trivially copyable with standard layout.",
  why:
    "A pipe moves the bits of a word and runs no code on them. A type with its own copy constructor or destructor, with virtual " +
    "functions, or with members of mixed access cannot be moved that way. The headers also refuse an array, a reference, a const or " +
    "128-bit type, and the read of a type without a default constructor. " +
    "A copy constructor or assignment that does nothing but copy is a warning: it breaks the documented rule, but is known to compile.",
  bad: `struct Packet {
  int value = 0;
  Packet() = default;
  Packet(const Packet &other) : value(other.value + 1) {}
};
using Packets = sycl::ext::intel::pipe<class PacketsId, Packet, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Packets::write(Packet()); });
  q.single_task<class Sink>([] { Packets::read(); });
  q.wait();
}`,
  good: `struct Packet {
  int value = 0;
};
using Packets = sycl::ext::intel::pipe<class PacketsId, Packet, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Packets::write(Packet()); });
  q.single_task<class Sink>([] { Packets::read(); });
  q.wait();
}`,
  check(context) {
    const { design } = context;
    const findings = refusalsFor(context, "pipe-data-type");
    for (const pipe of design.pipes) {
      const { payloadFault: fault, dataType, span } = pipe.definition;
      if (!fault) continue;
      const tolerated = onlyCopies(design.program, fault.span);
      findings.push({
        at: span,
        message:
          `${pipe.name} carries ${dataType}, which is not trivially copyable with standard layout: ${fault.reason}. ` +
          (tolerated
            ? "It only copies, which some releases let pass. Declare it = default."
            : "A pipe moves bits only: send a plain struct."),
        severity: tolerated ? "warning" : undefined,
        related: inLibrary(fault.span) ? [] : [{ at: fault.span, message: `This is why ${dataType} cannot go through a pipe` }],
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
