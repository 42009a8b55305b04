// Instances of one template often differ only in their pipes and names. Their hardware is worked out once, and copied for each.
import type { Checkpoint } from "../../base/cancellation";
import { groupBy } from "../../base/collections";
import type { Span } from "../../base/span";
import type { KernelDefinition } from "../../ir/program";
import { Describer, type Part } from "./content";
import { NotShareable } from "./hidden";
import { standInFor } from "./stand-in";
import { transcribe } from "./transcribe";

interface Family<Work> {
  members: Map<KernelDefinition, Part[]>;
  /** Null if the work cannot be shared. */
  shared?: { parts: Part[]; work: Work } | null;
}

/** `Work` is plain data that depends on nothing but a kernel's definition. */
interface Task<Work> {
  /** It may throw `NotShareable`. */
  workOn(standIn: KernelDefinition): Work;
  serves(work: Work): boolean;
}

export class LikeKernels<Work> {
  /** Only kernels with one body in the text can be alike, so most are never described. */
  private readonly undescribed: Map<Span, KernelDefinition[]>;
  private readonly families = new Map<KernelDefinition, Family<Work>>();

  constructor(
    definitions: Iterable<KernelDefinition>,
    private readonly checkpoint: Checkpoint,
  ) {
    this.undescribed = groupBy([...definitions], ({ bodySpan }) => bodySpan);
  }

  /** Undefined if the kernel needs work of its own. */
  workFor(definition: KernelDefinition, task: Task<Work>): Work | undefined {
    this.findFamilies(definition.bodySpan);
    const family = this.families.get(definition);
    if (!family || family.shared === null) return undefined;
    try {
      if (!family.shared) {
        const parts = standInFor([...family.members.values()]);
        family.shared = { parts, work: task.workOn(parts[0] as unknown as KernelDefinition) };
      }
      const { work, parts } = family.shared;
      return task.serves(work) ? transcribe(work, parts, family.members.get(definition)!) : undefined;
    } catch (error) {
      if (!(error instanceof NotShareable)) throw error;
      family.shared = null;
      return undefined;
    }
  }

  private findFamilies(body: Span): void {
    const candidates = this.undescribed.get(body) ?? [];
    this.undescribed.delete(body);
    if (candidates.length < 2) return;
    const describer = new Describer();
    const byContent = new Map<string, Family<Work>>();
    for (const definition of candidates) {
      this.checkpoint();
      const { key, parts } = describer.contentOf(definition);
      if (!byContent.has(key)) byContent.set(key, { members: new Map() });
      byContent.get(key)!.members.set(definition, parts);
    }
    for (const family of byContent.values())
      if (family.members.size > 1) for (const definition of family.members.keys()) this.families.set(definition, family);
  }
}
