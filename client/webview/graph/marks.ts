// What each box says beyond its name: figures, the bottleneck, waits and errors.
import { HOST, type Design, type Diagnostic, type Pipe } from "../../../server/src/report/report";
import { compact, decimal, NOTABLE_SHARE, percent, shorten } from "../format";
import { advisedCapacity } from "../model/changes";
import { figuresOf, roomOf, sharesOf, type Shares } from "../model/figures";
import type { GraphEdge, GraphNode } from "../model/graph";
import { holds } from "../model/selection";
import { awaited, hangOf, type Hang } from "../model/waits";

export type Tone = "calm" | "blocked" | "starved" | "hung";

export interface NodeMarks {
  caption: string;
  shares?: Shares;
  badge?: string;
  emphasis?: "bottleneck" | "hung" | "held";
}

export interface EdgeMarks {
  caption: string;
  /** Beside the bar: the mean occupancy over the capacity. */
  amount: string;
  capacity: string;
  /** Shares of the capacity. */
  mean: number;
  peak: number;
  tone: Tone;
  writerTone: Tone;
  readerTone: Tone;
  badge?: string;
  emphasis?: "changed" | "short" | "error";
}

export class Marks {
  private readonly hang?: Hang;
  private readonly errors: Diagnostic[];
  private readonly declared: Map<string, Pipe>;

  /** In a what-if, `design` has the changes and `current` is the source as it stands. */
  constructor(
    private readonly design: Design,
    current: Design,
    diagnostics: Diagnostic[],
  ) {
    this.hang = hangOf(design);
    this.errors = diagnostics.filter(({ severity, rule }) => severity === "error" && rule.includes("pipe"));
    this.declared = new Map(current.pipes.map((pipe) => [pipe.name, pipe]));
  }

  node(node: GraphNode): NodeMarks {
    const sides = node.kind === "port" ? [] : (node.selection?.names ?? []);
    const shares = sharesOf(node.kernels);
    const { hang } = this;
    const wait = hang && [...hang.ring, ...hang.others].find(({ side }) => sides.includes(side));
    if (hang && wait) {
      const position = hang.ring.indexOf(wait) + 1;
      const [whom] = awaited(hang, wait);
      const caption = whom === undefined ? "waits forever" : `waits for ${whom === HOST ? "the host" : shorten(whom, 15)}`;
      if (position > 0) return { caption, shares, emphasis: "hung", badge: String(position) };
      return hang.ring.length === 0 ? { caption, shares, emphasis: "hung", badge: "waits" } : { caption, shares, emphasis: "held" };
    }
    const caption = hang && node.kernels.every(({ activity }) => activity?.finished) ? "has ended" : activityCaption(node, shares);
    const bottleneck = this.design.simulation?.bottleneck;
    if (bottleneck && sides.includes(bottleneck.side)) return { caption, shares, emphasis: "bottleneck", badge: "bottleneck" };
    return { caption, shares };
  }

  edge({ pipes }: GraphEdge): EdgeMarks {
    const figures = figuresOf(pipes);
    const room = roomOf(pipes);
    const { writerStall = 0, readerStall = 0, mean = 0, peak = 0 } = figures ?? {};
    const writerTone = !this.hang && writerStall >= NOTABLE_SHARE ? "blocked" : "calm";
    const readerTone = !this.hang && readerStall >= NOTABLE_SHARE ? "starved" : "calm";
    // Host pipes may buffer beyond their capacity.
    const amount = !figures ? `holds ${compact(room)}` : peak > room ? `${decimal(mean)} queued` : `${decimal(mean)}/${compact(room)}`;
    const marks: EdgeMarks = {
      caption: figures ? `${compact(figures.words)} word${figures.words === 1 ? "" : "s"}` : shorten(pipes[0].dataType, 20),
      amount,
      capacity: compact(room),
      mean: mean / Math.max(room, peak),
      peak: peak / Math.max(room, peak),
      tone: "calm",
      writerTone,
      readerTone,
      ...this.edgeBadge(pipes),
    };

    const waits = this.hang ? (this.hang.ring.length > 0 ? this.hang.ring : this.hang.others) : [];
    for (const { side, pipe: name } of waits) {
      const pipe = pipes.find((each) => each.name === name);
      if (!pipe) continue;
      const full =
        pipe.writers.includes(side) && (!pipe.readers.includes(side) || (pipe.traffic?.writes ?? 0) > (pipe.traffic?.reads ?? 0));
      const state = {
        caption: full ? "stuck full" : "stuck empty",
        amount: `${full ? compact(room) : 0}/${compact(room)}`,
      };
      return { ...marks, ...state, mean: Number(full), peak: 0, tone: "hung", writerTone: "hung", readerTone: "hung" };
    }
    if (writerTone !== "calm" && writerStall >= readerStall)
      return { ...marks, caption: `writer stalls ${percent(writerStall)}`, tone: "blocked" };
    if (readerTone !== "calm") return { ...marks, caption: `reader stalls ${percent(readerStall)}`, tone: "starved" };
    return marks;
  }

  private edgeBadge(pipes: Pipe[]): Pick<EdgeMarks, "badge" | "emphasis"> {
    const places = pipes.flatMap((pipe) => [pipe.place, ...pipe.calls]);
    if (this.errors.some((error) => places.some((place) => holds(place, error)))) return { badge: "error", emphasis: "error" };
    const before = pipes.flatMap(({ name }) => this.declared.get(name) ?? []);
    if (before.length > 0 && roomOf(before) !== roomOf(pipes)) return { badge: `was ${compact(roomOf(before))}`, emphasis: "changed" };
    const needed = advisedCapacity(pipes) ?? 0;
    return needed > roomOf(pipes) ? { badge: `needs ${compact(needed)}`, emphasis: "short" } : {};
  }
}

function activityCaption({ kernels }: GraphNode, shares: Shares | undefined): string {
  if (kernels.length > 0 && kernels.every(({ launches, kind }) => launches === 0 && kind !== "task")) return "not launched";
  if (!shares) return kernels[0]?.activity ? "not started" : (kernels[0]?.kind ?? "");
  const { running, starved, blocked } = shares;
  const lost =
    Math.max(starved, blocked) < NOTABLE_SHARE ? "" : blocked >= starved ? `blocked ${percent(blocked)}` : `starved ${percent(starved)}`;
  return [`runs ${percent(running)}`, lost].filter(Boolean).join(" · ");
}
