// A kernel, an array of kernels, or the host.
import type { JSX } from "preact";
import { maxBy } from "../../../server/src/base/collections";
import { timeOf } from "../../../server/src/render/units";
import { type Design, HOST, type Kernel, type Loop, type Memory } from "../../../server/src/report/report";
import { plural, percent, count } from "../format";
import { byLoopSource, withInterval } from "../model/changes";
import { sharesOf, type Shares } from "../model/figures";
import { groupName } from "../model/graph";
import { Compared, NameLink, NoteText, NumberField, Section, SourceLink, Table, useShortList, type PanelProps } from "./parts";
import { byArray, PipeTable } from "./pipe-details";

export function SideDetails({ names, ...panel }: PanelProps & { names: string[] }): JSX.Element {
  const { design, whatIf, onSelect } = panel;
  const named = (kernels: Kernel[] = []): Kernel[] => kernels.filter(({ name }) => names.includes(name));
  const [kernels, tried] = [named(design.kernels), named(whatIf.trial?.kernels)];
  const pipes = design.pipes.filter((pipe) => [...pipe.writers, ...pipe.readers].some((side) => names.includes(side)));
  const loops = design.loops.filter((loop) => names.includes(loop.kernel) && loop.unroll !== undefined);
  const memories = design.memories.filter((memory) => memory.kernel === names[0] && memory.storage === "memory");
  const { bottleneck, waits = [] } = (whatIf.trial ?? design).simulation ?? {};
  const notes = [...waits, ...(bottleneck ? [bottleneck] : [])].filter(({ side }) => names.includes(side)).slice(0, 3);

  const noun = kernels[0]?.kind === "task" ? "Task" : "Kernel";
  const title =
    names[0] === HOST ? (
      "Host"
    ) : (
      <>
        {kernels.length > 1 ? plural(kernels.length, noun.toLowerCase()) : noun} <code>{groupName(names)}</code>{" "}
        <SourceLink place={kernels[0].body} />
      </>
    );
  return (
    <Section title={title}>
      {notes.map((note, index) => (
        <p key={index}>
          <NoteText note={note} />
        </p>
      ))}
      {kernels.length > 0 && <Activity design={design} kernels={kernels} tried={tried} />}
      {loops.length > 0 && <Loops {...panel} loops={loops} />}
      {kernels.length > 1 && (
        <Table
          head={[noun, "Runs", "Starved", "Blocked"]}
          rows={kernels.map((kernel) => {
            const { running, starved, blocked } = sharesOf([kernel]) ?? {};
            const shares = [running, starved, blocked].map((share) => (share === undefined ? "" : percent(share)));
            return [<NameLink key={kernel.name} kind="side" names={[kernel.name]} onSelect={onSelect} />, ...shares];
          })}
        />
      )}
      {pipes.length > 0 && <PipeTable {...panel} groups={byArray(pipes)} />}
      {memories.length > 0 && (
        <Table
          head={["Memory", "Layout"]}
          rows={memories.map((memory) => [<SourceLink key={memory.name} place={memory.place} text={memory.name} />, geometry(memory)])}
        />
      )}
    </Section>
  );
}

function Activity({ design, kernels, tried }: { design: Design; kernels: Kernel[]; tried: Kernel[] }): JSX.Element {
  const [now, then] = [sharesOf(kernels), sharesOf(tried)];
  const share = (state: keyof Shares): JSX.Element | undefined =>
    now && <Compared now={percent(now[state])} then={then && percent(then[state])} />;
  const cycles = (list: Kernel[]): string => {
    const most = Math.max(...list.map(({ activity }) => activity?.cycles ?? 0));
    return design.hardware ? `${count(most)} (${timeOf(most, design)})` : count(most);
  };
  return (
    <dl>
      <dt>Kind</dt>
      <dd>
        {kernels[0].kind}, launched{" "}
        {kernels.every(({ launches }) => launches === 1) ? "once" : `${count(Math.max(...kernels.map(({ launches }) => launches)))} times`}
      </dd>
      {now && (
        <>
          <dt>Cycles</dt>
          <dd>
            <Compared now={cycles(kernels)} then={then && cycles(tried)} />
          </dd>
          <dt>Time</dt>
          <dd>
            runs {share("running")}, starved {share("starved")}, blocked {share("blocked")}
          </dd>
        </>
      )}
    </dl>
  );
}

function Loops({ design, whatIf, loops }: PanelProps & { loops: Loop[] }): JSX.Element {
  const { shown, more } = useShortList(byLoopSource(loops));
  const item = (instances: Loop[]): JSX.Element => {
    const slowest = maxBy(instances, (loop) => loop.ii);
    const { id, line, iterations, cause, reason } = slowest;
    const ii = whatIf.changes.intervals.find(({ loop }) => loop === id)?.ii ?? slowest.ii;
    const change = (value: number): void => whatIf.change(withInterval(design, whatIf.changes, slowest, value));
    const facts = [iterations !== undefined && plural(iterations, "iteration"), cause !== "none" && reason];
    return (
      <li key={id} class="loop">
        <SourceLink place={slowest} />
        <span>
          II <NumberField label={`II of the loop at line ${line}`} value={ii} least={1} onChange={change} />
        </span>
        <span class="muted">{facts.filter(Boolean).join("; ")}</span>
      </li>
    );
  };
  return (
    <>
      <h3>Loops</h3>
      <ul>{shown.map(item)}</ul>
      {more}
    </>
  );
}

function geometry({ banks = 1, replicates = 1, blocks, blockType, stallFree }: Memory): string {
  const parts = [plural(banks, "bank"), replicates > 1 && plural(replicates, "replicate"), blocks && `${count(blocks)} ${blockType}`];
  return [...parts, stallFree === false && "arbitrated"].filter(Boolean).join(", ");
}
