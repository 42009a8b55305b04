import type { JSX } from "preact";
import { throughput } from "../../../server/src/render/units";
import { groupBy } from "../../../server/src/base/collections";
import type { Pipe } from "../../../server/src/report/report";
import { plural, decimal, percent, shorten, count } from "../format";
import { editor } from "../host";
import { advisedCapacity, byCapacitySource, withCapacity } from "../model/changes";
import { figuresOf, roomOf, type PipeFigures } from "../model/figures";
import { familyOf, groupName } from "../model/graph";
import { Compared, NameLink, NumberField, Section, SourceLink, Table, type PanelProps } from "./parts";

export function PipeDetails({ names, ...panel }: PanelProps & { names: string[] }): JSX.Element {
  const { design, whatIf, onSelect } = panel;
  const named = (pipes: Pipe[] = []): Pipe[] => pipes.filter(({ name }) => names.includes(name));
  const pipes = named(design.pipes);
  const [first] = pipes;
  const [now, then] = [figuresOf(pipes), figuresOf(named(whatIf.trial?.pipes))];
  const bytesPerSecond = pipes.reduce((sum, { traffic }) => sum + (traffic?.bytesPerSecond ?? 0), 0);
  const figure = (write: (figures: PipeFigures) => string): JSX.Element | undefined =>
    now && <Compared now={write(now)} then={then && write(then)} />;
  const sides = (list: string[]): JSX.Element[] | string =>
    list.length === 0
      ? "outside"
      : list.map((name, index) => (
          <span key={name}>
            {index > 0 && ", "}
            <NameLink kind="side" names={[name]} onSelect={onSelect} />
          </span>
        ));

  return (
    <Section
      title={
        <>
          {pipes.length > 1 ? `${pipes.length} pipes` : "Pipe"} <code>{groupName(names)}</code> <SourceLink place={first.place} />
        </>
      }
    >
      <dl>
        {pipes.length === 1 && (
          <>
            <dt>Ends</dt>
            <dd>
              {sides(first.writers)} → {sides(first.readers)}
            </dd>
          </>
        )}
        {pipes.every(({ dataType }) => dataType === first.dataType) && (
          <>
            <dt>Payload</dt>
            <dd>
              <code title={first.dataType}>{shorten(first.dataType, 44)}</code>
              {first.bits > 0 && `, ${plural(first.bits, "bit")}`}
            </dd>
          </>
        )}
        {byCapacitySource(pipes).length === 1 && <Capacity {...panel} pipes={pipes} />}
        {now && (
          <>
            <dt>Words</dt>
            <dd>{figure(({ words }) => count(words))}</dd>
            {bytesPerSecond > 0 && (
              <>
                <dt>Throughput</dt>
                <dd>{throughput(bytesPerSecond)}</dd>
              </>
            )}
            <dt>Occupancy</dt>
            <dd>
              mean {figure(({ mean }) => decimal(mean))}, peak {figure(({ peak }) => count(peak))}
            </dd>
            <dt>Stalls</dt>
            <dd>
              writer {figure(({ writerStall }) => percent(writerStall))}, reader {figure(({ readerStall }) => percent(readerStall))}
            </dd>
          </>
        )}
      </dl>
      {pipes.length > 1 ? (
        <PipeTable {...panel} groups={pipes.map((pipe) => [pipe])} />
      ) : (
        <Table
          head={["Call", "Words", "Stalls"]}
          rows={first.calls.map((call) =>
            [
              <>
                {call.blocking ? "" : "non-blocking "}
                {call.direction} <SourceLink place={call} />
              </>,
              call.words === undefined ? "" : count(call.words),
              call.blocking ? percent(call.stall ?? 0) : `fails ${percent(call.failures ?? 0)}`,
            ].slice(0, now ? undefined : 1),
          )}
        />
      )}
    </Section>
  );
}

function Capacity({ design, whatIf, pipes }: PanelProps & { pipes: Pipe[] }): JSX.Element {
  const [first] = pipes;
  const capacity = whatIf.changes.capacities.find(({ pipe }) => pipe === first.name)?.capacity ?? first.capacity;
  const change = (value: number): void => whatIf.change(withCapacity(design, whatIf.changes, pipes, value));
  const advised = advisedCapacity(pipes);
  const leastToEnd = Math.max(...pipes.map(({ advice }) => advice?.deadlockFree ?? 0));
  const fullRate = pipes.some(({ advice }) => advice?.fullThroughput !== undefined);
  return (
    <>
      <dt>Capacity</dt>
      <dd>
        <NumberField key={first.name} label="Capacity" value={capacity} least={0} onChange={change} />
        {capacity !== first.capacity && <span class="muted"> now {count(first.capacity)}</span>}
      </dd>
      {advised !== undefined && (
        <>
          <dt>Needs</dt>
          <dd>
            {[leastToEnd > 1 && `${count(leastToEnd)} not to hang`, fullRate && `${count(advised)} for full throughput`]
              .filter(Boolean)
              .join(", ") || "1 not to hang"}{" "}
            {editor && advised !== Math.max(1, capacity) && advised !== roomOf(pipes) && (
              <button class="link" onClick={() => change(advised)}>
                Try {count(advised)}
              </button>
            )}
          </dd>
        </>
      )}
    </>
  );
}

/** One line for each group of pipes, with the figures of the what-if beside the current ones. */
export function PipeTable({ groups, whatIf, onSelect }: PanelProps & { groups: Pipe[][] }): JSX.Element {
  const tried = new Map(whatIf.trial?.pipes.map((pipe) => [pipe.name, pipe]));
  const rows = groups.map((pipes) => {
    const names = pipes.map(({ name }) => name);
    const [now, then] = [figuresOf(pipes), figuresOf(names.flatMap((name) => tried.get(name) ?? []))];
    const stall = (side: "writerStall" | "readerStall"): JSX.Element | undefined =>
      now && <Compared now={percent(now[side])} then={then && percent(then[side])} />;
    return [<NameLink key={names[0]} kind="pipe" names={names} onSelect={onSelect} />, stall("writerStall"), stall("readerStall")];
  });
  return <Table head={["Pipe", "Writer stalls", "Reader stalls"]} rows={rows} />;
}

/** Each array of pipes as one group. */
export function byArray(pipes: Pipe[]): Pipe[][] {
  return [...groupBy(pipes, ({ name }) => familyOf(name)).values()];
}
