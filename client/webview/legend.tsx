import type { JSX } from "preact";

export function Legend(): JSX.Element {
  return (
    <ul class="legend" aria-label="Legend">
      <li>
        <svg width="16" height="9">
          <rect class="fill-running" width="16" height="9" />
        </svg>{" "}
        running
      </li>
      <li title="It waits to read from an empty pipe.">
        <svg width="16" height="9">
          <rect fill="url(#starved)" width="16" height="9" />
        </svg>{" "}
        starved
      </li>
      <li title="It waits to write to a full pipe.">
        <svg width="16" height="9">
          <rect fill="url(#blocked)" width="16" height="9" />
        </svg>{" "}
        blocked
      </li>
    </ul>
  );
}
