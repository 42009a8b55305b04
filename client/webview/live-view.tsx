// The view in the editor, which sends it each new result.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { DesignView } from "./design-view";
import type { Editor } from "./host";
import type { Snapshot, ToView } from "./messages";

export function LiveView({ editor }: { editor: Editor }): JSX.Element {
  const [snapshot, setSnapshot] = useState<Snapshot>({ phase: "analysing", diagnostics: [], stale: false });
  const [wish, setWish] = useState<ToView>();
  const designKey = snapshot.design && `${snapshot.design.entry}\n${snapshot.design.name}`;

  useEffect(() => {
    const stop = editor.listen((message) => {
      if (message.type === "show") setSnapshot(message.snapshot);
      else if (message.type === "cursor" || message.type === "selectKernel" || message.type === "sizePipes") setWish(message);
    });
    editor.send({ type: "ready" });
    return stop;
  }, [editor]);

  const { design, phase, message } = snapshot;
  if (design)
    return (
      <DesignView
        key={designKey}
        {...snapshot}
        design={design}
        wish={wish}
        onWishDone={() => setWish((latest) => (latest === wish ? undefined : latest))}
      />
    );
  const settled = phase === "idle" || phase === "done";
  return <p class="empty">{message ?? (settled ? "Open a file of a SYCL design to see its kernels and pipes." : "Analysing…")}</p>;
}
