import { inLibrary } from "../../base/span";
import { defineRule, type Finding } from "../rule";
import { oncePerPlace } from "./wording";

export const pipeDataType = defineRule({
  id: "pipe-data-type",
  severity: "error",
  stage: "connection",
  summary: "A pipe's payload is not trivially copyable with standard layout.",
  why:
    "A pipe moves the bits of a word and runs no code on them. A type with its own copy constructor or destructor, with virtual " +
    "functions, or with members of mixed access cannot be moved that way.",
  bad: `struct Packet {
  int value = 0;
  Packet() = default;
  Packet(const Packet &other) : value(other.value) {}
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
  check({ design }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      const { payloadFault: fault, dataType, span } = pipe.definition;
      if (!fault) continue;
      findings.push({
        at: span,
        message:
          `${pipe.name} carries ${dataType}, which is not trivially copyable with standard layout: ${fault.reason}. ` +
          "The compiler will reject it. Send a plain struct instead.",
        related: inLibrary(fault.span) ? [] : [{ at: fault.span, message: `This is why ${dataType} cannot go through a pipe` }],
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
