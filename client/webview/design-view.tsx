// One design: its heading, the graph, and the panels for what is selected.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Design } from "../../server/src/report/report";
import { Overview } from "./details/overview";
import { PipeDetails } from "./details/pipe-details";
import { SideDetails } from "./details/side-details";
import { Timeline } from "./details/timeline";
import { WhatIfBar, WhatIfPanel } from "./details/what-if-panel";
import { plural } from "./format";
import { GraphView } from "./graph/graph-view";
import { classes } from "./graph/shapes";
import { editor } from "./host";
import { Legend } from "./legend";
import type { Snapshot, ToView } from "./messages";
import { advisedCapacities, advisedCapacity, isEmpty } from "./model/changes";
import { outcomeOf } from "./model/outcome";
import { overlaps, selectionAt, sourceOf, validSelection, type Selection } from "./model/selection";
import { hangOf } from "./model/waits";
import { useWhatIf } from "./use-what-if";

interface DesignViewProps extends Snapshot {
  design: Design;
  /** Stands in place of the design's name. */
  chooser?: ComponentChildren;
  /** The editor's latest wish. It is a property, not an event, since it may come before there is a design to apply it to. */
  wish?: ToView;
  onWishDone?(): void;
}

const NOT_SIMULATED = "There are no figures while a pipe is connected wrongly, or while simulation is switched off.";

export function DesignView({ design, diagnostics, phase, stale, message, chooser, wish, onWishDone }: DesignViewProps): JSX.Element {
  const [chosen, onSelect] = useState<Selection>();
  const [sizing, setSizing] = useState(false);
  /** The design in which sizing found nothing to change. */
  const [sized, setSized] = useState<Design>();
  const [tall, onTall] = useState(false);
  const [panels, setPanels] = useState(true);
  const whatIf = useWhatIf(design, stale);
  const details = useRef<HTMLDivElement>(null);
  const selection = validSelection(design, chosen);
  const shown = whatIf.trial ?? design;

  useEffect(() => {
    if (!wish) return;
    onWishDone?.();
    if (wish.type === "selectKernel") onSelect({ kind: "side", names: [wish.name] });
    if (wish.type === "sizePipes") setSizing(true);
    if (wish.type !== "cursor") return;
    // A click on one member of an array leads to source that all of them share; that must not widen the selection.
    const pointed = selectionAt(design, wish.cursor);
    if (pointed && !overlaps(pointed, selection)) onSelect(pointed);
  }, [wish]);

  useEffect(() => {
    if (!sizing || stale || phase !== "done") return;
    const capacities = advisedCapacities(design);
    if (capacities.length > 0) whatIf.change({ capacities, intervals: [] });
    else setSized(design);
    onSelect(undefined);
    setSizing(false);
  }, [sizing, design, stale, phase]);

  useLayoutEffect(() => details.current?.scrollTo(0, 0), [JSON.stringify(selection)]);

  const onOpen = (opened: Selection): void => {
    const place = sourceOf(design, opened);
    if (place) editor?.send({ type: "reveal", place });
  };
  const panel = { design, whatIf, onSelect };
  const trying = !isEmpty(whatIf.changes);
  const notice = message ?? (sized === design && !trying ? whyNothingToSize(design) : undefined);
  return (
    <div class={classes("design", stale && "stale", whatIf.pending && whatIf.trial && "pending")}>
      <header>
        {chooser ?? <h1>{design.name}</h1>}
        <span class="muted">
          {[design.target, plural(design.kernels.length, "kernel"), plural(design.pipes.length, "pipe")].join(" · ")}
        </span>
        <Status {...{ design, phase, stale }} />
        {editor && design.simulation && design.pipes.length > 0 && (
          <button title="Try the advised capacity on every pipe" disabled={sizing} onClick={() => setSizing(true)}>
            {sizing ? "Sizing…" : "Size all pipes"}
          </button>
        )}
      </header>
      {notice && (
        <p class="notice" role="status">
          {notice}
        </p>
      )}
      {trying && <WhatIfBar {...panel} stale={stale} />}
      <main class={classes(tall && "tall")}>
        <div class="picture">
          <GraphView design={shown} current={design} {...{ diagnostics, selection, onSelect, onOpen, onTall }} />
          <footer>
            {shown.simulation && <Legend />}
            <button class="link" aria-expanded={panels} onClick={() => setPanels(!panels)}>
              {panels ? "Hide details" : "Show details"}
            </button>
          </footer>
        </div>
        <div class="details" ref={details} hidden={!panels}>
          <div class="column">
            {selection && (
              <button
                class="link close"
                title="Back to the whole design (Escape)"
                aria-label="Back to the whole design"
                onClick={() => onSelect(undefined)}
              >
                ✕
              </button>
            )}
            {selection?.kind === "pipe" && <PipeDetails {...panel} names={selection.names} />}
            {selection?.kind === "side" && <SideDetails {...panel} names={selection.names} />}
            {trying && <WhatIfPanel {...panel} />}
            {!selection && <Overview design={shown} diagnostics={trying ? [] : diagnostics} onSelect={onSelect} />}
          </div>
          <div class="column">
            <Timeline design={shown} selection={selection} title={whatIf.trial ? "Timeline of the what-if" : "Timeline"} />
          </div>
        </div>
      </main>
    </div>
  );
}

function Status({ design, phase, stale }: Pick<DesignViewProps, "design" | "phase" | "stale">): JSX.Element {
  if (stale)
    return (
      <span role="status" class="outcome outdated">
        {phase === "failed" ? "out of date" : "out of date: updating…"}
      </span>
    );
  const remark =
    design.simulation?.outcome === "completed" ? " estimated" : phase === "simulating" && design.simulation && ", more to come";
  const waiting = phase === "simulating" && !design.simulation;
  return (
    <span
      role="status"
      title={design.simulation || waiting ? undefined : NOT_SIMULATED}
      class={classes("outcome", hangOf(design) && "hung")}
    >
      {waiting ? "simulating…" : outcomeOf(design)}
      {remark && <span class="muted">{remark}</span>}
    </span>
  );
}

function whyNothingToSize(design: Design): string {
  return advisedCapacity(design.pipes) === undefined
    ? "There is no advice on capacities for this run."
    : "Every pipe has the capacity that it needs.";
}
