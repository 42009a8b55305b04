// The view in the page that `pipelens report` writes.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Report } from "../../server/src/report/report";
import { DesignView } from "./design-view";
import { filesOf } from "./model/selection";

export function ReportView({ report: { designs, diagnostics } }: { report: Report }): JSX.Element {
  const [index, setIndex] = useState(0);
  const design = designs.at(index);
  // A diagnostic in a file that no design mentions cannot be placed, so every design shows it.
  const own = useMemo(() => {
    const files = designs.map(filesOf);
    return diagnostics.filter(({ file }) => files[index]?.has(file) || !files.some((each) => each.has(file)));
  }, [index]);
  if (!design) return <p class="empty">This report holds no SYCL design.</p>;

  const chooser = (
    <select aria-label="Design" value={index} onChange={(event) => setIndex(Number(event.currentTarget.value))}>
      {designs.map(({ name, entry }, position) => (
        <option key={position} value={position}>
          {designs.filter((other) => other.name === name).length > 1 ? `${name} (${entry})` : name}
        </option>
      ))}
    </select>
  );
  return (
    <DesignView
      key={index}
      design={design}
      diagnostics={own}
      phase="done"
      stale={false}
      chooser={designs.length > 1 ? chooser : undefined}
    />
  );
}
