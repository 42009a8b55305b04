// The changes being tried, and what they would do.
import type { ComponentChildren, JSX } from "preact";
import type { Writing } from "../../../server/src/report/changes";
import { placeKey } from "../../../server/src/report/places";
import type { Changes } from "../../../server/src/report/protocol";
import type { Design, Pipe } from "../../../server/src/report/report";
import { fileAndLine, shorten, percent, count } from "../format";
import { editor } from "../host";
import { bufferBits, byCapacitySource, byLoopSource, NO_CHANGES, withCapacity, withInterval } from "../model/changes";
import { groupName } from "../model/graph";
import { effectOf, outcomeOf } from "../model/outcome";
import { Compared, Section, SourceLink, Table, useShortList, type PanelProps } from "./parts";
import { byArray, PipeTable } from "./pipe-details";

/** Stays in sight above the panels, so that the result shows while the user changes a number. */
export function WhatIfBar({ design, whatIf, stale }: Omit<PanelProps, "onSelect"> & { stale: boolean }): JSX.Element {
  const { changes, trial, pending, error } = whatIf;
  const result = trial && (
    <>
      <Compared now={outcomeOf(design)} then={outcomeOf(trial)} /> <span class="effect">{effectOf(design, trial)}</span>
    </>
  );
  return (
    <div class="what-if-bar">
      <div role="status" class="result">
        <span class="tag">What if</span> {pending ? <span class="muted">simulating…</span> : (error ?? result)}
      </div>
      <div class="actions">
        <button class="primary" disabled={stale || pending} onClick={() => editor?.send({ type: "write", changes })}>
          Write to source
        </button>
        <button onClick={() => whatIf.change(NO_CHANGES)}>Discard</button>
      </div>
    </div>
  );
}

export function WhatIfPanel(panel: PanelProps): JSX.Element {
  const { design, whatIf } = panel;
  const { changes, trial } = whatIf;
  const capacities = new Map(changes.capacities.map(({ pipe, capacity }) => [pipe, capacity]));
  const intervals = new Map(changes.intervals.map(({ loop, ii }) => [loop, ii]));
  const row = (what: string, name: string, now: number, then: number, without: Changes): ComponentChildren[] => [
    <>
      {what} <code title={name}>{shorten(name, 22)}</code>
    </>,
    <Compared key="value" now={count(now)} then={count(then)} />,
    <button
      key="drop"
      class="link"
      title="Drop this change"
      aria-label={`Drop the change to ${name}`}
      onClick={() => whatIf.change(without)}
    >
      ✕
    </button>,
  ];
  const rows = [
    ...byCapacitySource(design.pipes.filter(({ name }) => capacities.has(name))).map((pipes) => {
      const name = groupName(pipes.map((pipe) => pipe.name));
      return row("", name, pipes[0].capacity, capacities.get(pipes[0].name) ?? 0, withCapacity(design, changes, pipes, undefined));
    }),
    ...byLoopSource(design.loops.filter(({ id }) => intervals.has(id))).map(([loop]) =>
      row("Loop at", fileAndLine(loop), loop.ii, intervals.get(loop.id) ?? 0, withInterval(design, changes, loop, undefined)),
    ),
  ];
  const growing = changes.capacities.filter(({ pipe, capacity }) =>
    design.pipes.some((each) => each.name === pipe && each.capacity < capacity),
  );
  const affected = trial ? withOtherStalls(design, trial) : [];

  return (
    <Section title="Changes">
      <Table head={["Pipe or loop", "Capacity or II", ""]} rows={rows} />
      {trial && capacities.size > 0 && (
        <p>
          Bits in all pipes: <Compared now={count(bufferBits(design.pipes))} then={count(bufferBits(trial.pipes))} />{" "}
          {growing.length > 0 && growing.length < capacities.size && (
            <button class="link" onClick={() => whatIf.change({ ...changes, capacities: growing })}>
              Keep only increases
            </button>
          )}
        </p>
      )}
      {trial?.writing && !whatIf.pending && <WritingPreview writing={trial.writing} />}
      {affected.length > 0 && <PipeTable {...panel} groups={byArray(affected)} />}
    </Section>
  );
}

function WritingPreview({ writing: { previews, warnings, skipped } }: { writing: Writing }): JSX.Element {
  const { shown, more } = useShortList(previews, 4);
  return (
    <>
      <h3>Write to source would change</h3>
      {[...warnings, ...skipped].map((text) => (
        <p key={text}>
          <span class="severity warning">warning</span> {text}
        </p>
      ))}
      <ul>
        {shown.map((preview) => (
          <li key={placeKey(preview)}>
            <SourceLink place={preview} />
            <pre class="source">
              <del>{preview.before}</del>
              {"\n"}
              <ins>{preview.after}</ins>
            </pre>
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

function withOtherStalls(design: Design, trial: Design): Pipe[] {
  const stalls = ({ traffic }: Pipe): string => (traffic ? percent(traffic.writerStall) + percent(traffic.readerStall) : "");
  const tried = new Map(trial.pipes.map((pipe) => [pipe.name, stalls(pipe)]));
  return design.pipes.filter((pipe) => tried.get(pipe.name) !== stalls(pipe));
}
