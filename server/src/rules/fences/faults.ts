// The ends of hand-overs that are not soundly fenced, grouped by the place to mend.
import { distinctBy } from "../../base/collections";
import { spanKey } from "../../base/offsets";
import type { FenceDuty } from "../../design/handover/fence-paths";
import type { Design, Handover, HandoverEnd } from "../../design/model";
import { chainNotes, userSpanOf } from "../../design/sites";
import type { Fence } from "../../ir/code";
import { listOf, type Note } from "../connections/wording";
import type { Finding } from "../rule";

export interface Fault {
  handover: Handover;
  end: HandoverEnd;
  duty: FenceDuty;
}

export interface FaultGroup<Subject> {
  subject: Subject;
  faults: Fault[];
}

export function faultsBy<Subject>(design: Design, subjectsOf: (fault: Fault) => [key: string, Subject][]): FaultGroup<Subject>[] {
  const groups = new Map<string, FaultGroup<Subject>>();
  for (const handover of design.handovers) {
    const faults: Fault[] = [
      { handover, end: handover.producer, duty: "release" },
      { handover, end: handover.consumer, duty: "acquire" },
    ];
    for (const fault of faults) {
      for (const [key, subject] of subjectsOf(fault)) {
        if (!groups.has(key)) groups.set(key, { subject, faults: [] });
        groups.get(key)!.faults.push(fault);
      }
    }
  }
  return [...groups.values()];
}

export function faultsByFence(design: Design): FaultGroup<Fence>[] {
  return faultsBy(design, ({ end }) => (end.flawedFences ?? []).map((fence) => [spanKey(userSpanOf(fence)), fence]));
}

export function memoriesOf(faults: Fault[]): string {
  return listOf([...new Set(faults.map(({ handover }) => handover.memory))]);
}

/** The store, the write, the read and the load. */
export function notesOn({ memory, producer, consumer }: Handover): Note[] {
  return [
    { at: producer.access.span, message: `${producer.kernel.name} stores to ${memory} here` },
    { at: userSpanOf(producer.call), message: `${producer.kernel.name} then writes ${producer.call.pipe.name}` },
    { at: userSpanOf(consumer.call), message: `${consumer.kernel.name} reads ${consumer.call.pipe.name}` },
    { at: consumer.access.span, message: `${consumer.kernel.name} then loads ${memory} here` },
  ];
}

/** What all findings about a hand-over share. The message is a last sentence, if one is due. */
export function storyOf(faults: Fault[]): Pick<Finding, "related" | "message"> {
  const { handover, end } = faults.find((fault) => fault.handover.certain) ?? faults[0];
  const sites = [end.call, ...(end.flawedFences ?? [])];
  const paths = distinctBy(
    sites.flatMap(({ span, via }) => chainNotes(span, via)),
    ({ at }) => spanKey(at),
  );
  const related = [...notesOn(handover), ...paths];
  if (handover.certain) return { related, message: "" };
  return { related, message: ` This holds if both kernels are given the same ${handover.memory}.` };
}
