import type { JSX } from "preact";

export const STATES = [
  { name: "running", meaning: "It does its work.", paint: { class: "fill-running" } },
  { name: "starved", meaning: "It waits to read from an empty pipe.", paint: { fill: "url(#starved)" } },
  { name: "blocked", meaning: "It waits to write to a full pipe.", paint: { fill: "url(#blocked)" } },
];

export function Legend(): JSX.Element {
  return (
    <ul class="legend" aria-label="Legend">
      {STATES.map(({ name, meaning, paint }) => (
        <li key={name} title={meaning}>
          <svg width="16" height="9">
            <rect {...paint} width="16" height="9" />
          </svg>{" "}
          {name}
        </li>
      ))}
    </ul>
  );
}
