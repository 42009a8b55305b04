// Marks the steps and slots that decide traffic or timing, backwards from the pipe calls, the runtime calls and the kernels' loops.
import type { Checkpoint } from "../../base/cancellation";
import { IRRELEVANT, TIMING, type Procedure, type Relevance, type Step, type StepOf } from "../steps/model";
import type { Check } from "./checks";
import { Dependence, isProcedure, isStep, type Node, type Visit } from "./dependence";
import type { Flows } from "./flows";

type Branch = StepOf<"if">;

/** How many steps and slots a check of the kernels' results may bring into the slice. One that needs more is listed. */
const LARGEST_CHECK = 4000;

export interface SettledChecks {
  /** Checks of the kernels' results that the run takes to pass. */
  assumed: Branch[];
  /** Whether it evaluates any such check. */
  checksResults: boolean;
}

export class RelevanceMarker {
  private readonly procedures = new Map<Procedure, Relevance>();
  private readonly wantedChecks = new Set<Branch>();
  private readonly dependence: Dependence;

  constructor(
    flows: Flows,
    checks: ReadonlyMap<Step, Check>,
    breaks: StepOf<"break">[],
    private readonly checkpoint: Checkpoint,
  ) {
    this.dependence = new Dependence(flows, checks, breaks, (check) => this.wantedChecks.add(check));
  }

  mark(seeds: readonly Node[], relevance: Relevance): void {
    const queue: Node[] = [];
    const visit: Visit = (node) => {
      if (this.relevanceOf(node) >= relevance) return;
      if (isProcedure(node)) this.procedures.set(node, relevance);
      else node.relevance = relevance;
      queue.push(node);
    };
    seeds.forEach(visit);
    for (let count = 0, node; (node = queue.pop()); count++) {
      if (count % 1024 === 0) this.checkpoint();
      this.dependence.forEach(node, visit);
    }
  }

  /** Marks those of the steps that need nothing more of a kernel. */
  markIfCheap(steps: readonly Step[]): void {
    for (const step of steps) if (!step.relevance && !this.survey(step, 0).reachesKernel) this.mark([step], TIMING);
  }

  /** An error check decides nothing unless traffic can follow it. To evaluate one of results is to compute them twice over. */
  settleChecks(precedesTraffic: (check: Branch) => boolean, mayCheckResults: boolean): SettledChecks {
    const settled: SettledChecks = { assumed: [], checksResults: false };
    for (const check of this.wantedChecks) {
      if (check.relevance || !precedesTraffic(check)) continue;
      const { size, reachesKernel } = this.survey(check, mayCheckResults ? LARGEST_CHECK : 0);
      if (reachesKernel && (!mayCheckResults || size > LARGEST_CHECK)) settled.assumed.push(check);
      else {
        settled.checksResults ||= reachesKernel;
        this.mark([check], TIMING);
      }
    }
    return settled;
  }

  private relevanceOf(node: Node): Relevance {
    return isProcedure(node) ? (this.procedures.get(node) ?? IRRELEVANT) : node.relevance;
  }

  /** What a check would add to the slice. It stops early once that is too much of a kernel. */
  private survey(check: Step, limit: number): { size: number; reachesKernel: boolean } {
    this.checkpoint();
    const seen = new Set<Node>([check]);
    let reachesKernel = false;
    const visit: Visit = (node) => {
      if (this.relevanceOf(node) !== IRRELEVANT) return;
      seen.add(node);
      reachesKernel ||= isStep(node) && node.owner.kernel !== undefined;
    };
    for (const node of seen) {
      if (reachesKernel && seen.size > limit) break;
      this.dependence.forEach(node, visit);
    }
    return { size: seen.size, reachesKernel };
  }
}
