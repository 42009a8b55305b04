// Small pieces that the panels share.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { HOST, type Design, type Note, type Place } from "../../../server/src/report/report";
import { fileAndLine, shorten, count } from "../format";
import { editor } from "../host";
import { groupName } from "../model/graph";
import type { Selection } from "../model/selection";
import type { WhatIf } from "../use-what-if";

export interface PanelProps {
  /** The design as the source has it. */
  design: Design;
  whatIf: WhatIf;
  onSelect(selection: Selection | undefined): void;
}

const SHORT_LIST = 8;

export function Section({ title, children }: { title: ComponentChildren; children: ComponentChildren }): JSX.Element {
  return (
    <section class="panel">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function SourceLink({ place, text = fileAndLine(place) }: { place: Place; text?: string }): JSX.Element {
  const { file, line, column, endLine, endColumn } = place;
  if (!editor) return <span class="muted">{text}</span>;
  return (
    <button
      class="link"
      title={`Go to ${fileAndLine(place)}`}
      onClick={() => editor?.send({ type: "reveal", place: { file, line, column, endLine, endColumn } })}
    >
      {text}
    </button>
  );
}

export function NameLink({ kind, names, onSelect }: Selection & Pick<PanelProps, "onSelect">): JSX.Element {
  const name = groupName(names);
  return (
    <button class="link code" title={name} onClick={() => onSelect({ kind, names })}>
      {kind === "side" && name === HOST ? "Host" : shorten(name, 22)}
    </button>
  );
}

export function NoteText({ note }: { note: Note }): JSX.Element {
  return (
    <>
      {note.message.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}{" "}
      <SourceLink place={note} />
    </>
  );
}

/** The first few of a long list, and a button for the rest. */
export function useShortList<T>(items: T[], length = SHORT_LIST): { shown: T[]; more?: JSX.Element } {
  const [all, setAll] = useState(false);
  if (all || items.length <= length + 1) return { shown: items };
  const more = (
    <button class="link more" onClick={() => setAll(true)}>
      Show {count(items.length - length)} more
    </button>
  );
  return { shown: items.slice(0, length), more };
}

export function Table({ head, rows }: { head: string[]; rows: ComponentChildren[][] }): JSX.Element {
  const { shown, more } = useShortList(rows);
  return (
    <>
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </>
  );
}

/** A figure as it is now, and as it would be in the what-if. */
export function Compared({ now, then }: { now: string; then?: string }): JSX.Element {
  if (then === undefined || then === now) return <>{now}</>;
  return (
    <span class="compared">
      <span class="muted">{now}&nbsp;→ </span>
      <strong>{then}</strong>
    </span>
  );
}

interface NumberFieldProps {
  label: string;
  value: number;
  least: number;
  onChange(value: number): void;
}

const LARGEST_VALUE = 2 ** 30;

/** Without an editor there is nothing to simulate a change, so the value is only shown. */
export function NumberField({ label, value, least, onChange }: NumberFieldProps): JSX.Element {
  // What is typed stays until the field is left, even while it is no number yet, unless something else changes the value.
  const [draft, setDraft] = useState<{ text: string; value: number }>();
  if (!editor) return <>{count(value)}</>;
  const onInput = (field: HTMLInputElement): void => {
    setDraft({ text: field.value, value: field.validity.valid ? field.valueAsNumber : value });
    if (field.validity.valid) onChange(field.valueAsNumber);
  };
  return (
    <input
      type="number"
      required
      aria-label={label}
      title={`${label}: a whole number from ${least}. Change it to try a what-if.`}
      min={least}
      max={LARGEST_VALUE}
      value={draft?.value === value ? draft.text : value}
      onInput={(event) => onInput(event.currentTarget)}
      onBlur={() => setDraft(undefined)}
    />
  );
}
