import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { TriedDesign } from "../../server/src/report/changes";
import type { Changes } from "../../server/src/report/protocol";
import type { Design } from "../../server/src/report/report";
import { forDisplay } from "../../server/src/report/display";
import { editor } from "./host";
import { isEmpty, NO_CHANGES, stillChanging } from "./model/changes";

export interface WhatIf {
  changes: Changes;
  change(changes: Changes): void;
  /** The design as simulated with the changes. While `pending`, it is that of earlier changes. */
  trial?: TriedDesign;
  pending: boolean;
  error?: string;
}

interface Answer {
  question: object;
  design?: Design;
  error?: string;
}

/** Holding down a number field's arrow asks once, at the end. */
const PAUSE_MS = 120;

let lastRequest = 0;
/** By design, so that a look at another one loses nothing. */
const kept = new Map<string, Changes>();

/** Keeps a what-if, and has it simulated again whenever it or the design changes. */
export function useWhatIf(design: Design, stale: boolean): WhatIf {
  const key = `${design.entry}\n${design.name}`;
  const [wanted, change] = useState(kept.get(key) ?? NO_CHANGES);
  kept.set(key, wanted);
  const [answer, setAnswer] = useState<Answer>();
  const changes = useMemo(() => stillChanging(design, wanted), [design, wanted]);
  const asked = useRef({ request: 0, question: {} });

  useEffect(
    () =>
      editor?.listen((message) => {
        if (message.type === "written") change(NO_CHANGES);
        if (message.type === "tried" && message.request === asked.current.request)
          setAnswer({ ...message, question: asked.current.question });
      }),
    [],
  );
  useEffect(() => {
    if (isEmpty(changes)) setAnswer(undefined);
    asked.current = { request: ++lastRequest, question: changes };
    if (isEmpty(changes) || stale) return;
    const timer = setTimeout(() => editor?.send({ type: "try", request: asked.current.request, changes }), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [changes, stale]);

  if (isEmpty(changes)) return { changes, change, pending: false };
  const pending = answer?.question !== changes;
  return { changes, change, pending, trial: answer?.design && forDisplay(answer.design), error: pending ? undefined : answer?.error };
}
