// One design: its heading, the graph, and the panels for what is selected.
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Design } from "../../server/src/report/report";
import { forDisplay } from "../../server/src/report/display";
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
import { advisedCapacity, isEmpty, withAdvisedCapacities } from "./model/changes";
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

export function DesignView({
  design: reported,
  diagnostics,
  phase,
  stale,
  message,
  chooser,
  wish,
  onWishDone,
}: DesignViewProps): JSX.Element {
  const design = forDisplay(reported);
  const [chosen, onSelect] = useState<Selection>();
  const [sizing, setSizing] = useState(false);
  /** What the last sizing left undone, for as long as the design stays as it was. */
  const [sized, setSized] = useState<{ design: Design; notice?: string }>();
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
    const hasAdvice = phase === "done" || design.simulation?.adviceCapped !== undefined;
    if (!sizing || stale || !hasAdvice || whatIf.pending) return;
    const changes = withAdvisedCapacities(design, whatIf.changes, whatIf.trial);
    const advised = (changes.intervals.length > 0 && whatIf.trial) || design;
    whatIf.change(changes);
    setSized({ design, notice: advised.simulation?.sizingNote ?? (changes.capacities.length > 0 ? undefined : whyNothingToSize(advised)) });
    onSelect(undefined);
    setSizing(false);
  }, [sizing, design, stale, phase, whatIf.pending]);

  useLayoutEffect(() => details.current?.scrollTo(0, 0), [JSON.stringify(selection)]);

  const onOpen = (opened: Selection): void => {
    const place = sourceOf(design, opened);
    if (place) editor?.send({ type: "reveal", place });
  };
  const panel = { design, whatIf, onSelect };
  const trying = !isEmpty(whatIf.changes);
  const notice = message ?? (sized?.design === design ? sized.notice : undefined);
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
    ? "There is no advice on capacities. It needs the setting pipelens.simulation.advice, and for a what-if a short run."
    : "Every pipe has the capacity that it needs.";
}
