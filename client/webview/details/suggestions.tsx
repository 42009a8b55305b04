import type { JSX } from "preact";
import type { Suggestion } from "../../../server/src/report/report";
import { editor } from "../host";
import { NoteText, Section, useShortList } from "./parts";

export function Suggestions({ suggestions, capped }: { suggestions: Suggestion[]; capped?: boolean }): JSX.Element | null {
  const { shown, more } = useShortList(suggestions, 3);
  if (suggestions.length === 0) return null;
  return (
    <Section title="Suggestions">
      <ul>
        {shown.map((suggestion, index) => (
          <li key={index}>
            <NoteText note={suggestion} />
            {suggestion.example && (
              <details>
                <summary>The shape of the rewrite</summary>
                <pre class="source">{suggestion.example}</pre>
              </details>
            )}
          </li>
        ))}
      </ul>
      {more}
      <p class="muted">
        Each figure is from a run with the change.
        {editor && suggestions.some(({ fixes }) => fixes) && " To make one, go to its line and use Quick Fix."}
        {capped && " The work cap left some cures untried."}
      </p>
    </Section>
  );
}
