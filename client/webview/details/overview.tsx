// What the design as a whole has to say: a hang or the bottleneck, problems, and what was assumed.
import type { JSX } from "preact";
import type { Design, Diagnostic, Note } from "../../../server/src/report/report";
import { runTimeOf } from "../../../server/src/render/units";
import { editor } from "../host";
import { holds } from "../model/selection";
import { awaited, hangOf, type Hang, type Wait } from "../model/waits";
import { NameLink, NoteText, Section, useShortList, type PanelProps } from "./parts";
import { Suggestions } from "./suggestions";

const SEVERITIES: Diagnostic["severity"][] = ["error", "warning", "info"];

export function Overview({
  design,
  diagnostics,
  onSelect,
}: { design: Design; diagnostics: Diagnostic[] } & Pick<PanelProps, "onSelect">): JSX.Element {
  const { bottleneck, stopReason, assumptions = [] } = design.simulation ?? {};
  const hang = hangOf(design);
  const time = runTimeOf(design);
  return (
    <>
      {hang && <Waits hang={hang} onSelect={onSelect} />}
      {bottleneck && !hang && (
        <Section
          title={
            <>
              Bottleneck: <NameLink kind="side" names={[bottleneck.side]} onSelect={onSelect} />
            </>
          }
        >
          <p>
            <NoteText note={bottleneck} />
          </p>
        </Section>
      )}
      <Suggestions suggestions={design.suggestions ?? []} capped={design.suggestionsCapped} />
      {stopReason && (
        <Section title="The run was cut short">
          <p>{stopReason}</p>
        </Section>
      )}
      <Problems diagnostics={diagnostics.filter((found) => !design.missingHeaders.some((note) => holds(note, found)))} />
      <Notes title="Missing headers" notes={design.missingHeaders} />
      <Notes title="Assumptions" notes={assumptions} />
      {time && <p class="muted">{time}</p>}
      <p class="muted hint">Select a kernel or a pipe for its figures{editor && ", and to try another capacity or II"}.</p>
    </>
  );
}

function Waits({ hang, onSelect }: { hang: Hang } & Pick<PanelProps, "onSelect">): JSX.Element {
  const others = useShortList(hang.others, hang.ring.length > 0 ? 2 : undefined);
  const item = (wait: Wait, index: number): JSX.Element => (
    <li key={index}>
      <div>
        <NameLink kind="side" names={[wait.side]} onSelect={onSelect} /> waits for{wait.on.length === 0 && "ever"}
        {awaited(hang, wait).map((side, position) => (
          <span key={side}>
            {position > 0 && ","} <NameLink kind="side" names={[side]} onSelect={onSelect} />
          </span>
        ))}
      </div>
      <div class="muted">
        <NoteText note={wait} />
      </div>
    </li>
  );
  return (
    <Section title={hang.ring.length > 0 ? "Ring of waits" : "Waits that never end"}>
      {hang.ring.length > 0 && <ol class="ring-list">{hang.ring.map(item)}</ol>}
      {hang.ring.length > 0 && hang.others.length > 0 && <h3>Held up by it</h3>}
      <ul>{others.shown.map(item)}</ul>
      {others.more}
    </Section>
  );
}

function Problems({ diagnostics }: { diagnostics: Diagnostic[] }): JSX.Element | null {
  const { shown, more } = useShortList(
    SEVERITIES.flatMap((level) => diagnostics.filter(({ severity }) => severity === level)),
    4,
  );
  if (shown.length === 0) return null;
  return (
    <Section title="Problems">
      <ul>
        {shown.map((diagnostic, index) => (
          <li key={index}>
            <span class={`severity ${diagnostic.severity}`} title={diagnostic.rule}>
              {diagnostic.severity}
            </span>{" "}
            <NoteText note={diagnostic} />
          </li>
        ))}
      </ul>
      {more}
    </Section>
  );
}

function Notes({ title, notes }: { title: string; notes: Note[] }): JSX.Element | null {
  const { shown, more } = useShortList(notes, 3);
  if (notes.length === 0) return null;
  return (
    <Section title={title}>
      <ul>
        {shown.map((note, index) => (
          <li key={index}>
            <NoteText note={note} />
          </li>
        ))}
      </ul>
      {more}
    </Section>
  );
}
